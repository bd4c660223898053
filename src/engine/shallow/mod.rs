//! The escape loop in doubles, with exactly the counts of the plain loop.
//!
//! The plain loop is in this folder's `tests.rs`. These are its shortcuts, in the order in which a
//! pixel meets them. None of them changes a count.
//!
//! 1. *Mirroring* (`Formula::symmetry`). Rounding ignores signs, so half of a symmetric view is
//!    copied. It pays in views that are centred on the real axis.
//! 2. *The cardioid test* (`escape_loop`). A formula tells the points in the two largest parts of
//!    the Mandelbrot set. It pays in views of the whole set.
//! 3. *Vectors* (`escape_loop`). Many points take each iteration together, and are tested only at every
//!    twelfth iteration. One that has escaped is replayed from the last test. It pays everywhere.
//! 4. *Rounds* (`rounds`). Every few dozen iterations the points that are left are compacted, so
//!    that the lanes stay full. It pays wherever neighbours have different counts.
//! 5. *Exact cycles* (`escape_loop`). An orbit that comes back to an earlier z, bit for bit, never
//!    escapes. It pays inside Julia sets and ships.
//! 6. *Proofs of the inside* (`interior`). Newton's method finds a cycle that attracts, long before
//!    the orbit repeats. It pays in the valleys of the Mandelbrot set, at a high max-iter.

mod escape_loop;
mod interior;
mod rounds;
mod task;
#[cfg(test)]
mod tests;

pub use interior::Prover;
pub use rounds::{ShallowScratch, ShallowTask};
