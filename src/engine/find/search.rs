//! The search for the lowest period, by cells.
//!
//! A disc around a cell's orbit holds the orbits of all its points. No period in the cell is
//! shorter than the first step at which that disc holds 0. The cell with the lowest such step is
//! tried with Newton's method, and cut in two if that finds no minibrot in the view.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::engine::deep::{Leap, Tracer};
use crate::engine::formula::{length, raised};
use crate::engine::number::{Wide, WideComplex};
use crate::engine::simd::Real;
use crate::engine::{Context, View};
use crate::support::Monitor;
use crate::support::error::{Error, Result};

const MAX_PERIOD: usize = 20_000_000;

/// The search gives up after this many steps, or this many orbits of the period that it is at.
const MAX_STEPS: usize = 30_000_000;
const MAX_ORBITS: usize = 50;

/// Lengths are in radii of the view. No cell is smaller than this.
const SMALLEST: f64 = 1e-9;

/// A rectangle of the picture, by its middle and half its sides.
#[derive(Clone, Copy)]
struct Cell {
    middle: [f64; 2],
    reach: [f64; 2],
}

/// A period that a cell may hold.
struct Candidate {
    period: usize,
    /// Whether the cell's orbits still lie as its points do, so that it holds one nucleus at most.
    is_linear: bool,
}

pub struct Found {
    pub period: usize,
    /// From the view's centre to the nucleus.
    pub offset: WideComplex,
    pub size: Wide,
}

pub fn search(view: &View, context: &Context) -> Result<Found> {
    let reference = context.reference(view, MAX_PERIOD as u64)?;
    let mut orbits = ViewOrbits::new(view, Tracer::new(&reference, view), &context.monitor);
    let reach = [0, 1]
        .map(|axis| (view.step[axis].abs() / orbits.unit).narrow() * view.size[axis] as f64 / 2.0);
    let mut queue = BinaryHeap::new();
    let mut cells = Vec::new();
    let mut fresh = vec![(
        Cell {
            middle: [0.0; 2],
            reach,
        },
        2,
    )];
    loop {
        for (cell, least) in fresh.drain(..) {
            if let Some(Candidate { period, is_linear }) = orbits.first_period(cell, least)? {
                queue.push(Reverse((period, cells.len())));
                cells.push((cell, is_linear));
            }
        }
        let Some(Reverse((period, index))) = queue.pop() else {
            return Err(Error::Failed("there is no minibrot in this view".into()));
        };
        let (cell, is_linear) = cells[index];
        if period > MAX_PERIOD || orbits.steps > MAX_STEPS.max(MAX_ORBITS * period) {
            return Err(Error::Failed(format!(
                "there is no minibrot with a period below {period} in this view, and the search ends there"
            )));
        }
        if let Some(place) = orbits.newton(cell, period)?
            && (0..2).all(|axis| place[axis].abs() <= reach[axis])
            && let Some(size) = orbits.minibrot_size(place, period)?
        {
            return Ok(Found {
                period,
                offset: orbits.offset(place),
                size,
            });
        }

        let axis = usize::from(cell.reach[1] > cell.reach[0]);
        if is_linear || cell.reach[axis] < orbits.smallest {
            fresh.push((cell, period + 1)); // it has no other nucleus of this period
            continue;
        }
        for side in [-1.0, 1.0] {
            let mut half = cell;
            half.reach[axis] /= 2.0;
            half.middle[axis] += side * half.reach[axis];
            fresh.push((half, period));
        }
    }
}

/// The orbits of a view's points, and what they tell of its minibrots.
struct ViewOrbits<'a> {
    view: &'a View,
    monitor: &'a Monitor,
    unit: Wide,
    /// [`SMALLEST`], or less if the set is only a small part of the view.
    smallest: f64,
    tracer: Tracer<'a>,
    /// dz/dc at the tracer's step.
    slope: WideComplex,
    /// The steps that have been taken, a skip counting as one.
    steps: usize,
}

impl<'a> ViewOrbits<'a> {
    fn new(view: &'a View, tracer: Tracer<'a>, monitor: &'a Monitor) -> Self {
        ViewOrbits {
            view,
            monitor,
            unit: view.radius(),
            smallest: SMALLEST / view.radius().narrow().max(1.0),
            tracer,
            slope: WideComplex::real(0.0),
            steps: 0,
        }
    }

    fn signs(&self) -> [f64; 2] {
        self.view.step.map(|step| step.mantissa.signum())
    }

    /// The way from the centre to a place in the picture.
    fn offset(&self, place: [f64; 2]) -> WideComplex {
        let place = self.view.transform.undo(place);
        let signs = self.signs();
        WideComplex::new([0, 1].map(|axis| Wide::splat(place[axis] * signs[axis]) * self.unit))
    }

    fn start(&mut self, place: [f64; 2]) {
        self.tracer.start(self.offset(place));
        self.slope = WideComplex::real(0.0);
        self.steps += 20; // what a start costs
    }

    /// Moves the tracer on, as its `advance` says, and the slope with it.
    /// `None` if the orbit is already far outside.
    fn advance(&mut self, last: usize, spread: Wide, reach: Wide) -> Result<Option<Leap>> {
        self.monitor.check()?;
        let z = self.tracer.z;
        if z.exponent() > 200.0 {
            return Ok(None);
        }
        let leap = self.tracer.advance(last, spread, reach);
        self.slope = leap.a * z.derivative(self.view.formula.power) * self.slope + leap.b;
        self.steps += 1;
        Ok(Some(leap))
    }

