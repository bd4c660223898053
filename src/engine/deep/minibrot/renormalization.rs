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

/// The largest error of one iteration of w, in the copy's units, at which a copy is still used.
const MAX_ERROR: f64 = 2e-3;

/// The furthest that the reference may be from any point of a copy that is used, in the copy's
/// units.
const MAX_DISTANCE: f64 = 1e4;

/// The largest |c′| within the copy.
pub const MOST_C: f64 = 2.0;
/// The largest |wᴺ| until w leaves the copy.
pub const RAISED_AT_EXIT: f64 = 4.0;

/// Three times the usual relative rounding error of one iteration of the reference. The errors of a
/// period add up at random, so they grow with its square root.
const ROUNDING: f64 = 3e-16;

/// The cap on [`Renormalization::most_raised`], low enough that its square is still a double.
const HUGE: f64 = 1e150;

/// The map from the points near a minibrot to those of the whole set.
#[derive(Clone, Copy)]
pub struct Renormalization {
    pub period: usize,
    /// The reference's c′.
    pub origin: [f64; 2],
    /// The factor m b, which turns dc into its share of c′.
    pub scale: FloatExpComplex,
    /// The factor m, which turns z into w.
    pub magnification: FloatExpComplex,
    /// The factor 1 / m, which turns w into z.
    pub reduction: FloatExpComplex,
    /// The relative error of one iteration of w, for each unit of |wᴺ|.
    error_per_raised: f64,
    /// The further relative error of one iteration of w that comes from dc.
    error_from_dc: f64,
    /// The largest `|m b dc|` within the copy: the distance from the reference's c′ to the copy's
    /// far edge.
    reach: f64,
}

impl Renormalization {
    /// The map for the minibrot whose period ends at `dip`. `None` if its copy is too far from the
    /// reference, or too distorted.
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
        (minibrot.error(RAISED_AT_EXIT) < MAX_ERROR).then_some(minibrot)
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

    /// The largest |wᴺ| and |c′| at which an iteration of w is within the error `limits` of a BLA.
    pub fn most_raised(&self, limits: ErrorLimits) -> f64 {
        let at_the_edge = self.error_per_raised * RAISED_AT_EXIT + self.error_from_dc;
        (MOST_C * TOLERANCE * limits.most_ratio / at_the_edge).min(HUGE)
    }

    /// A length in the plane, in the copy's units.
    pub fn in_copy(&self, length: FloatExp) -> FloatExp {
        length.abs() * self.scale.abs()
    }
}
