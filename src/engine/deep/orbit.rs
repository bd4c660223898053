//! One reference orbit, which grows as more of it is needed.

use super::exact::ExactOrbit;
use super::periods::{Periods, Role, width_of};
use super::squaring::Squaring;
use super::step::{Step, Steps};
use super::trap::Trap;
use super::tree::{MAX_LEAF, NodeId, Tree};
use crate::engine::View;
use crate::engine::number::Wide;
use crate::engine::simd::Real;

/// Bits beyond the view's size: 20 for its pixels, and the rest for rounding along the orbit.
const GUARD_BITS: usize = 100;

/// An orbit ends when it is this far outside. Points beside it have escaped by then.
const ESCAPED_MARGIN: f64 = -12.0;

/// Why an orbit needs no more steps, for any view that it can serve.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Escaped,
    /// All points within this distance of the centre are inside the set.
    Trapped(Wide),
}

#[derive(Clone)]
pub struct Orbit {
    pub steps: Steps,
    pub tree: Tree,
    pub periods: Periods,
    pub role: Role,
    exact: ExactOrbit,
    ending: Option<Ending>,
}

/// A pass over an orbit, for one view.
pub struct Route {
    pub nodes: Vec<NodeId>,
    /// The step at which they end, and the points are rebased.
    pub end: usize,
}

impl Orbit {
    /// The start of an orbit with enough digits for `view`.
    pub fn new(view: &View, role: Role, squaring: Squaring) -> Orbit {
        // Near 0 a Julia set's differences are raised to the power, with no dc to hold them up.
        let formula = view.formula;
        let factor = if formula.set.is_julia() {
            formula.power
        } else {
            1
        };
        let bits = view.depth() * factor as usize + GUARD_BITS;
        let zero = Default::default();
        let start = if role == Role::Central {
            &view.center
        } else {
            &zero
        };
        let mut exact = ExactOrbit::new(formula, start, view.constant(), bits, squaring);
        let mut first = exact.advance();
        if role == Role::Central {
            first.margin = Wide::splat(1e100); // a pixel's own start is not tested
        }
        let mut steps = Steps::default();
        steps.push(&first);
        Orbit {
            steps,
            tree: Tree::new(formula, &first),
            periods: Periods::new(formula, role),
            role,
            exact,
            ending: None,
        }
    }

    /// The index of the latest step. A leaf ends there.
    pub fn last(&self) -> usize {
        self.steps.len() - 1
    }

    /// Whether `view` needs no more of it, whatever its max-iter.
    pub fn is_complete(&self, view: &View) -> bool {
        self.periods.end(width_of(view)).is_some()
            || match self.ending {
                Some(Ending::Trapped(radius)) => {
                    radius >= view.radius() || self.role == Role::Critical
                }
                Some(Ending::Escaped) => true,
                None => false,
            }
    }

    pub fn suffices(&self, view: &View, max_iter: u64) -> bool {
        self.last() as u64 > max_iter || self.is_complete(view)
    }

    /// The distance from the centre within which all points are known to be inside.
    pub fn trapped_radius(&self) -> Option<Wide> {
        match self.ending {
            Some(Ending::Trapped(radius)) => Some(radius),
            _ => None,
        }
    }

    /// Takes note that all points within `radius` of the centre are inside.
    pub fn trap(&mut self, radius: Wide) {
        self.ending = Some(Ending::Trapped(radius));
    }

    /// Adds the steps of one more leaf, for a view of this `radius`. `false` if memory has run out.
    pub fn grow(&mut self, radius: Wide, trap: Option<&Trap>) -> bool {
        if !self.steps.reserve(MAX_LEAF) || !self.tree.reserve() {
            return false;
        }
        loop {
            let step = self.exact.advance();
            let narrow = self.steps.push(&step);
            let has_escaped = narrow.margin < ESCAPED_MARGIN;
            let Some(leaf) = self.tree.push(&step, &narrow, has_escaped) else {
                continue;
            };
            self.periods.push(&leaf, &step);
            if has_escaped {
                self.ending = Some(Ending::Escaped);
            } else if self.is_trapped(&step, radius, trap) {
                self.trap(radius);
            }
            return true;
        }
    }

    fn is_trapped(&self, step: &Step<Wide>, radius: Wide, trap: Option<&Trap>) -> bool {
        match trap {
            // Points are tested against the trap after each pass, which should not be too short.
            Some(trap) if self.role == Role::Critical => {
                self.last() >= 64.max(8 * trap.period()) && trap.holds(step.narrow().z, 0.5)
            }
            _ => self.periods.traps(step, radius),
        }
    }

    pub fn route(&self, view: &View) -> Route {
        let end = self.periods.end(width_of(view)).unwrap_or(self.last());
        Route {
            nodes: self.tree.cover(end),
            end,
        }
    }

    pub fn bytes(&self) -> usize {
        self.steps.bytes() + self.tree.bytes()
    }
}
