//! One reference orbit, which grows as more of it is needed.

use super::exact::ExactOrbit;
use super::periods::{Periods, Role, width_of};
use super::squaring::{Squaring, iteration_cost};
use crate::engine::batch::ESCAPE_NORM;
use crate::engine::deep::bla::{Cover, Escape, MAX_LEAF, OrbitKind, Pass, RealAxis, Tree};
use crate::engine::deep::orbit_point::{OrbitPoint, OrbitPoints};
use crate::engine::escaped::EXTRA_ITERATIONS;
use crate::engine::formula::Trap;
use crate::engine::number::{Decimal, FloatExp, length, raised};
use crate::engine::shortcuts::Shortcut;
use crate::engine::view::{PIXEL_BITS, View};

/// The bits that an orbit has beyond those that tell pixels apart. They absorb the rounding along
/// the orbit.
const GUARD_BITS: usize = 80;

/// The fewest iterations in a pass, in a Julia set with a trap. Points are tested against the trap
/// after each pass, which is too costly for short ones.
const LEAST_PASS: usize = 64;
/// The fewest laps of the trap's cycle in a pass, for the same reason as [`LEAST_PASS`].
const LEAST_LAPS: usize = 8;

/// The orbit of 0 ends within this share of a trap's radius, so that points beside it are trapped too.
const WELL_INSIDE: f64 = 0.5;

/// The margin of a point at which no escape is to be found. No delta is large enough to exceed it.
const UNTESTED: f64 = 1e100;

/// The rough cost of an iteration besides its squares, in nanoseconds. That includes storing its
/// point.
const BOOKKEEPING_COST: f64 = 100.0;

/// The precision of a view's reference orbits, in bits.
fn bits_for(view: &View) -> usize {
    // Near 0 a Julia set's deltas are raised to the power, with no dc to hold them up.
    let factor = if view.formula.set.is_julia() {
        view.formula.power
    } else {
        1
    };
    (view.depth() + PIXEL_BITS as usize) * factor as usize + GUARD_BITS
}

/// A rough upper bound on the cost of one iteration of a view's reference, in nanoseconds.
pub fn reference_iteration_cost(view: &View) -> f64 {
    let orbits = if view.formula.set.is_julia() {
        2.0
    } else {
        1.0
    };
    orbits * (BOOKKEEPING_COST + iteration_cost(bits_for(view), view.formula.power))
}

/// Whether a view's orbits can come back into the circle whose squared radius is `escape_norm`.
///
/// From outside radius 2, no orbit can if `|c| <= 2ᴺ - 2`, and the orbit of 0 cannot for any c. A
/// larger escape circle lies around the whole set, so no orbit comes back into it.
fn escape_from(view: &View, escape_norm: f64) -> Escape {
    const ROUNDING: f64 = 1e-12;
    let size_of_c = length(view.c.each_ref().map(Decimal::to_f64));
    let is_exact = view.c.iter().all(Decimal::is_whole);
    let doubt = if is_exact { 0.0 } else { ROUNDING };
    let is_small = size_of_c + doubt <= raised(2.0, view.formula.power) - 2.0;
    if is_small || !view.formula.set.is_julia() || escape_norm > ESCAPE_NORM {
        Escape::IsFinal
    } else {
        Escape::MayReturn
    }
}

/// Why an orbit needs no more iterations.
#[derive(Clone, Copy)]
enum OrbitEnd {
    /// Z is so far outside the escape circle that all points beside it have escaped.
    Escaped,
    /// All points within this distance of the centre, in the plane, are inside the set.
    Trapped(FloatExp),
}

/// One reference orbit: its rounded points, its tree of BLAs, and the exact state from which it can
/// grow.
#[derive(Clone)]
pub struct Orbit {
    pub points: OrbitPoints,
    pub tree: Tree,
    pub periods: Periods,
    pub role: Role,
    pub exact: ExactOrbit,
    /// `None` until the orbit has escaped or been trapped.
    end: Option<OrbitEnd>,
    /// Whether the orbit may end before it escapes or reaches max-iter.
    ends_early: bool,
}

