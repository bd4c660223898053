//! The frames of a video, resampled from counts that they share.
//!
//! The key frame of level `k` serves the frames that are from `2^k` to `2^(k + 1)` times as wide as the last. Toward
//! the wide end it fades into the next key, so the change from one to the other does not show.

use std::collections::btree_map::{BTreeMap, Entry};
use std::io::Write;
use std::ops::Range;

use super::Film;
use super::key_frame::{KeyFrame, Placement};
use super::path::Camera;
use crate::engine::number::FloatExp;
use crate::engine::{Area, Shortcut, Stretch, View};
use crate::format::{Format, ppm};
use crate::paint::Painter;
use crate::paint::light::{self, Light};
use crate::render::PageLayout;
use crate::render::Renderer;
use crate::render::bands;
use crate::settings::Scene;
use crate::support::error::{Error, Result};
use crate::support::parallel;

/// The samples along a pixel in the narrowest frame of a key, for each one that was asked for.
/// The widest has twice as many.
const DENSITY: f64 = 0.75;

/// The share of a doubling in which two keys are mixed.
const FADE: f64 = 0.35;

/// The most memory for a key. There are two at a time.
const MAX_KEY_BYTES: usize = 800_000_000;

/// Keys may have this share of the samples of all frames. Resampling costs the rest.
const WORTHWHILE: f64 = 0.8;

/// Each band paints a row of the key twice, which is little beside so many rows.
const BAND_ROWS: usize = 32;

impl Film {
    /// Writes these frames as one PPM after another, which is what `ffmpeg -f image2pipe` reads.
    ///
    /// They are resampled from one grid of counts for each doubling of the zoom. That is far quicker
    /// than drawing each [`frame`](Self::frame), and looks the same, though the bytes differ.
    ///
    /// ```
    /// use julia::{Film, Renderer, Settings};
    ///
    /// let mut settings = Settings::default();
    /// settings.set("center", "0,1")?.set("zoom", 8)?;
    /// settings.set("width", 32)?.set("height", 18)?.set("samples", 2)?;
    /// let renderer = Renderer::new()?;
    /// let film = Film::new(&renderer, &settings, 60, None)?;
    /// let mut frames = Vec::new();
    /// film.write_video(&renderer, 0..60, &mut frames)?;
    /// assert_eq!(frames.len(), 60 * ("P6\n32 18\n255\n".len() + 32 * 18 * 3));
    /// assert!(film.write_video(&renderer, 0..61, &mut frames).is_err());
    /// # Ok::<(), julia::Error>(())
    /// ```
    pub fn write_video(
        &self,
        renderer: &Renderer,
        frames: Range<usize>,
        out: &mut dyn Write,
    ) -> Result<()> {
        let count = self.path.steps + 1;
        if frames.end > count {
            let value = format!("{}:{}", frames.start, frames.end);
            return Err(Error::setting(
                "frames",
                value,
                format!("the film has {count} frames"),
            ));
        }
        let last = &self.path.last;
        let backend = renderer.context.hardware.backend;
        let resampler = Resampler {
            film: self,
            renderer,
            frames,
            view: last.view(),
            painter: Painter::new(last.colors(), last.max_iter, backend),
        };
        resampler.write(out)?;
        Ok(out.flush()?)
    }
}

/// Cuts some frames of a film from key frames.
struct Resampler<'a> {
    film: &'a Film,
    renderer: &'a Renderer,
    frames: Range<usize>,
    /// The last frame's.
    view: View,
    painter: Painter,
}

/// A key frame's part in a frame of the video.
#[derive(Clone, Copy)]
struct Layer {
    level: i64,
    weight: f32,
    placement: Placement,
}

