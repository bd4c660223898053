//! A deep view, made ready for counting.

use std::sync::Arc;

use super::bla::{BlaPixel, Cover, ErrorLimits};
use super::error_budget::Request;
use super::minibrot::{DeepKernels, MinibrotInView, MinibrotScratch, choose_minibrots};
use super::pixels::{HeadStarts, LEAST_PROVABLE_RADIUS, PixelInputs, PixelScratch, PixelSpacing};
use super::reference::{Circle, Outlook, Reference};
use super::tiles::{TileGrid, TileKernels, TileScratch};
use crate::engine::batch::{Batch, Channel, Counting, ID, INSIDE, ITERATIONS, Z};
use crate::engine::escaped::EXTRA_ITERATIONS;
use crate::engine::formula::Set;
use crate::engine::number::{FloatExp, FloatExpComplex, norm};
use crate::engine::shortcuts::Shortcut;
use crate::engine::simd::{Lanes, small_index};
use crate::engine::view::View;

/// A view that doubles cannot resolve, with its reference.
pub struct DeepView {
    reference: Arc<Reference>,
    spacing: PixelSpacing,
    /// The plan for following points to radius 2, which gives whole counts.
    inner: CirclePlan,
    /// The plan for following points to a circle around the set, which gives the other channels.
    /// Only a set that reaches radius 2 needs it.
    outer: Option<CirclePlan>,
    /// The half axes, in pixels, of an ellipse around the centre whose points are all inside the set.
    trapped: Option<[f64; 2]>,
    /// Whether doubles might prove some points inside. See [`DeepView::allow_proofs`].
    is_provable: bool,
    pub outlook: Outlook,
}

/// How the points of a view get to one escape circle.
struct CirclePlan {
    circle: Circle,
    /// The minibrots whose copies the points go through first, in that order.
    minibrots: Vec<MinibrotInView>,
    /// The cover of the first pass.
    first: Cover,
    /// The cover of each later pass, along the orbit of 0.
    later: Cover,
    /// The bound on the lever of a point that enters the pixel loop, as a length in the plane.
    lever: FloatExp,
    limits: ErrorLimits,
}

/// What a deep view reuses from one batch to the next.
#[derive(Default)]
pub struct DeepScratch {
    head_starts: HeadStarts,
    /// The head starts from tiles alone, for the way to the outer circle.
    first_head_starts: HeadStarts,
    tiles: TileScratch,
    copy: MinibrotScratch,
    pixels: PixelScratch,
}

impl CirclePlan {
    fn new(reference: &Reference, circle: Circle, request: &Request) -> CirclePlan {
        let view = request.view;
        let orbits = reference.orbits(circle);
        let first = orbits.first().cover(view);
        let minibrots = choose_minibrots(orbits.first(), &first, request);
        let lever = minibrots.last().map_or(view.radius(), |last| last.lever);
        CirclePlan {
            circle,
            minibrots,
            first,
            later: orbits.critical.cover(view),
            lever,
            limits: request.error_limits(lever),
        }
    }
}

impl DeepView {
    /// Prepares the view of `request` for counting. The `reference` must suffice for it.
    pub fn new(reference: Arc<Reference>, request: &Request) -> DeepView {
        let view = request.view;
        let plan = |circle| CirclePlan::new(&reference, circle, request);
        let inner = plan(Circle::RadiusTwo);
        let outer = view.outer_norm().map(|_| plan(Circle::AroundTheSet));
        let trapped_radius = reference.orbits(Circle::RadiusTwo).first().trapped_radius();
        let longest = outer.as_ref().unwrap_or(&inner);
        let periods = &reference.orbits(longest.circle).first().periods;
        let exponent = view.pixel_size[0].exponent.max(view.pixel_size[1].exponent);
        DeepView {
            spacing: PixelSpacing {
                pixel_size: view.pixel_size.map(|size| size.aligned(exponent)),
                exponent,
                needs_float_exp: view.needs_float_exp(),
            },
            trapped: trapped_radius
                .map(|radius| view.pixel_size.map(|size| (radius / size).to_f64())),
            is_provable: false,
            outlook: Outlook {
                iterations: longest.first.end,
                period: periods.longest,
                growth: periods.growth,
                is_all_inside: trapped_radius.is_some_and(|radius| radius >= view.radius()),
                is_complete: reference.is_complete(view),
            },
            inner,
            outer,
            reference,
        }
    }

    /// Lets doubles prove points of the `view` inside, if they might. The counts stay as they are, but the work
    /// then differs between CPUs.
    pub fn allow_proofs(&mut self, view: &View) {
        self.is_provable =
            view.formula.set == Set::Mandelbrot && view.radius().to_f64() >= LEAST_PROVABLE_RADIUS;
    }

    /// The tiles of this view, for a grid with this number of `samples` along a pixel.
    pub fn tiles(&self, request: &Request, samples: usize, kernels: TileKernels) -> TileGrid {
        let longest = self.outer.as_ref().unwrap_or(&self.inner);
        let lever = if longest.lever < self.inner.lever {
            longest.lever
        } else {
            self.inner.lever
        };
        TileGrid::new(request, self.spacing, lever, samples, kernels)
    }

