//! A quick look at a few pixels of a view, from which its defaults are chosen.
//!
//! A survey goes in *rounds*. Each follows the points that have not escaped yet to a higher *limit* on their
//! iterations. It ends when a round lets hardly any more escape, or when the next would cost too much.

use super::cost::{self, BLANK_BUDGET, SCOUTING_BUDGET, picture_budget, reference_cost};
use super::scattered::{Counted, POINTS, PROBES, PixelCounter, distinct, scattered_pixels};
use crate::engine::batch::{Channel, MAX_ITER};
use crate::engine::deep::{Outlook, reference_iteration_cost};
use crate::engine::number::length;
use crate::engine::sampler::Context;
use crate::engine::simd::Vector;
use crate::engine::view::View;
use crate::support::error::{Error, Result};

/// The number of surveyed points that may be wrongly black: about one in a thousand.
const TOLERATED: usize = 4;

/// In choosing max-iter, one of the slowest escapes is ignored for each `ESCAPES_PER_IGNORED` points that
/// escaped, up to [`TOLERATED`] in all.
const ESCAPES_PER_IGNORED: usize = 8;

/// The first round's limit on iterations. Each further round's limit is about four times as high.
const USUAL_FIRST_LIMIT: u64 = 16_000;

/// The first round's limit on iterations, where the reference's iterations are very costly.
const LOWEST_LIMIT: u64 = 1000;

/// The limit on iterations at which a survey that has seen escapes ends, unless the reference gives
/// a reason to go on.
const USUAL_LIMIT: u64 = 16_000_000;

/// The number of *scouts*: a few of the points that have not escaped, which are followed by themselves. They
/// measure what such a point costs. After a round in which hardly any point escaped, they also try higher
/// limits, in case escapes resume after a gap in the counts.
const SCOUTS: usize = 32;

/// The fewest unescaped points for which scouts look for a gap in the counts: one in a hundred.
const LEAST_POINTS_TO_SCOUT: usize = POINTS / 100;

/// The share of a ship's pixels that a higher limit must let escape, for each doubling of the
/// picture's cost. Whole regions of a ship are chaotic: no point there can be proved inside, and a
/// few more escape at every higher limit.
const SHARE_PER_DOUBLING: f64 = 0.01;

/// How far a survey goes once the reference is complete, as a multiple of the lowest escape count or of the
/// reference's length, whichever is larger. Hardly any point near a minibrot escapes later.
const LONGEST_TAIL: u64 = 2048;

/// The most laps of its longest period that a view needs before some of it escapes.
const FEW_PERIODS: u64 = 64;

/// The growth of the deltas in one round, in bits, above which the reference is taken to be still too short
/// for the view's depth, so the survey goes on. An orbit that merely lingers, as beside a cusp, grows by
/// less.
const GROWING_BITS: f64 = 8.0;

/// The lowest max-iter that is chosen, for the sake of detail between the surveyed points.
const LEAST_MAX_ITER: u64 = 1000;

/// The escape counts of pixels spread evenly over a view.
#[derive(Default)]
pub struct Survey {
    /// The counts of the points that escaped, in rising order.
    counts: Vec<f64>,
    /// The whole and the smooth count of each point that escaped, if the smooth ones are kept.
    smooth_counts: Option<Vec<(f64, f64)>>,
    /// The latest round's limit on iterations. While nothing has escaped, only the probes are
    /// followed that far.
    limit: u64,
    /// The cost of one point that did not escape in the latest round, in the unit of [`cost`].
    point_cost: f64,
    /// Whether the set is a ship. See [`SHARE_PER_DOUBLING`].
    is_ship: bool,
    /// Whether the survey ended because another round would cost more than the picture's budget, so a higher
    /// max-iter might show more.
    pub stopped_short: bool,
}

/// Whether a survey takes another round.
enum Decision {
    Done,
    OverBudget,
    /// Take another round, with this limit on iterations.
    Continue(u64),
}

impl Survey {
    /// Surveys `view` up to `max_iter`, or else until hardly any more points escape.
    pub fn new(context: &Context, view: &View, max_iter: Option<u64>) -> Result<Survey> {
        Survey::default().take_rounds(context, view, max_iter)
    }

    /// The same survey as [`new`](Self::new) makes, which also keeps [`smooth_counts`](Self::smooth_counts).
    pub fn with_smooth_counts(
        context: &Context,
        view: &View,
        max_iter: Option<u64>,
    ) -> Result<Survey> {
        let survey = Survey {
            smooth_counts: (surveyed_channel(view) == Channel::Whole).then(Vec::new),
            ..Survey::default()
        };
        survey.take_rounds(context, view, max_iter)
    }

