//! The reference as a minibrot sees it: `W = m Z` at the end of each period.
//!
//! A view may be deep even in the copy. Its points then follow W by perturbation, as they would follow
//! Z. But a period is one iteration in doubles, where it was one BLA in `FloatExp`s.
//!
//! W also tells the lever of a head start (see `error_budget`). A point leaves the copy with the delta
//! `w / m`, so its lever is `|w| / |dw/dc′|`. By Koebe's quarter theorem, that is within a small factor of
//! its distance from the copy. No point is further from the copy than the reference is, plus the view's
//! radius. And the reference's distance is, by the same theorem, about its own lever where it leaves.

use super::renormalization::Renormalization;
use crate::engine::deep::bla::{Cover, ErrorLimits, OrbitKind, Pass, Tree};
use crate::engine::deep::error_budget::Request;
use crate::engine::deep::orbit_point::{OrbitPoint, OrbitPoints};
use crate::engine::deep::reference::Orbit;
use crate::engine::formula::Formula;
use crate::engine::number::{FloatExp, FloatExpComplex, norm, raised};

/// The `|w|²` above which a point has left the copy. The point is then far from any W that stays.
const EXIT_NORM: f64 = 5.0;

/// The fewest periods in an orbit of W that is worth following. A shorter one saves less than it
/// costs to enter the copy and leave it.
const LEAST_PERIODS: usize = 8;

/// The reference in a copy's units, W, at the end of each period: from 0 until W leaves the copy or
/// the reference's pass ends.
pub struct CopyPoints {
    points: OrbitPoints,
    /// The bound on the lever of the view's points when they leave the copy, as a length in the plane.
    pub lever: FloatExp,
}

impl CopyPoints {
    pub fn new(
        minibrot: &Renormalization,
        orbit: &Orbit,
        cover: &Cover,
        request: &Request,
    ) -> CopyPoints {
        let periods = cover.end.min(request.max_iter as usize) / minibrot.period;
        let formula = request.view.formula;
        let mut points = OrbitPoints::new(formula, EXIT_NORM);
        let mut w = FloatExpComplex::real(0.0);
        let mut dw_dc = FloatExpComplex::real(0.0);
        let mut has_left = false;
        for period in 0..=periods {
            if period > 0 {
                dw_dc = w.derivative(formula.power) * dw_dc + FloatExpComplex::real(1.0);
                let z = orbit.points.float_exp(period * minibrot.period).z;
                w = FloatExpComplex::new(z) * minibrot.magnification;
            }
            let margin = EXIT_NORM - norm(w.parts().map(FloatExp::to_f64));
            points.push(&OrbitPoint {
                z: w.parts(),
                margin: FloatExp::from(margin),
            });
            has_left = margin < 0.0;
            if has_left {
                break;
            }
        }
        // A reference that stays until max-iter counts as a point of the copy.
        let stays = !has_left && points.len() * minibrot.period > request.max_iter as usize;
        let radius = request.view.radius();
        let lever = if stays {
            radius
        } else {
            let reference_lever = (w / (dw_dc * minibrot.scale)).abs();
            radius + reference_lever
        };
        CopyPoints { points, lever }
    }
}

/// The reference in a copy's units, W, with its tree of BLAs for the pixel loop.
pub struct CopyOrbit {
    points: OrbitPoints,
    tree: Tree,
    cover: Cover,
}

impl CopyOrbit {
    /// Builds the tree of BLAs over the points of W. `None` if they are fewer than
    /// [`LEAST_PERIODS`], or if an iteration of w would be outside the error `limits`.
    pub fn new(
        minibrot: &Renormalization,
        copy: CopyPoints,
        formula: Formula,
        limits: ErrorLimits,
    ) -> Option<CopyOrbit> {
        let points = copy.points;
        let end = points.len() - 1;
        let holds = raised(EXIT_NORM.sqrt(), formula.power) <= minibrot.most_raised(limits);
        if !holds || end < LEAST_PERIODS {
            return None;
        }
        let mut tree = Tree::new(OrbitKind::ordinary(formula), &points.float_exp(0));
        for index in 1..end {
            tree.push(&points.float_exp(index), &points.rounded(index));
        }
        tree.end_leaf(&points.float_exp(end));
        Some(CopyOrbit {
            cover: tree.cover(end),
            points,
            tree,
        })
    }

    pub fn pass(&self) -> Pass<'_> {
        Pass {
            points: &self.points,
            tree: &self.tree,
            cover: &self.cover,
        }
    }
}
