//! One max-iter for a whole film, and colours that glide from frame to frame.
//!
//! A scale that gives a deep view contrast would turn the whole set into noise. So some frames
//! are surveyed, and the scale glides between theirs, as fast as `steadying` allows. Meanwhile the
//! offset holds the colour of each frame's middle count still.

use std::collections::BTreeMap;

use super::flight::zoom_of;
use super::joining::{Grade, join};
use super::path::Path;
use super::steadying::steadied;
use crate::engine::number::FloatExp;
use crate::engine::{Context, Survey};
use crate::paint::{Fit, Palette, Scaling, is_about, short_offset, short_scale};
use crate::settings::motion::evenly;
use crate::settings::{Scene, Settings};
use crate::support::error::Result;

/// The most spans between the surveyed frames of a leg.
const MAX_SPANS: usize = 256;

/// The length of a span, in doublings, unless there would be too many.
const SPAN_DOUBLINGS: f64 = 2.0;

/// The least number of spans in a leg in which c moves.
const MORPH_SPANS: usize = 16;

/// The highest counts of a frame that may change their colours quickly, as a share of all. They lie
/// on the edge of the set, where they are finer than a pixel.
const UNSTEADY_SHARE: f64 = 0.005;

/// How the colours change along a leg.
#[derive(Clone, Copy, PartialEq)]
enum Grading {
    /// The scale and the offset move as the table of settings says.
    AsGiven,
    /// The scale moves as the table says, and the offset holds the middle count's colour.
    Held,
    /// The scale follows the counts, and the offset holds the middle count's colour.
    Gliding,
    /// `gray` has no cycle, so each frame is white where its own counts start.
    Gray,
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
    /// The automatic max-iter of the stops around each frame. It is empty if max-iter was given.
    pub needs: Vec<u64>,
}

/// Chooses each frame's colours. An automatic max-iter is raised to suit the frame that needs most.
/// `settings` are those of the path's keys.
pub fn grade(context: &Context, path: &mut Path, settings: &[Settings]) -> Result<Grades> {
    let given = settings[0].max_iter.given().copied();
    let frames = path.last_index() + 1;
    let mut grades = Grades {
        colors: vec![Grade::of(path.last().scaling(), 0.0); frames],
        is_fitted: path.last().palette.is_gray() && given.is_none(),
        needs: vec![0; if given.is_some() { 0 } else { frames }],
    };

    let mut surveyed = Vec::new();
    for number in 0..path.legs.len() {
        let leg = LegColors::new(path, settings, number);
        let is_needed = leg.duration > 0 && (leg.grading() != Grading::AsGiven || given.is_none());
        let mut stops = Vec::new();
        if is_needed {
            stops = leg.survey(context, given)?;
        }
        if given.is_none() && is_needed {
            for (index, need) in grades.needs[leg.first..=leg.last()].iter_mut().enumerate() {
                let (before, after, _) = around(&stops, index, leg.duration);
                *need = (before.survey.max_iter().max(after.survey.max_iter())).max(*need);
            }
        }
        if stops.iter().any(|stop| stop.survey.stopped_short) {
            context.monitor.note_stopped_short();
        }
        surveyed.push(stops);
    }
    let needs = grades.needs.iter().copied();
    let max_iter = needs.fold(path.last().max_iter, u64::max);
    if !path.is_dive() {
        for key in &mut path.keys {
            key.keep_colors_at(max_iter);
        }
    }
    path.set_max_iter(max_iter);

    for (number, stops) in surveyed.iter().enumerate() {
        let leg = LegColors::new(path, settings, number);
        grades.is_fitted |= leg.grading() != Grading::AsGiven;
        if leg.duration > 0 {
            leg.grade(&mut grades.colors[leg.first..=leg.last()], stops);
        }
    }
    Ok(grades)
}

/// What the colours of one leg depend on.
struct LegColors<'a> {
    path: &'a Path,
    /// The settings of all the film's keys.
    settings: &'a [Settings],
    /// The leg's number, which is also that of its first key.
    number: usize,
    /// The number of the leg's first frame. Its methods count frames from there.
    first: usize,
    duration: usize,
    from: &'a Scene,
    to: &'a Scene,
}

