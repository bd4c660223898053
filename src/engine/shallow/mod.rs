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

use super::ending::Ending;
use super::formula::{Formula, Higher, Set, Square};
use super::simd::{Task, Vector};
use super::{Batch, Counting};
use escape_loop::{JuliaPlane, ParameterPlane};
pub(super) use interior::Prover;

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
    /// The whole count of the point that is `offset` pixels from the centre, by the plain loop.
    #[cfg(test)]
    fn plain_count(&self, offset: [f64; 2], max_iter: usize) -> Option<usize> {
        let point = [0, 1].map(|part| self.center[part] + offset[part] * self.pixel_size[part]);
        let orbit = if self.formula.set.is_julia() {
            self.formula.orbit(point, self.c)
        } else {
            self.formula.orbit([0.0; 2], point)
        };
        let mut iterations = orbit.skip(1).take(max_iter);
        iterations.position(|z| super::formula::norm(z) > super::counting::ESCAPE_NORM)
    }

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

    pub(super) fn ending(&self) -> Ending {
        Ending {
            formula: self.formula,
            c: self.c,
        }
    }
}

/// Counts one batch, with the loop that was compiled for its formula.
struct ShallowTask<'a> {
    view: &'a Shallow,
    counting: Counting<'a>,
    batch: &'a mut Batch,
}

impl Task for ShallowTask<'_> {
    fn run<V: Vector, S: Vector>(self) {
        let formula = self.view.formula;
        match (formula.set, formula.power) {
            (Set::Mandelbrot, 2) => self.count::<V, S, _, ParameterPlane>(Square::PLAIN),
            (Set::Julia, 2) => self.count::<V, S, _, JuliaPlane>(Square::PLAIN),
            (Set::BurningShip, 2) => self.count::<V, S, _, ParameterPlane>(Square::FOLDED),
            (Set::BurningShipJulia, 2) => self.count::<V, S, _, JuliaPlane>(Square::FOLDED),
            (Set::Mandelbrot | Set::BurningShip, _) => {
                self.count::<V, S, _, ParameterPlane>(Higher(formula))
            }
            (Set::Julia | Set::BurningShipJulia, _) => {
                self.count::<V, S, _, JuliaPlane>(Higher(formula))
            }
        }
    }
}

struct AssignmentTask<'a>(ShallowTask<'a>);

impl Task for AssignmentTask<'_> {
    fn run<V: Vector, S: Vector>(self) {
        self.0.count::<V, S, _, JuliaPlane>(Square::PLAIN);
    }
}

#[test]
fn the_shortcuts_keep_the_plain_loops_counts() {
    use super::{Channel, Channels, INSIDE, simd::Backend};

    let view = Shallow {
        formula: Formula {
            set: Set::Julia,
            power: 2,
        },
        c: [-0.123, 0.745],
        center: [0.1, 0.2],
        pixel_size: [0.05, 0.05],
    };
    for backend in Backend::available() {
        let mut batch = Batch::default();
        batch.push_pixels(0..2500, 50, [25.0, 25.0]);
        let counting = Counting {
            max_iter: 900,
            channels: Channels::of(&[Channel::Whole]),
            backend,
            shortcuts: super::Shortcuts::ALL,
            monitor: &Default::default(),
        };
        view.count_assignment(counting, &mut batch);
        for (offset, &count) in batch.offsets().zip(batch.counts()) {
            let plain = view.plain_count(offset, 900);
            assert_eq!(count, plain.map_or(INSIDE, |count| count as f64));
        }
    }
}
