//! A quick look at a few pixels of a view, from which its defaults are chosen.

use super::scattered::{POINTS, PROBES, PixelCounter, distinct, scattered_pixels};
use crate::engine::batch::{Channel, MAX_ITER, Work};
use crate::engine::deep::{Outlook, reference_iteration_cost};
use crate::engine::number::length;
use crate::engine::sampler::Context;
use crate::engine::simd::Vector;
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

/// What a cohort's visit to a node of the BLA tree costs besides its iterations.
const NODE_VISIT_COST: f64 = 30.0;

/// Whole regions of a ship are chaotic. No point there can be proved inside, and a few more escape at every
/// higher limit. So a limit that doubles the cost of a ship's picture must free this share of its pixels.
const SHARE_PER_DOUBLING: f64 = 0.005;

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
    /// What one point that did not escape cost in the latest round, in about nanoseconds.
    stayer_cost: f64,
    /// Whether the set is a ship. See [`SHARE_PER_DOUBLING`].
    is_ship: bool,
    /// Whether the survey ended because the picture is too small to afford another round.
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
        let mut survey = Survey {
            is_ship: view.formula.set.folds(),
            ..Survey::default()
        };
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
            let stayers = Scouts::follow(&counter, limit, &left);
            survey.stayer_cost = stayers.cost_of_each;
            let deep = counter.sampler.outlook();
            drop(counter); // a reference that is not in use grows in place
            match survey.judge(context, view, deep, earlier, &left)? {
                Decision::Continue(next) => limit = next,
                Decision::Done => break,
                Decision::OverBudget => {
                    survey.stopped_short = !survey.counts.is_empty() || !stayers.are_proved_inside;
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
        let (probes, others) = left.split_at(PROBES.min(left.len()));
        let counts = count(probes).counts;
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
        let point_cost = self.stayer_cost * next as f64 / self.limit as f64;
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
        } else if cost_of(left) > budget {
            Decision::OverBudget
        } else if reference_cost > budget.max(BLANK_BUDGET) {
            if is_blank {
                Decision::Done
            } else {
                Decision::OverBudget
            }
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
        let mut limit = self.limit;
        let mut cost_of_each = self.stayer_cost;
        // Each round is priced by the one before, since a deep point's iterations differ widely in cost.
        while limit < MAX_ITER {
            let next = next_limit(limit);
            let cost = SCOUTS as f64 * cost_of_each * next as f64 / limit as f64;
            if cost + reference_cost(view, deep, next) > SCOUTING_BUDGET {
                break;
            }
            let scouts = Scouts::follow(&PixelCounter::new(context, view, next)?, next, left);
            context.monitor.check()?;
            if scouts.escaped > 1 {
                return Ok(Some(next));
            }
            limit = next;
            cost_of_each = scouts.cost_of_each;
        }
        Ok(None)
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

    /// Whether the last three quarters of the iterations freed next to no points, or too few for their cost.
    fn is_quiet(&self) -> bool {
        if self.worthwhile_limit() <= self.limit / 4 {
            return true;
        }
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
        round.min(self.worthwhile_limit())
    }

    /// The limit up to which the points that a ship's iterations free are worth their cost. The first
    /// round always counts as worth it, and so does every round in the other sets.
    fn worthwhile_limit(&self) -> u64 {
        if !self.is_ship || self.counts.is_empty() {
            return self.limit;
        }
        let worth = |limit: u64| {
            let escaped =
                &self.counts[..self.counts.partition_point(|&count| count < limit as f64)];
            let stayers = (POINTS - escaped.len()) as f64;
            let iterations = escaped.iter().sum::<f64>() + stayers * limit as f64;
            escaped.len() as f64 / POINTS as f64 - SHARE_PER_DOUBLING * Vector::log2(iterations)
        };
        let halves = std::iter::successors(Some(self.limit), |limit| Some(limit / 2));
        let limits = halves.take_while(|&limit| limit >= USUAL_FIRST_LIMIT);
        limits
            .max_by(|&a, &b| worth(a).total_cmp(&worth(b)))
            .unwrap_or(self.limit)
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

/// What became of the first few points that had not escaped, when they were followed by themselves.
struct Scouts {
    escaped: usize,
    /// What one of them cost, in about nanoseconds.
    cost_of_each: f64,
    /// Whether the shallow loop stopped them all long before the limit. CPUs may differ in this, so only
    /// advice may depend on it.
    are_proved_inside: bool,
}

impl Scouts {
    fn follow(counter: &PixelCounter, limit: u64, left: &[usize]) -> Scouts {
        let pixels = &left[..SCOUTS.min(left.len())];
        let counted = counter.count(telling_channel(counter.view), pixels);
        let escaped = counted.counts.iter().filter(|&&count| count < limit as f64);
        let Work {
            perturbed_iterations,
            node_visits,
            ..
        } = counted.work;
        // The shallow loop's work differs between CPUs, so its points are charged in full.
        let in_power_2 = if counter.sampler.is_deep() {
            let cost = DEEP_ITERATION_COST * perturbed_iterations as f64
                + NODE_VISIT_COST * node_visits as f64;
            (cost / distinct(pixels).len().max(1) as f64).max(DEEP_ITERATION_COST)
        } else {
            SHALLOW_ITERATION_COST * limit as f64
        };
        Scouts {
            escaped: escaped.count(),
            are_proved_inside: !counter.sampler.is_deep() && counted.work.iterations < limit,
            cost_of_each: in_power_2 * f64::from(counter.view.formula.power - 1),
        }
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
