//! What is made of an escaped orbit: smooth counts and field lines.

mod lines;
mod orbits;
mod results;

pub use orbits::EscapedOrbits;
pub use results::{ChannelTask, EXTRA_ITERATIONS};
