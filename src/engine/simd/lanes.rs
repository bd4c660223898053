//! A choice among the lanes of a vector, held outside the vector registers.

use std::ops::{BitAnd, BitOr, Not};

/// A set of lanes, with one bit for each. Lane 0 is the lowest bit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lanes(pub(super) u64);

impl Lanes {
    pub const NONE: Lanes = Lanes(0);

    /// The first `count` lanes, from 1 to 64.
    #[inline(always)]
    pub fn first(count: usize) -> Lanes {
        Lanes(u64::MAX >> (64 - count))
    }

    /// The set that holds only this `lane`.
    #[inline(always)]
    pub fn only(lane: usize) -> Lanes {
        Lanes(1 << lane)
    }

    /// The lanes below `count` for whose index `is_chosen` returns true.
    #[inline(always)]
    pub fn those(count: usize, is_chosen: impl Fn(usize) -> bool) -> Lanes {
        Lanes((0..count).fold(0, |bits, lane| bits | u64::from(is_chosen(lane)) << lane))
    }

    /// The indices of the lanes in the set, the lowest first.
    #[inline(always)]
    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let lane = self.any().then(|| self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some(lane)
        })
    }

    #[inline(always)]
    pub fn any(self) -> bool {
        self != Lanes::NONE
    }

    #[inline(always)]
    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The number of consecutive lanes in the set, from lane 0 on.
    #[inline(always)]
    pub fn leading(self) -> usize {
        self.0.trailing_ones() as usize
    }

    /// The index of the `n`th lane in the set, counting from 0.
    #[inline(always)]
    pub fn nth(self, n: usize) -> usize {
        let without_lowest = |bits: u64, _| bits & (bits - 1);
        (0..n).fold(self.0, without_lowest).trailing_zeros() as usize
    }
}

impl BitAnd for Lanes {
    type Output = Lanes;

    #[inline(always)]
    fn bitand(self, other: Lanes) -> Lanes {
        Lanes(self.0 & other.0)
    }
}

impl BitOr for Lanes {
    type Output = Lanes;

    #[inline(always)]
    fn bitor(self, other: Lanes) -> Lanes {
        Lanes(self.0 | other.0)
    }
}

impl Not for Lanes {
    type Output = Lanes;

    #[inline(always)]
    fn not(self) -> Lanes {
        Lanes(!self.0)
    }
}
