//! Complex numbers of any size, for derivatives along an orbit.

use std::ops::{Add, Div, Mul};

use super::Wide;
use crate::engine::simd::{Real, Vector};

/// `(re + im i) * 2^exponent`. One exponent for both parts is several times as quick as two.
#[derive(Debug, Clone, Copy)]
pub struct WideComplex {
    /// 0, or with a larger part from 1 to 2.
    parts: [f64; 2],
    exponent: f64,
}

impl WideComplex {
    #[inline]
    pub fn scaled(parts: [f64; 2], exponent: f64) -> Self {
        let larger = Wide::new(Real::max(parts[0].abs(), parts[1].abs()), exponent);
        let factor = Real::max(exponent - larger.exponent, -1022.0)
            .min(1023.0)
            .power_of_two();
        WideComplex {
            parts: parts.map(|part| part * factor),
            exponent: larger.exponent,
        }
    }

    #[inline]
    pub fn new([re, im]: [Wide; 2]) -> Self {
        let exponent = Real::max(re.exponent, im.exponent);
        WideComplex::scaled([re.aligned(exponent), im.aligned(exponent)], exponent)
    }

    #[inline]
    pub fn real(value: f64) -> Self {
        WideComplex::scaled([value, 0.0], 0.0)
    }

    #[inline]
    pub fn parts(self) -> [Wide; 2] {
        self.parts.map(|part| Wide::new(part, self.exponent))
    }

    /// The magnitude.
    #[inline]
    pub fn abs(self) -> Wide {
        let [x, y] = self.parts;
        Wide::new((x * x + y * y).sqrt(), self.exponent)
    }

    /// The base-2 logarithm of the magnitude, less up to 1.5.
    #[inline]
    pub fn exponent(self) -> f64 {
        self.exponent
    }
}

impl Add for WideComplex {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let exponent = Real::max(self.exponent, other.exponent);
        let [a, b] =
            [self, other].map(|term| Real::max(term.exponent - exponent, -1023.0).power_of_two());
        WideComplex::scaled(
            [0, 1].map(|part| self.parts[part] * a + other.parts[part] * b),
            exponent,
        )
    }
}

impl Mul for WideComplex {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let [a, b] = self.parts;
        let [c, d] = other.parts;
        WideComplex::scaled(
            [a * c - b * d, a * d + b * c],
            self.exponent + other.exponent,
        )
    }
}

impl Div for WideComplex {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let [c, d] = other.parts;
        let norm = Real::max(c * c + d * d, 1.0); // a divisor of 0 gives 0
        self * WideComplex::scaled([c / norm, -d / norm], -other.exponent)
    }
}
