//! A deep minibrot as a copy of the whole set, in which a whole period is one step.
//!
//! Over its period, the skip from 0 is `z -> a zᴺ + Z + b dc`. For w = m z, where mᴺ⁻¹ = a, that is
//! the set's own formula, `w -> wᴺ + c′` with `c′ = m (Z + b dc)`, but for the skip's error. So the
//! shallow loop can take a point through its periods, in doubles and full vectors.
//!
//! - If the error is far below a pixel, the copy is trusted. A point that stays in it is inside the
//!   set, and one that leaves goes on from z = w / m, with all those periods behind it.
//! - If it is only somewhat below, the copy tells just the points that stay inside when they are moved
//!   by that error. The others start from the beginning.

use super::entry::{Entry, HeadStart};
use super::skip::{Skip, TOLERANCE};
use crate::engine::formula::{length, norm, plus, raised, times};
use crate::engine::number::{Wide, WideComplex};
use crate::engine::points::{ID, STEPS, Z};
use crate::engine::simd::{Real, small_index};
use crate::engine::{Batch, Counting, Formula, INSIDE, Kind, Kinds, Shallow, View};

/// A copy that is distorted by more than this, in its own units, is not used.
const MAX_ERROR: f64 = 2e-3;

/// One whose centre is further from the reference than this, in its own units, is not kept.
const MAX_DISTANCE: f64 = 1e4;

/// Until w leaves the copy, |c′| is at most the first, and |wᴺ| at most the second.
const MOST_C: f64 = 2.0;
const MOST_RAISED: f64 = 4.0;

/// Three times the usual relative rounding of one step of the reference. Those of a period add up at
/// random.
const ROUNDING: f64 = 3e-16;

/// With an error of more than this share of a pixel, a visible crack could pass between moved points.
const CRACK: f64 = 1.0 / 8.0;

/// The ways in which a point is moved, in errors.
const MOVES: [[f64; 2]; 5] = [
    [0.0, 0.0],
    [2.0, 2.0],
    [-2.0, -2.0],
    [2.0, -2.0],
    [-2.0, 2.0],
];

/// The loop for shallow views.
pub type ShallowLoop = fn(&Shallow, Counting, &mut Batch);

/// The map from the points near a minibrot to those of the whole set.
#[derive(Clone, Copy)]
pub struct Renormalization {
    period: usize,
    /// The reference's c′.
    origin: [f64; 2],
    /// From dc to its share of c′: m b.
    scale: WideComplex,
    /// From w to z: 1 / m.
    reduction: WideComplex,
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
        // Inside the copy, |m b dc| is at most this.
        let reach = origin.abs().narrow() + MOST_C;
        if reach > MAX_DISTANCE || scale.abs().mantissa == 0.0 {
            return None;
        }
        let u = Wide::splat(MOST_RAISED) / (a * magnification).abs();
        let dc = Wide::splat(reach) / scale.abs();
        let relative = TOLERANCE * skip.strain(u, dc).narrow();
        let rounding = ROUNDING * (period as f64).sqrt() * origin.abs().narrow().max(1.0);
        let error = relative * (MOST_RAISED + reach) / 2.0 + rounding;
        (error < MAX_ERROR).then(|| Renormalization {
            period,
            origin: origin.parts().map(Wide::narrow),
            scale,
            reduction: WideComplex::real(1.0) / magnification,
            error,
        })
    }
}

/// A minibrot as one view shows it.
pub struct MinibrotInView {
    formula: Formula,
    minibrot: Renormalization,
    /// What one pixel across, and one down, add to c′.
    across: [f64; 2],
    down: [f64; 2],
    is_trusted: bool,
}

