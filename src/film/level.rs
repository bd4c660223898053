//! One level of a shot: a large grid of samples.
//!
//! The grids of neighbouring levels nest. Every second sample of every second row lies just where the
//! level above has one, so a dive computes only three of every four:
//!
//! ```text
//! o . o . o     o  taken from the level above
//! . . . . .     .  new
//! o . o . o
//! ```
//!
//! Samples are taken over only where the level would compute the very same counts. So that changes no
//! byte, and no error adds up from level to level.

use std::ops::Range;

use crate::engine::{Area, Channels, Context, CountGrid, Lattice, Sampler, Shortcut, Workspace};
use crate::paint::light::Light;
use crate::paint::{Colors, Painter, Surface, Viewing};
use crate::support::parallel;

/// The samples are kept in tiles of this many rows, across the level's whole width.
const TILE_ROWS: usize = 32;
/// The grids nest in groups of this number of levels. Each level of a group needs one more bit for its
/// [`sample_offset`], and a column's number plus that offset must be exact as a double.
const NESTED_LEVELS: i64 = 24;

/// Some rows of samples. They are kept as positions on the palette, since each frame has its own colours.
struct Tile {
    /// A typical position on the palette. The others are differences from it, which fit an `f32`.
    base: f64,
    positions: Vec<f32>,
    surface: Surface,
}

pub struct Level {
    pub area: Area,
    tiles: Vec<Tile>,
}

/// What it takes to count a level's samples, and to hand some on to the level below.
pub struct LevelCounts {
    pub sampler: Sampler,
    /// The level's [`sample_offset`].
    pub offset: f64,
    pub channels: Channels,
    /// The counts that the level below can use, once they have been made.
    pub middle: Vec<CountGrid>,
}

/// Sample i of a level lies `i + offset` samples from the anchor, across and down.
///
/// Level 0 has the offset of a still picture. Twice each further offset has the one before for its
/// fraction: 1/2, 1/4, 5/8, 5/16 and so on. None is near 0, which would put a row on the real axis.
pub fn sample_offset(level: i64) -> f64 {
    const ALTERNATING_BITS: u64 = 0x5555_5555;
    let denominator = 2 << level.rem_euclid(NESTED_LEVELS);
    (ALTERNATING_BITS % denominator) as f64 / denominator as f64
}

/// The samples i for which `2i + phase` is in `span`.
fn halved(span: &Range<i64>, phase: i64) -> Range<i64> {
    (span.start - phase + 1).div_euclid(2)..(span.end - phase + 1).div_euclid(2)
}

impl LevelCounts {
    /// Counts an area as four interleaved grids. The level `above` may already have one of those.
    fn count(&self, area: Area, above: Option<&Self>, workspace: &mut Workspace) -> CountGrid {
        let mut counts = CountGrid::blank(area.clone(), self.channels);
        for phase in [[0, 0], [1, 0], [0, 1], [1, 1]] {
            let offsets = phase.map(|part| (part as f64 + self.offset) / 2.0);
            let lattice = Lattice {
                origin: offsets.map(|offset| -offset),
                side: 1,
                spacing: 2.0,
            };
            let above = above.filter(|above| offsets == [above.offset; 2]);
            let known: Vec<_> = above.iter().flat_map(|above| &above.middle).collect();
            let columns = halved(&area.columns, phase[0]);
            let area = Area::new(columns, halved(&area.rows, phase[1]));
            let (sampler, channels) = (&self.sampler, self.channels);
            let part = CountGrid::new(sampler, lattice, area, channels, &known, workspace);
            counts.interleave(&part, phase);
        }
        counts
    }
}

impl Level {
    /// The memory that a sample takes, with its share of the middle's counts.
    pub fn sample_bytes(colors: &Colors) -> usize {
        let middle = colors.channels().iter().count() * size_of::<f64>() / 4;
        size_of::<f32>() + Surface::sample_bytes(colors) + middle
    }

    /// Counts an `area`, and leaves in `counts` what lies under the area `below`, of the next level.
    /// The level means nothing once the context's monitor is cancelled.
    pub fn new(
        context: &Context,
        counts: &mut LevelCounts,
        above: Option<LevelCounts>,
        [area, below]: [Area; 2],
        painter: &Painter,
    ) -> Level {
        let may_reuse = context.shortcuts.has(Shortcut::VideoReuse);
        let above = above.filter(|above| may_reuse && above.sampler.counts_like(&counts.sampler));
        let middle = below.map(|span| halved(span, 0)).bordered();
        let make = |workspace: &mut Workspace, top: i64| {
            let bottom = area.rows.end.min(top + TILE_ROWS as i64);
            let own = Area::new(area.columns.clone(), top..bottom);
            let border = painter.colors().has_surface().then(|| own.bordered());
            let counted = border.unwrap_or(own.clone());
            let grid = counts.count(counted, above.as_ref(), workspace);
            (Tile::new(&grid, &own, painter), grid.within(&middle))
        };
        let tops = area.rows.clone().step_by(TILE_ROWS);
        let tops = tops.take_while(|_| !context.monitor.is_cancelled());
        let (tiles, middles): (_, Vec<_>) =
            parallel::ordered(context.hardware.threads, tops, make, |made| made.unzip());
        counts.middle = middles.into_iter().flatten().collect();
        Level { area, tiles }
    }

    /// Fills `line` with the light of a row's samples, from the column `left` on.
    pub fn paint_row(
        &self,
        [left, row]: [i64; 2],
        viewing: Viewing,
        painter: &Painter,
        line: &mut [Light],
    ) {
        let row = (row - self.area.rows.start) as usize;
        let column = (left - self.area.columns.start) as usize;
        let start = row % TILE_ROWS * self.area.size()[0] + column;
        let tile = &self.tiles[row / TILE_ROWS];
        let surface = tile.surface.from(start);
        painter.relight(tile.base, &tile.positions[start..], surface, viewing, line);
    }
}

impl Tile {
    fn new(counts: &CountGrid, area: &Area, painter: &Painter) -> Tile {
        /// One sample in this number is looked at for the tile's base.
        const STRIDE: usize = 7;
        let colors = painter.colors();
        let mut scratch = Vec::new();
        let some = counts.all(colors.channel).iter().step_by(STRIDE).copied();
        let least = some.filter(|count| count.is_finite()).reduce(f64::min);
        let base = painter.positions(&[least.unwrap_or(0.0)], &mut scratch)[0];
        let mut positions = Vec::with_capacity(area.size().iter().product());
        let mut surface = Surface::default();
        for y in area.rows.clone() {
            let row = counts.row(colors.channel, &area.columns, y);
            let row = painter.positions(row, &mut scratch);
            positions.extend(row.iter().map(|position| (position - base) as f32));
            surface.push(colors, counts, &area.columns, y);
        }
        surface.shrink_to_fit();
        Tile {
            base,
            positions,
            surface,
        }
    }
}
