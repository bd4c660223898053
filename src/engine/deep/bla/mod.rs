//! Bilinear approximation (BLA): a run of iterations as one map, `z → a u + b dc`.
//!
//! The first iteration is exact: `u = (Z + z)ᴺ - Zᴺ`. So a BLA can begin where Z is 0. The others
//! are linear. `a` and `b` are 2 x 2 matrices, since a ship's folds are not conformal.
//!
//! # The validity radius
//!
//! In power 2, an iteration takes z to `2Z z + z² + dc`. To leave out z² is a relative error of
//! `|z| / 2|Z|`, and in power N of `(N - 1) |z| / 2|Z|`. That is within the tolerance ε if
//!
//! ```text
//! |z| ≤ r = ε |Z| / (N - 1).
//! ```
//!
//! In a ship, r is also at most the distance to a fold. At iteration k of a run, the delta is at
//! most `|aₖ| |u| + |bₖ| |dc|`. The relative errors of the iterations add up, so the run is valid if
//!
//! ```text
//! error ratio = u_weight |u| + c_weight |dc| ≤ 1,
//! u_weight = Σ |aₖ| / rₖ,      c_weight = Σ |bₖ| / rₖ.
//! ```
//!
//! # Merging
//!
//! Let BLA 1 be followed by BLA 2, whose first iteration is at Z. That iteration was exact, and now
//! becomes linear, with the derivative `D = N Zᴺ⁻¹` and the radius r. Put `u₂ = D (a₁ u + b₁ dc)`
//! into BLA 2:
//!
//! ```text
//! a = a₂ D a₁                 u_weight = u_weight₁ + w |a₁|
//! b = a₂ D b₁ + b₂            c_weight = c_weight₁ + c_weight₂ + w |b₁|
//!                             where w = 1 / r + u_weight₂ |D|
//! ```
//!
//! [`run`] has these formulas, and [`tolerance`](mod@tolerance) limits the errors of a whole pass.
//! [`tree`] chooses which runs to merge, and [`pixel`] follows one pixel through the tree. Read them in
//! that order.

mod pixel;
mod run;
#[cfg(test)]
mod tests;
mod tolerance;
mod tree;

pub use pixel::BlaPixel;
pub use run::{Bla, Escape, OrbitKind, RealAxis};
pub use tolerance::{ErrorLimits, RATIOS_PER_ALLOWANCE, SPENT_SHARE, TOLERANCE, tolerance};
pub use tree::{Cover, MAX_LEAF, NodeId, Pass, Span, Stragglers, Tree};
