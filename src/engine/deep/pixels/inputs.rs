//! The read-only inputs of the pixel loop. They come from a view's reference, or from that reference as a
//! minibrot sees it.

use crate::engine::deep::bla::{ErrorLimits, Pass};
use crate::engine::formula::{Formula, Trap};

/// What all the points of a batch share.
pub struct PixelInputs<'a> {
    pub formula: Formula,
    /// The reference's c, rounded to f64.
    pub c: [f64; 2],
    pub trap: Option<&'a Trap>,
    /// Whether doubles might prove some points inside: see `proofs`.
    pub is_provable: bool,
    /// The pass on which points start.
    pub first: Pass<'a>,
    /// The pass of rebased points, along the orbit of 0.
    pub later: Pass<'a>,
    pub spacing: PixelSpacing,
    pub limits: ErrorLimits,
}

/// The map from a point's offset, in pixels, to its first delta.
#[derive(Clone, Copy)]
pub struct PixelSpacing {
    /// The mantissas of what an offset of one pixel adds to the real part of a delta, and to the
    /// imaginary part.
    pub pixel_size: [f64; 2],
    /// The base-2 exponent that both mantissas of `pixel_size` share.
    pub exponent: f64,
    /// Whether deltas start too small for doubles.
    pub needs_float_exp: bool,
}
