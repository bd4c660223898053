//! Plain perturbed iterations, for points that cannot take a leaf's BLA.
//!
//! As in the shallow loop, a run of iterations has no branch. A point that escapes or needs
//! rebasing on the way is set aside as it was before the run, and replayed to find where.

use super::cohort::{Cohort, Group};
use super::in_f64::PreparedPoint;
use crate::engine::batch::present;
use crate::engine::deep::bla::Escape;
use crate::engine::formula::Rule;
use crate::engine::number::plus;
use crate::engine::simd::{Mask, Vector, vectorized};

/// The most iterations that are taken without a branch.
pub const MOST_ITERATIONS: usize = 16;

/// Up to [`MOST_ITERATIONS`] consecutive iterations of a leaf.
pub struct LeafRun<'a, R> {
    /// The reference's point at each iteration of the run.
    pub points: &'a [PreparedPoint<R>],
    /// The index of the run's first iteration in its orbit.
    pub start: usize,
    pub max_iter: f64,
    pub escape: Escape,
}

impl<R: Rule> LeafRun<'_, R> {
    /// Takes a cohort through the run. Points that escape or need a rebase on the way move to
    /// `aside` instead, unchanged.
    #[inline(always)]
    pub fn run<V: Vector>(&self, cohort: &mut Cohort<f64>, aside: &mut Cohort<f64>) {
        let iterations_left = self.max_iter - (self.start + self.points.len()) as f64;
        // Where an escape is final, a test at the last iteration finds every earlier one too.
        let (untested, tested) = self.points.split_at(match self.escape {
            Escape::IsFinal => self.points.len() - 1,
            Escape::MayReturn => 0,
        });
        vectorized!(V, {
            let rows = cohort.rows::<V>();
            let len = std::mem::take(&mut cohort.len);
            for row in rows {
                let group = cohort.get::<V>(row);
                let present = present::<V>(row, len);
                let mut z = group.z;
                let mut passed = V::every_lane();
                for reference in untested {
                    let perturbed = reference.perturb(z, group.dc);
                    passed = passed.and(reference.needs_no_rebase(perturbed.excess));
                    z = perturbed.next;
                }
                for reference in tested {
                    let perturbed = reference.perturb(z, group.dc);
                    passed = passed.and(reference.lets_pass(perturbed.excess));
                    z = perturbed.next;
                }
                // Reading the group again is cheaper than holding it in registers.
                let group = std::hint::black_box(&*cohort).get::<V>(row);
                let passed = passed.lanes();
                let in_time = group.base.at_most(iterations_left);
                aside.push(present & !passed, group);
                cohort.put_back(row, present & passed & in_time, Group { z, ..group });
            }
        });
    }

    /// Repeats the run for each point of `aside`, up to the iteration at which it escapes or needs
    /// a rebase. The point then moves to `escaped` or to `rebased`, with the whole Z + z for its
    /// `z`, and all its iterations for its `base`.
    #[inline(always)]
    pub fn replay<V: Vector>(
        &self,
        aside: &mut Cohort<f64>,
        rebased: &mut Cohort<f64>,
        escaped: &mut Cohort<f64>,
    ) {
        vectorized!(V, {
            for row in aside.rows::<V>() {
                let mut group = aside.get::<V>(row);
                let mut z = group.z;
                let mut room = V::splat(0.0);
                let mut base = group.base + V::splat(self.start as f64);
                let mut going = V::counting_from(row + 1).le(V::splat(aside.len as f64));
                for reference in self.points {
                    let perturbed = reference.perturb(z, group.dc);
                    let whole = plus(V::splat_pair(reference.z), z);
                    group.z = V::select_pair(going, whole, group.z);
                    room = V::select(going, V::splat(reference.ceiling) - perturbed.excess, room);
                    going = going.and(reference.lets_pass(perturbed.excess));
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
        });
    }
}
