//! A double's precision with an exponent of its own.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::elementary;
use crate::engine::simd::{Real, Vector};

/// The exponent of the number 0. It is below every other, so that a sum can simply align both terms
/// to the larger exponent.
const ZERO_EXPONENT: f64 = -1e15;

/// `2^power`, for a whole `power` of up to 1023. The result is 0 below the range of doubles.
#[inline(always)]
pub fn two_to_the<V: Vector>(power: V) -> V {
    power.max(V::splat(-1023.0)).power_of_two()
}

/// A real number with a double's precision and an almost unlimited range: `mantissa * 2^exponent`.
/// The mantissa is 0 or near 1 in magnitude, and the exponent is a whole number.
#[derive(Debug, Clone, Copy)]
pub struct FloatExp {
    pub mantissa: f64,
    pub exponent: f64,
}

/// The exponent that `value * 2^exponent` has as a [`FloatExp`], in each lane.
#[inline(always)]
pub fn exponent_of<V: Vector>(value: V, exponent: V) -> V {
    let least = V::splat(ZERO_EXPONENT);
    let is_zero = value.equals(V::splat(0.0));
    V::select(is_zero, least, (exponent + value.exponent()).max(least))
}

impl FloatExp {
    /// `value * 2^exponent`, for a value below 1e300.
    #[inline(always)]
    pub fn new(value: f64, exponent: f64) -> Self {
        FloatExp {
            mantissa: value * (-value.exponent()).power_of_two(),
            exponent: exponent_of(value, exponent),
        }
    }

    /// The nearest double. Tiny numbers give 0, and huge ones about 1e300.
    #[inline(always)]
    pub fn to_f64(self) -> f64 {
        const MOST_EXPONENT: f64 = 996.0;
        self.aligned(Real::max(self.exponent - MOST_EXPONENT, 0.0))
    }

    /// The mantissa that this number would have with the given `exponent`.
    #[inline(always)]
    pub fn aligned(self, exponent: f64) -> f64 {
        self.mantissa * two_to_the(self.exponent - exponent)
    }

    /// The same number, with its mantissa back near 1. A long chain of products needs this, since a product
    /// alone lets the mantissa grow until it overflows.
    pub fn normalized(self) -> FloatExp {
        FloatExp::new(self.mantissa, self.exponent)
    }

    /// The base-2 logarithm of the magnitude.
    pub fn log2(self) -> f64 {
        if self.mantissa == 0.0 {
            return f64::NEG_INFINITY;
        }
        let FloatExp { mantissa, exponent } = FloatExp::new(self.mantissa.abs(), self.exponent);
        elementary::log2(mantissa) + exponent
    }

    pub fn log10(self) -> f64 {
        self.log2() * std::f64::consts::LOG10_2
    }

    pub fn sqrt(self) -> FloatExp {
        let half = (self.exponent / 2.0).floor();
        FloatExp::new(self.aligned(2.0 * half).sqrt(), half)
    }

    /// The `n`th root of a number that is not negative. For `n` above 2, it is right only to within a factor
    /// of 2.
    #[inline]
    pub fn rough_root(self, n: u32) -> FloatExp {
        match n {
            2 => self.sqrt(),
            _ => FloatExp::new(1.0, (self.exponent / f64::from(n)).ceil()),
        }
    }

    /// `2^power`
    pub fn exp2(power: f64) -> FloatExp {
        FloatExp::new(elementary::exp2(power - power.floor()), power.floor())
    }

    /// `10^power`, to about `power` units in the last place.
    pub fn power_of_ten(power: i64) -> FloatExp {
        let mut result = FloatExp::from(1.0);
        let mut square = FloatExp::from(10.0);
        for bit in 0..i64::BITS - power.unsigned_abs().leading_zeros() {
            if power.unsigned_abs() >> bit & 1 == 1 {
                result = (result * square).normalized();
            }
            square = (square * square).normalized();
        }
        if power < 0 {
            FloatExp::from(1.0) / result
        } else {
            result
        }
    }
}

impl From<f64> for FloatExp {
    #[inline(always)]
    fn from(value: f64) -> FloatExp {
        FloatExp::new(value, 0.0)
    }
}

impl Add for FloatExp {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let exponent = Real::max(self.exponent, other.exponent);
        FloatExp::new(self.aligned(exponent) + other.aligned(exponent), exponent)
    }
}

impl Sub for FloatExp {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

/// The product is not normalized: its mantissa may grow a little, until the next sum normalizes it.
impl Mul for FloatExp {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        FloatExp {
            mantissa: self.mantissa * other.mantissa,
            exponent: self.exponent + other.exponent,
        }
    }
}

impl PartialOrd for FloatExp {
    #[inline]
    fn partial_cmp(&self, other: &FloatExp) -> Option<Ordering> {
        let exponent = Real::max(self.exponent, other.exponent);
        self.aligned(exponent).partial_cmp(&other.aligned(exponent))
    }
}

impl PartialEq for FloatExp {
    fn eq(&self, other: &FloatExp) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl Neg for FloatExp {
    type Output = FloatExp;

    #[inline(always)]
    fn neg(self) -> FloatExp {
        FloatExp {
            mantissa: -self.mantissa,
            ..self
        }
    }
}

impl Div for FloatExp {
    type Output = FloatExp;

    fn div(self, other: FloatExp) -> FloatExp {
        let mantissa = self.mantissa / other.mantissa;
        FloatExp::new(mantissa, self.exponent - other.exponent)
    }
}

impl Real for FloatExp {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        FloatExp::from(value)
    }

    #[inline(always)]
    fn mul_add(self, a: Self, b: Self) -> Self {
        self * a + b
    }

    #[inline(always)]
    fn abs(self) -> Self {
        FloatExp {
            mantissa: self.mantissa.abs(),
            ..self
        }
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        if self <= other { other } else { self }
    }
}
