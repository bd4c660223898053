//! Real 2 x 2 matrices of any size: what a run of iterations does to a small delta.
//!
//! A complex product is such a matrix. A ship's fold is one too, but it is not a complex product.

use std::ops::{Add, Mul};

use super::{FloatExp, FloatExpComplex, exponent_of, length, plus, two_to_the};
use crate::engine::simd::{Real, Vector};

/// The rows of a matrix of doubles.
pub type Rows = [[f64; 2]; 2];

pub const IDENTITY: Rows = [[1.0, 0.0], [0.0, 1.0]];

#[inline(always)]
pub fn product(a: Rows, b: Rows) -> Rows {
    let row = |[p, q]: [f64; 2]| [p * b[0][0] + q * b[1][0], p * b[0][1] + q * b[1][1]];
    [row(a[0]), row(a[1])]
}

/// The matrix times a column.
#[inline(always)]
pub fn applied(matrix: Rows, [x, y]: [f64; 2]) -> [f64; 2] {
    matrix.map(|[a, b]| a * x + b * y)
}

/// The 1-norm of the matrix: the most that it multiplies `|x| + |y|` by.
#[inline(always)]
pub fn growth([[a, b], [c, d]]: Rows) -> f64 {
    Real::max(a.abs() + c.abs(), b.abs() + d.abs())
}

#[inline(always)]
fn scaled([[a, b], [c, d]]: Rows, factor: f64) -> Rows {
    [[a * factor, b * factor], [c * factor, d * factor]]
}

/// A real 2 x 2 matrix of any size: `rows * 2^exponent`.
#[derive(Debug, Clone, Copy)]
pub struct FloatExpMatrix {
    /// The mantissas of the entries, scaled so that their [`growth`] is 0, or from 1 to 2.
    pub rows: Rows,
    pub exponent: f64,
}

impl FloatExpMatrix {
    #[inline]
    pub fn new(rows: Rows, exponent: f64) -> FloatExpMatrix {
        let size = growth(rows);
        FloatExpMatrix {
            rows: scaled(rows, (-size.exponent()).power_of_two()),
            exponent: exponent_of(size, exponent),
        }
    }

    /// The 1-norm of the matrix, as in [`growth`].
    #[inline]
    pub fn growth(self) -> FloatExp {
        FloatExp {
            mantissa: growth(self.rows),
            exponent: self.exponent,
        }
    }

    /// The singular values: the least and the most that the matrix multiplies a length by.
    pub fn stretches(self) -> [FloatExp; 2] {
        let [[a, b], [c, d]] = self.rows;
        let most = (length([a + d, b - c]) + length([a - d, b + c])) / 2.0;
        let least = (a * d - b * c).abs() / most.max(0.25);
        [least, most].map(|stretch| FloatExp::new(stretch, self.exponent))
    }

    /// The matrix times `z`, which is read as the column `[re, im]`.
    #[inline]
    pub fn apply(self, z: FloatExpComplex) -> FloatExpComplex {
        let parts = applied(self.rows, z.mantissa());
        FloatExpComplex::scaled(parts, self.exponent + z.exponent())
    }

    /// The complex number that the matrix multiplies by. The matrix must be a complex product.
    #[inline]
    pub fn as_complex(self) -> FloatExpComplex {
        FloatExpComplex::scaled([self.rows[0][0], self.rows[1][0]], self.exponent)
    }

    /// The entries as doubles, with the limits of [`FloatExp::to_f64`].
    #[inline]
    pub fn to_f64(self) -> Rows {
        scaled(self.rows, FloatExp::new(1.0, self.exponent).to_f64())
    }
}

impl Mul for FloatExpMatrix {
    type Output = FloatExpMatrix;

    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "exponents add")]
    fn mul(self, other: FloatExpMatrix) -> FloatExpMatrix {
        let rows = product(self.rows, other.rows);
        FloatExpMatrix::new(rows, self.exponent + other.exponent)
    }
}

impl Add for FloatExpMatrix {
    type Output = FloatExpMatrix;

    #[inline]
    fn add(self, other: FloatExpMatrix) -> FloatExpMatrix {
        let exponent = Real::max(self.exponent, other.exponent);
        let [a, b] =
            [self, other].map(|term| scaled(term.rows, two_to_the(term.exponent - exponent)));
        FloatExpMatrix::new([plus(a[0], b[0]), plus(a[1], b[1])], exponent)
    }
}
