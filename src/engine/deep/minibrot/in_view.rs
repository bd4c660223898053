//! Taking points through a minibrot's periods, as steps of its copy of the set (see `renormalization`).
//!
//! A point that stays in the copy is inside the set. One that leaves gets a *head start*: it goes on from
//! z = w / m, with all those periods behind it. The minibrots of a view are taken from the deepest out.

use super::copy_orbit::{CopyOrbit, CopyPoints};
use super::disc_proof::DiscProof;
use super::renormalization::{MOST_C, MOST_RAISED, Renormalization};
use super::way_out::WayOut;
use crate::engine::batch::{Batch, Channel, Channels, Counting, ID, INSIDE, ITERATIONS, Z};
use crate::engine::deep::error_budget::Needs;
use crate::engine::deep::pixels::{Entry, HeadStart, Route, Spacing, Way};
use crate::engine::deep::reference::Orbit;
use crate::engine::deep::view::Loops;
use crate::engine::formula::Formula;
use crate::engine::number::{FloatExp, FloatExpComplex, length, plus};
use crate::engine::shallow::Shallow;
use crate::engine::shortcuts::Shortcut;
use crate::engine::simd::{Backend, Real, small_index};
use crate::engine::view::{F64_DELTA_BITS, View};

/// With a larger error than this, in pixels, discs would prove too few points to be worth following.
const MOST_PROVABLE_ERROR: f64 = 1.0;

/// How the points go through a copy.
enum CopyUse {
    /// Its error is far below a pixel, so the shallow loop takes them, in doubles and full vectors.
    Shallow,
    /// Its error is over the budget, so it serves only to prove points inside.
    InsideOnly,
    /// The view is deep in the copy too.
    Deep(Box<CopyOrbit>),
}

/// A minibrot as one view shows it.
pub struct MinibrotInView {
    formula: Formula,
    minibrot: Renormalization,
    copy_use: CopyUse,
    /// What one pixel across, and one down, add to c′. Both are to be multiplied by 2 to the `exponent`.
    across: [f64; 2],
    down: [f64; 2],
    exponent: f64,
    tolerance_bits: f64,
    /// The bound on the lever of the points after this copy, as a length in the plane.
    pub lever: FloatExp,
}

impl MinibrotInView {
    /// Those on this route that help a view, in the order in which they are used.
    pub fn choose(orbit: &Orbit, route: &Route, needs: &Needs) -> Vec<MinibrotInView> {
        let view = needs.view;
        let iterations = route.end.min(needs.max_iter as usize);
        let passed = orbit
            .periods
            .minibrots
            .iter()
            .filter(|own| own.period <= iterations);
        let mut chosen = Vec::new();
        let mut lever = view.radius();
        // The shallow loop starts every point from 0, so it would waste an earlier head start.
        let mut have_head_starts = false;
        for minibrot in passed.rev() {
            let in_copy = |length| minibrot.in_copy(length).to_f64();
            let [across, down] = view.finest_pixel_size().map(in_copy);
            let radius = in_copy(view.radius());
            let is_in_view = length(minibrot.origin) < radius + MOST_C;
            let is_a_dot = across.max(down) >= 1.0;
            if !is_in_view || is_a_dot {
                continue;
            }
            let points = CopyPoints::new(minibrot, orbit, route, needs);
            let lever_after = lever.max(points.lever);
            let may_give_head_starts = needs.shortcuts.has(Shortcut::Renormalization)
                && minibrot.rounding() <= needs.relative_error(lever_after);
            let error_in_pixels = minibrot.error(MOST_RAISED) / across.min(down);
            let by = |copy_use, lever| MinibrotInView::new(minibrot, copy_use, lever, needs);

            if may_give_head_starts && !have_head_starts && error_in_pixels <= needs.half_budget() {
                lever = lever_after;
                chosen.push(by(CopyUse::Shallow, lever));
                have_head_starts = true;
                continue;
            }
            if needs.shortcuts.has(Shortcut::DiscProof)
                && chosen.is_empty()
                && error_in_pixels <= MOST_PROVABLE_ERROR
            {
                chosen.push(by(CopyUse::InsideOnly, lever));
            }
            let tolerance_bits = needs.tolerance_bits(lever_after);
            if may_give_head_starts
                && radius < 1.0
                && let Some(copy_orbit) =
                    CopyOrbit::new(minibrot, points, view.formula, tolerance_bits)
            {
                lever = lever_after;
                chosen.push(by(CopyUse::Deep(Box::new(copy_orbit)), lever));
                have_head_starts = true;
            }
        }
        chosen
    }

    fn new(
        minibrot: &Renormalization,
        copy_use: CopyUse,
        lever: FloatExp,
        needs: &Needs,
    ) -> MinibrotInView {
        let View {
            formula,
            pixel_size,
            ..
        } = *needs.view;
        let zero = FloatExp::from(0.0);
        let sides = [[pixel_size[0], zero], [zero, pixel_size[1]]]
            .map(|side| FloatExpComplex::new(side) * minibrot.scale);
        let exponent = match copy_use {
            CopyUse::Deep(_) => sides[0].exponent().max(sides[1].exponent()),
            CopyUse::Shallow | CopyUse::InsideOnly => 0.0,
        };
        let [across, down] = sides.map(|side| side.parts().map(|part| part.aligned(exponent)));
        MinibrotInView {
            formula,
            minibrot: *minibrot,
            copy_use,
            across,
            down,
            exponent,
            tolerance_bits: needs.tolerance_bits(lever),
            lever,
        }
    }

