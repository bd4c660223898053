//! Arithmetic on fixed-point numbers that are slices of equal length.
//!
//! Limbs are in two's complement, the least significant first. The last is the whole part.

use super::{Sign, Wide};

/// From this many limbs on, Karatsuba's whole square is quicker than half of a schoolbook one.
const KARATSUBA_FROM: usize = 200;

/// Karatsuba's method halves a number until it is shorter than this.
const SCHOOLBOOK_BELOW: usize = 48;

/// `sum += term` or `sum -= term`. Returns the carry out of the top.
#[inline(always)]
pub fn add_signed(sum: &mut [u64], term: &[u64], sign: Sign) -> bool {
    let is_negative = sign == Sign::Minus;
    let flip = u64::from(is_negative).wrapping_neg();
    let mut carry = is_negative;
    for (limb, &term) in sum.iter_mut().zip(term) {
        (*limb, carry) = add_with_carry(*limb, term ^ flip, carry);
    }
    carry
}

#[inline(always)]
pub fn add(sum: &mut [u64], term: &[u64]) -> bool {
    add_signed(sum, term, Sign::Plus)
}

/// Returns whether the term was no larger, if neither has a sign.
#[inline(always)]
pub fn subtract(sum: &mut [u64], term: &[u64]) -> bool {
    add_signed(sum, term, Sign::Minus)
}

#[inline(always)]
fn add_with_carry(a: u64, b: u64, carry: bool) -> (u64, bool) {
    let (sum, first) = a.overflowing_add(b);
    let (sum, second) = sum.overflowing_add(carry.into());
    (sum, first | second)
}

/// Multiplies by 1 or -1. There is no branch, since signs are unpredictable.
#[inline(always)]
pub fn apply_sign(x: &mut [u64], sign: Sign) {
    let negates = sign == Sign::Minus;
    let flip = u64::from(negates).wrapping_neg();
    let mut carry = negates;
    for limb in x {
        (*limb, carry) = (*limb ^ flip).overflowing_add(carry.into());
    }
}

/// Drops the sign, and returns the number as it was, rounded.
#[inline(always)]
pub fn take_sign(x: &mut [u64]) -> Wide {
    let whole = x.len() - 1;
    let sign = Sign::of_limb(x[whole]);
    apply_sign(x, sign);
    // The top three limbs hold all that a double can of most numbers.
    let mut top = whole;
    while top > 2 && x[top] | x[top - 1] == 0 {
        top -= 1;
    }
    const LIMB: f64 = (1u128 << 64) as f64;
    let limb = |below: usize| top.checked_sub(below).map_or(0.0, |index| x[index] as f64);
    let size = (limb(0) * LIMB + limb(1)) + limb(2) / LIMB;
    let sign = 1.0 - 2.0 * f64::from(u8::from(sign == Sign::Minus));
    Wide::new(sign * size, 64.0 * (top as f64 - 1.0 - whole as f64))
}

/// The sum of one column of a long multiplication.
#[derive(Clone, Copy, Default)]
struct Column {
    low: u128,
    high: u64,
}

impl Column {
    #[inline(always)]
    fn add(&mut self, term: u128) {
        let overflows;
        (self.low, overflows) = self.low.overflowing_add(term);
        self.high = self.high.wrapping_add(overflows.into());
    }

    /// Column `index` of the square of `x`. Adds `carry`, and replaces it by the next one.
    #[inline(always)]
    fn of_square(x: &[u64], index: usize, carry: &mut u128) -> u64 {
        let product = |a: u64, b: u64| u128::from(a).wrapping_mul(b.into());
        let low = index.saturating_sub(x.len() - 1);
        let high = index.min(x.len() - 1);
        let pairs = (high - low).div_ceil(2);
        let mut sum = Column::default();
        for (&a, &b) in x[low..low + pairs]
            .iter()
            .zip(x[high + 1 - pairs..high + 1].iter().rev())
        {
            sum.add(product(a, b));
        }
        // Each pair occurs twice.
        sum.high = sum.high << 1 | (sum.low >> 127) as u64;
        sum.low <<= 1;
        if index.is_multiple_of(2) {
            sum.add(product(x[index / 2], x[index / 2]));
        }
        sum.add(*carry);
        *carry = u128::from(sum.high) << 64 | sum.low >> 64;
        sum.low as u64
    }
}

/// Squares a number of `LEN` limbs, 14 at most, that is not negative.
///
/// Columns of the long multiplication that lie wholly below the last limb are left out,
/// which halves the work and costs fewer units in the last place than there are limbs.
#[inline(always)]
pub fn short_square<const LEN: usize>(x: &[u64], square: &mut [u64]) {
    let x = &x[..LEN];
    let mut carry = 0;
    Column::of_square(x, LEN - 2, &mut carry);
    // The compiler would not unroll a loop.
    macro_rules! columns {
        ($($limb:literal)*) => {$(
            if $limb < LEN {
                square[$limb] = Column::of_square(x, LEN - 1 + $limb, &mut carry);
            }
        )*};
    }
    columns!(0 1 2 3 4 5 6 7 8 9 10 11 12 13);
}

/// The same for any number of limbs from 2 on.
pub fn long_square(x: &[u64], square: &mut [u64]) {
    let len = x.len();
    if len >= KARATSUBA_FROM {
        let mut room = vec![0; 7 * len];
        let (whole, scratch) = room.split_at_mut(2 * len);
        whole_square(x, whole, scratch);
        return square.copy_from_slice(&whole[len - 1..][..len]);
    }
    let mut carry = 0;
    Column::of_square(x, len - 2, &mut carry);
    for (index, limb) in (len - 1..).zip(square) {
        *limb = Column::of_square(x, index, &mut carry);
    }
}

/// Squares a whole number into twice as many limbs, by Karatsuba's method: for halves h and l,
/// 2hl is h² + l² - (h - l)², so three squares of half the length do for four.
fn whole_square(x: &[u64], square: &mut [u64], scratch: &mut [u64]) {
    if x.len() < SCHOOLBOOK_BELOW {
        let mut carry = 0;
        let (top, rest) = square.split_last_mut().expect("it has limbs");
        for (index, limb) in rest.iter_mut().enumerate() {
            *limb = Column::of_square(x, index, &mut carry);
        }
        *top = carry as u64;
        return;
    }
    let half = x.len().div_ceil(2);
    let (low, high) = x.split_at(half);
    let (low_square, high_square) = square.split_at_mut(2 * half);
    whole_square(low, low_square, scratch);
    whole_square(high, high_square, scratch);

    let (difference, scratch) = scratch.split_at_mut(half);
    difference.fill(0);
    difference[..high.len()].copy_from_slice(high);
    let is_positive = subtract(difference, low);
    apply_sign(
        difference,
        if is_positive { Sign::Plus } else { Sign::Minus },
    );

    let (middle, scratch) = scratch.split_at_mut(2 * half + 1);
    middle[2 * half] = 0;
    whole_square(difference, &mut middle[..2 * half], scratch);
    apply_sign(middle, Sign::Minus);
    add_shorter(middle, low_square);
    add_shorter(middle, high_square);
    add_shorter(&mut square[half..], middle);
}

/// Adds a whole number with no more limbs.
fn add_shorter(sum: &mut [u64], term: &[u64]) {
    let (low, high) = sum.split_at_mut(term.len());
    let mut carry = add(low, term);
    for limb in high {
        if !carry {
            break;
        }
        (*limb, carry) = limb.overflowing_add(1);
    }
}
