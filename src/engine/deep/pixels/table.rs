//! The storage of one cohort. Its fixed size spares the pixel loop its bounds checks.

use std::sync::Mutex;

use crate::engine::batch::Batch;
use crate::engine::simd::{LINE, MAX_LANES, cache_line_start};
use crate::support::parallel::lock;

/// The length of a column, in numbers: room for a batch and one more vector. An odd number of cache
/// lines keeps the columns of a table in different sets of the cache.
const COLUMN: usize = Batch::SIZE + MAX_LANES + LINE;

/// The number of columns in a table: one for each number of a `Group`.
const COLUMNS: usize = 8;

/// The memory of tables that have been dropped. A survey, the trial of tiles and the picture itself each need
/// their own tables, and clearing new memory for all of them would take a tenth of a small picture's time.
static UNUSED: Mutex<Vec<Vec<f64>>> = Mutex::new(Vec::new());

/// The most tables whose memory is kept in [`UNUSED`]: about 17 MB.
const MOST_UNUSED: usize = 64;

/// The numbers of a `Group` for each point of a batch, column by column.
pub struct Table {
    /// All the columns, one after another. The system provides their pages only when they are used,
    /// and many never are.
    numbers: Vec<f64>,
    /// The index in `numbers` of the first column, which starts on a cache line.
    origin: usize,
}

impl Table {
    pub fn new() -> Table {
        let unused = lock(&UNUSED).pop();
        let numbers = unused.unwrap_or_else(|| vec![0.0; COLUMNS * COLUMN + LINE]);
        let origin = cache_line_start(&numbers);
        Table { numbers, origin }
    }

    #[inline(always)]
    pub fn columns(&self) -> &[[f64; COLUMN]; COLUMNS] {
        let (columns, _) = self.numbers[self.origin..][..COLUMNS * COLUMN].as_chunks();
        columns.try_into().expect("it has that many columns")
    }

    #[inline(always)]
    pub fn columns_mut(&mut self) -> &mut [[f64; COLUMN]; COLUMNS] {
        let (columns, _) = self.numbers[self.origin..][..COLUMNS * COLUMN].as_chunks_mut();
        columns.try_into().expect("it has that many columns")
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        let mut unused = lock(&UNUSED);
        if unused.len() < MOST_UNUSED {
            unused.push(std::mem::take(&mut self.numbers));
        }
    }
}
