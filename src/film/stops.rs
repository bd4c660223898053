//! The *stops* of a leg: frames at equal intervals, which are surveyed. What the other frames need to
//! know about their counts is blended from the stops on either side.

use super::path::Path;
use crate::paint::{Curve, Mapping, Quantiles};
use crate::render::Renderer;
use crate::settings::Scene;
use crate::support::error::Result;

/// The most spans between the stops of a leg.
const MAX_SPANS: usize = 256;

/// The length of a span, in doublings, unless there would be too many.
const SPAN_DOUBLINGS: f64 = 2.0;

/// The least number of spans in a leg in which c moves.
const MORPH_SPANS: usize = 16;

/// What the survey of one frame has shown.
pub struct Stop {
    /// The frame's number, counted from the leg's first.
    pub frame: usize,
    pub counts: Quantiles,
    /// The curve that suits the frame, if the mapping is `fitted` and any point escapes.
    curve: Option<Curve>,
    /// The max-iter that a still of the frame would choose.
    pub max_iter: u64,
}

/// The stops of one leg, in order. The first and the last are its keys.
pub struct Stops(Vec<Stop>);

/// A frame's place between two stops.
pub struct Span<'a> {
    pub before: &'a Stop,
    pub after: &'a Stop,
    /// The share of the way from the one to the other.
    pub share: f64,
}

impl Stop {
    /// Surveys the `frame` that has this `scene`, up to `max_iter` if the film has a given one.
    fn survey(
        renderer: &Renderer,
        scene: &Scene,
        frame: usize,
        max_iter: Option<u64>,
    ) -> Result<Stop> {
        let is_fitted = scene.mapping == Mapping::Fitted;
        let mut stop = Stop {
            frame,
            counts: Quantiles::blank(),
            curve: None,
            max_iter: scene.max_iter,
        };
        if max_iter.is_none() || !is_fitted {
            let survey = renderer.survey(scene, max_iter)?;
            if survey.stopped_short {
                renderer.context.monitor.note_stopped_short();
            }
            stop.counts = Quantiles::of(&survey);
            stop.max_iter = survey.max_iter();
        }
        if is_fitted {
            stop.curve = renderer.fitted_curve(scene, stop.max_iter)?;
        }
        Ok(stop)
    }
}

impl Stops {
    /// Surveys the stops of the leg with this `number`, up to `max_iter` if the film has a given one.
    pub fn survey(
        renderer: &Renderer,
        path: &Path,
        number: usize,
        max_iter: Option<u64>,
    ) -> Result<Stops> {
        let leg = &path.legs[number];
        let first = *leg.frames.start();
        let spans = span_count(path, number);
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
            let scene = path.scene(first + frame);
            let mut stop = Stop::survey(renderer, &scene, frame, max_iter)?;
            // A key may have a stored curve, which the frames beside it must lead to.
            if stop.curve.is_some() && (frame == 0 || frame == leg.duration()) {
                stop.curve = Some(scene.color_curve);
            }
            stops.push(stop);
        }
        stops.sort_by_key(|stop| stop.frame);
        fill_blanks(&mut stops);
        Ok(Stops(stops))
    }

    /// The number of frames from one stop to the next.
    pub fn interval(&self) -> usize {
        self.0[1].frame
    }

    /// The stops on either side of a frame, which is counted from the leg's first. A stop lies between
    /// itself and itself.
    pub fn around(&self, frame: usize) -> Span<'_> {
        let before = &self.0[self.0.partition_point(|stop| stop.frame <= frame) - 1];
        let after = &self.0[self.0.partition_point(|stop| stop.frame < frame)];
        Span {
            before,
            after,
            share: (frame - before.frame) as f64 / (after.frame - before.frame).max(1) as f64,
        }
    }
}

impl Span<'_> {
    /// The frame's counts, as far as its stops tell.
    pub fn counts(&self) -> Quantiles {
        self.before.counts.blended(&self.after.counts, self.share)
    }

    /// The frame's curve under the mapping `fitted`, unless nothing escapes in any stop of the leg.
    pub fn curve(&self) -> Option<Curve> {
        let after = self.after.curve.as_ref()?;
        Some(self.before.curve.as_ref()?.blended(after, self.share))
    }
}

/// The number of spans between the stops of the leg with this `number`.
fn span_count(path: &Path, number: usize) -> usize {
    let leg = &path.legs[number];
    let is_morph = path.keys[number].c != path.keys[number + 1].c;
    let least = if is_morph { MORPH_SPANS } else { 1 };
    let spans = (leg.flight.length() * path.top_speed() / SPAN_DOUBLINGS) as usize;
    // A fitted curve covers only the counts of its own view, so a longer span would have flat frames.
    let is_fitted = path.last().mapping == Mapping::Fitted;
    let most = if is_fitted { usize::MAX } else { MAX_SPANS };
    spans.clamp(least, most).min(leg.duration())
}

/// Lets a stop in which nothing escapes take the counts and the curve of the one before it, or else of the one after.
fn fill_blanks(stops: &mut [Stop]) {
    let forward = (1..stops.len()).map(|index| (index, index - 1));
    let backward = (1..stops.len()).rev().map(|index| (index - 1, index));
    for (index, neighbour) in forward.chain(backward) {
        if stops[index].counts.is_blank {
            stops[index].counts = stops[neighbour].counts.clone();
        }
        if stops[index].curve.is_none() {
            stops[index].curve = stops[neighbour].curve.clone();
        }
    }
}