impl MinibrotInView {
    /// Those of these minibrots that help `view`, within `steps` steps, in the order in which they are
    /// used: the deepest, and then the deepest whose error is within `allowed` pixels.
    pub fn choose(
        minibrots: &[Renormalization],
        view: &View,
        steps: usize,
        allowed: f64,
    ) -> Vec<MinibrotInView> {
        let mut chosen = Vec::new();
        for minibrot in minibrots.iter().rev().filter(|own| own.period <= steps) {
            let in_copy = |side: Wide| (side.abs() * minibrot.scale.abs()).narrow();
            let [across, down] = view.finest_step().map(in_copy);
            let error_in_pixels = minibrot.error / across.min(down);
            let is_in_view = length(minibrot.origin) < in_copy(view.radius()) + MOST_C;
            let is_a_dot = across.max(down) >= 1.0;

            if !is_in_view || is_a_dot || error_in_pixels > CRACK {
                continue;
            }
            let is_trusted = error_in_pixels <= allowed;
            if is_trusted || chosen.is_empty() {
                let in_copy = |step| {
                    (WideComplex::new(step) * minibrot.scale)
                        .parts()
                        .map(Wide::narrow)
                };
                let zero = Wide::splat(0.0);
                chosen.push(MinibrotInView {
                    formula: view.formula,
                    minibrot: *minibrot,
                    across: in_copy([view.step[0], zero]),
                    down: in_copy([zero, view.step[1]]),
                    is_trusted,
                });
            }
            if is_trusted {
                break;
            }
        }
        chosen
    }

    /// Drops the entries that stay inside, and gives the others what head start it can. `trial` is
    /// scratch space.
    pub fn apply(
        &self,
        entries: &mut Vec<Entry>,
        count: ShallowLoop,
        counting: Counting,
        trial: &mut Batch,
    ) {
        // The whole set, with offsets for points.
        let plane = Shallow {
            formula: self.formula,
            c: [0.0; 2],
            center: [0.0; 2],
            step: [1.0; 2],
        };
        let max_iter = counting.max_iter / self.minibrot.period as u64 + 2;
        let mut run = |trial: &mut Batch, kind| {
            count(
                &plane,
                Counting {
                    max_iter,
                    kinds: Kinds::of(&[kind]),
                    ..counting
                },
                trial,
            );
        };
        if self.is_trusted {
            trial.clear();
            entries
                .iter()
                .for_each(|entry| trial.push(self.place(entry)));
            // For smooth counts, the loop lists every point that escapes.
            run(trial, Kind::Smooth);
            *entries = self.head_starts(entries, trial);
        } else {
            self.drop_inside(entries, trial, &mut run);
        }
    }

    /// An entry's c′.
    fn place(&self, entry: &Entry) -> [f64; 2] {
        let [x, y] = entry.offset;
        [0, 1].map(|part| self.minibrot.origin[part] + x * self.across[part] + y * self.down[part])
    }

    /// The entries that have escaped in `trial`, each at the end of its last period in the copy.
    fn head_starts(&self, entries: &[Entry], trial: &Batch) -> Vec<Entry> {
        let Renormalization {
            period, reduction, ..
        } = self.minibrot;
        let is_in_copy = |w| raised(norm(w), self.formula.power) <= MOST_RAISED * MOST_RAISED;
        let escaped = &trial.escaped;
        let with_head_start = |row| {
            let entry = entries[small_index(escaped.get(ID, row))];
            let c = self.place(&entry);
            if norm(c) > MOST_C * MOST_C {
                return entry;
            }
            // It is listed as it was a few steps before it left.
            let orbit = self.formula.orbit(escaped.pair(Z, row), c).zip(0..);
            let mut outside = orbit.skip_while(|&(w, _)| is_in_copy(w));
            let head_start = outside.next().map(|(w, more): (_, u32)| HeadStart {
                steps: (escaped.get::<f64>(STEPS, row) + f64::from(more)) * period as f64,
                z: times(w, reduction.mantissa()),
                exponent: reduction.exponent(),
            });
            Entry {
                head_start,
                ..entry
            }
        };
        (0..escaped.len).map(with_head_start).collect()
    }

    fn drop_inside(
        &self,
        entries: &mut Vec<Entry>,
        trial: &mut Batch,
        run: &mut dyn FnMut(&mut Batch, Kind),
    ) {
        let mut inside = entries.clone();
        for way in MOVES {
            let shift = way.map(|errors| errors * self.minibrot.error);
            trial.clear();
            inside
                .iter()
                .for_each(|entry| trial.push(plus(self.place(entry), shift)));
            run(trial, Kind::Whole);
            let mut counts = trial.counts().iter();
            inside.retain(|_| counts.next() == Some(&INSIDE));
        }
        let mut inside = inside.iter().peekable();
        entries.retain(|entry| inside.next_if(|own| own.id == entry.id).is_none());
    }
}
