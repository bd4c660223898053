//! Field lines: stripes that run outward from the set, like the lines of force around a charge.
//!
//! Far outside, an iteration only multiplies the angle of z by the power. So the points whose z has one
//! angle lie on a line away from the set, and each further iteration has more such lines. Give each z an
//! *age* `s = log₂ (log |z| / log R)`, where R is the radius of a circle around the set. An iteration of power
//! N raises that by about log₂ N. The lines are the sum of
//!
//! ```text
//! sin²(π s / 5) · cos(4 arg z) · log₂ N / 2.5      over the iterations with 0 < s < 5.
//! ```
//!
//! R² is 5, or more for a Julia set that reaches outside radius 2.
//!
//! The weight is 0 at both ends, so there is no seam where an iteration joins the sum or leaves it. Nothing
//! before the circle matters, so the lines look alike at any depth. The cosine makes them as symmetric
//! as the set.
//!
//! The idea comes from Jussi Härkönen's stripe average, by way of the field lines of Fractalshades.

use std::f64::consts::PI;

use super::orbits::{EscapedOrbits, HUGE};
use crate::engine::formula::{Formula, Rule, iterate, norm_around};
use crate::engine::number::norm;
use crate::engine::simd::{Mask, Real, Vector};
use crate::support::Monitor;

/// The age from which an iteration no longer adds to the sum. In power 2, the weights add up to
/// half of this age.
const LAST_AGE: f64 = 5.0;

/// The constants for the field lines of one set.
#[derive(Clone, Copy)]
pub struct FieldLines {
    /// `|z|²` at age 0.
    first_norm: f64,
    /// `|z|²` at [`LAST_AGE`].
    last_norm: f64,
    /// `log₂ log₂ |z|²` at age 0.
    birth: f64,
    /// The factor that makes the weights add up to about 1.
    scale: f64,
}

impl FieldLines {
    /// The field lines of `formula`. `size_of_c` is `|c|` for a Julia set, and 0 for the other
    /// sets.
    pub fn new(formula: Formula, size_of_c: f64) -> FieldLines {
        // A deep view follows its orbits up to this circle at most, so it loses no iteration that counts.
        let first_norm = norm_around(Real::max(formula.reach(size_of_c), 2.0));
        let squared_each_age = (0..LAST_AGE as usize).fold(first_norm, |norm, _| norm * norm);
        FieldLines {
            first_norm,
            last_norm: squared_each_age.min(HUGE),
            birth: Vector::log2(Vector::log2(first_norm)),
            scale: Vector::log2(f64::from(formula.power)) / (LAST_AGE / 2.0),
        }
    }

    /// The weighted sum for each of the `orbits`. It is 0 for an orbit that is still within the
    /// circle of radius R after `limit` iterations.
    #[inline(always)]
    pub fn sum<V: Vector>(
        &self,
        rule: impl Rule,
        mut orbits: EscapedOrbits<V>,
        limit: f64,
        monitor: &Monitor,
    ) -> V {
        // The sum begins at the first z outside the circle. An orbit's start is no iteration, and never counts.
        let is_within = norm(orbits.z).le(V::splat(self.first_norm));
        let is_at_start = orbits.iterations.le(V::splat(0.0));
        let is_early = is_within.or(is_at_start).and(orbits.present);
        let last = Some(V::splat(limit));
        orbits.advance(rule, is_early, self.first_norm, last, monitor);
        let mut z = orbits.z;
        let mut sum = V::splat(0.0);
        let mut counts = V::splat(self.first_norm).le(norm(z)).and(orbits.present);
        loop {
            let size = norm(z);
            counts = counts.and(size.le(V::splat(self.last_norm)));
            if !counts.any() {
                return sum * V::splat(self.scale);
            }
            let age = rough_log2(rough_log2(size)) - V::splat(self.birth);
            sum = V::select(counts, sum + weight(age) * wave(z, size), sum);
            z = iterate(rule, z, orbits.c);
        }
    }
}

/// The base-2 logarithm to about 1e-3, continuous and without a division: the exponent, plus a
/// cubic in the mantissa.
#[inline(always)]
fn rough_log2<V: Vector>(x: V) -> V {
    let one = V::splat(1.0);
    let whole = x.exponent();
    let rest = x * (V::splat(0.0) - whole).power_of_two() - one;
    let bulge = V::splat(0.4208) - V::splat(0.1564) * rest;
    whole + rest + rest * (one - rest) * bulge
}

/// The weight `sin²(π s / 5)` of an iteration of age s, to about 1e-3. It is the square of the
/// cosine's series around the middle age.
#[inline(always)]
fn weight<V: Vector>(age: V) -> V {
    let angle = (age - V::splat(LAST_AGE / 2.0)) * V::splat(PI / LAST_AGE);
    let mut cosine = V::splat(-1.0 / 720.0);
    for factor in [1.0 / 24.0, -1.0 / 2.0, 1.0] {
        cosine = cosine * (angle * angle) + V::splat(factor);
    }
    cosine * cosine
}

/// `cos(4 arg z)`, which is `2 cos²(2 arg z) - 1`. `size` is `|z|²`.
#[inline(always)]
fn wave<V: Vector>([x, y]: [V; 2], size: V) -> V {
    let doubled = (x * x - y * y) / size;
    (doubled * doubled).double_add(V::splat(-1.0))
}
