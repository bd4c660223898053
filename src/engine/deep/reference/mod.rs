//! The reference orbit, from its exact digits to the tree of BLAs that pixels follow.
//!
//! [`squaring`] is one iteration in fixed point, and [`exact`] chooses its precision. [`orbit`] rounds
//! each point and feeds it to the tree, and [`periods`] watches the dips for a reason to stop early.
//! One such reason is a [`lap`] that traps the whole view.
//! [`shared`] holds the orbits that one view needs, and [`cache`] keeps them for later views.

mod cache;
mod exact;
mod lap;
mod orbit;
mod periods;
mod shared;
mod squaring;
#[cfg(test)]
mod tests;

pub use cache::ReferenceCache;
pub use exact::ExactOrbit;
pub use orbit::{Orbit, reference_iteration_cost};
pub use periods::{Dip, Outlook};
pub use shared::{Circle, Reference};
pub use squaring::Squaring;
