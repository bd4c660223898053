//! What an escape count is.

/// The count of a point that does not escape.
pub const INSIDE: f64 = f64::INFINITY;

/// The two kinds of count, as indices: the first step outside radius 2, and a fractional count.
pub const WHOLE: usize = 0;
pub const SMOOTH: usize = 1;

/// How escapes are counted.
#[derive(Debug, Clone, Copy)]
pub struct Counting {
    /// A point that stays within radius 2 for this many steps is [`INSIDE`].
    pub max_iter: u64,
    /// Whether other points get a fractional count, or the index of their first step outside.
    pub smooth: bool,
}
