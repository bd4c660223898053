//! The four sets, their powers, and what is known of each without iterating.

use crate::engine::number::{norm, raised};
use crate::engine::simd::{Lanes, Vector};

pub const MAX_POWER: u32 = 10;

/// A family of orbits `z -> zᴺ + c`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Set {
    Mandelbrot,
    Julia,
    BurningShip,
    BurningShipJulia,
}

impl Set {
    /// The formula of this set in one of its powers.
    pub const fn in_power(self, power: u32) -> Formula {
        Formula { set: self, power }
    }

    /// Whether the pixel is the start of the orbit. If not, it is c, and the orbit starts at 0.
    pub fn is_julia(self) -> bool {
        matches!(self, Set::Julia | Set::BurningShipJulia)
    }

    /// Whether both parts of z are made positive before it is raised to the power.
    pub fn folds(self) -> bool {
        matches!(self, Set::BurningShip | Set::BurningShipJulia)
    }

    pub fn fold(self) -> Fold {
        if self.folds() {
            Fold::BothParts
        } else {
            Fold::None
        }
    }
}

/// Which parts of z lose their signs before it is raised to the power.
#[derive(Clone, Copy)]
pub enum Fold {
    None,
    BothParts,
}

/// A set in one of its powers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Formula {
    pub set: Set,
    /// From 2 to [`MAX_POWER`].
    pub power: u32,
}

impl Formula {
    /// The radius beyond which `|z|ᴺ` outgrows `|z| + |c|`, so that every orbit escapes. The Julia
    /// set of any c of this size lies within that radius.
    pub fn reach(self, size_of_c: f64) -> f64 {
        least_radius(|z| raised(z, self.power) >= z + size_of_c)
    }

    /// The symmetry, if any, of a view around `center`. Rounding ignores signs, so it is exact.
    pub fn symmetry(self, c: [f64; 2], center: [f64; 2]) -> Option<Symmetry> {
        match self.set {
            _ if center[1] != 0.0 => None,
            Set::Mandelbrot | Set::BurningShipJulia => Some(Symmetry::Flip),
            Set::Julia if c[1] == 0.0 => Some(Symmetry::Flip),
            Set::Julia if center[0] == 0.0 && self.power.is_multiple_of(2) => {
                Some(Symmetry::HalfTurn)
            }
            Set::Julia | Set::BurningShip => None,
        }
    }
}

/// The least radius from 1 to 1e6 for which `is_enough` returns true, found by bisection.
pub fn least_radius(is_enough: impl Fn(f64) -> bool) -> f64 {
    const HALVINGS: usize = 80; // from 1e6 to below the last bit
    let mut low = 1.0;
    let mut high = 1e6;
    for _ in 0..HALVINGS {
        let middle = (low + high) / 2.0;
        if is_enough(middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
    high
}

/// A way to turn a view upside down that changes no count.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Symmetry {
    /// A reflection in the real axis.
    Flip,
    /// A half turn about 0.
    HalfTurn,
}

/// The `|z|²` of a circle that leaves room around a set of this [`reach`](Formula::reach): a whole number.
pub fn norm_around(reach: f64) -> f64 {
    const ROOM: f64 = 1.2;
    (ROOM * reach * reach).ceil()
}

/// The lanes whose c is well inside the cardioid or the main bulb of power 2. There the orbit
/// is drawn to a cycle so firmly that rounding, ten orders weaker than the margin, cannot free it.
#[inline(always)]
pub fn in_main_components<V: Vector>([x, y]: [V; 2]) -> Lanes {
    const MARGIN: f64 = 1e-6;
    let from_cusp = x - V::splat(0.25);
    let q = norm([from_cusp, y]);
    let cardioid = q * (q + from_cusp) - V::splat(0.25) * y * y;
    let bulb = norm([x + V::splat(1.0), y]) - V::splat(0.0625);
    cardioid.at_most(-MARGIN) | bulb.at_most(-MARGIN)
}
