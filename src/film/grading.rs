//! The colours of the frames between two keys.
//!
//! A scale that gives a deep view contrast would turn the whole set into noise, so colours must follow
//! the view. Every leg of every film takes the same four steps:
//!
//! 1. **Move the intent.** Each key's numbers are taken as an adjustment of its automatic colours, and
//!    that adjustment moves from one key to the next.
//! 2. **Fit.** Each frame turns its intent and its counts into numbers, as a still does.
//! 3. **Steady.** The scale changes only as fast as `steadying` allows, and the offset holds the colour
//!    of the frame's median count.
//! 4. **Meet the keys.** `joining` shares out what is missing for the leg to start and end on their numbers.
//!
//! Under the mapping `fitted`, it is the curve that follows the counts. It glides between those of the
//! *stops*, the frames whose counts are looked at, and needs no steadying: a position that stays between
//! 0 and 1 cannot strobe.

use std::ops::RangeInclusive;

use super::joining::{Grade, join};
use super::limits::Limits;
use super::path::Path;
use super::steadying::{smoothed, steadied};
use super::stops::{Curves, Surveys};
use crate::paint::{LEAST_SCALE, MOST_SCALE, Mapping, Quantiles, short_offset, short_scale};
use crate::render::Renderer;
use crate::settings::motion::evenly;
use crate::settings::{Intent, Scene};
use crate::support::error::Result;

/// The highest counts of a frame that may change their colours quickly, as a share of all. They lie
/// on the edge of the set, where they are finer than a pixel.
const UNSTEADY_SHARE: f64 = 0.005;

const ANY_SCALE: RangeInclusive<f64> = LEAST_SCALE..=MOST_SCALE;

/// Whether a key's scale belongs to its own view, and would not suit the frames on the way there.
pub fn has_view_specific_scale(key: &Scene) -> bool {
    // `gray` at a scale of 1 or more spans all of max-iter, whatever the view.
    key.auto_scale_weight() > 0.0 && (key.mapping.is_cyclic() || key.color_scale < 1.0)
}

/// The colours that `resume` accepts in a stored frame of a leg. An automatic choice may differ between
/// releases of the program.
#[derive(Debug, Clone)]
pub struct Leeway {
    /// The scales that a frame may have, or `None` if the settings fix each frame's scale.
    pub scales: Option<RangeInclusive<f64>>,
    /// Whether a frame may have any offset.
    pub has_free_offset: bool,
}

/// The colours of a whole film.
#[derive(Default)]
pub struct Grading {
    /// The colours of each frame.
    pub grades: Vec<Grade>,
    /// The leeway of each leg.
    pub leeways: Vec<Leeway>,
}

/// Looks at the stops of a `path`, completes its `limits`, and chooses the colours of each frame. `shifts`
/// has, for each key, the cycles by which it asks for the palette to be shifted.
pub fn grade(
    renderer: &Renderer,
    path: &mut Path,
    limits: &mut Limits,
    shifts: &[f64],
) -> Result<Grading> {
    // A leg's curves are fitted right after its surveys, while the renderer has its reference orbit.
    let mut looks = Vec::new();
    for (number, leg) in path.legs.iter().enumerate() {
        let colors = LegColors::new(path, shifts, number);
        let has_stops = leg.duration() > 0;
        let mut surveys = None;
        if has_stops && (limits.is_automatic() || colors.needs_surveys()) {
            let surveys = surveys.insert(Surveys::of_leg(renderer, path, number, limits.given())?);
            limits.add_leg(path, number, surveys);
        }
        let mut curves = None;
        if has_stops && colors.curve_follows_counts() {
            let max_iter = |frame| limits.advice_for(leg.frames.start() + frame);
            curves = Some(Curves::of_leg(renderer, path, number, max_iter)?);
        }
        looks.push((surveys, curves));
    }
    path.set_max_iter(limits.of_film(path));

    let mut grading = Grading::default();
    for (number, (surveys, curves)) in looks.iter().enumerate() {
        let colors = LegColors::new(path, shifts, number);
        let grades = colors.grades(surveys.as_ref(), curves.as_ref());
        grading.leeways.push(colors.leeway(&grades));
        // The leg's first frame is the last of the leg before.
        grading.grades.pop();
        grading.grades.extend(grades);
    }
    Ok(grading)
}

