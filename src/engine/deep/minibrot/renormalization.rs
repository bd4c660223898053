//! A deep minibrot as a copy of the whole set, in which a whole period is one iteration.
//!
//! Over its period, the BLA from 0 is `z -> a zᴺ + Z + b dc`. For w = m z, where mᴺ⁻¹ = a, that is
//! the set's own formula, `w -> wᴺ + c′` with `c′ = m (Z + b dc)`, but for the BLA's error.
//!
//! That error has three effects, each with its own bound:
//!
//! - **Within the copy**, an iteration is off by at most [`Renormalization::error`]. That is as if c′ were
//!   off by as much, so a point moves by that error over the size of a pixel in c′.
//! - **On the way out**, the relative error grows with |wᴺ|. It is treated as that of a BLA, so a point goes
//!   on only while it is within the tolerance: see [`Renormalization::most_raised`].
//! - **Rounding** makes m and b wrong by a fraction [`Renormalization::rounding`]. That moves a point by the
//!   same fraction of its lever.

use crate::engine::deep::bla::{ErrorLimits, TOLERANCE};
use crate::engine::deep::reference::Dip;
use crate::engine::number::{FloatExp, FloatExpComplex};
use crate::engine::simd::Real;

/// A copy that is distorted by more than this, in its own units, is not used.
const MAX_ERROR: f64 = 2e-3;

/// A minibrot whose centre is further from the reference than this, in the copy's units, is not
/// kept.
const MAX_DISTANCE: f64 = 1e4;

/// The bounds on |c′| and on |wᴺ| until w leaves the copy.
pub const MOST_C: f64 = 2.0;
pub const MOST_RAISED: f64 = 4.0;

/// Three times the usual relative rounding of one iteration of the reference. Those of a period add up at
/// random.
const ROUNDING: f64 = 3e-16;

/// The square of this is still a double.
const HUGE: f64 = 1e150;

/// The map from the points near a minibrot to those of the whole set.
#[derive(Clone, Copy)]
pub struct Renormalization {
    pub period: usize,
    /// The reference's c′.
    pub origin: [f64; 2],
    /// From dc to its share of c′: m b.
    pub scale: FloatExpComplex,
    /// From z to w, and back: m and 1 / m.
    pub magnification: FloatExpComplex,
    pub reduction: FloatExpComplex,
    /// The relative error of one iteration of w has two terms: one for each unit of |wᴺ|, and one
    /// from dc.
    error_per_raised: f64,
    error_from_dc: f64,
    /// Within the copy, `|m b dc|` is at most this.
    reach: f64,
}

impl Renormalization {
    /// The minibrot, if there is a good one, whose period takes the reference from 0 to `z`.
    pub fn new(dip: &Dip, power: u32) -> Option<Renormalization> {
        let &Dip { period, z, ref bla } = dip;
        let a = bla.a.as_complex();
        let magnification = a.root(power - 1);
        let origin = magnification * z;
        let scale = magnification * bla.b.as_complex();
        // Inside the copy, |m b dc| is at most this.
        let reach = origin.abs().to_f64() + MOST_C;
        if reach > MAX_DISTANCE || scale.abs().mantissa == 0.0 {
            return None;
        }
        let zero = FloatExp::from(0.0);
        let u = FloatExp::from(1.0) / (a * magnification).abs();
        let dc = FloatExp::from(reach) / scale.abs();
        let minibrot = Renormalization {
            period,
            origin: origin.parts().map(FloatExp::to_f64),
            scale,
            magnification,
            reduction: FloatExpComplex::real(1.0) / magnification,
            error_per_raised: TOLERANCE * bla.error_ratio(u, zero).to_f64(),
            error_from_dc: TOLERANCE * bla.error_ratio(zero, dc).to_f64(),
            reach,
        };
        (minibrot.error(MOST_RAISED) < MAX_ERROR).then_some(minibrot)
    }

    /// The bound on the error of one iteration of w, where |wᴺ| is at most `raised`.
    #[inline(always)]
    pub fn error<R: Real>(&self, raised: R) -> R {
        let relative = R::splat(self.error_per_raised) * raised + R::splat(self.error_from_dc);
        // The BLA's bound is |z| / |Z|, and the term that it leaves out is half of that.
        let left_out = relative * (raised + R::splat(self.reach)) * R::splat(0.5);
        left_out + R::splat(self.rounding() * Real::max(self.reach - MOST_C, 1.0))
    }

    /// The relative error that rounding leaves in the map from z to w.
    #[inline(always)]
    pub fn rounding(&self) -> f64 {
        ROUNDING * (self.period as f64).sqrt()
    }

    /// An iteration of w is within the BLA tolerance while |wᴺ| and |c′| are at most this.
    pub fn most_raised(&self, limits: ErrorLimits) -> f64 {
        let at_the_edge = self.error_per_raised * MOST_RAISED + self.error_from_dc;
        (MOST_C * TOLERANCE * limits.most_ratio / at_the_edge).min(HUGE)
    }

    /// A length in the plane, in the copy's units.
    pub fn in_copy(&self, length: FloatExp) -> FloatExp {
        length.abs() * self.scale.abs()
    }
}
