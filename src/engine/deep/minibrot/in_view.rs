//! Taking points through a minibrot's periods, as iterations of its copy of the set (see `renormalization`).
//!
//! A point that stays in the copy is inside the set. One that leaves gets a *head start*: it goes on from
//! z = w / m, with all those periods behind it. The minibrots of a view are taken from the deepest out.

use super::copy_orbit::CopyOrbit;
use super::disc_proof::DiscProof;
use super::kernels::DeepKernels;
use super::renormalization::{MOST_C, Renormalization};
use super::way_out::WayOut;
use crate::engine::batch::{Batch, Channel, Channels, Counting, ID, INSIDE, ITERATIONS, Z};
use crate::engine::deep::bla::ErrorLimits;
use crate::engine::deep::error_budget::Request;
use crate::engine::deep::pixels::{HeadStart, HeadStarts, PixelInputs, PixelScratch, PixelSpacing};
use crate::engine::formula::Formula;
use crate::engine::number::{FloatExp, FloatExpComplex, norm, plus, scaled};
use crate::engine::shallow::ShallowScratch;
use crate::engine::simd::small_index;
use crate::engine::view::{F64_DELTA_BITS, ShallowView};

/// The loop that takes a view's points through a minibrot's copy.
pub(super) enum Method {
    /// The copy's error is far below a pixel, so the shallow loop takes the points, in doubles and
    /// full vectors.
    Shallow,
    /// The copy's error is over the budget, so the copy serves only to prove points inside.
    InsideOnly,
    /// Doubles cannot resolve the view even in the copy's units, so the points follow this orbit by
    /// perturbation.
    Deep(Box<CopyOrbit>),
}

/// The memory that a view's minibrots reuse from one batch to the next.
#[derive(Default)]
pub struct MinibrotScratch {
    /// The points of the view's batch, in the copy's units.
    pub batch: Batch,
    /// The head starts of the points in `batch`, in the copy's units.
    head_starts: HeadStarts,
    /// For each point of this batch, its place in the view's batch.
    ids: Vec<usize>,
    shallow: ShallowScratch,
}

impl MinibrotScratch {
    /// Chooses the `points` that go through the copies of these `minibrots`: those without a head start from a tile.
    /// A point that a copy might prove inside goes too. It gives up its head start, unless the copies give none.
    pub fn choose_points(
        &mut self,
        minibrots: &[MinibrotInView],
        points: &Batch,
        head_starts: &mut HeadStarts,
    ) {
        self.ids.clear();
        if minibrots.is_empty() {
            return;
        }
        let give_head_starts = minibrots.iter().any(MinibrotInView::gives_head_starts);
        for (id, offset) in points.offsets().enumerate() {
            let is_chosen = head_starts.has_none(id)
                || !head_starts.is_dropped(id)
                    && minibrots.iter().any(|minibrot| minibrot.might_hold(offset));
            if is_chosen {
                self.ids.push(id);
            }
            if is_chosen && give_head_starts {
                head_starts.withdraw(id);
            }
        }
    }
}

/// A minibrot, with the map from one view's pixels to its copy and the method by which they go
/// through it.
pub struct MinibrotInView {
    formula: Formula,
    minibrot: Renormalization,
    method: Method,
    /// The mantissas of what an offset of one pixel across adds to c′.
    across: [f64; 2],
    /// The mantissas of what an offset of one pixel down adds to c′.
    down: [f64; 2],
    /// The base-2 exponent of `across` and `down`. It is 0 unless the method is [`Method::Deep`].
    exponent: f64,
    limits: ErrorLimits,
    /// The bound on the lever of the points after this copy, as a length in the plane.
    pub lever: FloatExp,
}

impl MinibrotInView {
    /// Prepares a minibrot for a view. `lever` bounds the lever of the points that leave its copy.
    pub(super) fn new(
        minibrot: &Renormalization,
        method: Method,
        lever: FloatExp,
        request: &Request,
    ) -> MinibrotInView {
        let pixel_size = request.view.pixel_size;
        let zero = FloatExp::from(0.0);
        let sides = [[pixel_size[0], zero], [zero, pixel_size[1]]]
            .map(|side| FloatExpComplex::new(side) * minibrot.scale);
        let exponent = match method {
            Method::Deep(_) => sides[0].exponent().max(sides[1].exponent()),
            Method::Shallow | Method::InsideOnly => 0.0,
        };
        let [across, down] = sides.map(|side| side.parts().map(|part| part.aligned(exponent)));
        MinibrotInView {
            formula: request.view.formula,
            minibrot: *minibrot,
            method,
            across,
            down,
            exponent,
            limits: request.error_limits(lever),
            lever,
        }
    }

    /// Whether the points that leave this copy get a head start from it.
    pub(super) fn gives_head_starts(&self) -> bool {
        !matches!(self.method, Method::InsideOnly)
    }

