//! How the counts of a view are distributed.

use crate::engine::Survey;

/// Quantiles are kept at this number of equal steps, which are half a percent each.
const STEPS: usize = 200;

/// The distribution of the counts of a view's escaping points. Those of two views can be blended,
/// which gives one for each frame between two surveyed frames.
#[derive(Debug, Clone)]
pub struct Quantiles {
    /// Whole counts, in rising order. All are 0 if no point escaped.
    counts: Vec<f64>,
    /// Whether no point escaped.
    pub is_blank: bool,
    /// The median of the counts that are painted, if it has been measured. Those may have fractions.
    pub exact_median: Option<f64>,
}

impl Quantiles {
    pub fn of(survey: &Survey) -> Quantiles {
        let quantile = |step| survey.quantile(step as f64 / STEPS as f64).unwrap_or(0.0);
        Quantiles {
            counts: (0..=STEPS).map(quantile).collect(),
            is_blank: survey.quantile(0.0).is_none(),
            exact_median: None,
        }
    }

    /// The quantiles for a view whose colours do not depend on its counts. They are those of a blank
    /// view.
    pub fn unsurveyed() -> Quantiles {
        Quantiles::of(&Survey::default())
    }

    /// The count that this share of the escaping points stay under.
    pub fn at(&self, share: f64) -> f64 {
        self.counts[(share * STEPS as f64).round() as usize]
    }

    /// The distribution that is a `share` of the way from this one to `other`.
    pub fn blended(&self, other: &Quantiles, share: f64) -> Quantiles {
        let pairs = self.counts.iter().zip(&other.counts);
        Quantiles {
            counts: pairs.map(|(from, to)| from + (to - from) * share).collect(),
            is_blank: self.is_blank && other.is_blank,
            exact_median: None,
        }
    }
}
