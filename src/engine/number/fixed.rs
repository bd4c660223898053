//! Binary fixed-point numbers of any precision, for reference orbits.

use std::ops::{AddAssign, SubAssign};

use super::{Decimal, Wide};

/// Limbs in two's complement, the least significant first. The last is the whole part.
///
/// Operands must have the same number of limbs, but a term that is added may have more.
#[derive(Debug, Clone, PartialEq)]
pub struct Fixed(pub(super) Vec<u64>);

impl Fixed {
    /// `value`, which must be below 9e18, cut to at least `bits` bits after the point.
    pub fn new(value: &Decimal, bits: usize) -> Fixed {
        const GROUP: i64 = 18; // the decimal digits that fit in a limb
        let group = |top: i64| {
            (top - GROUP..top)
                .rev()
                .fold(0, |n, place| 10 * n + u64::from(value.digit(place)))
        };

        let fraction = bits.div_ceil(64);
        let mut number = Fixed(vec![0; fraction + 1]);
        // Horner's rule from the right. Digits past these are below the last bit.
        for index in (0..=fraction as i64 * 20 / GROUP).rev() {
            number.0[fraction] = group(-index * GROUP);
            number.divide(10u64.pow(GROUP as u32));
        }
        number.0[fraction] = group(GROUP);
        if value.is_negative() {
            number.negate();
        }
        number
    }

    pub fn to_decimal(&self) -> Decimal {
        let mut rest = self.clone();
        let fraction = self.0.len() - 1;
        let mut text = String::new();
        let is_negative = rest.take_sign().mantissa < 0.0;
        let groups = fraction * 20 / 18 + 1;
        for _ in 0..=groups {
            text += &format!("{:018}", std::mem::take(&mut rest.0[fraction]));
            let mut carry = 0;
            for limb in &mut rest.0 {
                let product = u128::from(*limb) * 10u128.pow(18) + carry;
                (*limb, carry) = (product as u64, product >> 64);
            }
        }
        Decimal::from_digits(is_negative, &text, -18 * groups as i64)
    }

    fn divide(&mut self, divisor: u64) {
        let mut remainder = 0;
        for limb in self.0.iter_mut().rev() {
            let dividend = remainder << 64 | u128::from(*limb);
            *limb = (dividend / u128::from(divisor)) as u64;
            remainder = dividend % u128::from(divisor);
        }
    }

    /// Keeps at least `bits` bits after the point: drops the limbs past those, or adds zeros.
    pub fn resize(&mut self, bits: usize) {
        let old = self.0.len();
        let new = bits.div_ceil(64) + 1;
        self.0.splice(
            ..old.saturating_sub(new),
            std::iter::repeat_n(0, new.saturating_sub(old)),
        );
    }

    pub fn set(&mut self, other: &Fixed) {
        self.0.copy_from_slice(&other.0);
    }

    pub fn subtract_whole(&mut self, whole: u64) {
        let top = self.0.len() - 1;
        self.0[top] = self.0[top].wrapping_sub(whole);
    }

    pub fn negate(&mut self) {
        let mut carry = true;
        for limb in &mut self.0 {
            (*limb, carry) = (!*limb).overflowing_add(carry.into());
        }
    }

    /// Drops the sign, and returns the number as it was, rounded.
    pub fn take_sign(&mut self) -> Wide {
        let fraction = self.0.len() - 1;
        let negative = self.0[fraction] >> 63 == 1;
        if negative {
            self.negate();
        }
        let top = self.0.iter().rposition(|&limb| limb != 0).unwrap_or(0);
        let below = top.checked_sub(1).map_or(0, |index| self.0[index]);
        let size = self.0[top] as f64 + below as f64 / (1u128 << 64) as f64;
        let exponent = 64.0 * (top as f64 - fraction as f64);
        Wide::new(if negative { -size } else { size }, exponent)
    }

    /// Becomes the square of `x`, which must not be negative.
    ///
    /// Columns of the long multiplication that lie wholly below the last limb are left out,
    /// which halves the work and costs fewer units in the last place than there are limbs.
    pub fn set_square(&mut self, x: &Fixed) {
        let (x, last) = (&x.0[..], x.0.len() - 1);
        let mut carry = 0u128;
        for column in last.saturating_sub(1)..2 * last + 1 {
            let low = column.saturating_sub(last);
            let high = column.min(last);
            let pairs = (high - low).div_ceil(2);
            let mut sum = 0u128;
            let mut overflows = 0u64;
            for (&a, &b) in x[low..low + pairs]
                .iter()
                .zip(x[high + 1 - pairs..high + 1].iter().rev())
            {
                let overflow;
                (sum, overflow) = sum.overflowing_add(u128::from(a).wrapping_mul(b.into()));
                overflows = overflows.wrapping_add(overflow.into());
            }
            let middle = if column % 2 == 0 { x[column / 2] } else { 0 };
            let doubled = sum << 1;
            let mut top = overflows << 1 | (sum >> 127) as u64;
            let (sum, first) =
                doubled.overflowing_add(u128::from(middle).wrapping_mul(middle.into()));
            let (sum, second) = sum.overflowing_add(carry);
            top += u64::from(first) + u64::from(second);
            carry = u128::from(top) << 64 | sum >> 64;
            if column >= last {
                self.0[column - last] = sum as u64;
            }
        }
    }

    /// Adds the limbs of `other`, each changed by `flip`, and `carry`.
    #[inline(always)]
    fn accumulate(&mut self, other: &Fixed, flip: u64, mut carry: u128) {
        let terms = &other.0[other.0.len() - self.0.len()..];
        for (limb, &term) in self.0.iter_mut().zip(terms) {
            let sum = u128::from(*limb) + u128::from(term ^ flip) + carry;
            (*limb, carry) = (sum as u64, sum >> 64);
        }
    }
}

impl AddAssign<&Fixed> for Fixed {
    fn add_assign(&mut self, other: &Fixed) {
        self.accumulate(other, 0, 0);
    }
}

impl SubAssign<&Fixed> for Fixed {
    fn sub_assign(&mut self, other: &Fixed) {
        self.accumulate(other, u64::MAX, 1);
    }
}
