//! What all the points of one view share on their way to an escape circle.

use std::sync::Arc;

use super::minibrot::{MinibrotInView, Needs};
use super::reference::{Circle, Orbits, Reference};
use super::skip::{TOLERANCE, tolerance};
use super::way::{Route, Spacing, Way};
use crate::engine::View;
use crate::engine::simd::Vector;

/// How far a shortcut may move a point.
#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    /// Too little to change a count that is at all steady.
    Exact,
    /// A little more, for samples that are only averaged, as those of a video are.
    Rough,
}

impl Precision {
    fn pixels(self) -> f64 {
        match self {
            Precision::Exact => 5e-4,
            Precision::Rough => 1e-2,
        }
    }
}

/// However small the view, the error of a skip stays far below z itself.
const MOST_ROUGH_BITS: f64 = 16.0;

pub struct Course {
    pub reference: Arc<Reference>,
    circle: Circle,
    /// The first pass, and those of rebased points.
    pub first_route: Route,
    later_route: Route,
    spacing: Spacing,
    /// See [`Way::leniency`].
    leniency: f64,
    /// Those whose copies the points go through first.
    pub minibrots: Vec<MinibrotInView>,
}

impl Course {
    /// The reference must suffice for the view.
    pub fn new(
        reference: Arc<Reference>,
        circle: Circle,
        view: &View,
        max_iter: u64,
        precision: Precision,
    ) -> Course {
        let orbits = reference.orbits(circle);
        let exponent = view.step[0].exponent.max(view.step[1].exponent);
        let first_route = orbits.first().route(view);
        let leniency = leniency(view, precision);
        let needs = Needs {
            view,
            max_iter,
            pixels: precision.pixels(),
            leniency,
        };
        Course {
            circle,
            minibrots: MinibrotInView::choose(orbits.first(), &first_route, &needs),
            first_route,
            later_route: orbits.critical.route(view),
            spacing: Spacing {
                step: view.step.map(|step| step.aligned(exponent)),
                exponent,
                starts_wide: view.starts_wide(),
            },
            leniency,
            reference,
        }
    }

    pub fn way(&self) -> Way<'_> {
        let orbits = self.orbits();
        Way {
            formula: self.reference.formula(),
            c: self.reference.c,
            trap: self.reference.trap.as_ref(),
            first: orbits.first().pass(&self.first_route),
            later: orbits.critical.pass(&self.later_route),
            spacing: self.spacing,
            leniency: self.leniency,
        }
    }

    pub fn orbits(&self) -> &Orbits {
        self.reference.orbits(self.circle)
    }
}

/// See [`Way::leniency`].
fn leniency(view: &View, precision: Precision) -> f64 {
    // A stretch magnifies a skip's error along one axis, so the tolerance must shrink as much.
    let allowed = TOLERANCE / view.transform.ratio;
    let strict = (allowed / tolerance(view.formula)).exponent().min(0.0);
    // The skips of the ships stay as they are, since they must not cross a fold.
    if precision == Precision::Exact || view.formula.set.folds() {
        return strict;
    }
    let to_edge = view.size[0].max(view.size[1]) as f64 / 2.0;
    let bits = (precision.pixels() / to_edge / TOLERANCE).exponent();
    strict + bits.clamp(0.0, MOST_ROUGH_BITS)
}
