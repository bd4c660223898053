//! The scale and the offset at which a view's counts show contrast.

use super::{CountMap, LEAST_SCALE, Mapping, Quantiles, Scaling, short_scale};
use crate::engine::number::FloatExp;

/// A cyclic mapping keeps a scale of 1 up to a zoom of 10 to this power, and its scale follows the counts
/// fully from the square of that zoom on.
const UNFITTED_DIGITS: f64 = 4.0;

/// The share of the counts at each end that the fit of a cyclic mapping leaves out.
const OUTLIERS: f64 = 0.05;

/// The share of a cycle that the counts between the outliers are to cover.
const COVERED: f64 = 0.7;

/// Counts that are closer together than this are not spread further: each step would be a stripe.
const LEAST_SPREAD: f64 = 8.0;

// The *span* of `gray` is the range of counts that its palette is fitted to. These constants were chosen by eye.

/// The span reaches from the least count to this quantile at most.
const GRAY_HIGH: f64 = 0.97;

/// The span is also at most [`GRAY_TAIL`] times the distance from the least count to this quantile.
const GRAY_USUAL: f64 = 0.7;
const GRAY_TAIL: f64 = 3.0;

/// The least span, in counts.
const GRAY_LEAST_SPAN: f64 = 4.0;

/// The palette starts this share of the span, and one count, before the least count.
const GRAY_LEAD: f64 = 0.03;

/// The palette ends this number of spans after the least count.
const GRAY_ROOM: f64 = 1.1;

/// The significant digits of a fitted scale.
const SCALE_DIGITS: i64 = 3;

/// The surveys of one view at two sizes give scales whose natural logarithms differ by less than this.
const SCALE_LOG_TOLERANCE: f64 = 0.2;

/// The scale that suits a view, and the colour that stays in place at any other scale.
#[derive(Debug, Clone, Copy)]
pub struct ScaleFit {
    pub scale: f64,
    /// The position whose colour matters most: that of the median count in a cyclic mapping, and
    /// otherwise the one at which the palette starts.
    pub pivot: f64,
    /// The pivot's place on the palette, in cycles.
    pub phase: f64,
}

impl ScaleFit {
    /// The scaling with this `scale` that keeps the pivot's colour.
    pub fn scaling_at(self, scale: f64) -> Scaling {
        Scaling::through(scale, self.pivot, self.phase)
    }

    /// The fit with the same colours at its own scale, which keeps the colour of this `pivot` at any
    /// other.
    pub fn with_pivot(self, pivot: f64) -> ScaleFit {
        ScaleFit {
            scale: self.scale,
            pivot,
            phase: self.scaling_at(self.scale).phase(pivot),
        }
    }

    /// Whether `scale` differs from this fit's by no more than two surveys of one view do.
    pub fn is_near(self, scale: f64) -> bool {
        (scale / self.scale).ln().abs() < SCALE_LOG_TOLERANCE
    }
}

impl Mapping {
    /// How far an automatic scale follows the counts of a view with this zoom, from 0 to 1. For a
    /// cyclic mapping, that is not at all up to a zoom of 1e4, and fully from 1e8.
    pub fn auto_scale_weight(self, zoom: FloatExp) -> f64 {
        match self {
            Mapping::Fitted => 0.0, // its curve follows them instead
            Mapping::Gray => 1.0,
            _ => (zoom.log10() / UNFITTED_DIGITS - 1.0).clamp(0.0, 1.0),
        }
    }
}

impl CountMap {
    /// The fit for a view that has these `counts` and this `zoom`.
    pub fn fit(&self, counts: &Quantiles, zoom: FloatExp) -> ScaleFit {
        match self.mapping {
            Mapping::Fitted => ScaleFit {
                scale: 1.0,
                pivot: 0.0,
                phase: 0.0,
            },
            Mapping::Gray => self.gray_fit(counts),
            _ => self.cyclic_fit(counts, zoom),
        }
    }

    /// The scale at which most of the counts cover most of a cycle, if that is below 1. Deep counts
    /// are so alike that they would be one colour. The median keeps the colour that it has at a scale of 1.
    fn cyclic_fit(&self, counts: &Quantiles, zoom: FloatExp) -> ScaleFit {
        let low = counts.at(OUTLIERS);
        let high = counts.at(1.0 - OUTLIERS).max(low + LEAST_SPREAD);
        let spread = self.position(high) - self.position(low);
        let fitted = (spread / COVERED).clamp(LEAST_SCALE, 1.0);
        let pivot = self.position(counts.at(0.5));
        ScaleFit {
            scale: short_scale(
                fitted.powf(self.mapping.auto_scale_weight(zoom)),
                SCALE_DIGITS,
            ),
            pivot,
            phase: pivot,
        }
    }

    /// The palette starts just before the quickest counts, and has nearly ended where most have escaped.
    fn gray_fit(&self, counts: &Quantiles) -> ScaleFit {
        let max_iter = self.max_iter as f64;
        let least = counts.at(0.0);
        // Counts near the set have a long tail, which is left to go round the palette again.
        let to_high = counts.at(GRAY_HIGH) - least;
        let to_usual = counts.at(GRAY_USUAL) - least;
        let span = to_high.min(GRAY_TAIL * to_usual).max(GRAY_LEAST_SPAN);
        let first = (least - GRAY_LEAD * span - 1.0).max(0.0);
        let covered = if counts.is_blank {
            max_iter
        } else {
            (least - first + GRAY_ROOM * span).min(max_iter)
        };
        ScaleFit {
            scale: short_scale(covered / self.heights_per_cycle(), SCALE_DIGITS),
            pivot: first / self.heights_per_cycle(),
            phase: 0.0,
        }
    }
}
