//! Discs around a Julia set's attracting cycle, which no orbit can leave.

use crate::engine::Set;
use crate::engine::formula::norm;

/// The steps that the orbit of 0 is given to settle on the cycle.
const SETTLING: usize = 1 << 14;
const MAX_PERIOD: usize = 1024;

/// More than the rounding of c and of one step.
const ROUNDING: f64 = 1e-14;

/// Centres and radii. A step takes each disc into the next, and the last into the first.
pub struct Trap(Vec<([f64; 2], f64)>);

impl Trap {
    pub fn new(set: Set, c: [f64; 2]) -> Option<Trap> {
        if !set.is_julia() {
            return None;
        }
        let orbit = set.orbit([0.0; 2], c);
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
                radius = radius * (2.0 * size + radius) + ROUNDING;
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
