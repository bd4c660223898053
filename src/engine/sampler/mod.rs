//! The way in: picks a method and a back end for a view, and fills a grid of counts.

mod context;
mod grid;
mod hardware;

pub use context::{Context, Sampler, Work};
pub use grid::{Area, CountGrid, Lattice};
pub use hardware::{Hardware, MAX_THREADS};
