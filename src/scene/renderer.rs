//! From a scene to a file, in bands, on all cores.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use super::canvas::{Canvas, Scratch};
use super::mirror::Mirror;
use super::{Scene, Settings};
use crate::engine::{Batch, Engine, MAX_THREADS, Monitor, Workshop, parallel};
use crate::error::{Error, Result};
use crate::format::{Format, OutputFile, npy_header, png, ppm_header};

/// Draws scenes. The pixels never depend on the number of threads or on the CPU.
///
/// A renderer and its clones remember the latest reference orbit, so deep scenes
/// with one centre share that work.
#[derive(Clone)]
pub struct Renderer {
    pub(super) workshop: Workshop,
}

impl Renderer {
    /// Uses all cores and the widest vectors, unless `JULIA_THREADS` or `JULIA_SIMD` say otherwise.
    #[inline] // the caller compiles the kernels, which spares `julia` the wait
    pub fn new() -> Result<Renderer> {
        let workshop = Workshop::new(Engine::from_environment().map_err(Error::Failed)?);
        Ok(Renderer { workshop })
    }

    /// Uses this many threads, from 1 to 1024.
    pub fn with_threads(mut self, threads: usize) -> Renderer {
        self.workshop.engine.threads = threads.clamp(1, MAX_THREADS);
        self
    }

    /// Reports to `monitor`, and stops when that is cancelled.
    pub fn with_monitor(mut self, monitor: &Monitor) -> Renderer {
        self.workshop.monitor = monitor.clone();
        self
    }

    /// Checks the settings and chooses the missing ones, looking at the view where that helps.
    pub fn resolve(&self, settings: &Settings) -> Result<Scene> {
        settings.resolve(&self.workshop)
    }

    /// Writes the file in the format of its extension. On failure, an older file stays whole.
    pub fn save(&self, scene: &Scene, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let format = Format::of(path)?;
        OutputFile::fill(path, |file| self.write(scene, format, file))
    }

    /// Writes the picture as it is drawn. Memory stays bounded, whatever its height.
    pub fn write(&self, scene: &Scene, format: Format, out: &mut dyn Write) -> Result<()> {
        let (monitor, threads) = (&self.workshop.monitor, self.workshop.engine.threads);
        let mut drawn = scene.clone();
        if format == Format::Npy {
            (drawn.smooth, drawn.samples, drawn.axes) = (false, 1, false);
        }
        let canvas = Canvas::new(&self.workshop, &drawn)?;
        let pixel_bytes = if format == Format::Npy { 4 } else { 3 };
        let mirror = Mirror::new(
            canvas.symmetry(),
            drawn.whole_size(),
            &drawn.rows,
            pixel_bytes,
        );
        let draw = |scratch: &mut Scratch, rows: Range<usize>| {
            let band = match format {
                _ if mirror.copies.contains(&rows.start) => return (rows, Vec::new()),
                Format::Npy => canvas.counts(rows.clone(), scratch),
                Format::Png | Format::Ppm => canvas.pixels(rows.clone(), scratch),
            };
            // A copy is as good as done with its original, which keeps the pace even.
            monitor.add_rows(rows.len() + mirror.originals_in(&rows).len());
            (rows, band)
        };
        let bands = bands(&drawn, &mirror.copies, threads);
        let workers = bands.clone().take(threads).count();
        parallel::ordered(workers, bands, draw, |bands| {
            let bands = mirror.complete(bands.take_while(|_| !monitor.is_cancelled()));
            match format {
                Format::Png => png::write(out, scene.size(), &scene.to_string(), bands, threads),
                Format::Ppm => write_raw(out, ppm_header(scene.size()), bands),
                Format::Npy => write_raw(out, npy_header(scene.size()), bands),
            }
        })?;
        monitor.check()?;
        Ok(out.flush()?)
    }
}

/// Cuts a scene into enough bands to even out the load, each small enough for the cache.
/// The `copies` get bands of their own.
fn bands(
    scene: &Scene,
    copies: &Range<usize>,
    threads: usize,
) -> impl Iterator<Item = Range<usize>> + Clone + Send {
    let ([width, height], Range { start, end }) = (scene.size(), scene.rows.clone());
    let row = width * scene.samples.pow(2);
    let points = (row * height / threads / 32).clamp(Batch::SIZE, 32 * Batch::SIZE);
    let rows = (points / row).max(1);
    let cut = move |Range { start, end }| {
        let starts = (start..end).step_by(rows);
        starts.map(move |start: usize| start..end.min(start + rows))
    };
    let parts = [start..copies.start, copies.clone(), copies.end..end];
    parts.into_iter().flat_map(cut)
}

fn write_raw(
    out: &mut dyn Write,
    header: Vec<u8>,
    bands: impl Iterator<Item = Vec<u8>>,
) -> io::Result<()> {
    [header]
        .into_iter()
        .chain(bands)
        .try_for_each(|bytes| out.write_all(&bytes))
}
