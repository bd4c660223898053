//! Two lanes, on 64-bit ARM CPUs, all of which have NEON.

use std::arch::aarch64::*;

use super::Lanes;
use super::macros::{intrinsics, operators};
use super::vector::{EXPONENT_SHIFT, Mask, Real, SHIFT, Vector};

pub fn is_supported() -> bool {
    cfg!(target_feature = "neon")
}

/// Two doubles in one register.
#[derive(Clone, Copy)]
pub struct Neon(float64x2_t);

operators!(Neon: Add add vaddq_f64, Sub sub vsubq_f64, Mul mul vmulq_f64, Div div vdivq_f64);

/// A mask of two lanes, each with all its bits set or none.
#[derive(Clone, Copy)]
pub struct Mask2(uint64x2_t);

impl Mask for Mask2 {
    const LANES: usize = 2;

    intrinsics! {
        fn and(self, other: Self) -> Self = Self(vandq_u64(self.0, other.0));
        fn or(self, other: Self) -> Self = Self(vorrq_u64(self.0, other.0));
        fn lanes(self) -> Lanes = Lanes(vgetq_lane_u64::<0>(self.0) & 1 | vgetq_lane_u64::<1>(self.0) & 2);
    }
}

impl Real for Neon {
    intrinsics! {
        fn splat(value: f64) -> Self = Self(vdupq_n_f64(value));
        fn mul_add(self, a: Self, b: Self) -> Self = Self(vfmaq_f64(b.0, self.0, a.0));
        fn abs(self) -> Self = Self(vabsq_f64(self.0));
        // NEON's own `max` treats NaN and -0 otherwise than the other back ends do.
        fn max(self, other: Self) -> Self = Self(vbslq_f64(vcgtq_f64(self.0, other.0), self.0, other.0));
    }
}

impl Vector for Neon {
    type Mask = Mask2;

    intrinsics! {
        fn le(self, other: Self) -> Mask2 = Mask2(vcleq_f64(self.0, other.0));
        fn select(mask: Mask2, yes: Self, no: Self) -> Self = Self(vbslq_f64(mask.0, yes.0, no.0));
        fn equals(self, other: Self) -> Mask2 = Mask2(vceqq_f64(self.0, other.0));
        fn sqrt(self) -> Self = Self(vsqrtq_f64(self.0));
        fn exponent(self) -> Self = {
            let field = vshrq_n_u64::<52>(vreinterpretq_u64_f64(self.abs().0));
            let shifted = vorrq_u64(field, vdupq_n_u64(SHIFT.to_bits()));
            Self(vreinterpretq_f64_u64(shifted)) - Self::splat(EXPONENT_SHIFT)
        };
        fn power_of_two(self) -> Self = {
            let field = vreinterpretq_u64_f64((self + Self::splat(EXPONENT_SHIFT)).0);
            Self(vreinterpretq_f64_u64(vshlq_n_u64::<52>(field)))
        };
    }

    #[inline(always)]
    fn enter<R>(code: impl FnOnce() -> R) -> R {
        code()
    }

    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        // SAFETY: the CPU has NEON, and the slice has just been checked to hold 2 numbers.
        Self(unsafe { vld1q_f64(from[..2].as_ptr()) })
    }

    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        // SAFETY: the CPU has NEON, and the slice has just been checked to hold 2 numbers.
        unsafe { vst1q_f64(to[..2].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn compress(self, lanes: Lanes, to: &mut [f64]) {
        self.store(to);
        to[0] = to[usize::from(lanes.0 & 1 == 0)];
    }
}
