//! What a renderer keeps from one picture to the next, within bounds.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use crate::engine::{
    Area, Channel, Channels, Context, CountGrid, Lattice, Survey, View, scattered_counts,
};
use crate::support::budget::{Budget, Charge, Keeper};
use crate::support::error::Result;
use crate::support::parallel::lock;

/// The most pictures whose counts are kept. The oldest go first.
const MAX_PICTURES: usize = 32;

/// The number of recent pictures with one sample whose counts are dropped last. Pictures with more
/// samples take far more room, and nobody waits for them.
const FAVOURED: usize = 4;

/// All that decides a sample's counts.
#[derive(PartialEq)]
pub struct CacheKey {
    pub view: View,
    pub lattice: Lattice,
    pub max_iter: u64,
    pub channels: Channels,
}

/// The counts of one key, in the pieces in which they were made.
struct CachedPicture {
    key: Arc<CacheKey>,
    pieces: VecDeque<Piece>,
}

impl CachedPicture {
    fn has(&self, key: &Arc<CacheKey>) -> bool {
        Arc::ptr_eq(&self.key, key)
    }
}

struct Piece {
    counts: Arc<CountGrid>,
    _charge: Charge,
}

/// A survey, with the view and the max-iter that it was made for.
struct Surveyed {
    view: View,
    max_iter: Option<u64>,
    survey: Arc<Survey>,
}

/// All that decides the counts of a view's scattered pixels.
#[derive(PartialEq)]
pub struct SampleKey {
    pub view: View,
    pub max_iter: u64,
    pub channel: Channel,
}

/// The latest surveys, samples and counts. In each list, the latest entry is last.
#[derive(Default)]
pub struct Cache {
    samples: Mutex<VecDeque<(SampleKey, Arc<[f64]>)>>,
    surveys: Mutex<VecDeque<Surveyed>>,
    pictures: Mutex<VecDeque<CachedPicture>>,
}

impl Cache {
    /// A survey, which is made anew unless it is one of the latest. A new one keeps smooth counts if a
    /// [`sample`](Self::sample) of those `will_be_sampled`.
    pub fn survey(
        &self,
        context: &Context,
        view: &View,
        max_iter: Option<u64>,
        will_be_sampled: bool,
    ) -> Result<Arc<Survey>> {
        let is_wanted = |kept: &&Surveyed| kept.view == *view && kept.max_iter == max_iter;
        if let Some(kept) = lock(&self.surveys).iter().find(is_wanted) {
            return Ok(kept.survey.clone());
        }
        let survey = Arc::new(if will_be_sampled {
            Survey::with_smooth_counts(context, view, max_iter)?
        } else {
            Survey::new(context, view, max_iter)?
        });
        let mut surveys = lock(&self.surveys);
        // When the cache is full, drop a survey whose view was never drawn.
        if surveys.len() > 2 * MAX_PICTURES {
            let pictures = lock(&self.pictures);
            let is_passed =
                |kept: &Surveyed| pictures.iter().all(|picture| picture.key.view != kept.view);
            let oldest = surveys.iter().position(is_passed).unwrap_or(0);
            surveys.remove(oldest);
        }
        surveys.push_back(Surveyed {
            view: view.clone(),
            max_iter,
            survey: survey.clone(),
        });
        Ok(survey)
    }

    /// The counts of the scattered pixels that escape, in rising order. They are counted anew unless
    /// they are among the latest, or a survey has kept them.
    pub fn sample(&self, context: &Context, key: SampleKey) -> Result<Arc<[f64]>> {
        if let Some((_, counts)) = lock(&self.samples).iter().find(|(kept, _)| *kept == key) {
            return Ok(counts.clone());
        }
        let surveyed = lock(&self.surveys)
            .iter()
            .filter(|kept| key.channel == Channel::Smooth && kept.view == key.view)
            .find_map(|kept| kept.survey.smooth_counts(key.max_iter));
        let mut counts = match surveyed {
            Some(counts) => counts,
            None => scattered_counts(context, &key.view, key.max_iter, key.channel)?,
        };
        counts.retain(|count| count.is_finite());
        counts.sort_unstable_by(f64::total_cmp);
        let counts: Arc<[f64]> = counts.into();
        let mut samples = lock(&self.samples);
        samples.push_back((key, counts.clone()));
        if samples.len() > 2 * MAX_PICTURES {
            samples.pop_front();
        }
        Ok(counts)
    }

    /// Makes the entry of `key` the latest. Returns the shared key that finds it quickly.
    pub fn open(&self, key: CacheKey) -> Arc<CacheKey> {
        let mut pictures = lock(&self.pictures);
        let picture = pictures
            .iter()
            .position(|picture| *picture.key == key)
            .and_then(|index| pictures.remove(index))
            .unwrap_or(CachedPicture {
                key: Arc::new(key),
                pieces: VecDeque::new(),
            });
        let shared = picture.key.clone();
        pictures.push_back(picture);
        if pictures.len() > MAX_PICTURES {
            pictures.pop_front();
        }
        shared
    }

    /// The kept pieces of the counts of `key` that overlap `area`.
    pub fn pieces(&self, key: &Arc<CacheKey>, area: &Area) -> Vec<Arc<CountGrid>> {
        let pictures = lock(&self.pictures);
        pictures
            .iter()
            .filter(|picture| picture.has(key))
            .flat_map(|picture| &picture.pieces)
            .filter(|piece| piece.counts.area.overlap(area).is_some())
            .map(|piece| piece.counts.clone())
            .collect()
    }

    /// Adds a piece, if other pictures' pieces can make room for it.
    pub fn insert(&self, key: &Arc<CacheKey>, counts: CountGrid, budget: &Arc<Budget>) {
        let mut charge = Charge::empty(budget);
        while !charge.grow_if_free(counts.bytes()) {
            if !self.drop_piece(Some(key)) {
                return;
            }
        }
        let counts = Arc::new(counts.set_apart());
        if let Some(own) = lock(&self.pictures).iter_mut().find(|own| own.has(key)) {
            own.pieces.push_back(Piece {
                counts,
                _charge: charge,
            });
        }
    }

    /// Drops the piece of counts that matters least, but none of the picture `wanted`. Returns whether
    /// there was one.
    fn drop_piece(&self, wanted: Option<&Arc<CacheKey>>) -> bool {
        let mut pictures = lock(&self.pictures);
        let is_plain = |key: &CacheKey| key.lattice.side == 1;
        let is_other = |picture: &&mut CachedPicture| wanted.is_none_or(|key| !picture.has(key));
        let mut favoured = Vec::new();
        let mut others = Vec::new();
        for picture in pictures.iter_mut().rev().filter(is_other) {
            if is_plain(&picture.key) && favoured.len() < FAVOURED {
                favoured.push(picture)
            } else {
                others.push(picture)
            }
        }
        if wanted.is_some_and(|key| !is_plain(key)) {
            favoured.clear();
        }
        // The oldest picture that is not favoured loses a piece first.
        favoured
            .into_iter()
            .chain(others)
            .rev()
            .any(|picture| picture.pieces.pop_front().is_some())
    }
}

impl Keeper for Cache {
    fn give_way(&self) -> bool {
        self.drop_piece(None)
    }
}
