//! A deep view, made ready for counting.

use std::sync::Arc;

use super::minibrot::MinibrotInView;
use super::orbit::Route;
use super::periods::Outlook;
use super::reference::Reference;
use super::skip::{TOLERANCE, tolerance};
use crate::engine::number::Wide;
use crate::engine::simd::Vector;
use crate::engine::{Batch, Formula, View};

/// A view that doubles cannot resolve.
pub struct Deep {
    pub(super) reference: Arc<Reference>,
    /// How the real part changes from column to column, and the imaginary from row to row.
    pub(super) step: [Wide; 2],
    /// Whether differences start too small for doubles.
    pub(super) starts_wide: bool,
    /// The first pass, and those of rebased points.
    pub(super) first_route: Route,
    pub(super) later_route: Route,
    /// The bits by which skips may pass their tolerance, or must stay under it.
    pub(super) leniency: f64,
    minibrot: Option<MinibrotInView>,
    /// The pixels across and down from the centre, within whose ellipse all points are inside.
    trapped: Option<[f64; 2]>,
    is_all_inside: bool,
    is_complete: bool,
}

impl Deep {
    /// The reference must suffice for the view.
    pub fn new(reference: Arc<Reference>, view: &View, max_iter: u64) -> Deep {
        let first = reference.first();
        let first_route = first.route(view);
        let steps = max_iter.min(first_route.end as u64) as usize;
        let radius = first.trapped_radius();
        Deep {
            step: view.step,
            starts_wide: view.starts_wide(),
            first_route,
            leniency: leniency(view),
            later_route: reference.critical.route(view),
            minibrot: MinibrotInView::choose(&first.periods.minibrots, view, steps),
            trapped: radius.map(|radius| view.step.map(|step| (radius / step).narrow())),
            is_all_inside: radius.is_some_and(|radius| radius >= view.radius()),
            is_complete: reference.is_complete(view),
            reference,
        }
    }

    /// Lets a skip move a point by a hundredth of a pixel, at the edge of `view`. The skips of the
    /// ships stay as they are, since they must not cross a fold.
    pub fn roughen(&mut self, view: &View) {
        if !view.formula.set.folds() {
            let pixels = view.size[0].max(view.size[1]) as f64 / 2.0;
            self.leniency += (0.01 / pixels / TOLERANCE).exponent().clamp(0.0, 16.0);
        }
    }

    /// Marks the points of `batch` that are known to stay inside for `max_iter` steps. `count` must
    /// count the offsets of a batch as points of the whole set, up to a number of steps.
    pub fn mark_inside(&self, batch: &mut Batch, max_iter: u64, count: &dyn Fn(&mut Batch, u64)) {
        if let Some([across, down]) = self.trapped {
            let is_trapped = |[x, y]: [f64; 2]| (x / across).powi(2) + (y / down).powi(2) <= 1.0;
            let trapped = batch
                .offsets()
                .enumerate()
                .filter(|&(_, offset)| is_trapped(offset));
            batch.inside = trapped.map(|(index, _)| index).collect();
        }
        if let Some(minibrot) = self.minibrot.as_ref().filter(|_| !self.is_all_inside) {
            batch.inside = minibrot.inside(batch, max_iter, count);
        }
    }

    pub fn formula(&self) -> Formula {
        self.reference.formula()
    }

    /// Whether the reference shows that no point of the view ever escapes.
    pub fn is_all_inside(&self) -> bool {
        self.is_all_inside
    }

    /// Whether a higher max-iter would need no more of the reference.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub fn outlook(&self) -> Outlook {
        self.reference.first().periods.outlook(self.first_route.end)
    }
}

/// A stretch magnifies a skip's error along one axis, so the tolerance must shrink as much.
fn leniency(view: &View) -> f64 {
    let allowed = TOLERANCE / view.transform.ratio;
    (allowed / tolerance(view.formula)).exponent().min(0.0)
}
