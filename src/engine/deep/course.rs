//! What all the points of one view share on their way to an escape circle.

use std::sync::Arc;

use super::error_budget::Needs;
use super::minibrot::MinibrotInView;
use super::pixels::{Route, Spacing, Way};
use super::reference::{Circle, OrbitPair, Reference};

pub struct Course {
    pub reference: Arc<Reference>,
    circle: Circle,
    /// The first pass, and those of rebased points.
    pub first_route: Route,
    later_route: Route,
    spacing: Spacing,
    /// See [`Way::tolerance_bits`].
    tolerance_bits: f64,
    /// Those whose copies the points go through first.
    pub minibrots: Vec<MinibrotInView>,
}

impl Course {
    /// The reference must suffice for the view.
    pub fn new(reference: Arc<Reference>, circle: Circle, needs: &Needs) -> Course {
        let view = needs.view;
        let orbits = reference.orbits(circle);
        let exponent = view.pixel_size[0].exponent.max(view.pixel_size[1].exponent);
        let first_route = orbits.first().route(view);
        let minibrots = MinibrotInView::choose(orbits.first(), &first_route, needs);
        let lever = minibrots.last().map_or(view.radius(), |last| last.lever);
        Course {
            circle,
            minibrots,
            first_route,
            later_route: orbits.critical.route(view),
            spacing: Spacing {
                pixel_size: view
                    .pixel_size
                    .map(|pixel_size| pixel_size.aligned(exponent)),
                exponent,
                needs_float_exp: view.needs_float_exp(),
            },
            tolerance_bits: needs.tolerance_bits(lever),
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
            tolerance_bits: self.tolerance_bits,
        }
    }

    pub fn orbits(&self) -> &OrbitPair {
        self.reference.orbits(self.circle)
    }
}
