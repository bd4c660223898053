//! Follows the orbits of a view's points, to learn which periods its cells may hold and where their nuclei are.

use super::frame::{Cell, Frame};
use crate::engine::deep::{BlaPixel, Pass};
use crate::engine::number::{FloatExp, FloatExpComplex, length, minus, next_radius, raised, size};
use crate::engine::view::View;
use crate::support::Monitor;
use crate::support::error::Result;

/// A cell is not cut once its *reach*, half the length of its side, is below this, in radii of the view.
const LEAST_REACH: f64 = 1e-9;

/// A z counts as 0 if moving c by the least reach, divided by this margin, would make it 0.
const ZERO_MARGIN: f64 = 100.0;

/// The cost of starting an orbit, in iterations.
const START_COST: usize = 20;

/// The binary exponent of z at which an orbit counts as escaped. One more iteration is still in range.
const FAR_OUTSIDE: f64 = 200.0;

/// A disc of this radius that holds 0 covers the whole set, and so will hold 0 at every later iteration.
const COVERS_ALL: f64 = 4.0;

/// A cell counts as attracted to a cycle once its deltas have shrunk by this number of bits.
const ATTRACTED_BITS: f64 = 40.0;

/// The most rounds of Newton's method for one cell and period.
const NEWTON_ROUNDS: usize = 16;

/// Newton's method has converged when its step is shorter than this, in radii of the cell.
const NEWTON_SETTLED: f64 = 1e-7;

/// Newton's method is given up when it strays this far from the cell's middle, in radii of the cell.
const NEWTON_RANGE: f64 = 3.0;

/// The largest *bend* that counts as a minibrot. The bend estimates a component's shape: in power 2,
/// it is 0 for a minibrot's cardioid and 1 for a bulb's disc.
const MOST_BEND: f64 = 0.5;

/// The largest bend that counts as a minibrot, if the orbit looks like that of a doubled period.
const MOST_DOUBLED_BEND: f64 = 0.25;

/// An orbit looks like that of a period-doubling bulb if, halfway through its period, `dz zᴺ⁻¹` is within
/// this distance of -1. Here dz is the derivative of z by its first value.
const DOUBLED_DISTANCE: f64 = 0.6;

/// The largest error ratio of a BLA for the orbit that is followed. It is far below 1, so that
/// Newton's method can converge.
const OWN_ERROR_RATIO: f64 = 1e-6;

/// The largest error ratio of a BLA for the other orbits of a cell. Those need only keep clear of 0,
/// which they do with errors of a thousandth.
const NEIGHBOURS_ERROR_RATIO: f64 = 1e6;

/// A period that a cell may hold.
pub struct Candidate {
    pub period: usize,
    /// Whether z is nearly linear in c across the cell, so that the cell holds at most one nucleus of this period.
    pub is_linear: bool,
}

/// Follows the critical orbits of a view's points, one at a time, by perturbation.
pub struct ViewOrbits<'a> {
    view: &'a View,
    monitor: &'a Monitor,
    frame: Frame,
    /// The iteration at which orbits are cut off. None is followed further than one iteration past it.
    horizon: usize,
    /// The view's radius in the plane. It is the unit of a *place*: a point's coordinates in the `Frame`.
    view_radius: FloatExp,
    /// [`LEAST_REACH`], or less if the set is only a small part of the view.
    pub least_reach: f64,
    pass: Pass<'a>,
    /// The orbit that is being followed.
    pixel: BlaPixel<'a>,
    /// dz/dc at the present iteration of `pixel`.
    dz_dc: FloatExpComplex,
    /// The number of iterations that all orbits have taken so far. A BLA counts as one.
    pub iterations: usize,
}

impl<'a> ViewOrbits<'a> {
    pub fn new(view: &'a View, pass: Pass<'a>, horizon: usize, monitor: &'a Monitor) -> Self {
        ViewOrbits {
            view,
            monitor,
            frame: Frame::new(view),
            horizon,
            view_radius: view.radius(),
            least_reach: LEAST_REACH
                / view.radius().to_f64().max(1.0)
                / view.transform.distortion(),
            pass,
            pixel: BlaPixel::new(view.formula, pass, pass, FloatExpComplex::real(0.0)),
            dz_dc: FloatExpComplex::real(0.0),
            iterations: 0,
        }
    }

