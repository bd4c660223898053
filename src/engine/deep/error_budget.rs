//! The error budget: how far the approximations may move a point, in pixels.
//!
//! An error e in z after n iterations gives the orbit of another point, which lies `e / |dzₙ/dc|` away.
//! Every approximation here makes an error that is a small fraction ε of the delta z. So it moves the
//! point by `ε L`, where
//!
//! ```text
//! L = |z| / |dz/dc|
//! ```
//!
//! is the point's *lever*: its distance, to first order, from the point whose delta is 0. A bound on ε
//! means nothing without one on L. In a Julia set, the start of the orbit takes the place of c.
//!
//! | where | the delta is 0 for | bound on L |
//! |---|---|---|
//! | on the reference | the view's centre | the view's radius |
//! | after rebasing near 0 | a nucleus | less than before, since `|Z + z| < |z|` |
//! | after rebasing at the reference's end | a nucleus | twice the radius, since `|Z|` is no larger than the deltas there |
//! | after a head start | the minibrot's nucleus | the radius and the reference's own lever: see `copy_orbit` |
//!
//! The last can be billions of pixels.
//!
//! An error may point in any direction, so L is measured in the shortest way across a pixel. A stretch of
//! X makes that √X times as short, and the view's radius √X times as long.

use super::bla::{TOLERANCE, tolerance};
use crate::engine::number::FloatExp;
use crate::engine::shortcuts::Shortcuts;
use crate::engine::simd::Vector;
use crate::engine::view::View;

/// How far all approximations together may move a point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Precision {
    /// A thousandth of a pixel, for stills.
    Exact,
    /// A hundredth of a sample, for videos, whose samples are only averaged.
    Rough,
}

impl Precision {
    /// The budget, in pixels.
    pub fn budget(self) -> f64 {
        match self {
            Precision::Exact => 1e-3,
            Precision::Rough => 1e-2,
        }
    }
}

/// The errors of all the BLAs on one orbit add up. But an orbit takes only a few that are near their limit
/// before its delta outgrows them, and its lever shrinks from then on. This factor is the room for those
/// few, and for the lever's doubling at the reference's end. A BLA's bound is itself at least twice its error.
/// The tests in `sweep.rs` measure how much of the budget is used.
const ROOM: f64 = 4.0;

/// The room in a video. Its BLAs are at their limit where a still's have tolerance to spare, and with
/// [`ROOM`] alone, one point of a published dive moved by 1.2 times the budget.
const ROUGH_ROOM: f64 = 4.0 * ROOM;

/// log₂ of the most that a video may loosen the tolerance. An error must stay far below the delta itself.
const MOST_ROUGH_BITS: f64 = 16.0;

/// What one view asks of the deep engine.
pub struct Request<'a> {
    pub view: &'a View,
    pub max_iter: u64,
    pub precision: Precision,
    pub shortcuts: Shortcuts,
}

impl Request<'_> {
    /// How far one kind of approximation may move a point, in pixels. Half of the budget is for BLAs, and
    /// half for the distortion of a minibrot's copy.
    pub fn half_budget(&self) -> f64 {
        self.precision.budget() / 2.0
    }

    /// The shortest way across a pixel, as a length in the plane.
    pub fn pixel(&self) -> FloatExp {
        let [across, down] = self.view.finest_pixel_size();
        if across < down { across } else { down }
    }

    /// The largest ε that fits the budget, for points whose lever is at most this length in the plane.
    pub fn relative_error(&self, lever: FloatExp) -> f64 {
        let room = match self.precision {
            Precision::Exact => ROOM,
            Precision::Rough => ROUGH_ROOM,
        };
        self.half_budget() / room * (self.pixel() / lever).to_f64()
    }

    /// log₂ of the factor on the BLA tolerance, for points whose lever is at most this length.
    pub fn tolerance_bits(&self, lever: FloatExp) -> f64 {
        let formula = self.view.formula;
        // A ship's BLAs cannot be loosened, since their validity radius also keeps them off the folds.
        // A still does not use what its budget has to spare, so its counts do not depend on its size.
        let may_loosen = self.precision == Precision::Rough && !formula.set.folds();
        let most = if may_loosen { MOST_ROUGH_BITS } else { 0.0 };
        let factor = self.relative_error(lever) / tolerance(formula);
        factor.exponent().min(most)
    }
}

/// The relative error that a BLA may have with this factor on its tolerance, in a set without folds.
pub fn loosened_tolerance(tolerance_bits: f64) -> f64 {
    TOLERANCE * tolerance_bits.power_of_two()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::formula::Set;
    use crate::engine::view::{Stretch, Transform};

    #[test]
    fn a_bla_keeps_to_the_budget_across_a_stretched_pixel() {
        for ratio in [1.0, 1e3, 1e8] {
            let view = View {
                formula: Set::Mandelbrot.in_power(2),
                c: Default::default(),
                center: Default::default(),
                pixel_size: [FloatExp::from(1e-30); 2],
                size: [600, 800],
                transform: Transform::new(0.0, Stretch::new(ratio, 30.0)),
            };
            let request = Request {
                view: &view,
                max_iter: 1000,
                precision: Precision::Rough,
                shortcuts: Shortcuts::ALL,
            };
            // A corner is 500 pixels out, and an error may turn that way across the thin side.
            let error = loosened_tolerance(request.tolerance_bits(view.radius()));
            let moved = ROUGH_ROOM * error * 500.0 * ratio / request.half_budget();
            assert!((0.5..=1.0).contains(&moved), "{ratio}: {moved}");
        }
    }
}
