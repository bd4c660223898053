//! Finishing a film of which some frames exist.
//!
//! Another release may have chosen another max-iter and other colours for the same settings. So the
//! automatic values are taken from the frames, and the rest of the film joins on to them.

use super::Film;
use super::joining::{Marks, join};
use super::limits::Limits;
use crate::paint::{Mapping, Scaling};
use crate::settings::{Intent, Scene, Settings};

/// The settings that have rules of their own. In all others, a stored frame must equal the planned one.
const COLOR_NUMBERS: [&str; 4] = ["color-scale", "color-offset", "color-curve", "intent"];

/// A frame that belongs to another film.
pub struct Stranger {
    /// The frame's number.
    pub index: usize,
    /// A setting in which the frame differs, or `None` if its film is longer.
    pub setting: Option<&'static str>,
}

/// Makes `film` agree with the `stored` settings of some of its frames.
pub fn resume(film: &mut Film, stored: &Marks<Settings>) -> Result<(), Stranger> {
    adopt_max_iter(film, stored);

    // Releases that stored no intent had rules of their own for `gray` with an automatic max-iter.
    let last = film.path.last();
    let may_have_any_scaling = last.mapping == Mapping::Gray
        && last.intent.least_max_iter.is_some()
        && stored.iter().any(|(_, frame)| !frame.intent.is_given());

    let mut fixed = Vec::new();
    for &(index, ref frame) in stored {
        let stranger = |setting| Stranger { index, setting };
        let planned = film.frame(index).ok_or(stranger(None))?;
        let has_own_max_iter = film.limits.is_automatic() && planned.set.folds();
        let difference = differing_setting(frame, &planned, has_own_max_iter)
            .or_else(|| {
                impossible_color(film, index, frame, &planned).filter(|_| !may_have_any_scaling)
            })
            .or_else(|| differing_curve(frame, &planned))
            .or_else(|| differing_intent(frame.stated_intent(), planned.intent));
        if difference.is_some() {
            return Err(stranger(difference));
        }
        fixed.push((index, stored_scaling(frame, &planned)));
    }
    for number in 0..film.path.legs.len() {
        join_leg(film, number, &fixed);
    }
    Ok(())
}

/// Lets a film whose max-iter is automatic take the one that all its `stored` frames have, unless that is
/// what they were planned to have.
fn adopt_max_iter(film: &mut Film, stored: &Marks<Settings>) {
    let Some(&max_iter) = stored.first().and_then(|(_, frame)| frame.max_iter.given()) else {
        return;
    };
    let is_shared = stored
        .iter()
        .all(|(_, frame)| frame.max_iter.given() == Some(&max_iter));
    let is_planned = stored
        .iter()
        .filter(|&&(index, _)| index < film.frame_count())
        .all(|&(index, _)| film.limits.of_frame(&film.path, index) == max_iter);
    if film.limits.is_automatic() && is_shared && !is_planned {
        film.path.set_max_iter(max_iter);
        film.limits = Limits::Given(max_iter);
    }
}

/// The first setting, apart from the colours' numbers, in which a stored frame is not the planned one.
fn differing_setting(
    frame: &Settings,
    planned: &Scene,
    has_own_max_iter: bool,
) -> Option<&'static str> {
    let planned = planned.settings();
    let may_differ =
        |name: &str| COLOR_NUMBERS.contains(&name) || name == "max-iter" && has_own_max_iter;
    Settings::NAMES
        .iter()
        .copied()
        .find(|name| !may_differ(name) && frame.get(name) != planned.get(name))
}

/// `color-curve`, if a stored frame has a fitted curve that no survey of the planned view would give.
fn differing_curve(frame: &Settings, planned: &Scene) -> Option<&'static str> {
    /// Another release's survey moves the colours of a frame by less than this share of the palette.
    const SURVEY_NOISE: f64 = 0.2;
    let stored = frame
        .color_curve
        .given()
        .filter(|_| planned.mapping == Mapping::Fitted)?;
    (planned.color_curve.distance(stored) > SURVEY_NOISE).then_some("color-curve")
}

