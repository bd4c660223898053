//! From a scene to a file, in bands, on all cores.

use std::io::{self, Write};
use std::ops::{Range, RangeInclusive};
use std::path::Path;
use std::sync::Arc;

use super::cache::{Cache, SampleKey};
use super::layout::PageLayout;
use super::mirror::Mirror;
use super::plot::Plot;
use crate::engine::{Area, Batch, Channel, Context, Hardware, MAX_THREADS, Survey, Workspace};
use crate::format::{Format, OutputFile, png, ppm};

use crate::paint::Mapping;
use crate::settings::Scene;
use crate::support::error::{Error, Result};
use crate::support::{Monitor, parallel};

/// Draws scenes. The pixels never depend on the number of threads or on the CPU.
///
/// A renderer and its clones remember the latest reference orbit, so deep scenes
/// with one centre share that work.
#[derive(Clone)]
pub struct Renderer {
    pub(crate) context: Context,
    pub(super) cache: Arc<Cache>,
    /// Whether counts go into the cache, which otherwise has only surveys.
    pub(super) keeps_counts: bool,
}

/// The rectangle to draw, relative to the picture. It may lie outside it, but is never larger.
/// A scene with axes must be drawn whole.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Window {
    /// The offset from the picture's first pixel to the window's, in pixels across and down.
    pub shift: [i64; 2],
    pub size: [usize; 2],
}

impl Window {
    /// The plot's pixels in these rows of the window.
    pub fn area_of(&self, rows: &Range<usize>) -> Area {
        let [left, top] = self.shift;
        let rows = top + rows.start as i64..top + rows.end as i64;
        Area::new(left..left + self.size[0] as i64, rows)
    }

    pub fn whole(scene: &Scene) -> Window {
        Window {
            shift: [0, 0],
            size: scene.size(),
        }
    }
}

/// What the bands of a picture hold: bytes of colours, or counts.
pub(super) struct Content<'a, T> {
    /// The number of items for each pixel.
    pub pixel_len: usize,
    /// Makes the band of some rows.
    pub band: &'a (dyn Fn(Range<usize>, &mut Workspace) -> Vec<T> + Sync),
}

/// The bands of a picture, from top to bottom.
pub(super) type Bands<'a, T> = &'a mut (dyn Iterator<Item = Vec<T>> + Send);

impl Renderer {
    /// Uses all cores and the widest vectors, unless `JULIA_THREADS` or `JULIA_SIMD` say otherwise.
    #[inline] // the caller compiles the kernels, which spares `julia` the wait
    pub fn new() -> Result<Renderer> {
        let context = Context::new(Hardware::from_environment().map_err(Error::Failed)?);
        Ok(Renderer {
            context,
            cache: Arc::default(),
            keeps_counts: false,
        })
    }

    /// Uses this many threads, from 1 to 1024.
    pub fn with_threads(mut self, threads: usize) -> Renderer {
        self.context.hardware.threads = threads.clamp(1, MAX_THREADS);
        self
    }

    /// Reports to `monitor`, and stops when that is cancelled.
    pub fn with_monitor(mut self, monitor: &Monitor) -> Renderer {
        self.context.monitor = monitor.clone();
        self
    }

    /// Writes the file in the format of its extension. On failure, an older file stays whole.
    pub fn save(&self, scene: &Scene, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let format = Format::of(path)?;
        OutputFile::fill(path, |file| self.write(scene, format, file))
    }

    /// Writes the picture as it is drawn. Memory stays bounded, whatever its height.
    pub fn write(&self, scene: &Scene, format: Format, out: &mut dyn Write) -> Result<()> {
        self.write_window(scene, Window::whole(scene), format, out)
    }