    /// The smooth counts of the points that escape within `max_iter`, in no order. `None` if they were not
    /// kept, or if the survey did not go that far.
    pub fn smooth_counts(&self, max_iter: u64) -> Option<Vec<f64>> {
        let kept = self
            .smooth_counts
            .as_ref()
            .filter(|kept| max_iter <= self.limit && !kept.is_empty())?;
        let escaping = kept.iter().filter(|&&(whole, _)| whole < max_iter as f64);
        Some(escaping.map(|&(_, smooth)| smooth).collect())
    }

    /// Completes a survey that has had no round yet.
    fn take_rounds(self, context: &Context, view: &View, max_iter: Option<u64>) -> Result<Survey> {
        let mut survey = Survey {
            is_ship: view.formula.set.folds(),
            ..self
        };
        let mut left = scattered_pixels(view.size);
        let mut limit = max_iter.unwrap_or_else(|| first_limit(view));
        let mut earlier = Outlook::default();
        loop {
            let counter = match PixelCounter::new(context, view, limit) {
                // The reference has outgrown its memory.
                Err(Error::Failed(reason)) if max_iter.is_none() => {
                    if !survey.counts.is_empty() {
                        break;
                    }
                    let problem = "no max-iter can show this view: nothing in it has escaped yet";
                    return Err(Error::Failed(format!("{problem}, and {reason}")));
                }
                other => other?,
            };
            survey.follow(&counter, limit, &mut left);
            context.monitor.check()?;

            if max_iter.is_some() {
                break;
            }
            let scouts = Scouts::follow(&counter, limit, &left);
            survey.point_cost = scouts.point_cost;
            let outlook = counter.sampler.outlook();
            drop(counter); // a reference that is not in use grows in place
            match survey.judge(context, view, outlook, earlier, &left)? {
                Decision::Continue(next) => limit = next,
                Decision::Done => break,
                Decision::OverBudget => {
                    survey.stopped_short = !survey.counts.is_empty() || !scouts.are_proved_inside;
                    break;
                }
            }
            earlier = outlook.unwrap_or_default();
        }
        if survey.counts.is_empty() && max_iter.is_none() {
            survey.look_between_the_probes(context, view, left)?;
        }
        Ok(survey)
    }

    /// Follows all the pixels after no probe has escaped, since the probes may have missed a thin
    /// crack. The limit is lowered so that this costs no more than the probes' last round. If any
    /// pixels escape, they become the survey's result.
    fn look_between_the_probes(
        &mut self,
        context: &Context,
        view: &View,
        mut left: Vec<usize>,
    ) -> Result<()> {
        let limit = self.limit / (POINTS / PROBES) as u64;
        if limit > USUAL_FIRST_LIMIT {
            let mut second_look = Survey {
                stopped_short: true,
                ..Survey::default()
            };
            second_look.follow(&PixelCounter::new(context, view, limit)?, limit, &mut left);
            context.monitor.check()?;
            if !second_look.counts.is_empty() {
                *self = second_look;
            }
        }
        Ok(())
    }

    /// Counts the pixels that are `left` up to `limit`. Removes those that escape, and records
    /// their counts.
    fn follow(&mut self, counter: &PixelCounter, limit: u64, left: &mut Vec<usize>) {
        let keeps_smooth_counts = self.smooth_counts.is_some();
        let count = |pixels: &[usize]| {
            if keeps_smooth_counts {
                counter.count_whole_and_smooth(pixels)
            } else {
                counter.count(surveyed_channel(counter.view), pixels)
            }
        };
        let has_escaped = |count: &f64| *count < limit as f64;
        let is_blank = self.limit > 0 && self.counts.is_empty();
        self.limit = limit;
        let (probes, others) = left.split_at(PROBES.min(left.len()));
        let probes = count(probes);
        if is_blank && !probes.counts.iter().any(has_escaped) {
            return;
        }
        let others = count(others);
        if let Some(kept) = &mut self.smooth_counts {
            for part in [&probes, &others] {
                let pairs = part
                    .counts
                    .iter()
                    .copied()
                    .zip(part.smooth_counts.iter().copied());
                kept.extend(pairs.filter(|(whole, _)| has_escaped(whole)));
            }
        }
        let mut counts = probes.counts.into_iter().chain(others.counts);
        left.retain(|_| {
            let escaped = counts.next().filter(has_escaped);
            let whole = escaped.map(|count| count.floor().max(0.0));
            self.counts.extend(whole);
            escaped.is_none()
        });
        self.counts.sort_unstable_by(f64::total_cmp);
    }