    /// Drops the entries that stay inside, and gives the others what head start it can. `trial` is
    /// scratch space.
    pub fn apply(
        &self,
        entries: &mut Vec<Entry>,
        loops: Loops,
        counting: Counting,
        trial: &mut Batch,
    ) {
        let counting = Counting {
            max_iter: counting.max_iter / self.minibrot.period as u64 + 2,
            ..counting
        };
        trial.clear();
        match &self.copy_use {
            CopyUse::Shallow => {
                entries
                    .iter()
                    .for_each(|entry| trial.push(self.place(entry)));
                // For smooth counts, the shallow loop lists every point that escapes.
                let channels = Channels::of(&[Channel::Smooth]);
                (loops.shallow)(
                    &self.plane(),
                    Counting {
                        channels,
                        ..counting
                    },
                    trial,
                );
                self.give_head_starts(entries, loops, counting.backend, trial);
            }
            CopyUse::InsideOnly => {
                entries
                    .iter()
                    .for_each(|entry| trial.push(self.place(entry)));
                (loops.disc_proof)(DiscProof {
                    formula: self.formula,
                    minibrot: &self.minibrot,
                    counting,
                    batch: trial,
                });
                let mut counts = trial.counts().iter();
                entries.retain(|_| counts.next() != Some(&INSIDE));
            }
            CopyUse::Deep(orbit) => {
                let mut in_copy = std::mem::take(&mut trial.entries);
                in_copy.clear();
                in_copy.extend(
                    entries
                        .iter()
                        .enumerate()
                        .map(|(id, entry)| self.entering(id, entry)),
                );
                (loops.walk)(&self.way(orbit), &in_copy, counting, trial);
                trial.entries = in_copy;
                self.give_head_starts(entries, loops, counting.backend, trial);
            }
        }
    }

    /// The whole set, with offsets for points.
    fn plane(&self) -> Shallow {
        Shallow {
            formula: self.formula,
            c: [0.0; 2],
            center: [0.0; 2],
            pixel_size: [1.0; 2],
        }
    }

    fn way<'a>(&self, orbit: &'a CopyOrbit) -> Way<'a> {
        Way {
            formula: self.formula,
            c: self.minibrot.origin,
            trap: None,
            first: orbit.pass(),
            later: orbit.pass(),
            spacing: Spacing {
                pixel_size: [1.0; 2],
                exponent: self.exponent,
                needs_float_exp: self.exponent < -F64_DELTA_BITS,
            },
            tolerance_bits: self.tolerance_bits,
        }
    }

    /// What an entry adds to the reference's c′, but for the exponent.
    fn offset(&self, entry: &Entry) -> [f64; 2] {
        let [x, y] = entry.offset;
        [0, 1].map(|part| x * self.across[part] + y * self.down[part])
    }

    /// An entry's c′, where the exponent is 0.
    fn place(&self, entry: &Entry) -> [f64; 2] {
        plus(self.minibrot.origin, self.offset(entry))
    }

    /// An entry in the copy's units. Its steps so far may be a fraction of this period.
    fn entering(&self, id: usize, entry: &Entry) -> Entry {
        let Renormalization {
            period,
            magnification,
            ..
        } = self.minibrot;
        let head_start = entry
            .head_start
            .map(|start| start.mapped(start.iterations / period as f64, magnification));
        Entry {
            id,
            offset: self.offset(entry),
            head_start,
        }
    }

    /// Keeps the entries that have escaped in `trial`, each at the end of the last period that is one step.
    fn give_head_starts(
        &self,
        entries: &mut Vec<Entry>,
        loops: Loops,
        backend: Backend,
        trial: &mut Batch,
    ) {
        let Renormalization {
            period, reduction, ..
        } = self.minibrot;
        let escaped = &mut trial.escaped;
        let way_out = WayOut {
            formula: self.formula,
            most_raised: self.minibrot.most_raised(self.tolerance_bits),
            escaped,
        };
        (loops.way_out)(way_out, backend);
        let mut has_escaped = [false; Batch::SIZE];
        for row in 0..escaped.len {
            let in_copy = HeadStart {
                iterations: escaped.get(ITERATIONS, row),
                z: escaped.pair(Z, row),
                exponent: 0.0,
            };
            let iterations = (in_copy.iterations * period as f64).round();
            let index = small_index(escaped.get(ID, row));
            entries[index].head_start =
                (iterations > 0.0).then(|| in_copy.mapped(iterations, reduction));
            has_escaped[index] = true;
        }
        let mut has_escaped = has_escaped.iter();
        entries.retain(|_| has_escaped.next() == Some(&true));
    }
}