    /// Draws the picture into memory: red, green and blue for each pixel, row by row from the top.
    ///
    /// ```
    /// let renderer = julia::Renderer::new()?;
    /// let mut settings = julia::Settings::default();
    /// settings.set("width", 30)?.set("height", 20)?.set("inside", "#ff8000")?;
    /// let rgb = renderer.rgb(&renderer.resolve(&settings)?)?;
    /// assert_eq!(rgb.len(), 30 * 20 * 3);
    /// assert_eq!(rgb[3 * (10 * 30 + 19)..][..3], [255, 128, 0]); // this is in the cardioid
    /// # Ok::<(), julia::Error>(())
    /// ```
    pub fn rgb(&self, scene: &Scene) -> Result<Vec<u8>> {
        let mut rgb = room_for_pixels(scene.size(), 3)?;
        self.paint(scene, Window::whole(scene), &mut |bands| {
            bands.for_each(|band| rgb.extend(band));
            Ok(())
        })?;
        Ok(rgb)
    }

    pub(super) fn write_window(
        &self,
        scene: &Scene,
        window: Window,
        format: Format,
        out: &mut dyn Write,
    ) -> Result<()> {
        if format == Format::Npy {
            return self.write_counts(scene, Channel::Whole, out);
        }
        let text = (format == Format::Png)
            .then(|| scene.stored_text())
            .transpose()?;
        let threads = self.context.hardware.threads;
        self.paint(scene, window, &mut |bands| match &text {
            Some(text) => png::write(out, window.size, text, bands, threads),
            None => ppm::write(out, window.size, bands),
        })?;
        Ok(out.flush()?)
    }

    /// Hands `consume` the bands of a window's pixels, with three bytes for each.
    fn paint(
        &self,
        scene: &Scene,
        window: Window,
        consume: &mut dyn FnMut(Bands<u8>) -> io::Result<()>,
    ) -> Result<()> {
        let plot = self.plot(scene)?;
        let layout = PageLayout::new(&self.context, scene, &plot.painter)?;
        let all = window.area_of(&(scene.rows.start..scene.rows.start + window.size[1]));
        let band = |rows: Range<usize>, workspace: &mut Workspace| {
            let mut pixels = |area| plot.pixels(area, &all, workspace);
            if scene.axes {
                layout.draw(rows, &mut pixels)
            } else {
                pixels(window.area_of(&rows)).into_flattened()
            }
        };
        let content = Content {
            pixel_len: 3,
            band: &band,
        };
        self.draw(scene, &plot, window, content, consume)
    }

    /// A survey of a scene's view, which may be one that was made lately.
    pub(crate) fn survey(&self, scene: &Scene, max_iter: Option<u64>) -> Result<Arc<Survey>> {
        let will_be_sampled = scene.mapping == Mapping::Fitted && scene.coloring == Channel::Smooth;
        self.cache
            .survey(&self.context, &scene.view(), max_iter, will_be_sampled)
    }

    /// The counts that some scattered pixels of a scene are painted from, in rising order. Those that
    /// do not escape within `max_iter` are left out.
    pub(super) fn sample(&self, scene: &Scene, max_iter: u64) -> Result<Arc<[f64]>> {
        let key = SampleKey {
            view: scene.view(),
            max_iter,
            channel: scene.coloring,
        };
        self.cache.sample(&self.context, key)
    }

