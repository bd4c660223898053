//! From a scene to the frames of a flight into it.

mod grading;
mod key_frame;
mod path;
mod plan;
mod video;

pub use plan::Film;
