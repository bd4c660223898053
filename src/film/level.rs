//! One level of a shot: a large grid of samples.

use crate::engine::{Area, Context, CountGrid, Lattice, Precision, View, Workspace};
use crate::paint::light::Light;
use crate::paint::{Colors, Painter, Surface, Viewing};
use crate::support::error::Result;
use crate::support::parallel;

/// The samples are kept in tiles of this many rows, across its whole width.
const TILE_ROWS: usize = 16;

/// Some rows of samples. They are kept as positions on the palette, since each frame has its own colours.
struct Tile {
    /// A typical position on the palette. The others are differences from it, which fit an `f32`.
    base: f64,
    positions: Vec<f32>,
    surface: Surface,
}

pub struct Level {
    pub area: Area,
    rows: usize,
    tiles: Vec<Tile>,
}

impl Level {
    /// The memory that a sample takes.
    pub fn sample_bytes(colors: &Colors) -> usize {
        size_of::<f32>() + Surface::sample_bytes(colors)
    }

    /// Counts an area of `view`'s pixels. Its centre is at the corner of pixel 0, 0.
    pub fn new(
        context: &Context,
        view: &View,
        area: Area,
        max_iter: u64,
        painter: &Painter,
    ) -> Result<Level> {
        let sampler = context.sampler_with(view, max_iter, Precision::Rough)?;
        let lattice = Lattice {
            origin: [-0.5; 2],
            side: 1,
        };
        let colors = painter.colors();
        // A border adds less to a higher tile.
        let rows = TILE_ROWS * if colors.has_surface() { 2 } else { 1 };
        let make = |workspace: &mut Workspace, top: i64| {
            let own = Area {
                columns: area.columns.clone(),
                rows: top..area.rows.end.min(top + rows as i64),
            };
            let counted = if colors.has_surface() {
                own.bordered()
            } else {
                own.clone()
            };
            Tile::new(
                &CountGrid::new(
                    &sampler,
                    lattice,
                    counted,
                    colors.channels(),
                    &[],
                    workspace,
                ),
                &own,
                painter,
            )
        };
        let tops = area
            .rows
            .clone()
            .step_by(rows)
            .take_while(|_| !context.monitor.is_cancelled());
        let tiles = parallel::ordered(context.hardware.threads, tops, make, |tiles| {
            tiles.collect()
        });
        context.monitor.check()?;
        Ok(Level { area, rows, tiles })
    }

    /// Fills `line` with the light of a row's samples, from the column `left` on.
    pub fn paint_row(
        &self,
        left: i64,
        row: i64,
        viewing: Viewing,
        painter: &Painter,
        line: &mut [Light],
    ) {
        let row = (row - self.area.rows.start) as usize;
        let start =
            row % self.rows * self.area.size()[0] + (left - self.area.columns.start) as usize;
        let tile = &self.tiles[row / self.rows];
        let surface = tile.surface.from(start);
        painter.relight(tile.base, &tile.positions[start..], surface, viewing, line);
    }
}

impl Tile {
    fn new(counts: &CountGrid, area: &Area, painter: &Painter) -> Tile {
        let [width, height] = area.size();
        let mut scratch = Vec::new();
        let row = |row| counts.row(painter.colors().channel, &area.columns, row);
        let least = area
            .rows
            .clone()
            .flat_map(row)
            .step_by(7)
            .fold(f64::MAX, |least, &count| least.min(count));
        let base =
            painter.positions(&[if least < f64::MAX { least } else { 0.0 }], &mut scratch)[0];
        let mut positions = Vec::with_capacity(width * height);
        let mut surface = Surface::default();
        for y in area.rows.clone() {
            positions.extend(
                painter
                    .positions(row(y), &mut scratch)
                    .iter()
                    .map(|position| (position - base) as f32),
            );
            surface.push(painter.colors(), counts, &area.columns, y);
        }
        surface.shrink_to_fit();
        Tile {
            base,
            positions,
            surface,
        }
    }
}
