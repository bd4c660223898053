//! Squaring a complex number of some thousands of bits by long multiplication in vectors.
//!
//! Numbers are cut into digits so short that a whole column of their products fits a double exactly. So
//! the order of the sums does not matter, and every back end gets the same bits. A vector holds
//! neighbouring columns. Three real squares make the complex one, since `2xy = x² + y² - (x - y)²`.
//!
//! Digits are stored the most significant first, three to a *word*. Word 0 is the whole part. Digit i has
//! the weight `2^(21 (2 - i))`, so column k, the sum of all `dᵢ dⱼ` with i + j = k, has that of digit k - 2.

use super::fourier::nearest_whole;
use crate::engine::simd::{Backend, Task, Vector, vectorized};

const DIGIT_BITS: usize = 21;
const WORD_DIGITS: usize = 3;
const WORD_BITS: usize = WORD_DIGITS * DIGIT_BITS;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;
const WORD_MASK: u64 = (1 << WORD_BITS) - 1;

/// The column whose weight is that of digit 0.
const FIRST_COLUMN: usize = 2;

/// Numbers of this many limbs have under 512 digits, so a column stays within the 2^51 of [`nearest_whole`].
pub const MOST_LIMBS: usize = 166;

/// The registers of columns that are summed at once.
const REGISTERS: usize = 4;

/// The columns of a block, with the widest register. Every narrower block divides it.
const WIDEST_BLOCK: usize = 8 * REGISTERS;

/// The zeros before the first digit. A vector that crosses the diagonal reads up to a register before it.
const LEAD: usize = 8;

/// The scratch space for squares.
#[derive(Clone, Default)]
pub struct Digits {
    /// Those of x, y and x - y, between zeros.
    digits: [Vec<f64>; 3],
    /// Half of each column of their squares.
    columns: [Vec<f64>; 3],
    /// The columns that count: those of the result, and of one word below it.
    used: usize,
    words: Vec<u64>,
}

impl Digits {
    /// Writes `x² - y²` and `2xy` for fixed-point numbers that are not negative. Each is off by at most one
    /// unit in the last place.
    #[inline] // see `Kernels`
    pub fn square(&mut self, backend: Backend, z: [&[u64]; 2], square: [&mut [u64]; 2]) {
        debug_assert!(z[0].len() <= MOST_LIMBS);
        let words = (64 * (z[0].len() - 1)).div_ceil(WORD_BITS) + 1;
        let used = FIRST_COLUMN + WORD_DIGITS * (words + 1);
        if used != self.used {
            self.used = used;
            for numbers in self.digits.iter_mut().chain(&mut self.columns) {
                numbers.clear();
                numbers.resize(LEAD + used.next_multiple_of(WIDEST_BLOCK), 0.0);
            }
        }
        for (digits, limbs) in self.digits.iter_mut().zip(z) {
            cut(limbs, &mut digits[LEAD..][..WORD_DIGITS * words]);
        }
        backend.run(DigitsTask(self));
        // The second holds xy, which is doubled as it is carried.
        for ((columns, limbs), doublings) in self.columns.iter().zip(square).zip([0, 1]) {
            carry(&columns[FIRST_COLUMN..used], doublings, &mut self.words);
            join(&self.words, limbs);
        }
    }
}

fn cut(limbs: &[u64], digits: &mut [f64]) {
    let point = 64 * (limbs.len() - 1);
    // One limb of zeros is imagined at each end.
    let limb = |index: usize| u128::from(limbs.get(index.wrapping_sub(1)).copied().unwrap_or(0));
    let (words, _) = digits.as_chunks_mut::<WORD_DIGITS>();
    for (index, digits) in words.iter_mut().enumerate() {
        let place = 64 + point - WORD_BITS * index;
        let word = ((limb(place / 64 + 1) << 64 | limb(place / 64)) >> (place % 64)) as u64;
        let digit = |below: usize| (word >> (below * DIGIT_BITS) & DIGIT_MASK) as i64 as f64;
        *digits = [digit(2), digit(1), digit(0)];
    }
}

/// Turns columns, doubled so many times, into words, the least significant first. The last has the sign.
fn carry(columns: &[f64], doublings: u32, words: &mut Vec<u64>) {
    let (columns, _) = columns.as_chunks::<WORD_DIGITS>();
    words.resize(columns.len(), 0);
    let mut carried = 0;
    for (word, columns) in words.iter_mut().zip(columns.iter().rev()) {
        let [high, middle, low] =
            columns.map(|column| i128::from(nearest_whole(column) << doublings));
        let sum = (high << (2 * DIGIT_BITS)) + (middle << DIGIT_BITS) + low + i128::from(carried);
        *word = sum as u64 & WORD_MASK;
        carried = (sum >> WORD_BITS) as i64;
    }
    if let Some(whole) = words.last_mut() {
        *whole |= (carried as u64) << WORD_BITS;
    }
}

