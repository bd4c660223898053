//! Choosing the minibrots that help a view, and the [`Method`] for each.
//!
//! Minibrots are tried from the longest period to the shortest. Each gets the first method that suits it: the
//! shallow loop, perturbation in the copy, or the disc proof, which only proves points inside. If none suits
//! it, it is left out.

use super::copy_orbit::{CopyOrbit, CopyPoints};
use super::in_view::{Method, MinibrotInView};
use super::renormalization::{MOST_C, RAISED_AT_EXIT, Renormalization};
use crate::engine::deep::bla::Cover;
use crate::engine::deep::error_budget::Request;
use crate::engine::deep::reference::Orbit;
use crate::engine::number::{FloatExp, length};
use crate::engine::shortcuts::Shortcut;
use crate::engine::simd::Real;

/// The largest error of a copy, in pixels, at which the disc proof finds enough points inside to repay its
/// cost.
const MOST_PROVABLE_ERROR: f64 = 1.0;

/// The minibrots that help a view, in the order in which its points go through them. A minibrot is considered
/// only if its period is no longer than `cover` and no higher than max-iter.
pub fn choose_minibrots(orbit: &Orbit, cover: &Cover, request: &Request) -> Vec<MinibrotInView> {
    let view = request.view;
    let iterations = cover.end.min(request.max_iter as usize);
    let candidates = orbit
        .periods
        .dips
        .iter()
        .rev()
        .filter(|dip| dip.period <= iterations)
        .filter_map(|dip| Renormalization::new(dip, view.formula.power))
        .map(|minibrot| Candidate::new(minibrot, request))
        .filter(Candidate::is_visible);

    let mut chosen: Vec<MinibrotInView> = Vec::new();
    for candidate in candidates {
        let minibrot = &candidate.minibrot;
        let points = CopyPoints::new(minibrot, orbit, cover, request);
        let lever_before = chosen.last().map_or(view.radius(), |last| last.lever);
        let lever_after = lever_before.max(points.lever);
        if let Some(method) = candidate.method_for_head_starts(points, lever_after, &chosen) {
            chosen.push(MinibrotInView::new(minibrot, method, lever_after, request));
        } else if candidate.suits_discs(&chosen) {
            // The disc proof gives no head starts, so the lever stays as it was.
            chosen.push(MinibrotInView::new(
                minibrot,
                Method::InsideOnly,
                lever_before,
                request,
            ));
        }
    }
    chosen
}

/// A minibrot that the reference passes, with the view's measures in the units of its copy.
struct Candidate<'a> {
    minibrot: Renormalization,
    request: &'a Request<'a>,
    /// The width and the height of a pixel, in the copy's units.
    pixel_size: [f64; 2],
    /// The view's radius, in the copy's units.
    radius: f64,
}

impl<'a> Candidate<'a> {
    fn new(minibrot: Renormalization, request: &'a Request<'a>) -> Candidate<'a> {
        let view = request.view;
        Candidate {
            minibrot,
            request,
            pixel_size: view
                .finest_pixel_size()
                .map(|side| minibrot.in_copy(side).to_f64()),
            radius: minibrot.in_copy(view.radius()).to_f64(),
        }
    }

    /// Whether the copy reaches into the view, and one unit of the copy is longer than a pixel.
    fn is_visible(&self) -> bool {
        let [across, down] = self.pixel_size;
        let is_in_view = length(self.minibrot.origin) < self.radius + MOST_C;
        let is_a_dot = across.max(down) >= 1.0;
        is_in_view && !is_a_dot
    }

    /// The distance, in pixels, by which the error within the copy may move a point.
    fn error_in_pixels(&self) -> f64 {
        let [across, down] = self.pixel_size;
        self.minibrot.error(RAISED_AT_EXIT) / across.min(down)
    }

    /// The method by which the copy can give head starts within the error budget, if there is one.
    /// `lever` bounds the lever of the points that leave it, and `earlier` are the minibrots before it.
    fn method_for_head_starts(
        &self,
        points: CopyPoints,
        lever: FloatExp,
        earlier: &[MinibrotInView],
    ) -> Option<Method> {
        if !self.may_give_head_starts(lever) {
            None
        } else if self.suits_the_shallow_loop(earlier) {
            Some(Method::Shallow)
        } else if self.is_larger_than_the_view() {
            let limits = self.request.error_limits(lever);
            CopyOrbit::new(&self.minibrot, points, self.request.view.formula, limits)
                .map(|orbit| Method::Deep(Box::new(orbit)))
        } else {
            None
        }
    }

    /// Whether renormalization is switched on, and its rounding fits the budget of points with this `lever`.
    fn may_give_head_starts(&self, lever: FloatExp) -> bool {
        self.request.shortcuts.has(Shortcut::Renormalization)
            && self.minibrot.rounding() <= self.request.relative_error(lever)
    }

    /// Whether the shallow loop can count points in the copy within the budget. That loop starts every
    /// point from 0, so it would waste the head starts of an `earlier` minibrot.
    fn suits_the_shallow_loop(&self, earlier: &[MinibrotInView]) -> bool {
        self.error_in_pixels() <= self.request.half_budget()
            && !earlier.iter().any(MinibrotInView::gives_head_starts)
    }

    /// Whether the view shows only a part of the copy, so that its points can follow W, the reference in the
    /// copy's units, by perturbation.
    fn is_larger_than_the_view(&self) -> bool {
        self.radius < 1.0
    }

    /// Whether the disc proof is worth trying in a copy that gives no head starts. It is tried only where no
    /// `earlier` minibrot has been chosen.
    fn suits_discs(&self, earlier: &[MinibrotInView]) -> bool {
        self.request.shortcuts.has(Shortcut::DiscProof)
            && earlier.is_empty()
            && self.error_in_pixels() <= MOST_PROVABLE_ERROR
    }
}
