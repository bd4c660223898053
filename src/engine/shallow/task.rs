//! The ways into the shallow loop, one for each set of kernels.

use super::escape_loop::{JuliaPlane, ParameterPlane};
use super::rounds::{ShallowScratch, ShallowTask};
use crate::engine::batch::{Batch, Counting};
use crate::engine::formula::{Square, with_rule};
use crate::engine::simd::{Task, Vector};
use crate::engine::view::ShallowView;

impl ShallowView {
    /// Finds the whole counts of `batch`, if they are wanted. If another channel is wanted, also
    /// leaves every point that escapes in [`Batch::escaped`].
    #[inline] // see `Kernels`
    pub fn count(&self, counting: Counting, batch: &mut Batch, scratch: &mut ShallowScratch) {
        counting.backend.run(ShallowTask {
            view: self,
            counting,
            batch,
            scratch,
        });
    }
}

impl ShallowTask<'_> {
    /// Counts a Julia set of power 2 alone: the only kernel that `julia` needs.
    pub fn count_assignment(self) {
        self.counting.backend.run(AssignmentTask(self));
    }
}

impl Task for ShallowTask<'_> {
    fn run<V: Vector, S: Vector>(self) {
        let formula = self.view.formula;
        if formula.set.is_julia() {
            with_rule!(formula, |rule| self.count::<V, S, _, JuliaPlane>(rule));
        } else {
            with_rule!(formula, |rule| self.count::<V, S, _, ParameterPlane>(rule));
        }
    }
}

struct AssignmentTask<'a>(ShallowTask<'a>);

impl Task for AssignmentTask<'_> {
    fn run<V: Vector, S: Vector>(self) {
        self.0.count::<V, S, _, JuliaPlane>(Square::PLAIN);
    }
}
