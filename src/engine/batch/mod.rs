//! Points in progress, stored by column so that vectors load them directly.

mod counting;
mod offsets;
mod points;
mod work;

pub use counting::{ByChannel, Channel, Channels, Counting, ESCAPE_NORM, INSIDE, MAX_ITER};
pub use offsets::Batch;
pub use points::{C, ID, ITERATIONS, Points, RESULT, SAVED, Z, present};
pub use work::Work;
