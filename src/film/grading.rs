//! One max-iter for a whole film, and colours that glide from frame to frame.
//!
//! A scale that gives a deep view contrast would turn the whole set into noise. So some frames
//! are surveyed, and the scale glides between theirs. Meanwhile the offset holds the colour of each
//! frame's middle count still.

use super::path::Path;
use crate::engine::number::Wide;
use crate::engine::{Context, Survey};
use crate::paint::{Fit, Mapping, Palette, short_offset, short_scale};
use crate::settings::Settings;
use crate::support::error::Result;

/// The most spans between surveyed frames.
const MAX_SPANS: usize = 256;

/// How the colours change along a film.
#[derive(Clone, Copy, PartialEq)]
enum Grading {
    /// Every frame has those of the last.
    Constant,
    /// The scale follows the counts, and the palette's cycle turns so as to hide that.
    Gliding,
    /// `gray` has no cycle, so each frame is white where its own counts start.
    Gray,
}

impl Grading {
    fn of(path: &Path) -> Grading {
        let last = &path.last;
        let is_deep = |index| last.palette.fitting(path.zoom(index)) > 0.0;
        // On the way out of the deep, colours that somebody chose are left alone.
        let leaves_the_deep = is_deep(0) && last.mapping() == Mapping::PLAIN;
        if last.palette == Palette::Gray && last.color_scale < 1.0 {
            Grading::Gray
        } else if is_deep(path.steps) || leaves_the_deep {
            Grading::Gliding
        } else {
            Grading::Constant
        }
    }
}

/// A frame that has been surveyed.
struct Stop {
    survey: Survey,
    zoom: Wide,
}

/// Each frame's colours. An automatic max-iter is raised to suit the frame that needs most.
pub fn suit_all_frames(
    context: &Context,
    path: &mut Path,
    settings: &Settings,
) -> Result<Vec<Mapping>> {
    let grading = Grading::of(path);
    let given = settings.max_iter.given().copied();
    let mut colors = vec![path.last.mapping(); path.steps + 1];
    if path.steps == 0 || grading == Grading::Constant && given.is_some() {
        return Ok(colors);
    }

    let spans = ((path.doublings.abs() / 2.0) as usize).clamp(1, MAX_SPANS.min(path.steps));
    let stops = survey(context, path, spans, given)?;
    if given.is_none() {
        let needs = stops.iter().map(|stop| stop.survey.max_iter());
        path.last.max_iter = needs.fold(path.last.max_iter, u64::max);
    }
    match grading {
        Grading::Constant => {}
        Grading::Gliding => {
            let fits = gliding_fits(path, &stops);
            glide(&mut colors, &fits, |scale| scale);
            if path.last.palette.fitting(path.zoom(0)) == 0.0 {
                open_unshifted(&mut colors);
            }
        }
        Grading::Gray => {
            let fit = |stop: &Stop| Palette::fit_gray(&stop.survey, path.last.max_iter);
            let fits: Vec<Fit> = stops.iter().map(fit).collect();
            let end = colors.len() - usize::from(settings.color_scale.is_given());
            for (index, mapping) in colors[..end].iter_mut().enumerate() {
                *mapping = between(&fits, index, path.steps, |scale| scale).starting_at_pivot();
            }
        }
    }
    Ok(colors)
}

/// A fit for each stop. Their scales change smoothly, and end on that of the last frame.
fn gliding_fits(path: &Path, stops: &[Stop]) -> Vec<Fit> {
    let palette = &path.last.palette;
    let last_scale = path.last.color_scale;
    let last = stops.len() - 1;

    let mut rough: Vec<Fit> = Vec::new();
    for stop in stops {
        let is_all_inside = stop.survey.quantile(0.5).is_none();
        rough.push(match rough.last() {
            Some(&earlier) if is_all_inside => earlier,
            _ => palette.fit(&stop.survey, stop.zoom),
        });
    }
    let mut fits = rough.clone();
    for (fit, near) in fits[1..].iter_mut().zip(rough.windows(3)) {
        fit.scale = (near[0].scale * near[1].scale * near[1].scale * near[2].scale).powf(0.25);
    }
    fits[last].scale = last_scale;

    // A scale that somebody chose is approached step by step, as the frames get deep.
    let automatic = palette.fit(&stops[last].survey, stops[last].zoom).scale;
    if (last_scale / automatic).ln().abs() >= 0.2 {
        let ratio = last_scale / rough[last].scale;
        for (fit, stop) in fits[..last].iter_mut().zip(stops) {
            let share = (palette.fitting(stop.zoom) / palette.fitting(stops[last].zoom)).min(1.0);
            let scale = fit.scale * ratio.powf(share);
            fit.scale = scale.clamp(last_scale.min(1.0), last_scale.max(1.0));
        }
    }
    fits
}

