//! The points of a reference orbit, the derivative at each, and how they are stored.

use crate::engine::formula::Formula;
use crate::engine::number::{
    FloatExp, FloatExpComplex, FloatExpMatrix, Rows, derivative, dot, norm, plus,
};
use crate::engine::simd::Real;

/// A margin, `4 - |Z|²`, that is nearer to 0 than this is computed from all of Z's digits, since
/// doubles would lose too much of it.
pub const THIN_MARGIN: f64 = 1e-6;

/// The largest base-2 exponent, positive or negative, at which several numbers can still be
/// multiplied as doubles.
pub const SAFE_BITS: f64 = 300.0;

/// One point Z of a reference orbit, in doubles or in `FloatExp`s.
#[derive(Clone, Copy)]
pub struct OrbitPoint<R> {
    pub z: [R; 2],
    /// How far `|Z|²` is from escaping: `4 - |Z|²` for radius 2. An orbit may pass closer to the circle
    /// than `z` can show.
    pub margin: R,
}

impl OrbitPoint<f64> {
    /// The point `z`, with its margin from a circle whose squared radius is `escape_norm`.
    #[inline]
    pub fn at(z: [f64; 2], escape_norm: f64) -> OrbitPoint<f64> {
        let margin = escape_norm - norm(z);
        OrbitPoint { z, margin }
    }

    pub fn to_float_exp(self) -> OrbitPoint<FloatExp> {
        OrbitPoint {
            z: self.z.map(FloatExp::from),
            margin: FloatExp::from(self.margin),
        }
    }

    /// Whether |Z| is over twice the escape radius. The points beside Z have escaped by then.
    pub fn is_far_outside(&self, escape_norm: f64) -> bool {
        self.margin < escape_norm - 4.0 * escape_norm
    }
}

/// The derivative of one iteration at Z, as a 2 x 2 matrix: the fold, if there is one, and then N
/// Zᴺ⁻¹.
#[inline]
pub fn derivative_at([x, y]: [f64; 2], formula: Formula) -> Rows {
    let folds = formula.set.folds();
    // A tiny negative part may have been rounded to -0, which is still on the negative side of its fold.
    let sign = |part: f64| if folds { 1f64.copysign(part) } else { 1.0 };
    let [re, im] = derivative([sign(x) * x, sign(y) * y], formula.power);
    [[re * sign(x), -im * sign(y)], [im * sign(x), re * sign(y)]]
}

impl OrbitPoint<FloatExp> {
    #[inline]
    pub fn to_f64(self) -> OrbitPoint<f64> {
        OrbitPoint {
            z: [self.z[0].to_f64(), self.z[1].to_f64()],
            margin: self.margin.to_f64(),
        }
    }

    /// The base-2 logarithm of |Z|, too low by up to 1.5.
    #[inline]
    pub fn exponent(&self) -> f64 {
        Real::max(self.z[0].exponent, self.z[1].exponent)
    }

    /// The derivative of one iteration at this point: [`derivative_at`] for a Z of any size.
    #[inline]
    pub fn derivative(&self, formula: Formula) -> FloatExpMatrix {
        let exponent = self.exponent();
        let scaled = self.z.map(|part| part.aligned(exponent));
        let rows = derivative_at(scaled, formula);
        FloatExpMatrix::new(rows, exponent * f64::from(formula.power - 1))
    }

    /// Whether `Z + delta` is outside the escape circle. `|Z + z|² - |Z|²` is `(2Z + z) · z`.
    pub fn has_escaped(&self, delta: FloatExpComplex) -> bool {
        let z = delta.parts();
        dot(plus(plus(self.z, self.z), z), z) > self.margin
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.z[0].mantissa == 0.0 && self.z[1].mantissa == 0.0
    }

    /// Whether Z is not 0 but too small to multiply as a double. In a ship, that goes for each part by
    /// itself, since a part is the distance to a fold. Elsewhere the smaller part is as good as 0.
    #[inline]
    pub fn has_tiny_part(&self, formula: Formula) -> bool {
        if formula.set.folds() {
            is_tiny(self.z[0]) || is_tiny(self.z[1])
        } else {
            self.exponent() < -SAFE_BITS && !self.is_zero()
        }
    }
}

/// Whether a number is not 0, but too small to multiply as a double.
#[inline]
pub fn is_tiny(x: FloatExp) -> bool {
    x.exponent < -SAFE_BITS && x.mantissa != 0.0
}

/// The points of an orbit, in 16 bytes each. The rare ones that doubles cannot hold are also kept
/// as `FloatExp`s.
#[derive(Clone)]
pub struct OrbitPoints {
    formula: Formula,
    /// The squared radius of the escape circle.
    pub escape_norm: f64,
    points: Vec<[f64; 2]>,
    /// The points that doubles cannot hold, with their indices, in order.
    exceptions: Vec<(usize, OrbitPoint<FloatExp>)>,
}

impl OrbitPoints {
    pub fn new(formula: Formula, escape_norm: f64) -> OrbitPoints {
        OrbitPoints {
            formula,
            escape_norm,
            points: Vec::new(),
            exceptions: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.points[..]) + size_of_val(&self.exceptions[..])
    }

    /// Makes room for `more` points. Returns `false` if memory has run out.
    pub fn reserve(&mut self, more: usize) -> bool {
        self.points.try_reserve(more).is_ok() && self.exceptions.try_reserve(more).is_ok()
    }

    /// Adds a point, and returns it as [`rounded`](Self::rounded) will.
    #[inline]
    pub fn push(&mut self, point: &OrbitPoint<FloatExp>) -> OrbitPoint<f64> {
        let in_f64 = point.to_f64();
        let rounded = OrbitPoint::at(in_f64.z, self.escape_norm);
        let is_exception = point.has_tiny_part(self.formula)
            || is_tiny(point.margin)
            || rounded.margin != in_f64.margin;
        if is_exception {
            self.exceptions.push((self.points.len(), *point));
        }
        self.points.push(in_f64.z);
        in_f64
    }

    /// The point at `index`, if it is one that doubles cannot hold.
    fn exception(&self, index: usize) -> Option<&OrbitPoint<FloatExp>> {
        let place = self
            .exceptions
            .binary_search_by_key(&index, |&(index, _)| index)
            .ok()?;
        let (_, point) = &self.exceptions[place];
        Some(point)
    }

    /// The point at `index`, in doubles.
    #[inline]
    pub fn rounded(&self, index: usize) -> OrbitPoint<f64> {
        let point = OrbitPoint::at(self.points[index], self.escape_norm);
        if index == 0 || point.margin.abs() < THIN_MARGIN {
            return self.exception(index).map_or(point, |point| point.to_f64());
        }
        point
    }

    /// The point at `index`, in `FloatExp`s.
    pub fn float_exp(&self, index: usize) -> OrbitPoint<FloatExp> {
        let plain = OrbitPoint::at(self.points[index], self.escape_norm).to_float_exp();
        self.exception(index).copied().unwrap_or(plain)
    }
}
