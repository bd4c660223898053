//! What is made of an escaped orbit: smooth counts and field lines.

mod lines;
mod results;

pub use results::{EXTRA_ITERATIONS, Ending};
