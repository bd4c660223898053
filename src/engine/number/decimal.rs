//! Numbers as people write them, with every digit kept.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use super::FloatExp;

/// The most digits that a number may have on each side of the decimal point.
const MAX_DIGITS: i64 = 250_000;

/// An exact decimal number: `±digits * 10^exponent`. Equal numbers have equal fields.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Decimal {
    negative: bool,
    /// The digits, each from 0 to 9, the least significant first, with no zero at either end.
    digits: Vec<u8>,
    exponent: i64,
}

impl Decimal {
    fn new(negative: bool, mut digits: Vec<u8>, exponent: i64) -> Decimal {
        let Some(top) = digits.iter().rposition(|&digit| digit != 0) else {
            return Decimal::default();
        };
        let zeros = digits.iter().take_while(|&&digit| digit == 0).count();
        digits.truncate(top + 1);
        digits.drain(..zeros);
        Decimal {
            negative,
            digits,
            exponent: exponent + zeros as i64,
        }
    }

    /// Parses a number such as `-1.5e-30`. Returns `None` for text that is not a number, and an
    /// error for a number past [`MAX_DIGITS`].
    pub fn read(text: &str) -> Result<Option<Decimal>, String> {
        fn signed(text: &str) -> (bool, &str) {
            let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
            (text.starts_with('-'), unsigned)
        }
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());

        let (negative, unsigned) = signed(text);
        let (mantissa, power) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = [whole, fraction].concat();
        if !is_digits(&digits) || !is_digits(signed(power).1) {
            return Ok(None);
        }
        let exponent = i64::from(power.parse().unwrap_or(i32::MAX)) - fraction.len() as i64;
        let number = Decimal::from_digits(negative, &digits, exponent);
        number.within_limits().map(Some)
    }

    /// Returns the number, or an error if it reaches more than [`MAX_DIGITS`] places from the
    /// point.
    pub fn within_limits(self) -> Result<Decimal, String> {
        if self.exponent < -MAX_DIGITS || self.magnitude() > MAX_DIGITS {
            Err(format!(
                "the limit is {MAX_DIGITS} digits on each side of the point"
            ))
        } else {
            Ok(self)
        }
    }

    /// The number `whole * 10^exponent`.
    pub fn scaled(whole: i64, exponent: i64) -> Decimal {
        Decimal::from_digits(whole < 0, &whole.unsigned_abs().to_string(), exponent)
    }

    pub(super) fn from_digits(negative: bool, digits: &str, exponent: i64) -> Decimal {
        let values = digits.bytes().rev().map(|byte| byte - b'0');
        Decimal::new(negative, values.collect(), exponent)
    }

    /// The nearest multiple of `10^place`.
    pub fn rounded_at(&self, place: i64) -> Decimal {
        let sum = self + &Decimal::scaled(if self.negative { -5 } else { 5 }, place - 1);
        let digits = (place..sum.magnitude()).map(|place| sum.digit(place));
        Decimal::new(self.negative, digits.collect(), place)
    }

    /// `value`, rounded to `digits` significant digits (15 at most).
    pub fn rounded(value: FloatExp, digits: i64) -> Decimal {
        if value.mantissa == 0.0 {
            return Decimal::default();
        }
        let exponent = value.log10().floor() as i64 + 1 - digits;
        let whole = (value / FloatExp::power_of_ten(exponent)).to_f64().round();
        Decimal::scaled(whole as i64, exponent)
    }

    pub fn is_positive(&self) -> bool {
        !self.negative && !self.digits.is_empty()
    }

    pub fn is_whole(&self) -> bool {
        self.exponent >= 0
    }

    pub(super) fn is_negative(&self) -> bool {
        self.negative
    }

    /// The exponent of the power of ten just above the leading digit: 3 for 123, and -1 for 0.05.
    pub(super) fn magnitude(&self) -> i64 {
        self.exponent + self.digits.len() as i64
    }

    /// The digit that counts `10^place`.
    pub(super) fn digit(&self, place: i64) -> u8 {
        let index = usize::try_from(place - self.exponent).ok();
        *index.and_then(|index| self.digits.get(index)).unwrap_or(&0)
    }

    /// The number in scientific notation, cut to `count` digits and with this `exponent` after the
    /// `e`.
    fn scientific(&self, count: usize, exponent: i64) -> String {
        let mut text = String::from(if self.negative { "-" } else { "" });
        for (i, &digit) in self.digits.iter().rev().take(count).enumerate() {
            text.extend((i == 1).then_some('.'));
            text.push(char::from(b'0' + digit));
        }
        format!("{text}e{exponent}")
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        let text = self.scientific(usize::MAX, self.magnitude() - 1);
        text.parse().unwrap_or(0.0) // zero has no digits
    }

    /// The number as a [`FloatExp`]. Within the range of doubles it is the nearest double. Outside
    /// it, the relative error is at most 1e-11.
    pub fn to_float_exp(&self) -> FloatExp {
        if self.magnitude().abs() < 300 {
            return FloatExp::from(self.to_f64());
        }
        let mantissa = self.scientific(20, 0).parse().unwrap_or(0.0);
        FloatExp::from(mantissa) * FloatExp::power_of_ten(self.magnitude() - 1)
    }

    pub fn half(&self) -> Decimal {
        let fives = self.digits.iter().map(|&digit| 5 * i32::from(digit));
        Decimal::new(self.negative, carried(fives), self.exponent - 1)
    }
}

