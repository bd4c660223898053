//! From points to escape counts. Nothing here knows of colours or files.
//!
//! A point's count depends on that point alone: never on its neighbours in a batch, on the
//! number of threads or on the back end.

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
    Nucleus, PROGRESS, Survey, bare_recurrence, lowest_minibrot, scattered_counts, unsqueezing,
};
pub use batch::{Batch, Channel, Channels, Counting, INSIDE, MAX_ITER, Work};
pub use deep::{Plain, Precision};
pub use formula::{Formula, MAX_POWER, Set, Symmetry, least_radius};
pub use sampler::{Area, Context, CountGrid, Hardware, Lattice, MAX_THREADS, Sampler, Workspace};
pub use shallow::ShallowScratch;
pub use shortcuts::{Shortcut, Shortcuts};
pub use view::{MAX_PIXEL_RATIO, MAX_STRETCH, ShallowView, Stretch, Transform, View};
