//! A scene's escape counts, as a value for other programs.

use std::io::{self, Write};

use super::renderer::{Bands, Content, Renderer, Window, room_for_pixels};
use crate::engine::{Channel, Workspace};
use crate::format::npy::{self, Number};
use crate::settings::Scene;
use crate::support::error::Result;

/// The escape count at the centre of each pixel, as an `.npy` holds them.
///
/// A count is the number, from 0, of the first step that ends outside radius 2. It is `None` for a
/// point that is still within that radius after max-iter steps.
#[derive(Debug, Clone, PartialEq)]
pub struct Counts {
    size: [usize; 2],
    /// Row by row, and infinite inside.
    values: Vec<f64>,
}

impl Counts {
    /// The width and height.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// All the counts, row by row from the top.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<u64>> {
        self.values.iter().copied().map(whole)
    }

    /// The count in column `x` of row `y`.
    ///
    /// # Panics
    /// If that pixel is outside [`size`](Self::size).
    pub fn at(&self, x: usize, y: usize) -> Option<u64> {
        whole(self.value_at(x, y))
    }

    fn value_at(&self, x: usize, y: usize) -> f64 {
        let [width, height] = self.size;
        assert!(x < width && y < height, "there is no pixel {x}, {y}");
        self.values[y * width + x]
    }
}

fn whole(value: f64) -> Option<u64> {
    smooth(value).map(|count| count as u64)
}

fn smooth(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

/// The smooth count at the centre of each pixel: the number that a picture is coloured from.
///
/// In power N it is `n - log(ln |z|) / log N`, where z is the orbit's first point outside radius 256,
/// after n iterations. It is `None` for just the points whose whole count is.
#[derive(Debug, Clone, PartialEq)]
pub struct SmoothCounts(Counts);

impl SmoothCounts {
    /// The width and height.
    pub fn size(&self) -> [usize; 2] {
        self.0.size
    }

    /// All the counts, row by row from the top.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<f64>> {
        self.0.values.iter().copied().map(smooth)
    }

    /// The count in column `x` of row `y`.
    ///
    /// # Panics
    /// If that pixel is outside [`size`](Self::size).
    pub fn at(&self, x: usize, y: usize) -> Option<f64> {
        smooth(self.0.value_at(x, y))
    }
}

impl Renderer {
    /// Counts the pixels of a scene, whatever its colours, samples and axes. They take 8 bytes each,
    /// and more than 4e9 of them are refused.
    ///
    /// ```
    /// let renderer = julia::Renderer::new()?;
    /// let mut settings = julia::Settings::default();
    /// settings.set("width", 30)?.set("height", 20)?;
    /// let counts = renderer.counts(&renderer.resolve(&settings)?)?;
    /// assert_eq!(counts.at(0, 0), Some(0)); // the corner escapes at once
    /// assert_eq!(counts.at(19, 10), None); // this is in the cardioid
    /// assert_eq!(counts.iter().len(), 600);
    /// # Ok::<(), julia::Error>(())
    /// ```
    pub fn counts(&self, scene: &Scene) -> Result<Counts> {
        self.collect_counts(scene, Channel::Whole)
    }

    /// Like [`counts`](Self::counts), but with the fractions that keep a colouring free of rings.
    ///
    /// ```
    /// let renderer = julia::Renderer::new()?;
    /// let mut settings = julia::Settings::default();
    /// settings.set("center", 1)?.set("width", 1)?.set("height", 1)?;
    /// let counts = renderer.smooth_counts(&renderer.resolve(&settings)?)?;
    /// // The orbit of 1 is 1, 2, 5, 26, 677.
    /// assert!((counts.at(0, 0).unwrap() - (5.0 - 677f64.ln().log2())).abs() < 1e-6);
    /// # Ok::<(), julia::Error>(())
    /// ```
    pub fn smooth_counts(&self, scene: &Scene) -> Result<SmoothCounts> {
        self.collect_counts(scene, Channel::Smooth)
            .map(SmoothCounts)
    }

    fn collect_counts(&self, scene: &Scene, channel: Channel) -> Result<Counts> {
        let size = scene.size();
        let mut values = room_for_pixels(size, 1)?;
        self.draw_counts(scene, channel, 1, |counts| counts, &mut |bands| {
            bands.for_each(|band| values.extend(band));
            Ok(())
        })?;
        Ok(Counts { size, values })
    }

    /// Writes the counts of one channel as a `.npy`.
    pub(super) fn write_counts(
        &self,
        scene: &Scene,
        channel: Channel,
        out: &mut dyn Write,
    ) -> Result<()> {
        let number = match channel {
            Channel::Whole => Number::holding(scene.max_iter),
            _ => Number::F64,
        };
        let encode = |counts: Vec<f64>| number.encode(&counts);
        self.draw_counts(scene, channel, number.bytes(), encode, &mut |bands| {
            npy::write(out, scene.size(), number, bands)
        })?;
        Ok(out.flush()?)
    }

    /// Hands `consume` what `convert` makes of each band of counts: `pixel_len` items for a pixel.
    fn draw_counts<T: Copy + Send>(
        &self,
        scene: &Scene,
        channel: Channel,
        pixel_len: usize,
        convert: impl Fn(Vec<f64>) -> Vec<T> + Sync,
        consume: &mut dyn FnMut(Bands<T>) -> io::Result<()>,
    ) -> Result<()> {
        let scene = scene.for_counts(channel);
        let window = Window::whole(&scene);
        let plot = self.plot(&scene)?;
        let band = |rows, workspace: &mut Workspace| {
            convert(plot.counts(window.area_of(&rows), workspace))
        };
        let content = Content {
            pixel_len,
            band: &band,
        };
        self.draw(&scene, &plot, window, content, consume)
    }
}

/// Writes a scene's smooth counts as a `.npy` of `<f8`, with NaN inside.
pub fn write_smooth_counts(renderer: &Renderer, scene: &Scene, out: &mut dyn Write) -> Result<()> {
    renderer.write_counts(scene, Channel::Smooth, out)
}
