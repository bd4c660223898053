//! Bilinear approximation: a run of steps as one linear map, for as long as z² does not matter.

use super::LEAF;
use super::delta::{Delta, Scalar, Step, size};
use crate::engine::Set;
use crate::engine::number::Wide;
use crate::engine::simd::{Lanes, Real};

/// The relative error that one skip may add to z. It moves a pixel by about this fraction of its
/// distance from the centre.
pub const TOLERANCE: f64 = 1.0 / (1u64 << 30) as f64;

/// The ships shear their views, which magnifies errors in one direction.
const SHIP_TOLERANCE: f64 = 1.0 / (1u64 << 44) as f64;

/// Rows of a real 2 x 2 matrix: a ship's fold is not a complex multiplication.
type Matrix<S> = [[S; 2]; 2];

/// `z -> a z + b dc`, which holds while `z_weight |z| + c_weight |dc| <= 1`.
///
/// The condition knows nothing of any view, so views can share a table of skips.
#[derive(Clone, Copy)]
pub struct Skip<S> {
    a: Matrix<S>,
    b: Matrix<S>,
    z_weight: S,
    c_weight: S,
}

impl<S: Scalar> Skip<S> {
    /// A single step. It holds while z cannot escape, cross a fold or feel its own square.
    fn step(step: &Step<S>, set: Set) -> Option<Self> {
        let zero = S::splat(0.0);
        let one = S::splat(1.0);
        let min = |a: S, b: S| S::select(a.le(b), a, b);
        let [x, y] = step.z;
        let tolerance = if set.folds() {
            SHIP_TOLERANCE
        } else {
            TOLERANCE
        };
        let mut radius = min(
            size(step.z) * S::splat(tolerance),
            step.margin * S::splat(0.125),
        );
        let x2 = x + x;
        let y2 = y + y;
        let mut a = [[x2, zero - y2], [y2, x2]];
        if set.folds() {
            radius = min(radius, min(x.abs(), y.abs()));
            if (x <= zero) != (y <= zero) {
                a[1] = [zero - y2, zero - x2];
            }
        }
        let b = if set.is_julia() { zero } else { one };
        (radius > zero).then(|| Skip {
            a,
            b: [[b, zero], [zero, b]],
            z_weight: one / radius,
            c_weight: zero,
        })
    }

    /// This skip and then `next`. Their errors add up, and so do their weights.
    fn then(self, next: Self) -> Option<Self> {
        let times = |m: Matrix<S>| {
            next.a
                .map(|[p, q]| [p * m[0][0] + q * m[1][0], p * m[0][1] + q * m[1][1]])
        };
        let carried = times(self.b);
        let skip = Skip {
            a: times(self.a),
            b: [0, 1].map(|i| [0, 1].map(|j| carried[i][j] + next.b[i][j])),
            // `a` only turns, mirrors and scales, so one row gives its size.
            z_weight: self.z_weight + next.z_weight * size(self.a[0]),
            c_weight: self.c_weight + next.c_weight + next.z_weight * size(self.b.map(size)),
        };
        let total = size(skip.a[0]) + size(skip.b.map(size)) + skip.z_weight + skip.c_weight;
        total.is_finite().then_some(skip)
    }

    /// The lanes for which the skip holds, or would with `slack` times the tolerance.
    #[inline(always)]
    pub fn holds<D: Delta<Scalar = S>>(&self, z: [D; 2], dc: [D; 2], slack: f64) -> Lanes {
        let weights = D::broadcast_pair([self.z_weight, self.c_weight]);
        dot(weights, [size(z), size(dc)]).at_most(slack)
    }

    #[inline(always)]
    pub fn apply<D: Delta<Scalar = S>>(&self, z: [D; 2], dc: [D; 2]) -> [D; 2] {
        let [a0, a1] = self.a;
        let [b0, b1] = self.b;
        [
            dot(D::broadcast_pair(a0), z) + dot(D::broadcast_pair(b0), dc),
            dot(D::broadcast_pair(a1), z) + dot(D::broadcast_pair(b1), dc),
        ]
    }
}

#[inline(always)]
pub fn dot<R: Real>(a: [R; 2], b: [R; 2]) -> R {
    a[0].mul_add(b[0], a[1] * b[1])
}

/// A binary tree over an orbit. Entry `i` of level `k` skips the `i`th run of `LEAF << k` steps.
pub struct Skips<S>(Vec<Vec<Option<Skip<S>>>>);

impl<S: Scalar> Skips<S> {
    /// `known` may have the skip of a leaf. `None` if there is not enough memory.
    pub fn new(
        steps: &[Step<S>],
        set: Set,
        known: impl Fn(usize) -> Option<Skip<S>>,
    ) -> Option<Self> {
        let runs = steps[..steps.len().saturating_sub(1)].chunks_exact(LEAF);
        let leaves = runs.enumerate().map(|(leaf, run)| {
            known(leaf).or_else(|| {
                let mut skips = run.iter().map(|step| Skip::step(step, set));
                let first = skips.next()??;
                skips.try_fold(first, |sum, next| sum.then(next?))
            })
        });
        let mut levels = vec![try_collect(leaves)?];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            levels.push(try_collect(
                level.chunks_exact(2).map(|pair| pair[0]?.then(pair[1]?)),
            )?);
        }
        Some(Skips(levels))
    }

    /// The skip over the `LEAF << level` steps from `start`, if there is one.
    pub fn get(&self, level: usize, start: usize) -> Option<&Skip<S>> {
        self.0.get(level)?.get((start / LEAF) >> level)?.as_ref()
    }
}

impl Skips<f64> {
    /// The skip of a leaf in wide numbers, if doubles have lost nothing of it.
    pub fn widened(&self, leaf: usize, steps: &[Step<f64>]) -> Option<Skip<Wide>> {
        let run = &steps[leaf * LEAF..][..LEAF];
        let skip = self
            .get(0, leaf * LEAF)
            .filter(|_| run.iter().all(|step| size(step.z) > 1e-12))?;
        let [a, b] = [skip.a, skip.b].map(|matrix| matrix.map(|row| row.map(Wide::splat)));
        Some(Skip {
            a,
            b,
            z_weight: Wide::splat(skip.z_weight),
            c_weight: Wide::splat(skip.c_weight),
        })
    }
}

fn try_collect<T>(items: impl ExactSizeIterator<Item = T>) -> Option<Vec<T>> {
    let mut list = Vec::new();
    list.try_reserve_exact(items.len()).ok()?;
    list.extend(items);
    Some(list)
}
