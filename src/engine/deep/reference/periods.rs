//! What an orbit's returns to 0 tell about the views around it.
//!
//! - Where it can end. Once deltas have grown as large as Z, a point loses nothing by being
//!   rebased, so a view needs no iteration past that.
//! - Which minibrots it passes: one at each dip that is deeper than all before.
//! - Whether a view is all inside. It is, if a lap from a dip takes a disc around the dip into itself.
//!
//! All of it is read from two BLAs: the one from the orbit's start, and the one from its deepest
//! recent dip. So it costs nothing at most iterations, only at the end of a leaf.

use crate::engine::deep::bla::{Bla, OrbitKind, Span, TOLERANCE};
use crate::engine::deep::orbit_point::OrbitPoint;
use crate::engine::formula::Set;
use crate::engine::number::{FloatExp, FloatExpComplex, minus, next_radius, raised, size};
use crate::engine::view::View;

/// No orbit is cut shorter than this, or points would be rebased too often.
const LEAST_ITERATIONS: usize = 256;

/// A dip shows a new period if it is this number of bits below all dips before it.
const NEW_PERIOD_BITS: f64 = 2.0;

/// The most pixels along a side of a view.
const SMALL_PART: f64 = 1e6;

/// A lap that ends further than this share of |Z| from its start is not worth a closer look.
const SETTLED_DRIFT: f64 = 1e-3;

/// `|re| + |im|` is at most √2 times a length.
const SIZE_PER_LENGTH: f64 = 1.5;

/// More than the relative rounding of an iteration of the reference.
const ROUNDING: f64 = 1e-15;

/// A trap's radius over the most that one lap can move a point. A lap halves the trap, so that
/// leaves a quarter of it to spare.
const DISC_ROOM: f64 = 4.0;

/// A relative error of the BLAs that is well within that quarter.
const HARMLESS_ERROR: f64 = 0.01;

/// Which deltas an orbit's points start with.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The orbit of 0 for the centre's c. Points differ in c.
    Parameter,
    /// The orbit of a Julia set's centre. Points differ in their start.
    Central,
    /// The orbit of 0 in a Julia set. Points come to it when they are rebased.
    Critical,
}

/// An iteration at which the orbit can end, for views that are wide enough.
#[derive(Clone, Copy)]
struct Return {
    iteration: usize,
    /// In a view of this width, deltas have grown as large as Z. They then lose no digits by
    /// being rebased. Near a minibrot, this is the centre's distance from the nucleus.
    width: FloatExp,
}

/// A return of the orbit of 0 that is nearer to 0 than all before. A minibrot of that period lies nearby.
#[derive(Clone)]
pub struct Dip {
    pub period: usize,
    pub z: FloatExpComplex,
    /// The BLA of the whole period.
    pub bla: Bla,
}

/// What one orbit has shown so far.
#[derive(Clone)]
pub struct Periods {
    orbit_kind: OrbitKind,
    role: Role,
    /// All the iterations so far, as one.
    whole: Option<Span>,
    /// The lowest exponent of Z so far.
    lowest: f64,
    /// The longest period so far: the latest iteration at which that exponent fell by much.
    pub longest: usize,
    /// The greatest exponent that the growth of deltas has had.
    pub growth: f64,
    /// Each return serves deeper views than those before it.
    returns: Vec<Return>,
    /// The dips that are deeper than all before, by rising period. Only the Mandelbrot set has them listed.
    pub dips: Vec<Dip>,
    lap: Option<Lap>,
    /// The iteration from which the next lap is measured. Laps double, so one will hold any cycle.
    next_lap: usize,
}

/// The iterations since a dip, after which the orbit may have come back to the same place.
#[derive(Clone)]
struct Lap {
    /// The iterations before the dip.
    approach: Option<Bla>,
    since: Span,
}

impl Periods {
    pub fn new(orbit_kind: OrbitKind, role: Role) -> Periods {
        Periods {
            orbit_kind,
            role,
            whole: None,
            lowest: f64::INFINITY,
            longest: 0,
            growth: 0.0,
            returns: Vec::new(),
            dips: Vec::new(),
            lap: None,
            next_lap: 0,
        }
    }

    /// Takes a leaf, and the iteration that follows it.
    pub fn push(&mut self, leaf: &Span, next: &OrbitPoint<FloatExp>) {
        let index = leaf.iterations.end as usize;
        let Some(whole) = &mut self.whole else {
            self.whole = Some(leaf.clone());
            return self.look_at(index, next);
        };
        let approach = whole.linear.usable();
        whole.append(leaf, self.orbit_kind);
        let is_deeper = |lap: &Lap| leaf.start.exponent() < lap.since.start.exponent() - 1.0;
        match &mut self.lap {
            Some(lap) if index < self.next_lap && !is_deeper(lap) => {
                lap.since.append(leaf, self.orbit_kind);
            }
            _ => {
                let since = leaf.clone();
                self.lap = Some(Lap { approach, since });
            }
        }
        if index >= self.next_lap {
            self.next_lap = 2 * index;
        }
        self.look_at(index, next);
    }