    pub(super) fn plot(&self, scene: &Scene) -> Result<Plot<'_>> {
        let cache = self.keeps_counts.then_some(&*self.cache);
        Plot::new(&self.context, scene, cache)
    }

    /// Draws bands on all threads, and hands them to `consume` as they become ready.
    pub(super) fn draw<T: Copy + Send>(
        &self,
        scene: &Scene,
        plot: &Plot,
        window: Window,
        content: Content<T>,
        consume: &mut dyn FnMut(Bands<T>) -> io::Result<()>,
    ) -> Result<()> {
        let monitor = &self.context.monitor;
        let threads = self.context.hardware.threads;
        let size = window.size;
        let rows = scene.rows.start..scene.rows.start + size[1];
        let symmetry = plot.symmetry.filter(|_| window == Window::whole(scene));
        let mirror = Mirror::new::<T>(symmetry, [size[0], scene.height], &rows, content.pixel_len);

        let draw_band = |workspace: &mut Workspace, rows: Range<usize>| {
            if mirror.copies.contains(&rows.start) {
                return (rows, Vec::new()); // the mirror fills it in
            }
            let band = (content.band)(rows.clone(), workspace);
            // A copy counts as done with its original, which keeps the progress even.
            monitor.add_rows(rows.len() + mirror.originals_in(&rows).len());
            (rows, band)
        };
        let height = band_height(scene, size, threads, plot.sampler.batch_size());
        let Range { start, end } = mirror.copies;
        let parts = [rows.start..start, start..end, end..rows.end];
        let bands = parts.into_iter().flat_map(|part| bands(part, height));
        let workers = bands.clone().take(threads).count();
        let written = parallel::ordered(workers, bands, draw_band, |bands| {
            consume(&mut mirror.complete(bands.take_while(|_| !monitor.is_cancelled())))
        });
        monitor.check()?;
        Ok(written?)
    }
}

/// The most pixels of a picture that is kept in memory. Some systems promise any amount of memory, and
/// fail only when it is used.
const MAX_PIXELS_IN_MEMORY: u64 = 4_000_000_000;

/// An empty list with room for `pixel_len` items for each pixel of a picture of this size.
pub(super) fn room_for_pixels<T>([width, height]: [usize; 2], pixel_len: usize) -> Result<Vec<T>> {
    let pixels = width.saturating_mul(height);
    let mut items = Vec::new();
    if pixels as u64 > MAX_PIXELS_IN_MEMORY
        || items
            .try_reserve_exact(pixels.saturating_mul(pixel_len))
            .is_err()
    {
        return Err(Error::Failed(format!(
            "not enough memory for {width} x {height} pixels; the limit is 4e9"
        )));
    }
    Ok(items)
}

/// The usual number of bands for each thread. With this many, the last thread to finish hardly keeps the
/// others waiting.
const USUAL_BANDS: usize = 32;

/// The fewest bands for each thread, where higher bands are needed to fill large batches.
const FEWEST_BANDS: usize = 6;
/// The fewest bands for each thread, where higher bands have fewer borders to count.
const FEWEST_BORDERED_BANDS: usize = 8;

/// The most samples in a band. Their counts take 1 MB, and so stay in the CPU's cache.
const MOST_BAND_POINTS: usize = 32 * Batch::SIZE;

/// The rows of samples in a band that shading needs a border for. The border then adds from an eighth to
/// a 32nd to the work.
const BORDERED_ROWS: RangeInclusive<usize> = 16..=64;

/// The most pixels in a band with a border, however wide the picture. They take 6 MB.
const MOST_BAND_PIXELS: usize = 2_000_000;

/// The rows in a band. Low bands even out the load and fit the CPU's cache. But shading and
/// texture count an extra row of samples above and below each band, so their bands are higher.
fn band_height(scene: &Scene, size: [usize; 2], threads: usize, batch_size: usize) -> usize {
    let [width, height] = size;
    let row = width * scene.samples.pow(2);
    let share = row * height / threads;
    let least_points = (share / FEWEST_BANDS).clamp(Batch::SIZE, batch_size);
    let points = (share / USUAL_BANDS).clamp(least_points, MOST_BAND_POINTS);
    let least = if scene.colors().has_surface() {
        let even_rows = height * scene.samples / threads / FEWEST_BORDERED_BANDS;
        let (fewest, most) = BORDERED_ROWS.into_inner();
        even_rows.clamp(fewest, most).div_ceil(scene.samples)
    } else {
        1
    };
    (points / row).max(least.min(MOST_BAND_PIXELS / width))
}

/// Cuts rows into bands.
pub fn bands(rows: Range<usize>, height: usize) -> impl Iterator<Item = Range<usize>> + Clone {
    let end = rows.end;
    rows.step_by(height)
        .map(move |start| start..end.min(start + height))
}