/// What the colours of one leg depend on.
struct LegColors<'a> {
    path: &'a Path,
    /// For each key of the film, the cycles by which it asks for the palette to be shifted.
    shifts: &'a [f64],
    /// The leg's number, which is also that of its first key.
    number: usize,
    /// The number of the leg's first frame. The methods of this type count frames from there.
    first: usize,
    duration: usize,
    from: &'a Scene,
    to: &'a Scene,
}

impl<'a> LegColors<'a> {
    fn new(path: &'a Path, shifts: &'a [f64], number: usize) -> LegColors<'a> {
        let leg = &path.legs[number];
        LegColors {
            path,
            shifts,
            number,
            first: *leg.frames.start(),
            duration: leg.duration(),
            from: &path.keys[number],
            to: &path.keys[number + 1],
        }
    }

    fn keys(&self) -> [&'a Scene; 2] {
        [self.from, self.to]
    }

    fn view_moves(&self) -> bool {
        self.path.legs[self.number].flight.moves() || self.from.c != self.to.c
    }

    /// Whether the scale follows each frame's counts. If not, it moves from number to number.
    fn scale_follows_counts(&self) -> bool {
        let are_numbers = self
            .keys()
            .iter()
            .all(|key| key.intent.scale_factor.is_none());
        let is_one_number = are_numbers && self.from.color_scale == self.to.color_scale;
        self.view_moves() && !is_one_number && self.keys().into_iter().any(has_view_specific_scale)
    }

    /// Whether each frame has a curve that is fitted to its counts. One that both keys have is kept.
    fn curve_follows_counts(&self) -> bool {
        let is_one_curve = self.from.color_curve == self.to.color_curve;
        self.to.mapping == Mapping::Fitted && self.view_moves() && !is_one_curve
    }

    /// Whether the offset is chosen for each frame. If not, it moves from number to number.
    fn has_automatic_offset(&self) -> bool {
        self.scale_follows_counts()
            || self
                .keys()
                .iter()
                .any(|key| key.intent.offset_shift.is_some())
    }

    /// Whether the scale or the offset depends on the frames' counts, so that the leg must be surveyed.
    fn needs_surveys(&self) -> bool {
        let is_rescaled = self.from.color_scale != self.to.color_scale;
        self.scale_follows_counts() || self.has_automatic_offset() && is_rescaled
    }

    /// The colours of the leg's frames, with those of both keys.
    fn grades(&self, stops: Option<&Surveys>, curves: Option<&Curves>) -> Vec<Grade> {
        let counts = |frame| stops.map_or_else(Quantiles::unsurveyed, |stops| stops.counts(frame));
        let factors = [(self.from, 0), (self.to, self.duration)]
            .map(|(key, frame)| key.color_scale / key.fit(&counts(frame)).scale);

        let mut grades = Vec::new();
        for frame in 0..=self.duration {
            let scene = self.path.scene(self.first + frame);
            let counts = counts(frame);
            let fit = scene.fit(&counts);
            let count_map = scene.count_map();
            let distance = |share| (count_map.position(counts.at(share)) - fit.pivot).abs();
            let intent = self.intent_at(frame, factors);
            let is_between_keys = 0 < frame && frame < self.duration;
            grades.push(Grade {
                scaling: scene.chosen_scaling(intent, &counts),
                curve: curves
                    .filter(|_| is_between_keys)
                    .and_then(|curves| curves.curve(frame)),
                intent: (is_between_keys && self.scale_follows_counts()).then_some(intent),
                pivot: fit.pivot,
                fitted_scale: fit.scale,
                reach: distance(0.0).max(distance(1.0 - UNSTEADY_SHARE)),
            });
        }

        let is_cyclic = self.to.mapping.is_cyclic();
        if let Some(stops) = stops.filter(|_| self.scale_follows_counts() && is_cyclic) {
            self.steady_scales(&mut grades, stops);
        }
        // Where `gray` follows the counts, it must start anew at each frame's quickest counts.
        if self.has_automatic_offset() && (is_cyclic || !self.scale_follows_counts()) {
            self.hold_pivots(&mut grades);
        }
        // In a film of one frame, the last key takes the place of the first.
        let keys = [(0, self.from.scaling()), (self.duration, self.to.scaling())];
        join(&mut grades, &keys, self.to.mapping);
        grades
    }

    /// A frame's intent. `factors` are the two keys' scales over their fitted ones.
    fn intent_at(&self, frame: usize, [from, to]: [f64; 2]) -> Intent {
        let time = frame as f64 / self.duration.max(1) as f64;
        Intent {
            least_max_iter: self.from.intent.least_max_iter,
            scale_factor: self
                .scale_follows_counts()
                .then(|| short_scale(from * (to / from).powf(time), 4)),
            offset_shift: self.has_automatic_offset().then(|| self.shift_at(frame)),
        }
    }

    /// The cycles by which the keys ask for the palette to be shifted in a frame.
    fn shift_at(&self, frame: usize) -> f64 {
        let (keys, moment) = self.path.moment(self.first + frame);
        evenly(keys.map(|key| &self.shifts[key]), moment).unwrap_or(0.0)
    }

    /// The scales between those of the keys and 1.
    fn scales_of_keys(&self) -> RangeInclusive<f64> {
        let [from, to] = self.keys().map(|key| key.color_scale);
        from.min(to).min(1.0)..=from.max(to).max(1.0)
    }

    /// Keeps the scales near their fits, but lets them change smoothly, and so slowly that nothing strobes.
    fn steady_scales(&self, grades: &mut [Grade], stops: &Surveys) {
        // Where somebody has given a key a scale far from its fit, no frame goes beyond that scale.
        let is_overruled = |(key, frame): (&Scene, usize)| {
            let fit = key.fit(&stops.counts(frame));
            key.intent.scale_factor.is_none() && !fit.is_near(key.color_scale)
        };
        let limits = if [(self.from, 0), (self.to, self.duration)]
            .into_iter()
            .any(is_overruled)
        {
            self.scales_of_keys()
        } else {
            ANY_SCALE
        };
        let wanted: Vec<f64> = grades
            .iter()
            .map(|grade| grade.scaling.scale.clamp(*limits.start(), *limits.end()))
            .collect();
        let reaches: Vec<f64> = grades.iter().map(|grade| grade.reach).collect();
        let scales = steadied(
            &smoothed(&wanted, stops.interval()),
            &reaches,
            self.path.legs[self.number].speed(),
            self.keys().map(|key| key.color_scale),
        );
        for (grade, scale) in grades.iter_mut().zip(scales) {
            grade.scaling.scale = scale;
        }
    }

    /// Working back from the last key, gives each frame the offset that keeps the colour of its pivot,
    /// apart from the shift that the keys ask for.
    fn hold_pivots(&self, grades: &mut [Grade]) {
        let mut unshifted = self.to.scaling();
        unshifted.offset -= self.shift_at(self.duration);
        for (frame, grade) in grades.iter_mut().enumerate().rev() {
            let scale = grade.scaling.scale;
            unshifted.offset += grade.pivot / unshifted.scale - grade.pivot / scale;
            unshifted.scale = scale;
            grade.scaling.offset = short_offset(unshifted.offset + self.shift_at(frame));
        }
    }

    /// What the settings leave open about the colours of the leg, which has these `grades`.
    fn leeway(&self, grades: &[Grade]) -> Leeway {
        /// An earlier release may have fitted a scale that is lower than ours by up to this factor. None
        /// went above the scales of the keys.
        const FIT_MARGIN: f64 = 2.0;
        let is_automatic = |key: &Scene| key.intent.scale_factor.is_some();
        let has_automatic_view_scale =
            |key: &Scene| is_automatic(key) && has_view_specific_scale(key);
        let has_free_scale =
            self.scale_follows_counts() || self.keys().into_iter().any(has_automatic_view_scale);
        let scales = if self.keys().into_iter().all(is_automatic) || !self.to.mapping.is_cyclic() {
            ANY_SCALE
        } else {
            // On the way to a given scale, every release stays near the keys' scales or the fitted ones.
            let (least, most) = self.scales_of_keys().into_inner();
            let scales = grades
                .iter()
                .flat_map(|grade| [grade.scaling.scale, grade.fitted_scale]);
            scales.clone().fold(least, f64::min) / FIT_MARGIN..=scales.fold(most, f64::max)
        };
        let is_plain = |key: &Scene| key.color_scale == 1.0 && key.auto_scale_weight() == 0.0;
        let is_shifting = self.shifts[self.number] != self.shifts[self.number + 1];
        Leeway {
            scales: has_free_scale.then_some(scales),
            has_free_offset: self.has_automatic_offset()
                && (is_shifting || !self.keys().into_iter().all(is_plain)),
        }
    }
}
