//! From a scene to a file, in bands, on all cores.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::cache::Cache;
use super::layout::PageLayout;
use super::mirror::Mirror;
use super::plot::Plot;
use crate::engine::{Area, Batch, Context, Engine, MAX_THREADS};
use crate::format::{Format, OutputFile, npy_header, png, ppm_header};
use crate::paint::Shading;
use crate::settings::{Scene, Settings};
use crate::support::error::{Error, Result};
use crate::support::{Monitor, parallel};

/// Draws scenes. The pixels never depend on the number of threads or on the CPU.
///
/// A renderer and its clones remember the latest reference orbit, so deep scenes
/// with one centre share that work.
#[derive(Clone)]
pub struct Renderer {
    pub(crate) context: Context,
    pub(super) memory: Arc<Cache>,
    /// Whether counts go into the memory too, and not just the latest survey.
    pub(super) keeps_counts: bool,
}

impl Renderer {
    /// Uses all cores and the widest vectors, unless `JULIA_THREADS` or `JULIA_SIMD` say otherwise.
    #[inline] // the caller compiles the kernels, which spares `julia` the wait
    pub fn new() -> Result<Renderer> {
        let context = Context::new(Engine::from_environment().map_err(Error::Failed)?);
        Ok(Renderer {
            context,
            memory: Arc::default(),
            keeps_counts: false,
        })
    }

    /// Uses this many threads, from 1 to 1024.
    pub fn with_threads(mut self, threads: usize) -> Renderer {
        self.context.engine.threads = threads.clamp(1, MAX_THREADS);
        self
    }

    /// Reports to `monitor`, and stops when that is cancelled.
    pub fn with_monitor(mut self, monitor: &Monitor) -> Renderer {
        self.context.monitor = monitor.clone();
        self
    }

    /// Checks the settings and chooses the missing ones, looking at the view where that helps.
    pub fn resolve(&self, settings: &Settings) -> Result<Scene> {
        settings.resolve(|view, max_iter| self.memory.survey(&self.context, view, max_iter))
    }

    /// Writes the file in the format of its extension. On failure, an older file stays whole.
    pub fn save(&self, scene: &Scene, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let format = Format::of(path)?;
        OutputFile::fill(path, |file| self.write(scene, format, file))
    }

    /// Writes the picture as it is drawn. Memory stays bounded, whatever its height.
    #[inline] // as for `new`
    pub fn write(&self, scene: &Scene, format: Format, out: &mut dyn Write) -> Result<()> {
        self.write_shifted(scene, [0, 0], scene.size(), format, out)
    }

    /// Writes `size` pixels, which start `shift` across and down from the picture's own.
    /// A scene with axes cannot be shifted or cut.
    #[inline] // as for `new`
    pub(super) fn write_shifted(
        &self,
        scene: &Scene,
        shift: [i64; 2],
        size: [usize; 2],
        format: Format,
        out: &mut dyn Write,
    ) -> Result<()> {
        let monitor = &self.context.monitor;
        let threads = self.context.engine.threads;
        let mut drawn = scene.clone();
        if format == Format::Npy {
            (drawn.smooth, drawn.samples, drawn.axes, drawn.shading) =
                (false, 1, false, Shading::None);
        }
        let plot = Plot::new(
            &self.context,
            &drawn,
            self.keeps_counts.then_some(&*self.memory),
        )?;
        let layout = PageLayout::new(&self.context, &drawn, &plot.painter)?;
        let rows = drawn.rows.start..drawn.rows.start + size[1];
        let shifted = |rows: &Range<usize>| Area {
            columns: shift[0]..shift[0] + size[0] as i64,
            rows: shift[1] + rows.start as i64..shift[1] + rows.end as i64,
        };
        let all = shifted(&rows);

        let pixel_bytes = if format == Format::Npy { 4 } else { 3 };
        let symmetry = plot
            .symmetry
            .filter(|_| (shift, size) == ([0, 0], scene.size()));
        let mirror = Mirror::new(symmetry, [size[0], drawn.height], &rows, pixel_bytes);
        let draw = |batch: &mut Batch, rows: Range<usize>| {
            let band = match format {
                _ if mirror.copies.contains(&rows.start) => return (rows, Vec::new()),
                Format::Npy => plot.counts(shifted(&rows), batch),
                _ if drawn.axes => {
                    layout.draw(rows.clone(), &mut |area| plot.pixels(area, &all, batch))
                }
                _ => plot.pixels(shifted(&rows), &all, batch).into_flattened(),
            };
            // A copy is as good as done with its original, which keeps the pace even.
            monitor.add_rows(rows.len() + mirror.originals_in(&rows).len());
            (rows, band)
        };
        let height = band_height(&drawn, size, threads);
        let parts = [
            rows.start..mirror.copies.start,
            mirror.copies.clone(),
            mirror.copies.end..rows.end,
        ];
        let bands = parts.into_iter().flat_map(|part| bands(part, height));
        let workers = bands.clone().take(threads).count();
        parallel::ordered(workers, bands, draw, |bands| {
            let bands = mirror.complete(bands.take_while(|_| !monitor.is_cancelled()));
            match format {
                Format::Png => png::write(out, size, &scene.to_string(), bands, threads),
                Format::Ppm => write_raw(out, ppm_header(size), bands),
                Format::Npy => write_raw(out, npy_header(size), bands),
            }
        })?;
        monitor.check()?;
        Ok(out.flush()?)
    }
}

/// Low enough to even out the load and to fit the cache. Shading counts a row of samples above and
/// below each band, so then it is high enough to make those few.
fn band_height(scene: &Scene, [width, height]: [usize; 2], threads: usize) -> usize {
    let row = width * scene.samples.pow(2);
    let points = (row * height / threads / 32).clamp(Batch::SIZE, 32 * Batch::SIZE);
    let least = match scene.shading {
        Shading::None => 1,
        _ => (height * scene.samples / threads / 8)
            .clamp(16, 64)
            .div_ceil(scene.samples),
    };
    (points / row).max(least.min(2_000_000 / width))
}

/// Cuts rows into bands.
pub fn bands(
    rows: Range<usize>,
    height: usize,
) -> impl Iterator<Item = Range<usize>> + Clone + Send {
    let end = rows.end;
    rows.step_by(height)
        .map(move |start| start..end.min(start + height))
}

pub fn write_raw(
    out: &mut dyn Write,
    header: Vec<u8>,
    bands: impl Iterator<Item = Vec<u8>>,
) -> io::Result<()> {
    [header]
        .into_iter()
        .chain(bands)
        .try_for_each(|bytes| out.write_all(&bytes))
}
