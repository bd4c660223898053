//! The operations that every back end supplies.

use std::ops::{Add, Div, Mul, Sub};

use super::Lanes;

/// The most lanes that any vector has.
pub const MAX_LANES: usize = 64;

/// The number of doubles in a cache line.
pub const LINE: usize = 8;

/// The index of the first element of `numbers` whose address is at the start of a cache line.
pub fn cache_line_start(numbers: &[f64]) -> usize {
    let line_bytes = LINE * size_of::<f64>();
    numbers.as_ptr().align_offset(line_bytes).min(LINE)
}

/// 2^52. Added to a smaller whole number, it leaves that number in the low bits of the sum.
pub(super) const SHIFT: f64 = (1u64 << 52) as f64;

/// [`SHIFT`] plus the bias with which a double stores its exponent. Added to an exponent, it leaves
/// the stored form in the low bits of the sum.
pub(super) const EXPONENT_SHIFT: f64 = SHIFT + 1023.0;

/// `x as usize` for a whole number below 2^52, without the cost of saturating. Infinity gives 0.
#[inline(always)]
pub fn small_index(x: f64) -> usize {
    ((x + SHIFT).to_bits() & ((1 << 52) - 1)) as usize
}

/// Runs a block with the instructions of a vector type enabled. Code that is not inlined into the block
/// loses those instructions, so all that it calls on vectors must be `#[inline(always)]`.
macro_rules! vectorized {
    ($vector:ident, $body:block) => {
        $vector::enter(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorized;

/// A yes or no for each lane.
pub trait Mask: Copy {
    /// The number of lanes.
    const LANES: usize;

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    /// Whether any lane says yes.
    #[inline(always)]
    fn any(self) -> bool {
        self.lanes().any()
    }
    /// The lanes that say yes.
    fn lanes(self) -> Lanes;
}

/// The arithmetic that a vector of doubles shares with a `FloatExp`, so that one formula serves both.
pub trait Real: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    fn splat(value: f64) -> Self;
    /// `self * a + b`, which doubles round only once.
    fn mul_add(self, a: Self, b: Self) -> Self;
    fn abs(self) -> Self;
    /// The larger of the two, or `other` if either is NaN.
    fn max(self, other: Self) -> Self;
}

/// A vector of doubles, one in each lane.
pub trait Vector: Real + Div<Output = Self> {
    type Mask: Mask;

    const LANES: usize = Self::Mask::LANES;

    /// Runs `code` with this vector's instructions enabled. Use it through [`vectorized`].
    fn enter<R>(code: impl FnOnce() -> R) -> R;
    /// Loads a vector from the first `LANES` numbers of `from`.
    fn load(from: &[f64]) -> Self;
    /// Stores the vector in the first `LANES` numbers of `to`.
    fn store(self, to: &mut [f64]);
    /// Stores the chosen `lanes` side by side at the start of `to`. The rest of its first `LANES`
    /// numbers may be overwritten.
    fn compress(self, lanes: Lanes, to: &mut [f64]);
    fn equals(self, other: Self) -> Self::Mask;

    /// `self <= other`, which is false for NaN.
    fn le(self, other: Self) -> Self::Mask;

    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    fn sqrt(self) -> Self;
    /// Each lane's binary exponent, as a whole number. It is -1023 for 0 and for subnormal numbers.
    fn exponent(self) -> Self;
    /// 2 to the power of a whole number from -1022 to 1023. -1023 gives 0.
    fn power_of_two(self) -> Self;

    #[inline(always)]
    fn select_pair(mask: Self::Mask, yes: [Self; 2], no: [Self; 2]) -> [Self; 2] {
        [
            Self::select(mask, yes[0], no[0]),
            Self::select(mask, yes[1], no[1]),
        ]
    }

    /// The complex number `z` in every lane.
    #[inline(always)]
    fn splat_pair(z: [f64; 2]) -> [Self; 2] {
        [Self::splat(z[0]), Self::splat(z[1])]
    }

    /// The lanes that are `limit` or less.
    #[inline(always)]
    fn at_most(self, limit: f64) -> Lanes {
        self.le(Self::splat(limit)).lanes()
    }

    /// `2 * self + b`. Doubling is exact, so it does not matter whether this is fused.
    #[inline(always)]
    fn double_add(self, b: Self) -> Self {
        self.mul_add(Self::splat(2.0), b)
    }

    /// The mask that is yes in all lanes.
    #[inline(always)]
    fn every_lane() -> Self::Mask {
        Self::splat(0.0).equals(Self::splat(0.0))
    }

    /// Rounds down a number between -2^51 and 2^51.
    #[inline(always)]
    fn round_down(self) -> Self {
        let nearest = self + Self::splat(1.5 * SHIFT) - Self::splat(1.5 * SHIFT);
        Self::select(nearest.le(self), nearest, nearest - Self::splat(1.0))
    }

    /// The vector whose lanes are `first`, `first + 1` and so on.
    #[inline(always)]
    fn counting_from(first: usize) -> Self {
        static LANE_NUMBERS: [f64; MAX_LANES] = {
            let mut numbers = [0.0; MAX_LANES];
            let mut lane = 0;
            while lane < MAX_LANES {
                numbers[lane] = lane as f64;
                lane += 1;
            }
            numbers
        };
        Self::splat(first as f64) + Self::load(&LANE_NUMBERS)
    }

    /// The base-2 logarithm of a number between 1e-300 and 1e300, to about 1e-9.
    /// Unlike the system's, it is vectorised and is the same on every machine.
    #[inline(always)]
    fn log2(self) -> Self {
        let one = Self::splat(1.0);
        let whole = (self * Self::splat(std::f64::consts::SQRT_2)).exponent();
        let near_one = self * (Self::splat(0.0) - whole).power_of_two();
        // ln m = 2 (s + s³/3 + s⁵/5 + ...), where s = (m - 1) / (m + 1)
        let s = (near_one - one) / (near_one + one);
        let mut series = Self::splat(1.0 / 9.0);
        for divisor in [7.0, 5.0, 3.0, 1.0] {
            series = series * (s * s) + Self::splat(1.0 / divisor);
        }
        whole + s * series * Self::splat(2.0 * std::f64::consts::LOG2_E)
    }
}
