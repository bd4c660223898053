//! Perturbation at its plainest: one pixel, one iteration at a time. All else in this folder is a shortcut
//! over this, and is tested against it.
//!
//! A pixel's orbit is Z + z: the *reference* Z, which is the centre's orbit, and a small *delta*
//! z. Only Z needs many digits, and all pixels share it. Subtract `Z -> Zᴺ + C` from the pixel's own
//! formula, and what is left is `z -> (Z + z)ᴺ - Zᴺ + dc`, which in power 2 is `(2Z + z) z + dc`.
//! Nothing in that cancels, so a double's 53 bits will do, with an exponent that does not run out.

use crate::engine::formula::Formula;
use crate::engine::number::{Decimal, Fixed, FloatExp, norm, plus, times};
use crate::engine::simd::Real;
use crate::engine::view::{PIXEL_BITS, View};

/// A complex number: its real part, and its imaginary.
pub type Pair = [FloatExp; 2];

/// A point of a reference orbit, rounded.
#[derive(Clone)]
pub struct ReferencePoint {
    pub z: Pair,
    /// `4 - |Z|²`, from all the digits: an orbit may pass closer to radius 2 than `z` can show.
    margin: FloatExp,
}

/// The reference orbits of one view.
pub struct Plain {
    pub(super) formula: Formula,
    /// The centre's orbit, on which pixels start.
    central: Vec<ReferencePoint>,
    /// The orbit of 0, onto which pixels are rebased. It differs from `central` only in a Julia
    /// set.
    critical: Vec<ReferencePoint>,
}

/// A pixel on its way along a reference.
pub struct PlainPixel<'a> {
    pub z: Pair,
    pub dc: Pair,
    /// The rest of the reference. Its first point is the Z that z is a delta from.
    pub orbit: &'a [ReferencePoint],
    /// The number of iterations that the pixel has taken.
    pub iteration: u64,
}

impl Plain {
    /// The number, from 0, of the first iteration that takes a point outside radius 2. `offset` is
    /// its distance from the centre, in the plane.
    pub fn count(&self, offset: Pair, max_iter: u64) -> Option<u64> {
        self.go_on(&mut self.start(offset), max_iter)
    }

    /// The point at `offset` from the centre, before its first iteration.
    pub(super) fn start(&self, offset: Pair) -> PlainPixel<'_> {
        let zero = [FloatExp::from(0.0); 2];
        let (z, dc) = if self.formula.set.is_julia() {
            (offset, zero)
        } else {
            (zero, offset)
        };
        PlainPixel {
            z,
            dc,
            orbit: &self.central,
            iteration: 0,
        }
    }

    /// Iterates a pixel until it escapes, and returns the number of that iteration.
    pub(super) fn go_on<'a>(&'a self, pixel: &mut PlainPixel<'a>, max_iter: u64) -> Option<u64> {
        while pixel.iteration < max_iter {
            self.rebase_if_needed(pixel);
            pixel.z = plus(self.delta_of_powers(pixel.orbit[0].z, pixel.z), pixel.dc);
            pixel.orbit = &pixel.orbit[1..];

            // |Z + z|² - |Z|² = (2Z + z) · z
            let reference = &pixel.orbit[0];
            let sum = plus(plus(reference.z, reference.z), pixel.z);
            if sum[0] * pixel.z[0] + sum[1] * pixel.z[1] > reference.margin {
                return Some(pixel.iteration);
            }
            pixel.iteration += 1;
        }
        None
    }

    /// *Rebases* a pixel that is nearer to 0 than to the reference, or that has come to the end of
    /// the reference: it goes on beside the orbit of 0. So near to 0, `Z + z` would lose the digits
    /// that matter.
    pub(super) fn rebase_if_needed<'a>(&'a self, pixel: &mut PlainPixel<'a>) {
        let whole = plus(pixel.orbit[0].z, pixel.z);
        if norm(whole) < norm(pixel.z) || pixel.orbit.len() == 1 {
            pixel.z = whole;
            pixel.orbit = &self.critical;
        }
    }

    /// `(Z + z)ᴺ - Zᴺ`, after the ships' fold.
    fn delta_of_powers(&self, mut reference: Pair, mut z: Pair) -> Pair {
        if self.formula.set.folds() {
            z = [0, 1].map(|part| diffabs(reference[part], z[part]));
            reference = reference.map(FloatExp::abs);
        }
        // (Z + z)ᵏ⁺¹ - Zᵏ⁺¹ = ((Z + z)ᵏ - Zᵏ) (Z + z) + Zᵏ z
        let mut delta = z;
        let mut raised = reference;
        for _ in 1..self.formula.power {
            delta = plus(times(delta, plus(reference, z)), times(raised, z));
            raised = times(raised, reference);
        }
        delta
    }

    /// Computes the reference orbits of `view`, for up to `max_iter` iterations.
    pub fn new(view: &View, max_iter: u64) -> Plain {
        let zero = Default::default();
        let critical = reference_orbit(view, &zero, max_iter);
        let central = if view.formula.set.is_julia() {
            reference_orbit(view, &view.center, max_iter)
        } else {
            critical.clone()
        };
        Plain {
            formula: view.formula,
            central,
            critical,
        }
    }
}

/// `|X + x| - |X|`, for one part X of the `reference` and that part x of a `delta`. It is computed
/// without cancellation.
fn diffabs(reference: FloatExp, delta: FloatExp) -> FloatExp {
    let outward = if reference.mantissa < 0.0 {
        -delta
    } else {
        delta
    };
    let across_the_fold = -(reference.abs() + reference.abs() + outward);
    outward.max(across_the_fold)
}

/// The orbit of `start`, beginning with `start` itself, until it is outside radius 4 or has taken
/// `max_iter` iterations.
fn reference_orbit(view: &View, start: &[Decimal; 2], max_iter: u64) -> Vec<ReferencePoint> {
    // Near 0 a delta z becomes zᴺ, which needs N times the bits. The rest is for rounding.
    let bits = (view.depth() + PIXEL_BITS as usize) * view.formula.power as usize + 128;
    let fixed = |number: &Decimal| Fixed::new(number, bits);
    let four = fixed(&Decimal::scaled(4, 0));
    let c = view.constant().each_ref().map(fixed);
    let [mut x, mut y] = start.each_ref().map(fixed);
    let mut orbit = Vec::new();
    for iteration in 0..=max_iter {
        let z = [x.to_float_exp(), y.to_float_exp()];
        let margin = (&four - &(&(&x * &x) + &(&y * &y))).to_float_exp();
        orbit.push(ReferencePoint { z, margin });
        if iteration > 0 && norm(z) > FloatExp::from(16.0) {
            break;
        }
        if view.formula.set.folds() {
            [x, y] = [x.abs(), y.abs()];
        }
        let [mut re, mut im] = [x.clone(), y.clone()];
        for _ in 1..view.formula.power {
            [re, im] = [&(&re * &x) - &(&im * &y), &(&re * &y) + &(&im * &x)];
        }
        [x, y] = [&re + &c[0], &im + &c[1]];
    }
    orbit
}