/// Turns the words of [`carry`] into limbs. The bits below the last limb are dropped.
fn join(words: &[u64], limbs: &mut [u64]) {
    let whole = limbs.len() - 1;
    let dropped = WORD_BITS * (words.len() - 1) - 64 * whole;
    let mut index = dropped / WORD_BITS;
    let mut shift = dropped % WORD_BITS;
    for limb in &mut limbs[..whole] {
        *limb = words[index] >> shift | (words[index + 1] & WORD_MASK) << (WORD_BITS - shift);
        // A limb is one bit longer than a word.
        index += 1 + (shift + 1) / WORD_BITS;
        shift = (shift + 1) % WORD_BITS;
    }
    limbs[whole] = words[words.len() - 1];
}

/// Leaves the columns of `x² - y²` and of `xy` in the first two lists of columns.
struct DigitsTask<'a>(&'a mut Digits);

impl Task for DigitsTask<'_> {
    fn run<V: Vector, S: Vector>(self) {
        let (digits, columns) = (&mut self.0.digits, &mut self.0.columns);
        let block = REGISTERS * S::LANES;
        let len = self.0.used.next_multiple_of(block);
        vectorized!(S, {
            let [x, y, difference] = digits;
            for start in (LEAD..LEAD + len).step_by(S::LANES) {
                (S::load(&x[start..]) - S::load(&y[start..])).store(&mut difference[start..]);
            }
            for (digits, columns) in digits.iter().zip(columns.iter_mut()) {
                for first in (0..len).step_by(block) {
                    let sums = half_columns::<S>(digits, first);
                    for (register, sum) in sums.into_iter().enumerate() {
                        sum.store(&mut columns[first + register * S::LANES..]);
                    }
                }
            }
            let [first, second, third] = columns;
            for start in (0..len).step_by(S::LANES) {
                let xx = S::load(&first[start..]);
                let yy = S::load(&second[start..]);
                ((xx - yy) + (xx - yy)).store(&mut first[start..]);
                (xx + yy - S::load(&third[start..])).store(&mut second[start..]);
            }
        });
    }
}

/// Half of each column of a square, for the block that starts at column `first`: the products `dᵢ dⱼ` with
/// i < j, and half of that with i = j.
#[inline(always)]
fn half_columns<V: Vector>(padded: &[f64], first: usize) -> [V; REGISTERS] {
    /// The weights of the products around i = j, by `j - i + 8`.
    static AROUND_THE_DIAGONAL: [f64; 16] = [
        0., 0., 0., 0., 0., 0., 0., 0., 0.5, 1., 1., 1., 1., 1., 1., 1.,
    ];
    let digits = &padded[LEAD..];
    let lanes = V::LANES;
    let middle = first / 2;
    let mut sums = [V::splat(0.0); REGISTERS];
    let mut more_sums = sums;

    // Before the middle, i < j in every lane. Rows i and i + lanes read the same vectors, one register apart.
    for group in (0..middle).step_by(2 * lanes) {
        let rows = &digits[group..][..2 * lanes];
        let partners = &digits[first - group - 2 * lanes..][..(REGISTERS + 2) * lanes];
        for row in 0..lanes {
            let [near, far] = [V::splat(rows[row]), V::splat(rows[row + lanes])];
            let mut lower = V::load(&partners[lanes - row..]);
            for register in 0..REGISTERS {
                let upper = V::load(&partners[(register + 2) * lanes - row..]);
                sums[register] = near.exact_mul_add(upper, sums[register]);
                more_sums[register] = far.exact_mul_add(lower, more_sums[register]);
                lower = upper;
            }
        }
    }

    // From the middle on, each register has its own last row, and its last few rows cross the diagonal.
    let rest = &padded[LEAD + middle - lanes..][..(REGISTERS + 1) * lanes];
    for register in 0..REGISTERS {
        let column = register * lanes;
        for row in 0..(column + lanes) / 2 {
            let mut factor = V::splat(rest[lanes + row]);
            if 2 * row >= column {
                factor = factor * V::load(&AROUND_THE_DIAGONAL[8 + column - 2 * row..]);
            }
            more_sums[register] =
                factor.exact_mul_add(V::load(&rest[lanes + column - row..]), more_sums[register]);
        }
        sums[register] = sums[register] + more_sums[register];
    }
    sums
}
