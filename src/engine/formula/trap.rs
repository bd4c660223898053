//! Discs around an attracting cycle, which no orbit can leave.
//!
//! An iteration takes a disc of radius r around Z into one of radius `(|Z| + r)ᴺ - |Z|ᴺ`. If a disc is back
//! within itself after one period, every point that enters it is inside the set.

use super::set::Formula;
use crate::engine::number::{length, minus, next_radius, norm};

/// The number of iterations that the orbit of 0 is given to settle on the cycle.
const SETTLING: usize = 1 << 14;

/// The longest period that is looked for, in iterations.
const MAX_PERIOD: usize = 1024;

/// An upper bound on the rounding error of c and of one iteration, as a distance in the plane.
const ROUNDING: f64 = 1e-14;

/// The radii that are tried for the first disc are `2⁻ⁿ`, for each n in this range.
const HALVINGS: std::ops::Range<i32> = 2..40;

#[derive(Clone)]
struct Disc {
    center: [f64; 2],
    radius: f64,
}

/// A cycle of discs that no orbit can leave: an iteration takes each disc into the next, and the
/// last into the first.
#[derive(Clone)]
pub struct Trap(Vec<Disc>);

impl Trap {
    /// The trap of the Julia set of `c`. `None` for another kind of set, or if no attracting cycle
    /// is found.
    pub fn new(formula: Formula, c: [f64; 2]) -> Option<Trap> {
        if formula.set.is_julia() {
            Trap::with_error(formula, c, ROUNDING)
        } else {
            None
        }
    }

    /// Whether every point within `radius` of `center` is proved to enter a trap. `c` is the
    /// constant of the centre's orbit.
    pub fn holds_around(formula: Formula, center: [f64; 2], c: [f64; 2], radius: f64) -> bool {
        let (start, error) = if formula.set.is_julia() {
            (center, ROUNDING)
        } else {
            ([0.0; 2], ROUNDING + radius)
        };
        let Some(Trap(discs)) = Trap::with_error(formula, c, error) else {
            return false;
        };
        let mut spread = radius + ROUNDING;
        for z in formula.orbit(start, c).take(SETTLING + discs.len()) {
            let size = length(z);
            if length(minus(z, discs[0].center)) + spread < discs[0].radius {
                return true;
            } else if size + spread >= 2.0 {
                break;
            }
            spread = next_radius(size, spread, formula.power) + error;
        }
        false
    }

    /// Looks for a trap that holds even if each iteration is off by a distance of `error`.
    fn with_error(formula: Formula, c: [f64; 2], error: f64) -> Option<Trap> {
        let points: Vec<[f64; 2]> = formula
            .orbit([0.0; 2], c)
            .skip(SETTLING)
            .take(MAX_PERIOD + 1)
            .collect();
        let with_radius = |first: f64| {
            let mut discs = Vec::new();
            let mut radius = first;
            for pair in points.windows(2) {
                let center = pair[0];
                let size = length(center);
                discs.push(Disc { center, radius });
                if size + radius >= 2.0 {
                    return None;
                }
                radius = next_radius(size, radius, formula.power) + error;
                if length(minus(pair[1], points[0])) + radius < first {
                    return Some(Trap(discs));
                }
            }
            None
        };
        HALVINGS
            .map(|power| 0.5f64.powi(power))
            .find_map(with_radius)
    }

    pub fn period(&self) -> usize {
        self.0.len()
    }

    /// Whether `z` lies in one of the discs, after their radii are multiplied by `share`.
    pub fn holds(&self, z: [f64; 2], share: f64) -> bool {
        self.0
            .iter()
            .any(|disc| norm(minus(z, disc.center)) < (share * disc.radius).powi(2))
    }
}
