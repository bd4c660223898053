//! The frames of a video, resampled from counts that they share.
//!
//! KeyFrame `k` serves the frames that are from `2^k` to `2^(k + 1)` times as wide as the last. Toward
//! the wide end it fades into the next key, so the change from one to the other does not show.
//!
//! All is `#[inline]`, so that only a program that makes videos compiles it.

use std::io::Write;
use std::ops::Range;

use super::Film;
use super::key_frame::{KeyFrame, Placement};
use crate::engine::number::Wide;
use crate::engine::{Area, MAX_DEEP_ITER, View};
use crate::format::{Format, ppm_header};
use crate::paint::Painter;
use crate::paint::light::{self, Light};
use crate::render::PageLayout;
use crate::render::Renderer;
use crate::render::{bands, write_raw};
use crate::settings::Scene;
use crate::support::error::Result;
use crate::support::parallel;

/// The samples along a pixel in the narrowest frame of a key, for each one that was asked for.
/// The widest has twice as many.
const DENSITY: f64 = 0.75;

/// The share of a doubling in which two keys are mixed.
const FADE: f64 = 0.35;

/// The most memory for a key. There are two at a time.
const MAX_KEY_BYTES: usize = 800_000_000;

/// Some frames of a film, and the keys that they need.
pub struct Resampler<'a> {
    film: &'a Film,
    renderer: &'a Renderer,
    frames: Range<usize>,
    /// The last frame's.
    view: View,
    painter: Painter,
}

impl<'a> Resampler<'a> {
    /// The frames must be the film's.
    #[inline]
    pub fn new(film: &'a Film, renderer: &'a Renderer, frames: Range<usize>) -> Resampler<'a> {
        let last = &film.path.last;
        let painter = Painter::new(
            last.colors(),
            last.max_iter,
            renderer.context.engine.backend,
        );
        Resampler {
            film,
            renderer,
            frames,
            view: last.view(),
            painter,
        }
    }

    /// Writes the frames as PPMs. Each is drawn by itself if keys would be slower, or too large.
    #[inline]
    pub fn write(mut self, out: &mut dyn Write) -> Result<()> {
        let areas = self.areas();
        let mut keys: Vec<(i64, KeyFrame)> = Vec::new();
        for (index, scene) in self
            .frames
            .clone()
            .map_while(|index| Some((index, self.film.frame(index)?)))
        {
            let Some(areas) = &areas else {
                self.renderer.write(&scene, Format::Ppm, out)?;
                continue;
            };
            let mix = self.mix(index);
            keys.retain(|key| mix.iter().any(|part| part.0 == key.0));
            for (level, area) in mix
                .iter()
                .filter_map(|part| areas.iter().rfind(|area| area.0 == part.0))
            {
                if keys.iter().all(|key| key.0 != *level) {
                    keys.push((*level, self.key(*level, area.clone())?));
                }
            }
            let parts = mix.iter().filter_map(|&(level, weight)| {
                let (_, key) = keys.iter().find(|key| key.0 == level)?;
                Some((key, weight, self.placement(index, level)))
            });
            let parts: Vec<_> = parts.collect();
            self.painter.recolor(scene.color_scale, scene.color_offset);
            self.write_frame(&scene, &parts, out)?;
        }
        Ok(())
    }

    #[inline]
    fn density(&self) -> f64 {
        (DENSITY * self.film.path.last.samples as f64).max(1.0)
    }

    /// The keys of a frame, and their weights.
    #[inline]
    fn mix(&self, index: usize) -> Vec<(i64, f32)> {
        let doublings = self.film.path.camera(index).0;
        let level = doublings.floor() as i64;
        match ((doublings - doublings.floor() - 1.0) / FADE + 1.0) as f32 {
            next if next > 0.0 => vec![(level, 1.0 - next), (level + 1, next)],
            _ => vec![(level, 1.0)],
        }
    }

    #[inline]
    fn placement(&self, index: usize, level: i64) -> Placement {
        let (doublings, shares) = self.film.path.camera(index);
        let ratio = self.density() * (doublings - level as f64).exp2();
        Placement {
            start: [0, 1].map(|axis| (shares[axis] - 0.5) * self.view.size[axis] as f64 * ratio),
            ratio,
        }
    }

    /// The area that each key needs, unless the frames are better drawn one by one.
    #[inline]
    fn areas(&self) -> Option<Vec<(i64, Area)>> {
        let last = &self.film.path.last;
        // Axes take some rows above the plot.
        let rows = if last.axes {
            0..self.view.size[1]
        } else {
            last.rows.clone()
        };
        let pixels = [0..self.view.size[0], rows].map(|span| span.start as i64..span.end as i64);
        let mut areas = Vec::<(i64, Area)>::new();
        for index in self.frames.clone() {
            for (level, _) in self.mix(index) {
                let [columns, rows] =
                    [0, 1].map(|axis| self.placement(index, level).covered(axis, &pixels[axis]));
                // Levels come in order, so a frame's are among the latest.
                let Some((_, area)) = areas.iter_mut().rev().take(3).find(|area| area.0 == level)
                else {
                    areas.push((level, Area { columns, rows }));
                    continue;
                };
                for (span, more) in [(&mut area.columns, columns), (&mut area.rows, rows)] {
                    *span = span.start.min(more.start)..span.end.max(more.end);
                }
            }
        }
        let sizes = areas
            .iter()
            .map(|(_, area)| area.size().iter().map(|&side| side as f64).product::<f64>());
        let each = (self.view.size[0] * last.rows.len() * last.samples.pow(2)) as f64
            * self.frames.len() as f64;
        let fits = sizes
            .clone()
            .all(|size| size <= (MAX_KEY_BYTES / KeyFrame::sample_bytes(&self.painter)) as f64);
        // A key's finer samples may need deep numbers where the frames do not.
        (fits && sizes.sum::<f64>() < 0.8 * each && last.max_iter <= MAX_DEEP_ITER).then_some(areas)
    }

    #[inline]
    fn key(&self, level: i64, area: Area) -> Result<KeyFrame> {
        let density = self.density();
        let mut view = self.view.clone();
        view.step = view
            .step
            .map(|step| step * Wide::exp2(level as f64 - density.log2()));
        // As large as its widest frame, so that the deepest frame's reference orbit serves it.
        view.size = view
            .size
            .map(|pixels| (2.0 * density * pixels as f64).ceil() as usize);
        KeyFrame::new(
            &self.renderer.context,
            &view,
            area,
            self.film.path.last.max_iter,
            &self.painter,
        )
    }

    #[inline]
    fn write_frame(
        &self,
        scene: &Scene,
        parts: &[(&KeyFrame, f32, Placement)],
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
                for &(key, weight, placement) in parts {
                    key.add_to(sums, weight, &area, placement, &self.painter);
                }
                light::encode(sums, &mut pixels);
                pixels
            })
        };
        let bands = bands(scene.rows.clone(), 32);
        let workers = bands.clone().take(context.engine.threads).count();
        parallel::ordered(workers, bands, draw, |bands| {
            write_raw(out, ppm_header(scene.size()), bands)
        })?;
        context.monitor.check()
    }
}
