//! Several vectors that act as one wider vector.

use std::ops::{Add, Div, Mul, Sub};

use super::Lanes;
use super::{Mask, Real, Vector};

/// `N` vectors, or masks, that act as one that is `N` times as wide.
#[derive(Clone, Copy)]
pub struct Pack<V, const N: usize>([V; N]);

/// Defines methods that work part by part. `array::from_fn` would not always be inlined,
/// and code that is not inlined loses the CPU's features.
macro_rules! partwise {
    ($(fn $name:ident($($parameters:tt)*) -> $result:ty = |$i:ident| $part:expr;)*) => {$(
        #[inline(always)]
        fn $name($($parameters)*) -> $result {
            let mut parts = [{ let $i = 0; $part }; N];
            for $i in 1..N {
                parts[$i] = $part;
            }
            Pack(parts)
        }
    )*};
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<V: Vector, const N: usize> $operator for Pack<V, N> {
            type Output = Self;
            partwise! { fn $method(self, other: Self) -> Self = |i| self.0[i].$method(other.0[i]); }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<M: Mask, const N: usize> Mask for Pack<M, N> {
    const LANES: usize = N * M::LANES;

    partwise! { fn and(self, other: Self) -> Self = |i| self.0[i].and(other.0[i]); }

    partwise! { fn or(self, other: Self) -> Self = |i| self.0[i].or(other.0[i]); }

    #[inline(always)]
    fn any(self) -> bool {
        let mut any = self.0[0];
        for i in 1..N {
            any = any.or(self.0[i]);
        }
        any.any()
    }

    #[inline(always)]
    fn lanes(self) -> Lanes {
        let mut bits = 0;
        for i in 0..N {
            bits |= self.0[i].lanes().0 << (i * M::LANES);
        }
        Lanes(bits)
    }
}

impl<V: Vector, const N: usize> Real for Pack<V, N> {
    partwise! {
        fn splat(value: f64) -> Self = |_i| V::splat(value);
        fn mul_add(self, a: Self, b: Self) -> Self = |i| self.0[i].mul_add(a.0[i], b.0[i]);
        fn abs(self) -> Self = |i| self.0[i].abs();
        fn max(self, other: Self) -> Self = |i| self.0[i].max(other.0[i]);
    }
}

impl<V: Vector, const N: usize> Vector for Pack<V, N> {
    type Mask = Pack<V::Mask, N>;

    partwise! {
        fn le(self, other: Self) -> Self::Mask = |i| self.0[i].le(other.0[i]);
        fn select(mask: Self::Mask, yes: Self, no: Self) -> Self =
            |i| V::select(mask.0[i], yes.0[i], no.0[i]);
        fn load(from: &[f64]) -> Self = |i| V::load(&from[..Self::LANES][i * V::LANES..]);
        fn equals(self, other: Self) -> Self::Mask = |i| self.0[i].equals(other.0[i]);
        fn sqrt(self) -> Self = |i| self.0[i].sqrt();
        fn exponent(self) -> Self = |i| self.0[i].exponent();
        fn power_of_two(self) -> Self = |i| self.0[i].power_of_two();
        // Sharing this between the multipliers and the adders keeps both busy.
        fn double_add(self, b: Self) -> Self = |i| match i % 2 {
            0 => self.0[i].double_add(b.0[i]),
            _ => self.0[i] + self.0[i] + b.0[i],
        };
    }

    #[inline(always)]
    fn enter<R>(code: impl FnOnce() -> R) -> R {
        V::enter(code)
    }

    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        let to = &mut to[..Self::LANES];
        for i in 0..N {
            self.0[i].store(&mut to[i * V::LANES..]);
        }
    }

    #[inline(always)]
    fn compress(self, lanes: Lanes, to: &mut [f64]) {
        let to = &mut to[..Self::LANES];
        let mut stored = 0;
        for i in 0..N {
            let chosen = Lanes(lanes.0 >> (i * V::LANES)) & Lanes::first(V::LANES);
            self.0[i].compress(chosen, &mut to[stored..]);
            stored += chosen.count();
        }
    }
}
