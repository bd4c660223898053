//! One BLA: its validity, and the merging of two. The [parent module](super) derives both.

use super::tolerance::tolerance;
use crate::engine::deep::orbit_point::{OrbitPoint, SAFE_BITS, derivative_at, is_tiny};
use crate::engine::formula::{Formula, Rule};
use crate::engine::number::{
    FloatExp, FloatExpComplex, FloatExpMatrix, IDENTITY, Rows, growth, product, size,
};
use crate::engine::simd::{Lanes, Mask, Real, Vector};

/// Whether a ship's reference runs along the real axis.
///
/// The axis is a fold, which leaves no room for a BLA. But there the fold only makes the imaginary
/// part of a delta positive, so the linear map holds while that part is positive already. Only dc
/// can lower that part, so it is enough to test it in u and at the BLA's end.
#[derive(Clone, Copy, PartialEq)]
pub enum RealAxis {
    Off,
    On,
}

impl RealAxis {
    /// The lanes that may take a BLA from `u` to `end` without crossing the real axis.
    #[inline(always)]
    pub fn allows<V: Vector>(self, rule: impl Rule, u: [V; 2], end: [V; 2]) -> Lanes {
        let zero = V::splat(0.0);
        if rule.folds() && self == RealAxis::On {
            zero.le(u[1]).and(zero.le(end[1])).lanes()
        } else {
            V::every_lane().lanes()
        }
    }
}

/// A reference *grazes* the escape circle where its margin is below this. No delta that can take a
/// BLA, even at the loosest tolerance, is large enough to escape across a wider margin.
const GRAZING_MARGIN: f64 = 1.0 / 64.0;

/// Whether an orbit that has left the escape circle can come back.
#[derive(Clone, Copy, PartialEq)]
pub enum Escape {
    /// An escaped orbit never returns. So a point that is within the circle at the end of a BLA has
    /// been within it all the way.
    IsFinal,
    /// An escaped orbit may return, as in a Julia set that reaches outside the circle. A BLA must
    /// then keep clear of the circle.
    MayReturn,
}

/// The properties of a reference, besides its points, on which its BLAs depend.
#[derive(Clone, Copy)]
pub struct OrbitKind {
    pub formula: Formula,
    pub real_axis: RealAxis,
    pub escape: Escape,
}

impl OrbitKind {
    /// The kind of a reference that is off the folds, in a set whose escapes are final.
    pub fn ordinary(formula: Formula) -> OrbitKind {
        OrbitKind {
            formula,
            real_axis: RealAxis::Off,
            escape: Escape::IsFinal,
        }
    }

    /// Whether the validity radius or the derivative at this point is too small to multiply as a double.
    #[inline]
    pub fn needs_exponent(&self, point: &OrbitPoint<FloatExp>) -> bool {
        let is_flat = point.exponent() * f64::from(self.formula.power - 1) < -SAFE_BITS;
        let is_near_the_circle = self.escape == Escape::MayReturn && is_tiny(point.margin);
        is_flat || is_near_the_circle || point.has_tiny_part(self.formula)
    }
}

/// A bilinear approximation: `z -> a u + b dc`, where `u = (Z + z)ᴺ - Zᴺ` is the exact first
/// iteration.
///
/// It is valid while `u_weight |u| + c_weight |dc| <= 1`. That condition depends on no view, so
/// views can share their BLAs.
#[derive(Clone, Copy)]
pub struct Bla {
    /// The matrix that multiplies u.
    pub a: FloatExpMatrix,
    /// The matrix that multiplies dc.
    pub b: FloatExpMatrix,
    /// The error ratio for each unit of |u|.
    pub u_weight: FloatExp,
    /// The error ratio for each unit of |dc|.
    pub c_weight: FloatExp,
    pub real_axis: RealAxis,
    /// Whether a point might escape on the way, so that it must be tested at the end.
    pub grazes: bool,
}

impl Bla {
    /// The BLA of a single iteration. It is exact, so it holds for every delta.
    pub fn one_iteration(formula: Formula) -> Bla {
        BlaBuilder::new(OrbitKind::ordinary(formula)).finish().bla
    }

    /// The delta at the end of the BLA.
    pub fn apply(&self, u: FloatExpComplex, dc: FloatExpComplex) -> FloatExpComplex {
        self.a.apply(u) + self.b.apply(dc)
    }

    /// The estimated error over the tolerance, for a `u` and a `dc` of these sizes. A still takes
    /// a BLA up to a ratio of 1.
    pub fn error_ratio(&self, u: FloatExp, dc: FloatExp) -> FloatExp {
        self.u_weight * u + self.c_weight * dc
    }
}

/// The linear map that a run of iterations applies to a tiny delta. Unlike a [`Bla`], it exists
/// even where no delta may take it.
#[derive(Clone, Copy)]
pub struct LinearMap {
    /// The map's matrices and weights. The matrices tell how deltas grow even if the map is broken.
    pub bla: Bla,
    /// Whether an iteration lies on a fold or on the escape circle, where no delta is small enough.
    is_broken: bool,
}

