//! The plot: the part of a picture that shows the plane. It is counted and painted area by area.

use std::ops::Range;
use std::sync::Arc;

use super::blank::note_counts;
use super::cache::{Cache, CacheKey};
use crate::engine::{
    Area, Batch, Channel, Channels, Context, CountGrid, Lattice, Precision, Sampler, Symmetry,
    Workspace,
};
use crate::paint::{Painter, Rgb, Shading};
use crate::settings::Scene;
use crate::support::error::Result;

/// The number of samples that are counted and then painted together, while they are in the CPU's cache.
const TILE: usize = 8 * Batch::SIZE;

pub struct Plot<'a> {
    pub sampler: Sampler,
    lattice: Lattice,
    channels: Channels,
    pub painter: Painter,
    pub symmetry: Option<Symmetry>,
    context: &'a Context,
    /// The cache of counts, if the renderer has one.
    cached: Option<(&'a Cache, Arc<CacheKey>)>,
}

impl<'a> Plot<'a> {
    pub fn new(context: &'a Context, scene: &Scene, cache: Option<&'a Cache>) -> Result<Plot<'a>> {
        let view = scene.view();
        let max_iter = scene.max_iter;
        let sampler = context.grid_sampler(&view, max_iter, Precision::Exact, scene.samples)?;
        let painter = Painter::new(scene.colors(), context.hardware.backend);
        let lattice = Lattice {
            origin: view.origin(),
            side: scene.samples,
        };
        // A picture that cannot be kept whole would only drive the others out.
        let samples = view.size[0] * view.size[1] * scene.samples.pow(2);
        let cache = cache.filter(|_| samples <= context.budget.limit / size_of::<f64>());
        let mut channels = painter.colors().channels();
        // Counts that are kept should serve either colouring, where that costs little.
        if cache.is_some() && sampler.is_deep() {
            channels[Channel::Whole] = true;
            channels[Channel::Smooth] = true;
        }
        // Axes and a light from one side are not symmetric. Mirrored rows have no counts to keep.
        let keeps_symmetry = !scene.axes && scene.shading != Shading::Relief && cache.is_none();
        let key = CacheKey {
            view,
            lattice,
            max_iter,
            channels,
        };
        Ok(Plot {
            symmetry: sampler.symmetry().filter(|_| keeps_symmetry),
            cached: cache.map(|cache| (cache, cache.open(key))),
            context,
            sampler,
            lattice,
            channels,
            painter,
        })
    }

    /// An area's counts, of the scene's colouring. The scene must have one sample.
    pub fn counts(&self, area: Area, workspace: &mut Workspace) -> Vec<f64> {
        let counts = self
            .grid(area, &[], workspace)
            .into_all(self.painter.colors().channel);
        note_counts(&self.context.monitor, &counts);
        counts
    }

    /// The pixels of an `area`. `all` is the whole area that is being drawn.
    pub fn pixels(&self, area: Area, all: &Area, workspace: &mut Workspace) -> Vec<Rgb> {
        let [width, height] = area.size();
        let side = self.lattice.side;
        let mut pixels = vec![[0; 3]; width * height];
        let tiles = (pixels.len() * side * side).div_ceil(TILE);
        let columns = width.div_ceil(tiles.max(1));
        let monitor = &self.context.monitor;
        let lefts = (0..width).step_by(columns);
        for left in lefts.take_while(|_| tiles > 0 && !monitor.is_cancelled()) {
            let right = width.min(left + columns);
            let start = area.columns.start;
            let tile = Area::new(start + left as i64..start + right as i64, area.rows.clone());
            let counts = self.count(tile.samples(side), &all.samples(side), workspace);
            note_counts(monitor, counts.all(self.painter.colors().channel));
            let mut lines = pixels.chunks_mut(width).map(|line| &mut line[left..right]);
            self.painter.paint(&counts, &tile, side, &mut lines);
            if let Some((cache, key)) = &self.cached
                && counts.is_fresh
                && !monitor.is_cancelled()
            {
                cache.insert(key, counts, &self.context.budget);
            }
        }
        pixels
    }

    fn count(&self, mut area: Area, all: &Area, workspace: &mut Workspace) -> CountGrid {
        if self.painter.colors().has_surface() {
            area = area.bordered();
        } else if self.cached.is_some() {
            // With a border round all that is drawn, shading it later needs no new count.
            let widened = |span: &Range<i64>, whole: &Range<i64>| {
                let start = span.start - i64::from(span.start == whole.start);
                start..span.end + i64::from(span.end == whole.end)
            };
            area.columns = widened(&area.columns, &all.columns);
            area.rows = widened(&area.rows, &all.rows);
        }
        let known = self
            .cached
            .as_ref()
            .map(|(cache, key)| cache.pieces(key, &area));
        let known: Vec<&CountGrid> = known.iter().flatten().map(|piece| &**piece).collect();
        self.grid(area, &known, workspace)
    }

    fn grid(&self, area: Area, known: &[&CountGrid], workspace: &mut Workspace) -> CountGrid {
        CountGrid::new(
            &self.sampler,
            self.lattice,
            area,
            self.channels,
            known,
            workspace,
        )
    }
}
