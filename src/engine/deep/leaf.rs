//! Plain perturbed steps, for points that cannot skip a leaf.
//!
//! As in the shallow loop, a run of steps has no branch. A point that escapes or needs rebasing
//! on the way is set aside as it was before the run, and replayed to find where.

use super::cohort::{Cohort, Group, present};
use super::narrow::{NarrowSkip, NarrowStep};
use super::skip::TOLERANCE;
use crate::engine::formula::Rule;
use crate::engine::simd::{Mask, Vector};

/// The most steps in a run.
pub const RUN: usize = 16;

/// A point that stays within this share of Z, and of Z's margin, can neither escape nor need
/// rebasing. Its steps go untested.
const QUIET: f64 = 1.0 / 16.0;

/// Some steps of a leaf.
pub struct Steps<'a, R> {
    pub rule: R,
    pub steps: &'a [NarrowStep<R>],
    /// The index of the first in its orbit.
    pub start: usize,
    /// A skip that begins with them, and so bounds the growth of a difference.
    pub bound: Option<&'a NarrowSkip<R>>,
    pub max_iter: f64,
}

impl<R: Rule> Steps<'_, R> {
    /// Takes a cohort through the steps. Points with an event on the way go to `aside` instead.
    #[inline(always)]
    pub fn run<V: Vector>(&self, cohort: &mut Cohort<false>, aside: &mut Cohort<false>) {
        let steps_left = self.max_iter - (self.start + self.steps.len()) as f64;
        V::enter(
            #[inline(always)]
            || {
                let rows = cohort.rows::<V>();
                let len = std::mem::take(&mut cohort.len);
                for row in rows {
                    let group = cohort.get::<V>(row);
                    let present = present::<V>(row, len);
                    let mut z = group.z;
                    let mut passed = V::every_lane();
                    if !R::ALWAYS_FOLDS
                        && let Some(bound) = self.bound.filter(|_| !self.rule.folds())
                        && !(present & !bound.holds(&group, QUIET / TOLERANCE)).any()
                    {
                        for step in self.steps {
                            z = step.perturb(z, group.dc).next;
                        }
                    } else {
                        for step in self.steps {
                            let perturbed = step.perturb(z, group.dc);
                            passed = passed.and(step.lets_pass(perturbed.excess));
                            z = perturbed.next;
                        }
                    }
                    // Reading it again is cheaper than holding it in registers.
                    let group = std::hint::black_box(&*cohort).get::<V>(row);
                    let passed = passed.lanes();
                    let in_time = group.base.at_most(steps_left);
                    aside.push(present & !passed, group);
                    cohort.put_back(row, present & passed & in_time, Group { z, ..group });
                }
            },
        );
    }

    /// Stops each point of `aside` at its first event. It goes to `rebased` or to `escaped`, with
    /// Z + z for its z and its base brought up to date.
    #[inline(always)]
    pub fn replay<V: Vector>(
        &self,
        aside: &mut Cohort<false>,
        rebased: &mut Cohort<false>,
        escaped: &mut Cohort<false>,
    ) {
        V::enter(
            #[inline(always)]
            || {
                for row in aside.rows::<V>() {
                    let mut group = aside.get::<V>(row);
                    let mut z = group.z;
                    let mut room = V::splat(0.0);
                    let mut base = group.base + V::splat(self.start as f64);
                    let mut going = V::counting_from(row + 1).le(V::splat(aside.len as f64));
                    for step in self.steps {
                        let perturbed = step.perturb(z, group.dc);
                        let whole = [V::splat(step.z[0]) + z[0], V::splat(step.z[1]) + z[1]];
                        group.z = V::select_pair(going, whole, group.z);
                        room = V::select(going, V::splat(step.ceiling) - perturbed.excess, room);
                        going = going.and(step.lets_pass(perturbed.excess));
                        base = V::select(going, base + V::splat(1.0), base);
                        z = perturbed.next;
                        if !going.any() {
                            break;
                        }
                    }
                    group.base = base;
                    let lanes = present::<V>(row, aside.len) & base.at_most(self.max_iter);
                    let within = V::splat(0.0).le(room).lanes();
                    rebased.push(lanes & within, group);
                    escaped.push(lanes & !within, group);
                }
                aside.len = 0;
            },
        );
    }
}
