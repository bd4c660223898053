//! A quick look at a few pixels of a view, from which its defaults are chosen.

use super::scattered::{Counted, POINTS, PROBES, PixelCounter, distinct, scattered_pixels};
use crate::engine::batch::{Channel, MAX_ITER};
use crate::engine::deep::{Outlook, reference_iteration_cost};
use crate::engine::number::length;
use crate::engine::sampler::Context;
use crate::engine::view::View;
use crate::support::error::{Error, Result};

/// The points that may be wrongly black: about one in a thousand.
const TOLERATED: usize = 4;

/// The limit on iterations starts here, and is about four times as high in each round. Unless iterations are
/// very costly, it starts two rounds on.
const LOWEST_LIMIT: u64 = 1000;
const USUAL_FIRST_LIMIT: u64 = 16_000;

/// Once points escape, a survey goes on past this limit only where the reference gives a reason.
const USUAL_LIMIT: u64 = 16_000_000;

/// The most that one round may cost. Costs are counted, not timed, so that all machines choose alike.
/// Their unit is about a nanosecond on one core. The last two make the budget of a picture.
const BLANK_BUDGET: f64 = 6e9;
const BUDGET_PER_PICTURE: f64 = 1.5e9;
const BUDGET_PER_PIXEL: f64 = 15e3;

/// The number of unescaped points that are followed further after a quiet round, and the most that
/// this may cost. Scouts find a gap in the counts, and are free where the points can be proved
/// inside.
const SCOUTS: usize = 32;
const SCOUTING_BUDGET: f64 = 2e7;

/// No scouts are sent for fewer points than these: one in a hundred.
const MANY: usize = POINTS / 100;

/// What a point's iteration costs: in a shallow view, and in a deep one.
const SHALLOW_ITERATION_COST: f64 = 0.5;
const DEEP_ITERATION_COST: f64 = 0.8;

/// Near a minibrot, hardly any point needs more than this many times the iterations of the quickest.
const LONGEST_TAIL: u64 = 2048;

/// The most laps of its longest period that a view needs before some of it escapes.
const FEW_PERIODS: u64 = 64;

/// Beside a parabolic point, deltas grow by fewer bits than this from one limit to the next.
const GROWING_BITS: f64 = 8.0;

/// Late escapes are ignored when they are under 1/8 of all escapes.
const FEW: usize = 8;

/// The lowest max-iter that is chosen, for the sake of detail between the surveyed points.
const LEAST_MAX_ITER: u64 = 1000;

/// The escape counts of pixels spread evenly over a view.
#[derive(Default)]
pub struct Survey {
    /// The counts of the points that escaped, in rising order.
    counts: Vec<f64>,
    /// The iterations that were given to the points that did not escape.
    limit: u64,
    /// The perturbed iterations and BLAs that each probe of the latest round took, on average.
    probe_iterations: f64,
    /// Whether the survey ended for lack of budget, while points were still escaping.
    pub stopped_short: bool,
}

/// What a round tells about the next.
enum Decision {
    Done,
    OverBudget,
    /// Go on to this limit.
    Continue(u64),
}