    /// Starts on a batch, whose offsets must still be those in the picture. Its points get their head starts from
    /// the `tiles`, if there are any.
    pub fn begin(
        &self,
        tiles: Option<&TileGrid>,
        counting: Counting,
        batch: &mut Batch,
        scratch: &mut DeepScratch,
    ) {
        scratch.head_starts.reset(batch.begin());
        if let Some(tiles) = tiles {
            let inputs = self.inputs(&self.inner);
            tiles.give_head_starts(
                inputs,
                counting,
                batch,
                &mut scratch.head_starts,
                &mut scratch.tiles,
            );
        }
    }

    /// Follows the points of a batch, after [`begin`](Self::begin). It lists those that escape in
    /// `batch.escaped`, and finds their whole counts if those are wanted.
    pub fn count(
        &self,
        kernels: DeepKernels,
        mut counting: Counting,
        batch: &mut Batch,
        scratch: &mut DeepScratch,
    ) {
        batch.counts.fill(INSIDE);
        if let Some([across, down]) = self.trapped
            && counting.shortcuts.has(Shortcut::Traps)
        {
            for (id, [x, y]) in batch.offsets().enumerate() {
                if norm([x / across, y / down]) <= 1.0 {
                    scratch.head_starts.drop(id);
                }
            }
        }
        let outer = self
            .outer
            .as_ref()
            .filter(|_| counting.channels.go_past_the_escape());
        if outer.is_some() {
            scratch.first_head_starts.copy_from(&scratch.head_starts);
        }
        self.follow(&self.inner, kernels, counting, batch, scratch);
        if counting.channels[Channel::Whole] || self.outer.is_some() {
            batch.escaped.scatter(ITERATIONS, &mut batch.counts);
            // A count numbers the iterations from 0.
            batch.counts.iter_mut().for_each(|count| *count -= 1.0);
        }

        // Between radius 2 and the outer circle, points may linger and still be too close to their neighbours
        // for doubles. So those that have escaped are followed again, from their start or their tile's end.
        if let Some(outer) = outer {
            counting.max_iter += EXTRA_ITERATIONS;
            std::mem::swap(&mut scratch.head_starts, &mut scratch.first_head_starts);
            for (id, &count) in batch.counts().iter().enumerate() {
                if count == INSIDE {
                    scratch.head_starts.drop(id);
                }
            }
            self.follow(outer, kernels, counting, batch, scratch);
            list_lingering(batch, counting.max_iter);
        }
    }

    /// The whole count at an offset in the plane, by the loop for one pixel.
    pub fn count_one(&self, offset: FloatExpComplex, max_iter: u64) -> Option<u64> {
        let PixelInputs {
            formula,
            first,
            later,
            limits,
            ..
        } = self.inputs(&self.inner);
        BlaPixel::new(formula, first, later, offset)
            .count(max_iter as usize, limits)
            .map(|count| count as u64)
    }

    /// Takes the points of a batch through the minibrots' copies, and then through the pixel loop.
    fn follow(
        &self,
        plan: &CirclePlan,
        kernels: DeepKernels,
        counting: Counting,
        batch: &mut Batch,
        scratch: &mut DeepScratch,
    ) {
        let DeepScratch {
            head_starts,
            copy,
            pixels,
            ..
        } = scratch;
        copy.choose_points(&plan.minibrots, batch, head_starts);
        for minibrot in &plan.minibrots {
            minibrot.apply(batch, head_starts, kernels, counting, copy, pixels);
        }
        batch.work += std::mem::take(&mut copy.batch.work);
        (kernels.pixels)(&self.inputs(plan), head_starts, counting, batch, pixels);
    }

    /// The inputs of the pixel loop for one `plan`.
    fn inputs<'a>(&'a self, plan: &'a CirclePlan) -> PixelInputs<'a> {
        let orbits = self.reference.orbits(plan.circle);
        PixelInputs {
            formula: self.reference.view.formula,
            c: self.reference.c,
            trap: self.reference.trap.as_ref(),
            is_provable: self.is_provable,
            first: orbits.first().pass(&plan.first),
            later: orbits.critical.pass(&plan.later),
            spacing: self.spacing,
            limits: plan.limits,
        }
    }
}

/// Lists the points that have left radius 2 but not the outer circle as escaped, with more than `max_iter`
/// iterations. That cuts their smooth counts off.
fn list_lingering(batch: &mut Batch, max_iter: u64) {
    let points = batch.counts().len();
    let escaped = &mut batch.escaped;
    let mut has_left = [false; Batch::SIZE];
    for row in 0..escaped.len {
        has_left[small_index(escaped.get(ID, row))] = true;
    }
    let lane = Lanes::first(1);
    for id in (0..points).filter(|&id| batch.counts[id] != INSIDE && !has_left[id]) {
        escaped.put_pair(Z, lane, [0.0; 2]);
        escaped.put(ID, lane, id as f64);
        escaped.put(ITERATIONS, lane, (max_iter + 1) as f64);
        escaped.len += 1;
    }
}
