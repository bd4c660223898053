//! A minibrot's period as one iteration.

mod copy_orbit;
mod disc_proof;
mod in_view;
mod renormalization;
mod way_out;

pub use disc_proof::DiscProof;
pub use in_view::MinibrotInView;
pub use renormalization::Renormalization;
pub use way_out::WayOut;
