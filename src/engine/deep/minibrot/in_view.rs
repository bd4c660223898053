//! Taking points through a minibrot's periods, as iterations of its copy of the set (see `renormalization`).
//!
//! A point that stays in the copy is inside the set. One that leaves gets a *head start*: it goes on from
//! z = w / m, with all those periods behind it. The minibrots of a view are taken from the deepest out.

use std::mem::discriminant;

use super::copy_orbit::{CopyOrbit, CopyPoints};
use super::disc_proof::DiscProof;
use super::kernels::DeepKernels;
use super::renormalization::{MOST_C, MOST_RAISED, Renormalization};
use super::way_out::WayOut;
use crate::engine::batch::{Batch, Channel, Channels, Counting, ID, INSIDE, ITERATIONS, Points, Z};
use crate::engine::deep::bla::{Cover, ErrorLimits};
use crate::engine::deep::error_budget::Request;
use crate::engine::deep::pixels::{Entry, HeadStart, PixelInputs, PixelScratch, PixelSpacing};
use crate::engine::deep::reference::Orbit;
use crate::engine::formula::Formula;
use crate::engine::number::{FloatExp, FloatExpComplex, length, plus};
use crate::engine::shallow::ShallowScratch;
use crate::engine::shortcuts::Shortcut;
use crate::engine::simd::{Real, small_index};
use crate::engine::view::{F64_DELTA_BITS, ShallowView};

/// With a larger error than this, in pixels, discs would prove too few points to be worth following.
const MOST_PROVABLE_ERROR: f64 = 1.0;

/// How the points go through a copy.
enum CopyUse {
    /// The copy's error is far below a pixel, so the shallow loop takes the points, in doubles and
    /// full vectors.
    Shallow,
    /// The copy's error is over the budget, so the copy serves only to prove points inside.
    InsideOnly,
    /// The view is deep in the copy too.
    Deep(Box<CopyOrbit>),
}

/// What the copies reuse from one batch to the next.
#[derive(Default)]
pub struct CopyScratch {
    /// The points of the view's batch, in the copy's units.
    pub batch: Batch,
    entries: Vec<Entry>,
    shallow: ShallowScratch,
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
    limits: ErrorLimits,
    /// The bound on the lever of the points after this copy, as a length in the plane.
    pub lever: FloatExp,
}

/// Two views of one reference are equal here if they take a point through the copy in the same way.
impl PartialEq for MinibrotInView {
    fn eq(&self, other: &MinibrotInView) -> bool {
        self.minibrot.period == other.minibrot.period
            && discriminant(&self.copy_use) == discriminant(&other.copy_use)
            && self.limits == other.limits
            && self.needs_float_exp() == other.needs_float_exp()
    }
}

impl MinibrotInView {
    /// The minibrots within `cover` that help a view, in the order in which they are used.
    pub fn choose(orbit: &Orbit, cover: &Cover, request: &Request) -> Vec<MinibrotInView> {
        let view = request.view;
        let iterations = cover.end.min(request.max_iter as usize);
        let dips = orbit.periods.dips.iter();
        let passed = dips.filter(|dip| dip.period <= iterations);
        let minibrots = passed.filter_map(|dip| Renormalization::new(dip, view.formula.power));
        let mut chosen = Vec::new();
        let mut lever = view.radius();
        // The shallow loop starts every point from 0, so it would waste an earlier head start.
        let mut have_head_starts = false;
        for minibrot in minibrots.rev() {
            let minibrot = &minibrot;
            let in_copy = |length| minibrot.in_copy(length).to_f64();
            let [across, down] = view.finest_pixel_size().map(in_copy);
            let radius = in_copy(view.radius());
            let is_in_view = length(minibrot.origin) < radius + MOST_C;
            let is_a_dot = across.max(down) >= 1.0;
            if !is_in_view || is_a_dot {
                continue;
            }
            let points = CopyPoints::new(minibrot, orbit, cover, request);
            let lever_after = lever.max(points.lever);
            let may_give_head_starts = request.shortcuts.has(Shortcut::Renormalization)
                && minibrot.rounding() <= request.relative_error(lever_after);
            let error_in_pixels = minibrot.error(MOST_RAISED) / across.min(down);
            let by = |copy_use, lever| MinibrotInView::new(minibrot, copy_use, lever, request);

            let is_true_enough = error_in_pixels <= request.half_budget();
            if may_give_head_starts && !have_head_starts && is_true_enough {
                lever = lever_after;
                chosen.push(by(CopyUse::Shallow, lever));
                have_head_starts = true;
                continue;
            }
            let limits = request.error_limits(lever_after);
            if may_give_head_starts
                && radius < 1.0
                && let Some(copy_orbit) = CopyOrbit::new(minibrot, points, view.formula, limits)
            {
                lever = lever_after;
                chosen.push(by(CopyUse::Deep(Box::new(copy_orbit)), lever));
                have_head_starts = true;
                // Discs would follow every point through the copy a second time, and no more cheaply.
                continue;
            }
            let is_provable = chosen.is_empty() && error_in_pixels <= MOST_PROVABLE_ERROR;
            if is_provable && request.shortcuts.has(Shortcut::DiscProof) {
                chosen.push(by(CopyUse::InsideOnly, lever));
            }
        }
        chosen
    }

