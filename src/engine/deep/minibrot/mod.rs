//! Renormalization: a minibrot's whole period as one iteration.
//!
//! A deep minibrot is a copy of the whole set. In the right units, its period is one iteration of
//! `w → wᴺ + c′`. [`renormalization`] derives that map and its error, and [`choice`] decides how a
//! view's pixels use it:
//!
//! - by the shallow loop, if doubles resolve the view in the copy's units ([`way_out`] then takes the
//!   escaping pixels further);
//! - by perturbation along [`copy_orbit`], if the view is deep in the copy too;
//! - only to prove pixels inside, by [`disc_proof`], if the error is over the budget.
//!
//! [`in_view`] then takes each batch of pixels through the chosen copies.

mod choice;
mod copy_orbit;
mod disc_proof;
mod in_view;
mod kernels;
mod renormalization;
mod way_out;

pub use choice::choose_minibrots;
pub use in_view::{MinibrotInView, MinibrotScratch};
pub use kernels::DeepKernels;
