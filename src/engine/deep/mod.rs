//! Deep zoom by perturbation.
//!
//! One reference orbit Z, the centre's, is computed with all the digits that it needs (`exact`,
//! `squaring`).
//! A pixel follows only its small difference z from that orbit: `z -> (2Z + z) z + dc` in
//! power 2, and likewise in the others (`step`).
//!
//! - When Z + z is much nearer to 0 than Z is, z has lost the digits that matter. The pixel is
//!   then *rebased*: Z + z becomes its difference from the orbit of 0, at that orbit's start.
//! - While z is so small that z² does not matter, a run of steps is one *skip* (`skip`).
//! - Near a minibrot, Z *dips* towards 0 once in every period. Skips begin and end at the dips,
//!   and form a tree (`tree`) in which a whole period is one skip.
//! - The dips also show where the reference can end, which minibrots it passes, and whether all of
//!   a view is inside the set (`periods`).
//! - A batch of points goes down the tree together (`walk`), as doubles (`narrow`), or with an
//!   exponent of their own while they are too small for those (`wide`).
//!
//! The theory is in Claude Heiland-Allen's "Deep Zoom", which credits rebasing and bilinear
//! approximation to Zhuoran. Skips that follow the periods are an idea of the renderer Imagina.

mod cohort;
mod exact;
mod jump;
mod kept;
mod leaf;
mod minibrot;
mod narrow;
mod orbit;
mod periods;
mod reference;
mod repeats;
mod skip;
mod squaring;
mod step;
mod tracer;
mod trap;
mod tree;
mod view;
mod walk;
mod wide;

pub use exact::ExactOrbit;
pub use kept::KeptReferences;
pub use periods::Outlook;
pub use reference::Reference;
pub use squaring::Squaring;
pub use tracer::{Stride, Tracer};
pub use view::Deep;
pub use walk::count;
