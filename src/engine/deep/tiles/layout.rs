//! Where the tiles of a view lie: in the picture, and in the plane.

use super::stride::FAMILY_SIDE;
use crate::engine::deep::error_budget::Request;
use crate::engine::deep::pixels::PixelSpacing;
use crate::engine::number::{length, minus, plus, scaled};
use crate::engine::simd::Vector;

/// The samples along a side of the smallest tiles.
pub const SMALLEST_SIDE: usize = 8;

/// One tile of a view's grid.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TileId {
    /// The smallest tiles are of level 0.
    pub level: u32,
    /// The tile's column and row among those of its level.
    pub cell: [i64; 2],
}

impl TileId {
    pub fn parent(self) -> TileId {
        TileId {
            level: self.level + 1,
            cell: self.cell.map(|index| index.div_euclid(FAMILY_SIDE as i64)),
        }
    }

    /// The tile's place in its family, counted row by row.
    pub fn place(self) -> usize {
        let [column, row] = self
            .cell
            .map(|index| index.rem_euclid(FAMILY_SIDE as i64) as usize);
        row * FAMILY_SIDE + column
    }

    /// The tile at this `place` of the family into which this one splits.
    pub fn child(self, place: usize) -> TileId {
        let within = [place % FAMILY_SIDE, place / FAMILY_SIDE];
        TileId {
            level: self.level - 1,
            cell: [0, 1].map(|axis| self.cell[axis] * FAMILY_SIDE as i64 + within[axis] as i64),
        }
    }
}

/// The grid of tiles over one view. An *offset* is in the picture's pixels from its centre, before any turn is undone.
/// A length in the plane is a mantissa, whose exponent is that of the view's [`PixelSpacing`].
pub struct Layout {
    /// The level of the tile that holds the whole view, with the view's centre at its own.
    pub top_level: u32,
    /// The side of a smallest tile, in pixels.
    smallest_side: f64,
    /// What one pixel across, and one down, add to a point of the plane.
    across: [f64; 2],
    down: [f64; 2],
    /// The shortest way across a pixel, in the plane.
    pub pixel: f64,
}

impl Layout {
    /// `samples` is the number of samples along a pixel.
    pub fn new(request: &Request, spacing: PixelSpacing, samples: usize) -> Layout {
        let view = request.view;
        let in_plane = |offset| {
            let [x, y] = view.transform.undo(offset);
            [x * spacing.pixel_size[0], y * spacing.pixel_size[1]]
        };
        let mut layout = Layout {
            top_level: 1,
            smallest_side: SMALLEST_SIDE as f64 / samples as f64,
            across: in_plane([1.0, 0.0]),
            down: in_plane([0.0, 1.0]),
            pixel: request.pixel().aligned(spacing.exponent),
        };
        while layout.side(layout.top_level) < view.size[0].max(view.size[1]) as f64 {
            layout.top_level += 1;
        }
        layout
    }

    /// The side of a tile of this level, in pixels.
    fn side(&self, level: u32) -> f64 {
        self.smallest_side * FAMILY_SIDE.pow(level) as f64
    }

    /// The column or the row of the smallest tiles that holds this part of an offset.
    #[inline(always)]
    pub fn cell<V: Vector>(&self, offset: V) -> V {
        let cells_before_the_centre = (FAMILY_SIDE.pow(self.top_level) / 2) as f64;
        (offset * V::splat(1.0 / self.smallest_side)).round_down()
            + V::splat(cells_before_the_centre)
    }

    /// The smallest tile that holds an offset.
    #[inline(always)]
    pub fn tile_at(&self, [across, down]: [f64; 2]) -> TileId {
        TileId {
            level: 0,
            cell: [self.cell(across) as i64, self.cell(down) as i64],
        }
    }

    /// The offset of a tile's middle.
    pub fn middle(&self, id: TileId) -> [f64; 2] {
        id.cell.map(|index| {
            (index as f64 + 0.5) * self.side(id.level) - self.side(self.top_level) / 2.0
        })
    }

    /// The distance in the plane from the middle of a tile of this level to its furthest corner.
    pub fn radius(&self, level: u32) -> f64 {
        let diagonals = [plus(self.across, self.down), minus(self.across, self.down)];
        length(diagonals[0]).max(length(diagonals[1])) * self.side(level) / 2.0
    }

    /// The way in the plane that an offset stands for.
    pub fn in_plane(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        plus(scaled(self.across, x), scaled(self.down, y))
    }
}