impl<'a> LegColors<'a> {
    fn new(path: &'a Path, settings: &'a [Settings], number: usize) -> LegColors<'a> {
        let leg = &path.legs[number];
        LegColors {
            path,
            settings,
            number,
            first: *leg.frames.start(),
            duration: leg.duration(),
            from: &path.keys[number],
            to: &path.keys[number + 1],
        }
    }

    /// The number of the leg's last frame in the film.
    fn last(&self) -> usize {
        self.first + self.duration
    }

    fn is_deep(&self, key: &Scene) -> bool {
        key.palette.fitting(zoom_of(key)) > 0.0
    }

    fn grading(&self) -> Grading {
        let LegColors { from, to, .. } = *self;
        let is_fitted_gray = |key: &Scene| key.palette.is_gray() && key.color_scale < 1.0;
        if self.path.is_dive() {
            // On the way out of the deep, colours that somebody chose are left alone.
            let leaves_the_deep = self.is_deep(from) && to.scaling() == Scaling::PLAIN;
            return if is_fitted_gray(to) {
                Grading::Gray
            } else if self.is_deep(to) || leaves_the_deep {
                Grading::Gliding
            } else {
                Grading::AsGiven
            };
        }
        let ends = &self.settings[self.number..=self.number + 1];
        let moves = self.path.legs[self.number].flight.length() > 0.0 || from.c != to.c;
        let has_one_scale = ends[0].color_scale.is_given() && from.color_scale == to.color_scale;
        let follows_counts = moves && !has_one_scale;
        if follows_counts && (is_fitted_gray(from) || is_fitted_gray(to)) {
            Grading::Gray
        } else if follows_counts && (self.is_deep(from) || self.is_deep(to)) {
            Grading::Gliding
        } else if ends.iter().any(Settings::has_automatic_offset) && *from != *to {
            Grading::Held
        } else {
            Grading::AsGiven
        }
    }

    /// Surveys the frames at the ends of equal spans.
    fn survey(&self, context: &Context, max_iter: Option<u64>) -> Result<Vec<Stop>> {
        let length = self.path.legs[self.number].flight.length() * self.path.top_speed();
        let is_morph = self.from.c != self.to.c;
        let least = if is_morph { MORPH_SPANS } else { 1 };
        let spans = (length / SPAN_DOUBLINGS) as usize;
        let spans = spans.clamp(least, MAX_SPANS).min(self.duration);
        // Each anchor's frames are taken from the deepest on, whose reference orbit serves the others.
        let frame = |stop: usize| self.first + stop * self.duration / spans;
        let mut order: Vec<usize> = (0..=spans).collect();
        order.sort_by_cached_key(|&stop| {
            let (camera, anchor) = self.path.camera(frame(stop));
            (anchor, camera.doublings.floor() as i64)
        });
        let mut stops = BTreeMap::new();
        for stop in order {
            let scene = self.path.scene(frame(stop));
            let survey = Survey::new(context, &scene.view(), max_iter)?;
            let zoom = zoom_of(&scene);
            stops.insert(stop, Stop { survey, zoom });
        }
        Ok(stops.into_values().collect())
    }

    /// Fills the `colors` of the leg's frames.
    fn grade(&self, colors: &mut [Grade], stops: &[Stop]) {
        for (index, grade) in colors.iter_mut().enumerate() {
            let scaling = self.path.scene(self.first + index).scaling();
            *grade = Grade::of(scaling, 0.0);
        }
        match self.grading() {
            Grading::AsGiven => return,
            Grading::Gray => return self.follow_gray(colors, stops),
            Grading::Held => {
                let scales: Vec<f64> = colors.iter().map(|grade| grade.scaling.scale).collect();
                let fit = |stop: &Stop| self.to.fit(&stop.survey, stop.zoom);
                let fits: Vec<Fit> = stops.iter().map(fit).collect();
                hold_pivots(colors, &fits, &scales);
            }
            Grading::Gliding => {
                let fits = self.gliding_fits(stops);
                hold_pivots(colors, &fits, &self.steady_scales(&fits, stops));
            }
        }
        if !self.path.is_dive() {
            self.open_as_the_key(colors);
        } else if !self.is_deep(self.from) {
            self.open_unshifted(colors);
        }
    }

    /// Fits `gray` to each frame, unless its scale is somebody's own.
    fn follow_gray(&self, colors: &mut [Grade], stops: &[Stop]) {
        let settings = &self.settings[self.number + 1];
        let fit = |stop: &Stop| Palette::fit_gray(&stop.survey, self.to.max_iter);
        let fits: Vec<Fit> = stops.iter().map(fit).collect();
        let is_own = settings.color_scale.is_given()
            && !is_about(self.to.color_scale, fits[fits.len() - 1].scale);
        if is_own && self.path.is_dive() {
            return;
        }
        for (index, grade) in colors.iter_mut().enumerate() {
            let fit = between(&fits, index, self.duration);
            *grade = Grade::of(fit.starting_at_pivot(), fit.pivot);
        }
        let fixed = if self.path.is_dive() {
            let end = keeping_given(colors[self.duration].scaling, settings);
            vec![(self.duration, end)]
        } else {
            vec![(0, self.from.scaling()), (self.duration, self.to.scaling())]
        };
        join(colors, &fixed, &Palette::Gray);
    }

    /// A fit for each stop. Their scales change smoothly, and end on that of the last frame.
    fn gliding_fits(&self, stops: &[Stop]) -> Vec<Fit> {
        let palette = &self.to.palette;
        let last_scale = self.to.color_scale;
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

        // A dive approaches a scale that somebody chose step by step, as the frames get deep.
        let automatic = palette.fit(&stops[last].survey, stops[last].zoom);
        if self.path.is_dive() && !is_about(last_scale, automatic.scale) {
            let ratio = last_scale / rough[last].scale;
            for (fit, stop) in fits[..last].iter_mut().zip(stops) {
                let share =
                    (palette.fitting(stop.zoom) / palette.fitting(stops[last].zoom)).min(1.0);
                let scale = fit.scale * ratio.powf(share);
                fit.scale = scale.clamp(last_scale.min(1.0), last_scale.max(1.0));
            }
        }
        fits
    }

    /// A scale for each frame: as near to its fit as it can be without strobing.
    fn steady_scales(&self, fits: &[Fit], stops: &[Stop]) -> Vec<f64> {
        let position = |count| self.to.palette.position(count, 1.0);
        let (mut wanted, mut reaches) = (Vec::new(), Vec::new());
        for index in 0..=self.duration {
            let fit = between(fits, index, self.duration);
            let (before, after, _) = around(stops, index, self.duration);
            let ends = |stop: &Stop| [0.0, 1.0 - UNSTEADY_SHARE].map(|at| stop.survey.quantile(at));
            let extremes = [before, after].into_iter().flat_map(ends).flatten();
            let distances = extremes.map(|count| (position(count) - fit.pivot).abs());
            wanted.push(fit.scale);
            reaches.push(distances.fold(0.0, f64::max));
        }
        let first = (!self.path.is_dive()).then_some(self.from.color_scale);
        let speed = self.path.legs[self.number].speed();
        steadied(&wanted, &reaches, speed, first, self.to.color_scale)
    }

    /// Lets the offset drift, by half a cycle at most, so that it is 0 in the first frame.
    fn open_unshifted(&self, colors: &mut [Grade]) {
        let drift = colors[0].scaling.offset.round() - colors[0].scaling.offset;
        for (index, Grade { scaling, .. }) in colors[..self.duration].iter_mut().enumerate() {
            let share = 1.0 - self.path.time(index);
            scaling.offset = short_offset(scaling.offset + drift * share);
        }
    }

    /// Turns the palette as the keys ask, and lets it drift by half a cycle at most besides, so that
    /// the leg opens in the colours of its first key.
    fn open_as_the_key(&self, colors: &mut [Grade]) {
        let asked: Vec<f64> = self.settings.iter().map(Settings::asked_offset).collect();
        let whole_turn = asked[self.number + 1] - asked[self.number];
        let gap = self.from.color_offset - (colors[0].scaling.offset - whole_turn);
        let drift = gap - gap.round();
        for (index, grade) in colors[..self.duration].iter_mut().enumerate().skip(1) {
            let (keys, moment) = self.path.moment(self.first + index);
            let offsets = keys.map(|key| &asked[key]);
            let turned = evenly(offsets, moment).map_or(0.0, |offset| offset - offsets.to);
            let rest = 1.0 - moment.time;
            let drifted = drift * rest * rest * (3.0 - 2.0 * rest);
            grade.scaling.offset = short_offset(grade.scaling.offset + turned + drifted);
        }
        colors[0].scaling = self.from.scaling();
    }
}

