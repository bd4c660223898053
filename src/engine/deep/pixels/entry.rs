//! How the points of a batch enter the pixel loop: at iteration 0, or with a head start.

use super::cohort::{Cohorts, Group};
use super::in_float_exp::{in_f64, with_delta};
use super::inputs::PixelInputs;
use crate::engine::batch::{Batch, INSIDE, present};
use crate::engine::number::FloatExpComplex;
use crate::engine::simd::{Lanes, MAX_LANES, Vector, vectorized};
use crate::engine::view::least_f64_exponent;

/// The iterations that a point has already taken, and the z that they led to. The point goes on as a rebased
/// one does: z is its delta from the start of the orbit of 0.
#[derive(Clone, Copy)]
pub struct HeadStart {
    pub iterations: f64,
    pub z: FloatExpComplex,
}

/// The head start of each point of a batch, column by column. Each column has room for a vector past its end.
#[derive(Default)]
pub struct HeadStarts {
    /// The number of iterations in each point's head start: 0 if it has none, and [`INSIDE`] if the
    /// point need not be followed.
    pub iterations: Vec<f64>,
    /// The mantissas of the real and the imaginary part of each point's z.
    pub z: [Vec<f64>; 2],
    /// The base-2 exponent of each point's z.
    pub exponent: Vec<f64>,
    /// The share of the view's allowance that each point gets. It is under 1 where the point's
    /// lever is longer than the view's.
    pub allowance_share: Vec<f64>,
}

impl HeadStarts {
    /// Starts on a batch of `len` points, of which none has a head start.
    pub fn reset(&mut self, len: usize) {
        self.iterations.clear();
        let [re, im] = &mut self.z;
        for column in [
            &mut self.iterations,
            re,
            im,
            &mut self.exponent,
            &mut self.allowance_share,
        ] {
            column.resize(len + MAX_LANES, 0.0);
        }
    }

    /// Overwrites these head starts with those of `other`, reusing the memory.
    pub fn copy_from(&mut self, other: &HeadStarts) {
        self.iterations.clone_from(&other.iterations);
        self.z.clone_from(&other.z);
        self.exponent.clone_from(&other.exponent);
        self.allowance_share.clone_from(&other.allowance_share);
    }

    /// Takes a point's head start away again.
    pub fn withdraw(&mut self, id: usize) {
        self.iterations[id] = 0.0;
    }

    pub fn has_none(&self, id: usize) -> bool {
        self.iterations[id] == 0.0
    }

    /// Takes note that a point is inside the set.
    pub fn drop(&mut self, id: usize) {
        self.iterations[id] = INSIDE;
    }

    pub fn is_dropped(&self, id: usize) -> bool {
        self.iterations[id] == INSIDE
    }

    /// The head start of a point that has not been dropped.
    pub fn get(&self, id: usize) -> Option<HeadStart> {
        (self.iterations[id] > 0.0).then(|| HeadStart {
            iterations: self.iterations[id],
            z: FloatExpComplex::scaled([self.z[0][id], self.z[1][id]], self.exponent[id]),
        })
    }

    /// Gives a point a head start and the whole of the view's allowance. The point's lever must be
    /// within the view's.
    pub fn set(&mut self, id: usize, HeadStart { iterations, z }: HeadStart) {
        self.iterations[id] = iterations;
        [self.z[0][id], self.z[1][id]] = z.mantissa();
        self.exponent[id] = z.exponent();
        self.allowance_share[id] = 1.0;
    }
}

/// Turns the points of a batch into deltas. Those with a head start go to `rebased`, and the others to `fresh`.
#[inline(always)]
pub fn enter<V: Vector>(
    inputs: &PixelInputs,
    batch: &Batch,
    head_starts: &HeadStarts,
    fresh: &mut Cohorts,
    rebased: &mut Cohorts,
) {
    let len = batch.counts().len();
    assert!(len <= Batch::SIZE);
    let spacing = inputs.spacing;
    let is_julia = inputs.formula.set.is_julia();
    let least_f64 = least_f64_exponent(inputs.formula.power);
    vectorized!(V, {
        let zero = V::splat(0.0);
        for row in (0..len).step_by(V::LANES) {
            let iterations = V::load(&head_starts.iterations[row..]);
            let is_fresh = iterations.equals(zero);
            let offset = [
                V::load(&batch.offsets[0][row..]) * V::splat(spacing.pixel_size[0]),
                V::load(&batch.offsets[1][row..]) * V::splat(spacing.pixel_size[1]),
            ];
            let first_z = if is_julia { offset } else { [zero; 2] };
            let later_z = [
                V::load(&head_starts.z[0][row..]),
                V::load(&head_starts.z[1][row..]),
            ];
            let later_exponent = V::load(&head_starts.exponent[row..]);
            let later_share = V::load(&head_starts.allowance_share[row..]);
            let mut group = Group {
                z: V::select_pair(is_fresh, first_z, later_z),
                dc: if is_julia { [zero; 2] } else { offset },
                id: V::counting_from(row),
                base: iterations,
                allowance: V::select(is_fresh, V::splat(1.0), later_share)
                    * V::splat(inputs.limits.allowance),
                exponent: V::select(is_fresh, V::splat(spacing.exponent), later_exponent),
            };

            let wanted = present::<V>(row, len) & iterations.at_most(f64::MAX);
            let is_fresh = iterations.at_most(0.0);
            let mut is_small = Lanes::NONE;
            if spacing.needs_float_exp {
                group = with_delta(group, group.z, group.exponent);
                is_small = is_fresh | group.exponent.at_most(least_f64);
                fresh.in_float_exp.push(wanted & is_fresh, group);
                rebased
                    .in_float_exp
                    .push(wanted & is_small & !is_fresh, group);
            }
            let group = in_f64(group, spacing.exponent);
            fresh.in_f64.push(wanted & !is_small & is_fresh, group);
            rebased.in_f64.push(wanted & !is_small & !is_fresh, group);
        }
    });
}
