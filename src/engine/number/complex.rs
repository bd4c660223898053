//! Complex numbers of any size, for derivatives along an orbit.

use std::ops::{Add, Div, Mul};

use super::{FloatExp, length, norm, plus, scaled, times, two_to_the};
use crate::engine::simd::{Real, Vector};

/// A complex number of any size: `(re + im i) * 2^exponent`. Sharing one exponent between both
/// parts is several times as fast as giving each its own.
#[derive(Debug, Clone, Copy)]
pub struct FloatExpComplex {
    /// The mantissas `[re, im]`. Either both are 0, or the larger has a magnitude from 1 to 2.
    parts: [f64; 2],
    exponent: f64,
}

impl FloatExpComplex {
    /// The number `parts * 2^exponent`, normalized.
    #[inline]
    pub fn scaled(parts: [f64; 2], exponent: f64) -> Self {
        let larger = FloatExp::new(Real::max(parts[0].abs(), parts[1].abs()), exponent);
        let shift = Real::max(exponent - larger.exponent, -1022.0).min(1023.0);
        FloatExpComplex {
            parts: scaled(parts, shift.power_of_two()),
            exponent: larger.exponent,
        }
    }

    #[inline]
    pub fn new([re, im]: [FloatExp; 2]) -> Self {
        let exponent = Real::max(re.exponent, im.exponent);
        FloatExpComplex::scaled([re.aligned(exponent), im.aligned(exponent)], exponent)
    }

    #[inline]
    pub fn real(value: f64) -> Self {
        FloatExpComplex::scaled([value, 0.0], 0.0)
    }

    #[inline]
    pub fn parts(self) -> [FloatExp; 2] {
        self.parts.map(|part| FloatExp::new(part, self.exponent))
    }

    /// The number without its [`exponent`](Self::exponent).
    #[inline]
    pub fn mantissa(self) -> [f64; 2] {
        self.parts
    }

    /// The magnitude `|z|`.
    #[inline]
    pub fn abs(self) -> FloatExp {
        FloatExp::new(length(self.parts), self.exponent)
    }

    /// The derivative of `zᴺ` at this z: `N zᴺ⁻¹`, where N is `power`.
    #[inline]
    pub fn derivative(self, power: u32) -> Self {
        (1..power).fold(Self::real(power.into()), |product, _| product * self)
    }

    /// One of the `n`th roots of this number. It is the product of the repeated square roots that
    /// the binary digits of 1/n select.
    pub fn root(self, n: u32) -> Self {
        if n == 1 || self.parts == [0.0; 2] {
            return self;
        }
        let whole = (self.exponent / f64::from(n)).floor();
        let mut factor = FloatExpComplex::scaled(self.parts, self.exponent - whole * f64::from(n));
        let mut root = FloatExpComplex::scaled([1.0, 0.0], whole);
        let mut remainder = 1;
        for _ in 0..60 {
            factor = factor.f64_sqrt();
            remainder *= 2;
            if remainder >= n {
                remainder -= n;
                root = root * factor;
            }
        }
        root
    }

    /// The square root with a positive real part, of a number that doubles can hold.
    fn f64_sqrt(self) -> Self {
        let [x, y] = self.parts().map(FloatExp::to_f64);
        let larger = ((self.abs().to_f64() + x.abs()) / 2.0).sqrt();
        let smaller = y.abs() / (2.0 * larger);
        if x < 0.0 {
            Self::scaled([smaller, larger.copysign(y)], 0.0)
        } else {
            Self::scaled([larger, smaller.copysign(y)], 0.0)
        }
    }

    /// The shared binary exponent. It is at most 1.5 below `log₂ |z|`.
    #[inline]
    pub fn exponent(self) -> f64 {
        self.exponent
    }
}

impl Add for FloatExpComplex {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = Real::max(self.exponent, other.exponent);
        let aligned = |term: Self| scaled(term.parts, two_to_the(term.exponent - exponent));
        Self::scaled(plus(aligned(self), aligned(other)), exponent)
    }
}

#[expect(clippy::suspicious_arithmetic_impl, reason = "exponents add")]
impl Mul for FloatExpComplex {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::scaled(
            times(self.parts, other.parts),
            self.exponent + other.exponent,
        )
    }
}

impl Div for FloatExpComplex {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let [c, d] = other.parts;
        let norm = Real::max(norm(other.parts), 1.0); // a divisor of 0 gives 0
        self * FloatExpComplex::scaled([c / norm, -d / norm], -other.exponent)
    }
}
