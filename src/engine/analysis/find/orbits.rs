//! Follows the orbits of a view's points, to learn which periods its cells may hold and where their nuclei are.

use super::frame::{Cell, Frame};
use crate::engine::deep::{BlaPixel, Pass};
use crate::engine::number::{FloatExp, FloatExpComplex, length, minus, next_radius, raised, size};
use crate::engine::view::View;
use crate::support::Monitor;
use crate::support::error::Result;

/// Lengths are in radii of the view. No cell is smaller than this.
const SMALLEST: f64 = 1e-9;

/// What it costs to start an orbit, in iterations.
const START_COST: usize = 20;

/// An orbit is far outside when z has this exponent, and one more iteration is still in range.
const FAR_OUTSIDE: f64 = 200.0;

/// A disc of this radius that holds 0 covers the whole set, and so will hold 0 at every later iteration.
const COVERS_ALL: f64 = 4.0;

/// A cell counts as attracted to a cycle once its deltas have shrunk by this number of bits.
const DRAWN_IN_BITS: f64 = 40.0;

/// Newton's method has this number of rounds to come within a share of the cell's radius of a
/// nucleus. It must stay within a few radii meanwhile.
const NEWTON_ROUNDS: usize = 16;
const NEWTON_SETTLED: f64 = 1e-7;
const NEWTON_RANGE: f64 = 3.0;

/// The most bend of a minibrot: halfway from a cardioid's to a disc's, or a quarter of the way where
/// the orbit looks like that of a doubled period.
const MOST_BEND: f64 = 0.5;
const MOST_DOUBLED_BEND: f64 = 0.25;
const DOUBLED: f64 = 0.6;

/// The error ratio up to which a BLA is taken. It is far below 1, so that Newton's method can settle.
const STRICTNESS: f64 = 1e-6;

/// The error ratio allowed for the orbits beside the followed one. They need only keep clear of 0,
/// which they do with errors of a thousandth.
const NEIGHBOURS_ERROR_RATIO: f64 = 1e6;

/// A period that a cell may hold.
pub struct Candidate {
    pub period: usize,
    /// Whether the cell's orbits still lie as its points do, so that it holds one nucleus at most.
    pub is_linear: bool,
}

/// The orbits of a view's points, and what they tell of its minibrots.
pub struct ViewOrbits<'a> {
    view: &'a View,
    monitor: &'a Monitor,
    frame: Frame,
    /// No orbit is followed further than one iteration past this.
    horizon: usize,
    unit: FloatExp,
    /// [`SMALLEST`], or less if the set is only a small part of the view.
    pub smallest: f64,
    pass: Pass<'a>,
    /// The orbit that is being followed.
    pixel: BlaPixel<'a>,
    /// dz/dc at the present iteration of `pixel`.
    dz_dc: FloatExpComplex,
    /// The iterations that have been taken, a BLA counting as one.
    pub iterations: usize,
}

impl<'a> ViewOrbits<'a> {
    pub fn new(view: &'a View, pass: Pass<'a>, horizon: usize, monitor: &'a Monitor) -> Self {
        ViewOrbits {
            view,
            monitor,
            frame: Frame::new(view),
            horizon,
            unit: view.radius(),
            smallest: SMALLEST / view.radius().to_f64().max(1.0) / view.transform.distortion(),
            pass,
            pixel: BlaPixel::new(view.formula, pass, pass, FloatExpComplex::real(0.0)),
            dz_dc: FloatExpComplex::real(0.0),
            iterations: 0,
        }
    }

    /// The offset in the plane from the view's centre to a place.
    pub fn offset(&self, place: [f64; 2]) -> FloatExpComplex {
        let in_radii = self.frame.to_plane(place);
        FloatExpComplex::new(in_radii.map(|part| FloatExp::from(part) * self.unit))
    }

    fn start(&mut self, place: [f64; 2]) {
        self.pixel = BlaPixel::new(self.view.formula, self.pass, self.pass, self.offset(place));
        self.dz_dc = FloatExpComplex::real(0.0);
        self.iterations += START_COST;
    }