    /// Decides whether to go on with the pixels that are `left`. A deep view has an `outlook` at this limit,
    /// and had the `earlier` one in the round before.
    fn judge(
        &self,
        context: &Context,
        view: &View,
        outlook: Option<Outlook>,
        earlier: Outlook,
        left: &[usize],
    ) -> Result<Decision> {
        let is_all_inside = outlook.is_some_and(|outlook| outlook.is_all_inside);
        if left.len() <= TOLERATED || is_all_inside || self.limit == MAX_ITER {
            return Ok(Decision::Done);
        }
        let is_growing = outlook.is_some_and(|outlook| {
            !outlook.is_complete && outlook.growth > earlier.growth + GROWING_BITS
        });
        let mut next = next_limit(self.limit);
        if self.is_quiet() {
            if left.len() < LEAST_POINTS_TO_SCOUT {
                return Ok(Decision::Done);
            } else if !is_growing {
                match self.scout(context, view, outlook, left)? {
                    Some(limit) => next = limit,
                    None => return Ok(Decision::Done),
                }
            }
        }

        // A reference's way to the view's depth is finite, and no picture can do without it. So it is not charged.
        let reference_cost = reference_cost(view, outlook.filter(|_| !is_growing), next);
        let reference_asks_for_more =
            is_growing || outlook.is_some_and(|outlook| self.periods_give_a_reason(outlook));
        if reference_asks_for_more || self.is_within_usual_bounds(left, next, reference_cost) {
            Ok(self.weigh_against_budget(view, left, next, reference_cost))
        } else {
            Ok(Decision::Done)
        }
    }

    /// Whether a round to the limit `next` is one that any view gets, without a reason from its reference.
    fn is_within_usual_bounds(&self, left: &[usize], next: u64, reference_cost: f64) -> bool {
        if self.counts.is_empty() {
            self.cost_of(&left[..PROBES], next) + reference_cost <= BLANK_BUDGET
        } else {
            self.limit < USUAL_LIMIT
        }
    }

    /// Goes on to the limit `next` if the picture can afford that. All the pixels that are `left` are charged, even
    /// while only the probes are followed: the picture itself would have to follow them.
    fn weigh_against_budget(
        &self,
        view: &View,
        left: &[usize],
        next: u64,
        reference_cost: f64,
    ) -> Decision {
        let budget = picture_budget(view);
        if self.cost_of(left, next) > budget {
            Decision::OverBudget
        } else if reference_cost <= budget.max(BLANK_BUDGET) {
            Decision::Continue(next)
        } else if self.counts.is_empty() {
            // The reference alone is too costly, so the picture's size is not what ended the search.
            Decision::Done
        } else {
            Decision::OverBudget
        }
    }

    /// The cost of following these pixels to the limit `next`, if none of them escapes.
    fn cost_of(&self, pixels: &[usize], next: u64) -> f64 {
        distinct(pixels).len() as f64 * self.point_cost * next as f64 / self.limit as f64
    }

    /// Follows scouts to ever higher limits, within their budget. If more than one escapes, there is a gap in
    /// the counts, and this returns a limit that lies past it.
    fn scout(
        &self,
        context: &Context,
        view: &View,
        outlook: Option<Outlook>,
        left: &[usize],
    ) -> Result<Option<u64>> {
        let mut limit = self.limit;
        let mut point_cost = self.point_cost;
        // Each round is priced by the one before, since a deep point's iterations differ widely in cost.
        while limit < MAX_ITER {
            let next = next_limit(limit);
            let cost = SCOUTS as f64 * point_cost * next as f64 / limit as f64;
            if cost + reference_cost(view, outlook, next) > SCOUTING_BUDGET {
                break;
            }
            let scouts = Scouts::follow(&PixelCounter::new(context, view, next)?, next, left);
            context.monitor.check()?;
            if scouts.escaped > 1 {
                return Ok(Some(next));
            }
            limit = next;
            point_cost = scouts.point_cost;
        }
        Ok(None)
    }

    /// Whether the reference's periods say that more points may yet escape.
    fn periods_give_a_reason(&self, outlook: Outlook) -> bool {
        if outlook.is_complete {
            let quickest = self.counts.first().map_or(0, |&count| count as u64);
            self.limit < LONGEST_TAIL * quickest.max(outlook.iterations as u64)
        } else {
            self.counts.len() < POINTS / 2 && self.limit < FEW_PERIODS * outlook.period as u64
        }
    }