    /// The offset in the plane from the view's centre to a place.
    pub fn offset(&self, place: [f64; 2]) -> FloatExpComplex {
        let in_radii = self.frame.to_plane(place);
        FloatExpComplex::new(in_radii.map(|part| FloatExp::from(part) * self.view_radius))
    }

    /// Starts to follow the orbit of the point at `place`.
    fn start(&mut self, place: [f64; 2]) {
        self.pixel = BlaPixel::new(self.view.formula, self.pass, self.pass, self.offset(place));
        self.dz_dc = FloatExpComplex::real(0.0);
        self.iterations += START_COST;
    }

    /// Advances the orbit by one iteration, or by a BLA that does not pass iteration `last`.
    ///
    /// The BLA must also hold for the neighbouring orbits, whose z is within `spread` of this one's and whose
    /// c is within `reach`, so that none of them passes 0 unseen.
    ///
    /// Returns the factor `a` of the step, which takes z to `a zᴺ` plus a term in c.
    /// Returns `None` if the orbit has already escaped.
    fn advance(
        &mut self,
        last: usize,
        spread: FloatExp,
        reach: FloatExp,
    ) -> Result<Option<FloatExpComplex>> {
        self.monitor.check()?;
        let z = self.pixel.z;
        if z.exponent() > FAR_OUTSIDE {
            return Ok(None);
        }
        let next_spread = next_radius(size(z.parts()), spread, self.view.formula.power);
        let taken = self.pixel.advance(|offer| {
            offer.end <= last
                && offer.error_ratio() <= FloatExp::from(OWN_ERROR_RATIO)
                && offer.bla.error_ratio(next_spread, reach)
                    <= FloatExp::from(NEIGHBOURS_ERROR_RATIO)
        });
        let one = FloatExpComplex::real(1.0);
        let [a, b] = taken.map_or([one; 2], |bla| [bla.a.as_complex(), bla.b.as_complex()]);
        self.dz_dc = a * z.derivative(self.view.formula.power) * self.dz_dc + b;
        self.iterations += 1;
        Ok(Some(a))
    }

    /// The lowest period from `least` on that the cell may hold.
    /// Returns `None` if the cell's orbits all escape, or are attracted to a cycle.
    pub fn first_period(&mut self, cell: Cell, least: usize) -> Result<Option<Candidate>> {
        let radius = FloatExp::from(length(cell.reach)) * self.view_radius;
        let power = self.view.formula.power;
        let steepness = |size: FloatExp| FloatExp::from(f64::from(power)) * raised(size, power - 1);
        self.start(cell.middle);
        // A disc of radius `spread` around z holds all the cell's orbits. That radius is the cell's
        // under dz/dc, plus `rest`, which bounds the terms that are not linear.
        let mut spread = FloatExp::from(0.0);
        let mut rest = FloatExp::from(0.0);
        // A bound on the factor by which the orbit has magnified a small change of z.
        let mut growth = FloatExp::from(1.0);
        let mut size = FloatExp::from(0.0);
        while let Some(a) = self.advance(self.horizon + 1, spread, radius)? {
            rest = a.abs() * (steepness(size) * rest + beyond_linear(size, spread, power));
            growth = growth * a.abs();
            size = self.pixel.z.abs();
            let iteration = self.pixel.iteration;
            let linear = radius * self.dz_dc.abs();
            spread = linear + rest;
            let holds_zero = size <= spread;
            let is_new_period = holds_zero && iteration >= least;
            let covers_all = holds_zero && spread > FloatExp::from(COVERS_ALL);
            let is_past_horizon = iteration > self.horizon;
            if is_new_period || covers_all || is_past_horizon {
                return Ok(Some(Candidate {
                    period: iteration.max(least),
                    is_linear: iteration >= least && rest + rest <= linear,
                }));
            }
            let all_escape = size - spread > FloatExp::from(2.0);
            let are_attracted = growth < FloatExp::new(1.0, -ATTRACTED_BITS);
            if all_escape || are_attracted {
                break;
            }
            growth = (growth * steepness(size + spread)).normalized();
        }
        Ok(None)
    }

