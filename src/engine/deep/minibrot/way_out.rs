//! The last periods of a point that leaves a minibrot's copy.
//!
//! The smaller the minibrot, the further out its period is still one step. So points that are listed as
//! escaped, at the copy's edge or a few steps before it, go on in vectors for as long as that holds.

use super::renormalization::{MOST_C, MOST_RAISED};
use crate::engine::batch::{C, ITERATIONS, Points, Z};
use crate::engine::formula::{Formula, Rule, iterate, with_rule};
use crate::engine::number::{norm, raised};
use crate::engine::simd::{Backend, Mask, Task, Vector};

/// An orbit that is listed as escaped needs fewer steps than these to outgrow any double.
const MOST_ITERATIONS: usize = 64;

pub struct WayOut<'a> {
    pub formula: Formula,
    /// A step can be taken while |wᴺ| and |c′| are at most this, or are within the copy.
    pub most_raised: f64,
    pub escaped: &'a mut Points,
}

impl WayOut<'_> {
    #[inline] // see `Kernels`
    pub fn follow(self, backend: Backend) {
        backend.run(self);
    }

    fn follow_by<V: Vector>(self, rule: impl Rule) {
        let WayOut {
            most_raised,
            escaped,
            ..
        } = self;
        let [c_norm, raised_norm] =
            [MOST_C, MOST_RAISED].map(|own| raised(own.max(most_raised), 2));
        V::enter(
            #[inline(always)]
            || {
                for row in (0..escaped.len).step_by(V::LANES) {
                    let c = escaped.pair::<V>(C, row);
                    let mut w = escaped.pair::<V>(Z, row);
                    let mut iterations = escaped.get::<V>(ITERATIONS, row);
                    let present = V::counting_from(row + 1).le(V::splat(escaped.len as f64));
                    let mut going = norm(c).le(V::splat(c_norm)).and(present);
                    for _ in 0..MOST_ITERATIONS {
                        let size = norm(w);
                        let mut size_raised = size;
                        for _ in 1..rule.power() {
                            size_raised = size_raised * size;
                        }
                        going = going.and(size_raised.le(V::splat(raised_norm)));
                        if !going.any() {
                            break;
                        }
                        w = V::select_pair(going, iterate(rule, w, c), w);
                        iterations = V::select(going, iterations + V::splat(1.0), iterations);
                    }
                    escaped.set(Z, row, w[0]);
                    escaped.set(Z + 1, row, w[1]);
                    escaped.set(ITERATIONS, row, iterations);
                }
            },
        );
    }
}

impl Task for WayOut<'_> {
    fn run<V: Vector, S: Vector>(self) {
        with_rule!(self.formula, |rule| self.follow_by::<V>(rule));
    }
}
