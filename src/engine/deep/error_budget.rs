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
//! # What changes the lever
//!
//! A pixel starts with a lever of at most the view's radius. In power N, two things change it.
//!
//! - A rebase makes Z + z the delta, and the next iteration raises that to the power. So the lever is multiplied
//!   by `|Z + z| / (N |z|)`.
//! - An iteration multiplies it by at most the mean of `|Z / (Z + z)|ᵏ`, for k below N. That is above 1 only where
//!   the pixel is nearer to 0 than the reference is.
//!
//! | event | factor on L | how the budget pays |
//! |---|---|---|
//! | a rebase near 0 | under 1 | nothing is due |
//! | gathering: an early rebase, from \|z\| = \|Z\| / 16 on | up to 24 / N | the point's allowance is divided by the factor |
//! | the first iteration of a BLA | up to 1.5, since a point that is nearer to 0 is rebased instead | an error ratio stands for more than the true error |
//! | late rebasing: an iteration near 0 without a BLA | up to 16.5 | see below |
//! | a head start from a minibrot | L becomes the radius plus the reference's own lever, which can be billions of pixels | the view's first allowance is divided by L |
//! | a head start from a tile | L becomes the tile's largest \|Z + z\| over its slope, and over N | the point's allowance is divided by as much as L exceeds the view's |
//!
//! Gathering compares |re| + |im|, so |Z| is at most 16√2 |z|, and |Z + z| is under 24 |z|. In power 2 an iteration's
//! factor is (1 + |Z| / |Z + z|) / 2. A BLA needs |Z + z| ≥ |Z| / 2, which gives 1.5, and an iteration needs
//! |Z + z| ≥ |Z| / 32, which gives 16.5. The factor is over G in a disc of radius |Z| / (2G - 1) around 0.
//!
//! **Late rebasing** harms hardly any point. It leaves a delta as large as Z, so no BLA holds until the reference
//! has dipped by many bits. At such a dip the point is gathered first, and its allowance pays. The exception is a
//! dip in the first few dozen iterations, where no point is gathered. There the lever grows by a factor G for
//! under 1 / (2G - 1)² of the points whose deltas are as large as Z.
//!
//! **Passes.** The errors within one pass add up, and the allowance bounds their sum. At the reference's end a
//! point gets a new allowance. A point that comes there again and again goes round a period, and each lap adds dc
//! anew. An error in a lap is as if that lap's dc were off, so many laps move the point about as far as one does.
//!
//! **Tiles** need no bound on the lever while they hold. A tile knows its own derivative, so it turns each error
//! into pixels as it goes, and ends when their sum reaches its half of the budget: see `plain_tile`.
//!
//! # What is assumed
//!
//! The bounds are of first order, and these cases are not charged. A point in them may move by more than the budget.
//!
//! - The terms of dz/dc, one from each iteration, nearly cancel. An error then moves the point further.
//! - A point takes many laps whose errors do not average out, as in a Julia set, where no lap adds dc.
//! - The lever grows by late rebasing at an early dip, or at the start of many BLAs in a row.
//!
//! So `tests/fractals/sweep.rs` also measures the true moves, at every depth of many dives.
//!
//! # Stretches
//!
//! An error may point in any direction, so L is measured in the shortest way across a pixel. A stretch of
//! X makes that √X times as short, and the view's radius √X times as long.

use super::bla::{ErrorLimits, RATIOS_PER_ALLOWANCE, tolerance};
use crate::engine::number::FloatExp;
use crate::engine::shortcuts::Shortcuts;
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

/// The highest error ratio of a BLA in a video or in a tile. An error must stay far below the delta itself.
pub const MOST_RATIO: f64 = 65536.0;

/// What one view asks of the deep engine.
pub struct Request<'a> {
    pub view: &'a View,
    pub max_iter: u64,
    pub precision: Precision,
    pub shortcuts: Shortcuts,
}

impl Request<'_> {
    /// How far one kind of approximation may move a point, in pixels. Half of the budget is for BLAs, and
    /// half for a head start: a point takes that either from a minibrot's copy or from its tile.
    pub fn half_budget(&self) -> f64 {
        self.precision.budget() / 2.0
    }

    /// The shortest way across a pixel, as a length in the plane.
    pub fn pixel(&self) -> FloatExp {
        let [across, down] = self.view.finest_pixel_size();
        if across < down { across } else { down }
    }

    /// The largest ε of one approximation that fits the budget, for points whose lever is at most this length
    /// in the plane. It leaves room for the further BLAs of a pass.
    pub fn relative_error(&self, lever: FloatExp) -> f64 {
        self.half_budget() / RATIOS_PER_ALLOWANCE * (self.pixel() / lever).to_f64()
    }

    /// The error ratios that fit the budget, for points whose lever is at most this length in the plane.
    pub fn error_limits(&self, lever: FloatExp) -> ErrorLimits {
        let formula = self.view.formula;
        let allowance = self.relative_error(lever) / tolerance(formula);
        // A ship's BLAs cannot be loosened, since their validity radius also keeps them off the folds.
        // A still keeps what its budget has to spare for gathering, and for long orbits.
        let may_loosen = self.precision == Precision::Rough && !formula.set.folds();
        let most = if may_loosen { MOST_RATIO } else { 1.0 };
        ErrorLimits {
            most_ratio: allowance.min(most),
            allowance,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::engine::formula::Set;
    use crate::engine::number::{length, scaled, times};
    use crate::engine::view::{Stretch, Transform};

    /// Gives the corners of a picture the largest error that a whole pass may have, in many directions, and
    /// measures in the picture how far that moves them.
    #[test]
    fn the_worst_error_moves_a_corner_of_a_stretched_picture_by_most_of_its_budget() {
        for ratio in [1.0, 1e3, 1e8] {
            let view = View {
                formula: Set::Mandelbrot.in_power(2),
                c: Default::default(),
                center: Default::default(),
                pixel_size: [FloatExp::from(1e-30); 2],
                size: [600, 800],
                transform: Transform::new(10.0, Stretch::new(ratio, 30.0)),
            };
            let request = Request {
                view: &view,
                max_iter: 1000,
                precision: Precision::Rough,
                shortcuts: Shortcuts::ALL,
            };
            let allowance = request.error_limits(view.radius()).allowance;
            let error = RATIOS_PER_ALLOWANCE * allowance * tolerance(view.formula);
            let mut furthest: f64 = 0.0;
            for corner in [[300.0, 400.0], [300.0, -400.0]] {
                for direction in 0..64 {
                    let (sin, cos) = (TAU * f64::from(direction) / 64.0).sin_cos();
                    let wrong = times(view.transform.undo(corner), scaled([cos, sin], error));
                    furthest = furthest.max(length(view.transform.apply(wrong)));
                }
            }
            let share = furthest / request.half_budget();
            assert!((0.5..1.0001).contains(&share), "{ratio}: {share}");
        }
    }
}
