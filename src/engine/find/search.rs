//! The search for the lowest period, by cells.
//!
//! A disc around a cell's orbit holds the orbits of all its points. No period in the cell is
//! shorter than the first step at which that disc holds 0. The cell with the lowest such step is
//! tried with Newton's method, and cut in two if that finds no minibrot in the view.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::engine::View;
use crate::engine::deep::ExactOrbit;
use crate::engine::number::{Wide, WideComplex};
use crate::engine::simd::Real;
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

/// Returns the period, the way from the view's centre to the nucleus, and the size.
pub fn search(view: &View, monitor: &Monitor) -> Result<(usize, WideComplex, Wide)> {
    let mut orbits = ViewOrbits::new(view, monitor);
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
            if let Some((period, is_linear)) = orbits.first_period(cell, least)? {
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
            return Ok((period, orbits.offset(place), size));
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

/// The orbits of a view's points, as differences from the centre's, which grows as it is needed.
struct ViewOrbits<'a> {
    view: &'a View,
    monitor: &'a Monitor,
    unit: Wide,
    /// [`SMALLEST`], or less if the set is only a small part of the view.
    smallest: f64,
    exact: Option<(ExactOrbit, WideComplex)>,
    reference: Vec<WideComplex>,
    steps: usize,
}

impl<'a> ViewOrbits<'a> {
    fn new(view: &'a View, monitor: &'a Monitor) -> Self {
        let orbit = ExactOrbit::new(&Default::default(), &view.center, false, view.depth() + 148);
        let exact = Some((orbit, WideComplex::real(0.0)));
        ViewOrbits {
            view,
            monitor,
            unit: view.radius(),
            smallest: SMALLEST / view.radius().narrow().max(1.0),
            exact,
            reference: Vec::new(),
            steps: 0,
        }
    }

    fn signs(&self) -> [f64; 2] {
        self.view.step.map(|step| step.mantissa.signum())
    }

    /// The way from the centre to a place in the picture.
    fn offset(&self, place: [f64; 2]) -> WideComplex {
        let place = self.view.turn.undo(place);
        let signs = self.signs();
        WideComplex::new([0, 1].map(|axis| Wide::splat(place[axis] * signs[axis]) * self.unit))
    }

    /// Shows `visit` each step from 1 on, with z and dz/dc, until it has an answer.
    /// Gives `None` once the orbit is far outside.
    fn follow<T>(
        &mut self,
        place: [f64; 2],
        mut visit: impl FnMut(usize, WideComplex, WideComplex) -> Option<T>,
    ) -> Result<Option<T>> {
        let zero = WideComplex::real(0.0);
        let dc = self.offset(place);
        let mut z = zero;
        let mut difference = zero;
        let mut slope = zero;
        let mut index = 0;
        self.steps += 20; // what a start costs
        for step in 1.. {
            while self.reference.len() < index + 2
                && let Some((orbit, slope)) = &mut self.exact
            {
                let point = WideComplex::new(orbit.advance(Some(slope)).z);
                self.reference.push(point);
                self.exact.take_if(|_| point.exponent() > 1.0); // it has escaped
            }
            if index + 1 == self.reference.len() || z.exponent() < difference.exponent() {
                (difference, index) = (z, 0);
            }
            slope = (z + z) * slope + WideComplex::real(1.0);
            difference = (self.reference[index] + z) * difference + dc;
            index += 1;
            z = self.reference[index] + difference;
            self.steps += 1;
            self.monitor.check()?;
            if let answer @ Some(_) = visit(step, z, slope) {
                return Ok(answer);
            }
            if z.exponent() > 200.0 {
                break;
            }
        }
        Ok(None)
    }

    /// The lowest period from `least` on that the cell may hold, and whether its orbits still lie
    /// as its points do. `None` if they all escape, or are drawn to a cycle.
    fn first_period(&mut self, cell: Cell, least: usize) -> Result<Option<(usize, bool)>> {
        let radius = Wide::splat(cell.reach[0].hypot(cell.reach[1])) * self.unit;
        // The disc is what the slope makes of the cell, and a bound on the rest.
        let mut rest = Wide::splat(0.0);
        let mut stretch = Wide::splat(1.0);
        let answer = self.follow(cell.middle, |step, z, slope| {
            let size = z.abs();
            let linear = radius * slope.abs();
            let spread = linear + rest;
            if size <= spread && (step >= least || spread > Wide::splat(4.0)) || step > MAX_PERIOD {
                let is_linear = step >= least && rest + rest <= linear;
                return Some(Some((step.max(least), is_linear)));
            }
            if size - spread > Wide::splat(2.0) || stretch.log2() < -40.0 {
                return Some(None);
            }
            stretch = (stretch + stretch) * (size + spread);
            rest = (size + size) * rest + spread * spread;
            None
        })?;
        Ok(answer.flatten())
    }

    /// A place near the cell at which z is 0 after `period` steps.
    fn newton(&mut self, cell: Cell, period: usize) -> Result<Option<[f64; 2]>> {
        let mut place = cell.middle;
        let signs = self.signs();
        let radius = cell.reach[0].hypot(cell.reach[1]);
        for _ in 0..16 {
            let Some(way) =
                self.follow(place, |step, z, slope| (step == period).then(|| z / slope))?
            else {
                break;
            };
            let way = [0, 1].map(|axis| (way.parts()[axis] / self.unit).narrow() * signs[axis]);
            let [x, y] = self.view.turn.inverse().undo(way);
            place = [place[0] - x, place[1] - y];
            if (place[0] - cell.middle[0]).hypot(place[1] - cell.middle[1]) > 3.0 * radius {
                break;
            }
            if x.hypot(y) < 1e-7 * radius {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    /// The size of the minibrot with this nucleus. `None` for a bulb, or if the period is shorter.
    fn minibrot_size(&mut self, place: [f64; 2], period: usize) -> Result<Option<Wide>> {
        // The derivatives of z by its first value, twice by c, and by both.
        let mut dz = WideComplex::real(1.0);
        let mut dcdc = WideComplex::real(0.0);
        let mut dcdz = WideComplex::real(0.0);
        let two = WideComplex::real(2.0);
        let close = self.unit * Wide::splat(self.smallest / 100.0);
        let answer = self.follow(place, |step, z, dc| {
            if step == period {
                // Heiland-Allen's estimate of the shape, negated: 0 for a cardioid and -1 for a disc.
                let shape = (dcdc / (two * dc) + dcdz / dz) / (dc * dz);
                return Some(
                    (shape.abs().narrow() < 0.5).then(|| Wide::splat(1.0) / (dc * dz).abs()),
                );
            }
            (dcdc, dcdz, dz) = (
                two * (z * dcdc + dc * dc),
                two * (z * dcdz + dc * dz),
                two * z * dz,
            );
            (period.is_multiple_of(step) && z.abs() <= dc.abs() * close).then_some(None)
        })?;
        Ok(answer.flatten())
    }
}
