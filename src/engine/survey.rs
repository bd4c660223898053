//! A quick look at a few pixels of a view, from which its defaults are chosen.

use std::collections::{HashMap, HashSet};

use super::deep::{Deep, Outlook, reference_step_cost};
use super::formula::length;
use super::{Batch, Context, Kind, Kinds, MAX_ITER, Sampler, View};
use crate::support::error::{Error, Result};
use crate::support::parallel;

const POINTS: usize = 4096;

/// The points that may be wrongly black: about one in a thousand.
const TOLERATED: usize = 4;

/// While nothing escapes, only this many points are followed.
const PROBES: usize = 256;

/// The limit on steps starts here, and is about four times as high in each round. Unless steps are
/// very costly, it starts two rounds on.
const LOWEST_LIMIT: u64 = 1000;
const USUAL_FIRST_LIMIT: u64 = 16_000;

/// Once points escape, a survey goes on past this limit only where the reference gives a reason.
const USUAL_LIMIT: u64 = 16_000_000;

/// While none does, a round may cost this much without a reason. Costs are counted, not timed, so that
/// all machines choose alike. Their unit is about a nanosecond on one core.
const BUDGET: f64 = 6e9;

/// What a point's step costs: in a shallow view, and in a deep one.
const SHALLOW_STEP_COST: f64 = 0.5;
const DEEP_STEP_COST: f64 = 0.8;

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
    /// What the probes of the latest round took, if nothing had escaped before it.
    probe_steps: u64,
}

impl Survey {
    /// Surveys `view` up to `max_iter`, or else until hardly any more points escape.
    pub fn new(context: &Context, view: &View, max_iter: Option<u64>) -> Result<Survey> {
        let mut survey = Survey {
            counts: Vec::new(),
            limit: 0,
            probe_steps: 0,
        };
        let mut left = scattered_pixels(view.size);
        let mut limit = max_iter.unwrap_or_else(|| first_limit(view));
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
            survey.follow(context, &sampler, view, limit, &mut left);
            context.monitor.check()?;

            let is_done = max_iter.is_some() || left.len() <= TOLERATED || survey.is_settled();
            if is_done || !survey.is_promising(view, sampler.deep(), earlier) {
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
    fn follow(
        &mut self,
        context: &Context,
        sampler: &Sampler,
        view: &View,
        limit: u64,
        left: &mut Vec<usize>,
    ) {
        let kind = telling_kind(view);
        let count = |pixels: &[usize]| count_pixels(context, sampler, view, kind, pixels);
        let has_escaped = |count: &f64| *count < limit as f64;
        let is_blank = self.limit > 0 && self.counts.is_empty();
        self.limit = limit;
        if is_blank {
            let probes = count(&left[..PROBES]);
            self.probe_steps = probes.steps;
            if !probes.counts.iter().any(has_escaped) {
                return;
            }
        }
        let mut counts = count(left).counts.into_iter();
        left.retain(|_| {
            let escaped = counts.next().filter(has_escaped);
            self.counts
                .extend(escaped.map(|count| count.floor().max(0.0)));
            escaped.is_none()
        });
        self.counts.sort_unstable_by(f64::total_cmp);
    }

    /// About what the next round would cost, while nothing escapes.
    fn next_cost(&self, view: &View, deep: Option<&Deep>) -> f64 {
        let next_limit = 4.0 * self.limit as f64;
        let steepness = f64::from(view.formula.power - 1);
        let Some(deep) = deep else {
            return PROBES as f64 * next_limit * SHALLOW_STEP_COST * steepness;
        };
        let probes = 4.0 * self.probe_steps as f64 * DEEP_STEP_COST * steepness;
        if deep.is_complete() {
            probes
        } else {
            probes + next_limit * reference_step_cost(view)
        }
    }

    /// Whether a higher limit is worth trying. `earlier` is the outlook at the limit before this one.
    fn is_promising(&self, view: &View, deep: Option<&Deep>, earlier: Outlook) -> bool {
        let quickest = self.counts.first().map(|&count| count as u64);
        let is_usual = match quickest {
            Some(_) => self.limit < USUAL_LIMIT,
            None => self.next_cost(view, deep) <= BUDGET,
        };
        let Some(deep) = deep else {
            return is_usual;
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
        is_usual || has_a_reason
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

    /// The steps that the points were given, if none of them escaped.
    pub fn steps_in_vain(&self) -> Option<u64> {
        self.counts.is_empty().then_some(self.limit)
    }

    /// The count that this share of the escaped points stay under, if any escaped.
    pub fn quantile(&self, share: f64) -> Option<f64> {
        let last = self.counts.len().checked_sub(1)?;
        Some(self.counts[(share * last as f64) as usize])
    }
}

fn first_limit(view: &View) -> u64 {
    let cost = USUAL_FIRST_LIMIT as f64 * reference_step_cost(view);
    if cost <= BUDGET / 4.0 {
        USUAL_FIRST_LIMIT
    } else {
        LOWEST_LIMIT
    }
}

/// Whole counts, but where a Julia set lies outside radius 2. Those are then all but constant.
fn telling_kind(view: &View) -> Kind {
    let reach = view.formula.reach(length(view.shallow().c));
    if view.formula.set.is_julia() && reach > 2.0 {
        Kind::Smooth
    } else {
        Kind::Whole
    }
}

/// The counts of pixels that are spread evenly over a view.
pub fn scattered_counts(
    context: &Context,
    view: &View,
    max_iter: u64,
    kind: Kind,
) -> Result<Vec<f64>> {
    let sampler = context.sampler(view, max_iter)?;
    let counted = count_pixels(context, &sampler, view, kind, &scattered_pixels(view.size));
    context.monitor.check()?;
    Ok(counted.counts)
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

#[derive(Default)]
struct Counted {
    counts: Vec<f64>,
    steps: u64,
}

/// Up to [`PROBES`] pixels are one batch, so their steps do not depend on the number of threads.
fn count_pixels(
    context: &Context,
    sampler: &Sampler,
    view: &View,
    kind: Kind,
    pixels: &[usize],
) -> Counted {
    // In a small picture, the same pixel comes up many times.
    let mut seen = HashSet::new();
    let distinct: Vec<usize> = pixels
        .iter()
        .copied()
        .filter(|&pixel| seen.insert(pixel))
        .collect();
    let share = distinct.len().div_ceil(context.engine.threads).max(PROBES);
    let count = |batch: &mut Batch, pixels: &[usize]| {
        batch.clear();
        for &pixel in pixels {
            batch.push_pixels(pixel..pixel + 1, view.size[0], view.origin());
        }
        sampler.count(batch, Kinds::of(&[kind]), &mut |_, _| {});
        Counted {
            counts: batch.counts().to_vec(),
            steps: batch.steps,
        }
    };
    let shares = distinct.chunks(share);
    let found = parallel::ordered(shares.len(), shares, count, |parts| {
        let mut all = Counted::default();
        for part in parts {
            all.counts.extend(part.counts);
            all.steps += part.steps;
        }
        all
    });
    let count_of: HashMap<usize, f64> = distinct.into_iter().zip(found.counts).collect();
    Counted {
        counts: pixels.iter().map(|pixel| count_of[pixel]).collect(),
        steps: found.steps,
    }
}
