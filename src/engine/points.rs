//! A list of points in progress, stored column by column so that vectors load them directly.

use super::simd::{Lanes, MAX_LANES, Vector, small_index};

/// The column of z's real part. Its imaginary part is in the next.
pub const Z: usize = 0;
/// The column of the point's place in its batch.
pub const ID: usize = 2;
/// The column of c's real part, where c varies. Its imaginary part is in the next.
pub const C: usize = 3;

/// A vector's first `count` lanes, of which there must be one at least.
#[inline(always)]
pub fn first_lanes<V: Vector>(count: usize) -> Lanes {
    Lanes::first(V::LANES.min(count))
}

/// A table of numbers with a row for each point.
///
/// Each column has room for one more vector past the last row, so a vector may start at any row.
/// Lanes past the end hold stale numbers, which [`present`](Self::present) masks out.
#[derive(Default)]
pub struct Points {
    data: Vec<f64>,
    /// Where the first column starts: on a cache line.
    origin: usize,
    stride: usize,
    columns: usize,
    pub len: usize,
}

impl Points {
    /// Empties the table and gives it a new shape.
    pub fn reset(&mut self, columns: usize, capacity: usize) {
        // An odd number of cache lines keeps the columns in different sets of the cache.
        self.stride = 8 * ((capacity + MAX_LANES).div_ceil(8) | 1);
        self.columns = columns;
        self.len = 0;
        if self.data.len() < columns * self.stride + 8 {
            self.data = vec![0.0; columns * self.stride + 8];
            self.origin = self.data.as_ptr().align_offset(64).min(8);
        }
    }

    #[inline(always)]
    fn index(&self, column: usize, row: usize) -> usize {
        self.origin + column * self.stride + row
    }

    /// Writes each point's value in `column` to its place in `out`.
    pub fn scatter(&self, column: usize, out: &mut [f64]) {
        let rows = |column| &self.data[self.index(column, 0)..][..self.len];
        for (&id, &value) in rows(ID).iter().zip(rows(column)) {
            out[small_index(id)] = value;
        }
    }

    #[inline(always)]
    pub fn get<V: Vector>(&self, column: usize, row: usize) -> V {
        V::load(&self.data[self.index(column, row)..])
    }

    #[inline(always)]
    pub fn set<V: Vector>(&mut self, column: usize, row: usize, value: V) {
        let index = self.index(column, row);
        value.store(&mut self.data[index..]);
    }

    /// The complex numbers in `column` and the next.
    #[inline(always)]
    pub fn pair<V: Vector>(&self, column: usize, row: usize) -> [V; 2] {
        [self.get(column, row), self.get(column + 1, row)]
    }

    /// Adds the chosen `lanes` of the vector at `row`, in a table that is being written over the rows
    /// that have been read.
    #[inline(always)]
    pub fn keep<V: Vector>(&mut self, row: usize, lanes: Lanes) {
        for column in 0..self.columns {
            self.put(column, lanes, self.get::<V>(column, row));
        }
        self.len += lanes.count();
    }

    /// Writes the chosen `lanes` of `value` just past the last row, for points about to be added.
    #[inline(always)]
    pub fn put<V: Vector>(&mut self, column: usize, lanes: Lanes, value: V) {
        let to = self.index(column, self.len);
        value.compress(lanes, &mut self.data[to..]);
    }

    #[inline(always)]
    pub fn put_pair<V: Vector>(&mut self, column: usize, lanes: Lanes, [re, im]: [V; 2]) {
        self.put(column, lanes, re);
        self.put(column + 1, lanes, im);
    }
}
