//! A rectangle of the plane, and which arithmetic it needs.

mod depth;
mod rectangle;
mod transform;

pub use rectangle::{
    F64_DELTA_BITS, MAX_PIXEL_RATIO, PIXEL_BITS, ShallowView, View, least_f64_exponent,
    spread_evenly,
};
pub use transform::{MAX_STRETCH, Stretch, Transform, slant};