    fn new(
        minibrot: &Renormalization,
        copy_use: CopyUse,
        lever: FloatExp,
        request: &Request,
    ) -> MinibrotInView {
        let pixel_size = request.view.pixel_size;
        let zero = FloatExp::from(0.0);
        let sides = [[pixel_size[0], zero], [zero, pixel_size[1]]]
            .map(|side| FloatExpComplex::new(side) * minibrot.scale);
        let exponent = match copy_use {
            CopyUse::Deep(_) => sides[0].exponent().max(sides[1].exponent()),
            CopyUse::Shallow | CopyUse::InsideOnly => 0.0,
        };
        let [across, down] = sides.map(|side| side.parts().map(|part| part.aligned(exponent)));
        MinibrotInView {
            formula: request.view.formula,
            minibrot: *minibrot,
            copy_use,
            across,
            down,
            exponent,
            limits: request.error_limits(lever),
            lever,
        }
    }

    /// Drops the entries that stay inside the copy, and gives the others what head start it can.
    pub fn apply(
        &self,
        entries: &mut Vec<Entry>,
        kernels: DeepKernels,
        counting: Counting,
        copy: &mut CopyScratch,
        pixels: &mut PixelScratch,
    ) {
        let formula = self.formula;
        let counting = Counting {
            max_iter: counting.max_iter / self.minibrot.period as u64 + 2,
            // For smooth counts, the shallow loop lists every point that escapes.
            channels: Channels::of(&[Channel::Smooth]),
            ..counting
        };
        let batch = &mut copy.batch;
        let fill = |batch: &mut Batch| {
            batch.clear();
            for entry in entries.iter() {
                batch.push(plus(self.minibrot.origin, self.offset(entry)));
            }
        };
        match &self.copy_use {
            CopyUse::InsideOnly => {
                fill(batch);
                (kernels.disc_proof)(DiscProof {
                    formula,
                    minibrot: &self.minibrot,
                    counting,
                    batch,
                });
                let mut counts = batch.counts().iter();
                return entries.retain(|_| counts.next() != Some(&INSIDE));
            }
            CopyUse::Shallow => {
                fill(batch);
                // In this view, an offset is the point itself.
                let plane = ShallowView {
                    formula,
                    c: [0.0; 2],
                    center: [0.0; 2],
                    pixel_size: [1.0; 2],
                };
                (kernels.shallow)(&plane, counting, batch, &mut copy.shallow);
            }
            CopyUse::Deep(orbit) => {
                copy.entries.clear();
                for (id, entry) in entries.iter().enumerate() {
                    copy.entries.push(self.entering(id, entry));
                }
                (kernels.pixels)(&self.inputs(orbit), &copy.entries, counting, batch, pixels);
            }
        }
        let most_raised = self.minibrot.most_raised(self.limits);
        (kernels.way_out)(WayOut {
            formula,
            most_raised,
            counting,
            escaped: &mut batch.escaped,
        });
        self.give_head_starts(entries, &batch.escaped);
    }

    fn needs_float_exp(&self) -> bool {
        self.exponent < -F64_DELTA_BITS
    }

    fn inputs<'a>(&self, orbit: &'a CopyOrbit) -> PixelInputs<'a> {
        PixelInputs {
            formula: self.formula,
            c: self.minibrot.origin,
            trap: None,
            first: orbit.pass(),
            later: orbit.pass(),
            spacing: PixelSpacing {
                pixel_size: [1.0; 2],
                exponent: self.exponent,
                needs_float_exp: self.needs_float_exp(),
            },
            limits: self.limits,
        }
    }

    /// What an entry adds to the reference's c′, but for the exponent.
    fn offset(&self, entry: &Entry) -> [f64; 2] {
        let [x, y] = entry.offset;
        [0, 1].map(|part| x * self.across[part] + y * self.down[part])
    }

    /// An entry in the copy's units. Its head start may be a fraction of this period.
    fn entering(&self, id: usize, entry: &Entry) -> Entry {
        let head_start = entry.head_start.map(|start| HeadStart {
            iterations: start.iterations / self.minibrot.period as f64,
            z: start.z * self.minibrot.magnification,
        });
        Entry {
            id,
            offset: self.offset(entry),
            head_start,
        }
    }

    /// Keeps the entries that have `escaped` from the copy, each with the periods that it took there.
    fn give_head_starts(&self, entries: &mut Vec<Entry>, escaped: &Points) {
        let mut has_escaped = [false; Batch::SIZE];
        for row in 0..escaped.len {
            let periods: f64 = escaped.get(ITERATIONS, row);
            let iterations = (periods * self.minibrot.period as f64).round();
            let z = FloatExpComplex::scaled(escaped.pair(Z, row), 0.0) * self.minibrot.reduction;
            let index = small_index(escaped.get(ID, row));
            entries[index].head_start = (iterations > 0.0).then_some(HeadStart { iterations, z });
            has_escaped[index] = true;
        }
        let mut has_escaped = has_escaped.iter();
        entries.retain(|_| has_escaped.next() == Some(&true));
    }
}
