//! The perturbed steps themselves, for points that cannot skip.
//!
//! As in the shallow loop, a run of steps has no branch. A point that escapes or needs rebasing
//! on the way is set aside as it was before the run, and replayed to find where.

use std::ops::Range;

use super::cohort::Cohort;
use super::delta::{Delta, Scalar, Step};
use super::reference::Track;
use super::skip::{Skip, TOLERANCE, dot};
use super::{BASE, LEAF};
use crate::engine::formula::norm;
use crate::engine::points::{C, Points, Z};
use crate::engine::simd::{Lanes, Mask, Real, Vector};

/// A point is rebased when `|Z + z|²` falls below this share of `|Z|²`. Waiting that long costs
/// five of its 53 bits, and keeps points together on the reference for far longer.
const REBASE_BELOW: f64 = 1.0 / 1024.0;

/// A point that stays within this share of Z needs no rebasing. Nor can it escape, while Z keeps
/// a margin of 16 times as much. Its steps go untested.
const QUIET: f64 = 1.0 / 128.0;

/// A step of the reference, in the form that the loop needs.
#[derive(Clone, Copy)]
struct Prepared<S> {
    z: [S; 2],
    /// 2Z, after the fold if there is one.
    twice: [S; 2],
    /// What the fold multiplies Z's parts by.
    signs: [S; 2],
    /// A point goes on while `|Z + z|² - |Z|²` is between these.
    floor: S,
    ceiling: S,
}

impl<S: Scalar> Prepared<S> {
    #[inline(always)]
    fn new<const FOLD: bool>(step: &Step<S>, slack: f64) -> Self {
        let sign = |part: S| S::select(S::splat(0.0).le(part), S::splat(1.0), S::splat(-1.0));
        let [x, y] = if FOLD { step.z.map(S::abs) } else { step.z };
        Prepared {
            z: step.z,
            twice: [x + x, y + y],
            signs: step.z.map(sign),
            floor: norm([x, y]) * S::splat(REBASE_BELOW - 1.0),
            ceiling: step.margin + S::splat(slack),
        }
    }

    /// Returns the next z, and `|Z + z|² - |Z|²` for this one.
    #[inline(always)]
    fn perturb<D: Delta<Scalar = S>, const FOLD: bool>(
        &self,
        mut z: [D; 2],
        dc: [D; 2],
    ) -> ([D; 2], D) {
        let twice = D::broadcast_pair(self.twice);
        if FOLD {
            for (part, x) in z.iter_mut().enumerate() {
                // |X + x| - |X| is ±x on X's side of the fold, and -2|X| ∓ x across it.
                let same_side = *x * D::broadcast(self.signs[part]);
                let mirror = D::broadcast(self.twice[part] * S::splat(-1.0));
                *x = same_side.max(mirror - same_side);
            }
        }
        let [x, y] = z;
        let sum = [twice[0] + x, twice[1] + y];
        let re = sum[0].mul_add(x, (sum[1] * D::splat(-1.0)).mul_add(y, dc[0]));
        let im = sum[0].mul_add(y, sum[1].mul_add(x, dc[1]));
        ([re, im], dot(sum, z))
    }

    #[inline(always)]
    fn lets_pass<D: Delta<Scalar = S>>(&self, excess: D) -> D::Mask {
        excess
            .le(D::broadcast(self.ceiling))
            .and(D::broadcast(self.floor).le(excess))
    }
}

/// Up to [`LEAF`] steps of a reference orbit.
pub struct Leaf<'a, S> {
    steps: &'a [Step<S>],
    /// What bounds the growth of a difference on these steps.
    skip: Option<&'a Skip<S>>,
    /// The index of the first in its orbit.
    start: usize,
    max_iter: f64,
    slack: f64,
}

impl<'a, S: Scalar> Leaf<'a, S> {
    pub fn new(track: &'a Track<S>, steps: Range<usize>, max_iter: f64, slack: f64) -> Self {
        Leaf {
            start: steps.start,
            skip: track.skips.get(0, steps.start),
            steps: &track.steps[steps],
            max_iter,
            slack,
        }
    }

