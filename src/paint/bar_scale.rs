//! Where counts lie along the colour bar of a plot.

use super::curve::Spline;
use super::ticks::round_counts;
use super::{CountMap, Mapping};
use crate::engine::Survey;

/// The share of the surveyed counts that a logarithmic bar covers.
const COVERED: f64 = 0.995;

/// The fewest counts that a logarithmic bar covers.
const LEAST_RANGE: f64 = 4.0;

/// A logarithmic bar is nearly linear for counts well below this.
const BEND: f64 = 50.0;

/// A bar that follows a curve offers a label at this number of equal steps.
const LABEL_STEPS: usize = 8;

pub enum BarScale {
    /// The logarithm of the counts from `low` to `high`.
    Logarithmic { low: f64, high: f64 },
    /// The curve of the mapping `fitted`, so that the bar shows the palette evenly.
    Curved(Spline),
}

impl BarScale {
    pub fn new(survey: &Survey, count_map: &CountMap) -> BarScale {
        if count_map.mapping == Mapping::Fitted {
            return BarScale::Curved(Spline::new(&count_map.curve));
        }
        let low = survey.quantile(0.0).unwrap_or(0.0);
        let high = survey.quantile(COVERED).unwrap_or(0.0);
        BarScale::Logarithmic {
            low,
            high: high.max(low + LEAST_RANGE),
        }
    }

    /// The count at a `distance` above the foot of a bar of this `length`. Both are in pixels.
    pub fn count_at(&self, distance: f64, length: f64) -> f64 {
        match *self {
            BarScale::Logarithmic { low, high } => {
                (low + BEND) * (growth(low, high) * distance / length).exp() - BEND
            }
            BarScale::Curved(ref spline) => spline.count_at(distance / length),
        }
    }

    /// The distance of a `count` above the foot of a bar of this `length`. Both are in pixels.
    pub fn distance_of(&self, count: f64, length: f64) -> f64 {
        match *self {
            BarScale::Logarithmic { low, high } => length * growth(low, count) / growth(low, high),
            BarScale::Curved(ref spline) => length * spline.share_at(count),
        }
    }

    /// Round counts that may get a label, in rising order.
    pub fn labelled_counts(&self) -> Vec<f64> {
        match *self {
            BarScale::Logarithmic { low, high } => round_counts(low, high),
            BarScale::Curved(ref spline) => {
                let count = |step: usize| spline.count_at(step as f64 / LABEL_STEPS as f64);
                (0..LABEL_STEPS)
                    .filter_map(|step| roundest_between(count(step), count(step + 1)))
                    .collect()
            }
        }
    }
}

/// The natural logarithm of the bent count `to` over the bent count `from`.
fn growth(from: f64, to: f64) -> f64 {
    ((to + BEND) / (from + BEND)).ln()
}

/// The count from `low` to `high` that has the fewest digits, if one has at most two after the point.
fn roundest_between(low: f64, high: f64) -> Option<f64> {
    const PER_COUNT: f64 = 100.0;
    (0..15)
        .rev()
        .flat_map(|power| [5.0, 1.0].map(|digit| digit * 10f64.powi(power)))
        // Adding 0 turns -0 into 0.
        .map(|spacing| (low * PER_COUNT / spacing).ceil() * spacing / PER_COUNT + 0.0)
        .find(|&count| count < high)
}
