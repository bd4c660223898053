//! A key frame: one large grid of samples, from which the frames of a doubling are cut.

use std::ops::Range;

use crate::engine::{Area, Context, CountGrid, Lattice, Precision, View, Workspace};
use crate::paint::light::{self, Light};
use crate::paint::{Colors, Painter, Surface};
use crate::support::error::Result;
use crate::support::parallel;

/// Samples of a key are kept in tiles of this many rows, across its whole width.
const TILE_ROWS: usize = 16;

/// Some rows of samples. They are kept as positions on the palette, since each frame has its own colours.
struct Tile {
    /// A typical position on the palette. The others are differences from it, which fit an `f32`.
    base: f64,
    positions: Vec<f32>,
    surface: Surface,
}

pub struct KeyFrame {
    area: Area,
    rows: usize,
    tiles: Vec<Tile>,
}

/// Where a frame lies on a key: pixel `p` covers the samples from `start + p * ratio` on.
#[derive(Clone, Copy)]
pub struct Placement {
    pub start: [f64; 2],
    pub ratio: f64,
}

impl Placement {
    /// The samples that some pixels along an axis cover.
    pub fn covered(&self, axis: usize, pixels: &Range<i64>) -> Range<i64> {
        let edge = |pixel: i64| self.start[axis] + pixel as f64 * self.ratio;
        edge(pixels.start).floor() as i64..edge(pixels.end).ceil() as i64
    }

    /// The share of a pixel that a sample covers, along an axis.
    fn share(&self, axis: usize, pixel: i64, sample: i64) -> f32 {
        let near = self.start[axis] + pixel as f64 * self.ratio - sample as f64;
        (((near + self.ratio).min(1.0) - near.max(0.0)).max(0.0) / self.ratio) as f32
    }
}

impl KeyFrame {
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
    ) -> Result<KeyFrame> {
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
        Ok(KeyFrame { area, rows, tiles })
    }

    /// Adds the mean light over each of these pixels, times `weight`, to `sums`.
    pub fn add_to(
        &self,
        sums: &mut [Light],
        weight: f32,
        pixels: &Area,
        placement: Placement,
        painter: &Painter,
    ) {
        // Every pixel reads as many columns, so the last may read some that weigh nothing.
        let columns = placement.covered(0, &pixels.columns);
        let taps = placement.ratio.ceil() as usize + 1;
        let firsts = pixels
            .columns
            .clone()
            .map(|x| (x, placement.covered(0, &(x..x)).start));
        let shares = firsts.clone().flat_map(|(x, first)| {
            (first..)
                .take(taps)
                .map(move |at| placement.share(0, x, at))
        });
        let shares: Vec<f32> = shares.collect();
        let firsts: Vec<usize> = firsts
            .map(|(_, first)| (first - columns.start) as usize)
            .collect();

        let mut line = vec![Light::default(); columns.clone().count()];
        let mut column_sums = Vec::new();
        let mut painted = None;
        for (y, sums) in pixels.rows.clone().zip(sums.chunks_mut(firsts.len())) {
            column_sums.clear();
            column_sums.resize(line.len() + taps, Light::default());
            for row in placement.covered(1, &(y..y + 1)) {
                if painted.replace(row) != Some(row) {
                    self.paint_row(
                        columns.start,
                        row,
                        placement.ratio as f32,
                        painter,
                        &mut line,
                    );
                }
                let share = weight * placement.share(1, y, row);
                light::add(&mut column_sums, &line, share);
            }
            for ((sum, &first), shares) in
                sums.iter_mut().zip(&firsts).zip(shares.chunks_exact(taps))
            {
                let mut total = [*sum];
                column_sums[first..]
                    .iter()
                    .zip(shares)
                    .for_each(|(&light, &share)| light::add(&mut total, &[light], share));
                [*sum] = total;
            }
        }
    }

    fn paint_row(&self, left: i64, row: i64, samples: f32, painter: &Painter, line: &mut [Light]) {
        let row = (row - self.area.rows.start) as usize;
        let start =
            row % self.rows * self.area.size()[0] + (left - self.area.columns.start) as usize;
        let Tile {
            base,
            positions,
            surface,
        } = &self.tiles[row / self.rows];
        painter.relight(
            *base,
            &positions[start..],
            surface.from(start),
            samples,
            line,
        );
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
