//! The counts along which a mapping passes the palette once, and how they are fitted to a view.
//!
//! Histogram equalisation gives each share of the pixels the same share of the palette. That shows most
//! detail in deep views, but it spends the palette on empty space wherever most of a view is far from the
//! set. A logarithm of the count has little grain in any view, but no contrast where many pixels have
//! nearly one count. A fitted curve is between the two. The counts are cut into spans at quantiles, and each
//! span gets a share of the palette in proportion to
//!
//! ```text
//! (its share of the pixels)^0.4 × (its width in ln(1 + (count - least count) / knee))^0.6
//! ```
//!
//! The *knee* is the distance from the least count to the median.

use crate::engine::number::{Decimal, FloatExp};
use crate::engine::simd::Vector;

/// The equal steps of the palette between the knots of a fitted curve.
const FITTED_STEPS: usize = 16;

/// The counts are cut into spans at this number of equal shares, and then at the [`TAIL`].
const SPANS: usize = 16;

/// Further quantiles for the slow counts near the set. The palette ends at the last.
const TAIL: [f64; 3] = [0.97, 0.99, 0.998];

/// The weight of histogram equalisation in a fit. The logarithm has the rest. At 0.2, deep views looked
/// dull, and at 0.7 the whole set sank into the last colours.
const EQUALISATION: f64 = 0.4;

/// The least knee, in counts. A smaller one would give most of the palette to the space far from the set.
const LEAST_KNEE: f64 = 4.0;

/// A fitted curve spans at least this many counts. Smaller differences may be rounding errors.
const LEAST_RANGE: f64 = 1e-3;
/// A fitted curve also spans at least this share of its first count.
const LEAST_RELATIVE_RANGE: f64 = 1e-11;

/// The least distance between two knots, in counts.
const LEAST_GAP: f64 = 1e-6;

/// The significant digits that a fit keeps of the gap between two knots.
const FITTED_DIGITS: i64 = 3;
/// The significant digits that a blend keeps of a gap. With fewer, a film would glide in steps.
const BLENDED_DIGITS: i64 = 5;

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
        let is_rising = knots.is_sorted_by(|a, b| b - a >= LEAST_GAP);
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

    /// The curve that suits a view, from some of its `counts` in rising order. `None` if there are none.
    pub fn fitted(counts: &[f64]) -> Option<Curve> {
        let least = *counts.first()?;
        let above_least = |share: f64| counts[(share * (counts.len() - 1) as f64) as usize] - least;
        let range = above_least(TAIL[TAIL.len() - 1]);
        let least_range = LEAST_RANGE.max(LEAST_RELATIVE_RANGE * least);
        if range < least_range {
            return Some(Curve::rounded(&[least, least + least_range], FITTED_DIGITS));
        }
        let knee = above_least(0.5).max(LEAST_KNEE.min(range));

        let mut cuts = vec![Cut::default()];
        let shares = (1..SPANS).map(|span| span as f64 / SPANS as f64);
        for share in shares.chain(TAIL) {
            let previous = cuts[cuts.len() - 1];
            let logarithm = (above_least(share) / knee).ln_1p();
            // Equal counts make no span. Their share goes to the next one.
            if logarithm > previous.logarithm {
                let weight = (share - previous.share).powf(EQUALISATION)
                    * (logarithm - previous.logarithm).powf(1.0 - EQUALISATION);
                cuts.push(Cut {
                    share,
                    logarithm,
                    weight_below: previous.weight_below + weight,
                });
            }
        }
        let knots: Vec<f64> = (0..=FITTED_STEPS)
            .map(|step| logarithm_at(&cuts, step as f64 / FITTED_STEPS as f64))
            .map(|logarithm| least + knee * logarithm.exp_m1())
            .collect();
        Some(Curve::rounded(&knots, FITTED_DIGITS))
    }

    /// The curve through these `knots`, each rounded to some `digits` of the gap to its nearest neighbour.
    fn rounded(knots: &[f64], digits: i64) -> Curve {
        /// This number of significant digits holds any double exactly enough to read it back.
        const ALL_DIGITS: i64 = 17;
        let gaps: Vec<f64> = knots.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let mut rounded: Vec<f64> = Vec::new();
        for (index, &knot) in knots.iter().enumerate() {
            let gap = gaps[index.saturating_sub(1)].min(gaps[index.min(gaps.len() - 1)]);
            let place = gap.max(LEAST_GAP).log10().floor() as i64 + 1 - digits;
            let knot = Decimal::rounded(FloatExp::from(knot), ALL_DIGITS)
                .rounded_at(place)
                .to_f64();
            rounded.push(match rounded.last() {
                Some(previous) => knot.max((previous + 2.0 * LEAST_GAP).next_up()),
                None => knot,
            });
        }
        Curve { knots: rounded }
    }

    /// The curve that is a `share` of the way from this one to `other`. The first knot moves evenly,
    /// and the gaps between knots change by equal factors.
    pub fn blended(&self, other: &Curve, share: f64) -> Curve {
        if self == other || self.knots.is_empty() || other.knots.is_empty() {
            return self.clone();
        }
        let len = self.knots.len().max(other.knots.len());
        let [from, to] = [self, other].map(|curve| curve.resampled(len));
        let mut knots = vec![from[0] + (to[0] - from[0]) * share];
        for index in 1..len {
            let [from, to] =
                [&from, &to].map(|knots| (knots[index] - knots[index - 1]).max(LEAST_GAP));
            knots.push(knots[index - 1] + from * (to / from).powf(share));
        }
        Curve::rounded(&knots, BLENDED_DIGITS)
    }

    /// The curve on which each count's place on the palette is a `share` of the way from its place on this
    /// curve to that on `other`.
    ///
    /// A frame between two views has some counts of each. This curve shows contrast in both, where
    /// [`blended`](Self::blended) knots could miss a narrow range of counts altogether.
    pub fn mixed(&self, other: &Curve, share: f64) -> Curve {
        if share == 0.0 || self == other {
            return self.clone();
        }
        let [from, to] = [self, other].map(Spline::new);
        let mixture = |count| from.share_at(count) * (1.0 - share) + to.share_at(count) * share;
        let first = from.first.min(to.first);
        let last = from.last.max(to.last);
        let steps = FITTED_STEPS
            .max(self.knots.len() - 1)
            .max(other.knots.len() - 1);
        let inner = (1..steps).map(|step| solve(mixture, step as f64 / steps as f64, first, last));
        let knots: Vec<f64> = [first].into_iter().chain(inner).chain([last]).collect();
        Curve::rounded(&knots, BLENDED_DIGITS)
    }

    /// The knots of the same curve, if it had this number of them.
    fn resampled(&self, len: usize) -> Vec<f64> {
        if len == self.knots.len() {
            return self.knots.clone();
        }
        let spline = Spline::new(self);
        (0..len)
            .map(|index| spline.count_at(index as f64 / (len - 1) as f64))
            .collect()
    }

    /// The largest share of the palette by which a knot of `other` changes its colour on this curve.
    pub fn distance(&self, other: &Curve) -> f64 {
        let own = Spline::new(self);
        let others = Spline::new(other);
        other
            .knots
            .iter()
            .map(|&knot| (own.share_at(knot) - others.share_at(knot)).abs())
            .fold(0.0, f64::max)
    }
}

