//! From points to escape counts. Nothing here knows of colours or files.
//!
//! A point's count depends on that point and its view alone: never on its neighbours in a batch, on the
//! number of threads or on the back end.
//!
//! Each module imports only from those above it:
//!
//! | Module | Its job |
//! |---|---|
//! | [`simd`] | Vectors. Each loop is written once, and each CPU supplies a back end. |
//! | [`number`] | Numbers that doubles cannot hold. |
//! | [`shortcuts`] | A switch for each shortcut, so that tests can compare on with off. |
//! | [`formula`] | The sets, and one iteration of each. |
//! | [`view`] | A rectangle of the plane, and whether doubles can resolve it. |
//! | [`batch`] | The points that are counted together. |
//! | [`escaped`] | Smooth counts and field lines, from orbits that have escaped. |
//! | [`shallow`] | The escape loop in doubles. |
//! | [`deep`] | Perturbation, for views that doubles cannot resolve. |
//! | [`sampler`] | The way in: chooses a method and a back end, and fills a grid of counts. |
//! | [`analysis`] | Questions about a view: its max-iter, its stretch, its nearest minibrot. |
//!
//! # Tests for the interior
//!
//! A point inside the set would take all of max-iter. These tests stop it sooner.
//!
//! | Test | The point is inside because | Used for | Where |
//! |---|---|---|---|
//! | Cardioid | a formula puts c in one of the two largest parts | the Mandelbrot set | `shallow::escape_loop` |
//! | Exact cycle | z repeats, bit for bit | all shallow views | `shallow::escape_loop` |
//! | Attracting cycle | Newton's method finds a cycle that attracts | the Mandelbrot set, to a zoom of about 1e13 | `shallow::interior`, `deep::pixels::proofs` |
//! | Trap | z is in a disc that no orbit can leave | deep Julia sets | `formula::trap` |
//! | Trapped reference | one lap maps a disc around the whole view into itself | deep views | `deep::reference::periods` |
//! | Disc proof | the same, for one pixel and the copy's error | distorted minibrots | `deep::minibrot::disc_proof` |
//! | Repeated pass | a delta starts two passes alike, bit for bit | deep views | `deep::pixels::repeats` |
//!
//! # Tables of function pointers
//!
//! `sampler::kernels` holds the vector loops behind function pointers, so that building `julia` does
//! not compile them. Its `Kernels` explains how. `DeepKernels`, `TileKernels` and `Squaring` are parts of that table.

mod analysis;
mod batch;
mod deep;
mod escaped;
mod formula;
pub mod number;
mod sampler;
mod shallow;
mod shortcuts;
pub mod simd;
mod view;

pub use analysis::{
    FIND_PROGRESS, Nucleus, Survey, bare_recurrence, lowest_minibrot, scattered_counts, unsqueezing,
};
pub use batch::{Batch, Channel, Channels, Counting, INSIDE, MAX_ITER, Work};
pub use deep::{Plain, Precision};
pub use formula::{Formula, MAX_POWER, Set, Symmetry, least_radius};
pub use sampler::{Area, Context, CountGrid, Hardware, Lattice, MAX_THREADS, Sampler, Workspace};
pub use shallow::{ShallowScratch, ShallowTask};
pub use shortcuts::{Shortcut, Shortcuts};
pub use view::{MAX_PIXEL_RATIO, MAX_STRETCH, ShallowView, Stretch, Transform, View};
