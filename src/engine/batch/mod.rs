//! Points in progress, stored by column so that vectors load them directly.

mod counting;
mod offsets;
mod points;

pub use counting::{ByChannel, Channel, Channels, Counting, ESCAPE_NORM, INSIDE, MAX_ITER};
pub use offsets::{Batch, Table};
pub use points::{C, ID, ITERATIONS, Points, RESULT, SAVED, Z, present};