/// As the first release chose them.
pub fn suit_last_frame(
    context: &Context,
    path: &mut Path,
    settings: &Settings,
) -> Result<Vec<Mapping>> {
    let palette = &path.last.palette.clone();
    if *palette == Palette::Gray && !settings.color_scale.is_given() {
        path.last.color_scale = 1.0;
        path.last.color_offset = settings.with_defaults().color_offset;
    }
    if path.doublings < 0.0 && !settings.max_iter.is_given() {
        let needed = Survey::new(context, &path.scene(0).view(), None)?.max_iter();
        path.last.max_iter = path.last.max_iter.max(needed);
    }
    let last = path.last.color_scale;
    let mut colors = vec![path.last.mapping(); path.steps + 1];
    if last < 0.25 && palette.fitting(path.zoom(path.steps)) > 0.0 && path.steps > 0 {
        let spans = (path.steps / 24).clamp(1, MAX_SPANS);
        let stops = survey(context, path, spans, Some(path.last.max_iter))?;
        let fit = |stop: &Stop| palette.fit(&stop.survey, stop.zoom);
        let fits: Vec<Fit> = stops.iter().map(fit).collect();
        glide(&mut colors, &fits, |scale| {
            (last * scale / fits[spans].scale).clamp(last, 1.0)
        });
    }
    Ok(colors)
}

/// Surveys the frames at the ends of equal spans.
fn survey(
    context: &Context,
    path: &Path,
    spans: usize,
    max_iter: Option<u64>,
) -> Result<Vec<Stop>> {
    let mut frames: Vec<usize> = (0..=spans).map(|stop| stop * path.steps / spans).collect();
    // The deepest comes first, since its reference orbit serves the others.
    let is_reversed = path.deepest() > 0;
    if is_reversed {
        frames.reverse();
    }
    let mut stops = Vec::new();
    for index in frames {
        stops.push(Stop {
            survey: Survey::new(context, &path.scene(index).view(), max_iter)?,
            zoom: path.zoom(index),
        });
    }
    if is_reversed {
        stops.reverse();
    }
    Ok(stops)
}

/// The fit of a frame, from those of the stops on either side of it.
fn between(fits: &[Fit], index: usize, steps: usize, adjust: impl Fn(f64) -> f64) -> Fit {
    let place = (index * (fits.len() - 1)) as f64 / steps as f64;
    let before = fits[place.floor() as usize];
    let after = fits[place.ceil() as usize];
    let share = place.fract();
    let scale = before.scale * (after.scale / before.scale).powf(share);
    Fit {
        scale: short_scale(adjust(scale), 6),
        pivot: before.pivot + (after.pivot - before.pivot) * share,
    }
}

/// Works back from the colours of the last frame.
fn glide(colors: &mut [Mapping], fits: &[Fit], adjust: impl Fn(f64) -> f64) {
    let steps = colors.len() - 1;
    for index in (0..steps).rev() {
        colors[index] = colors[index + 1].rescaled(between(fits, index, steps, &adjust));
    }
}

/// Lets the offset drift, by half a cycle at most, so that it is 0 in the first frame.
fn open_unshifted(colors: &mut [Mapping]) {
    let drift = colors[0].offset.round() - colors[0].offset;
    let steps = colors.len() - 1;
    for (index, mapping) in colors[..steps].iter_mut().enumerate() {
        let share = 1.0 - index as f64 / steps as f64;
        mapping.offset = short_offset(mapping.offset + drift * share);
    }
}
