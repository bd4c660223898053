//! What an escape count is.

/// The count of a point that does not escape.
pub const INSIDE: f64 = f64::INFINITY;

/// The highest max-iter. Doubles hold such counts exactly, with room for a fraction.
pub const MAX_ITER: u64 = 1_000_000_000_000;

/// A way to count an escape.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    /// The number, from 0, of the first step that ends outside radius 2.
    Whole,
    /// A fraction that changes steadily from point to point.
    Smooth,
}

/// The kinds of count that are wanted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Kinds {
    pub whole: bool,
    pub smooth: bool,
}

impl Kinds {
    pub const WHOLE: Kinds = Kinds {
        whole: true,
        smooth: false,
    };
    pub const BOTH: Kinds = Kinds {
        whole: true,
        smooth: true,
    };

    pub fn iter(self) -> impl Iterator<Item = Kind> {
        let whole = self.whole.then_some(Kind::Whole);
        let smooth = self.smooth.then_some(Kind::Smooth);
        whole.into_iter().chain(smooth)
    }
}

/// How escapes are counted.
#[derive(Debug, Clone, Copy)]
pub struct Counting {
    /// A point that stays within radius 2 for this many steps is [`INSIDE`].
    pub max_iter: u64,
    /// Whether other points get a fractional count, or the index of their first step outside.
    pub smooth: bool,
}
