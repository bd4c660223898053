//! The last periods of a point that leaves a minibrot's copy.
//!
//! The smaller the minibrot, the further out its period is still one iteration. So points that are listed as
//! escaped, at the copy's edge or a few iterations before it, go on in vectors for as long as that holds.

use super::renormalization::{MOST_C, RAISED_AT_EXIT};
use crate::engine::batch::{C, Counting, ITERATIONS, Points, Z};
use crate::engine::escaped::EscapedOrbits;
use crate::engine::formula::{Formula, Rule, with_rule};
use crate::engine::number::{FloatExp, norm, raised};
use crate::engine::simd::{Mask, Task, Vector, vectorized};

/// The points that have left a copy, which are to be taken further out.
pub struct WayOut<'a> {
    pub formula: Formula,
    /// The largest |wᴺ| and |c′| at which a period still counts as one iteration. Within the copy
    /// it always does.
    pub most_raised: f64,
    pub counting: Counting<'a>,
    pub escaped: &'a mut Points,
}

/// The most iterations that a point takes on its way out. An escaped orbit outgrows any double in
/// fewer.
const MOST_ITERATIONS: f64 = 64.0;

impl WayOut<'_> {
    fn follow<V: Vector>(self, rule: impl Rule) {
        let escaped = self.escaped;
        let most_c_norm = raised(self.most_raised.max(MOST_C), 2);
        let most_raised = FloatExp::from(self.most_raised.max(RAISED_AT_EXIT));
        let most_norm = FloatExp::exp2(2.0 * most_raised.log2() / f64::from(rule.power())).to_f64();
        vectorized!(V, {
            for row in (0..escaped.len).step_by(V::LANES) {
                let mut orbits = EscapedOrbits::<V>::load(escaped, row, escaped.pair(C, row));
                let last = orbits.iterations + V::splat(MOST_ITERATIONS);
                let is_near = norm(orbits.c).le(V::splat(most_c_norm)).and(orbits.present);
                let going = is_near.and(norm(orbits.z).le(V::splat(most_norm)));
                orbits.advance(rule, going, most_norm, Some(last), self.counting.monitor);
                escaped.set(Z, row, orbits.z[0]);
                escaped.set(Z + 1, row, orbits.z[1]);
                escaped.set(ITERATIONS, row, orbits.iterations);
            }
        });
    }
}

impl Task for WayOut<'_> {
    fn run<V: Vector, S: Vector>(self) {
        with_rule!(self.formula, |rule| self.follow::<V>(rule));
    }
}
