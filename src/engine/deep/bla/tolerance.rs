//! How much error the BLAs of one pass may make together.
//!
//! The errors of an orbit's BLAs add up, and a slowly growing delta may take thousands that are each near
//! their limit. So each point carries an *allowance*: the highest error ratio that it can still afford.
//! A BLA that it takes lowers that by [`SPENT_SHARE`] times the BLA's own error ratio. The allowance never
//! falls below 0, so the error ratios add up to at most [`RATIOS_PER_ALLOWANCE`] times the first allowance.
//! A point gets a new one when it comes to the end of the reference, for a reason that `error_budget` gives.

use crate::engine::formula::Formula;

/// The relative error of a delta that an error ratio of 1 stands for, in a set without folds.
pub const TOLERANCE: f64 = 1.0 / (1u64 << 30) as f64;

/// The relative error of a delta that an error ratio of 1 stands for in a ship: 2⁻⁴⁴, which is what
/// 512 plain iterations may lose by rounding in doubles.
///
/// A ship *squeezes* its views, making circles into thin ellipses, by a factor that is not known
/// until the orbit has been computed. An error across the squeeze moves a point further by that
/// factor. No tolerance is safe for every squeeze, but the rounding of plain iterations is
/// magnified just as much. So a ship's BLA may err as much as the longest leaf would by rounding,
/// and no more. At 1920 x 1080, that keeps to the budget up to a squeeze of 2 million.
const SHIP_TOLERANCE: f64 = 512.0 * f64::EPSILON / 2.0;

/// The share of a BLA's error ratio that is taken from the allowance. With a share of 1, the first BLA near
/// its limit would leave nothing for the others.
pub const SPENT_SHARE: f64 = 0.25;

/// The bound on the sum of the error ratios in one pass, as a multiple of the first allowance.
pub const RATIOS_PER_ALLOWANCE: f64 = 1.0 / SPENT_SHARE;

/// The relative error of a delta that an error ratio of 1 stands for.
#[inline(always)]
pub fn tolerance(formula: Formula) -> f64 {
    if formula.set.folds() {
        SHIP_TOLERANCE
    } else {
        TOLERANCE
    }
}

/// The error ratios that the points of a view may use. `error_budget` chooses them.
#[derive(Clone, Copy)]
pub struct ErrorLimits {
    /// The highest error ratio of any one BLA.
    pub most_ratio: f64,
    /// The allowance with which each point starts. It is at least `most_ratio`.
    pub allowance: f64,
}
