//! The vector loop.

mod cohort;
mod entry;
mod in_f64;
mod in_float_exp;
mod inputs;
mod jump;
mod leaf;
mod repeats;
mod walk;

pub use entry::{Entry, HeadStart};
pub use inputs::{Pass, Route, Spacing, Way};
pub use repeats::Repeats;
pub use walk::walk;
