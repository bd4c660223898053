//! Four lanes, on x86-64 CPUs with AVX2 and FMA.

use std::arch::x86_64::*;

use super::Lanes;
use super::macros::{intrinsics, operators};
use super::vector::{EXPONENT_SHIFT, Mask, Real, SHIFT, Vector};

pub fn is_supported() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("popcnt")
}

#[target_feature(enable = "avx2,fma,popcnt")]
fn with_features<R>(code: impl FnOnce() -> R) -> R {
    super::align_stack();
    code()
}

/// Four doubles in one register. The type is also its own mask, in which a lane has all its bits
/// set or none.
#[derive(Clone, Copy)]
pub struct Avx2(__m256d);

operators!(Avx2: Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd, Div div _mm256_div_pd);

/// For each choice of lanes, the order of 32-bit halves that brings those lanes to the front.
static COMPRESSIONS: [[i32; 8]; 16] = {
    let mut orders = [[0; 8]; 16];
    let mut entry = 0;
    while entry < 16 * 4 {
        let lanes = entry / 4;
        let lane = entry % 4;
        let place = (lanes & ((1usize << lane) - 1)).count_ones() as usize;
        orders[lanes][2 * place] = 2 * lane as i32;
        orders[lanes][2 * place + 1] = 2 * lane as i32 + 1;
        entry += 1;
    }
    orders
};

impl Mask for Avx2 {
    const LANES: usize = 4;

    intrinsics! {
        fn and(self, other: Self) -> Self = Self(_mm256_and_pd(self.0, other.0));
        fn or(self, other: Self) -> Self = Self(_mm256_or_pd(self.0, other.0));
        fn lanes(self) -> Lanes = Lanes(_mm256_movemask_pd(self.0) as u64);
    }
}

impl Real for Avx2 {
    intrinsics! {
        fn splat(value: f64) -> Self = Self(_mm256_set1_pd(value));
        fn mul_add(self, a: Self, b: Self) -> Self = Self(_mm256_fmadd_pd(self.0, a.0, b.0));
        fn abs(self) -> Self = Self(_mm256_andnot_pd(_mm256_set1_pd(-0.0), self.0));
        fn max(self, other: Self) -> Self = Self(_mm256_max_pd(self.0, other.0));
    }
}

impl Vector for Avx2 {
    type Mask = Self;

    intrinsics! {
        fn le(self, other: Self) -> Self = Self(_mm256_cmp_pd::<_CMP_LE_OQ>(self.0, other.0));
        fn select(mask: Self, yes: Self, no: Self) -> Self =
            Self(_mm256_blendv_pd(no.0, yes.0, mask.0));
        fn equals(self, other: Self) -> Self = Self(_mm256_cmp_pd::<_CMP_EQ_OQ>(self.0, other.0));
        fn sqrt(self) -> Self = Self(_mm256_sqrt_pd(self.0));
        fn exponent(self) -> Self = {
            let field = _mm256_srli_epi64::<52>(_mm256_castpd_si256(self.abs().0));
            let shifted = _mm256_or_pd(_mm256_castsi256_pd(field), _mm256_set1_pd(SHIFT));
            Self(shifted) - Self::splat(EXPONENT_SHIFT)
        };
        fn power_of_two(self) -> Self = {
            let field = _mm256_castpd_si256((self + Self::splat(EXPONENT_SHIFT)).0);
            Self(_mm256_castsi256_pd(_mm256_slli_epi64::<52>(field)))
        };
    }

    #[inline(always)]
    fn enter<R>(code: impl FnOnce() -> R) -> R {
        // SAFETY: this type is used only after `is_supported` has found these features.
        unsafe { with_features(code) }
    }

    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        // SAFETY: the CPU has AVX2, and the slice has just been checked to hold 4 numbers.
        Self(unsafe { _mm256_loadu_pd(from[..4].as_ptr()) })
    }

    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        // SAFETY: the CPU has AVX2, and the slice has just been checked to hold 4 numbers.
        unsafe { _mm256_storeu_pd(to[..4].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn compress(self, lanes: Lanes, to: &mut [f64]) {
        let order = &COMPRESSIONS[lanes.0 as usize & 15];
        // SAFETY: the CPU has AVX2, and `order` is the 32 bytes that the load reads.
        let packed = unsafe {
            let order = _mm256_loadu_si256(order.as_ptr().cast());
            _mm256_castps_pd(_mm256_permutevar8x32_ps(_mm256_castpd_ps(self.0), order))
        };
        Self(packed).store(to);
    }
}
