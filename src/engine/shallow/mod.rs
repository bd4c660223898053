//! The escape loop in doubles, with exactly the counts of the plain loop.
//!
//! The plain loop is `Shallow::plain_count`, below. These are its shortcuts, in the order in which a
//! pixel meets them. None of them changes a count.
//!
//! 1. *Mirroring* (`Formula::symmetry`). Rounding ignores signs, so half of a symmetric view is
//!    copied. It pays in views that are centred on the real axis.
//! 2. *The cardioid test* (`escape_loop`). A formula tells the points in the two largest parts of
//!    the Mandelbrot set. It pays in views of the whole set.
//! 3. *Vectors* (`escape_loop`). Many points take each step together, and are tested only at every
//!    twelfth step. One that has escaped is replayed from the last test. It pays everywhere.
//! 4. *Rounds* (`rounds`). Every few dozen steps the points that are left close ranks, so that
//!    the lanes stay full. It pays wherever neighbours have different counts.
//! 5. *Exact cycles* (`escape_loop`). An orbit that comes back to an earlier z, bit for bit, never
//!    escapes. It pays inside Julia sets and ships.
//! 6. *Proofs of the inside* (`interior`). Newton's method finds a cycle that attracts, long before
//!    the orbit repeats. It pays in the valleys of the Mandelbrot set, at a high max-iter.

mod escape_loop;
mod interior;
mod rounds;
#[cfg(test)]
mod tests;

use crate::engine::batch::{Batch, Counting};
use crate::engine::escaped::Ending;
use crate::engine::formula::{Formula, Square, with_rule};
use crate::engine::simd::{Task, Vector};
use escape_loop::{JuliaPlane, ParameterPlane};

pub use interior::Prover;

/// A view that doubles can resolve.
#[derive(Debug, Clone, Copy)]
pub struct Shallow {
    pub formula: Formula,
    /// The constant of a Julia set.
    pub c: [f64; 2],
    pub center: [f64; 2],
    /// How the real part changes from column to column, and the imaginary from row to row.
    pub pixel_size: [f64; 2],
}

impl Shallow {
    /// Finds the whole counts of `batch` if they are wanted. For any other kind, it leaves all the
    /// points that escape in the batch's table of those.
    #[inline] // see `Kernels`
    pub fn count(&self, counting: Counting, batch: &mut Batch) {
        counting.backend.run(ShallowTask {
            view: self,
            counting,
            batch,
        });
    }

    /// The same for a Julia set of power 2 alone: the only kernel that `julia` needs.
    pub fn count_assignment(&self, counting: Counting, batch: &mut Batch) {
        counting.backend.run(AssignmentTask(ShallowTask {
            view: self,
            counting,
            batch,
        }));
    }

    pub fn ending(&self) -> Ending {
        Ending {
            formula: self.formula,
            c: self.c,
        }
    }
}

/// Counts one batch, with the loop that was compiled for its formula.
pub struct ShallowTask<'a> {
    view: &'a Shallow,
    counting: Counting<'a>,
    batch: &'a mut Batch,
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
