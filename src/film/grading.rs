//! One max-iter for a whole film, and colours that glide from frame to frame.
//!
//! A scale that gives a deep view contrast would turn the whole set into noise. So some frames
//! are surveyed, and the scale glides between theirs. Meanwhile the offset holds the colour of each
//! frame's middle count still.

use super::joining::{Grade, join};
use super::path::Path;
use crate::engine::number::FloatExp;
use crate::engine::{Context, Survey};
use crate::paint::{Fit, Mapping, Palette, is_about, short_offset, short_scale};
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
    zoom: FloatExp,
}

/// What is chosen for each frame of a film.
#[derive(Debug, Clone)]
pub struct Grades {
    pub colors: Vec<Grade>,
    /// Whether the colours follow the counts. If not, every frame has those that were asked for.
    pub is_fitted: bool,
    /// The automatic max-iter of frames at equal spans, if the film's is automatic.
    pub needs: Vec<u64>,
}

/// Chooses each frame's colours. An automatic max-iter is raised to suit the frame that needs most.
pub fn grade(context: &Context, path: &mut Path, settings: &Settings) -> Result<Grades> {
    let grading = Grading::of(path);
    let given = settings.max_iter.given().copied();
    let last = Grade {
        mapping: path.last.mapping(),
        pivot: 0.0,
    };
    let mut grades = Grades {
        colors: vec![last; path.steps + 1],
        is_fitted: grading != Grading::Constant
            || path.last.palette == Palette::Gray && given.is_none(),
        needs: Vec::new(),
    };
    if path.steps == 0 || grading == Grading::Constant && given.is_some() {
        return Ok(grades);
    }

    let spans = ((path.doublings.abs() * path.top_speed() / 2.0) as usize)
        .clamp(1, MAX_SPANS.min(path.steps));
    let stops = survey(context, path, spans, given)?;
    if given.is_none() {
        grades.needs = stops.iter().map(|stop| stop.survey.max_iter()).collect();
        let needs = grades.needs.iter().copied();
        path.last.max_iter = needs.fold(path.last.max_iter, u64::max);
        if stops.iter().any(|stop| stop.survey.stopped_short) {
            context.monitor.note_stopped_short();
        }
    }
    match grading {
        Grading::Constant => {}
        Grading::Gliding => {
            glide(&mut grades.colors, &gliding_fits(path, &stops));
            if path.last.palette.fitting(path.zoom(0)) == 0.0 {
                open_unshifted(&mut grades.colors, path);
            }
        }
        Grading::Gray => follow_gray(&mut grades.colors, path, &stops, settings),
    }
    Ok(grades)
}

/// Fits `gray` to each frame, unless its scale is somebody's own.
fn follow_gray(colors: &mut [Grade], path: &Path, stops: &[Stop], settings: &Settings) {
    let fit = |stop: &Stop| Palette::fit_gray(&stop.survey, path.last.max_iter);
    let fits: Vec<Fit> = stops.iter().map(fit).collect();
    let has_scale = settings.color_scale.is_given();
    if has_scale && !is_about(path.last.color_scale, fits[fits.len() - 1].scale) {
        return;
    }
    for (index, grade) in colors.iter_mut().enumerate() {
        let fit = between(&fits, index, path.steps);
        *grade = Grade {
            mapping: fit.starting_at_pivot(),
            pivot: fit.pivot,
        };
    }
    let end = keeping_given(colors[path.steps].mapping, settings);
    join(colors, &[(path.steps, end)], &Palette::Gray);
}

/// The mapping, but with the scale and the offset of `settings` where those are given.
pub fn keeping_given(mapping: Mapping, settings: &Settings) -> Mapping {
    Mapping {
        scale: settings
            .color_scale
            .given()
            .copied()
            .unwrap_or(mapping.scale),
        offset: settings
            .color_offset
            .given()
            .copied()
            .unwrap_or(mapping.offset),
    }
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
    let automatic = palette.fit(&stops[last].survey, stops[last].zoom);
    if !is_about(last_scale, automatic.scale) {
        let ratio = last_scale / rough[last].scale;
        for (fit, stop) in fits[..last].iter_mut().zip(stops) {
            let share = (palette.fitting(stop.zoom) / palette.fitting(stops[last].zoom)).min(1.0);
            let scale = fit.scale * ratio.powf(share);
            fit.scale = scale.clamp(last_scale.min(1.0), last_scale.max(1.0));
        }
    }
    fits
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
fn between(fits: &[Fit], index: usize, steps: usize) -> Fit {
    let place = (index * (fits.len() - 1)) as f64 / steps as f64;
    let before = fits[place.floor() as usize];
    let after = fits[place.ceil() as usize];
    let share = place.fract();
    let scale = before.scale * (after.scale / before.scale).powf(share);
    Fit {
        scale: short_scale(scale, 6),
        pivot: before.pivot + (after.pivot - before.pivot) * share,
    }
}

/// Works back from the colours of the last frame.
fn glide(colors: &mut [Grade], fits: &[Fit]) {
    let steps = colors.len() - 1;
    colors[steps].pivot = between(fits, steps, steps).pivot;
    for index in (0..steps).rev() {
        let fit = between(fits, index, steps);
        colors[index] = Grade {
            mapping: colors[index + 1].mapping.rescaled(fit),
            pivot: fit.pivot,
        };
    }
}

/// Lets the offset drift, by half a cycle at most, so that it is 0 in the first frame.
fn open_unshifted(colors: &mut [Grade], path: &Path) {
    let drift = colors[0].mapping.offset.round() - colors[0].mapping.offset;
    let steps = colors.len() - 1;
    for (index, Grade { mapping, .. }) in colors[..steps].iter_mut().enumerate() {
        let share = 1.0 - path.progress(index);
        mapping.offset = short_offset(mapping.offset + drift * share);
    }
}
