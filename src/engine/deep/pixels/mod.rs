//! The vector loop.

mod cohort;
mod entry;
mod in_f64;
mod in_float_exp;
mod inputs;
mod jump;
mod leaf;
mod repeats;
mod table;
mod walk;

pub use entry::{Entry, HeadStart};
pub use inputs::{PixelInputs, Spacing};
pub use walk::{PixelScratch, follow_pixels};
