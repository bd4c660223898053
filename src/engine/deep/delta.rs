//! One iteration of a delta, in f64 or `FloatExp`: the formula that all the fast loops share.

use crate::engine::formula::{Formula, Rule, with_rule};
use crate::engine::number::{FloatExp, dot, plus, scaled, times};
use crate::engine::simd::Real;

/// What one iteration does to a delta z from Z.
pub struct Perturbed<R> {
    /// The next delta: `(Z + z)ᴺ - Zᴺ + dc`.
    pub next: [R; 2],
    /// The *excess* before the iteration: `|Z + z|² - |Z|²`. The point has escaped if this is over
    /// the reference's margin.
    pub excess: R,
}

/// Takes the delta `z` through one iteration.
///
/// `(Z + z)ᴺ - Zᴺ` is computed as z times the sum of all `(Z + z)ʲ Zᵏ` with j + k = N - 1. Nothing
/// in that sum cancels when z is small.
///
/// `twice` is 2Z. `beside` is the delta as it is added to 2Z, and is usually equal to `z`. Where the
/// arguments are mantissas with separate exponents, `beside` is `z` shifted to the exponent of `twice`.
#[inline(always)]
pub fn perturb<R: Real, F: Rule>(
    rule: F,
    twice: [R; 2],
    beside: [R; 2],
    z: [R; 2],
    dc: [R; 2],
) -> Perturbed<R> {
    let sum = plus(twice, beside);
    let mut quotient = sum;
    if !F::IS_SQUARE {
        let reference = scaled(twice, R::splat(0.5));
        let whole = plus(reference, beside);
        let mut raised = times(reference, reference);
        quotient = times_plus(quotient, whole, raised);
        for _ in 3..rule.power() {
            raised = times(raised, reference);
            quotient = times_plus(quotient, whole, raised);
        }
    }
    Perturbed {
        next: times_plus(quotient, z, dc),
        excess: dot(sum, z),
    }
}

/// The complex `a b + term`.
#[inline(always)]
pub fn times_plus<R: Real>(a: [R; 2], b: [R; 2], term: [R; 2]) -> [R; 2] {
    [
        a[0].mul_add(b[0], (a[1] * R::splat(-1.0)).mul_add(b[1], term[0])),
        a[0].mul_add(b[1], a[1].mul_add(b[0], term[1])),
    ]
}

/// The delta `z` after a ship's fold: `|X + x| - |X|` for each part X of the reference and x of the
/// delta. `twice` holds 2|X|, and `signs` the sign of X, as 1 or -1.
#[inline(always)]
pub fn fold<R: Real>(mut z: [R; 2], signs: [f64; 2], twice: [R; 2]) -> [R; 2] {
    for part in 0..2 {
        let same_side = z[part] * R::splat(signs[part]);
        let across = twice[part] * R::splat(-1.0) - same_side;
        z[part] = same_side.max(across);
    }
    z
}

/// `(Z + z)ᴺ - Zᴺ` for one point, after the ships' fold.
pub fn delta_of_powers(
    formula: Formula,
    reference: [FloatExp; 2],
    mut z: [FloatExp; 2],
) -> [FloatExp; 2] {
    let mut twice = plus(reference, reference);
    if formula.set.folds() {
        twice = twice.map(FloatExp::abs);
        z = fold(z, reference.map(|part| 1f64.copysign(part.mantissa)), twice);
    }
    let dc = [FloatExp::from(0.0); 2];
    with_rule!(formula, |rule| perturb(rule, twice, z, z, dc).next)
}
