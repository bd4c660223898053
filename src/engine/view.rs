//! A rectangle of the plane at any depth, and the choice of numbers for it.

use super::formula::{length, next_radius, norm, raised};
use super::number::{Decimal, Wide};
use super::simd::Real;
use super::{Formula, Shallow, Transform};

/// Doubles serve while pixels are this far apart: a thousandth of one is then well above rounding.
const SMALLEST_PIXEL: f64 = 4e-12;

/// Doubles serve for a difference that stays above `2^-NARROW_BITS`. The test for rebasing squares it.
const NARROW_BITS: f64 = 440.0;

/// The exponent above which a difference can do without one of its own. Passing near 0 may raise
/// it to the power.
#[inline]
pub(super) fn least_narrow_exponent(power: u32) -> f64 {
    -(NARROW_BITS / f64::from(power)).floor()
}

/// A grid of pixels on one of the sets.
#[derive(Debug, Clone, PartialEq)]
pub struct View {
    pub formula: Formula,
    /// The constant of a Julia set.
    pub c: [Decimal; 2],
    pub center: [Decimal; 2],
    /// How the real part changes from column to column, and the imaginary from row to row.
    pub step: [Wide; 2],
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
    pub(super) fn constant(&self) -> &[Decimal; 2] {
        if self.formula.set.is_julia() {
            &self.c
        } else {
            &self.center
        }
    }

    /// No point is further from the centre.
    pub(super) fn radius(&self) -> Wide {
        let half = |axis: usize| self.step[axis] * Wide::splat(self.size[axis] as f64 / 2.0);
        norm([half(0), half(1)]).sqrt() * Wide::splat(self.transform.distortion())
    }

    /// The least way in the plane that a step across, or one down, can be.
    pub(super) fn finest_step(&self) -> [Wide; 2] {
        self.step
            .map(|step| step.abs() / Wide::splat(self.transform.distortion()))
    }

    /// How many times the shorter side must be doubled to reach a length of about 1.
    pub(super) fn depth(&self) -> usize {
        let doublings = |axis: usize| {
            let step = self.finest_step()[axis];
            let side = Wide::new(step.mantissa * self.size[axis] as f64, step.exponent);
            -side.exponent - f64::from(side.mantissa > 1.0)
        };
        f64::max(doublings(0), doublings(1)) as usize
    }

    /// Whether differences from the centre start too small for doubles.
    pub(super) fn starts_wide(&self) -> bool {
        // Where there is a dc, z never falls far below it, and so is not raised to the power.
        let limit = if self.formula.set.is_julia() {
            -least_narrow_exponent(self.formula.power)
        } else {
            NARROW_BITS
        };
        self.depth() as f64 + 20.0 > limit
    }

    pub(super) fn shallow(&self) -> Shallow {
        Shallow {
            formula: self.formula,
            c: self.c.each_ref().map(Decimal::to_f64),
            center: self.center.each_ref().map(Decimal::to_f64),
            step: self.step.map(Wide::narrow),
        }
    }

    /// Whether doubles would blur neighbouring pixels, now or at a later step.
    pub(super) fn is_deep(&self) -> bool {
        let plain = self.shallow();
        let [across, down] = self.finest_step().map(Wide::narrow);
        let pixel = across.min(down);
        let Formula { set, power } = self.formula;
        if set.is_julia() && power > 2 && raised(length(plain.center), power) > 1e18 {
            return false; // all escapes at once, and a reference would overflow
        }
        if pixel < SMALLEST_PIXEL || !set.is_julia() {
            return pixel < SMALLEST_PIXEL;
        }
        // A Julia set's view shrinks when it passes near 0, and its pixels with it. In a higher
        // power, much of its middle shrinks far more than its edge.
        let shares: &[f64] = if power == 2 {
            &[1.0]
        } else {
            &[1.0, 0.5, 0.25, 0.125]
        };
        let radius = self.radius().narrow();
        shares.iter().any(|share| {
            shrinking(&plain, share * radius).is_some_and(|factor| pixel * factor < SMALLEST_PIXEL)
        })
    }
}

/// The least factor by which a disc around a Julia set's centre is scaled on its way, before it
/// grows large. `None` if it never does, so that there is nothing in it to tell apart.
fn shrinking(view: &Shallow, radius: f64) -> Option<f64> {
    let power = view.formula.power;
    let mut least = radius;
    let mut spread = radius;
    for z in view.formula.orbit(view.center, view.c).take(10_000) {
        // The higher powers draw many a disc into a dot, which then escapes as one point.
        if power > 2 && length(z) > 2.0 && spread < 1e-2 {
            break;
        }
        spread = next_radius(length(z).min(1e100), spread, power);
        least = least.min(spread);
        if spread > 1.0 {
            return Some(least / radius);
        }
    }
    None
}