/// A border between two spans of counts, in a fit.
#[derive(Clone, Copy, Default)]
struct Cut {
    /// The share of the counts that lie below.
    share: f64,
    /// ln(1 + (count - least) / knee).
    logarithm: f64,
    /// The sum of the weights of the spans below.
    weight_below: f64,
}

/// The logarithm below which the spans between these `cuts` have this `share` of all their weight.
fn logarithm_at(cuts: &[Cut], share: f64) -> f64 {
    let weight = share * cuts[cuts.len() - 1].weight_below;
    let next = cuts.partition_point(|cut| cut.weight_below < weight).max(1);
    let [below, above] = [cuts[next - 1], cuts[next]];
    let within = (weight - below.weight_below) / (above.weight_below - below.weight_below);
    below.logarithm + within * (above.logarithm - below.logarithm)
}

/// A smooth, rising function through the knots of a curve, from a count to a share of the palette.
///
/// It is cubic in `log₂(count - origin)` between two knots. Straight lines would leave a visible ring at
/// each knot.
pub struct Spline {
    /// The first knot.
    pub first: f64,
    /// The last knot.
    pub last: f64,
    /// A count below the first knot, by as much as the first quarter of the curve spans. So the logarithm
    /// is nearly linear where the knots are dense.
    pub origin: f64,
    /// `log₂(knot - origin)` for each knot.
    pub logarithms: Vec<f64>,
    /// The slope at each knot, in steps of the palette for each unit of the logarithm.
    slopes: Vec<f64>,
}

impl Spline {
    /// The spline of a curve that has knots.
    pub fn new(curve: &Curve) -> Spline {
        let knots = &curve.knots;
        let origin = knots[0] - (knots[knots.len().div_ceil(4)] - knots[0]);
        let logarithms: Vec<f64> = knots
            .iter()
            .map(|knot| Vector::log2(knot - origin))
            .collect();
        // This is the harmonic mean of the slopes on either side, which never lets a cubic overshoot.
        let slope = |index: usize| {
            let before = index.saturating_sub(1);
            let after = (index + 1).min(knots.len() - 1);
            (after - before) as f64 / (logarithms[after] - logarithms[before])
        };
        Spline {
            first: knots[0],
            last: knots[knots.len() - 1],
            origin,
            slopes: (0..knots.len()).map(slope).collect(),
            logarithms,
        }
    }

    /// The share of the palette at a count, from 0 up to the first knot to 1 from the last on.
    pub fn share_at(&self, count: f64) -> f64 {
        let logarithm = Vector::log2((count - self.origin).max(LEAST_GAP / 2.0));
        let steps = self.logarithms.len() - 1;
        let next = self.logarithms.partition_point(|&knot| knot <= logarithm);
        if next == 0 {
            return 0.0;
        } else if next > steps {
            return 1.0;
        }
        let width = self.logarithms[next] - self.logarithms[next - 1];
        let within = (logarithm - self.logarithms[next - 1]) / width;
        let rates = [self.slopes[next - 1] * width, self.slopes[next] * width];
        ((next - 1) as f64 + cubic(within, rates)) / steps as f64
    }

    /// The count at a `share` of the palette.
    pub fn count_at(&self, share: f64) -> f64 {
        solve(|count| self.share_at(count), share, self.first, self.last)
    }
}

/// The count from `low` to `high` at which a `rising` function reaches a `value`.
fn solve(rising: impl Fn(f64) -> f64, value: f64, mut low: f64, mut high: f64) -> f64 {
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = (low + high) / 2.0;
        if rising(middle) < value {
            low = middle;
        } else {
            high = middle;
        }
    }
    high
}

/// The cubic that goes from 0 to 1 as `time` does, with these rates at its start and its end.
pub fn cubic(time: f64, [start, end]: [f64; 2]) -> f64 {
    let rest = 1.0 - time;
    time + time * rest * ((start - 1.0) * rest - (end - 1.0) * time)
}
