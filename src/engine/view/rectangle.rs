//! A rectangle of the plane at any depth, and the choice of numbers for it.

use super::transform::Transform;
use crate::engine::formula::{Formula, Trap, length, next_radius, norm, norm_around, raised};
use crate::engine::number::{Decimal, FloatExp};
use crate::engine::shallow::Shallow;
use crate::engine::simd::Real;

/// Doubles serve while pixels are this far apart: a thousandth of one is then well above rounding.
const SMALLEST_PIXEL: f64 = 4e-12;

/// Doubles serve for a difference that stays above `2^-F64_DELTA_BITS`. The test for rebasing squares it.
pub const F64_DELTA_BITS: f64 = 440.0;

/// A set that keeps this far from radius 2 leaves doubles six good digits for the orbits outside.
const NEAR_RADIUS_TWO: f64 = 1e-10;

/// A picture's pixels are at most so many halvings smaller than its side.
pub const PIXEL_BITS: f64 = 20.0;

/// The whole part of a fixed-point number holds this much.
const LARGEST_FIXED: f64 = 1e18;

/// A Julia set's view is followed for so many steps, to see how far it shrinks.
const FOLLOWED_ITERATIONS: usize = 10_000;

/// [`SMALLEST_PIXEL`] leaves room for the rounding of so many steps to add up.
const ROUNDED_ITERATIONS: f64 = 16.0;

/// More than the rounding of c and of one iteration, near the set.
const ROUNDING: f64 = 1e-15;

/// A disc with a smaller radius escapes as one point.
const DOT: f64 = 1e-2;

/// A pixel's sides may differ by this factor. Both parts of a difference share one exponent, and the
/// smaller must stay within the range of doubles when the larger is down to [`F64_DELTA_BITS`].
pub const MAX_PIXEL_RATIO: f64 = 1e150;

/// The exponent above which a difference can do without one of its own. Passing near 0 may raise
/// it to the power.
#[inline]
pub fn least_f64_exponent(power: u32) -> f64 {
    -(F64_DELTA_BITS / f64::from(power)).floor()
}

/// A grid of pixels on one of the sets.
#[derive(Debug, Clone, PartialEq)]
pub struct View {
    pub formula: Formula,
    /// The constant of a Julia set.
    pub c: [Decimal; 2],
    pub center: [Decimal; 2],
    /// How the real part changes from column to column, and the imaginary from row to row.
    pub pixel_size: [FloatExp; 2],
    /// Columns and rows.
    pub size: [usize; 2],
    /// How the picture is turned and stretched. The steps are those before that.
    pub transform: Transform,
}

impl View {
    /// The column and row at the centre. Pixels are sampled at their middles.
    pub fn origin(&self) -> [f64; 2] {
        self.size.map(|pixels| (pixels as f64 - 1.0) / 2.0)
    }

    /// The c of the centre's orbit.
    pub fn constant(&self) -> &[Decimal; 2] {
        if self.formula.set.is_julia() {
            &self.c
        } else {
            &self.center
        }
    }

    /// If the set reaches radius 2, the `|z|²` of a circle well around it: a whole number.
    ///
    /// Orbits can then leave radius 2 and still linger beside the set, where doubles cannot tell them
    /// apart. That is so around c = -2, and in the Julia sets of a larger |c|.
    pub fn outer_norm(&self) -> Option<f64> {
        let reach = self
            .formula
            .reach(length(self.constant().each_ref().map(Decimal::to_f64)));
        let is_blank = !self.formula.set.is_julia() && reach > 2.0 + NEAR_RADIUS_TWO;
        (reach > 2.0 - NEAR_RADIUS_TWO && !is_blank).then(|| norm_around(reach))
    }

    /// No point is further from the centre.
    pub fn radius(&self) -> FloatExp {
        let half =
            |axis: usize| self.pixel_size[axis] * FloatExp::from(self.size[axis] as f64 / 2.0);
        norm([half(0), half(1)]).sqrt() * FloatExp::from(self.transform.distortion())
    }

    /// The least way in the plane that a step across, or one down, can be.
    pub fn finest_pixel_size(&self) -> [FloatExp; 2] {
        self.pixel_size
            .map(|pixel_size| pixel_size.abs() / FloatExp::from(self.transform.distortion()))
    }

    /// How many times the shorter side must be doubled to reach a length of about 1.
    pub fn depth(&self) -> usize {
        let doublings = |axis: usize| {
            let pixel_size = self.finest_pixel_size()[axis];
            let side = FloatExp::new(
                pixel_size.mantissa * self.size[axis] as f64,
                pixel_size.exponent,
            );
            -side.exponent - f64::from(side.mantissa > 1.0)
        };
        f64::max(doublings(0), doublings(1)) as usize
    }

    /// Whether differences from the centre start too small for doubles.
    pub fn needs_float_exp(&self) -> bool {
        // Where there is a dc, z never falls far below it, and so is not raised to the power.
        let limit = if self.formula.set.is_julia() {
            -least_f64_exponent(self.formula.power)
        } else {
            F64_DELTA_BITS
        };
        self.depth() as f64 + PIXEL_BITS > limit
    }

