//! What a renderer keeps from one picture to the next, within bounds.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use crate::engine::{Area, Context, Counts, Kinds, Lattice, Survey, View};
use crate::support::budget::{Budget, Charge, Keeper};
use crate::support::error::Result;
use crate::support::parallel::lock;

/// The most pictures whose counts are kept. The oldest go first.
const MAX_ENTRIES: usize = 32;

/// So many of the latest pictures with one sample in a pixel outlast those with more, which take
/// far more room and are not waited for.
const FAVOURED: usize = 4;

/// All that decides a sample's counts.
#[derive(PartialEq)]
pub struct CacheKey {
    pub view: View,
    pub lattice: Lattice,
    pub max_iter: u64,
    pub kinds: Kinds,
}

/// The counts of one key, in the pieces in which they were made.
struct Entry {
    key: Arc<CacheKey>,
    pieces: VecDeque<Piece>,
}

struct Piece {
    counts: Arc<Counts>,
    _charge: Charge,
}

/// A survey, and what it was asked.
struct Surveyed {
    view: View,
    max_iter: Option<u64>,
    survey: Arc<Survey>,
}

#[derive(Default)]
pub struct Cache {
    /// In both, the latest is last.
    surveys: Mutex<VecDeque<Surveyed>>,
    entries: Mutex<VecDeque<Entry>>,
}

impl Cache {
    /// A survey, which is made anew unless it is one of the latest.
    pub fn survey(
        &self,
        context: &Context,
        view: &View,
        max_iter: Option<u64>,
    ) -> Result<Arc<Survey>> {
        let is_wanted = |kept: &&Surveyed| kept.view == *view && kept.max_iter == max_iter;
        if let Some(kept) = lock(&self.surveys).iter().find(is_wanted) {
            return Ok(kept.survey.clone());
        }
        let survey = Arc::new(Survey::new(context, view, max_iter)?);
        let mut surveys = lock(&self.surveys);
        // Pictures that were only passed on the way give way to those that have been drawn.
        if surveys.len() > 2 * MAX_ENTRIES {
            let entries = lock(&self.entries);
            let is_passed =
                |kept: &Surveyed| entries.iter().all(|entry| entry.key.view != kept.view);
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

    /// Makes the entry of `key` the latest. Returns the shared key that finds it quickly.
    pub fn open(&self, key: CacheKey) -> Arc<CacheKey> {
        let mut entries = lock(&self.entries);
        let old = entries
            .iter()
            .position(|entry| *entry.key == key)
            .and_then(|index| entries.remove(index));
        let entry = old.unwrap_or(Entry {
            key: Arc::new(key),
            pieces: VecDeque::new(),
        });
        let shared = entry.key.clone();
        entries.push_back(entry);
        if entries.len() > MAX_ENTRIES {
            entries.pop_front();
        }
        shared
    }

    /// The pieces that have a part of `area`.
    pub fn pieces(&self, key: &Arc<CacheKey>, area: &Area) -> Vec<Arc<Counts>> {
        let entries = lock(&self.entries);
        let own = entries.iter().filter(|entry| Arc::ptr_eq(&entry.key, key));
        own.flat_map(|entry| &entry.pieces)
            .filter(|piece| piece.counts.area.overlap(area).is_some())
            .map(|piece| piece.counts.clone())
            .collect()
    }

    /// Adds a piece, if other pictures' pieces can make room for it.
    pub fn insert(&self, key: &Arc<CacheKey>, counts: Counts, budget: &Arc<Budget>) {
        let mut charge = Charge::empty(budget);
        while !charge.grow_if_free(counts.bytes()) {
            if !self.drop_piece(Some(key)) {
                return;
            }
        }
        let counts = counts.set_apart();
        let mut entries = lock(&self.entries);
        if let Some(own) = entries
            .iter_mut()
            .find(|entry| Arc::ptr_eq(&entry.key, key))
        {
            own.pieces.push_back(Piece {
                counts: Arc::new(counts),
                _charge: charge,
            });
        }
    }

    /// Drops the piece that matters least, for the sake of `wanted` or of something else.
    fn drop_piece(&self, wanted: Option<&Arc<CacheKey>>) -> bool {
        let mut entries = lock(&self.entries);
        let is_plain = |key: &CacheKey| key.lattice.side == 1;
        let is_other = |entry: &&mut Entry| wanted.is_none_or(|key| !Arc::ptr_eq(&entry.key, key));
        let mut favoured = Vec::new();
        let mut others = Vec::new();
        for entry in entries.iter_mut().rev().filter(is_other) {
            if is_plain(&entry.key) && favoured.len() < FAVOURED {
                favoured.push(entry)
            } else {
                others.push(entry)
            }
        }
        if wanted.is_some_and(|key| !is_plain(key)) {
            favoured.clear();
        }
        let mut oldest_first = favoured.into_iter().chain(others).rev();
        oldest_first.any(|entry| entry.pieces.pop_front().is_some())
    }
}

impl Keeper for Cache {
    fn give_way(&self) -> bool {
        self.drop_piece(None)
    }
}
