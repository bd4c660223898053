//! The engine's unit of work.

use std::ops::Range;

use super::points::Points;
use crate::engine::deep::{Entry, Repeats};
use crate::engine::shallow::Prover;
use crate::engine::simd::MAX_LANES;

/// Room for a batch and one more vector. An odd number of cache lines keeps the columns of a table
/// in different sets of the cache.
const COLUMN: usize = Batch::SIZE + MAX_LANES + 8;

/// Seven numbers for each point of a batch, column by column.
pub struct Table {
    /// The system provides its pages only when they are used, and many never are.
    numbers: Vec<f64>,
    /// Where the first column starts: on a cache line.
    origin: usize,
}

impl Table {
    pub fn new() -> Table {
        let numbers = vec![0.0; 7 * COLUMN + 8];
        let origin = numbers.as_ptr().align_offset(64).min(8);
        Table { numbers, origin }
    }

    #[inline(always)]
    pub fn columns(&self) -> &[[f64; COLUMN]; 7] {
        let (columns, _) = self.numbers[self.origin..][..7 * COLUMN].as_chunks();
        columns.try_into().expect("it has seven columns")
    }

    #[inline(always)]
    pub fn columns_mut(&mut self) -> &mut [[f64; COLUMN]; 7] {
        let (columns, _) = self.numbers[self.origin..][..7 * COLUMN].as_chunks_mut();
        columns.try_into().expect("it has seven columns")
    }
}

/// Points to be counted together, and then their counts. A thread reuses one to save allocating.
#[derive(Default)]
pub struct Batch {
    /// How far each point is from the centre of the view, in pixels: across, and down.
    pub offsets: [Vec<f64>; 2],
    /// How many of the offsets are points, and not padding.
    len: usize,
    pub counts: Vec<f64>,

    pub live: Points,
    pub escaped: Points,
    pub prover: Prover,

    /// What its counts took. See [`Work`](super::Work).
    pub steps: u64,
    pub node_visits: u64,
    /// The share of those steps that perturbation took. Unlike the others, they are the same on every CPU.
    pub perturbed_steps: u64,
    /// Scratch space that a deep view may borrow.
    pub tables: Vec<Table>,
    pub entries: Vec<Entry>,
    pub repeats: Repeats,
    /// A second batch, for tests that are made before counting this one.
    pub spare: Option<Box<Batch>>,
}

impl Batch {
    /// Enough points to keep lanes full while the slowest finish, and few enough for the cache.
    pub const SIZE: usize = 4096;

    /// Starts a new list of points. Counting closes a list.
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
        across
            .iter()
            .zip(down)
            .take(self.len)
            .map(|(&x, &y)| [x, y])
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

    /// Adds points that are all equally far down.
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

    /// Makes room for the counts, and pads them and the offsets so that vectors can start anywhere.
    pub fn begin(&mut self) -> usize {
        let len = self.len;
        for offsets in &mut self.offsets {
            offsets.resize(len + MAX_LANES, 0.0);
        }
        self.counts.resize(len + MAX_LANES, 0.0);
        len
    }
}
