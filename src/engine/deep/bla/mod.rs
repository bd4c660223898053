//! Bilinear approximation.

mod pixel;
mod run;
#[cfg(test)]
mod tests;
mod tree;

pub use pixel::BlaPixel;
pub use run::{Bla, Escape, OrbitKind, RealAxis, TOLERANCE, tolerance};
pub use tree::{Cover, MAX_LEAF, NodeId, Pass, Span, Stragglers, Tree};
