//! What a renderer keeps from one picture to the next, within bounds.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use crate::engine::{Area, Context, Counts, Kinds, Lattice, Survey, View};
use crate::support::error::Result;
use crate::support::parallel::lock;

/// The most memory for counts, and the most entries of them. The oldest go first.
const MAX_BYTES: usize = 512 << 20;
const MAX_ENTRIES: usize = 16;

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
    pieces: VecDeque<Arc<Counts>>,
}

/// A survey, and what it was asked.
struct Surveyed {
    view: View,
    max_iter: Option<u64>,
    survey: Arc<Survey>,
}

#[derive(Default)]
pub struct Cache {
    survey: Mutex<Option<Surveyed>>,
    /// The latest is last.
    entries: Mutex<VecDeque<Entry>>,
}

impl Cache {
    /// A survey, which is made anew unless it was the last one.
    pub fn survey(
        &self,
        context: &Context,
        view: &View,
        max_iter: Option<u64>,
    ) -> Result<Arc<Survey>> {
        if let Some(last) = &*lock(&self.survey)
            && last.view == *view
            && last.max_iter == max_iter
        {
            return Ok(last.survey.clone());
        }
        let survey = Arc::new(Survey::new(context, view, max_iter)?);
        *lock(&self.survey) = Some(Surveyed {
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
            .filter(|piece| piece.area.overlap(area).is_some())
            .cloned()
            .collect()
    }

    /// Adds a piece, and drops the oldest ones if that passes the budget.
    pub fn insert(&self, key: &Arc<CacheKey>, piece: Counts) {
        let mut entries = lock(&self.entries);
        if let Some(own) = entries
            .iter_mut()
            .find(|entry| Arc::ptr_eq(&entry.key, key))
        {
            own.pieces.push_back(Arc::new(piece));
        }
        let mut bytes: usize = entries
            .iter()
            .flat_map(|entry| &entry.pieces)
            .map(|piece| piece.bytes())
            .sum();
        for entry in entries.iter_mut() {
            while bytes > MAX_BYTES
                && let Some(piece) = entry.pieces.pop_front()
            {
                bytes -= piece.bytes();
            }
        }
    }
}
