//! The counts along which a mapping passes the palette once.

use crate::engine::number::{Decimal, FloatExp};

/// The significant digits that are kept of the gap between two knots.
const GAP_DIGITS: i64 = 4;

/// Rising counts, the *knots*, at which a mapping reaches equal steps of the palette: its first colour
/// at the first knot, and its last colour at the last. A cyclic mapping has no knots.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Curve {
    knots: Vec<f64>,
}

impl Curve {
    /// The most knots of a curve.
    pub const MAX_KNOTS: usize = 257;

    /// `None` unless there are from 2 to [`MAX_KNOTS`](Self::MAX_KNOTS) counts, each above the last.
    pub fn new(knots: Vec<f64>) -> Option<Curve> {
        let is_rising = knots.is_sorted_by(|a, b| a < b);
        let has_valid_length = (2..=Curve::MAX_KNOTS).contains(&knots.len());
        (is_rising && has_valid_length).then_some(Curve { knots })
    }

    /// The straight way from a count of 0 to the count `last`.
    pub fn up_to(last: f64) -> Curve {
        Curve {
            knots: vec![0.0, last],
        }
    }

    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// The count at which the palette ends.
    pub fn last(&self) -> f64 {
        self.knots.last().copied().unwrap_or(1.0)
    }

    /// The curve that is a `share` of the way from this one to `other`. The first knot moves evenly,
    /// and the gaps between knots change by equal factors.
    pub fn blended(&self, other: &Curve, share: f64) -> Curve {
        if self == other || self.knots.len() != other.knots.len() {
            return self.clone();
        }
        let mut knots = vec![self.knots[0] + (other.knots[0] - self.knots[0]) * share];
        for (from, to) in self.gaps().zip(other.gaps()) {
            let gap = Decimal::rounded(FloatExp::from(from * (to / from).powf(share)), GAP_DIGITS);
            knots.push(knots[knots.len() - 1] + gap.to_f64());
        }
        Curve { knots }
    }

    /// The distances between neighbouring knots, in counts.
    fn gaps(&self) -> impl Iterator<Item = f64> {
        self.knots.windows(2).map(|pair| pair[1] - pair[0])
    }
}
