//! Discs around an attracting cycle, which no orbit can leave.

use crate::engine::Formula;
use crate::engine::formula::{next_radius, norm};

/// The steps that the orbit of 0 is given to settle on the cycle.
const SETTLING: usize = 1 << 14;
const MAX_PERIOD: usize = 1024;

/// More than the rounding of c and of one step.
const ROUNDING: f64 = 1e-14;

/// Centres and radii. A step takes each disc into the next, and the last into the first.
#[derive(Clone)]
pub struct Trap(Vec<([f64; 2], f64)>);

impl Trap {
    /// The trap of a Julia set.
    pub fn new(formula: Formula, c: [f64; 2]) -> Option<Trap> {
        formula
            .set
            .is_julia()
            .then(|| Trap::with_slack(formula, c, ROUNDING))?
    }

    /// Whether all points of a set within `radius` of `center` are trapped. `c` is the centre's.
    pub fn holds_around(formula: Formula, center: [f64; 2], c: [f64; 2], radius: f64) -> bool {
        let (start, slack) = if formula.set.is_julia() {
            (center, ROUNDING)
        } else {
            ([0.0; 2], ROUNDING + radius)
        };
        let Some(Trap(discs)) = Trap::with_slack(formula, c, slack) else {
            return false;
        };
        let mut spread = radius + ROUNDING;
        for z in formula.orbit(start, c).take(SETTLING + discs.len()) {
            let size = norm(z).sqrt();
            if distance_squared(z, discs[0].0).sqrt() + spread < discs[0].1 {
                return true;
            } else if size + spread >= 2.0 {
                break;
            }
            spread = next_radius(size, spread, formula.power) + slack;
        }
        false
    }

    /// Each step may be off by `slack`.
    fn with_slack(formula: Formula, c: [f64; 2], slack: f64) -> Option<Trap> {
        let orbit = formula.orbit([0.0; 2], c);
        let points: Vec<[f64; 2]> = orbit.skip(SETTLING).take(MAX_PERIOD + 1).collect();
        let with_radius = |first: f64| {
            let mut discs = Vec::new();
            let mut radius = first;
            for pair in points.windows(2) {
                let size = norm(pair[0]).sqrt();
                discs.push((pair[0], radius));
                if size + radius >= 2.0 {
                    return None;
                }
                radius = next_radius(size, radius, formula.power) + slack;
                if distance_squared(pair[1], points[0]).sqrt() + radius < first {
                    return Some(Trap(discs));
                }
            }
            None
        };
        (2..40).find_map(|power| with_radius(0.5f64.powi(power)))
    }

    pub fn period(&self) -> usize {
        self.0.len()
    }

    /// Whether `z` is within this share of some disc's radius.
    pub fn holds(&self, z: [f64; 2], share: f64) -> bool {
        self.0
            .iter()
            .any(|&(center, radius)| distance_squared(z, center) < (share * radius).powi(2))
    }
}

fn distance_squared(a: [f64; 2], b: [f64; 2]) -> f64 {
    norm([a[0] - b[0], a[1] - b[1]])
}
