//! The way in: picks a method and a back end for a view, and fills a grid of counts.

mod context;
mod counter;
mod grid;
mod hardware;
mod kernels;
mod trial;

pub use context::Context;
pub use counter::{Sampler, Workspace};
pub use grid::{Area, CountGrid, Lattice};
pub use hardware::{Hardware, MAX_THREADS};
