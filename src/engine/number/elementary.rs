//! Sines, powers and logarithms that are the same on every system. The C libraries differ in the
//! last bit, which would move a turned picture's points, and change their counts.
//!
//! Each function sums a series in double-double arithmetic, so its result is almost always the nearest
//! double.

use std::ops::{Add, Div, Mul};

use crate::engine::simd::Real;

/// A double-double: a number with twice the precision, held as the sum of `high` and a far smaller
/// `low`.
#[derive(Clone, Copy)]
struct Twofold {
    high: f64,
    low: f64,
}

const LN_2: Twofold = Twofold {
    high: std::f64::consts::LN_2,
    low: 2.319_046_813_846_299_6e-17,
};

/// The number of terms of each series: enough for an error below 1e-24.
const TERMS: u32 = 28;

impl Twofold {
    fn of(high: f64) -> Twofold {
        Twofold { high, low: 0.0 }
    }

    /// `a + b`, exactly (Knuth).
    fn sum(a: f64, b: f64) -> Twofold {
        let high = a + b;
        let from_b = high - a;
        let low = (a - (high - from_b)) + (b - from_b);
        Twofold { high, low }
    }
}

impl Add for Twofold {
    type Output = Twofold;

    fn add(self, other: Twofold) -> Twofold {
        let Twofold { high, low } = Twofold::sum(self.high, other.high);
        Twofold::sum(high, low + self.low + other.low)
    }
}

impl Mul for Twofold {
    type Output = Twofold;

    fn mul(self, other: Twofold) -> Twofold {
        let high = self.high * other.high;
        let lost = Real::mul_add(self.high, other.high, -high);
        Twofold::sum(high, lost + self.high * other.low + self.low * other.high)
    }
}

impl Div for Twofold {
    type Output = Twofold;

    fn div(self, other: Twofold) -> Twofold {
        let rough = self.high / other.high;
        let rest = self + other * Twofold::of(-rough);
        Twofold::sum(rough, rest.high / other.high)
    }
}

/// The terms of the exponential series: `x^n / n!` for each n from 0.
fn exponential_terms(x: Twofold) -> impl Iterator<Item = Twofold> {
    (1..=TERMS).scan(Twofold::of(1.0), move |term, n| {
        Some(std::mem::replace(term, *term * x / Twofold::of(n.into())))
    })
}

/// The cosine and the sine of an `angle` from 0 to π/2, in radians.
pub fn cos_sin(angle: f64) -> [f64; 2] {
    let mut sums = [Twofold::of(0.0); 2];
    for (n, term) in exponential_terms(Twofold::of(angle)).enumerate() {
        let sign = if n % 4 < 2 { 1.0 } else { -1.0 };
        sums[n % 2] = sums[n % 2] + term * Twofold::of(sign);
    }
    sums.map(|sum| sum.high)
}

/// 2 to a power from 0 to 1.
pub fn exp2(power: f64) -> f64 {
    let terms = exponential_terms(Twofold::of(power) * LN_2);
    terms.fold(Twofold::of(0.0), Add::add).high
}

/// The base-2 logarithm of a number from 1 to 2.
pub fn log2(x: f64) -> f64 {
    // ln x = 2 (s + s³/3 + s⁵/5 + ...), where s = (x - 1) / (x + 1)
    let s = Twofold::sum(x, -1.0) / Twofold::sum(x, 1.0);
    let mut series = Twofold::of(0.0);
    for n in (0..TERMS).rev() {
        series = series * s * s + Twofold::of(2.0) / Twofold::of((2 * n + 1).into());
    }
    (series * s / LN_2).high
}

#[test]
fn they_are_within_a_bit_of_the_systems() {
    for share in (0..1000).map(|n| f64::from(n) / 1000.0) {
        let angle = 1.5 * share;
        let found = [cos_sin(angle), [exp2(share), log2(1.0 + share)]];
        let wanted = [
            [angle.cos(), angle.sin()],
            [share.exp2(), (1.0 + share).log2()],
        ];
        for (found, wanted) in found.as_flattened().iter().zip(wanted.as_flattened()) {
            assert!(
                found.to_bits().abs_diff(wanted.to_bits()) <= 1,
                "{share}: {found}"
            );
        }
    }
}
