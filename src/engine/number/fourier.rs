//! Squaring a long complex number by a fast Fourier transform, exactly.
//!
//! Cut x and y into signed digits, and take `xₖ + i yₖ` as the coefficients of a polynomial. Its square
//! has the digits of `x² - y²` and of `2xy`, before carries, for its real and imaginary parts.
//!
//! A polynomial modulo `t²ʰ - r²` is known from its remainders modulo `tʰ - r` and `tʰ + r`. With a lower
//! half a and an upper half b, those are `a + r b` and `a - r b`. So it is split again and again, until
//! a remainder fits one vector and is squared as at school. Then the halves are joined again.
//!
//! All that is done in doubles. The digits are so short that the rounding is proved to stay below a
//! half (see [`Cutting::is_exact`]), so the nearest whole numbers are the true ones, on any CPU.

use super::elementary::cos_sin;
use super::{minus, plus, times};
use crate::engine::simd::{Backend, LINE, Task, Vector, cache_line_start, vectorized};

/// The lengths of a digit that are tried, in bits. No transform is exact with longer digits, and no
/// number is so long that it needs shorter ones.
const DIGIT_BITS: std::ops::RangeInclusive<usize> = 8..=20;

/// The least length of a transform, in coefficients. Each half then fills two of the widest vectors
/// that are used here.
const LEAST_POINTS: usize = 32;

