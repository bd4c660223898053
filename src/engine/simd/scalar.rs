//! One lane, on any CPU. A pack of these is the portable back end, which the compiler vectorises.

use super::Lanes;
use super::vector::{EXPONENT_SHIFT, Mask, Real, SHIFT, Vector};

/// Defines methods that are each one expression, in the form that the other back ends have.
macro_rules! methods {
    ($(fn $name:ident($($parameters:tt)*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($($parameters)*) -> $result { $body }
    )*};
}

/// All bits set or none, as vector compares leave them.
impl Mask for u64 {
    const LANES: usize = 1;

    methods! {
        fn and(self, other: u64) -> u64 = self & other;
        fn or(self, other: u64) -> u64 = self | other;
        fn lanes(self) -> Lanes = Lanes(self >> 63);
    }
}

impl Real for f64 {
    methods! {
        fn splat(value: f64) -> f64 = value;
        fn mul_add(self, a: f64, b: f64) -> f64 = super::fused::mul_add(self, a, b);
        fn abs(self) -> f64 = f64::abs(self);
        fn max(self, other: f64) -> f64 = if self > other { self } else { other };
    }
}

impl Vector for f64 {
    type Mask = u64;

    methods! {
        fn le(self, other: f64) -> u64 = u64::from(self <= other).wrapping_neg();
        fn select(mask: u64, yes: f64, no: f64) -> f64 =
            f64::from_bits(yes.to_bits() & mask | no.to_bits() & !mask);
        fn equals(self, other: f64) -> u64 = u64::from(self == other).wrapping_neg();
        fn sqrt(self) -> f64 = f64::sqrt(self);
        fn exponent(self) -> f64 =
            f64::from_bits(self.abs().to_bits() >> 52 | SHIFT.to_bits()) - EXPONENT_SHIFT;
        fn power_of_two(self) -> f64 = f64::from_bits((self + EXPONENT_SHIFT).to_bits() << 52);
        fn load(from: &[f64]) -> f64 = from[0];
        fn compress(self, _lanes: Lanes, to: &mut [f64]) -> () = self.store(to);

        // This is not fused, which would be slow on a CPU without the instruction.
        fn double_add(self, b: f64) -> f64 = self + self + b;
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
