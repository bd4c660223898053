//! The four sets in each power, and the one step that they share.

use std::ops::Mul;

use crate::engine::simd::{Lanes, Real, Vector};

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

/// What a loop must know to take a step.
///
/// A loop is compiled for each type of rule. [`Square`] is known to the compiler, which makes
/// power 2 as quick as can be. [`Higher`] is read at run time, so one loop serves all the others.
pub trait Rule: Copy {
    /// For the loops that take long to compile and seldom matter: one of a [`Task`]'s two vectors.
    ///
    /// [`Task`]: super::simd::Task
    type Seldom<V: Vector, S: Vector>: Vector;

    /// Whether the power is 2. A test of this, unlike one of the power, keeps the other branch from
    /// being compiled at all.
    const IS_SQUARE: bool;
    /// Likewise, for what only the sets without a fold need.
    const ALWAYS_FOLDS: bool;

    fn folds(self) -> bool;
    fn power(self) -> u32;
}

/// Power 2, with or without the ships' fold.
#[derive(Clone, Copy)]
pub struct Square<const FOLD: bool>;

impl Square<false> {
    pub const PLAIN: Self = Square;
}

impl Square<true> {
    pub const FOLDED: Self = Square;
}

impl<const FOLD: bool> Rule for Square<FOLD> {
    type Seldom<V: Vector, S: Vector> = V;
    const IS_SQUARE: bool = true;
    const ALWAYS_FOLDS: bool = FOLD;

    #[inline(always)]
    fn folds(self) -> bool {
        FOLD
    }

    #[inline(always)]
    fn power(self) -> u32 {
        2
    }
}

/// Any power from 3 on.
#[derive(Clone, Copy)]
pub struct Higher(pub Formula);

impl Rule for Higher {
    type Seldom<V: Vector, S: Vector> = S;
    const IS_SQUARE: bool = false;
    const ALWAYS_FOLDS: bool = false;

    #[inline(always)]
    fn folds(self) -> bool {
        self.0.set.folds()
    }

    #[inline(always)]
    fn power(self) -> u32 {
        self.0.power
    }
}

impl Formula {
    /// The orbit of `start` in doubles, itself first and without end.
    pub fn orbit(self, start: [f64; 2], c: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
        let next = move |z| match (self.set.folds(), self.power) {
            (false, 2) => iterate(Square::PLAIN, z, c),
            (true, 2) => iterate(Square::FOLDED, z, c),
            _ => iterate(Higher(self), z, c),
        };
        std::iter::successors(Some(start), move |&z| Some(next(z)))
    }

    /// The radius beyond which zᴺ outgrows z + c, for a c of this size. Its Julia set lies within it.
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

/// The least radius from 1 to 1e6 that `is_enough`, by bisection.
pub fn least_radius(is_enough: impl Fn(f64) -> bool) -> f64 {
    const HALVINGS: usize = 80; // from 1e6 to below the last bit
    let [mut low, mut high] = [1.0, 1e6];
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
    /// In the real axis.
    Flip,
    /// About 0.
    HalfTurn,
}

/// `zᴺ + c`, rounded exactly as `z * z * … * z + c` is, from left to right.
#[inline(always)]
pub fn iterate<V: Vector, R: Rule>(rule: R, [x, y]: [V; 2], c: [V; 2]) -> [V; 2] {
    if R::IS_SQUARE {
        let xy = if rule.folds() { (x * y).abs() } else { x * y };
        [x * x - y * y + c[0], xy.double_add(c[1])]
    } else {
        let z = if rule.folds() {
            [x.abs(), y.abs()]
        } else {
            [x, y]
        };
        higher_iteration(rule.power(), z, c)
    }
}

/// So many steps in a row. Power 3, the most used of the higher ones, gets copies of this loop
/// with no branch in them, so that its numbers stay in registers.
#[inline(always)]
pub fn iterate_times<V: Vector, R: Rule>(rule: R, mut z: [V; 2], c: [V; 2], count: u64) -> [V; 2] {
    if R::IS_SQUARE || rule.power() > 3 {
        for _ in 0..count {
            z = iterate(rule, z, c);
        }
    } else if rule.folds() && count > 0 {
        // The fold is quicker at the end of a step than at its start.
        z = [z[0].abs(), z[1].abs()];
        for _ in 1..count {
            let [x, y] = higher_iteration(3, z, c);
            z = [x.abs(), y.abs()];
        }
        z = higher_iteration(3, z, c);
    } else {
        for _ in 0..count {
            z = higher_iteration(3, z, c);
        }
    }
    z
}

#[inline(always)]
fn higher_iteration<V: Vector>(power: u32, [x, y]: [V; 2], c: [V; 2]) -> [V; 2] {
    let xy = x * y;
    let mut raised = times([x * x - y * y, xy + xy], [x, y]);
    for _ in 3..power {
        raised = times(raised, [x, y]);
    }
    [raised[0] + c[0], raised[1] + c[1]]
}

/// The complex product.
#[inline(always)]
pub fn times<R: Real>([a, b]: [R; 2], [c, d]: [R; 2]) -> [R; 2] {
    [a * c - b * d, a * d + b * c]
}

/// `factor * z^power`
#[inline(always)]
pub fn monomial<R: Real>(factor: u32, z: [R; 2], power: u32) -> [R; 2] {
    let factor = R::splat(factor.into());
    if power == 0 {
        return [factor, R::splat(0.0)];
    }
    let mut result = [factor * z[0], factor * z[1]];
    for _ in 1..power {
        result = times(result, z);
    }
    result
}

/// The derivative of `zᴺ`.
#[inline(always)]
pub fn derivative<R: Real>(z: [R; 2], power: u32) -> [R; 2] {
    monomial(power, z, power - 1)
}

/// A number of any kind to a power from 1 on. Unlike `powi`, it rounds alike on every system.
#[inline(always)]
pub fn raised<T: Copy + Mul<Output = T>>(base: T, power: u32) -> T {
    (1..power).fold(base, |product, _| product * base)
}

/// `(size + radius)ᴺ - sizeᴺ`: the radius after one step of a disc whose centre is `size` from 0.
#[inline(always)]
pub fn next_radius<R: Real>(size: R, radius: R, power: u32) -> R {
    let mut quotient = size + size + radius;
    for lower in 2..power {
        quotient = quotient * (size + radius) + raised(size, lower);
    }
    quotient * radius
}

/// The complex sum.
#[inline(always)]
pub fn plus<R: Real>([a, b]: [R; 2], [c, d]: [R; 2]) -> [R; 2] {
    [a + c, b + d]
}

/// The complex difference.
#[inline(always)]
pub fn minus<R: Real>([a, b]: [R; 2], [c, d]: [R; 2]) -> [R; 2] {
    [a - c, b - d]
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

/// The `|z|²` of a circle that leaves room around a set of this [`reach`](Formula::reach): a whole number.
pub fn norm_around(reach: f64) -> f64 {
    const ROOM: f64 = 1.2;
    (ROOM * reach * reach).ceil()
}
