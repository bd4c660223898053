//! The pixel loop in vectors. It gives the counts of `bla::pixel`, for a whole batch at once.
//!
//! There, each pixel chooses its own next BLA. Here the tree chooses, and the pixels come along:
//!
//! ```text
//! points = the batch, as deltas from the reference                    entry
//! while any point is left:                                            walk
//!     for each node of the pass: visit(node, points)
//!     rebase the points that reached the end
//!     points = all rebased points, less those proved inside           repeats, proofs
//!
//! visit(node, points):
//!     set aside the points that must be rebased here                  jump
//!     take the others over the node's BLA, where it is valid
//!     if the node is a leaf: iterate the rest, one at a time          leaf
//!     else: for each part of the node: visit(part, rest)
//!     join the two groups, which are at one iteration again
//! ```
//!
//! The points of one visit are a [`cohort`]: they share each Z and each BLA, and are packed so that
//! all lanes are full. There are two cohorts at each iteration, [`in_f64`] and [`in_float_exp`], and
//! a point moves from the second to the first as its delta grows.

mod cohort;
mod entry;
mod in_f64;
mod in_float_exp;
mod inputs;
mod jump;
mod leaf;
mod proofs;
mod repeats;
mod table;
mod walk;

pub use entry::{HeadStart, HeadStarts};
pub use inputs::{PixelInputs, PixelSpacing};
pub use proofs::{LEAST_PROVABLE_RADIUS, reaches_a_power_of_2};
pub use walk::{PixelScratch, follow_pixels};
