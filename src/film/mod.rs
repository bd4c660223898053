//! From a scene to the frames of a flight into it.

mod grading;
mod joining;
mod key_frame;
mod path;
mod plan;
mod resume;
mod video;

pub use plan::Film;
pub use resume::{Stranger, resume};
