//! One lane, on any CPU. A pack of these is the portable back end, which the compiler vectorises.

use super::Lanes;
use super::vector::{EXPONENT_SHIFT, Mask, Real, SHIFT, Vector};

/// The mask of one lane has all its bits set or none, as a vector comparison leaves them.
impl Mask for u64 {
    const LANES: usize = 1;

    #[inline(always)]
    fn and(self, other: u64) -> u64 {
        self & other
    }

    #[inline(always)]
    fn or(self, other: u64) -> u64 {
        self | other
    }

    #[inline(always)]
    fn lanes(self) -> Lanes {
        Lanes(self >> 63)
    }
}

impl Real for f64 {
    #[inline(always)]
    fn splat(value: f64) -> f64 {
        value
    }

    #[inline(always)]
    fn mul_add(self, a: f64, b: f64) -> f64 {
        super::fused::mul_add(self, a, b)
    }

    #[inline(always)]
    fn abs(self) -> f64 {
        f64::abs(self)
    }

    #[inline(always)]
    fn max(self, other: f64) -> f64 {
        if self > other { self } else { other }
    }
}

impl Vector for f64 {
    type Mask = u64;

    #[inline(always)]
    fn le(self, other: f64) -> u64 {
        u64::from(self <= other).wrapping_neg()
    }

    #[inline(always)]
    fn select(mask: u64, yes: f64, no: f64) -> f64 {
        f64::from_bits(yes.to_bits() & mask | no.to_bits() & !mask)
    }

    #[inline(always)]
    fn equals(self, other: f64) -> u64 {
        u64::from(self == other).wrapping_neg()
    }

    #[inline(always)]
    fn sqrt(self) -> f64 {
        f64::sqrt(self)
    }

    #[inline(always)]
    fn exponent(self) -> f64 {
        f64::from_bits(self.abs().to_bits() >> 52 | SHIFT.to_bits()) - EXPONENT_SHIFT
    }

    #[inline(always)]
    fn power_of_two(self) -> f64 {
        f64::from_bits((self + EXPONENT_SHIFT).to_bits() << 52)
    }

    #[inline(always)]
    fn load(from: &[f64]) -> f64 {
        from[0]
    }

    #[inline(always)]
    fn compress(self, _lanes: Lanes, to: &mut [f64]) {
        self.store(to);
    }

    // This is not fused, which would be slow on a CPU without the instruction.
    #[inline(always)]
    fn double_add(self, b: f64) -> f64 {
        self + self + b
    }

    #[inline(never)] // all the loops of a kernel in one function would take far longer to compile
    fn enter<R>(code: impl FnOnce() -> R) -> R {
        code()
    }

    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        to[0] = self;
    }
}
