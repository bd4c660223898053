//! Choosing the settings that depend on what a view shows: the stretch, max-iter and the colours' scale.

use super::Renderer;
use super::blank::note_counts;
use crate::engine::number::{Decimal, FloatExp};
use crate::engine::{Stretch, scattered_counts, unsqueezing};
use crate::paint::{Fit, Palette, Scaling, is_about, short_offset};
use crate::settings::{Choice, Scene, Settings};
use crate::support::error::Result;

/// Offsets that differ by less than this share of a cycle look the same.
const SAME_OFFSET: f64 = 0.01;

impl Renderer {
    /// Checks the settings and chooses the missing ones, looking at the view where that helps.
    pub fn resolve(&self, settings: &Settings) -> Result<Scene> {
        settings.resolve(self)
    }
}

impl Settings {
    fn resolve(&self, renderer: &Renderer) -> Result<Scene> {
        let mut scene = self.outline()?;
        scene.stretch = self.chosen_stretch(renderer, &scene)?;
        let max_iter = self.max_iter.given().copied();
        let zoom = scene.framing().zoom().to_float_exp();
        let fit_colors = !self.color_scale.is_given() && scene.palette.fitting(zoom) > 0.0;
        let holds_color = self.color_offset == Choice::Auto;
        if max_iter.is_some() && !fit_colors && !holds_color {
            return Ok(scene);
        }
        let survey = renderer.survey(&scene, max_iter)?;
        scene.max_iter = max_iter.unwrap_or_else(|| survey.max_iter());
        if let Some(steps) = survey.iterations_in_vain().filter(|_| max_iter.is_none()) {
            renderer.context.monitor.note_iterations_in_vain(steps);
        }
        if survey.stopped_short {
            renderer.context.monitor.note_stopped_short();
        }
        let is_gray = scene.palette.is_gray();
        let fits_gray = is_gray && max_iter.is_none() && !self.color_scale.is_given();
        let fit = scene.fit(&survey, zoom);
        if fit_colors || fits_gray {
            scene.color_scale = fit.scale;
        } else if !holds_color {
            return Ok(scene);
        }
        if !self.color_offset.is_given() {
            let scale = scene.color_scale;
            let held = if is_gray {
                Fit { scale, ..fit }.starting_at_pivot()
            } else if scale == fit.scale {
                Scaling::PLAIN.rescaled(fit)
            } else {
                // The middle count keeps the colour that it has at the automatic scale.
                let pivot = middle_position(renderer, &scene)?;
                Scaling::PLAIN.rescaled(fit).rescaled(Fit { scale, pivot })
            };
            scene.color_offset = short_offset(held.offset + self.offset_shift);
        }
        Ok(scene)
    }

    /// The stretch of `outline`, or for `auto` the one that undoes its squeeze.
    pub(super) fn chosen_stretch(&self, renderer: &Renderer, outline: &Scene) -> Result<Stretch> {
        if self.stretch != Choice::Auto {
            return Ok(outline.stretch);
        }
        let Stretch { ratio, degrees } = unsqueezing(&renderer.context, &outline.view())?;
        let ratio = Decimal::rounded(FloatExp::from(ratio), 4);
        // The longer the ellipse, the more digits its angle needs.
        let place = -2 - ratio.to_float_exp().log10() as i64;
        let degrees = Decimal::rounded(FloatExp::from(degrees), 15).rounded_at(place);
        Ok(Stretch::new(ratio.to_f64(), degrees.to_f64() % 180.0))
    }
}

/// Where the middle one of a scene's counts lies on its palette. A survey tells that only to a whole count.
fn middle_position(renderer: &Renderer, scene: &Scene) -> Result<f64> {
    let context = &renderer.context;
    let mut counts = scattered_counts(context, &scene.view(), scene.max_iter, scene.coloring)?;
    counts.retain(|count| count.is_finite());
    counts.sort_by(f64::total_cmp);
    let middle = counts.get(counts.len() / 2).copied().unwrap_or(0.0);
    Ok(scene.palette.position(middle, scene.max_iter as f64))
}

/// Which of the colours' scale and offset in stored `settings` we would choose ourselves. A picture
/// does not store that, but such values should follow the view when it moves on.
pub fn automatic_colors(renderer: &Renderer, settings: &Settings) -> Result<Vec<&'static str>> {
    let Some(&scale) = settings.color_scale.given() else {
        return Ok(Vec::new());
    };
    let mut open = Settings {
        color_scale: Choice::Open,
        color_offset: Choice::Open,
        ..settings.clone()
    };
    if open.palette.given().is_some_and(Palette::is_gray) && scale < 1.0 {
        open.max_iter = Choice::Open; // only then is gray fitted
    }
    let chosen = renderer.resolve(&open)?.scaling();
    if !is_about(scale, chosen.scale) {
        return Ok(Vec::new());
    }
    // Another size of picture gives a slightly different scale, and then any offset.
    let offset = settings.color_offset.given().unwrap_or(&chosen.offset);
    let is_shifted = scale == chosen.scale && (offset - chosen.offset).abs() > SAME_OFFSET;
    Ok(if is_shifted {
        vec!["color-scale"]
    } else {
        vec!["color-scale", "color-offset"]
    })
}

/// Takes note of a sample of a scene's counts, as if it had been painted.
pub fn note_sample(renderer: &Renderer, scene: &Scene) -> Result<()> {
    let context = &renderer.context;
    let counts = scattered_counts(context, &scene.view(), scene.max_iter, scene.coloring)?;
    note_counts(&context.monitor, &counts);
    Ok(())
}
