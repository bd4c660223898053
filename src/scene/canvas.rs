//! A scene made ready for drawing, one band of rows at a time.

use std::ops::Range;

use super::Scene;
use crate::engine::{Batch, Counting, Monitor, Sampler, Survey, Symmetry, View, Workshop};
use crate::error::Result;
use crate::format::push_npy_counts;
use crate::paint::{Axes, Margins, Painter, Rgb};

/// What a thread keeps from band to band.
#[derive(Default)]
pub struct Scratch {
    batch: Batch,
    slots: Vec<f64>,
}

pub struct Canvas<'a> {
    scene: &'a Scene,
    view: View,
    sampler: Sampler,
    painter: Painter,
    monitor: Monitor,
    axes: Option<Axes>,
}

impl Canvas<'_> {
    pub fn new<'a>(workshop: &Workshop, scene: &'a Scene) -> Result<Canvas<'a>> {
        let (view, max_iter, smooth) = (scene.view(), scene.max_iter, scene.smooth);
        let painter = Painter::new(&scene.colors(), max_iter, workshop.engine.backend);
        let survey = scene
            .axes
            .then(|| Survey::new(workshop, &view, Some(max_iter)))
            .transpose()?;
        Ok(Canvas {
            scene,
            sampler: workshop.sampler(&view, Counting { max_iter, smooth })?,
            axes: survey
                .map(|survey| Axes::new(scene.whole_size(), &view, &survey, &painter, smooth)),
            painter,
            monitor: workshop.monitor.clone(),
            view,
        })
    }

    /// The symmetry of the whole picture, which axes would break.
    pub fn symmetry(&self) -> Option<Symmetry> {
        self.sampler.symmetry().filter(|_| self.axes.is_none())
    }

    /// These rows as the data of a `.npy`. The scene must have no axes.
    pub fn counts(&self, rows: Range<usize>, Scratch { batch, .. }: &mut Scratch) -> Vec<u8> {
        let width = self.view.size[0];
        let (pixels, mut data) = (
            rows.start * width..rows.end * width,
            Vec::with_capacity(4 * rows.len() * width),
        );
        for start in pixels.clone().step_by(Batch::SIZE) {
            self.count(start..pixels.end.min(start + Batch::SIZE), batch);
            push_npy_counts(batch.counts(), &mut data);
        }
        data
    }

    /// These rows, three bytes a pixel.
    pub fn pixels(&self, rows: Range<usize>, scratch: &mut Scratch) -> Vec<u8> {
        let Some(axes) = &self.axes else {
            return self.plot(rows, scratch).into_flattened();
        };
        let ([left, top], [width, height]) =
            (Margins::of(self.scene.whole_size()).corner, self.view.size);
        let [first, end] = [rows.start, rows.end].map(|row| row.saturating_sub(top).min(height));
        let plot = self.plot(first..end, scratch);
        let mut paper = axes.draw(rows.clone());
        let lines = paper
            .chunks_mut(self.scene.width)
            .skip(top.saturating_sub(rows.start));
        for (line, plot) in lines.zip(plot.chunks(width)) {
            line[left..left + width].copy_from_slice(plot);
        }
        paper.into_flattened()
    }

    fn plot(&self, rows: Range<usize>, Scratch { batch, slots }: &mut Scratch) -> Vec<Rgb> {
        let width = self.view.size[0];
        let mut pixels = vec![[0; 3]; rows.len() * width];
        let batches = (pixels.len() * self.scene.samples.pow(2)).div_ceil(Batch::SIZE);
        let size = pixels.len().div_ceil(batches.max(1)).max(1);
        for (start, run) in (rows.start * width..)
            .step_by(size)
            .zip(pixels.chunks_mut(size))
        {
            self.count(start..start + run.len(), batch);
            self.monitor.witness(batch.counts());
            self.painter.paint(batch.counts(), run, slots);
        }
        pixels
    }

    /// Counts the samples of a run of pixels.
    fn count(&self, pixels: Range<usize>, batch: &mut Batch) {
        batch.clear();
        batch.push_pixels(pixels, self.view.size[0], self.view.origin());
        if self.scene.samples > 1 {
            batch.subdivide(self.scene.samples);
        }
        self.sampler.count(batch);
    }
}
