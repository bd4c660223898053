//! Proving deep points inside by the shallow loop's method: Newton's, in doubles.
//!
//! Just past the depth at which doubles end, they can no longer count a point, but can still show that its
//! cycle attracts. `shallow::interior` keeps |multiplier| away from 1 by at least 128 times the effect of an
//! error of 1e-15 in each iteration. A change of c is such an error, so a proof holds for every c within about
//! 1e-13 of the rounded one. A view is deep only if its whole error budget is under 4e-15 in the plane
//! (`SMALLEST_BUDGET` in `view::depth`), so the pixel loop would not let a proved point escape.
//!
//! Proofs are tried whenever the work has doubled: between two passes, and within a long one.

use std::ops::Range;

use super::cohort::{Cohort, Group};
use super::inputs::PixelInputs;
use crate::engine::batch::{Batch, C, Counting, ID, Points, Z};
use crate::engine::formula::{Formula, Higher, Rule, Square};
use crate::engine::number::plus;
use crate::engine::shallow::Prover;
use crate::engine::simd::{Lanes, Task, Vector, small_index};

/// The smallest radius of a view, in the plane, in which proofs are tried. A smaller view lies
/// wholly within the margin of one proof, so no proof can succeed if any of its pixels escapes.
pub const LEAST_PROVABLE_RADIUS: f64 = 1e-13;

/// Points to try proofs on, with what it has cost to bring them there.
pub struct Candidates<'a> {
    pub cohort: &'a mut Cohort<f64>,
    /// The reference's iteration at which the points are.
    pub index: usize,
    /// The reference's Z at iteration `index`.
    pub reference: [f64; 2],
    /// The rough number of iterations and BLAs that each point has taken.
    pub work_per_point: u64,
    /// The iterations and BLAs that all the points of the batch have taken.
    pub batch_work: u64,
}

/// The prover for one batch, with the tally of work that decides when it is tried.
#[derive(Default)]
pub struct Proofs {
    prover: Prover,
    /// The points that the prover is working on, each with its whole z and c.
    table: Points,
    /// The iterations and BLAs that a point has taken on the passes so far, on average.
    work_per_point: f64,
    /// The part of the batch's work for which the prover has been given credit.
    credited_work: u64,
}

/// Whether a count reaches a power of 2 as it goes from the start of a `span` to its end.
#[inline]
pub fn reaches_a_power_of_2(span: &Range<usize>) -> bool {
    span.start.leading_zeros() != span.end.leading_zeros()
}

impl Proofs {
    /// Forgets the last batch, before another begins.
    pub fn restart(&mut self) {
        self.prover.restart();
        self.work_per_point = 0.0;
        self.credited_work = 0;
    }

    /// Records a pass, on which this number of `points` took `work` iterations and BLAs together.
    /// Returns the work per point if this pass took it past a power of 2, which is when proofs are
    /// due.
    pub fn after_pass(&mut self, points: usize, work: u64) -> Option<u64> {
        let before = self.work_per_point as usize;
        self.work_per_point += work as f64 / points as f64;
        let after = self.work_per_point as usize;
        reaches_a_power_of_2(&(before..after)).then_some(after as u64)
    }

    /// Drops those of the candidates that can be proved inside.
    #[inline] // see `Kernels`
    pub fn remove_proved_inside(
        &mut self,
        candidates: Candidates,
        inputs: &PixelInputs,
        counting: Counting,
    ) {
        let Candidates {
            cohort,
            index,
            reference,
            work_per_point,
            batch_work,
        } = candidates;
        if cohort.len == 0 {
            return;
        }
        // The prover weighs its cost against the work that it saves. So it is told the work that max-iter would
        // take at the rate so far, which BLAs may have made far less than max-iter itself.
        let iterations = cohort.get::<f64>(0).base + index as f64;
        let rate = (work_per_point as f64 / iterations).min(1.0);
        let whole_work = (rate * counting.max_iter as f64) as u64;
        if !Prover::might_pay(work_per_point, whole_work) {
            return;
        }

        self.table.reset(cohort.len);
        for row in 0..cohort.len {
            let Group { z, dc, id, .. } = cohort.get::<f64>(row);
            let lane = Lanes::first(1);
            self.table.put_pair(Z, lane, plus(reference, z));
            self.table.put_pair(C, lane, plus(inputs.c, dc));
            self.table.put(ID, lane, id);
            self.table.len += 1;
        }
        counting.backend.run(ProofTask {
            formula: inputs.formula,
            recent_work: batch_work - std::mem::replace(&mut self.credited_work, batch_work),
            work_per_point,
            whole_work,
            proofs: self,
        });

        let mut is_left = [false; Batch::SIZE];
        for row in 0..self.table.len {
            is_left[small_index(self.table.get(ID, row))] = true;
        }
        cohort.retain(|point| is_left[small_index(point.id)]);
    }
}

/// A task that runs the prover on the points in its table.
struct ProofTask<'a> {
    formula: Formula,
    /// The iterations and BLAs of all points since the prover was last called.
    recent_work: u64,
    /// The iterations and BLAs that one point has taken so far.
    work_per_point: u64,
    /// The iterations and BLAs that one point would take to reach max-iter.
    whole_work: u64,
    proofs: &'a mut Proofs,
}

impl ProofTask<'_> {
    fn prove<V: Vector, S: Vector, R: Rule>(self, rule: R) {
        let Proofs { prover, table, .. } = self.proofs;
        prover.earn(self.recent_work / R::Seldom::<V, S>::LANES as u64);
        prover.remove_proved::<R::Seldom<V, S>>(rule, table, self.work_per_point, self.whole_work);
    }
}

impl Task for ProofTask<'_> {
    fn run<V: Vector, S: Vector>(self) {
        debug_assert!(!self.formula.set.folds(), "the prover knows no folds");
        match self.formula {
            Formula { power: 2, .. } => self.prove::<V, S, _>(Square::PLAIN),
            formula => self.prove::<V, S, _>(Higher(formula)),
        }
    }
}
