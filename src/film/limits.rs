//! A film's max-iter, and the lower limits that are enough for its single frames.

use super::path::Path;
use super::stops::Surveys;
use crate::settings::Settings;

/// A frame gets this multiple of a survey's max-iter, since a survey misses the slowest points. Frames of
/// a Burning Ship, a set that *folds*, get no margin: their survey already trades those points against
/// time.
const SURVEY_MARGIN: u64 = 4;

/// How many iterations the frames of a film get.
#[derive(Debug, Clone)]
pub enum Limits {
    /// Every frame gets this max-iter.
    Given(u64),
    /// The film's max-iter is the highest that any key gives or any frame needs.
    Automatic {
        /// The least max-iter that was asked for.
        least: u64,
        /// The max-iter that each key gives, if any does.
        of_keys: Vec<Option<u64>>,
        /// For each frame, the max-iter that the stops on either side of it advise.
        needs: Vec<u64>,
    },
}

impl Limits {
    /// The limits that the settings of a film's `keys` ask for, before any frame has been surveyed.
    pub fn new(keys: &[Settings], frames: usize) -> Limits {
        let is_shared = keys.iter().all(|key| key.max_iter == keys[0].max_iter);
        match keys[0].max_iter.given() {
            Some(&given) if is_shared => Limits::Given(given),
            _ => Limits::Automatic {
                least: keys
                    .iter()
                    .filter_map(|key| key.open_intent().least_max_iter)
                    .fold(1, u64::max),
                of_keys: keys
                    .iter()
                    .map(|key| key.max_iter.given().copied())
                    .collect(),
                needs: vec![0; frames],
            },
        }
    }

    pub fn given(&self) -> Option<u64> {
        match *self {
            Limits::Given(max_iter) => Some(max_iter),
            Limits::Automatic { .. } => None,
        }
    }

    pub fn is_automatic(&self) -> bool {
        self.given().is_none()
    }

    /// Takes note of what the `stops` of the leg with this `number` advise.
    pub fn add_leg(&mut self, path: &Path, number: usize, stops: &Surveys) {
        let Limits::Automatic { of_keys, needs, .. } = self else {
            return;
        };
        let leg = &path.legs[number];
        let given_at = |frame: usize| match frame {
            0 => *of_keys.get(number)?,
            _ if frame == leg.duration() => *of_keys.get(number + 1)?,
            _ => None,
        };
        for (frame, need) in needs[leg.frames.clone()].iter_mut().enumerate() {
            let span = stops.around(frame);
            let [before, after] = [span.before, span.after]
                .map(|stop| stop.value.max_iter.max(given_at(stop.frame).unwrap_or(0)));
            let advice = if path.last().set.folds() {
                // Each higher limit lets more of a ship's points escape, so a sudden change would show.
                let factor = (after as f64 / before as f64).powf(span.share);
                (before as f64 * factor).round() as u64
            } else {
                before.max(after)
            };
            *need = advice.max(*need);
        }
    }

    /// The max-iter that a still of the frame `index` would have, as far as the stops tell.
    pub fn advice_for(&self, index: usize) -> u64 {
        match self {
            Limits::Given(max_iter) => *max_iter,
            Limits::Automatic { least, needs, .. } => needs[index].max(*least),
        }
    }

    /// The film's max-iter.
    pub fn of_film(&self, path: &Path) -> u64 {
        match self {
            Limits::Given(max_iter) => *max_iter,
            Limits::Automatic { needs, .. } => {
                let keys = path.keys.iter().map(|key| key.max_iter);
                keys.chain(needs.iter().copied()).fold(1, u64::max)
            }
        }
    }

    /// The iterations with which a video draws the frame `index`, or a level for it. The early frames of
    /// a deep film need far
    /// fewer than its end.
    pub fn enough_for(&self, path: &Path, index: usize) -> u64 {
        let last = path.last();
        match self {
            // A film of a single frame has no stops.
            Limits::Automatic { least, needs, .. } if needs[index] > 0 => {
                let margin = if last.set.folds() { 1 } else { SURVEY_MARGIN };
                (margin * needs[index]).max(*least).min(last.max_iter)
            }
            _ => last.max_iter,
        }
    }

    /// The max-iter in the scene of the frame `index`, which a folder's PNG stores. It is the film's, as
    /// [`Film`](super::Film) promises, since points inside are mostly cheap. But no point of a ship's
    /// chaotic regions can be proved inside, so a ship's frame gets only what is enough.
    pub fn of_frame(&self, path: &Path, index: usize) -> u64 {
        if path.last().set.folds() {
            self.enough_for(path, index)
        } else {
            path.last().max_iter
        }
    }
}
