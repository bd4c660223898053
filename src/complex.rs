//! Complex numbers, with the little arithmetic that a Julia set needs.

use std::fmt;
use std::ops::{Add, Mul};

/// The complex number `re + im * i`.
#[derive(Debug, Copy, Clone, PartialEq)]
pub struct Complex {
    /// The real part.
    pub re: f64,
    /// The imaginary part.
    pub im: f64,
}

impl Complex {
    /// Makes a number from its two parts.
    pub const fn new(re: f64, im: f64) -> Self {
        Complex { re, im }
    }

    /// The square of the distance from 0, which spares us a square root.
    pub fn mag_squared(&self) -> f64 {
        self.re * self.re + self.im * self.im
    }
}

/// Prints as `5 + 3i`. A negative imaginary part keeps its sign: `5 + -2i`.
impl fmt::Display for Complex {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} + {}i", self.re, self.im)
    }
}

/// `(a + bi) + (c + di) = (a + c) + (b + d)i`
impl Add for Complex {
    type Output = Complex;

    fn add(self, other: Complex) -> Complex {
        Complex::new(self.re + other.re, self.im + other.im)
    }
}

/// `(a + bi) * (c + di) = (ac - bd) + (ad + bc)i`
impl Mul for Complex {
    type Output = Complex;

    fn mul(self, other: Complex) -> Complex {
        Complex::new(
            self.re * other.re - self.im * other.im,
            self.re * other.im + self.im * other.re,
        )
    }
}
