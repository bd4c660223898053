//! The reference as a minibrot sees it: `W = m Z` at the end of each period.
//!
//! A view may be deep even in the copy. Its points then follow W by perturbation, as they would follow
//! Z. But a period is one step in doubles, where it was one skip in wide numbers.

use super::minibrot::Needs;
use super::orbit::Orbit;
use super::renormalization::{ROUNDING, Renormalization};
use super::skip::Track;
use super::step::{Step, Steps};
use super::tree::Tree;
use super::way::{Pass, Route};
use crate::engine::formula::{norm, raised};
use crate::engine::number::{Wide, WideComplex};
use crate::engine::simd::Real;

/// A point has left the copy when `|w|²` is over this. It is then far from any W that stays.
const EXIT_NORM: f64 = 5.0;

/// A shorter orbit saves less than it costs to enter the copy and leave it.
const LEAST_PERIODS: usize = 8;

pub struct CopyOrbit {
    steps: Steps,
    tree: Tree,
    route: Route,
}

impl CopyOrbit {
    /// `None` if it would not pay, or would move a point by more than skips do.
    pub fn new(
        minibrot: &Renormalization,
        orbit: &Orbit,
        route: &Route,
        needs: &Needs,
    ) -> Option<CopyOrbit> {
        let formula = needs.view.formula;
        let holds = raised(EXIT_NORM.sqrt(), formula.power) <= minibrot.most_raised(needs.leniency);
        let is_within = minibrot.in_copy(needs.view.radius()).narrow() < 1.0;
        if !holds || !is_within {
            return None;
        }

        let periods = route.end.min(needs.max_iter as usize) / minibrot.period;
        let step_at = |period: usize| {
            let z = WideComplex::new(orbit.steps.wide(period * minibrot.period).z);
            let w = (z * minibrot.magnification).parts();
            let margin = Wide::splat(EXIT_NORM - norm(w.map(Wide::narrow)));
            Step { z: w, margin }
        };
        let mut step = step_at(0);
        let mut steps = Steps::new(EXIT_NORM);
        let mut tree = Tree::new(formula, Track::Anywhere, &step);
        steps.push(&step);
        // dW/dc′
        let mut slope = WideComplex::real(0.0);
        for period in 1..=periods {
            slope =
                WideComplex::new(step.z).derivative(formula.power) * slope + WideComplex::real(1.0);
            step = step_at(period);
            let narrow = steps.push(&step);
            if period == periods || narrow.margin < 0.0 {
                tree.end_leaf(&step);
                break;
            }
            tree.push(&step, &narrow);
        }

        // At the end, points are rebased. Unless they are out of steps, doubles must tell them apart.
        let end = steps.len() - 1;
        let is_out_of_steps = (end + 1) * minibrot.period > needs.max_iter as usize;
        let [across, down] = needs.view.finest_step();
        let pixel = slope.abs() * minibrot.in_copy(if across < down { across } else { down });
        let rounding = WideComplex::new(step.z).abs() * Wide::splat(ROUNDING);
        let are_apart = rounding <= pixel * Wide::splat(needs.pixels);
        (end >= LEAST_PERIODS && (is_out_of_steps || are_apart)).then(|| CopyOrbit {
            route: Route::new(&tree, end),
            steps,
            tree,
        })
    }

    pub fn pass(&self) -> Pass<'_> {
        Pass {
            steps: &self.steps,
            tree: &self.tree,
            route: &self.route,
        }
    }
}