/// The rounding constant of [`nearest_whole`]. Added to a number within 2^51 of 0, it leaves that
/// number, rounded, in the low bits of the sum.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// Rounds a number within 2^51 of 0, without the cost of a saturating cast.
#[inline(always)]
fn nearest_whole(x: f64) -> i64 {
    (x + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64
}

/// How fixed-point numbers of one length are cut into digits for the transform.
#[derive(Clone, Copy)]
pub struct Cutting {
    pub(super) digit_bits: usize,
    digits: usize,
    /// The length of the transform: a power of 2, with room for all the digits of the square.
    pub points: usize,
}

impl Cutting {
    /// The cutting of a number of this many `limbs` with the longest digits that keep the transform
    /// exact.
    pub fn new(limbs: usize) -> Cutting {
        let with_digit_bits = |digit_bits: usize| {
            let digits = (64 * limbs).div_ceil(digit_bits);
            let points = (2 * digits).next_power_of_two().max(LEAST_POINTS);
            Cutting {
                digit_bits,
                digits,
                points,
            }
        };
        DIGIT_BITS
            .rev()
            .map(with_digit_bits)
            .find(Cutting::is_exact)
            .expect("no number is that long")
    }

    /// Whether rounding in the transform is proved to move no coefficient by a half or more.
    ///
    /// This is Percival's bound ("Rapid multiplication modulo the sum and difference of highly
    /// composite numbers", 2003): a coefficient is off by at most the sum of the digits' squares,
    /// times the relative errors of all stages on its way. There are `log2(points)` stages for each
    /// of the two factors and for the inverse transform. The schoolbook squares round no more than
    /// the stages that they replace, plus two.
    fn is_exact(&self) -> bool {
        const UNIT: f64 = f64::EPSILON / 2.0;
        /// The relative error of one stage. In units of rounding, it is that of a sum (1), a
        /// complex product (√5) and a root of unity (3), rounded up.
        const STAGE_ERROR: f64 = 6.25 * UNIT;
        let largest_digit = (1u64 << (self.digit_bits - 1)) as f64;
        let sum_of_squares = 2.0 * self.digits as f64 * largest_digit * largest_digit;
        let stages = f64::from(3 * self.points.ilog2() + 2);
        sum_of_squares * stages * STAGE_ERROR < 0.5
    }
}

/// The roots of unity and the scratch space for transforms. Both grow on demand.
#[derive(Clone, Default)]
pub struct Fourier {
    /// The roots of unity. At any stage, root k is the r that splits remainder k into remainders 2k
    /// and 2k + 1.
    roots: Vec<[f64; 2]>,
    /// The real and the imaginary parts of the coefficients.
    parts: [Vec<f64>; 2],
}

impl Fourier {
    /// Writes `x² - y²` and `2xy` to `square`, rounded down, where `z` is `[x, y]`. Neither x nor y
    /// may be negative.
    #[inline] // see `Kernels`
    pub fn square(&mut self, backend: Backend, z: [&[u64]; 2], square: [&mut [u64]; 2]) {
        let cutting = Cutting::new(z[0].len());
        for (part, limbs) in self.parts.iter_mut().zip(z) {
            part.resize(cutting.points + LINE, 0.0);
            // The upper half is 0, so both of the first remainders are the lower half.
            let (lower, upper) = aligned(part).split_at_mut(cutting.points / 2);
            cut(limbs, cutting, lower);
            upper.copy_from_slice(lower);
        }
        backend.run(SquareTask(self));
        for (part, limbs) in self.parts.iter_mut().zip(square) {
            carry(aligned(part), cutting, limbs);
        }
    }

    /// Extends the table to at least `count` roots. Root k is `exp(iπ f)`, where the binary digits
    /// of the fraction f are those of k in reverse.
    fn grow_roots(&mut self, count: usize) {
        while self.roots.len() < count {
            let fraction = (self.roots.len() as u32).reverse_bits();
            let [cos, sin] =
                cos_sin(std::f64::consts::PI * (f64::from(fraction) / (1u64 << 32) as f64));
            self.roots.extend([[cos, sin], [-sin, cos]]);
        }
    }
}

/// The part of `numbers` that starts on a cache line and is [`LINE`] numbers shorter.
fn aligned(numbers: &mut [f64]) -> &mut [f64] {
    let len = numbers.len() - LINE;
    let start = cache_line_start(numbers);
    &mut numbers[start..][..len]
}

/// Cuts a number into signed digits, which are balanced around 0. A digit whose top bit is set
/// counts as negative, and adds 1 to the next digit.
fn cut(limbs: &[u64], cutting: Cutting, digits: &mut [f64]) {
    let (used, rest) = digits.split_at_mut(cutting.digits);
    let unused_bits = 64 - cutting.digit_bits;
    let mut borrowed = 0;
    for (index, digit) in used.iter_mut().enumerate() {
        let place = index * cutting.digit_bits;
        let limb = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
        let window = (limb(place / 64 + 1) << 64 | limb(place / 64)) >> (place % 64);
        let signed = (window as i64) << unused_bits >> unused_bits;
        *digit = (signed + borrowed) as f64;
        borrowed = i64::from(signed < 0);
    }
    rest.fill(0.0);
}

/// Rounds the coefficients of a square, propagates their carries, and writes the `limbs` that a
/// fixed-point number keeps.
fn carry(coefficients: &[f64], cutting: Cutting, limbs: &mut [u64]) {
    let bits = cutting.digit_bits;
    let mut carried = 0;
    let mut digits = coefficients.iter().map(|coefficient| {
        let sum = carried + nearest_whole(*coefficient);
        carried = sum >> bits;
        sum as u64 & ((1 << bits) - 1)
    });
    let dropped = 64 * (limbs.len() - 1);
    let first = digits.nth(dropped / bits).unwrap_or(0);
    let mut waiting = first >> (dropped % bits);
    let mut held = bits - dropped % bits;
    let mut limbs = limbs.iter_mut();
    for digit in digits {
        waiting |= digit << held;
        held += bits;
        if held >= 64 {
            let Some(limb) = limbs.next() else { return };
            *limb = waiting;
            held -= 64;
            waiting = digit >> (bits - held);
        }
    }
}

/// The vector task that squares the polynomial in a `Fourier`. The polynomial must already be split into its
/// first two remainders.
struct SquareTask<'a>(&'a mut Fourier);

impl Task for SquareTask<'_> {
    fn run<V: Vector, S: Vector>(self) {
        let points = self.0.parts[0].len() - LINE;
        let remainders = points / S::LANES;
        self.0.grow_roots(remainders / 2);
        let roots = &self.0.roots;
        let [re, im] = self.0.parts.each_mut().map(|part| aligned(part));
        vectorized!(S, {
            for stage in 1..remainders.ilog2() {
                each_pair::<S>(re, im, points >> stage, roots, Butterfly::Split);
            }
            square_remainders::<S>(re, im, roots);
            // Joining leaves out a factor of a half, which the squares have had beforehand.
            for stage in (0..remainders.ilog2()).rev() {
                each_pair::<S>(re, im, points >> stage, roots, Butterfly::Join);
            }
        });
    }
}

