//! The engine's unit of work.

use std::ops::Range;

use super::points::Points;
use super::simd::MAX_LANES;

/// Points to be counted together, and then their counts. A thread reuses one to save allocating.
#[derive(Default)]
pub struct Batch {
    /// How far each point is from the centre of the view, in pixels: across, and down.
    pub(super) offsets: [Vec<f64>; 2],
    /// How many of the offsets are points, and not padding.
    len: usize,
    pub(super) counts: Vec<f64>,
    pub(super) live: Points,
    pub(super) escaped: Points,
    pub(super) cohorts: Cohorts,
}

/// The points of a deep view that have one kind of number.
#[derive(Default)]
pub struct Cohort {
    /// Those in this pass. The ones at the present node are always the last rows.
    pub walking: Points,
    /// Those for the next.
    pub rebased: Points,
}

/// A batch's tables for deep views.
#[derive(Default)]
pub struct Cohorts {
    pub narrow: Cohort,
    pub wide: Cohort,
    pub aside: Points,
}

impl Batch {
    /// Enough points to keep lanes full while the slowest finish, and few enough for the cache.
    pub const SIZE: usize = 4096;

    /// Starts a new list of points. Counting closes a list.
    pub fn clear(&mut self) {
        self.offsets.iter_mut().for_each(Vec::clear);
        self.len = 0;
    }

    /// Adds a run of pixels, numbered row by row in a picture that is `width` wide.
    /// `origin` is the column and row whose offset is 0.
    pub fn push_pixels(&mut self, mut pixels: Range<usize>, width: usize, origin: [f64; 2]) {
        let [across, down] = &mut self.offsets;
        self.len += pixels.len();
        while !pixels.is_empty() {
            let (x, y) = (pixels.start % width, pixels.start / width);
            let run = pixels.len().min(width - x);
            let left = x as f64;
            across.extend((0..run as i32).map(|i| left + f64::from(i) - origin[0]));
            down.resize(across.len(), y as f64 - origin[1]);
            pixels.start += run;
        }
    }

    /// Replaces each pixel by the middles of its `side` x `side` parts: the first part of every
    /// pixel, then the second, and so on. Opposite offsets stay exact negatives.
    pub fn subdivide(&mut self, side: usize) {
        let (pixels, n) = (self.len, side as f64);
        for (offsets, stride) in self.offsets.iter_mut().zip([1, side]) {
            for _ in 1..side * side {
                offsets.extend_from_within(..pixels);
            }
            for (part, offsets) in offsets.chunks_mut(pixels).enumerate() {
                let shift = ((part / stride % side) as f64 - (n - 1.0) / 2.0) / n;
                offsets.iter_mut().for_each(|offset| *offset += shift);
            }
        }
        self.len *= side * side;
    }

    /// The counts of the points, in the order in which those were added.
    pub fn counts(&self) -> &[f64] {
        &self.counts[..self.len]
    }

    /// Makes room for the counts, and pads them and the offsets so that vectors can start anywhere.
    pub(super) fn begin(&mut self) -> usize {
        let len = self.len;
        for offsets in &mut self.offsets {
            offsets.resize(len + MAX_LANES, 0.0);
        }
        self.counts.resize(len + MAX_LANES, 0.0);
        len
    }
}
