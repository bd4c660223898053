//! One max-iter for a whole film, and colours that glide from frame to frame.
//!
//! A scale that gives a deep view contrast would turn the whole set into noise. So some frames
//! are surveyed, and the scale glides between theirs. Meanwhile the offset holds the colour of each
//! frame's middle count still.

use super::path::Path;
use crate::engine::number::Wide;
use crate::engine::{Context, Survey};
use crate::paint::{Palette, short_offset, short_scale};
use crate::settings::Settings;
use crate::support::error::Result;

const MAX_SPANS: usize = 256;

/// A scale, and the position of the count whose colour is held.
type Fit = (f64, f64);

/// Each frame's scale and offset. An automatic max-iter is raised to suit the neediest frame.
pub fn suit_all_frames(
    context: &Context,
    path: &mut Path,
    settings: &Settings,
) -> Result<Vec<(f64, f64)>> {
    let last = path.last.clone();
    let palette = &path.last.palette.clone();
    let [opening, ending] = [0, path.steps].map(|index| palette.fitting(zoom(path, index)));
    let is_plain = (last.color_scale, last.color_offset) == (1.0, 0.0);
    let is_gray = *palette == Palette::Gray && last.color_scale < 1.0;
    let glides = ending > 0.0 || opening > 0.0 && is_plain || is_gray;
    let given = settings.max_iter.given().copied();
    let mut colors = vec![(last.color_scale, last.color_offset); path.steps + 1];
    if path.steps == 0 || !glides && given.is_some() {
        return Ok(colors);
    }

    let spans = ((path.doublings.abs() / 2.0) as usize).clamp(1, MAX_SPANS.min(path.steps));
    let surveys = survey(context, path, spans, given)?;
    if given.is_none() {
        path.last.max_iter = surveys
            .iter()
            .map(|key| key.0.max_iter())
            .fold(last.max_iter, u64::max);
    }
    if is_gray {
        // It has no cycle to move along, so each frame starts where its own counts do.
        let fit = |survey| Palette::fit_gray(survey, path.last.max_iter);
        let keys: Vec<Fit> = surveys.iter().map(|key| fit(&key.0)).collect();
        let end = colors.len() - usize::from(settings.color_scale.is_given());
        for (index, colors) in colors[..end].iter_mut().enumerate() {
            let (scale, first) = between(&keys, index, path.steps);
            *colors = (
                short_scale(scale, 6),
                short_offset(-first / short_scale(scale, 6)),
            );
        }
    } else if glides {
        let mut keys: Vec<Fit> = Vec::new();
        for (survey, zoom) in &surveys {
            // A frame with nothing outside has nothing to say.
            let earlier = keys
                .last()
                .copied()
                .filter(|_| survey.quantile(0.5).is_none());
            keys.push(earlier.unwrap_or_else(|| palette.fit(survey, *zoom)));
        }
        let is_fitted = (last.color_scale / palette.fit(&surveys[spans].0, surveys[spans].1).0)
            .ln()
            .abs()
            < 0.2;
        let ratio = last.color_scale / keys[spans].0;
        let rough = keys.clone();
        for (key, near) in keys[1..].iter_mut().zip(rough.windows(3)) {
            key.0 = (near[0].0 * near[1].0 * near[1].0 * near[2].0).powf(0.25);
        }
        keys[spans].0 = last.color_scale;
        for (key, (_, zoom)) in keys[..spans]
            .iter_mut()
            .zip(&surveys)
            .filter(|_| !is_fitted)
        {
            // Somebody's own scale is approached as the fitting sets in.
            let own = key.0 * ratio.powf((palette.fitting(*zoom) / ending).min(1.0));
            key.0 = own.clamp(last.color_scale.min(1.0), last.color_scale.max(1.0));
        }
        glide(&mut colors, &keys, |scale| scale);
        if opening == 0.0 {
            open_unshifted(&mut colors);
        }
    }
    Ok(colors)
}

/// As the first release chose them.
pub fn suit_last_frame(
    context: &Context,
    path: &mut Path,
    settings: &Settings,
) -> Result<Vec<(f64, f64)>> {
    let palette = &path.last.palette.clone();
    if *palette == Palette::Gray && !settings.color_scale.is_given() {
        (path.last.color_scale, path.last.color_offset) =
            (1.0, settings.with_defaults().color_offset);
    }
    if path.doublings < 0.0 && !settings.max_iter.is_given() {
        let needed = Survey::new(context, &path.scene(0).view(), None)?.max_iter();
        path.last.max_iter = path.last.max_iter.max(needed);
    }
    let last = path.last.color_scale;
    let mut colors = vec![(last, path.last.color_offset); path.steps + 1];
    if last < 0.25 && palette.fitting(zoom(path, path.steps)) > 0.0 && path.steps > 0 {
        let spans = (path.steps / 24).clamp(1, MAX_SPANS);
        let surveys = survey(context, path, spans, Some(path.last.max_iter))?;
        let keys: Vec<Fit> = surveys
            .iter()
            .map(|(survey, zoom)| palette.fit(survey, *zoom))
            .collect();
        glide(&mut colors, &keys, |scale| {
            (last * scale / keys[spans].0).clamp(last, 1.0)
        });
    }
    Ok(colors)
}

fn zoom(path: &Path, index: usize) -> Wide {
    path.scene(index).framing().zoom().to_wide()
}

/// Surveys the frames at the ends of equal spans, and returns them with their zooms.
fn survey(
    context: &Context,
    path: &Path,
    spans: usize,
    max_iter: Option<u64>,
) -> Result<Vec<(Survey, Wide)>> {
    let mut frames: Vec<usize> = (0..=spans).map(|key| key * path.steps / spans).collect();
    // The deepest comes first, since its reference orbit serves the others.
    let is_reversed = path.deepest() > 0;
    if is_reversed {
        frames.reverse();
    }
    let survey = |index| {
        Ok((
            Survey::new(context, &path.scene(index).view(), max_iter)?,
            zoom(path, index),
        ))
    };
    let mut surveys: Vec<_> = frames.into_iter().map(survey).collect::<Result<_>>()?;
    if is_reversed {
        surveys.reverse();
    }
    Ok(surveys)
}

/// The fit of a frame between the surveyed ones.
fn between(keys: &[Fit], index: usize, steps: usize) -> Fit {
    let place = (index * (keys.len() - 1)) as f64 / steps as f64;
    let [before, after] = [place.floor(), place.ceil()].map(|key| keys[key as usize]);
    let t = place.fract();
    (
        before.0 * (after.0 / before.0).powf(t),
        before.1 + (after.1 - before.1) * t,
    )
}

/// Works back from the colours of the last frame.
fn glide(colors: &mut [(f64, f64)], keys: &[Fit], adjust: impl Fn(f64) -> f64) {
    let steps = colors.len() - 1;
    for index in (0..steps).rev() {
        let (fitted, middle) = between(keys, index, steps);
        let (next, offset) = colors[index + 1];
        let scale = short_scale(adjust(fitted), 6);
        colors[index] = (scale, short_offset(offset + middle / next - middle / scale));
    }
}

/// Lets the offset drift, by half a cycle at most, so that it is 0 in the first frame.
fn open_unshifted(colors: &mut [(f64, f64)]) {
    let drift = colors[0].1.round() - colors[0].1;
    let steps = colors.len() - 1;
    for (index, (_, offset)) in colors[..steps].iter_mut().enumerate() {
        *offset = short_offset(*offset + drift * (1.0 - index as f64 / steps as f64));
    }
}