/// Propagates the carries through the sums of decimal columns, and returns the digits. The total
/// must not be negative.
fn carried(columns: impl Iterator<Item = i32>) -> Vec<u8> {
    let mut carry = 0;
    columns
        .chain([0])
        .map(|column| {
            let sum = column + carry;
            carry = sum.div_euclid(10);
            sum.rem_euclid(10) as u8
        })
        .collect()
}

impl Add for &Decimal {
    type Output = Decimal;

    fn add(self, other: &Decimal) -> Decimal {
        let places = self.exponent.min(other.exponent)..self.magnitude().max(other.magnitude());
        let from_top = |x: &Decimal| Vec::from_iter(places.clone().rev().map(|at| x.digit(at)));
        let (large, small) = if from_top(self) < from_top(other) {
            (other, self)
        } else {
            (self, other)
        };
        let signs_agree = self.negative == other.negative;
        let sign = if signs_agree { 1 } else { -1 };
        let column = |place| i32::from(large.digit(place)) + sign * i32::from(small.digit(place));
        let digits = carried(places.clone().map(column));
        Decimal::new(large.negative, digits, places.start)
    }
}

impl Neg for &Decimal {
    type Output = Decimal;

    fn neg(self) -> Decimal {
        Decimal::new(!self.negative, self.digits.clone(), self.exponent)
    }
}

impl Sub for &Decimal {
    type Output = Decimal;

    fn sub(self, other: &Decimal) -> Decimal {
        self + &-other
    }
}

impl Mul for &Decimal {
    type Output = Decimal;

    fn mul(self, other: &Decimal) -> Decimal {
        let mut columns = vec![0; self.digits.len() + other.digits.len()];
        for (place, &a) in self.digits.iter().enumerate() {
            for (sum, &b) in columns[place..].iter_mut().zip(&other.digits) {
                *sum += i32::from(a * b);
            }
        }
        let digits = carried(columns.into_iter());
        let is_negative = self.negative != other.negative;
        Decimal::new(is_negative, digits, self.exponent + other.exponent)
    }
}

/// Writes plain notation where that needs few padding zeros, and scientific notation otherwise.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.exponent > 5 || self.magnitude() < -5 || self.magnitude() > 15 {
            return f.write_str(&self.scientific(usize::MAX, self.magnitude() - 1));
        }
        let mut text = String::from(if self.negative { "-" } else { "" });
        for place in (self.exponent.min(0)..self.magnitude().max(1)).rev() {
            text.extend((place == -1).then_some('.'));
            text.push(char::from(b'0' + self.digit(place)));
        }
        f.write_str(&text)
    }
}
