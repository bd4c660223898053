//! The points of a reference orbit, and the step that a difference takes beside one.

use crate::engine::formula::norm;
use crate::engine::number::{Rows, Wide, WideMatrix};
use crate::engine::simd::Real;

/// A margin that is smaller than this is taken from the full digits.
pub const THIN_MARGIN: f64 = 1e-6;

/// Numbers up to this many bits from 1 can be multiplied as doubles, several at a time.
pub const SAFE_BITS: f64 = 300.0;

/// One point Z of a reference orbit, in doubles or in wide numbers.
#[derive(Clone, Copy)]
pub struct Step<R> {
    pub z: [R; 2],
    /// `4 - |Z|²`. An orbit may pass closer to radius 2 than `z` can show.
    pub margin: R,
}

impl Step<f64> {
    #[inline]
    fn at(z: [f64; 2]) -> Step<f64> {
        Step {
            z,
            margin: 4.0 - norm(z),
        }
    }

    /// How the next difference changes with a small one here: 2Z, and the fold if there is one.
    #[inline]
    pub fn derivative(&self, folds: bool) -> Rows {
        let [x, y] = self.z;
        let sign = if folds && (x < 0.0) != (y < 0.0) {
            -2.0
        } else {
            2.0
        };
        [[2.0 * x, -2.0 * y], [sign * y, sign * x]]
    }
}

impl Step<Wide> {
    #[inline]
    pub fn narrow(&self) -> Step<f64> {
        Step {
            z: [self.z[0].narrow(), self.z[1].narrow()],
            margin: self.margin.narrow(),
        }
    }

    /// The base-2 logarithm of |Z|, less up to 1.5.
    #[inline]
    pub fn exponent(&self) -> f64 {
        Real::max(self.z[0].exponent, self.z[1].exponent)
    }

    /// As for doubles.
    #[inline]
    pub fn derivative(&self, folds: bool) -> WideMatrix {
        let exponent = self.exponent();
        let scaled = Step::at(self.z.map(|part| part.aligned(exponent)));
        WideMatrix::new(scaled.derivative(folds), exponent)
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.z[0].mantissa == 0.0 && self.z[1].mantissa == 0.0
    }

    /// Whether a part, or the margin, is not 0 but too small to multiply as a double.
    #[inline]
    pub fn is_tiny(&self) -> bool {
        let is_tiny = |x: Wide| x.exponent < -SAFE_BITS && x.mantissa != 0.0;
        is_tiny(self.z[0]) || is_tiny(self.z[1]) || is_tiny(self.margin)
    }
}

/// The steps of an orbit, in 16 bytes each. The rare ones that doubles cannot tell are kept twice.
#[derive(Clone, Default)]
pub struct Steps {
    points: Vec<[f64; 2]>,
    /// With their indices, in order.
    exceptions: Vec<(usize, Step<Wide>)>,
}

impl Steps {
    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.points[..]) + size_of_val(&self.exceptions[..])
    }

    /// Whether there is memory for so many more steps.
    pub fn reserve(&mut self, more: usize) -> bool {
        self.points.try_reserve(more).is_ok() && self.exceptions.try_reserve(more).is_ok()
    }

    /// Adds a step, and returns it as [`narrow`](Self::narrow) will.
    #[inline]
    pub fn push(&mut self, step: &Step<Wide>) -> Step<f64> {
        let narrow = step.narrow();
        let rounded = Step::at(narrow.z);
        let is_exception = step.is_tiny() || rounded.margin != narrow.margin;
        if is_exception {
            self.exceptions.push((self.points.len(), *step));
        }
        self.points.push(narrow.z);
        narrow
    }

    fn exception(&self, index: usize) -> Option<&Step<Wide>> {
        let place = self
            .exceptions
            .binary_search_by_key(&index, |&(own, _)| own);
        place.ok().map(|place| &self.exceptions[place].1)
    }

    #[inline]
    pub fn narrow(&self, index: usize) -> Step<f64> {
        let step = Step::at(self.points[index]);
        if index == 0 || step.margin.abs() < THIN_MARGIN {
            return self.exception(index).map_or(step, Step::narrow);
        }
        step
    }

    pub fn wide(&self, index: usize) -> Step<Wide> {
        let Step { z, margin } = Step::at(self.points[index]);
        let plain = Step {
            z: z.map(Wide::splat),
            margin: Wide::splat(margin),
        };
        self.exception(index).copied().unwrap_or(plain)
    }
}

/// What squaring does to a difference z from Z.
pub struct Perturbed<R> {
    /// `(Z + z)² - Z² + dc`
    pub next: [R; 2],
    /// `|Z + z|² - |Z|²`
    pub excess: R,
}

/// The step of perturbation, from `sum`, which is 2Z + z. Nothing in it cancels when z is small.
#[inline(always)]
pub fn perturb<R: Real>(sum: [R; 2], z: [R; 2], dc: [R; 2]) -> Perturbed<R> {
    let re = sum[0].mul_add(z[0], (sum[1] * R::splat(-1.0)).mul_add(z[1], dc[0]));
    let im = sum[0].mul_add(z[1], sum[1].mul_add(z[0], dc[1]));
    Perturbed {
        next: [re, im],
        excess: dot(sum, z),
    }
}

/// `|X + x| - |X|`: what a ship's fold makes of a difference x. `twice` is 2|X|, and `sign` is X's.
#[inline(always)]
pub fn fold<R: Real>(x: R, sign: R, twice: R) -> R {
    let same_side = x * sign;
    let across = twice * R::splat(-1.0) - same_side;
    same_side.max(across)
}

#[inline(always)]
pub fn dot<R: Real>(a: [R; 2], b: [R; 2]) -> R {
    a[0].mul_add(b[0], a[1] * b[1])
}

/// `|re| + |im|`: a little over the magnitude, and it cannot underflow.
#[inline(always)]
pub fn size<R: Real>([re, im]: [R; 2]) -> R {
    re.abs() + im.abs()
}
