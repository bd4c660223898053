//! From points to escape counts. Nothing here knows of colours or files.
//!
//! A point's count depends on that point alone: never on its neighbours in a batch, on the
//! number of threads or on the back end.

mod batch;
mod context;
mod counting;
mod counts;
mod deep;
mod ending;
pub mod find;
mod formula;
mod hardware;

pub mod limit;
mod lines;
pub mod number;
mod points;
mod shallow;
mod shortcuts;
pub mod simd;
mod squeeze;
mod survey;
mod transform;
mod trap;
mod view;

pub use batch::Batch;
pub use context::{Context, Sampler, Work};
pub use counting::{ByChannel, Channel, Channels, Counting, INSIDE, MAX_ITER};
pub use counts::{Area, CountGrid, Lattice};
pub use deep::{Plain, Precision};
pub use formula::{Formula, MAX_POWER, Set, Symmetry, least_radius, length, raised};
pub use hardware::{Hardware, MAX_THREADS};
pub use shallow::Shallow;
pub use shortcuts::{Shortcut, Shortcuts};
pub use squeeze::unsqueezing;
pub use survey::{Survey, scattered_counts};
pub use transform::{MAX_STRETCH, Stretch, Transform};
pub use view::{MAX_PIXEL_RATIO, View};