    /// Takes the cohort's points from row `from` on through these steps. Those that escape go to
    /// `escaped`, with the whole Z + z and the steps behind them. `aside` is scratch space.
    pub fn run<D: Delta<Scalar = S>, const FOLD: bool>(
        &self,
        cohort: &mut Cohort,
        from: usize,
        aside: &mut Points,
        escaped: &mut Points,
    ) {
        let Cohort { walking, rebased } = cohort;
        let steps_left = self.max_iter - (self.start + self.steps.len()) as f64;
        aside.len = 0;
        D::Lanes::enter(
            #[inline(always)]
            || {
                let mut prepared = [Prepared::new::<FOLD>(&self.steps[0], self.slack); LEAF];
                for (prepared, step) in prepared.iter_mut().zip(self.steps) {
                    *prepared = Prepared::new::<FOLD>(step, self.slack);
                }
                let steps = &prepared[..self.steps.len()];

                let has_margin = |step: &Step<S>| step.margin > S::splat(16.0 * QUIET);
                let bound = self
                    .skip
                    .filter(|_| !FOLD && self.steps.iter().all(has_margin));

                let mut kept = from;
                for row in (from..walking.len).step_by(D::Lanes::LANES) {
                    let mut z = D::get(walking, Z, row);
                    let dc = D::get(walking, C, row);
                    let mut passed = D::Lanes::every_lane();
                    let present = walking.present::<D::Lanes>(row);
                    if let Some(bound) = bound
                        && !(present & !bound.holds(z, dc, QUIET / TOLERANCE)).any()
                    {
                        for step in steps {
                            z = step.perturb::<D, FOLD>(z, dc).0;
                        }
                    } else {
                        for step in steps {
                            let excess;
                            (z, excess) = step.perturb::<D, FOLD>(z, dc);
                            passed = passed.and(step.lets_pass(excess));
                        }
                    }
                    let passed = passed.lanes();
                    let in_time = walking.get::<D::Lanes>(BASE, row).at_most(steps_left);
                    aside.append::<D::Lanes>(walking, row, present & !passed, D::COLUMNS);
                    D::set(walking, Z, row, z);
                    walking.keep::<D::Lanes>(row, present & passed & in_time, &mut kept);
                }
                walking.len = kept;

                for row in (0..aside.len).step_by(D::Lanes::LANES) {
                    let within = self.replay::<D, FOLD>(steps, aside, row);
                    let in_time = aside.get::<D::Lanes>(BASE, row).at_most(self.max_iter);
                    let lanes = aside.present::<D::Lanes>(row) & in_time;
                    rebased.append::<D::Lanes>(aside, row, lanes & within, D::COLUMNS);
                    escaped.append_as_doubles::<D>(aside, row, lanes & !within);
                }
            },
        );
    }

    /// Stops each point at its first event, with Z + z for its z and its base brought up to date.
    /// Returns the lanes that have not escaped.
    #[inline(always)]
    fn replay<D: Delta<Scalar = S>, const FOLD: bool>(
        &self,
        steps: &[Prepared<S>],
        points: &mut Points,
        row: usize,
    ) -> Lanes {
        let mut z = D::get(points, Z, row);
        let dc = D::get(points, C, row);
        let mut whole = z;
        let mut room = D::splat(0.0);
        let mut index = D::Lanes::splat(0.0);
        let mut going = D::Lanes::every_lane();
        for (step, number) in steps.iter().zip(self.start..) {
            let (next, excess) = step.perturb::<D, FOLD>(z, dc);
            for part in 0..2 {
                whole[part] = D::select(going, D::broadcast(step.z[part]) + z[part], whole[part]);
            }
            room = D::select(going, D::broadcast(step.ceiling) - excess, room);
            index = D::Lanes::select(going, D::Lanes::splat(number as f64), index);
            going = going.and(step.lets_pass(excess));
            z = next;
        }
        D::set(points, Z, row, whole);
        points.set(BASE, row, points.get::<D::Lanes>(BASE, row) + index);
        D::splat(0.0).le(room).lanes()
    }
}
