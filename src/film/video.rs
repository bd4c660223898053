//! The frames of a video, resampled from counts that they share.

use std::io::Write;
use std::ops::Range;

use super::Film;
use super::plan::prepare_frame;
use super::shot::{Shot, lines_up};
use crate::engine::Shortcut;
use crate::format::{Format, ppm};
use crate::paint::{Painter, light};
use crate::render::{PageLayout, Renderer, bands};
use crate::settings::Scene;
use crate::support::error::{Error, Result};
use crate::support::parallel;

/// The number of rows in a band of a frame. Neighbouring bands both paint one row of samples, which costs
/// little at this height.
const BAND_ROWS: usize = 32;

/// The most pixels of a frame that is kept in memory, to be written again in a hold.
const MAX_HELD_PIXELS: usize = 1 << 26;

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
        let count = self.frame_count();
        if frames.end > count {
            let value = format!("{}:{}", frames.start, frames.end);
            let reason = format!("the film has {count} frames");
            return Err(Error::setting("frames", value, reason));
        }
        // The whole film is planned, so that its shares join to the same bytes.
        for run in self.runs(0..count) {
            if run.frames[0] < frames.end && frames.start < run.end {
                self.write_run(renderer, &run, &frames, out)?;
            }
        }
        Ok(out.flush()?)
    }

    /// Cuts frames into runs. Either all the frames of a run line up with one anchor, or none does.
    fn runs(&self, frames: Range<usize>) -> Vec<Run> {
        let [width, height] = self.path.last().size();
        let can_hold = width.saturating_mul(height) <= MAX_HELD_PIXELS;
        let mut runs: Vec<Run> = Vec::new();
        let mut previous = None;
        for index in frames {
            let scene = self.frame(index);
            let (_, anchor) = self.path.camera(index);
            let is_in_line = |scene| lines_up(scene, &self.path.keys[anchor]);
            let anchor = scene.as_ref().is_some_and(is_in_line).then_some(anchor);
            match runs.last_mut() {
                Some(run) if can_hold && scene == previous => run.end = index + 1,
                Some(run) if run.anchor == anchor => {
                    run.frames.push(index);
                    run.end = index + 1;
                }
                _ => runs.push(Run {
                    anchor,
                    frames: vec![index],
                    end: index + 1,
                }),
            }
            previous = scene;
        }
        runs
    }

    /// Writes those frames of a run that are in the `share`.
    fn write_run(
        &self,
        renderer: &Renderer,
        run: &Run,
        share: &Range<usize>,
        out: &mut dyn Write,
    ) -> Result<()> {
        let context = &renderer.context;
        let mut shot = run.anchor.and_then(|_| Shot::new(self, &run.frames));
        if shot.is_some() {
            self.prepare_reference(renderer, run.frames[0])?;
        }
        let last = self.path.last();
        let mut painter = Painter::new(last.colors(), context.hardware.backend);
        let mut previous = None;
        let ends = run.frames.iter().skip(1).chain([&run.end]);
        for (&index, &end) in run.frames.iter().zip(ends) {
            let copies = (index.max(share.start)..end.min(share.end)).len();
            let Some(scene) = (copies > 0).then(|| self.frame(index)).flatten() else {
                continue;
            };
            let mut write = |out: &mut dyn Write| match &mut shot {
                Some(shot) => cut_frame(renderer, shot, index, &scene, &mut painter, out),
                None => {
                    prepare_frame(self, renderer, previous, index)?;
                    let mut scene = scene.clone();
                    if context.shortcuts.has(Shortcut::VideoMaxIter) {
                        scene.max_iter = self.limits.enough_for(&self.path, index);
                    }
                    renderer.write(&scene, Format::Ppm, out)
                }
            };
            if copies == 1 {
                write(out)?;
            } else {
                let mut held = Vec::new();
                write(&mut held)?;
                (0..copies).try_for_each(|_| out.write_all(&held))?;
                context.monitor.add_rows((copies - 1) * scene.size()[1]);
            }
            previous = Some(index);
        }
        Ok(())
    }
}

/// Consecutive frames that are all cut from shared samples, or all drawn by themselves.
struct Run {
    /// The key whose samples the frames can share, if there is one.
    anchor: Option<usize>,
    /// The numbers of the run's frames. A frame that is left out repeats the one before it.
    frames: Vec<usize>,
    /// The number of the first frame after the run.
    end: usize,
}

/// Resamples the frame `index`, which has this `scene`, from a shot's samples, and writes it.
fn cut_frame(
    renderer: &Renderer,
    shot: &mut Shot,
    index: usize,
    scene: &Scene,
    painter: &mut Painter,
    out: &mut dyn Write,
) -> Result<()> {
    let context = &renderer.context;
    let cut = shot.cut(index, scene);
    painter.recolor(scene.colors());
    shot.prepare(&cut, context, painter)?;

    let layout = PageLayout::new(context, scene, painter)?;
    let draw = |(): &mut (), rows: Range<usize>| {
        context.monitor.add_rows(rows.len());
        layout.draw(rows, &mut |area| {
            let lights = shot.draw(&cut, &area, painter);
            let mut pixels = vec![[0; 3]; lights.len()];
            light::encode(&lights, &mut pixels);
            pixels
        })
    };
    let bands = bands(scene.rows(), BAND_ROWS);
    let workers = bands.clone().take(context.hardware.threads).count();
    parallel::ordered(workers, bands, draw, |bands| {
        ppm::write(out, scene.size(), bands)
    })?;
    context.monitor.check()
}
