//! A deep minibrot as a copy of the whole set, in which a whole period is one step.
//!
//! Over its period, the skip from 0 is `z -> a zᴺ + Z + b dc`. For w = m z, where mᴺ⁻¹ = a, that is
//! the set's own formula, `w -> wᴺ + c′` with `c′ = m (Z + b dc)`, but for the skip's error.

use super::skip::{Skip, TOLERANCE};
use crate::engine::number::{Wide, WideComplex};
use crate::engine::simd::Real;
use crate::engine::simd::Vector;

/// A copy that is distorted by more than this, in its own units, is not used.
const MAX_ERROR: f64 = 2e-3;

/// One whose centre is further from the reference than this, in its own units, is not kept.
const MAX_DISTANCE: f64 = 1e4;

/// Until w leaves the copy, |c′| is at most the first, and |wᴺ| at most the second.
pub const MOST_C: f64 = 2.0;
pub const MOST_RAISED: f64 = 4.0;

/// Three times the usual relative rounding of one step of the reference. Those of a period add up at
/// random.
pub const ROUNDING: f64 = 3e-16;

/// The square of this is still a double.
const HUGE: f64 = 1e150;

/// The map from the points near a minibrot to those of the whole set.
#[derive(Clone, Copy)]
pub struct Renormalization {
    pub period: usize,
    /// The reference's c′.
    pub origin: [f64; 2],
    /// From dc to its share of c′: m b.
    pub scale: WideComplex,
    /// From z to w, and back: m and 1 / m.
    pub magnification: WideComplex,
    pub reduction: WideComplex,
    /// The skip's strain at the edge of the copy.
    strain: f64,
    /// The bound on the error of one step of w.
    pub error: f64,
}

impl Renormalization {
    /// The minibrot, if there is a good one, whose period takes the reference from 0 to `z`.
    pub fn new(period: usize, z: WideComplex, skip: &Skip, power: u32) -> Option<Renormalization> {
        let a = skip.a.as_complex();
        let magnification = a.root(power - 1);
        let origin = magnification * z;
        let scale = magnification * skip.b.as_complex();
        // Inside the copy, |m b dc| is at most this.
        let reach = origin.abs().narrow() + MOST_C;
        if reach > MAX_DISTANCE || scale.abs().mantissa == 0.0 {
            return None;
        }
        let u = Wide::splat(MOST_RAISED) / (a * magnification).abs();
        let dc = Wide::splat(reach) / scale.abs();
        let strain = skip.strain(u, dc).narrow();
        let rounding = ROUNDING * (period as f64).sqrt() * origin.abs().narrow().max(1.0);
        let error = TOLERANCE * strain * (MOST_RAISED + reach) / 2.0 + rounding;
        (error < MAX_ERROR).then(|| Renormalization {
            period,
            origin: origin.parts().map(Wide::narrow),
            scale,
            magnification,
            reduction: WideComplex::real(1.0) / magnification,
            strain,
            error,
        })
    }

    /// A step of w is as true as a skip while |wᴺ| and |c′| are at most this.
    pub fn most_raised(&self, leniency: f64) -> f64 {
        (MOST_C * leniency.power_of_two() / self.strain).min(HUGE)
    }

    /// A length in the plane, in the copy's units.
    pub fn in_copy(&self, length: Wide) -> Wide {
        length.abs() * self.scale.abs()
    }
}
