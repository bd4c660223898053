//! Iterations and BLAs for deltas that are too small for doubles.
//!
//! The two parts of a delta share one exponent, and all of a view's dc share another.
//! The arithmetic is that of doubles, once the terms of each sum have been given one exponent.

use super::cohort::{Cohorts, Group};
use super::in_f64::{multiply, multiply_add};
use super::jump::{Jump, Rebase, Verdict, rebase_before_bla_below};
use crate::engine::batch::present;
use crate::engine::deep::bla::{Bla, SPENT_SHARE};
use crate::engine::deep::delta::{Perturbed, fold, perturb};
use crate::engine::deep::orbit_point::OrbitPoint;
use crate::engine::formula::Rule;
use crate::engine::number::{FloatExp, dot, exponent_of, norm, plus, scaled, size, two_to_the};
use crate::engine::simd::{Lanes, Mask, Real, Vector, vectorized};
use crate::engine::view::least_f64_exponent;

/// The largest base-2 exponent that an aligned mantissa may have. It can then still be added to and
/// compared, within a double's limit of 1023.
const HUGE_BITS: f64 = 960.0;

/// The mantissa of `x`, shifted to match each lane's `exponent`. The shift to the left stops at
/// [`HUGE_BITS`], so it cannot overflow.
#[inline(always)]
fn aligned<V: Vector>(x: FloatExp, exponent: V) -> V {
    let lowest = V::splat(x.exponent - HUGE_BITS);
    V::splat(x.mantissa) * two_to_the(V::splat(x.exponent) - exponent.max(lowest))
}

#[inline(always)]
fn aligned_pair<V: Vector>([x, y]: [FloatExp; 2], exponent: V) -> [V; 2] {
    [aligned(x, exponent), aligned(y, exponent)]
}

/// The group with `z * 2^exponent` for its delta, whose mantissa is brought back near 1.
#[inline(always)]
pub fn with_delta<V: Vector>(group: Group<V>, z: [V; 2], exponent: V) -> Group<V> {
    let size = size(z);
    Group {
        z: scaled(z, (V::splat(0.0) - size.exponent()).power_of_two()),
        exponent: exponent_of(size, exponent),
        ..group
    }
}

/// A group of `FloatExp`s, converted to doubles. `dc_exponent` is the base-2 exponent of the view's
/// dc.
#[inline(always)]
pub fn in_f64<V: Vector>(group: Group<V>, dc_exponent: f64) -> Group<V> {
    Group {
        z: scaled(group.z, two_to_the(group.exponent)),
        dc: scaled(group.dc, V::splat(two_to_the(dc_exponent))),
        ..group
    }
}

/// Moves the points whose deltas have grown large enough for doubles to the cohort in f64.
#[inline(always)]
pub fn promote<V: Vector>(points: &mut Cohorts, dc_exponent: f64, power: u32) {
    let Cohorts {
        in_float_exp: small_ones,
        in_f64: grown_ones,
    } = points;
    let least = least_f64_exponent(power);
    vectorized!(V, {
        // Usually no delta has grown enough, and then nothing need be moved.
        let mut grown = Lanes::NONE;
        for row in small_ones.rows::<V>() {
            let small = small_ones.get::<V>(row).exponent.at_most(least);
            grown = grown | present::<V>(row, small_ones.len) & !small;
        }
        if !grown.any() {
            return;
        }
        let rows = small_ones.rows::<V>();
        let len = std::mem::take(&mut small_ones.len);
        for row in rows {
            let group = small_ones.get::<V>(row);
            let small = group.exponent.at_most(least);
            let present = present::<V>(row, len);
            grown_ones.push(present & !small, in_f64(group, dc_exponent));
            small_ones.put_back(row, present & small, group);
        }
    });
}

impl Rebase<FloatExp> for OrbitPoint<FloatExp> {
    #[inline(always)]
    fn rebased<V: Vector>(&self, group: Group<V>) -> Group<V> {
        let exponent = group.exponent.max(V::splat(self.exponent()));
        let delta = scaled(group.z, two_to_the(group.exponent - exponent));
        with_delta(group, plus(aligned_pair(self.z, exponent), delta), exponent)
    }
}

/// The lanes of a group that are within the escape circle at this point of the reference.
#[inline(always)]
fn lanes_within<V: Vector>(point: &OrbitPoint<FloatExp>, group: &Group<V>) -> Lanes {
    let exponent = group.exponent.max(V::splat(point.exponent()));
    let whole = aligned_pair(point.z, exponent);
    let beside = scaled(group.z, two_to_the(group.exponent - exponent));
    let excess = dot(plus(plus(whole, whole), beside), group.z);
    let margin = aligned(point.margin, exponent + group.exponent);
    excess.le(margin).lanes()
}

