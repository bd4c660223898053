//! Errors, threads, memory, progress and cancelling. Nothing here knows of fractals.

pub mod budget;
pub mod error;
mod monitor;
pub mod parallel;

pub use monitor::{Monitor, progress_of};
