//! Copying the lower rows of a symmetric picture from the upper ones, instead of drawing them.

use std::ops::Range;

use crate::engine::Symmetry;

/// The most memory for rows that wait to be copied. Rows further from the middle are drawn twice.
pub const MAX_BYTES: usize = 32 << 20;

/// The rows on both sides of a picture's middle that are each other's images.
pub struct Mirror {
    originals: Range<usize>,
    pub copies: Range<usize>,
    /// Whether a copy runs from right to left.
    reversed: bool,
    /// The number of items, bytes or counts, that a band has for each pixel.
    pixel_len: usize,
    /// The number of items that a band has for each row.
    row_len: usize,
}

impl Mirror {
    /// Pairs up as many as possible of the `rows` that are to be written.
    pub fn new<T>(
        symmetry: Option<Symmetry>,
        [width, height]: [usize; 2],
        rows: &Range<usize>,
        pixel_len: usize,
    ) -> Mirror {
        let above = height / 2;
        let below = height.div_ceil(2);
        let row_len = width * pixel_len;
        let pairs = (above.saturating_sub(rows.start)).min(rows.end.saturating_sub(below));
        let (originals, copies) = match pairs.min(MAX_BYTES / (row_len * size_of::<T>())) {
            pairs @ 1.. if symmetry.is_some() => (above - pairs..above, below..below + pairs),
            _ => (rows.end..rows.end, rows.end..rows.end),
        };
        Mirror {
            originals,
            copies,
            reversed: symmetry == Some(Symmetry::HalfTurn),
            pixel_len,
            row_len,
        }
    }

    /// Those of these `rows` that are the originals of copies.
    pub fn originals_in(&self, rows: &Range<usize>) -> Range<usize> {
        let Range { start, end } = self.originals;
        start.clamp(rows.start, rows.end)..end.clamp(rows.start, rows.end)
    }

    /// Passes on bands, which come from top to bottom, and fills in the empty ones: the copies.
    pub fn complete<T: Copy>(
        &self,
        bands: impl Iterator<Item = (Range<usize>, Vec<T>)>,
    ) -> impl Iterator<Item = Vec<T>> {
        let mut kept = Vec::with_capacity(self.originals.len() * self.row_len);
        bands.map(move |(rows, mut band)| {
            if self.copies.contains(&rows.start) {
                let rest = kept.len() - rows.len() * self.row_len;
                band = self.reflect(&kept[rest..]);
                kept.truncate(rest);
            } else {
                let originals = self.originals_in(&rows);
                let start = (originals.start - rows.start) * self.row_len;
                kept.extend_from_slice(&band[start..][..originals.len() * self.row_len]);
            }
            band
        })
    }

    fn reflect<T: Copy>(&self, rows: &[T]) -> Vec<T> {
        match (self.reversed, self.pixel_len) {
            (true, 3) => backwards(rows, 3), // a constant makes it several times faster
            (true, pixel_len) => backwards(rows, pixel_len),
            (false, _) => backwards(rows, self.row_len),
        }
    }
}

/// The parts of `items`, each `size` long, from last to first.
#[inline(always)]
fn backwards<T: Copy>(items: &[T], size: usize) -> Vec<T> {
    let mut result = items.to_vec();
    for (to, from) in result.chunks_exact_mut(size).zip(items.rchunks_exact(size)) {
        to.copy_from_slice(from);
    }
    result
}
