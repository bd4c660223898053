//! Tiles in vectors: `plain_tile`, made quick and put to work on a whole view.
//!
//! The view is cut into squares of 8 x 8 samples, the *smallest tiles*. Each square of 4 x 4 tiles is a *family*,
//! and is also one tile of the level above, up to a tile that holds the whole view. That grid is fixed in the
//! view, so a sample's count does not depend on the band, the batch or the thread.
//!
//! A tile *holds* while none of its points can have escaped, and the sum of its errors is within the budget. That
//! sum has all three kinds of error: the dropped terms, the errors of its BLAs, and rounding. To *hand on* a tile
//! is to give each of its samples a head start.
//!
//! ```text
//! follow(tile):                                                           in the file
//!     split it into its family, one tile in each lane                     tile.rs
//!     while any of them holds:                                            family.rs
//!         rebase the family, if that shortens its levers enough
//!         choose the longest BLA that all can afford, or some iterations  planning.rs
//!         take that stride, and add its error to each tile's sum          stride.rs, polynomial.rs
//!         end each tile that no longer holds, as it was before the stride
//!     for each of them:
//!         if it has reached max-iter: its samples are inside
//!         if it is a smallest tile, or has stopped growing: hand it on    handing_on.rs
//!         else: follow(it), when one of its samples is asked for          grid.rs, cache.rs
//! ```
//!
//! A family of 16 fills the widest vectors, and its tiles share each Z and each BLA, as a cohort's pixels do.
//! The ships have no tiles, since their fold is no polynomial.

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
