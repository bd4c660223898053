//! Whether doubles can resolve a view, or it needs perturbation.

use super::rectangle::{ShallowView, View};
use crate::engine::formula::{Formula, Trap};
use crate::engine::number::{FloatExp, length, next_radius, raised};

/// The smallest error budget for which doubles are used, as a length in the plane. It is well above
/// their rounding error.
const SMALLEST_BUDGET: f64 = 4e-15;

/// The smallest pixel for which a Julia set uses doubles, as a length in the plane, in stills and
/// videos alike. [`SMALLEST_BUDGET`] is a thousandth of it.
const SMALLEST_PIXEL: f64 = 4e-12;

/// The largest magnitude that the whole part of a fixed-point number safely holds.
const LARGEST_FIXED: f64 = 1e18;

/// The number of iterations for which a Julia set's view is followed, to see how far it shrinks.
const FOLLOWED_ITERATIONS: usize = 10_000;

/// The number of iterations whose summed rounding errors [`SMALLEST_PIXEL`] already allows for. A longer
/// orbit needs a larger pixel in proportion.
const ROUNDED_ITERATIONS: f64 = 16.0;

/// An upper bound on the rounding error of c and of one iteration near the set, as a distance in
/// the plane.
const ROUNDING: f64 = 1e-15;

/// The radius in the plane below which all points of a disc are taken to have the same escape count. It
/// applies only in powers above 2, and only if the disc has never met the circle of radius 2.
const DOT_RADIUS: f64 = 1e-2;

impl View {
    /// Whether doubles would move a point by more than `budget` pixels, now or at a later iteration.
    pub fn is_deep(&self, budget: f64) -> bool {
        let plain = self.shallow();
        let [across, down] = self.finest_pixel_size().map(FloatExp::to_f64);
        let pixel = across.min(down);
        let Formula { set, power } = self.formula;
        if !set.is_julia() {
            return pixel < SMALLEST_BUDGET / budget;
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
        let is_shrunk = shares.iter().any(|share| {
            let magnification = magnified_rounding(&plain, share * radius, reach);
            pixel < SMALLEST_PIXEL * magnification
        });
        is_shrunk || is_blurred_near_zero(&plain, radius, pixel, reach)
    }
}

/// The factor by which rounding errors grow, relative to a disc of this `radius` around the centre
/// of a Julia set's view, as the disc is iterated.
///
/// Where the disc has shrunk by some factor, an iteration's rounding error weighs more by that
/// factor. The disc is followed until it grows large. The set lies within `reach` of 0.
fn magnified_rounding(view: &ShallowView, radius: f64, reach: f64) -> f64 {
    let ShallowView {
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
        let is_dot = formula.power > 2 && spread + doubt < DOT_RADIUS && !has_an_edge;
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
    let is_inside = Trap::holds_around(formula, center, c, radius);
    if is_inside { 0.0 } else { f64::INFINITY }
}

/// Whether doubles would give wrong counts to the pixels of a Julia set whose orbits pass near 0.
///
/// At a distance r from 0, an iteration shrinks a pixel by `N rᴺ⁻¹`. So within some radius, pixels become too
/// small for doubles, and zᴺ vanishes beside c. Those pixels then all get the orbit of 0, and its rounding.
/// That is harmless unless the rounding grows large before the orbit escapes, as it does if c is very near
/// the edge of its Mandelbrot set.
fn is_blurred_near_zero(view: &ShallowView, radius: f64, pixel: f64, reach: f64) -> bool {
    let ShallowView {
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

    let shrunk = f64::from(power) * raised(pixel / 2.0, power - 1) * pixel;
    if shrunk >= SMALLEST_PIXEL {
        return false; // the blurred disc is smaller than a pixel
    }
    // How far rounding may have taken the orbit of 0 from the true one.
    let mut doubt = 0.0;
    for z in formula.orbit([0.0; 2], c).take(FOLLOWED_ITERATIONS) {
        if length(z) - doubt > reach.max(2.0) {
            return false;
        }
        doubt = next_radius(length(z), doubt, power) + ROUNDING;
        if doubt > DOT_RADIUS {
            return true;
        }
    }
    false
}
