//! The plain loop in schoolbook decimal arithmetic, which shares nothing with the engine.

use std::fmt;

const BASE: i64 = 1_000_000;

/// Digits of base a million. The first is the whole part, and alone may be negative.
#[derive(Clone)]
pub struct Exact(Vec<i64>);

impl Exact {
    /// `value * 10^-power`, with room for `digits` after the point.
    pub fn new(value: i64, power: usize, digits: usize) -> Exact {
        let mut limbs = vec![0; digits.div_ceil(6) + 1];
        limbs[power.div_ceil(6)] = value * 10i64.pow((power.next_multiple_of(6) - power) as u32);
        Exact::carried(limbs)
    }

    /// A number such as `-0.75` or `1.5e-9`.
    pub fn parse(text: &str, digits: usize) -> Exact {
        let sign = if text.starts_with('-') { -1 } else { 1 };
        let (mantissa, zeros) = text.split_once("e-").unwrap_or((text, "0"));
        let terms = (zeros.parse().unwrap()..).zip(mantissa.chars().filter_map(|c| c.to_digit(10)));
        terms.fold(Exact::new(0, 0, digits), |sum, (power, digit)| {
            sum.plus(sign, &Exact::new(digit.into(), power, digits))
        })
    }

    fn carried(mut limbs: Vec<i64>) -> Exact {
        for i in (1..limbs.len()).rev() {
            limbs[i - 1] += limbs[i].div_euclid(BASE);
            limbs[i] = limbs[i].rem_euclid(BASE);
        }
        Exact(limbs)
    }

    /// `self + factor * other`, to the precision of the shorter.
    pub fn plus(&self, factor: i64, other: &Exact) -> Exact {
        Exact::carried(
            self.0
                .iter()
                .zip(&other.0)
                .map(|(a, b)| a + factor * b)
                .collect(),
        )
    }

    fn times(&self, other: &Exact) -> Exact {
        let mut limbs = vec![0i64; self.0.len()];
        for (i, a) in self.0.iter().enumerate() {
            for (sum, b) in limbs[i..].iter_mut().zip(&other.0) {
                *sum = sum.wrapping_add(a.wrapping_mul(*b)); // far too small to wrap; quicker unchecked
            }
        }
        Exact::carried(limbs)
    }

    fn abs(&self) -> Exact {
        self.plus(if self.0[0] < 0 { -2 } else { 0 }, self)
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Exact(limbs) = self.abs();
        write!(f, "{}{}.", if self.0[0] < 0 { "-" } else { "" }, limbs[0])?;
        limbs[1..]
            .iter()
            .try_for_each(|limb| write!(f, "{limb:06}"))
    }
}

/// The first step, from 0, after which |z|² reaches 4, or -1.
pub fn count(set: &str, power: usize, point: &[Exact; 2], c: &[Exact; 2], max_iter: i32) -> i32 {
    let zero = point[0].plus(-1, &point[0]);
    let ([mut x, mut y], c) = if set.ends_with("julia") {
        (point.clone(), c)
    } else {
        ([zero.clone(), zero], point)
    };
    let mut xx = x.times(&x);
    let mut yy = y.times(&y);
    for step in 0..max_iter {
        if set.starts_with("burning-ship") {
            (x, y) = (x.abs(), y.abs());
        }
        let xy = x.times(&y);
        let (mut re, mut im) = (xx.plus(-1, &yy), xy.plus(1, &xy));
        for _ in 2..power {
            (re, im) = (
                re.times(&x).plus(-1, &im.times(&y)),
                re.times(&y).plus(1, &im.times(&x)),
            );
        }
        (x, y) = (re.plus(1, &c[0]), im.plus(1, &c[1]));
        (xx, yy) = (x.times(&x), y.times(&y));
        if xx.plus(1, &yy).0[0] >= 4 {
            return step;
        }
    }
    -1
}
