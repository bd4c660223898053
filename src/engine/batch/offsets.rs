//! The engine's unit of work.

use std::ops::Range;

use super::points::Points;
use super::work::Work;
use crate::engine::simd::MAX_LANES;

/// Points to be counted together, and then their counts. A thread reuses one to save allocating.
#[derive(Default)]
pub struct Batch {
    /// How far each point is from the centre of the view, in pixels: across, and down.
    pub offsets: [Vec<f64>; 2],
    /// The number of points. Any further offsets are padding.
    len: usize,
    pub counts: Vec<f64>,

    /// The points that have escaped, from which every channel but the whole count is computed.
    pub escaped: Points,
    /// The work that counting this batch has taken so far.
    pub work: Work,
}

impl Batch {
    /// The usual number of points in a batch: enough to keep the lanes full while the slowest
    /// points finish, and few enough for the cache.
    pub const SIZE: usize = 4096;

    /// Removes all points. A batch that has been counted must be cleared before more are added.
    pub fn clear(&mut self) {
        self.offsets.iter_mut().for_each(Vec::clear);
        self.len = 0;
    }

    /// Adds one point.
    pub fn push(&mut self, [across, down]: [f64; 2]) {
        self.offsets[0].push(across);
        self.offsets[1].push(down);
        self.len += 1;
    }

    pub fn offsets(&self) -> impl Iterator<Item = [f64; 2]> {
        let [across, down] = &self.offsets;
        across[..self.len].iter().zip(down).map(|(&x, &y)| [x, y])
    }

    /// Adds a run of pixels, numbered row by row in a picture that is `width` wide.
    /// `origin` is the column and row whose offset is 0.
    pub fn push_pixels(&mut self, mut pixels: Range<usize>, width: usize, origin: [f64; 2]) {
        let [across, down] = &mut self.offsets;
        self.len += pixels.len();
        while !pixels.is_empty() {
            let x = pixels.start % width;
            let y = pixels.start / width;
            let run = pixels.len().min(width - x);
            let left = x as f64;
            across.extend((0..run as i32).map(|i| left + f64::from(i) - origin[0]));
            down.resize(across.len(), y as f64 - origin[1]);
            pixels.start += run;
        }
    }

    /// Adds one point for each offset in `across`, all with the same offset `down`.
    pub fn push_row(&mut self, across: &[f64], down: f64) {
        self.len += across.len();
        self.offsets[0].extend_from_slice(across);
        self.offsets[1].resize(self.len, down);
    }

    /// Replaces each offset by what `change` makes of it.
    pub fn map(&mut self, change: impl Fn([f64; 2]) -> [f64; 2]) {
        let [across, down] = &mut self.offsets;
        for (x, y) in across.iter_mut().zip(down) {
            [*x, *y] = change([*x, *y]);
        }
    }

    /// The counts of the points, in the order in which those were added.
    pub fn counts(&self) -> &[f64] {
        &self.counts[..self.len]
    }

    /// Makes room for the counts, and pads them and the offsets so that a vector can start at any
    /// point. Returns the number of points.
    pub fn begin(&mut self) -> usize {
        let len = self.len;
        for offsets in &mut self.offsets {
            offsets.resize(len + MAX_LANES, 0.0);
        }
        self.counts.resize(len + MAX_LANES, 0.0);
        len
    }
}
