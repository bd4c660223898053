//! Deep zoom by perturbation.
//!
//! **Read `plain` first.** It is the whole method, for one pixel: a reference orbit Z with all its
//! digits, a small delta z from that, and rebasing. The rest of this folder gives the same counts
//! sooner. These are its shortcuts, in the order in which a pixel meets them, and where each pays.
//!
//! For the reference:
//!
//! 1. *Squares* (`squaring`). An iteration is made of squares, and only their upper halves are computed.
//!    Short ones are unrolled, and long ones go through a Fourier transform (`number::fourier`).
//!    It pays wherever the reference is long.
//! 2. *Fewer bits* (`exact`). An iteration needs fewer bits as deltas grow, and next to none on an
//!    orbit of short numbers. It pays past a zoom of 1e300, and at centres such as `0,1`.
//! 3. *An early end* (`periods`). The reference stops once it has come back near 0, or has settled on
//!    a cycle that traps the view. It pays beside minibrots, and inside the set.
//!
//! For the pixels:
//!
//! 4. *A minibrot as a copy* (`minibrot`, `renormalization`, `copy_orbit`, `way_out`). Its period is
//!    one iteration of the whole set's formula, in doubles. It pays in and beside deep minibrots.
//! 5. *Cohorts* (`cohort`, `walk`). Points at one iteration of the reference go on together, in vectors.
//!    It pays everywhere.
//! 6. *BLAs* (`bla`). While z² does not matter, a run of iterations is one linear map. It pays
//!    everywhere, and more the deeper the view. A ship's BLAs must not cross a fold, but they can run
//!    along the real axis.
//! 7. *BLAs that follow the periods* (`tree`). They begin and end where Z *dips* towards 0, and join
//!    into a tree in which a whole period is one BLA. It pays beside minibrots.
//! 8. *A look before a BLA* (`jump`). A cohort whose deltas are all too large is not judged
//!    point by point. It pays where points take many plain iterations.
//! 9. *Gathering* (`tree`). Points that leave a period on different laps are rebased, and go on
//!    together. It pays beside nested minibrots.
//! 10. *Waiting* (`walk`). Where a whole pass is one BLA, the points that cannot take it wait for the
//!     others. It pays beside minibrots.
//! 11. *Doubles* (`narrow`, `leaf`). A delta has an exponent of its own (`wide`) only while it is
//!     too small for a double. It pays everywhere.
//! 12. *Traps* (`engine::trap`). A point stops in a disc that no orbit can leave. It pays on the edge
//!     of a Julia set that has an inside.
//! 13. *Exact cycles* (`repeats`). A point stops if it starts a pass as it started an earlier one.
//!     It pays inside the small copies of the Burning Ship, at a high max-iter.
//!
//! The samples of a video take BLAs with a looser tolerance (`course`).
//!
//! The theory is in Claude Heiland-Allen's "Deep Zoom", which credits rebasing and bilinear
//! approximation to Zhuoran. BLAs that follow the periods are an idea of the renderer Imagina.

mod bla;
mod delta;
mod error_budget;
mod minibrot;
mod orbit_point;
mod perturbation;
mod pixels;
mod reference;
mod view;

pub use bla::{BlaPixel, Pass};
pub use error_budget::{Precision, Request};
pub use minibrot::DeepKernels;
pub use perturbation::Plain;
pub use reference::{
    ExactOrbit, Outlook, Reference, ReferenceCache, Squaring, reference_iteration_cost,
};
pub use view::{DeepScratch, DeepView};
