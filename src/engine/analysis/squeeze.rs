//! How a view of the Burning Ship is squeezed, and the stretch that undoes that.
//!
//! The derivative of z by c takes a small circle around the centre to an ellipse, and the picture
//! is squeezed as much. Each iteration of the ship keeps angles, but adding c after a fold does not. So
//! the other sets are never squeezed.

use crate::engine::formula::Set;
use crate::engine::number::{FloatExp, FloatExpMatrix, IDENTITY, length, norm};
use crate::engine::sampler::Context;
use crate::engine::view::{MAX_STRETCH, Stretch, View, slant};
use crate::support::error::Result;

/// The reference's first length, in iterations. Each later request is four times as long.
const FIRST_LIMIT: u64 = 1000;

/// The most iterations for which the centre's orbit is followed.
const LAST_LIMIT: u64 = 16_000_000;

/// The radius of the central disc in which the squeeze is measured, as a share of the view's
/// radius.
const MEASURED_SHARE: f64 = 0.25;

/// The stretch that undoes the squeeze at the centre of `view`. The view must not be stretched yet.
pub fn unsqueezing(context: &Context, view: &View) -> Result<Stretch> {
    if view.formula.set != Set::BurningShip {
        return Ok(Stretch::NONE);
    }
    let derivative = derivative(context, view)?;
    let [least, most] = derivative.stretches();
    if most.mantissa == 0.0 {
        return Ok(Stretch::NONE);
    }
    // Detail is thinnest in the direction in which z changes fastest. Where the squeeze is slight,
    // that direction is hard to tell, and matters as little.
    let [[a, b], [c, d]] = derivative.rows;
    let doubled = [(a * a + c * c) - (b * b + d * d), 2.0 * (a * b + c * d)];
    let length = length(doubled);
    let [re, im] = if doubled[0] > 0.0 {
        [length + doubled[0], doubled[1]]
    } else {
        [doubled[1], length - doubled[0]]
    };
    let [across, down] = view.pixel_size.map(|size| size.mantissa.signum());
    Ok(Stretch {
        ratio: (1.0 / (least / most).to_f64()).clamp(1.0, MAX_STRETCH),
        degrees: slant(view.transform.apply([re * across, im * down])),
    })
}

/// The derivative of z by c at the centre, at the iteration where the view's central disc has been magnified
/// to a radius of about |z|. Later iterations would describe only a small part of the view.
fn derivative(context: &Context, view: &View) -> Result<FloatExpMatrix> {
    let identity = FloatExpMatrix::new(IDENTITY, 0.0);
    let area = view.radius() * view.radius() * FloatExp::from(MEASURED_SHARE * MEASURED_SHARE);
    let mut derivative = identity;
    let mut index = 1;
    let mut limit = FIRST_LIMIT;
    loop {
        let reference = context.reference(view, limit)?;
        let points = &reference.critical().points;
        while index < points.len().min(limit as usize) {
            let point = points.float_exp(index);
            let [least, most] = derivative.stretches();
            if point.margin.mantissa < 0.0 || least * most * area >= norm(point.z) {
                return Ok(derivative);
            }
            derivative = point.derivative(view.formula) * derivative + identity;
            index += 1;
            context.monitor.check()?;
        }
        if limit == LAST_LIMIT || (index as u64) < limit {
            return Ok(derivative);
        }
        limit = LAST_LIMIT.min(4 * limit);
    }
}