    /// The same view with its centre moved onto the real axis, if it is a ship's and the axis is within its
    /// radius. Also returns how many rows the old centre lies below the new one.
    ///
    /// The axis is a fold. Beside a reference just off it, nearly every delta crosses the fold, and no BLA holds.
    pub fn moved_onto_the_fold(&self) -> Option<(View, f64)> {
        let zero = Decimal::default();
        let distance = self.center[1].to_float_exp();
        let has_a_real_orbit = !self.formula.set.is_julia() || self.c[1] == zero;
        let is_near = self.center[1] != zero && distance.abs() <= self.radius();
        (self.formula.set.folds() && has_a_real_orbit && is_near).then(|| {
            let mut view = self.clone();
            view.center[1] = zero;
            (view, (distance / self.pixel_size[1]).to_f64())
        })
    }

    pub fn shallow(&self) -> Shallow {
        Shallow {
            formula: self.formula,
            c: self.c.each_ref().map(Decimal::to_f64),
            center: self.center.each_ref().map(Decimal::to_f64),
            pixel_size: self.pixel_size.map(FloatExp::to_f64),
        }
    }

    /// Whether doubles would blur neighbouring pixels, now or at a later step.
    pub fn is_deep(&self) -> bool {
        let plain = self.shallow();
        let [across, down] = self.finest_pixel_size().map(FloatExp::to_f64);
        let pixel = across.min(down);
        let Formula { set, power } = self.formula;
        if !set.is_julia() {
            return pixel < SMALLEST_PIXEL;
        }
        let size = length(plain.center);
        if power > 2 && raised(size, power) > LARGEST_FIXED {
            return false; // all escapes at once, and a reference would overflow
        }
        // The Julia set of a large c lies where doubles are further apart.
        let reach = self.formula.reach(length(plain.c));
        let pixel = pixel / (size.min(reach) / 2.0).max(1.0);
        if pixel < SMALLEST_PIXEL {
            return true;
        }
        // A Julia set's view shrinks when it passes near 0, and its pixels with it. In a higher
        // power, much of its middle shrinks far more than its edge.
        let shares: &[f64] = if power == 2 {
            &[1.0]
        } else {
            &[1.0, 0.5, 0.25, 0.125]
        };
        let radius = self.radius().to_f64();
        let rounding = |share: &f64| magnified_rounding(&plain, share * radius, reach);
        let is_shrunk = shares
            .iter()
            .any(|share| pixel < SMALLEST_PIXEL * rounding(share));
        is_shrunk || is_blurred_near_zero(&plain, radius, pixel, reach)
    }
}

/// How many times worse rounding is on the way of a disc around a Julia set's centre than at its start.
/// Where the disc has shrunk, each step's rounding counts for so much more. That ends when the disc
/// grows large. The set lies within `reach` of 0.
fn magnified_rounding(view: &Shallow, radius: f64, reach: f64) -> f64 {
    let Shallow {
        formula, center, c, ..
    } = *view;
    let mut spread = radius;
    let mut worst: f64 = 1.0;
    let mut sum = 0.0;
    let mut has_an_edge = false;
    // How far rounding may have taken the orbit that is followed here from the true one.
    let mut doubt = 0.0;
    for z in formula.orbit(center, c).take(FOLLOWED_ITERATIONS) {
        let size = length(z);
        has_an_edge |= (size - 2.0).abs() <= spread + doubt;
        // The higher powers draw many a disc into a dot, in which there is nothing to tell apart.
        let is_dot = formula.power > 2 && spread + doubt < DOT && !has_an_edge;
        if is_dot && size > reach.max(2.0) {
            return 0.0;
        }
        spread = next_radius(size.min(LARGEST_FIXED), spread, formula.power);
        doubt = next_radius(size.min(LARGEST_FIXED), doubt.min(1.0), formula.power) + ROUNDING;
        worst = worst.max(radius / spread);
        sum += radius / spread;
        if spread > 1.0 {
            return worst.max(sum / ROUNDED_ITERATIONS);
        }
    }
    // It may linger, and grow later. So doubles are trusted only where all of it is known to be inside.
    if Trap::holds_around(formula, center, c, radius) {
        0.0
    } else {
        f64::INFINITY
    }
}

/// Whether doubles would give wrong counts to the pixels of a Julia set whose orbits pass near 0.
///
/// At a distance r from 0, an iteration shrinks a pixel by `N rᴺ⁻¹`. So within some radius, pixels become too
/// small for doubles, and zᴺ vanishes beside c. That is harmless if all the orbits from there stay
/// together until they escape. They do not, if c is very near the edge of its Mandelbrot set.
fn is_blurred_near_zero(view: &Shallow, radius: f64, pixel: f64, reach: f64) -> bool {
    let Shallow {
        formula, center, c, ..
    } = *view;
    let power = formula.power;
    // A pixel's size when the view first reaches 0. It is larger at every later time.
    let mut spread = radius;
    for z in formula.orbit(center, c).take(FOLLOWED_ITERATIONS) {
        if length(z) <= spread || length(z) > LARGEST_FIXED {
            break;
        }
        spread = next_radius(length(z), spread, power);
    }
    let pixel = pixel * spread / radius;

    let is_resolved = |r: f64| f64::from(power) * raised(r, power - 1) * pixel >= SMALLEST_PIXEL;
    let halves = std::iter::successors(Some(1.0), |r| Some(r / 2.0));
    let resolved = halves
        .take_while(|&r| r > pixel / 4.0)
        .find(|&r| !is_resolved(r / 2.0));
    let Some(mut spread) = resolved else {
        return false; // the blurred disc is smaller than a pixel
    };
    for z in formula.orbit([0.0; 2], c).take(FOLLOWED_ITERATIONS) {
        if length(z) - spread > reach.max(2.0) {
            return false;
        }
        spread = next_radius(length(z), spread, power) + ROUNDING;
        if spread > DOT {
            return true;
        }
    }
    false
}