    fn look_at(&mut self, iteration: usize, point: &OrbitPoint<FloatExp>) {
        if point.is_zero() {
            // From here on it is the orbit of 0, in any view.
            let width = FloatExp::from(0.0);
            return self.returns.push(Return { iteration, width });
        }
        let Some(Span { linear, start, .. }) = &self.whole else {
            return;
        };
        let bla = &linear.bla;
        let z = FloatExpComplex::new(point.z);
        if z.exponent() < self.lowest {
            if z.exponent() < self.lowest - NEW_PERIOD_BITS {
                self.longest = iteration;
            }
            self.lowest = z.exponent();
            // Period 1 is the set itself.
            let is_mandelbrot = self.orbit_kind.formula.set == Set::Mandelbrot;
            if is_mandelbrot
                && iteration > 1
                && let Some(bla) = linear.usable()
            {
                let period = iteration;
                self.dips.push(Dip { period, z, bla });
            }
        }
        let differ_in_c = self.role == Role::Parameter;
        let matrix = if differ_in_c { bla.b } else { bla.a };
        self.growth = self.growth.max(matrix.exponent);
        let [least_stretch, _] = matrix.stretches();
        if iteration < LEAST_ITERATIONS || least_stretch.mantissa == 0.0 {
            return;
        }
        let needed = z.abs() / least_stretch;
        let power = self.orbit_kind.formula.power;
        let start = size(start.z);
        let width = match self.role {
            Role::Parameter => needed,
            // The first iteration multiplies a delta by about Zᴺ⁻¹, or raises it to the power.
            Role::Central if raised(start, power) > needed => needed / raised(start, power - 1),
            Role::Central => needed.rough_root(power),
            // A point may have come as near to 0 as a small part of the view.
            Role::Critical => needed.rough_root(power) * FloatExp::from(SMALL_PART),
        };
        let is_deeper = |last: &Return| width + width < last.width;
        if self.returns.last().is_none_or(is_deeper) {
            self.returns.push(Return { iteration, width });
        }
    }

    /// The iteration at which the points of `view` are rebased, if the orbit has come that far. It is the
    /// same on the longer orbit of a deeper view, so no picture depends on those before it.
    pub fn end(&self, view_width: FloatExp) -> Option<usize> {
        let place = self.returns.partition_point(|own| own.width > view_width);
        self.returns.get(place).map(|own| own.iteration)
    }

    /// Whether the orbit, which is now at `point`, has settled on a cycle that holds all points
    /// within `radius` of the centre for ever.
    pub fn traps(&self, point: &OrbitPoint<FloatExp>, radius: FloatExp) -> bool {
        let (Some(Lap { approach, since }), Some(whole)) = (&self.lap, &self.whole) else {
            return false;
        };
        let (Some(approach), Some(lap)) = (approach, since.linear.usable()) else {
            return false;
        };
        let dip = size(since.start.z);
        let drift = size(minus(point.z, since.start.z));
        if drift > dip * FloatExp::from(SETTLED_DRIFT) {
            return false;
        }

        let zero = FloatExp::from(0.0);
        let iterated =
            |z: FloatExp, at: FloatExp| next_radius(at, z, self.orbit_kind.formula.power);
        let radius = radius * FloatExp::from(SIZE_PER_LENGTH);
        let (u, dc) = match self.role {
            Role::Parameter => (zero, radius),
            Role::Central => (iterated(radius, size(whole.start.z)), zero),
            Role::Critical => (zero, zero),
        };
        // The points reach a disc around the dip, and a lap takes that disc into itself.
        let arrival = approach.a.growth() * u + approach.b.growth() * dc;
        let rounding = dip * FloatExp::from(ROUNDING);
        let disc = (arrival + drift + rounding + lap.b.growth() * dc) * FloatExp::from(DISC_ROOM);
        let image = lap.a.growth() * iterated(disc, dip);
        // A small error does no harm here, but a crossed fold would.
        let folds = self.orbit_kind.formula.set.folds();
        let harmless = HARMLESS_ERROR / TOLERANCE;
        let most_error_ratio = FloatExp::from(if folds { 1.0 } else { harmless });
        let contracts = image + image <= disc;
        let approach_holds = approach.error_ratio(u, dc) <= most_error_ratio;
        let lap_holds = lap.error_ratio(iterated(disc, dip), dc) <= most_error_ratio;
        contracts && approach_holds && lap_holds
    }
}

/// Signs of whether more iterations would show a view in which nothing has escaped yet.
#[derive(Clone, Copy, Default)]
pub struct Outlook {
    /// The iterations of the orbit that the view uses.
    pub iterations: usize,
    /// The longest period that the orbit has shown.
    pub period: usize,
    /// The bits by which deltas have grown.
    pub growth: f64,
    /// Whether the reference shows that no point of the view ever escapes.
    pub is_all_inside: bool,
    /// Whether a higher max-iter would need no more of the reference.
    pub is_complete: bool,
}

/// The width by which a view's orbits are cut: its shorter side, rounded up to a power of 2.
pub fn width_of(view: &View) -> FloatExp {
    FloatExp::new(1.0, -(view.depth() as f64))
}
