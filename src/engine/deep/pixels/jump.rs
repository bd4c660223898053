//! Taking a cohort over one BLA, and rebasing it, in either kind of number.
//!
//! At the start of a BLA, each point is judged: it takes the BLA, or must be rebased, or is left to
//! take the BLA's parts. Points that have outgrown the BLAs would be judged in vain at every node,
//! so a look at their size comes first.

use super::cohort::{Cohorts, DeltaNumber, Group};
use crate::engine::batch::present;
use crate::engine::formula::MAX_POWER;
use crate::engine::shortcuts::{Shortcut, Shortcuts};
use crate::engine::simd::{Lanes, Vector, vectorized};

/// The share of `|Z|²` below which `|Z + z|²` makes a point rebase. In power 2, waiting that long
/// costs five of a delta's 53 bits, and keeps points together on the reference for far longer.
///
/// A higher power N magnifies the loss, so its share is the (N - 1)th root of that of power 2.
#[inline(always)]
pub fn rebase_below(power: u32) -> f64 {
    const SHARES: [f64; MAX_POWER as usize - 1] =
        [1.0 / 1024.0, 0.03, 0.1, 0.18, 0.25, 0.31, 0.37, 0.42, 0.46];
    SHARES[power as usize - 2]
}

/// The share of `|Z|²` below which `|Z + z|²` makes a point rebase instead of taking a BLA. It is
/// the (N - 1)th root of 1/4, which limits the growth of the point's lever: see `error_budget`.
#[inline(always)]
pub fn rebase_before_bla_below(power: u32) -> f64 {
    const SHARES: [f64; MAX_POWER as usize - 1] =
        [0.25, 0.5, 0.63, 0.71, 0.76, 0.8, 0.82, 0.84, 0.86];
    SHARES[power as usize - 2]
}

/// What becomes of a group at the start of a BLA.
pub struct Verdict<V> {
    /// The lanes for which the BLA holds.
    pub takes_bla: Lanes,
    /// The lanes that must be rebased first.
    pub rebases: Lanes,
    /// The group after the BLA.
    pub after: Group<V>,
}

/// A BLA, prepared for a cohort in f64 or for one in `FloatExp`.
pub trait Jump<W: DeltaNumber> {
    /// The lanes that might take the BLA or be gathered, by a quick test of their size. No other
    /// lane can.
    fn might_matter<V: Vector>(&self, group: &Group<V>) -> Lanes;
    /// Decides which lanes take the BLA and which are rebased, and applies the BLA to all.
    fn judge<V: Vector>(&self, group: Group<V>) -> Verdict<V>;
}

/// A point of the reference, at which pixels can leave it for the start of the orbit of 0.
pub trait Rebase<W: DeltaNumber> {
    /// The group with Z + z for its z. Where that lengthens a point's lever, its allowance shrinks
    /// by the same factor.
    fn rebased<V: Vector>(&self, group: Group<V>) -> Group<V>;
}

/// Takes those `points` whose deltas are of type `W` over a BLA. Points that must be rebased move
/// to `leaving` instead, and those for which the BLA does not hold move to `refused`, both
/// unchanged. Returns the number of points that were judged.
#[inline(always)]
pub fn jump<V: Vector, W: DeltaNumber>(
    bla: &impl Jump<W>,
    shortcuts: Shortcuts,
    points: &mut Cohorts,
    refused: &mut Cohorts,
    leaving: &mut Cohorts,
) -> usize {
    let cohort = W::cohort(points);
    let refused = W::cohort(refused);
    let leaving = W::cohort(leaving);
    vectorized!(V, {
        // Often it holds for none, and then nothing need be moved.
        let len = cohort.len;
        let mut is_useful = false;
        for row in cohort.rows::<V>() {
            is_useful = (bla.might_matter(&cohort.get::<V>(row)) & present::<V>(row, len)).any();
            if is_useful {
                break;
            }
        }
        if !is_useful && shortcuts.has(Shortcut::QuickRejection) {
            refused.absorb(cohort);
            return 0;
        }

        let rows = cohort.rows::<V>();
        cohort.len = 0;
        for row in rows {
            let group = cohort.get::<V>(row);
            let verdict = bla.judge(group);
            let present = present::<V>(row, len);
            let takers = present & verdict.takes_bla;
            let leavers = present & verdict.rebases;
            debug_assert!(!(takers & leavers).any(), "a point cannot do both");
            if takers != present {
                leaving.push(leavers, group);
                refused.push(present & !takers & !leavers, group);
            }
            cohort.put_back(row, takers, verdict.after);
        }
        len
    })
}

/// Rebases all of `leaving`, which is at iteration `index`, and adds it to `rebased`. Points that have
/// used up their iterations are dropped. At the end of a pass, all get a `new_allowance`: see `error_budget`.
#[inline(always)]
pub fn rebase<V: Vector, W: DeltaNumber>(
    reference: &impl Rebase<W>,
    index: usize,
    max_iter: f64,
    new_allowance: Option<f64>,
    leaving: &mut Cohorts,
    rebased: &mut Cohorts,
) {
    let leaving = W::cohort(leaving);
    let rebased = W::cohort(rebased);
    vectorized!(V, {
        for row in leaving.rows::<V>() {
            let mut group = reference.rebased(leaving.get::<V>(row));
            group.base = group.base + V::splat(index as f64);
            if let Some(allowance) = new_allowance {
                group.allowance = V::splat(allowance);
            }
            let in_time = group.base.at_most(max_iter);
            rebased.push(present::<V>(row, leaving.len) & in_time, group);
        }
        leaving.len = 0;
    });
}
