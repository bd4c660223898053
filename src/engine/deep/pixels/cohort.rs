//! Points that are at the same iteration of the reference, and so can share its numbers.
//!
//! Each iteration needs Z, and each BLA its matrices. If every lane were at an iteration of its
//! own, each would have to fetch its own. In a *cohort*, one fetch serves all.

use std::marker::PhantomData;

use super::table::Table;
use crate::engine::batch::Batch;
use crate::engine::number::FloatExp;
use crate::engine::simd::{Lanes, Vector};

/// The numbers in which a delta is kept: [`f64`] or [`FloatExp`].
pub trait DeltaNumber: Sized {
    const HAS_EXPONENT: bool;

    /// The cohort of `points` whose deltas are of this type.
    fn cohort(points: &mut Cohorts) -> &mut Cohort<Self>;
}

impl DeltaNumber for f64 {
    const HAS_EXPONENT: bool = false;

    fn cohort(points: &mut Cohorts) -> &mut Cohort<f64> {
        &mut points.in_f64
    }
}

impl DeltaNumber for FloatExp {
    const HAS_EXPONENT: bool = true;

    fn cohort(points: &mut Cohorts) -> &mut Cohort<FloatExp> {
        &mut points.in_float_exp
    }
}

/// The numbers of as many points as a vector has lanes, one point in each lane.
#[derive(Clone, Copy)]
pub struct Group<V> {
    /// The delta of z from the reference orbit.
    pub z: [V; 2],
    /// The delta of c from the reference's c.
    pub dc: [V; 2],
    /// The point's place in its batch.
    pub id: V,
    /// The pixel's iteration minus the reference's iteration.
    pub base: V,
    /// The highest error ratio of a BLA that the point can still afford.
    pub allowance: V,
    /// The base-2 exponent of z, in a cohort of `FloatExp`s. The exponent of dc is the same for the
    /// whole view, and is not stored.
    pub exponent: V,
}

/// A table of points, column by column. Lanes past the end hold stale numbers.
pub struct Cohort<W> {
    table: Table,
    pub len: usize,
    width: PhantomData<W>,
}

impl<W: DeltaNumber> Cohort<W> {
    /// An empty cohort, in one of the `spare` tables if there is any.
    pub fn new(spare: &mut Vec<Table>) -> Self {
        Cohort {
            table: spare.pop().unwrap_or_else(Table::new),
            len: 0,
            width: PhantomData,
        }
    }

    /// Hands the cohort's table back to the `spare` ones.
    pub fn recycle(self, spare: &mut Vec<Table>) {
        spare.push(self.table);
    }

    /// The row at which each group of this cohort starts.
    #[inline(always)]
    pub fn rows<V: Vector>(&self) -> impl Iterator<Item = usize> + use<V, W> {
        (0..self.len.min(Batch::SIZE).div_ceil(V::LANES)).map(|vector| vector * V::LANES)
    }

    /// The group of points that starts at `row`.
    #[inline(always)]
    pub fn get<V: Vector>(&self, row: usize) -> Group<V> {
        let [re, im, c_re, c_im, id, base, allowance, exponent] = self.table.columns();
        Group {
            z: [V::load(&re[row..]), V::load(&im[row..])],
            dc: [V::load(&c_re[row..]), V::load(&c_im[row..])],
            id: V::load(&id[row..]),
            base: V::load(&base[row..]),
            allowance: V::load(&allowance[row..]),
            exponent: if W::HAS_EXPONENT {
                V::load(&exponent[row..])
            } else {
                V::splat(0.0)
            },
        }
    }

    /// Adds the chosen `lanes` of a group.
    #[inline(always)]
    pub fn push<V: Vector>(&mut self, lanes: Lanes, group: Group<V>) {
        if !lanes.any() {
            return;
        }
        debug_assert!(self.len + lanes.count() <= Batch::SIZE);
        let row = self.len.min(Batch::SIZE); // it never is more, and this spares checks
        let [re, im, c_re, c_im, id, base, allowance, exponent] = self.table.columns_mut();
        group.z[0].compress(lanes, &mut re[row..]);
        group.z[1].compress(lanes, &mut im[row..]);
        group.dc[0].compress(lanes, &mut c_re[row..]);
        group.dc[1].compress(lanes, &mut c_im[row..]);
        group.id.compress(lanes, &mut id[row..]);
        group.base.compress(lanes, &mut base[row..]);
        group.allowance.compress(lanes, &mut allowance[row..]);
        if W::HAS_EXPONENT {
            group.exponent.compress(lanes, &mut exponent[row..]);
        }
        self.len = row + lanes.count();
    }

    /// Like [`push`](Self::push), for a cohort that is being written over the rows that have been
    /// read. The group came from `row`, and only its z and its allowance have changed.
    #[inline(always)]
    pub fn put_back<V: Vector>(&mut self, row: usize, lanes: Lanes, group: Group<V>) {
        debug_assert!(self.len <= row, "it would overwrite unread rows");
        if self.len != row || lanes != Lanes::first(V::LANES) {
            return self.push(lanes, group);
        }
        let [re, im, .., allowance, exponent] = self.table.columns_mut();
        group.z[0].store(&mut re[row..]);
        group.z[1].store(&mut im[row..]);
        group.allowance.store(&mut allowance[row..]);
        if W::HAS_EXPONENT {
            group.exponent.store(&mut exponent[row..]);
        }
        self.len += V::LANES;
    }

    /// Moves all the points of `other` into this cohort.
    pub fn absorb(&mut self, other: &mut Self) {
        if other.len > self.len {
            std::mem::swap(self, other);
        }
        let len = std::mem::take(&mut other.len);
        if len > 0 {
            let used = self.table.columns().len() - usize::from(!W::HAS_EXPONENT);
            let theirs = &other.table.columns()[..used];
            for (own, theirs) in self.table.columns_mut().iter_mut().zip(theirs) {
                own[self.len..][..len].copy_from_slice(&theirs[..len]);
            }
            self.len += len;
        }
    }

    /// Keeps the points for which `keep` is true, looking at them one by one.
    pub fn retain(&mut self, mut keep: impl FnMut(&Group<f64>) -> bool) {
        for row in 0..std::mem::take(&mut self.len) {
            let point = self.get::<f64>(row);
            if keep(&point) {
                self.put_back(row, Lanes::first(1), point);
            }
        }
    }
}

/// The points at one iteration: a cohort in f64, and one in `FloatExp`.
pub struct Cohorts {
    pub in_f64: Cohort<f64>,
    pub in_float_exp: Cohort<FloatExp>,
}

impl Cohorts {
    pub fn new(spare: &mut Vec<Table>) -> Cohorts {
        Cohorts {
            in_f64: Cohort::new(spare),
            in_float_exp: Cohort::new(spare),
        }
    }

    pub fn len(&self) -> usize {
        self.in_f64.len + self.in_float_exp.len
    }

    pub fn absorb(&mut self, other: &mut Cohorts) {
        self.in_f64.absorb(&mut other.in_f64);
        self.in_float_exp.absorb(&mut other.in_float_exp);
    }

    pub fn recycle(self, spare: &mut Vec<Table>) {
        self.in_float_exp.recycle(spare);
        self.in_f64.recycle(spare);
    }
}