    /// Takes one iteration, or a BLA that does not pass iteration `last`. The BLA must also hold for orbits that
    /// are `spread` from this one, of points that are `reach` from this one, so that none of those comes near 0.
    ///
    /// Returns the factor `a` with which that takes z to `a zᴺ` and a term in c. `None` if z is already far outside.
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
        let beside = next_radius(size(z.parts()), spread, self.view.formula.power);
        let taken = self.pixel.advance(|offer| {
            offer.end <= last
                && offer.error_ratio() <= FloatExp::from(STRICTNESS)
                && offer.bla.error_ratio(beside, reach) <= FloatExp::from(NEIGHBOURS_ERROR_RATIO)
        });
        let one = FloatExpComplex::real(1.0);
        let [a, b] = taken.map_or([one; 2], |bla| [bla.a.as_complex(), bla.b.as_complex()]);
        self.dz_dc = a * z.derivative(self.view.formula.power) * self.dz_dc + b;
        self.iterations += 1;
        Ok(Some(a))
    }

    /// The lowest period from `least` on that the cell may hold.
    /// `None` if its orbits all escape, or are drawn to a cycle.
    pub fn first_period(&mut self, cell: Cell, least: usize) -> Result<Option<Candidate>> {
        let radius = FloatExp::from(length(cell.reach)) * self.unit;
        let power = self.view.formula.power;
        let steepness = |size: FloatExp| FloatExp::from(f64::from(power)) * raised(size, power - 1);
        self.start(cell.middle);
        // The disc is the cell's image under dz/dc, plus a bound on the terms that are not linear.
        let mut rest = FloatExp::from(0.0);
        let mut spread = FloatExp::from(0.0);
        let mut stretch = FloatExp::from(1.0);
        let mut size = FloatExp::from(0.0);
        while let Some(a) = self.advance(self.horizon + 1, spread, radius)? {
            rest = a.abs() * (steepness(size) * rest + beyond_linear(size, spread, power));
            stretch = stretch * a.abs();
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
            let are_drawn_in = stretch < FloatExp::new(1.0, -DRAWN_IN_BITS);
            if all_escape || are_drawn_in {
                break;
            }
            stretch = (stretch * steepness(size + spread)).normalized();
        }
        Ok(None)
    }

    /// Follows a point for `period` iterations. `false` if it escapes first.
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

    /// A place near the cell at which z is 0 after `period` iterations.
    pub fn newton(&mut self, cell: Cell, period: usize) -> Result<Option<[f64; 2]>> {
        let mut place = cell.middle;
        let radius = length(cell.reach);
        for _ in 0..NEWTON_ROUNDS {
            if !self.follow(place, period)? {
                break;
            }
            let way = self.pixel.z / self.dz_dc;
            let way = way.parts().map(|part| (part / self.unit).to_f64());
            let [x, y] = self.frame.place_of(way);
            place = [place[0] - x, place[1] - y];
            if length(minus(place, cell.middle)) > NEWTON_RANGE * radius {
                break;
            }
            if length([x, y]) < NEWTON_SETTLED * radius {
                return Ok(Some(place));
            }
        }
        Ok(None)
    }

    /// The size of the minibrot with this nucleus. `None` for a bulb, or if the period is shorter.
    pub fn minibrot_size(&mut self, place: [f64; 2], period: usize) -> Result<Option<FloatExp>> {
        let zero = FloatExp::from(0.0);
        let power = self.view.formula.power;
        let real = |number: u32| FloatExpComplex::real(number.into());
        let close = self.unit * FloatExp::from(self.smallest / 100.0);
        // The derivatives of z by its first value, twice by c, and by both.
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
                && (dz * raised(z, power - 1) + real(1)).abs().to_f64() < DOUBLED
            {
                most_bend = MOST_DOUBLED_BEND;
            }
            let is_early = self.pixel.iteration < half;
            let last = if is_early { half } else { period };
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
        // In power 2 it is 0 for a cardioid, and 1 for a disc.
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
