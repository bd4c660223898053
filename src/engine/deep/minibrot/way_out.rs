//! The last periods of a point that leaves a minibrot's copy.
//!
//! The smaller the minibrot, the further out its period is still one iteration. So points that are listed as
//! escaped, at the copy's edge or a few iterations before it, go on in vectors for as long as that holds.

use super::renormalization::{MOST_C, MOST_RAISED};
use crate::engine::batch::{C, Counting, ITERATIONS, Points, Z};
use crate::engine::escaped::EscapedOrbits;
use crate::engine::formula::{Formula, Rule, with_rule};
use crate::engine::number::{norm, raised};
use crate::engine::simd::{Mask, Task, Vector, vectorized};

/// The points that have left a copy, which are to be taken further out.
pub struct WayOut<'a> {
    pub formula: Formula,
    /// An iteration holds while |wᴺ| and |c′| are at most this, or are within the copy.
    pub most_raised: f64,
    pub counting: Counting<'a>,
    pub escaped: &'a mut Points,
}

/// An orbit that is listed as escaped needs fewer iterations than these to outgrow any double.
const MOST_ITERATIONS: f64 = 64.0;

impl WayOut<'_> {
    #[inline] // see `Kernels`
    pub fn follow(self) {
        self.counting.backend.run(self);
    }

    fn follow_by<V: Vector>(self, rule: impl Rule) {
        let WayOut {
            most_raised,
            counting,
            escaped,
            ..
        } = self;
        let [c_norm, raised_norm] =
            [MOST_C, MOST_RAISED].map(|own| raised(own.max(most_raised), 2));
        vectorized!(V, {
            for row in (0..escaped.len).step_by(V::LANES) {
                let mut orbits = EscapedOrbits::<V>::load(escaped, row, escaped.pair(C, row));
                let last = orbits.iterations + V::splat(MOST_ITERATIONS);
                let is_near = norm(orbits.c).le(V::splat(c_norm)).and(orbits.present);
                let going = is_near.and(is_small(rule, orbits.z, raised_norm));
                orbits.advance(
                    rule,
                    going,
                    counting.monitor,
                    #[inline(always)]
                    |w, iterations| is_small(rule, w, raised_norm).and(iterations.le(last)),
                );
                escaped.set(Z, row, orbits.z[0]);
                escaped.set(Z + 1, row, orbits.z[1]);
                escaped.set(ITERATIONS, row, orbits.iterations);
            }
        });
    }
}

/// The lanes in which `|wᴺ|²` is at most `raised_norm`.
#[inline(always)]
fn is_small<V: Vector>(rule: impl Rule, w: [V; 2], raised_norm: f64) -> V::Mask {
    raised(norm(w), rule.power()).le(V::splat(raised_norm))
}

impl Task for WayOut<'_> {
    fn run<V: Vector, S: Vector>(self) {
        with_rule!(self.formula, |rule| self.follow_by::<V>(rule));
    }
}
