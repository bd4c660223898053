//! The *stops* of a leg: frames at equal intervals, whose counts are looked at. What the other frames
//! need to know about their counts is blended from the stops on either side.

use super::path::Path;
use crate::paint::{Curve, Mapping, Quantiles};
use crate::render::Renderer;
use crate::settings::Scene;
use crate::support::error::Result;

/// The most spans between the surveyed stops of a leg.
const MAX_SURVEYED_SPANS: usize = 256;

/// The doublings between two surveyed stops, unless there would be too many.
const SURVEYED_DOUBLINGS: f64 = 2.0;

/// The doublings between two stops that get a fitted curve. At twice this, the least contrast on three
/// deep dives fell by up to a third.
const FITTED_DOUBLINGS: f64 = 1.0;

/// The least number of spans in a leg in which c moves.
const MORPH_SPANS: usize = 16;

/// What is known about one frame.
pub struct Stop<T> {
    /// The frame's number, counted from the leg's first.
    pub frame: usize,
    pub value: T,
}

/// The stops of one leg, in order. The first and the last are its keys.
pub struct Stops<T>(Vec<Stop<T>>);

/// A frame's place between two stops.
pub struct Span<'a, T> {
    pub before: &'a Stop<T>,
    pub after: &'a Stop<T>,
    /// The share of the way from the one to the other.
    pub share: f64,
}

impl<T> Stops<T> {
    /// Cuts the leg with this `number` into equal `spans`, and lets `look` at the frame and the scene of each stop.
    fn visit(
        path: &Path,
        number: usize,
        spans: usize,
        look: impl Fn(usize, Scene) -> Result<T>,
    ) -> Result<Stops<T>> {
        let leg = &path.legs[number];
        let first = *leg.frames.start();
        let mut frames: Vec<usize> = (0..=spans)
            .map(|stop| stop * leg.duration() / spans)
            .collect();
        // Each anchor's frames are taken from the deepest on, whose reference orbit serves the others.
        frames.sort_by_cached_key(|&frame| {
            let (camera, anchor) = path.camera(first + frame);
            (anchor, camera.doublings.floor() as i64)
        });
        let mut stops = Vec::new();
        for frame in frames {
            let value = look(frame, path.scene(first + frame))?;
            stops.push(Stop { frame, value });
        }
        stops.sort_by_key(|stop| stop.frame);
        Ok(Stops(stops))
    }

    /// Lets `fill` see each stop's value beside that of the stop before it, and then beside that of the stop
    /// after it. So a stop in which nothing escapes can take what its nearest neighbour has.
    fn fill_blanks(&mut self, fill: impl Fn(&mut T, &T)) {
        for index in 1..self.0.len() {
            let (earlier, later) = self.0.split_at_mut(index);
            fill(&mut later[0].value, &earlier[index - 1].value);
        }
        for index in (1..self.0.len()).rev() {
            let (earlier, later) = self.0.split_at_mut(index);
            fill(&mut earlier[index - 1].value, &later[0].value);
        }
    }

    /// The number of frames from one stop to the next.
    pub fn interval(&self) -> usize {
        self.0[1].frame
    }

    /// The stops on either side of a frame, which is counted from the leg's first. A stop lies between
    /// itself and itself.
    pub fn around(&self, frame: usize) -> Span<'_, T> {
        let before = &self.0[self.0.partition_point(|stop| stop.frame <= frame) - 1];
        let after = &self.0[self.0.partition_point(|stop| stop.frame < frame)];
        Span {
            before,
            after,
            share: (frame - before.frame) as f64 / (after.frame - before.frame).max(1) as f64,
        }
    }
}

/// The number of spans of about these `doublings` in the leg with this `number`.
fn span_count(path: &Path, number: usize, doublings: f64) -> usize {
    let leg = &path.legs[number];
    let is_morph = path.keys[number].c != path.keys[number + 1].c;
    let least = if is_morph { MORPH_SPANS } else { 1 };
    let spans = (leg.flight.length() * path.top_speed() / doublings) as usize;
    spans.max(least).min(leg.duration())
}

/// What the survey of one frame has shown.
pub struct Surveyed {
    counts: Quantiles,
    /// The max-iter that a still of the frame would choose.
    pub max_iter: u64,
}

/// The surveyed stops of a leg.
pub type Surveys = Stops<Surveyed>;

impl Surveys {
    /// Surveys the leg with this `number`, up to `max_iter` if the film has a given one.
    pub fn of_leg(
        renderer: &Renderer,
        path: &Path,
        number: usize,
        max_iter: Option<u64>,
    ) -> Result<Surveys> {
        let spans = span_count(path, number, SURVEYED_DOUBLINGS).min(MAX_SURVEYED_SPANS);
        let mut stops = Stops::visit(path, number, spans, |_, scene| {
            let survey = renderer.survey(&scene, max_iter)?;
            if survey.stopped_short {
                renderer.context.monitor.note_stopped_short();
            }
            Ok(Surveyed {
                counts: Quantiles::of(&survey),
                max_iter: survey.max_iter(),
            })
        })?;
        stops.fill_blanks(|stop, neighbour| {
            if stop.counts.is_blank {
                stop.counts = neighbour.counts.clone();
            }
        });
        Ok(stops)
    }

    /// A frame's counts, as far as the stops around it tell.
    pub fn counts(&self, frame: usize) -> Quantiles {
        let Span {
            before,
            after,
            share,
        } = self.around(frame);
        before.value.counts.blended(&after.value.counts, share)
    }
}

/// The curves that suit the stops of a leg. A stop has none only if nothing escapes in any of them.
pub type Curves = Stops<Option<Curve>>;

impl Curves {
    /// Fits a curve to each stop of the leg with this `number`, whose mapping is `fitted`. `max_iter` gives
    /// the iterations that are enough for a frame of the leg.
    pub fn of_leg(
        renderer: &Renderer,
        path: &Path,
        number: usize,
        max_iter: impl Fn(usize) -> u64,
    ) -> Result<Curves> {
        debug_assert_eq!(path.last().mapping, Mapping::Fitted);
        let duration = path.legs[number].duration();
        let spans = span_count(path, number, FITTED_DOUBLINGS);
        let mut stops = Stops::visit(path, number, spans, |frame, scene| {
            let fitted = renderer.fitted_curve(&scene, max_iter(frame))?;
            // A key may have a stored curve, which the frames beside it must lead to.
            let is_key = frame == 0 || frame == duration;
            Ok(fitted.map(|fitted| if is_key { scene.color_curve } else { fitted }))
        })?;
        stops.fill_blanks(|curve, neighbour| {
            if curve.is_none() {
                curve.clone_from(neighbour);
            }
        });
        Ok(stops)
    }

    /// A frame's curve.
    pub fn curve(&self, frame: usize) -> Option<Curve> {
        let Span {
            before,
            after,
            share,
        } = self.around(frame);
        Some(before.value.as_ref()?.mixed(after.value.as_ref()?, share))
    }
}
