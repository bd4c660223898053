//! The reference orbit.

mod cache;
mod exact;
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
