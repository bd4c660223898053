//! Tiles in vectors: `plain_tile`, made quick and put to work on a whole view.
//!
//! The view is cut into squares of 8 x 8 samples, the *smallest tiles*. Each square of 4 x 4 tiles is a *family*,
//! and is also one tile of the level above, up to a tile that holds the whole view. That grid is fixed in the
//! view, so a sample's count does not depend on the band, the batch or the thread.
//!
//! ```text
//! follow(tile):
//!     split it into its family, one tile in each lane                     tile
//!     while any of them holds:                                            family
//!         choose the longest BLA that all can afford, or a few iterations planning
//!         take that stride, and add its error to each tile's sum          stride, polynomial
//!         end each tile whose sum is over the budget, before the stride
//!     for each of them:
//!         if it is a smallest tile: its samples get their head starts     handing_on
//!         else: follow(it), when one of its samples is asked for          grid, cache
//! ```
//!
//! A family of 16 fills the widest vectors, and its tiles share each Z and each BLA, as a cohort's pixels do.
//! A tile's sum of errors holds all three kinds: the dropped terms, the errors of its BLAs, and rounding.

mod cache;
mod family;
mod grid;
mod handing_on;
mod layout;
mod planning;
mod polynomial;
mod stride;
mod tile;

pub use grid::{TileGrid, TileKernels, TileScratch};