    /// Takes the chosen `points` through the copy. Those that stay inside are dropped, and the
    /// others get a head start if the method gives any.
    pub fn apply(
        &self,
        points: &Batch,
        head_starts: &mut HeadStarts,
        kernels: DeepKernels,
        counting: Counting,
        copy: &mut MinibrotScratch,
        pixels: &mut PixelScratch,
    ) {
        let formula = self.formula;
        let counting = Counting {
            max_iter: counting.max_iter / self.minibrot.period as u64 + 2,
            // For smooth counts, the shallow loop lists every point that escapes.
            channels: Channels::of(&[Channel::Smooth]),
            ..counting
        };
        self.fill(copy, points, head_starts);
        let batch = &mut copy.batch;
        match &self.method {
            Method::InsideOnly => {
                (kernels.disc_proof)(DiscProof {
                    formula,
                    minibrot: &self.minibrot,
                    counting,
                    batch,
                });
                for (&id, &count) in copy.ids.iter().zip(batch.counts()) {
                    if count == INSIDE {
                        head_starts.drop(id);
                    }
                }
                return;
            }
            Method::Shallow => {
                // In this view, an offset is the point itself.
                let plane = ShallowView {
                    formula,
                    c: [0.0; 2],
                    center: [0.0; 2],
                    pixel_size: [1.0; 2],
                };
                (kernels.shallow)(&plane, counting, batch, &mut copy.shallow);
            }
            Method::Deep(orbit) => {
                copy.head_starts.reset(batch.begin());
                for (place, &id) in copy.ids.iter().enumerate() {
                    if let Some(head_start) = head_starts.get(id) {
                        copy.head_starts.set(place, self.in_copy(head_start));
                    }
                }
                (kernels.pixels)(
                    &self.inputs(orbit),
                    &copy.head_starts,
                    counting,
                    batch,
                    pixels,
                );
            }
        }
        let most_raised = self.minibrot.most_raised(self.limits);
        (kernels.way_out)(WayOut {
            formula,
            most_raised,
            counting,
            escaped: &mut batch.escaped,
        });
        self.give_head_starts(head_starts, copy);
    }

    /// Whether the point at this `offset`, in pixels, is near enough to lie inside the copy, and
    /// the method can show that in doubles.
    fn might_hold(&self, offset: [f64; 2]) -> bool {
        !matches!(self.method, Method::Deep(_))
            && norm(plus(self.minibrot.origin, self.way_in_copy(offset))) <= MOST_C * MOST_C
    }

    /// What an offset in pixels adds to c′.
    fn way_in_copy(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        plus(scaled(self.across, x), scaled(self.down, y))
    }

    /// Whether deltas start too small for doubles even in the copy's units.
    fn needs_float_exp(&self) -> bool {
        self.exponent < -F64_DELTA_BITS
    }

    /// The inputs of the pixel loop for following the copy's `orbit`.
    fn inputs<'a>(&self, orbit: &'a CopyOrbit) -> PixelInputs<'a> {
        PixelInputs {
            formula: self.formula,
            c: self.minibrot.origin,
            trap: None,
            is_provable: false,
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

    /// Fills the copy's batch with those of the chosen `points` that are still to be followed.
    fn fill(&self, copy: &mut MinibrotScratch, points: &Batch, head_starts: &HeadStarts) {
        // The pixel loop takes deltas from the reference's c′, and the other loops take c′ itself.
        let origin = match self.method {
            Method::Deep(_) => [0.0; 2],
            Method::Shallow | Method::InsideOnly => self.minibrot.origin,
        };
        copy.batch.clear();
        copy.ids.retain(|&id| !head_starts.is_dropped(id));
        let [across, down] = &points.offsets;
        for &id in &copy.ids {
            copy.batch
                .push(plus(origin, self.way_in_copy([across[id], down[id]])));
        }
    }

    /// A head start, converted to the copy's units. Its iterations are then periods, and need not
    /// be a whole number.
    fn in_copy(&self, head_start: HeadStart) -> HeadStart {
        HeadStart {
            iterations: head_start.iterations / self.minibrot.period as f64,
            z: head_start.z * self.minibrot.magnification,
        }
    }

    /// Gives each point that has escaped from the copy the periods that it took there, and drops the others.
    fn give_head_starts(&self, head_starts: &mut HeadStarts, copy: &MinibrotScratch) {
        for &id in &copy.ids {
            head_starts.drop(id);
        }
        let escaped = &copy.batch.escaped;
        for row in 0..escaped.len {
            let periods: f64 = escaped.get(ITERATIONS, row);
            let head_start = HeadStart {
                iterations: (periods * self.minibrot.period as f64).round(),
                z: FloatExpComplex::scaled(escaped.pair(Z, row), 0.0) * self.minibrot.reduction,
            };
            head_starts.set(copy.ids[small_index(escaped.get(ID, row))], head_start);
        }
    }
}
