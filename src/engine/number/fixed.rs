//! Binary fixed-point numbers of any precision, for reference orbits.

use std::ops::{Add, Mul, Sub};

use super::{Decimal, FloatExp, Sign, limbs};

/// A fixed-point number, as 64-bit limbs in the form that [`limbs`] computes with.
#[derive(Debug, Clone, PartialEq)]
pub struct Fixed(Vec<u64>);

impl Fixed {
    /// Converts `value`, which must be below 9e18, and keeps at least `bits` bits after the point.
    pub fn new(value: &Decimal, bits: usize) -> Fixed {
        const GROUP: i64 = 18; // the decimal digits that fit in a limb
        // The `GROUP` digits below the place `top`, as a whole number.
        let group = |top: i64| {
            (top - GROUP..top).rev().fold(0, |number, place| {
                10 * number + u64::from(value.digit(place))
            })
        };

        let fraction = bits.div_ceil(64);
        let mut number = Fixed(vec![0; fraction + 1]);
        // Horner's rule from the right. Digits past these are below the last bit.
        for index in (0..=fraction as i64 * 20 / GROUP).rev() {
            number.0[fraction] = group(-index * GROUP);
            if number.0.iter().any(|&limb| limb != 0) {
                number.divide(10u64.pow(GROUP as u32));
            }
        }
        number.0[fraction] = group(GROUP);
        number.apply_sign(Sign::minus_if(value.is_negative()));
        number
    }

    pub fn to_decimal(&self) -> Decimal {
        let mut rest = self.clone();
        let fraction = self.0.len() - 1;
        let mut text = String::new();
        let is_negative = limbs::take_sign(&mut rest.0).mantissa < 0.0;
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
        let zeros = std::iter::repeat_n(0, new.saturating_sub(old));
        self.0.splice(..old.saturating_sub(new), zeros);
    }

    /// Whether the number has at most 32 bits after the point.
    pub fn is_short(&self) -> bool {
        let [rest @ .., top, _whole] = &self.0[..] else {
            return true;
        };
        top << 32 == 0 && rest.iter().all(|&limb| limb == 0)
    }

    pub fn limbs(&self) -> &[u64] {
        &self.0
    }

    /// Copies the value and the length of `other`, and reuses the memory of this number.
    #[inline]
    pub fn assign(&mut self, other: &Fixed) {
        self.0.clone_from(&other.0);
    }

    pub fn clear(&mut self) {
        self.0.fill(0);
    }

    #[inline]
    pub fn sign(&self) -> Sign {
        Sign::of_limb(self.top(1)[0])
    }

    #[inline]
    pub fn apply_sign(&mut self, sign: Sign) {
        limbs::apply_sign(&mut self.0, sign);
    }

    /// Adds or subtracts a term that is at least as long.
    #[inline]
    pub fn add_signed(&mut self, term: &Fixed, sign: Sign) {
        let term = term.top(self.0.len());
        limbs::add_signed(&mut self.0, term, sign);
    }

    /// Divides the number by 4, rounding down.
    #[inline]
    pub fn quarter(&mut self) {
        let mut above = u64::from(self.sign() == Sign::Minus).wrapping_neg(); // the sign, extended
        for limb in self.0.iter_mut().rev() {
            let shifted = above << 62 | *limb >> 2;
            above = std::mem::replace(limb, shifted);
        }
    }

    /// The `len` most significant limbs.
    #[inline(always)]
    pub fn top(&self, len: usize) -> &[u64] {
        &self.0[self.0.len() - len..][..len]
    }

    /// The `len` most significant limbs, to be changed.
    #[inline(always)]
    pub fn top_mut(&mut self, len: usize) -> &mut [u64] {
        let start = self.0.len() - len;
        &mut self.0[start..][..len]
    }

    /// The number as a double, to within 1e-15. Its magnitude must be below 100.
    #[inline]
    pub fn roughly(&self) -> f64 {
        let &[.., fraction, whole] = &self.0[..] else {
            return 0.0;
        };
        (whole << 56 | fraction >> 8) as i64 as f64 / (1u64 << 56) as f64
    }

    pub fn abs(&self) -> Fixed {
        let mut size = self.clone();
        size.apply_sign(self.sign());
        size
    }

    /// The number, rounded to a [`FloatExp`].
    pub fn to_float_exp(&self) -> FloatExp {
        limbs::take_sign(&mut self.0.clone())
    }
}

// The plain arithmetic, for numbers of one length. `squaring` is the fast path over it.

impl Add for &Fixed {
    type Output = Fixed;

    fn add(self, other: &Fixed) -> Fixed {
        let mut sum = self.clone();
        limbs::add(&mut sum.0, &other.0);
        sum
    }
}

impl Sub for &Fixed {
    type Output = Fixed;

    fn sub(self, other: &Fixed) -> Fixed {
        let mut difference = self.clone();
        limbs::subtract(&mut difference.0, &other.0);
        difference
    }
}

/// Long multiplication, as at school. Bits past the last limb are cut off.
impl Mul for &Fixed {
    type Output = Fixed;

    fn mul(self, other: &Fixed) -> Fixed {
        let len = self.0.len();
        let Fixed(first) = self.abs();
        let Fixed(second) = other.abs();
        let mut whole = vec![0; 2 * len];
        for (row, &a) in first.iter().enumerate() {
            let mut carry = 0;
            for (limb, &b) in whole[row..].iter_mut().zip(&second) {
                let sum = u128::from(a) * u128::from(b) + u128::from(*limb) + carry;
                *limb = sum as u64;
                carry = sum >> 64;
            }
            whole[row + len] = carry as u64;
        }
        let mut product = Fixed(whole[len - 1..][..len].to_vec());
        product.apply_sign(Sign::minus_if(self.sign() != other.sign()));
        product
    }
}
