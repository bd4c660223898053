//! A deep minibrot as a copy of the whole set, in which its inner points are found quickly.
//!
//! Over its period, the skip from 0 is `z -> a zᴺ + Z + b dc`. For w = m z, where mᴺ⁻¹ = a, that is
//! the set's own formula, `w -> wᴺ + m (Z + b dc)`, but for the skip's error. A point counts as inside
//! only if it stays so when it is moved by that error.

use super::course::Entry;
use super::skip::{Skip, TOLERANCE};
use crate::engine::formula::length;
use crate::engine::number::{Wide, WideComplex};
use crate::engine::simd::Real;
use crate::engine::{Batch, Counting, Formula, INSIDE, Kind, Kinds, Shallow, View};

/// A copy that is distorted by more than this, in its own units, is not used.
const MAX_ERROR: f64 = 2e-3;

/// One whose centre is further from the reference than this, in its own units, is not kept.
const MAX_DISTANCE: f64 = 1e4;

/// The map from the points near a minibrot to those of the whole set.
#[derive(Clone, Copy)]
pub struct Renormalization {
    period: usize,
    /// The reference's place in the copy.
    origin: [f64; 2],
    /// What multiplies a difference from the reference there.
    scale: WideComplex,
    /// The bound on the error of one step of w.
    error: f64,
}

impl Renormalization {
    /// The minibrot, if there is a good one, whose period takes the reference from 0 to `z`.
    pub fn new(period: usize, z: WideComplex, skip: &Skip, power: u32) -> Option<Renormalization> {
        let a = skip.a.as_complex();
        let magnification = a.root(power - 1);
        let origin = magnification * z;
        let scale = magnification * skip.b.as_complex();
        // Inside the copy, |wᴺ| is at most 4, and |m b dc| at most this.
        let reach = origin.abs().narrow() + 2.0;
        if reach > MAX_DISTANCE || scale.abs().mantissa == 0.0 {
            return None;
        }
        let u = Wide::splat(4.0) / (a * magnification).abs();
        let dc = Wide::splat(reach) / scale.abs();
        let relative = TOLERANCE * skip.strain(u, dc).narrow();
        let error = relative * (4.0 + reach) / 2.0 + 1e-15 * period as f64 * reach;
        (error < MAX_ERROR).then(|| Renormalization {
            period,
            origin: origin.parts().map(Wide::narrow),
            scale,
            error,
        })
    }
}

/// A minibrot as one view shows it.
pub struct MinibrotInView {
    formula: Formula,
    minibrot: Renormalization,
    /// What one pixel across, and one down, add to a place in the copy.
    across: [f64; 2],
    down: [f64; 2],
}

impl MinibrotInView {
    /// The last of these minibrots that `view` shows as more than a dot, within `steps` steps.
    /// Its error must be far below both sides of a pixel, or a visible crack could pass between
    /// the moved points.
    pub fn choose(
        minibrots: &[Renormalization],
        view: &View,
        steps: usize,
    ) -> Option<MinibrotInView> {
        let is_shown = |minibrot: &&Renormalization| {
            let in_copy = |side: Wide| (side.abs() * minibrot.scale.abs()).narrow();
            let is_resolved = |side| (8.0 * minibrot.error..1.0).contains(&in_copy(side));
            minibrot.period <= steps
                && view.finest_step().into_iter().all(is_resolved)
                && length(minibrot.origin) < in_copy(view.radius()) + 2.0
        };
        let minibrot = *minibrots.iter().rfind(is_shown)?;
        let in_copy = |step| {
            (WideComplex::new(step) * minibrot.scale)
                .parts()
                .map(Wide::narrow)
        };
        let zero = Wide::splat(0.0);
        Some(MinibrotInView {
            formula: view.formula,
            minibrot,
            across: in_copy([view.step[0], zero]),
            down: in_copy([zero, view.step[1]]),
        })
    }

    /// Drops the entries that stay inside. `count` is the loop for shallow views.
    pub fn drop_inside(
        &self,
        entries: &mut Vec<Entry>,
        count: fn(&Shallow, Counting, &mut Batch),
        counting: Counting,
        batch: &mut Batch,
    ) {
        const MOVES: [[f64; 2]; 5] = [
            [0.0, 0.0],
            [1.0, 1.0],
            [-1.0, -1.0],
            [1.0, -1.0],
            [-1.0, 1.0],
        ];
        let Renormalization {
            period,
            origin,
            error,
            ..
        } = self.minibrot;
        let place = |[x, y]: [f64; 2]| {
            [0, 1].map(|part| origin[part] + x * self.across[part] + y * self.down[part])
        };
        let mut points: Vec<(usize, [f64; 2])> = entries
            .iter()
            .map(|entry| (entry.id, place(entry.offset)))
            .collect();
        let plane = Shallow {
            formula: self.formula,
            c: [0.0; 2],
            center: [0.0; 2],
            step: [1.0; 2],
        };
        let counting = Counting {
            max_iter: counting.max_iter / period as u64 + 2,
            kinds: Kinds::of(&[Kind::Whole]),
            ..counting
        };
        let mut trial = batch.spare.take().unwrap_or_default();
        for direction in MOVES {
            trial.clear();
            for (_, place) in &points {
                trial.push([0, 1].map(|part| place[part] + 2.0 * error * direction[part]));
            }
            count(&plane, counting, &mut trial);
            let mut counts = trial.counts().iter();
            points.retain(|_| counts.next() == Some(&INSIDE));
        }
        batch.steps += std::mem::take(&mut trial.steps);
        batch.spare = Some(trial);
        let mut inside = points.iter().peekable();
        entries.retain(|entry| inside.next_if(|(id, _)| *id == entry.id).is_none());
    }
}
