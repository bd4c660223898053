//! Iterations and BLAs for deltas that doubles can hold.
//!
//! One number, the *excess* `|Z + z|² - |Z|²`, tells all that can happen at an iteration. Above the
//! reference's margin the point has escaped, and near `-|Z|²` it has come so close to 0 that it must be
//! rebased. The excess is `(2Z + z) · z`, and the iteration needs that sum anyway.

use super::cohort::Group;
use super::jump::{Jump, Rebase, Verdict, rebase_before_bla_below, rebase_below};
use crate::engine::deep::bla::{Bla, RealAxis, SPENT_SHARE, Stragglers};
use crate::engine::deep::delta::{Perturbed, fold, perturb};
use crate::engine::deep::orbit_point::OrbitPoint;
use crate::engine::formula::Rule;
use crate::engine::number::{FloatExp, Rows, dot, norm, plus, raised, size};
use crate::engine::simd::{Lanes, Mask, Vector};

/// The smallest size of a delta, as a share of that of Z, at which a straggler is gathered.
/// Rebasing such a delta loses only a few bits.
const GATHERED_SHARE: f64 = 1.0 / 16.0;

/// A point of the reference, in the form that the loops need.
#[derive(Clone, Copy)]
pub struct PreparedPoint<R> {
    rule: R,
    pub z: [f64; 2],
    /// 2Z, after the fold if there is one.
    twice: [f64; 2],
    /// The signs of Z's parts, as 1 or -1. The fold multiplies each part by its sign.
    signs: [f64; 2],
    /// The excess below which a point must be rebased.
    floor: f64,
    /// The excess above which a point has escaped: the margin of Z.
    pub ceiling: f64,
}

impl<R: Rule> PreparedPoint<R> {
    #[inline(always)]
    pub fn new(rule: R, reference: OrbitPoint<f64>) -> Self {
        let [x, y] = reference.z;
        let folded = |part: f64| if rule.folds() { part.abs() } else { part };
        PreparedPoint {
            rule,
            z: reference.z,
            twice: [2.0 * folded(x), 2.0 * folded(y)],
            signs: [1f64.copysign(x), 1f64.copysign(y)],
            floor: norm(reference.z) * (rebase_below(rule.power()) - 1.0),
            ceiling: reference.margin,
        }
    }

    #[inline(always)]
    pub fn perturb<V: Vector>(&self, mut z: [V; 2], dc: [V; 2]) -> Perturbed<V> {
        let twice = V::splat_pair(self.twice);
        if self.rule.folds() {
            z = fold(z, self.signs, twice);
        }
        perturb(self.rule, twice, z, z, dc)
    }

    /// The lanes that neither escape here, nor need rebasing.
    #[inline(always)]
    pub fn lets_pass<V: Vector>(&self, excess: V) -> V::Mask {
        let is_within = excess.le(V::splat(self.ceiling));
        is_within.and(self.needs_no_rebase(excess))
    }

    /// The lanes that are far enough from 0 to go on without a rebase.
    #[inline(always)]
    pub fn needs_no_rebase<V: Vector>(&self, excess: V) -> V::Mask {
        V::splat(self.floor).le(excess)
    }
}

/// A point of the reference at which deltas in doubles are rebased.
pub struct F64Rebase {
    /// The reference's Z at that point.
    pub reference: [f64; 2],
    pub power: u32,
}

impl Rebase<f64> for F64Rebase {
    #[inline(always)]
    fn rebased<V: Vector>(&self, group: Group<V>) -> Group<V> {
        let z = plus(V::splat_pair(self.reference), group.z);
        let lever_growth = (norm(z) / norm(group.z)).sqrt() / V::splat(self.power.into());
        let allowance = group.allowance / lever_growth.max(V::splat(1.0));
        Group {
            z,
            allowance,
            ..group
        }
    }
}

/// A BLA, prepared for deltas in doubles.
pub struct F64Bla<R> {
    /// The reference's point at the start of the BLA.
    first: PreparedPoint<R>,
    /// The point after the BLA, if points must be tested for escape there.
    end: Option<OrbitPoint<f64>>,
    a: Rows,
    b: Rows,
    /// The BLA's `u_weight` and `c_weight`.
    weights: [f64; 2],
    /// The highest error ratio that the view allows one BLA.
    most_ratio: f64,
    /// The excess below which a point is too near 0 to take the BLA.
    bla_floor: f64,
    real_axis: RealAxis,
    /// An upper bound on the size of a delta that can take the BLA.
    largest: f64,
    /// The size from which a delta that cannot take the BLA is rebased. See [`Stragglers`].
    gathered_from: f64,
}

