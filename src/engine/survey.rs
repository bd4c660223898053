//! A quick look at a few pixels of a view, from which its defaults are chosen.

use super::deep::{Deep, Outlook};
use super::{Batch, Context, INSIDE, Kind, Kinds, MAX_ITER, Sampler, View};
use crate::support::error::{Error, Result};
use crate::support::parallel;

const POINTS: usize = 4096;

/// The points that may be wrongly black: about one in a thousand.
const TOLERATED: usize = 4;

/// While nothing escapes, only this many points are followed.
const PROBES: usize = 256;

/// The first limit on steps that is tried. Each of the next is about four times as high.
const FIRST_LIMIT: u64 = 16_000;

/// Up to this limit, a survey goes on even if nothing escapes.
const PATIENT_LIMIT: u64 = 4_000_000;

/// Past this limit, it goes on only where the reference orbit gives a reason.
const USUAL_LIMIT: u64 = 16_000_000;

/// Near a minibrot, hardly any point needs more than this many times the steps of the quickest.
const LONGEST_TAIL: u64 = 2048;

/// A view needs so many laps of its longest period at most, before some of it escapes.
const FEW_PERIODS: u64 = 64;

/// Beside a parabolic point, differences grow by fewer bits than this from one limit to the next.
const GROWING_BITS: f64 = 8.0;

/// Some points are few if so many times as many have escaped.
const FEW: usize = 8;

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
        let mut limit = max_iter.unwrap_or(FIRST_LIMIT);
        let mut earlier = Outlook::default();
        loop {
            let sampler = match context.sampler(view, limit) {
                // The reference has outgrown its memory.
                Err(Error::Setting { reason, .. }) if max_iter.is_none() => match survey.counts[..]
                {
                    [] => {
                        return Err(Error::Failed(format!(
                            "no max-iter can show this view: nothing in it has escaped yet, and {reason}"
                        )));
                    }
                    _ => break,
                },
                other => other?,
            };
            survey.follow(context, &sampler, view, &mut left);
            survey.limit = limit;
            context.monitor.check()?;

            let is_done = max_iter.is_some() || left.len() <= TOLERATED || survey.is_settled();
            if is_done || !survey.is_promising(sampler.deep(), earlier) {
                break;
            }
            earlier = sampler.deep().map(Deep::outlook).unwrap_or_default();
            limit = match 4 * limit {
                256_000 => 250_000, // a rounder number
                next => next.min(MAX_ITER),
            };
        }
        Ok(survey)
    }

    /// Counts the pixels that are `left`, and takes out those that escape.
    fn follow(&mut self, context: &Context, sampler: &Sampler, view: &View, left: &mut Vec<usize>) {
        let count = |pixels: &[usize]| count_pixels(context, sampler, view, pixels);
        let is_blank = self.limit > 0 && self.counts.is_empty();
        if is_blank && count(&left[..PROBES]).iter().all(|&count| count == INSIDE) {
            return;
        }
        let mut counts = count(left).into_iter();
        left.retain(|_| {
            let escaped = counts.next().filter(|&count| count != INSIDE);
            self.counts.extend(escaped);
            escaped.is_none()
        });
        self.counts.sort_unstable_by(f64::total_cmp);
    }

    /// Whether a higher limit is worth trying. `earlier` is the outlook at the limit before this one.
    fn is_promising(&self, deep: Option<&Deep>, earlier: Outlook) -> bool {
        let quickest = self.counts.first().map(|&count| count as u64);
        let usual = if quickest.is_some() {
            USUAL_LIMIT
        } else {
            PATIENT_LIMIT
        };
        let Some(deep) = deep else {
            return self.limit < usual;
        };
        if deep.is_all_inside() || self.limit == MAX_ITER {
            return false;
        }
        let outlook = deep.outlook();
        let has_a_reason = if deep.is_complete() {
            // More steps are cheap now, and the periods tell how many can matter.
            self.limit < LONGEST_TAIL * quickest.unwrap_or(0).max(outlook.steps as u64)
        } else {
            let is_growing = outlook.growth > earlier.growth + GROWING_BITS;
            let has_few_periods = self.limit < FEW_PERIODS * outlook.period as u64;
            self.counts.len() < POINTS / 2 && (is_growing || has_few_periods)
        };
        self.limit < usual || has_a_reason
    }

    /// Whether the last three quarters of the steps freed next to no points.
    fn is_settled(&self) -> bool {
        let late = self
            .counts
            .iter()
            .filter(|&&count| count > self.limit as f64 / 4.0)
            .count();
        late <= TOLERATED && self.counts.len() > FEW * late
    }

    /// A round max-iter, above which the picture would hardly change.
    pub fn max_iter(&self) -> u64 {
        let ignored = TOLERATED.min(self.counts.len() / FEW);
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
        sampler.count(batch, Kinds::of(&[Kind::Whole]), &mut |_, counts| {
            whole = counts.to_vec()
        });
        whole
    };
    let shares = pixels.chunks(share);
    parallel::ordered(shares.len(), shares, count, |counts| {
        counts.flatten().collect()
    })
}
