//! A minibrot's period as one iteration.

mod copy_orbit;
mod disc_proof;
mod in_view;
mod kernels;
mod renormalization;
mod way_out;

pub use in_view::{CopyScratch, MinibrotInView};
pub use kernels::DeepKernels;
