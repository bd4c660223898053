//! Arithmetic on fixed-point numbers that are slices of equal length.
//!
//! A *limb* is one 64-bit word of a number. Numbers are in two's complement, with the least significant limb
//! first. The last limb is the whole part, and the others are the fraction.

use super::{FloatExp, Sign};

/// `sum += term` or `sum -= term`.
#[inline(always)]
pub fn add_signed(sum: &mut [u64], term: &[u64], sign: Sign) {
    let is_negative = sign == Sign::Minus;
    let flip = u64::from(is_negative).wrapping_neg();
    let mut carry = is_negative;
    for (limb, &term) in sum.iter_mut().zip(term) {
        (*limb, carry) = add_with_carry(*limb, term ^ flip, carry);
    }
}

#[inline(always)]
pub fn add(sum: &mut [u64], term: &[u64]) {
    add_signed(sum, term, Sign::Plus)
}

#[inline(always)]
pub fn subtract(sum: &mut [u64], term: &[u64]) {
    add_signed(sum, term, Sign::Minus)
}

#[inline(always)]
fn add_with_carry(a: u64, b: u64, carry: bool) -> (u64, bool) {
    let (sum, first) = a.overflowing_add(b);
    let (sum, second) = sum.overflowing_add(carry.into());
    (sum, first | second)
}

/// Negates `x` if `sign` is minus. There is no branch, since signs are unpredictable.
#[inline(always)]
pub fn apply_sign(x: &mut [u64], sign: Sign) {
    let negates = sign == Sign::Minus;
    let flip = u64::from(negates).wrapping_neg();
    let mut carry = negates;
    for limb in x {
        (*limb, carry) = (*limb ^ flip).overflowing_add(carry.into());
    }
}

/// Replaces `x` by its absolute value. Returns the signed value that it had, rounded.
#[inline(always)]
pub fn take_sign(x: &mut [u64]) -> FloatExp {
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
    FloatExp::new(sign * size, 64.0 * (top as f64 - 1.0 - whole as f64))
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

    /// Computes limb `index` of the full square of each of `N` numbers of `len` limbs. Adds in the
    /// `carries` from the column before, and replaces them by those for the next.
    #[inline(always)]
    fn of_squares<const N: usize>(
        numbers: [&[u64]; N],
        len: usize,
        index: usize,
        carries: &mut [u128; N],
    ) -> [u64; N] {
        let product = |a: u64, b: u64| u128::from(a).wrapping_mul(b.into());
        let low = index.saturating_sub(len - 1);
        let high = index.min(len - 1);
        let pairs = (high - low).div_ceil(2);
        let mut sums = [Column::default(); N];
        for pair in 0..pairs {
            for (sum, x) in sums.iter_mut().zip(numbers) {
                sum.add(product(x[low + pair], x[high - pair]));
            }
        }
        let mut limbs = [0; N];
        for (which, (mut sum, x)) in sums.into_iter().zip(numbers).enumerate() {
            // Each pair occurs twice.
            sum.high = sum.high << 1 | (sum.low >> 127) as u64;
            sum.low <<= 1;
            if index.is_multiple_of(2) {
                sum.add(product(x[index / 2], x[index / 2]));
            }
            sum.add(carries[which]);
            carries[which] = u128::from(sum.high) << 64 | sum.low >> 64;
            limbs[which] = sum.low as u64;
        }
        limbs
    }
}

/// Replaces three numbers that are not negative by their squares. All have one length, of 2 or more.
///
/// Columns of the long multiplication that lie wholly below the last limb are left out, which halves
/// the work and costs fewer units in the last place than there are limbs. The three share one loop, so
/// that the processor need not wait for one's carries.
pub fn long_squares([x, y, z]: [&mut [u64]; 3]) {
    let len = x.len();
    let y = &mut y[..len];
    let z = &mut z[..len];
    let mut carries = [0; 3];
    Column::of_squares([x, y, z], len, len - 2, &mut carries);
    // No later column reads the limb that this one replaces.
    for limb in 0..len {
        [x[limb], y[limb], z[limb]] =
            Column::of_squares([x, y, z], len, len - 1 + limb, &mut carries);
    }
}

/// Like [`long_squares`], but fully unrolled, for numbers of `LEN` limbs. `LEN` is at most 14.
#[inline(always)]
pub fn short_squares<const LEN: usize>(numbers: [&mut [u64]; 3]) {
    let [x, y, z] = numbers;
    short_square::<LEN>(x);
    short_square::<LEN>(y);
    short_square::<LEN>(z);
}

#[inline(always)]
fn short_square<const LEN: usize>(x: &mut [u64]) {
    let x = &mut x[..LEN];
    let mut carry = [0];
    Column::of_squares([x], LEN, LEN - 2, &mut carry);
    // The compiler would not unroll a loop.
    macro_rules! columns {
        ($($limb:literal)*) => {$(
            if $limb < LEN {
                [x[$limb]] = Column::of_squares([x], LEN, LEN - 1 + $limb, &mut carry);
            }
        )*};
    }
    columns!(0 1 2 3 4 5 6 7 8 9 10 11 12 13);
}
