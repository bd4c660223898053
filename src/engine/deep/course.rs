//! What all the points of one view share on their way to an escape circle.

use std::sync::Arc;

use super::orbit::Route;
use super::reference::{Circle, Orbits, Reference};
use super::skip::{TOLERANCE, tolerance};
use crate::engine::View;
use crate::engine::simd::Vector;

/// Samples that are only averaged may be so many pixels out of place.
pub const ROUGH_PIXELS: f64 = 0.01;

/// However small the view, the error of a skip stays far below z itself.
const MOST_ROUGH_BITS: f64 = 16.0;

/// A point as it sets out, at step 0 of the first orbit.
#[derive(Clone, Copy)]
pub struct Entry {
    /// Its place in its batch.
    pub id: usize,
    /// How far it is from the centre of the view, in pixels.
    pub offset: [f64; 2],
}

pub struct Course {
    pub reference: Arc<Reference>,
    circle: Circle,
    /// The first pass, and those of rebased points.
    pub first_route: Route,
    pub later_route: Route,
    /// How the real part changes from column to column, and the imaginary from row to row. Both are
    /// to be multiplied by 2 to the power `dc_exponent`.
    pub step: [f64; 2],
    pub dc_exponent: f64,
    /// Whether differences start too small for doubles.
    pub starts_wide: bool,
    /// The bits by which skips may pass their tolerance, or must stay under it.
    pub leniency: f64,
}

impl Course {
    /// The reference must suffice for the view.
    pub fn new(reference: Arc<Reference>, circle: Circle, view: &View) -> Course {
        let orbits = reference.orbits(circle);
        let dc_exponent = view.step[0].exponent.max(view.step[1].exponent);
        Course {
            circle,
            first_route: orbits.first().route(view),
            later_route: orbits.critical.route(view),
            step: view.step.map(|step| step.aligned(dc_exponent)),
            dc_exponent,
            starts_wide: view.starts_wide(),
            leniency: leniency(view),
            reference,
        }
    }

    /// Lets a skip move a point by [`ROUGH_PIXELS`], at the edge of `view`. The skips of the ships
    /// stay as they are, since they must not cross a fold.
    pub fn roughen(&mut self, view: &View) {
        if !view.formula.set.folds() {
            let to_edge = view.size[0].max(view.size[1]) as f64 / 2.0;
            let bits = (ROUGH_PIXELS / to_edge / TOLERANCE).exponent();
            self.leniency += bits.clamp(0.0, MOST_ROUGH_BITS);
        }
    }

    pub fn orbits(&self) -> &Orbits {
        self.reference.orbits(self.circle)
    }
}

/// A stretch magnifies a skip's error along one axis, so the tolerance must shrink as much.
fn leniency(view: &View) -> f64 {
    let allowed = TOLERANCE / view.transform.ratio;
    (allowed / tolerance(view.formula)).exponent().min(0.0)
}