impl Orbit {
    /// The start of an orbit with enough digits for `view`.
    pub fn new(view: &View, role: Role, escape_norm: f64, squaring: Squaring) -> Orbit {
        let formula = view.formula;
        let bits = bits_for(view);
        let zero = Default::default();
        let start = if role == Role::Central {
            &view.center
        } else {
            &zero
        };
        let mut exact = ExactOrbit::new(formula, start, view.constant(), bits, squaring);
        let mut first = exact.advance(escape_norm);
        if role == Role::Central {
            first.margin = FloatExp::from(UNTESTED); // a pixel's own start is not tested
        }
        let is_real = |[_, im]: &[Decimal; 2]| *im == Decimal::default();
        let real_axis = if formula.set.folds() && is_real(start) && is_real(view.constant()) {
            RealAxis::On
        } else {
            RealAxis::Off
        };
        let orbit_kind = OrbitKind {
            formula,
            real_axis,
            escape: escape_from(view, escape_norm),
        };
        let mut points = OrbitPoints::new(formula, escape_norm);
        points.push(&first);
        Orbit {
            points,
            tree: Tree::new(orbit_kind, &first),
            periods: Periods::new(orbit_kind, role),
            role,
            exact,
            end: None,
            ends_early: squaring.shortcuts.has(Shortcut::EarlyEnd),
        }
    }

    /// The index of the orbit's latest point. A leaf ends there.
    pub fn last(&self) -> usize {
        self.points.len() - 1
    }

    /// The iteration at which the orbit can end early for `view`, if it has come that far. All
    /// points are rebased there.
    fn early_end(&self, view: &View) -> Option<usize> {
        self.periods.end(width_of(view)).filter(|_| self.ends_early)
    }

    /// Whether the orbit is long enough for `view` at any max-iter.
    pub fn is_complete(&self, view: &View) -> bool {
        let has_ended = match self.end {
            Some(OrbitEnd::Escaped) => true,
            Some(OrbitEnd::Trapped(radius)) => {
                radius >= view.radius() || self.role == Role::Critical
            }
            None => false,
        };
        has_ended || self.early_end(view).is_some()
    }

    /// Whether the orbit is long enough for `view` at this `max_iter`.
    pub fn suffices(&self, view: &View, max_iter: u64) -> bool {
        let is_outer_circle = self.points.escape_norm > ESCAPE_NORM;
        let extra = if is_outer_circle { EXTRA_ITERATIONS } else { 0 };
        self.last() as u64 > max_iter + extra || self.is_complete(view)
    }

    /// The distance from the centre, in the plane, within which all points are known to be inside.
    pub fn trapped_radius(&self) -> Option<FloatExp> {
        match self.end {
            Some(OrbitEnd::Trapped(radius)) => Some(radius),
            Some(OrbitEnd::Escaped) | None => None,
        }
    }

    /// Takes note that all points within `radius` of the centre are inside.
    pub fn trap(&mut self, radius: FloatExp) {
        if self.ends_early {
            self.end = Some(OrbitEnd::Trapped(radius));
        }
    }

    /// Extends the orbit by one leaf. `radius` is the distance from the centre, in the plane, of
    /// the furthest point that it serves. Returns `false` if memory has run out.
    pub fn grow(&mut self, radius: FloatExp, trap: Option<&Trap>) -> bool {
        if !self.points.reserve(MAX_LEAF) || !self.tree.reserve() {
            return false;
        }
        loop {
            let escape_norm = self.points.escape_norm;
            let point = self.exact.advance(escape_norm);
            let in_f64 = self.points.push(&point);
            let has_escaped = in_f64.is_far_outside(escape_norm);
            let leaf = if has_escaped {
                Some(self.tree.end_leaf(&point))
            } else {
                self.tree.push(&point, &in_f64)
            };
            let Some(leaf) = leaf else {
                continue;
            };
            self.periods.push(&leaf, &point);
            if has_escaped {
                self.end = Some(OrbitEnd::Escaped);
            } else if self.is_trapped(&point, radius, trap) {
                self.trap(radius);
            }
            return true;
        }
    }

    /// Whether the orbit can end at `point`, because the points that follow it can never escape.
    fn is_trapped(
        &self,
        point: &OrbitPoint<FloatExp>,
        radius: FloatExp,
        trap: Option<&Trap>,
    ) -> bool {
        match trap {
            Some(trap) if self.role == Role::Critical => {
                let is_long_enough = self.last() >= LEAST_PASS.max(LEAST_LAPS * trap.period());
                is_long_enough && trap.holds(point.to_f64().z, WELL_INSIDE)
            }
            _ => self.periods.traps(point, radius),
        }
    }

    /// The nodes of one pass of `view` along this orbit.
    pub fn cover(&self, view: &View) -> Cover {
        let end = self.early_end(view).unwrap_or(self.last());
        self.tree.cover(end)
    }

    pub fn pass<'a>(&'a self, cover: &'a Cover) -> Pass<'a> {
        Pass {
            points: &self.points,
            tree: &self.tree,
            cover,
        }
    }

    pub fn bytes(&self) -> usize {
        self.points.bytes() + self.tree.bytes()
    }
}
