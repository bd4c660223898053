//! A quick look at a few pixels of a view, from which its defaults are chosen.

use super::{Batch, Context, INSIDE, Kinds, Sampler, View};
use crate::support::error::Result;
use crate::support::parallel;

const POINTS: usize = 4096;

/// The points that may be wrongly black: about one in a thousand.
const TOLERATED: usize = 4;

/// While nothing escapes, only this many points are followed.
const PROBES: usize = 256;

/// The limits on steps that are tried, in turn.
const LIMITS: [u64; 6] = [16_000, 64_000, 250_000, 1_000_000, 4_000_000, 16_000_000];

/// The lowest max-iter that is chosen, for the sake of detail between the surveyed points.
const LEAST_MAX_ITER: u64 = 1000;

/// The escape counts of pixels spread evenly over a view.
pub struct Survey {
    /// Those of the points that escaped, in rising order.
    counts: Vec<f64>,
    /// The steps that the others were given.
    limit: u64,
}

impl Survey {
    /// Surveys `view` up to `max_iter`, or else until hardly any more points escape.
    pub fn new(context: &Context, view: &View, max_iter: Option<u64>) -> Result<Survey> {
        let mut survey = Survey {
            counts: Vec::new(),
            limit: 0,
        };
        let mut left = scattered_pixels(view.size);
        let limits = max_iter.as_ref().map_or(&LIMITS[..], std::slice::from_ref);
        for (round, &max_iter) in limits.iter().enumerate() {
            let sampler = context.sampler(view, max_iter)?;
            let count = |pixels: &[usize]| count_pixels(context, &sampler, view, pixels);
            let blank = round > 0
                && survey.counts.is_empty()
                && count(&left[..PROBES]).iter().all(|&count| count == INSIDE);
            if !blank {
                let mut counts = count(&left).into_iter();
                left.retain(|_| {
                    let escaped = counts.next().filter(|&count| count != INSIDE);
                    survey.counts.extend(escaped);
                    escaped.is_none()
                });
            }
            context.monitor.check()?;
            survey.limit = max_iter;
            let hopeless = || max_iter >= 4_000_000 || sampler.is_trapped(view);
            if left.len() <= TOLERATED
                || survey.is_settled()
                || survey.counts.is_empty() && limits.len() > 1 && hopeless()
            {
                break;
            }
        }
        survey.counts.sort_unstable_by(f64::total_cmp);
        Ok(survey)
    }

    /// Whether the last three quarters of the steps freed next to no points.
    fn is_settled(&self) -> bool {
        let late = self
            .counts
            .iter()
            .filter(|&&count| count > self.limit as f64 / 4.0)
            .count();
        late <= TOLERATED && self.counts.len() > 8 * late
    }

    /// A round max-iter, above which the picture would hardly change.
    pub fn max_iter(&self) -> u64 {
        let ignored = TOLERATED.min(self.counts.len() / 8);
        let slowest = self
            .counts
            .iter()
            .rev()
            .nth(ignored)
            .map_or(0, |&count| count as u64);
        let wanted = (2 * slowest).max(LEAST_MAX_ITER);
        wanted
            .next_multiple_of(10u64.pow(wanted.ilog10()))
            .min(self.limit)
    }

    /// The count that this share of the escaped points stay under, if any escaped.
    pub fn quantile(&self, share: f64) -> Option<f64> {
        let last = self.counts.len().checked_sub(1)?;
        Some(self.counts[(share * last as f64) as usize])
    }
}

/// Pixel numbers from an additive sequence on the plastic number: any first part is spread evenly.
fn scattered_pixels([width, height]: [usize; 2]) -> Vec<usize> {
    const PLASTIC: f64 = 1.324_717_957_244_746;
    let place = |i: usize, stride: f64, size: usize| {
        ((0.3 + i as f64 * stride).fract() * size as f64) as usize
    };
    let pixel =
        |i| place(i, 1.0 / PLASTIC, width) + width * place(i, 1.0 / (PLASTIC * PLASTIC), height);
    (0..POINTS).map(pixel).collect()
}

fn count_pixels(context: &Context, sampler: &Sampler, view: &View, pixels: &[usize]) -> Vec<f64> {
    let share = pixels.len().div_ceil(context.engine.threads).max(PROBES);
    let count = |batch: &mut Batch, pixels: &[usize]| {
        batch.clear();
        for &pixel in pixels {
            batch.push_pixels(pixel..pixel + 1, view.size[0], view.origin());
        }
        let mut whole = Vec::new();
        sampler.count(batch, Kinds::WHOLE, &mut |_, counts| {
            whole = counts.to_vec()
        });
        whole
    };
    let shares = pixels.chunks(share);
    parallel::ordered(shares.len(), shares, count, |counts| {
        counts.flatten().collect()
    })
}