/// One step of the transform, on the lower half a and the upper half b of a polynomial modulo `t²ʰ - r²`.
#[derive(Clone, Copy)]
enum Butterfly {
    /// `a + r b` and `a - r b`
    Split,
    /// `a + b` and `(a - b) / r`
    Join,
}

/// Applies the `butterfly` to the two halves of each remainder of `len` coefficients.
#[inline(always)]
fn each_pair<V: Vector>(
    re: &mut [f64],
    im: &mut [f64],
    len: usize,
    roots: &[[f64; 2]],
    butterfly: Butterfly,
) {
    let remainders = re.chunks_exact_mut(len).zip(im.chunks_exact_mut(len));
    for ((re, im), &[cos, sin]) in remainders.zip(roots) {
        let vectors = |half| <[f64]>::chunks_exact_mut(half, V::LANES);
        let (lower_re, upper_re) = re.split_at_mut(len / 2);
        let (lower_im, upper_im) = im.split_at_mut(len / 2);
        let lower = vectors(lower_re).zip(vectors(lower_im));
        let upper = vectors(upper_re).zip(vectors(upper_im));
        let root = V::splat_pair([cos, sin]);
        let inverse = V::splat_pair([cos, -sin]);
        for ((a_re, a_im), (b_re, b_im)) in lower.zip(upper) {
            let a = [V::load(a_re), V::load(a_im)];
            let b = [V::load(b_re), V::load(b_im)];
            let [a, b] = match butterfly {
                Butterfly::Split => [plus(a, times(b, root)), minus(a, times(b, root))],
                Butterfly::Join => [plus(a, b), times(minus(a, b), inverse)],
            };
            a[0].store(a_re);
            a[1].store(a_im);
            b[0].store(b_re);
            b[1].store(b_im);
        }
    }
}

/// Squares each remainder that is one vector long, and divides it by the number of remainders.
///
/// Modulo `tᴸ - r`, a factor t moves the coefficients up by one, and the top one comes round times r. So
/// with `r a` stored just before a, each `tʲ a` is a vector that starts j places earlier.
#[inline(always)]
fn square_remainders<V: Vector>(re: &mut [f64], im: &mut [f64], roots: &[[f64; 2]]) {
    /// The number of coefficients that are stored before any is read back. A CPU is slow to load a
    /// vector that overlaps two that it has only just stored.
    const AHEAD: usize = LEAST_POINTS;
    let lanes = V::LANES;
    let share = V::splat(lanes as f64 / re.len() as f64);
    let mut doubled = [[0.0; 2 * AHEAD]; 2];
    let groups = re.chunks_exact_mut(AHEAD).zip(im.chunks_exact_mut(AHEAD));
    for (group, (re, im)) in groups.enumerate() {
        for start in (0..AHEAD).step_by(lanes) {
            let index = (group * AHEAD + start) / lanes;
            let sign = if index.is_multiple_of(2) { 1.0 } else { -1.0 };
            let [cos, sin] = roots[index / 2];
            let a = [V::load(&re[start..]) * share, V::load(&im[start..]) * share];
            let wrapped = times(a, [V::splat(sign * cos), V::splat(sign * sin)]);
            for part in 0..2 {
                wrapped[part].store(&mut doubled[part][2 * start..]);
                a[part].store(&mut doubled[part][2 * start + lanes..]);
            }
        }
        for start in (0..AHEAD).step_by(lanes) {
            let mut sum = [V::splat(-0.0); 2];
            for power in 0..lanes {
                let from = 2 * start + lanes - power;
                let moved = [V::load(&doubled[0][from..]), V::load(&doubled[1][from..])];
                let coefficient = [V::splat(re[start + power]), V::splat(im[start + power])];
                sum = plus(sum, times(moved, coefficient));
            }
            sum[0].store(&mut re[start..]);
            sum[1].store(&mut im[start..]);
        }
    }
}
