//! A point as it enters the pixel loop, at the start of the first pass.

use super::cohort::{Cohorts, Group};
use super::in_float_exp::{in_f64, with_delta};
use super::inputs::PixelInputs;
use crate::engine::batch::Batch;
use crate::engine::number::FloatExpComplex;
use crate::engine::simd::Lanes;
use crate::engine::view::least_f64_exponent;

/// A point that has yet to be followed.
#[derive(Clone, Copy)]
pub struct Entry {
    /// The point's index in its batch.
    pub id: usize,
    /// The point's offset from the centre of the view, in pixels.
    pub offset: [f64; 2],
    pub head_start: Option<HeadStart>,
}

/// The iterations that a point of the Mandelbrot set has already taken, and the z that they led to. That z
/// is near 0, so it is the point's delta from the start of the reference.
#[derive(Clone, Copy)]
pub struct HeadStart {
    pub iterations: f64,
    pub z: FloatExpComplex,
}

/// Turns entries into deltas from the reference, and adds them to `points`.
pub fn enter(inputs: &PixelInputs, entries: &[Entry], points: &mut Cohorts) {
    assert!(entries.len() <= Batch::SIZE);
    let spacing = inputs.spacing;
    let is_julia = inputs.formula.set.is_julia();
    let least_f64 = least_f64_exponent(inputs.formula.power);
    let lane = Lanes::first(1);
    for entry in entries {
        let offset = [0, 1].map(|part| entry.offset[part] * spacing.pixel_size[part]);
        let mut point = Group {
            z: if is_julia { offset } else { [0.0; 2] },
            dc: if is_julia { [0.0; 2] } else { offset },
            id: entry.id as f64,
            base: 0.0,
            allowance: inputs.limits.allowance,
            exponent: spacing.exponent,
        };
        let mut is_float_exp = spacing.needs_float_exp;
        if let Some(HeadStart { iterations, z }) = entry.head_start {
            point.z = z.mantissa();
            point.exponent = z.exponent();
            point.base = iterations;
            is_float_exp &= point.exponent <= least_f64;
        }
        if is_float_exp {
            let point = with_delta(point, point.z, point.exponent);
            points.in_float_exp.push(lane, point);
        } else {
            points.in_f64.push(lane, in_f64(point, spacing.exponent));
        }
    }
}