    /// Follows a point's orbit for `period` iterations. Returns `false` if it escapes first.
    fn follow(&mut self, place: [f64; 2], period: usize) -> Result<bool> {
        let zero = FloatExp::from(0.0);
        self.start(place);
        while self.pixel.iteration < period {
            if self.advance(period, zero, zero)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Uses Newton's method to find a place near the cell at which z is 0 after `period` iterations.
    pub fn newton(&mut self, cell: Cell, period: usize) -> Result<Option<[f64; 2]>> {
        let mut place = cell.middle;
        let radius = length(cell.reach);
        for _ in 0..NEWTON_ROUNDS {
            if !self.follow(place, period)? {
                break;
            }
            let in_radii = (self.pixel.z / self.dz_dc)
                .parts()
                .map(|part| (part / self.view_radius).to_f64());
            let step = self.frame.place_of(in_radii);
            place = minus(place, step);
            if length(minus(place, cell.middle)) > NEWTON_RANGE * radius {
                break;
            }
            if length(step) < NEWTON_SETTLED * radius {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    /// The size of the minibrot whose nucleus is at `place`, where the whole set's is 1.
    /// Returns `None` if the nucleus is a bulb's, or if its true period is shorter.
    pub fn minibrot_size(&mut self, place: [f64; 2], period: usize) -> Result<Option<FloatExp>> {
        let zero = FloatExp::from(0.0);
        let power = self.view.formula.power;
        let real = |number: u32| FloatExpComplex::real(number.into());
        let close = self.view_radius * FloatExp::from(self.least_reach / ZERO_MARGIN);
        // The derivatives of z: by its first value (dz), twice by c (dcdc), and by both (dcdz).
        let mut dz = FloatExpComplex::real(1.0);
        let mut dcdc = FloatExpComplex::real(0.0);
        let mut dcdz = FloatExpComplex::real(0.0);
        let mut most_bend = MOST_BEND;
        self.follow(place, 1)?;
        while self.pixel.iteration < period {
            let z = self.pixel.z;
            let dc = self.dz_dc;
            if period.is_multiple_of(self.pixel.iteration) && z.abs() <= dc.abs() * close {
                return Ok(None);
            }
            let half = period / 2;
            // In the high powers, a bulb that doubles its parent's period can be nearly as straight
            // as a minibrot. It shows halfway, where dz zᴺ⁻¹ is near -1.
            if 2 * self.pixel.iteration == period
                && (dz * raised(z, power - 1) + real(1)).abs().to_f64() < DOUBLED_DISTANCE
            {
                most_bend = MOST_DOUBLED_BEND;
            }
            // No BLA may skip the halfway iteration.
            let last = if self.pixel.iteration < half {
                half
            } else {
                period
            };
            let Some(a) = self.advance(last, zero, zero)? else {
                return Ok(None);
            };
            let first = a * z.derivative(power);
            let second = a * real(power) * z.derivative(power - 1);
            dcdc = first * dcdc + second * dc * dc;
            dcdz = first * dcdz + second * dc * dz;
            dz = first * dz;
        }
        // Heiland-Allen's estimate of the shape: how far the map to the whole set is from linear.
        let dc = self.dz_dc;
        let scale = dc * dz.root(power - 1);
        let bend = dcdc / (real(2) * dc) + dcdz / (real(power - 1) * dz);
        let is_minibrot = (bend / scale).abs().to_f64() < most_bend;
        Ok(is_minibrot.then(|| FloatExp::from(1.0) / scale.abs()))
    }
}

/// `(size + spread)ᴺ`, less its terms that are constant or linear in `spread`.
fn beyond_linear(size: FloatExp, spread: FloatExp, power: u32) -> FloatExp {
    let square = spread * spread;
    (2..power).fold(square, |rest, lower| {
        rest * (size + spread) + FloatExp::from(f64::from(lower)) * raised(size, lower - 1) * square
    })
}
