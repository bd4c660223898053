//! A list of points in progress, stored column by column so that vectors load them directly.

use crate::engine::simd::{LINE, Lanes, MAX_LANES, Vector, cache_line_start, small_index};

// A complex number has its real part in the column that is named, and its imaginary in the next.

/// The column of z's real part. The next column holds its imaginary part.
pub const Z: usize = 0;
/// The column of c's real part. The next column holds its imaginary part. A Julia set uses neither.
pub const C: usize = 2;
/// The column of each point's index in its batch.
pub const ID: usize = 4;
/// The column of an earlier z, by which a cycle is detected. Only points that are still iterating
/// have it.
pub const SAVED: usize = 5;
/// The column of the number of iterations that led to z. Only escaped points have it.
pub const ITERATIONS: usize = 5;
/// The column of an escaped point's value in the channel that is being computed.
pub const RESULT: usize = 6;

pub const COLUMNS: usize = 7;

/// The lanes of the vector at `row` that are among the first `len` points.
#[inline(always)]
pub fn present<V: Vector>(row: usize, len: usize) -> Lanes {
    Lanes::first(V::LANES.min(len - row))
}

/// A table of numbers with a row for each point.
///
/// Each column has room for one more vector past the last row, so a vector may start at any row.
/// Lanes past the end hold stale numbers, which [`present`] masks out.
#[derive(Default)]
pub struct Points {
    data: Vec<f64>,
    /// The index in `data` at which the first column starts. It is on a cache line.
    origin: usize,
    /// The distance from one column to the next, in doubles.
    stride: usize,
    pub len: usize,
}

impl Points {
    /// Empties the table, and gives it room for `capacity` points.
    pub fn reset(&mut self, capacity: usize) {
        // An odd number of cache lines keeps the columns in different sets of the cache.
        self.stride = LINE * ((capacity + MAX_LANES).div_ceil(LINE) | 1);
        self.len = 0;
        let size = COLUMNS * self.stride + LINE;
        if self.data.len() < size {
            // The system provides its pages only when they are used, and many never are.
            self.data = vec![0.0; size];
            self.origin = cache_line_start(&self.data);
        }
    }

    #[inline(always)]
    fn index(&self, column: usize, row: usize) -> usize {
        self.origin + column * self.stride + row
    }

    /// Writes each point's value in `column` to `out`, at the point's index in its batch.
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

    /// Loads a vector of complex numbers from `row` on: real parts from `column`, imaginary parts from the
    /// next.
    #[inline(always)]
    pub fn pair<V: Vector>(&self, column: usize, row: usize) -> [V; 2] {
        [self.get(column, row), self.get(column + 1, row)]
    }

    /// Appends the chosen `lanes` of the vector at `row`. This compacts a table in place: the
    /// caller sets `len` to 0, and then goes through the old rows in order.
    #[inline(always)]
    pub fn keep<V: Vector>(&mut self, row: usize, lanes: Lanes) {
        for column in 0..COLUMNS {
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
