//! Eight lanes, on x86-64 CPUs with AVX-512.

use std::arch::x86_64::*;

use super::Lanes;
use super::macros::{intrinsics, operators};
use super::vector::{EXPONENT_SHIFT, Mask, Real, SHIFT, Vector};

pub fn is_supported() -> bool {
    is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("popcnt")
}

#[target_feature(enable = "avx512f,avx512dq,popcnt")]
fn with_features<R>(code: impl FnOnce() -> R) -> R {
    super::align_stack();
    code()
}

/// Eight doubles in one register.
#[derive(Clone, Copy)]
pub struct Avx512(__m512d);

operators!(Avx512: Add add _mm512_add_pd, Sub sub _mm512_sub_pd, Mul mul _mm512_mul_pd, Div div _mm512_div_pd);

/// A mask of eight lanes. It is padded so that a pack of masks stays in mask registers: the
/// compiler would otherwise join their bytes in one word.
#[derive(Clone, Copy)]
#[repr(align(8))]
pub struct Mask8(__mmask8);

impl Mask for Mask8 {
    const LANES: usize = 8;

    intrinsics! {
        fn and(self, other: Self) -> Self = Self(_kand_mask8(self.0, other.0));
        fn or(self, other: Self) -> Self = Self(_kor_mask8(self.0, other.0));
        fn lanes(self) -> Lanes = Lanes(_cvtmask8_u32(self.0).into());
    }
}

impl Real for Avx512 {
    intrinsics! {
        fn splat(value: f64) -> Self = Self(_mm512_set1_pd(value));
        fn mul_add(self, a: Self, b: Self) -> Self = Self(_mm512_fmadd_pd(self.0, a.0, b.0));
        fn abs(self) -> Self = Self(_mm512_abs_pd(self.0));
        fn max(self, other: Self) -> Self = Self(_mm512_max_pd(self.0, other.0));
    }
}

impl Vector for Avx512 {
    type Mask = Mask8;

    intrinsics! {
        fn le(self, other: Self) -> Mask8 = Mask8(_mm512_cmp_pd_mask::<_CMP_LE_OQ>(self.0, other.0));
        fn select(mask: Mask8, yes: Self, no: Self) -> Self =
            Self(_mm512_mask_blend_pd(mask.0, no.0, yes.0));
        fn equals(self, other: Self) -> Mask8 = Mask8(_mm512_cmp_pd_mask::<_CMP_EQ_OQ>(self.0, other.0));
        fn sqrt(self) -> Self = Self(_mm512_sqrt_pd(self.0));
        fn exponent(self) -> Self = {
            let field = _mm512_srli_epi64::<52>(_mm512_castpd_si512(self.abs().0));
            let shifted = _mm512_or_pd(_mm512_castsi512_pd(field), _mm512_set1_pd(SHIFT));
            Self(shifted) - Self::splat(EXPONENT_SHIFT)
        };
        fn power_of_two(self) -> Self = {
            let field = _mm512_castpd_si512((self + Self::splat(EXPONENT_SHIFT)).0);
            Self(_mm512_castsi512_pd(_mm512_slli_epi64::<52>(field)))
        };
    }

    #[inline(always)]
    fn enter<R>(code: impl FnOnce() -> R) -> R {
        // SAFETY: this type is used only after `is_supported` has found these features.
        unsafe { with_features(code) }
    }

    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        // SAFETY: the CPU has AVX-512, and the slice has just been checked to hold 8 numbers.
        Self(unsafe { _mm512_loadu_pd(from[..8].as_ptr()) })
    }

    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        // SAFETY: the CPU has AVX-512, and the slice has just been checked to hold 8 numbers.
        unsafe { _mm512_storeu_pd(to[..8].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn compress(self, lanes: Lanes, to: &mut [f64]) {
        // SAFETY: the CPU has AVX-512. (Compressing straight to memory is very slow on Zen 4.)
        Self(unsafe { _mm512_mask_compress_pd(self.0, lanes.0 as u8, self.0) }).store(to);
    }
}
