//! The four sets, and the one step that they share.

use super::simd::{Lanes, Real, Vector};

/// A family of orbits `z -> z² + c`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Set {
    Mandelbrot,
    Julia,
    BurningShip,
    BurningShipJulia,
}

impl Set {
    /// Whether the pixel is the start of the orbit. If not, it is c, and the orbit starts at 0.
    pub fn is_julia(self) -> bool {
        matches!(self, Set::Julia | Set::BurningShipJulia)
    }

    /// Whether both parts of z are made positive before squaring.
    pub fn folds(self) -> bool {
        matches!(self, Set::BurningShip | Set::BurningShipJulia)
    }

    /// The orbit of `start` in doubles, itself first and without end.
    pub(super) fn orbit(self, start: [f64; 2], c: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
        let next = if self.folds() {
            step::<f64, true>
        } else {
            step::<f64, false>
        };
        std::iter::successors(Some(start), move |&z| Some(next(z, c)))
    }

    /// The symmetry, if any, of a view around `center`. Rounding ignores signs, so it is exact.
    pub(super) fn symmetry(self, c: [f64; 2], center: [f64; 2]) -> Option<Symmetry> {
        match self {
            _ if center[1] != 0.0 => None,
            Set::Mandelbrot | Set::BurningShipJulia => Some(Symmetry::Flip),
            Set::Julia if c[1] == 0.0 => Some(Symmetry::Flip),
            Set::Julia if center[0] == 0.0 => Some(Symmetry::HalfTurn),
            Set::Julia | Set::BurningShip => None,
        }
    }
}

/// A way to turn a view upside down that changes no count.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Symmetry {
    /// In the real axis.
    Flip,
    /// About 0.
    HalfTurn,
}

/// `z² + c`, rounded exactly as the assignment's `z * z + c` is.
#[inline(always)]
pub fn step<V: Vector, const FOLD: bool>([x, y]: [V; 2], c: [V; 2]) -> [V; 2] {
    let xy = if FOLD { (x * y).abs() } else { x * y };
    [x * x - y * y + c[0], xy.double_add(c[1])]
}

/// `|z|²`
#[inline(always)]
pub fn norm<R: Real>([x, y]: [R; 2]) -> R {
    x * x + y * y
}

/// `|z|`. Unlike `hypot`, it does not depend on the C library.
pub fn length(z: [f64; 2]) -> f64 {
    norm(z).sqrt()
}

/// The lanes whose c is well inside the Mandelbrot set's cardioid or main bulb. There the orbit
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