impl Survey {
    /// Surveys `view` up to `max_iter`, or else until hardly any more points escape.
    pub fn new(context: &Context, view: &View, max_iter: Option<u64>) -> Result<Survey> {
        let mut survey = Survey::default();
        let mut left = scattered_pixels(view.size);
        let mut limit = max_iter.unwrap_or_else(|| first_limit(view));
        let mut earlier = Outlook::default();
        loop {
            let counter = match PixelCounter::new(context, view, limit) {
                // The reference has outgrown its memory.
                Err(Error::Setting { reason, .. }) if max_iter.is_none() => {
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
            let deep = counter.sampler.outlook();
            drop(counter); // a reference that is not in use grows in place
            match survey.judge(context, view, deep, earlier, &left)? {
                Decision::Continue(next) => limit = next,
                Decision::Done => break,
                Decision::OverBudget => {
                    survey.stopped_short = !survey.counts.is_empty();
                    break;
                }
            }
            earlier = deep.unwrap_or_default();
        }
        Ok(survey)
    }

    /// Counts the pixels that are `left`, and takes out those that escape.
    fn follow(&mut self, counter: &PixelCounter, limit: u64, left: &mut Vec<usize>) {
        let count = |pixels: &[usize]| counter.count(telling_channel(counter.view), pixels);
        let has_escaped = |count: &f64| *count < limit as f64;
        let is_blank = self.limit > 0 && self.counts.is_empty();
        self.limit = limit;
        // The probes are one batch, so their work does not depend on the number of threads.
        let (probes, others) = left.split_at(PROBES.min(left.len()));
        let Counted { counts, iterations } = count(probes);
        self.probe_iterations = iterations as f64 / distinct(probes).len() as f64;
        if is_blank && !counts.iter().any(has_escaped) {
            return;
        }
        let mut counts = counts.into_iter().chain(count(others).counts);
        left.retain(|_| {
            let escaped = counts.next().filter(has_escaped);
            let whole = escaped.map(|count| count.floor().max(0.0));
            self.counts.extend(whole);
            escaped.is_none()
        });
        self.counts.sort_unstable_by(f64::total_cmp);
    }

    /// Decides whether to go on with the pixels that are `left`. For a deep view, `deep` is the outlook at
    /// this limit, and `earlier` that at the one before.
    fn judge(
        &self,
        context: &Context,
        view: &View,
        deep: Option<Outlook>,
        earlier: Outlook,
        left: &[usize],
    ) -> Result<Decision> {
        let is_all_inside = deep.is_some_and(|deep| deep.is_all_inside);
        if left.len() <= TOLERATED || is_all_inside || self.limit == MAX_ITER {
            return Ok(Decision::Done);
        }
        // While the deltas grow, the reference is on its way to the view's own depth. That way is finite,
        // and no picture can do without it, so it is not charged.
        let is_growing = deep
            .is_some_and(|deep| !deep.is_complete && deep.growth > earlier.growth + GROWING_BITS);
        let mut next = next_limit(self.limit);
        if self.is_quiet() {
            if left.len() < MANY {
                return Ok(Decision::Done);
            } else if !is_growing {
                match self.scout(context, view, deep, left)? {
                    Some(limit) => next = limit,
                    None => return Ok(Decision::Done),
                }
            }
        }

        let is_blank = self.counts.is_empty();
        let point_cost = self.point_cost(view, deep, next);
        let cost_of = |pixels: &[usize]| distinct(pixels).len() as f64 * point_cost;
        let reference_cost = reference_cost(view, deep.filter(|_| !is_growing), next);
        let is_usual = if is_blank {
            cost_of(&left[..PROBES]) + reference_cost <= BLANK_BUDGET
        } else {
            self.limit < USUAL_LIMIT
        };
        let has_a_reason = is_growing || deep.is_some_and(|deep| self.periods_give_a_reason(deep));
        // Even while only the probes are followed, there is no use in a limit that the picture cannot afford.
        let budget = BUDGET_PER_PICTURE + BUDGET_PER_PIXEL * (view.size[0] * view.size[1]) as f64;
        Ok(if !is_usual && !has_a_reason {
            Decision::Done
        } else if cost_of(left) > budget || reference_cost > budget.max(BLANK_BUDGET) {
            Decision::OverBudget
        } else {
            Decision::Continue(next)
        })
    }

    /// Follows a few of the pixels that are `left` much further. If more than one escapes, there is a gap in
    /// the counts, and this returns a limit that lies past it.
    fn scout(
        &self,
        context: &Context,
        view: &View,
        deep: Option<Outlook>,
        left: &[usize],
    ) -> Result<Option<u64>> {
        let after = |&limit: &u64| (limit < MAX_ITER).then(|| next_limit(limit));
        let limits = || std::iter::successors(after(&self.limit), after);
        let cost = |limit| {
            SCOUTS as f64 * self.point_cost(view, deep, limit) + reference_cost(view, deep, limit)
        };
        let affordable = limits().take_while(|&limit| cost(limit) <= SCOUTING_BUDGET);
        let Some(furthest) = affordable.last() else {
            return Ok(None);
        };
        let counter = PixelCounter::new(context, view, furthest)?;
        let mut counts = counter.count(telling_channel(view), &left[..SCOUTS]).counts;
        context.monitor.check()?;
        counts.sort_unstable_by(f64::total_cmp);
        let second_quickest = counts[1];
        Ok(limits().find(|&limit| limit <= furthest && limit as f64 > second_quickest))
    }

    /// About what it would cost to follow one point that does not escape to this `limit`.
    fn point_cost(&self, view: &View, deep: Option<Outlook>, limit: u64) -> f64 {
        let so_far = self.probe_iterations.max(1.0) * DEEP_ITERATION_COST;
        let in_power_2 = match deep {
            Some(_) => so_far * limit as f64 / self.limit as f64,
            None => SHALLOW_ITERATION_COST * limit as f64,
        };
        in_power_2 * f64::from(view.formula.power - 1)
    }

    /// Whether the reference's periods say that more points may yet escape.
    fn periods_give_a_reason(&self, deep: Outlook) -> bool {
        if deep.is_complete {
            let quickest = self.counts.first().map_or(0, |&count| count as u64);
            self.limit < LONGEST_TAIL * quickest.max(deep.iterations as u64)
        } else {
            self.counts.len() < POINTS / 2 && self.limit < FEW_PERIODS * deep.period as u64
        }
    }

    /// Whether the last three quarters of the iterations freed next to no points.
    fn is_quiet(&self) -> bool {
        let is_late = |&&count: &&f64| count > self.limit as f64 / 4.0;
        let late = self.counts.iter().filter(is_late).count();
        late <= TOLERATED && self.counts.len() > FEW * late
    }

    /// A round max-iter, above which the picture would hardly change.
    pub fn max_iter(&self) -> u64 {
        let ignored = TOLERATED.min(self.counts.len() / FEW);
        let slowest = self.counts.iter().rev().nth(ignored).unwrap_or(&0.0);
        let wanted = (2 * *slowest as u64).max(LEAST_MAX_ITER);
        let round = wanted.next_multiple_of(10u64.pow(wanted.ilog10()));
        round.min(self.limit)
    }

    /// The iterations that the points were given, if none of them escaped.
    pub fn iterations_in_vain(&self) -> Option<u64> {
        self.counts.is_empty().then_some(self.limit)
    }

    /// The count that this share of the escaped points stay under, if any escaped.
    pub fn quantile(&self, share: f64) -> Option<f64> {
        let last = self.counts.len().checked_sub(1)?;
        Some(self.counts[(share * last as f64) as usize])
    }
}

fn next_limit(limit: u64) -> u64 {
    match 4 * limit {
        256_000 => 250_000, // a rounder number
        next => next.min(MAX_ITER),
    }
}

/// About what it would cost to extend a view's reference to this `limit`.
fn reference_cost(view: &View, deep: Option<Outlook>, limit: u64) -> f64 {
    match deep {
        Some(deep) if !deep.is_complete => {
            limit.saturating_sub(deep.iterations as u64) as f64 * reference_iteration_cost(view)
        }
        _ => 0.0,
    }
}

fn first_limit(view: &View) -> u64 {
    let cost = USUAL_FIRST_LIMIT as f64 * reference_iteration_cost(view);
    if cost <= BLANK_BUDGET / 4.0 {
        USUAL_FIRST_LIMIT
    } else {
        LOWEST_LIMIT
    }
}

/// Whole counts, but where a Julia set lies outside radius 2. Those are then all but constant.
fn telling_channel(view: &View) -> Channel {
    let reach = view.formula.reach(length(view.shallow().c));
    if view.formula.set.is_julia() && reach > 2.0 {
        Channel::Smooth
    } else {
        Channel::Whole
    }
}