impl LinearMap {
    /// The BLA, if any point can take it.
    pub fn usable(&self) -> Option<Bla> {
        (!self.is_broken).then_some(self.bla)
    }

    /// This map followed by `next`, whose first iteration is at the point `joint`.
    pub fn merge(
        &self,
        joint: &OrbitPoint<FloatExp>,
        next: &LinearMap,
        orbit_kind: OrbitKind,
    ) -> LinearMap {
        let first = &self.bla;
        let second = &next.bla;
        let radius = linear_radius(joint, orbit_kind);
        let is_broken = self.is_broken || next.is_broken || radius.mantissa <= 0.0;
        let derivative = joint.derivative(orbit_kind.formula);
        let onward = second.a * derivative;
        let weight = if is_broken {
            FloatExp::from(0.0)
        } else {
            FloatExp::from(1.0) / radius + second.u_weight * derivative.growth()
        };
        let bla = Bla {
            a: onward * first.a,
            b: onward * first.b + second.b,
            u_weight: first.u_weight + weight * first.a.growth(),
            c_weight: first.c_weight + second.c_weight + weight * first.b.growth(),
            real_axis: first.real_axis,
            grazes: first.grazes || second.grazes || joint.margin.to_f64() < GRAZING_MARGIN,
        };
        LinearMap { bla, is_broken }
    }
}

/// The validity radius of one iteration. A smaller delta from `point` does not cross a fold or
/// escape unseen, and its square is within the tolerance.
#[inline(always)]
fn linear_radius<R: Real + PartialOrd>(point: &OrbitPoint<R>, orbit_kind: OrbitKind) -> R {
    let OrbitKind {
        formula,
        real_axis,
        escape,
    } = orbit_kind;
    let min = |a: R, b: R| if a < b { a } else { b };
    let [x, y] = point.z;
    // The term that is left out is N - 1 times larger in power N.
    let reach = size(point.z) * R::splat(1.0 / f64::from(formula.power - 1));
    let reach = match escape {
        Escape::IsFinal => reach,
        Escape::MayReturn => min(reach, point.margin),
    };
    let radius = reach * R::splat(tolerance(formula));
    match real_axis {
        _ if !formula.set.folds() => radius,
        RealAxis::Off => min(radius, min(x.abs(), y.abs())),
        RealAxis::On => min(radius, x.abs()),
    }
}

/// A short BLA that grows iteration by iteration. It is [`LinearMap::merge`] in doubles, for speed.
#[derive(Clone, Copy)]
pub struct BlaBuilder {
    orbit_kind: OrbitKind,
    grazes: bool,
    a: Rows,
    b: Rows,
    u_weight: f64,
    c_weight: f64,
    /// Whether an iteration has left no room for any delta.
    is_broken: bool,
}

impl BlaBuilder {
    /// A builder that holds only the exact first iteration.
    pub fn new(orbit_kind: OrbitKind) -> BlaBuilder {
        BlaBuilder {
            orbit_kind,
            grazes: false,
            a: IDENTITY,
            b: if orbit_kind.formula.set.is_julia() {
                [[0.0; 2]; 2]
            } else {
                IDENTITY
            },
            u_weight: 0.0,
            c_weight: 0.0,
            is_broken: false,
        }
    }

    /// Extends the BLA by the iteration at `point`.
    #[inline]
    pub fn push(&mut self, point: &OrbitPoint<f64>) {
        let radius = linear_radius(point, self.orbit_kind);
        self.grazes |= point.margin < GRAZING_MARGIN;
        self.is_broken |= radius <= 0.0;
        if !self.is_broken {
            let weight = 1.0 / radius;
            self.u_weight += weight * growth(self.a);
            self.c_weight += weight * growth(self.b);
        }
        let derivative = derivative_at(point.z, self.orbit_kind.formula);
        self.a = product(derivative, self.a);
        self.b = product(derivative, self.b);
        if !self.orbit_kind.formula.set.is_julia() {
            self.b[0][0] += 1.0;
            self.b[1][1] += 1.0;
        }
    }

    /// Whether another iteration might leave the range of doubles.
    #[inline]
    pub fn is_full(&self) -> bool {
        let limit = Vector::power_of_two(2.0 * SAFE_BITS);
        let a_fits = (1.0 / limit..limit).contains(&growth(self.a));
        !a_fits || self.c_weight > limit
    }

    /// The map of all the iterations so far.
    pub fn finish(&self) -> LinearMap {
        let bla = Bla {
            a: FloatExpMatrix::new(self.a, 0.0),
            b: FloatExpMatrix::new(self.b, 0.0),
            u_weight: FloatExp::from(self.u_weight),
            c_weight: FloatExp::from(self.c_weight),
            real_axis: self.orbit_kind.real_axis,
            grazes: self.grazes,
        };
        LinearMap {
            bla,
            is_broken: self.is_broken,
        }
    }
}