/// A BLA, prepared for deltas in `FloatExp`.
pub struct FloatExpBla<R> {
    rule: R,
    /// 2Z at the first iteration, after the fold if there is one.
    twice: [FloatExp; 2],
    /// The base-2 exponent of Z at the first iteration.
    exponent: f64,
    /// The signs of Z's parts, as 1 or -1.
    signs: [f64; 2],
    /// The excess below which a point must be rebased.
    floor: FloatExp,
    /// The excess above which a point has escaped: the margin of Z.
    ceiling: FloatExp,
    /// The point after the BLA, if points must be tested for escape there.
    end: Option<OrbitPoint<FloatExp>>,
    bla: Bla,
    /// The highest error ratio that the view allows one BLA.
    most_ratio: f64,
    /// The base-2 exponent of every dc in the view.
    dc_exponent: f64,
    /// The BLA's `c_weight`, scaled to apply to the mantissa of a dc.
    c_weight: f64,
    /// The highest base-2 exponent of a delta that might take the BLA.
    largest: f64,
}

impl<R: Rule> FloatExpBla<R> {
    pub fn new(
        rule: R,
        first: &OrbitPoint<FloatExp>,
        end: Option<OrbitPoint<FloatExp>>,
        bla: &Bla,
        most_ratio: f64,
        dc_exponent: f64,
    ) -> Self {
        let folded = |part: FloatExp| if rule.folds() { part.abs() } else { part };
        let most_u = most_ratio.exponent() + 1.0 - bla.u_weight.exponent;
        let power = f64::from(rule.power());
        FloatExpBla {
            rule,
            largest: (most_u - (power - 1.0) * first.exponent()).min(most_u / power) + 1.0,
            twice: first.z.map(|part| folded(part + part)),
            exponent: first.exponent(),
            signs: first.z.map(|part| 1f64.copysign(part.mantissa)),
            floor: norm(first.z) * FloatExp::from(rebase_before_bla_below(rule.power()) - 1.0),
            ceiling: first.margin,
            end,
            bla: *bla,
            most_ratio,
            dc_exponent,
            c_weight: (bla.c_weight * FloatExp::new(1.0, dc_exponent)).to_f64(),
        }
    }
}

impl<R: Rule> Jump<FloatExp> for FloatExpBla<R> {
    #[inline(always)]
    fn might_matter<V: Vector>(&self, group: &Group<V>) -> Lanes {
        group.exponent.at_most(self.largest)
    }

    #[inline(always)]
    fn judge<V: Vector>(&self, group: Group<V>) -> Verdict<V> {
        let Group {
            mut z,
            dc,
            exponent,
            ..
        } = group;
        if self.rule.folds() {
            z = fold(z, self.signs, aligned_pair(self.twice, exponent));
        }
        let sum_exponent = exponent.max(V::splat(self.exponent));
        let beside = scaled(z, two_to_the(exponent - sum_exponent));
        let twice = aligned_pair(self.twice, sum_exponent);
        let power = self.rule.power();
        let Perturbed { next: u, excess } =
            perturb(self.rule, twice, beside, z, [V::splat(-0.0); 2]);
        let u_exponent = exponent + sum_exponent * V::splat(f64::from(power - 1));

        let excess_exponent = exponent + sum_exponent;
        let stays = aligned(self.floor, excess_exponent).le(excess);
        let is_within = excess.le(aligned(self.ceiling, excess_exponent));
        let u_weight = aligned(self.bla.u_weight, V::splat(0.0) - u_exponent);
        let error_ratio = dot([u_weight, V::splat(self.c_weight)], [size(u), size(dc)]);

        let Bla { a, b, .. } = self.bla;
        let a_exponent = u_exponent + V::splat(a.exponent);
        let b_exponent = V::splat(b.exponent + self.dc_exponent);
        let exponent = a_exponent.max(b_exponent);
        let from_c = scaled(multiply(b.rows, dc), two_to_the(b_exponent - exponent));
        let z = multiply_add(a.rows, scaled(u, two_to_the(a_exponent - exponent)), from_c);
        let allowance = error_ratio.mul_add(V::splat(-SPENT_SHARE), group.allowance);
        let after = with_delta(Group { allowance, ..group }, z, exponent);
        let is_valid = error_ratio
            .le(V::splat(self.most_ratio))
            .and(error_ratio.le(group.allowance));
        let holds = is_valid.and(stays).and(is_within);
        let mut takes_bla =
            holds.lanes() & self.might_matter(&group) & self.bla.real_axis.allows(self.rule, u, z);
        if let Some(end) = &self.end {
            takes_bla = takes_bla & lanes_within(end, &after);
        }
        Verdict {
            takes_bla,
            rebases: !stays.lanes(),
            after,
        }
    }
}
