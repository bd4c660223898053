//! Vectors of doubles. Kernels are written once, over [`Vector`], and each CPU supplies that trait.
//!
//! Every back end rounds every operation alike, so all give the same results bit for bit.
//!
//! # Soundness
//! The types that need a CPU feature are private to this module. Other code meets them only as
//! the parameter of [`Task::run`], which [`Backend::run`] calls after detecting that feature.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod pack;
mod scalar;

use std::ops::{Add, Div, Mul, Sub};

use pack::Pack;

/// No vector has more lanes than this.
pub const MAX_LANES: usize = 64;

/// Adding this to a whole number below it leaves that number in the low bits of the sum.
const SHIFT: f64 = (1u64 << 52) as f64;

/// The same for a double's exponent, which is stored with a bias.
const EXPONENT_SHIFT: f64 = SHIFT + 1023.0;

/// `x as usize` for a whole number below 2^52, without the cost of saturating. Infinity gives 0.
#[inline(always)]
pub fn small_index(x: f64) -> usize {
    ((x + SHIFT).to_bits() & ((1 << 52) - 1)) as usize
}

/// A yes or no for each lane.
pub trait Mask: Copy {
    /// The number of lanes.
    const LANES: usize;

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    /// Whether no lane says yes.
    #[inline(always)]
    fn is_empty(self) -> bool {
        self.bits() == 0
    }
    /// One bit for each lane, the first lane lowest.
    fn bits(self) -> u64;
}

/// Real numbers, one in each lane.
pub trait Real: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    type Mask: Mask;

    fn splat(value: f64) -> Self;
    /// `self * a + b`, which doubles round only once.
    fn mul_add(self, a: Self, b: Self) -> Self;
    fn abs(self) -> Self;
    /// The larger of the two, or `other` if either is NaN.
    fn max(self, other: Self) -> Self;
    /// `self <= other`, which is false for NaN.
    fn le(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;

    #[inline(always)]
    fn select_pair(mask: Self::Mask, yes: [Self; 2], no: [Self; 2]) -> [Self; 2] {
        [
            Self::select(mask, yes[0], no[0]),
            Self::select(mask, yes[1], no[1]),
        ]
    }

    /// One bit for each lane that is `limit` or less.
    #[inline(always)]
    fn at_most(self, limit: f64) -> u64 {
        self.le(Self::splat(limit)).bits()
    }
}

/// Doubles, one in each lane.
pub trait Vector: Real + Div<Output = Self> {
    const LANES: usize = Self::Mask::LANES;

    /// Runs `code` with this vector's instructions enabled. To be fast, the closure and all that
    /// it calls on vectors must be `#[inline(always)]`.
    fn enter<R>(code: impl FnOnce() -> R) -> R;
    /// Reads the first `LANES` numbers.
    fn load(from: &[f64]) -> Self;
    /// Overwrites the first `LANES` numbers.
    fn store(self, to: &mut [f64]);
    /// Stores the chosen `lanes` side by side. The rest of the first `LANES` numbers is spoilt.
    fn compress(self, lanes: u64, to: &mut [f64]);
    fn equals(self, other: Self) -> Self::Mask;
    /// The binary exponent as it is stored: -1023 for 0.
    fn exponent(self) -> Self;
    /// 2 to the power of a whole number from -1022 to 1023. -1023 gives 0.
    fn power_of_two(self) -> Self;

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

    /// `first`, `first + 1` and so on.
    #[inline(always)]
    fn counting_from(first: usize) -> Self {
        static LANE_NUMBERS: [f64; MAX_LANES] = {
            let (mut numbers, mut lane) = ([0.0; MAX_LANES], 0);
            while lane < MAX_LANES {
                numbers[lane] = lane as f64;
                lane += 1;
            }
            numbers
        };
        Self::splat(first as f64) + Self::load(&LANE_NUMBERS)
    }

    /// The logarithm of a number between 1e-300 and 1e300, to about 1e-9.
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

/// Work that can be done on any kind of vector.
pub trait Task {
    /// Whether the work holds so many values at once that it is better off with narrower packs.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    const NEEDS_REGISTERS: bool = false;

    /// `V` is several registers, for long chains of steps: a step must wait for the one before it,
    /// and independent registers fill that time. `S` is one, which is far quicker to compile.
    fn run<V: Vector, S: Vector>(self);
}

/// A kind of vector that this CPU has.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Backend(Kind);

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Avx512,
    Avx2,
    Portable,
}

/// Fastest first.
const KINDS: [(&str, Kind); 3] = [
    ("avx512", Kind::Avx512),
    ("avx2", Kind::Avx2),
    ("portable", Kind::Portable),
];

impl Backend {
    /// The only way to make a back end.
    fn detect(kind: Kind) -> Option<Backend> {
        let supported = match kind {
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => avx512::is_supported(),
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => avx2::is_supported(),
            other => other == Kind::Portable,
        };
        supported.then_some(Backend(kind))
    }

    /// All that this CPU has, fastest first.
    pub fn available() -> impl Iterator<Item = Backend> {
        KINDS.iter().filter_map(|&(_, kind)| Backend::detect(kind))
    }

    pub fn best() -> Backend {
        Backend::available()
            .next()
            .unwrap_or(Backend(Kind::Portable))
    }

    pub fn named(name: &str) -> Result<Backend, String> {
        let known = KINDS.iter().find(|kind| kind.0.eq_ignore_ascii_case(name));
        let &(name, kind) = known.ok_or("use avx512, avx2 or portable")?;
        Backend::detect(kind).ok_or(format!("this CPU does not have {name}"))
    }

    pub fn run<T: Task>(self, task: T) {
        #[cfg(target_arch = "x86_64")]
        use {avx2::Avx2, avx512::Avx512};
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => task.run::<Pack<Avx512, 4>, Avx512>(),
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 if T::NEEDS_REGISTERS => task.run::<Pack<Avx2, 2>, Avx2>(),
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => task.run::<Pack<Avx2, 4>, Avx2>(),
            _ => task.run::<Pack<f64, 8>, Pack<f64, 2>>(),
        }
    }
}

/// Defines methods that are each one expression of intrinsics.
#[cfg(target_arch = "x86_64")]
macro_rules! intrinsics {
    ($(fn $name:ident($($parameters:tt)*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($($parameters)*) -> $result {
            // SAFETY: these touch no memory, and the CPU has them (see "Soundness" above).
            unsafe { $body }
        }
    )*};
}

/// Implements `+`, `-`, `*` and `/` for a wrapped register.
#[cfg(target_arch = "x86_64")]
macro_rules! operators {
    ($vector:ident: $($operator:ident $method:ident $intrinsic:ident),*) => {$(
        impl std::ops::$operator for $vector {
            type Output = Self;
            intrinsics! { fn $method(self, other: Self) -> Self = Self($intrinsic(self.0, other.0)); }
        }
    )*};
}

#[cfg(target_arch = "x86_64")]
use {intrinsics, operators};