    /// Whether the latest round was *quiet*: hardly any point escaped between a quarter of the limit and the
    /// limit. In a ship, it is also quiet if those escapes were too few for their cost.
    fn is_quiet(&self) -> bool {
        if self.worthwhile_limit() <= self.limit / 4 {
            return true;
        }
        let late = self
            .counts
            .iter()
            .filter(|&&count| count > self.limit as f64 / 4.0)
            .count();
        late <= TOLERATED && self.counts.len() > ESCAPES_PER_IGNORED * late
    }

    /// A max-iter with one significant digit, above which the picture would hardly change.
    pub fn max_iter(&self) -> u64 {
        let ignored = TOLERATED.min(self.counts.len() / ESCAPES_PER_IGNORED);
        let slowest = self
            .counts
            .iter()
            .rev()
            .nth(ignored)
            .map_or(0, |&count| count as u64);
        let wanted = (2 * slowest).max(LEAST_MAX_ITER);
        let rounded_up = wanted.next_multiple_of(10u64.pow(wanted.ilog10()));
        rounded_up.min(self.worthwhile_limit())
    }

    /// The highest limit whose further escapes are worth their cost, in a ship. The first
    /// round always counts as worth it, and so does every round in the other sets.
    fn worthwhile_limit(&self) -> u64 {
        if !self.is_ship || self.counts.is_empty() {
            return self.limit;
        }
        let worth = |limit: u64| {
            let escaped =
                &self.counts[..self.counts.partition_point(|&count| count < limit as f64)];
            let unescaped = (POINTS - escaped.len()) as f64;
            let iterations = escaped.iter().sum::<f64>() + unescaped * limit as f64;
            escaped.len() as f64 / POINTS as f64 - SHARE_PER_DOUBLING * Vector::log2(iterations)
        };
        std::iter::successors(Some(self.limit), |limit| Some(limit / 2))
            .take_while(|&limit| limit >= USUAL_FIRST_LIMIT)
            .max_by(|&a, &b| worth(a).total_cmp(&worth(b)))
            .unwrap_or(self.limit)
    }

    /// The limit on iterations that the survey reached, if no point escaped.
    pub fn iterations_in_vain(&self) -> Option<u64> {
        self.counts.is_empty().then_some(self.limit)
    }

    /// The count that this share of the escaped points stay under, if any escaped.
    pub fn quantile(&self, share: f64) -> Option<f64> {
        let last = self.counts.len().checked_sub(1)?;
        Some(self.counts[(share * last as f64) as usize])
    }
}

/// What became of the scouts in one round.
struct Scouts {
    /// The number of scouts that escaped.
    escaped: usize,
    /// The mean cost of one scout, in the unit of [`cost`].
    point_cost: f64,
    /// Whether the shallow loop proved all scouts inside long before the limit. CPUs may differ in
    /// this, so it may affect advice to the user, but never a picture.
    are_proved_inside: bool,
}

impl Scouts {
    /// Follows the first of the pixels that are `left`, with a `counter` whose max-iter is `limit`.
    fn follow(counter: &PixelCounter, limit: u64, left: &[usize]) -> Scouts {
        let view = counter.view;
        let pixels = &left[..SCOUTS.min(left.len())];
        let Counted { counts, work, .. } = counter.count(surveyed_channel(view), pixels);
        let is_deep = counter.sampler.is_deep();
        Scouts {
            escaped: counts.iter().filter(|&&count| count < limit as f64).count(),
            point_cost: if is_deep {
                cost::deep_point_cost(view, pixels, work)
            } else {
                cost::shallow_point_cost(view, limit)
            },
            are_proved_inside: !is_deep && work.iterations < limit,
        }
    }
}

/// The limit on iterations of the round after one with this `limit`.
fn next_limit(limit: u64) -> u64 {
    match 4 * limit {
        256_000 => 250_000, // a rounder number
        next => next.min(MAX_ITER),
    }
}

/// The first round's limit on iterations for `view`.
fn first_limit(view: &View) -> u64 {
    let cost = USUAL_FIRST_LIMIT as f64 * reference_iteration_cost(view);
    if cost <= BLANK_BUDGET / 4.0 {
        USUAL_FIRST_LIMIT
    } else {
        LOWEST_LIMIT
    }
}

/// The channel that a survey reads. It is the whole count, except in a Julia set that reaches
/// outside radius 2: there whole counts barely vary, so it is the smooth count.
fn surveyed_channel(view: &View) -> Channel {
    let reach = view.formula.reach(length(view.shallow().c));
    if view.formula.set.is_julia() && reach > 2.0 {
        Channel::Smooth
    } else {
        Channel::Whole
    }
}