/// The scaling, but with the scale and the offset of `settings` where those are given.
pub fn keeping_given(scaling: Scaling, settings: &Settings) -> Scaling {
    Scaling {
        scale: *settings.color_scale.given().unwrap_or(&scaling.scale),
        offset: *settings.color_offset.given().unwrap_or(&scaling.offset),
    }
}

/// The values at the stops on either side of a frame, and its share of the way between them.
fn around<T>(at_stops: &[T], index: usize, duration: usize) -> (&T, &T, f64) {
    let place = (index * (at_stops.len() - 1)) as f64 / duration as f64;
    let [before, after] = [place.floor(), place.ceil()].map(|stop| &at_stops[stop as usize]);
    (before, after, place.fract())
}

/// The fit of a frame, from those of the stops on either side of it.
fn between(fits: &[Fit], index: usize, duration: usize) -> Fit {
    let (before, after, share) = around(fits, index, duration);
    let scale = before.scale * (after.scale / before.scale).powf(share);
    Fit {
        scale: short_scale(scale, 6),
        pivot: before.pivot + (after.pivot - before.pivot) * share,
    }
}

/// Gives the frames these `scales`. Working back from the last frame, each gets the offset that
/// keeps the colour of its pivot.
fn hold_pivots(colors: &mut [Grade], fits: &[Fit], scales: &[f64]) {
    let duration = colors.len() - 1;
    colors[duration].pivot = between(fits, duration, duration).pivot;
    for index in (0..duration).rev() {
        let fit = between(fits, index, duration);
        let scale = scales[index];
        colors[index] = Grade {
            scaling: colors[index + 1].scaling.rescaled(Fit { scale, ..fit }),
            pivot: fit.pivot,
            fitted_scale: fit.scale,
        };
    }
}