impl<R: Rule> F64Bla<R> {
    #[inline(always)]
    pub fn new(
        first: PreparedPoint<R>,
        end: Option<OrbitPoint<f64>>,
        bla: &Bla,
        most_ratio: f64,
        stragglers: Stragglers,
    ) -> Self {
        let most_u = most_ratio / bla.u_weight.to_f64();
        // No larger delta can take this BLA, whether u is near N Zᴺ⁻¹ z or near zᴺ.
        let largest = match first.rule.power() {
            2 => (most_u / size(first.twice)).min(most_u.sqrt()),
            power => {
                let exponent = most_ratio.exponent() + 1.0 - bla.u_weight.exponent;
                let root = FloatExp::new(1.0, exponent).rough_root(power);
                (most_u / raised(size(first.z), power - 1)).min(root.to_f64())
            }
        };
        F64Bla {
            // `size` may be √2 times a length, and so may that of Z.
            largest: 2.0 * largest,
            gathered_from: match stragglers {
                Stragglers::Gathered => GATHERED_SHARE * size(first.z),
                Stragglers::Descend => f64::MAX,
            },
            most_ratio,
            bla_floor: norm(first.z) * (rebase_before_bla_below(first.rule.power()) - 1.0),
            first,
            end,
            a: bla.a.to_f64(),
            b: bla.b.to_f64(),
            real_axis: bla.real_axis,
            weights: [bla.u_weight.to_f64(), bla.c_weight.to_f64()],
        }
    }
}

impl<R: Rule> Jump<f64> for F64Bla<R> {
    #[inline(always)]
    fn might_matter<V: Vector>(&self, group: &Group<V>) -> Lanes {
        let size = size(group.z);
        let is_large = V::splat(self.gathered_from).le(size);
        size.le(V::splat(self.largest)).or(is_large).lanes()
    }

    #[inline(always)]
    fn judge<V: Vector>(&self, group: Group<V>) -> Verdict<V> {
        // Adding -0 changes no number, so the compiler leaves that addition out.
        let Perturbed { next: u, excess } = self.first.perturb(group.z, [V::splat(-0.0); 2]);
        let z = multiply_add(self.a, u, multiply(self.b, group.dc));
        let error_ratio = dot(V::splat_pair(self.weights), [size(u), size(group.dc)]);
        let is_valid = error_ratio
            .le(V::splat(self.most_ratio))
            .and(error_ratio.le(group.allowance));
        let is_within = excess.le(V::splat(self.first.ceiling));
        let is_small = size(group.z).le(V::splat(self.largest));
        let mut holds = is_valid.and(is_within).and(is_small).lanes()
            & self.real_axis.allows(self.first.rule, u, z);
        if let Some(end) = self.end {
            let sum = plus(V::splat_pair(plus(end.z, end.z)), z);
            holds = holds & dot(sum, z).at_most(end.margin);
        }
        let takes_bla = holds & V::splat(self.bla_floor).le(excess).lanes();

        let near_zero = !self.first.needs_no_rebase(excess).lanes();
        let is_large = V::splat(self.gathered_from).le(size(group.z));
        let gathered = is_large.and(is_within).lanes();
        let allowance = error_ratio.mul_add(V::splat(-SPENT_SHARE), group.allowance);
        Verdict {
            takes_bla,
            rebases: (near_zero | gathered | holds) & !takes_bla,
            after: Group {
                z,
                allowance,
                ..group
            },
        }
    }
}

/// The product of a matrix and the vector `z`, in each lane.
#[inline(always)]
pub fn multiply<V: Vector>([top, bottom]: Rows, z: [V; 2]) -> [V; 2] {
    [dot(V::splat_pair(top), z), dot(V::splat_pair(bottom), z)]
}

/// `matrix * z + term`, in each lane.
#[inline(always)]
pub fn multiply_add<V: Vector>(matrix: Rows, [x, y]: [V; 2], term: [V; 2]) -> [V; 2] {
    let [[a, b], [c, d]] = matrix;
    [
        V::splat(a).mul_add(x, V::splat(b).mul_add(y, term[0])),
        V::splat(c).mul_add(x, V::splat(d).mul_add(y, term[1])),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::formula::{Set, Square};

    /// The verdict on a delta beside Z = 0.001, for a BLA whose error ratio is 1 where |u| is 2e-6.
    fn verdict(delta: f64, allowance: f64) -> Verdict<f64> {
        let first = PreparedPoint::new(Square::PLAIN, OrbitPoint::at([1e-3, 0.0], 4.0));
        let bla = Bla {
            u_weight: FloatExp::from(5e5),
            ..Bla::one_iteration(Set::Mandelbrot.in_power(2))
        };
        F64Bla::new(first, None, &bla, 1.0, Stragglers::Descend).judge(Group {
            z: [delta, 0.0],
            dc: [0.0; 2],
            id: 0.0,
            base: 0.0,
            allowance,
            exponent: 0.0,
        })
    }

    #[test]
    fn the_error_ratios_of_many_blas_add_up_to_under_four_allowances() {
        // This delta has an error ratio of 0.105.
        let mut allowance = 1.0;
        let mut taken = 0;
        while taken < 1000 && verdict(1e-4, allowance).takes_bla.any() {
            allowance = verdict(1e-4, allowance).after.allowance;
            taken += 1;
        }
        assert_eq!(taken, 35);
    }

    #[test]
    fn a_point_near_0_is_rebased_before_a_bla_lengthens_its_lever() {
        let [far, near] = [-4e-4, -8e-4].map(|delta| verdict(delta, 1.0));
        let says_yes = |lanes: Lanes| (lanes & Lanes::first(1)).any();
        assert_eq!([far.takes_bla, far.rebases].map(says_yes), [true, false]);
        assert_eq!([near.takes_bla, near.rebases].map(says_yes), [false, true]);
    }
}