impl Resampler<'_> {
    /// Each frame is drawn by itself if key frames would be slower, or too large.
    fn write(mut self, out: &mut dyn Write) -> Result<()> {
        let areas = self.areas();
        let mut keys = BTreeMap::new();
        for index in self.frames.clone() {
            let Some(scene) = self.film.frame(index) else {
                break;
            };
            let Some(areas) = &areas else {
                self.renderer.write(&scene, Format::Ppm, out)?;
                continue;
            };
            let layers = self.layers(index);
            keys.retain(|&level, _| layers.iter().any(|layer| layer.level == level));
            for &Layer { level, .. } in &layers {
                if let Entry::Vacant(place) = keys.entry(level) {
                    place.insert(self.key(level, areas[&level].clone())?);
                }
            }
            self.painter.recolor(scene.mapping());
            self.write_frame(&scene, &layers, &keys, out)?;
        }
        Ok(())
    }

    /// The samples of a key frame along one pixel of its narrowest frame.
    fn density(&self) -> f64 {
        (DENSITY * self.film.path.last.samples as f64).max(1.0)
    }

    /// The one or two key frames that a frame is made of.
    fn layers(&self, index: usize) -> Vec<Layer> {
        let doublings = self.film.path.camera(index).doublings;
        let level = doublings.floor() as i64;
        let layer = |level, weight| Layer {
            level,
            weight,
            placement: self.placement(index, level),
        };
        let faded = ((doublings - doublings.floor() - 1.0) / FADE + 1.0) as f32;
        if faded > 0.0 {
            vec![layer(level, 1.0 - faded), layer(level + 1, faded)]
        } else {
            vec![layer(level, 1.0)]
        }
    }

    fn placement(&self, index: usize, level: i64) -> Placement {
        let Camera { doublings, shares } = self.film.path.camera(index);
        let ratio = self.density() * FloatExp::exp2(doublings - level as f64).to_f64();
        Placement {
            start: [0, 1].map(|axis| (shares[axis] - 0.5) * self.view.size[axis] as f64 * ratio),
            ratio,
        }
    }

    /// The area that each key needs, unless the frames are better drawn one by one.
    fn areas(&self) -> Option<BTreeMap<i64, Area>> {
        let last = &self.film.path.last;
        if last.stretch != Stretch::NONE {
            return None; // each frame has another, so their samples do not line up
        }
        // Axes take some rows above the plot.
        let rows = if last.axes {
            0..self.view.size[1]
        } else {
            last.rows.clone()
        };
        let pixels = [0..self.view.size[0], rows].map(|span| span.start as i64..span.end as i64);
        let mut areas = BTreeMap::<i64, Area>::new();
        for layer in self.frames.clone().flat_map(|index| self.layers(index)) {
            let [columns, rows] = [0, 1].map(|axis| layer.placement.covered(axis, &pixels[axis]));
            let needed = Area { columns, rows };
            let area = areas.entry(layer.level).or_insert(needed.clone());
            *area = area.enclosing(&needed);
        }
        let sizes = areas
            .values()
            .map(|area| area.size().iter().map(|&side| side as f64).product::<f64>());
        let one_by_one = (self.view.size[0] * last.rows.len() * last.samples.pow(2)) as f64
            * self.frames.len() as f64;
        let fits = sizes.clone().all(|size| {
            size <= (MAX_KEY_BYTES / KeyFrame::sample_bytes(self.painter.colors())) as f64
        });
        let is_quicker = sizes.sum::<f64>() < WORTHWHILE * one_by_one;
        (fits && is_quicker).then_some(areas)
    }

    fn key(&self, level: i64, area: Area) -> Result<KeyFrame> {
        let density = self.density();
        let mut view = self.view.clone();
        view.pixel_size = view
            .pixel_size
            .map(|step| step * FloatExp::new(1.0 / density, level as f64));
        // As large as its widest frame, so that the deepest frame's reference orbit serves it.
        view.size = view
            .size
            .map(|pixels| (2.0 * density * pixels as f64).ceil() as usize);
        let max_iter = if self.renderer.context.shortcuts.has(Shortcut::VideoMaxIter) {
            self.film.max_iter_of_level(level as f64)
        } else {
            self.film.path.last.max_iter
        };
        KeyFrame::new(&self.renderer.context, &view, area, max_iter, &self.painter)
    }

    fn write_frame(
        &self,
        scene: &Scene,
        layers: &[Layer],
        keys: &BTreeMap<i64, KeyFrame>,
        out: &mut dyn Write,
    ) -> Result<()> {
        let context = &self.renderer.context;
        let layout = PageLayout::new(context, scene, &self.painter)?;
        let draw = |sums: &mut Vec<Light>, rows: Range<usize>| {
            context.monitor.add_rows(rows.len());
            layout.draw(rows, &mut |area| {
                let mut pixels = vec![[0; 3]; area.size().iter().product()];
                sums.clear();
                sums.resize(pixels.len(), Light::default());
                for layer in layers {
                    let key = &keys[&layer.level];
                    key.add_to(sums, layer.weight, &area, layer.placement, &self.painter);
                }
                light::encode(sums, &mut pixels);
                pixels
            })
        };
        let bands = bands(scene.rows.clone(), BAND_ROWS);
        let workers = bands.clone().take(context.hardware.threads).count();
        parallel::ordered(workers, bands, draw, |bands| {
            ppm::write(out, scene.size(), bands)
        })?;
        context.monitor.check()
    }
}