/// A stored frame's scale and offset, as they are along the curve of the `planned` frame. Earlier
/// releases stored no curve for `gray`, and measured its scale in the film's max-iter instead.
fn stored_scaling(frame: &Settings, planned: &Scene) -> Scaling {
    let mut count_map = planned.count_map();
    let planned_cycle = count_map.heights_per_cycle();
    count_map.curve = match frame.color_curve.given() {
        Some(curve) => curve.clone(),
        None => planned
            .mapping
            .usual_curve(*frame.max_iter.given().unwrap_or(&planned.max_iter)),
    };
    let scale = frame.color_scale.given().unwrap_or(&planned.color_scale);
    Scaling {
        scale: scale * (count_map.heights_per_cycle() / planned_cycle),
        offset: *frame.color_offset.given().unwrap_or(&planned.color_offset),
    }
}

/// The name of a stored frame's scale or offset, if no release would have chosen that for this film.
fn impossible_color(
    film: &Film,
    index: usize,
    frame: &Settings,
    planned: &Scene,
) -> Option<&'static str> {
    /// Scales that differ by a smaller share than this differ only in how they were rounded.
    const ROUNDING: f64 = 1e-5;
    let stored = stored_scaling(frame, planned);
    let number = film.path.leg_of(index);
    let frames = &film.path.legs[number].frames;
    let leeway = &film.leeways[number];
    // At a key, only an automatic setting may differ from the plan. Between keys, either may.
    let is_key = index == *frames.start() || index == *frames.end();
    let may_scale_differ = !is_key || planned.intent.scale_factor.is_some();
    let may_offset_differ = !is_key || planned.intent.offset_shift.is_some();

    // If the frame records an automatic scale, any number is accepted, since an earlier run may have
    // adjusted it to join other frames. `differing_intent` checks its factor.
    let scales = leeway.scales.as_ref().filter(|_| may_scale_differ);
    let is_scale_possible = (stored.scale / planned.color_scale - 1.0).abs() < ROUNDING
        || scales.is_some_and(|scales| {
            frame.stated_intent().scale_factor.is_some() || scales.contains(&stored.scale)
        });
    let is_offset_possible =
        stored.offset == planned.color_offset || leeway.has_free_offset && may_offset_differ;
    if !is_scale_possible {
        Some("color-scale")
    } else if !is_offset_possible {
        Some("color-offset")
    } else {
        None
    }
}

/// The name of an automatic colour that a stored frame has with another adjustment than the planned one.
fn differing_intent(stored: Intent, planned: Intent) -> Option<&'static str> {
    /// A factor between two keys comes from their surveys, which may change by this share between releases.
    const SURVEY_NOISE: f64 = 0.2;
    let factors = stored.scale_factor.zip(planned.scale_factor);
    let shifts = stored.offset_shift.zip(planned.offset_shift);
    if factors.is_some_and(|(stored, planned)| (stored / planned - 1.0).abs() > SURVEY_NOISE) {
        Some("color-scale")
    } else if shifts.is_some_and(|(stored, planned)| stored != planned) {
        Some("color-offset")
    } else {
        None
    }
}

/// Bends the colours of the leg with this `number` through those of the `stored` frames that lie in it.
fn join_leg(film: &mut Film, number: usize, stored: &Marks<Scaling>) {
    let frames = film.path.legs[number].frames.clone();
    let (first, last) = frames.clone().into_inner();
    let mapping = film.path.last().mapping;
    let grades = &mut film.grades[frames.clone()];
    let mut fixed: Vec<(usize, Scaling)> = stored
        .iter()
        .filter(|(index, _)| frames.contains(index))
        .map(|&(index, scaling)| (index - first, scaling))
        .collect();

    // A copy is joined to the stored frames alone, to see where the leg's ends would land. The film's
    // first and last key take those values where they are automatic. Then both keys are pinned, and the
    // leg is joined.
    let mut unpinned = grades.to_vec();
    join(&mut unpinned, &fixed, mapping);
    for (key, index) in [(number, first), (number + 1, last)] {
        let frame = index - first;
        let is_end_of_film = index == 0 || index == film.path.last_index();
        let intent = film.path.keys[key].intent;
        let mut scaling = grades[frame].scaling;
        if is_end_of_film && intent.scale_factor.is_some() {
            scaling.scale = unpinned[frame].scaling.scale;
        }
        if is_end_of_film && intent.offset_shift.is_some() {
            let pivot = unpinned[frame].pivot;
            let phase = unpinned[frame].scaling.phase(pivot);
            scaling = Scaling::through(scaling.scale, pivot, phase);
        }
        if let Err(place) = fixed.binary_search_by_key(&frame, |&(own, _)| own) {
            fixed.insert(place, (frame, scaling));
        }
    }
    join(grades, &fixed, mapping);
}