    /// The lowest period from `least` on that the cell may hold.
    /// `None` if its orbits all escape, or are drawn to a cycle.
    fn first_period(&mut self, cell: Cell, least: usize) -> Result<Option<Candidate>> {
        let radius = Wide::splat(length(cell.reach) * self.view.transform.distortion()) * self.unit;
        let power = self.view.formula.power;
        let steepness = |size: Wide| Wide::splat(power.into()) * raised(size, power - 1);
        self.start(cell.middle);
        // The disc is what the slope makes of the cell, and a bound on the rest.
        let mut rest = Wide::splat(0.0);
        let mut spread = Wide::splat(0.0);
        let mut stretch = Wide::splat(1.0);
        let mut size = Wide::splat(0.0);
        while let Some(Leap { a, .. }) = self.advance(MAX_PERIOD + 1, spread, radius)? {
            rest = a.abs() * (steepness(size) * rest + beyond_linear(size, spread, power));
            stretch = stretch * a.abs();
            size = self.tracer.z.abs();
            let step = self.tracer.step;
            let linear = radius * self.slope.abs();
            spread = linear + rest;
            let holds_zero = size <= spread;
            if holds_zero && (step >= least || spread > Wide::splat(4.0)) || step > MAX_PERIOD {
                return Ok(Some(Candidate {
                    period: step.max(least),
                    is_linear: step >= least && rest + rest <= linear,
                }));
            }
            if size - spread > Wide::splat(2.0) || stretch < Wide::new(1.0, -40.0) {
                break;
            }
            stretch = stretch * steepness(size + spread);
        }
        Ok(None)
    }

    /// Follows a point for `period` steps. `false` if it escapes first.
    fn follow(&mut self, place: [f64; 2], period: usize) -> Result<bool> {
        let zero = Wide::splat(0.0);
        self.start(place);
        while self.tracer.step < period {
            if self.advance(period, zero, zero)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A place near the cell at which z is 0 after `period` steps.
    fn newton(&mut self, cell: Cell, period: usize) -> Result<Option<[f64; 2]>> {
        let mut place = cell.middle;
        let signs = self.signs();
        let radius = length(cell.reach);
        for _ in 0..16 {
            if !self.follow(place, period)? {
                break;
            }
            let way = self.tracer.z / self.slope;
            let way = [0, 1].map(|axis| (way.parts()[axis] / self.unit).narrow() * signs[axis]);
            let [x, y] = self.view.transform.apply(way);
            place = [place[0] - x, place[1] - y];
            if length([place[0] - cell.middle[0], place[1] - cell.middle[1]]) > 3.0 * radius {
                break;
            }
            if length([x, y]) < 1e-7 * radius {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    /// The size of the minibrot with this nucleus. `None` for a bulb, or if the period is shorter.
    fn minibrot_size(&mut self, place: [f64; 2], period: usize) -> Result<Option<Wide>> {
        let zero = Wide::splat(0.0);
        let power = self.view.formula.power;
        let real = |number: u32| WideComplex::real(number.into());
        let close = self.unit * Wide::splat(self.smallest / 100.0);
        // The derivatives of z by its first value, twice by c, and by both.
        let mut dz = WideComplex::real(1.0);
        let mut dcdc = WideComplex::real(0.0);
        let mut dcdz = WideComplex::real(0.0);
        let mut most_bend = 0.5;
        self.follow(place, 1)?;
        while self.tracer.step < period {
            let z = self.tracer.z;
            let dc = self.slope;
            if period.is_multiple_of(self.tracer.step) && z.abs() <= dc.abs() * close {
                return Ok(None);
            }
            let half = period / 2;
            // In the high powers, a bulb that doubles its parent's period can be nearly as straight
            // as a minibrot. It shows halfway, where dz zᴺ⁻¹ is near -1.
            if 2 * self.tracer.step == period
                && (dz * raised(z, power - 1) + real(1)).abs().narrow() < 0.6
            {
                most_bend = 0.25;
            }
            let last = if self.tracer.step < half {
                half
            } else {
                period
            };
            let Some(Leap { a, .. }) = self.advance(last, zero, zero)? else {
                return Ok(None);
            };
            let first = a * z.derivative(power);
            let second = a * real(power) * z.derivative(power - 1);
            dcdc = first * dcdc + second * dc * dc;
            dcdz = first * dcdz + second * dc * dz;
            dz = first * dz;
        }
        // Heiland-Allen's estimate of the shape: how far the map to the whole set is from linear.
        // In power 2 it is 0 for a cardioid, and 1 for a disc.
        let dc = self.slope;
        let scale = dc * dz.root(power - 1);
        let bend = dcdc / (real(2) * dc) + dcdz / (real(power - 1) * dz);
        let is_minibrot = (bend / scale).abs().narrow() < most_bend;
        Ok(is_minibrot.then(|| Wide::splat(1.0) / scale.abs()))
    }
}

/// `(size + spread)ᴺ`, less its terms that are constant or linear in `spread`.
fn beyond_linear(size: Wide, spread: Wide, power: u32) -> Wide {
    let square = spread * spread;
    (2..power).fold(square, |rest, lower| {
        rest * (size + spread) + Wide::splat(lower.into()) * raised(size, lower - 1) * square
    })
}
