//! One level of a shot: a large grid of samples.

use crate::engine::{Area, Context, CountGrid, Lattice, Sampler, Workspace};
use crate::paint::light::Light;
use crate::paint::{Colors, Painter, Surface, Viewing};
use crate::support::parallel;

/// The number of rows of samples in a band. A band spans the level's whole width.
const BAND_ROWS: usize = 32;

/// The positions of a level's samples. Sample i lies i + 1/2 samples from the anchor, across and
/// down, so that no row lies on the real axis.
const LATTICE: Lattice = Lattice {
    origin: [-0.5; 2],
    side: 1,
};

/// Up to [`BAND_ROWS`] rows of a level. A sample is kept as its *height*, the count after the
/// colour mapping, and not as a colour, since each frame has its own colours.
struct Band {
    /// A typical height in this band.
    base: f64,
    /// Each sample's height minus `base`, row by row. These differences fit an `f32`.
    heights: Vec<f32>,
    surface: Surface,
}

/// A large grid of samples at one scale, from which many frames are resampled.
pub struct Level {
    pub area: Area,
    bands: Vec<Band>,
}

impl Level {
    /// The memory that one sample takes, in bytes.
    pub fn sample_bytes(colors: &Colors) -> usize {
        size_of::<f32>() + Surface::sample_bytes(colors)
    }

    /// Counts an `area`. The level means nothing once the context's monitor is cancelled.
    pub fn new(context: &Context, sampler: &Sampler, area: Area, painter: &Painter) -> Level {
        let colors = painter.colors();
        let make_band = |workspace: &mut Workspace, top: i64| {
            let bottom = area.rows.end.min(top + BAND_ROWS as i64);
            let own = Area::new(area.columns.clone(), top..bottom);
            let counted = if colors.has_surface() {
                own.bordered()
            } else {
                own.clone()
            };
            let counts =
                CountGrid::new(sampler, LATTICE, counted, colors.channels(), &[], workspace);
            Band::new(&counts, &own, painter)
        };
        let tops = area
            .rows
            .clone()
            .step_by(BAND_ROWS)
            .take_while(|_| !context.monitor.is_cancelled());
        let bands = parallel::ordered(context.hardware.threads, tops, make_band, |bands| {
            bands.collect()
        });
        Level { area, bands }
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
        let start = row % BAND_ROWS * self.area.size()[0] + column;
        let band = &self.bands[row / BAND_ROWS];
        let surface = band.surface.from(start);
        painter.relight(band.base, &band.heights[start..], surface, viewing, line);
    }
}

impl Band {
    fn new(counts: &CountGrid, area: &Area, painter: &Painter) -> Band {
        /// The distance, in samples, between the samples from which the band's base is chosen.
        const STRIDE: usize = 7;
        let colors = painter.colors();
        let mut scratch = Vec::new();
        let least = counts
            .all(colors.channel)
            .iter()
            .step_by(STRIDE)
            .copied()
            .filter(|count| count.is_finite())
            .reduce(f64::min);
        let base = painter.heights(&[least.unwrap_or(0.0)], &mut scratch)[0];
        let mut heights = Vec::with_capacity(area.size().iter().product());
        let mut surface = Surface::default();
        for y in area.rows.clone() {
            let row = counts.row(colors.channel, &area.columns, y);
            let row = painter.heights(row, &mut scratch);
            heights.extend(row.iter().map(|height| (height - base) as f32));
            surface.push(colors, counts, &area.columns, y);
        }
        surface.shrink_to_fit();
        Band {
            base,
            heights,
            surface,
        }
    }
}
