//! What a renderer keeps from one picture to the next, within bounds.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use crate::engine::{Area, Context, Counts, Lattice, Survey, View};
use crate::support::error::Result;
use crate::support::parallel::lock;

/// The most memory for counts, and the most sheets of them. The oldest go first.
const MAX_BYTES: usize = 512 << 20;
const MAX_SHEETS: usize = 16;

/// All that decides a sample's counts.
#[derive(PartialEq)]
pub struct CacheKey {
    pub view: View,
    pub lattice: Lattice,
    pub max_iter: u64,
    pub kinds: [bool; 2],
}

/// The counts of one subject, in the pieces in which they were made.
struct Entry {
    subject: Arc<CacheKey>,
    pieces: VecDeque<Arc<Counts>>,
}

/// A view, the max-iter if that was given, and their survey.
type Surveyed = (View, Option<u64>, Arc<Survey>);

#[derive(Default)]
pub struct Cache {
    survey: Mutex<Option<Surveyed>>,
    /// The latest is last.
    sheets: Mutex<VecDeque<Entry>>,
}

impl Cache {
    /// A survey, which is made anew unless it was the last one.
    pub fn survey(
        &self,
        context: &Context,
        view: &View,
        max_iter: Option<u64>,
    ) -> Result<Arc<Survey>> {
        if let Some((.., survey)) = lock(&self.survey)
            .as_ref()
            .filter(|last| (&last.0, last.1) == (view, max_iter))
        {
            return Ok(survey.clone());
        }
        let survey = Arc::new(Survey::new(context, view, max_iter)?);
        *lock(&self.survey) = Some((view.clone(), max_iter, survey.clone()));
        Ok(survey)
    }

    /// Makes the sheet of `subject` the latest. Returns the name by which it is known.
    pub fn open(&self, subject: CacheKey) -> Arc<CacheKey> {
        let mut sheets = lock(&self.sheets);
        let old = sheets
            .iter()
            .position(|sheet| *sheet.subject == subject)
            .and_then(|index| sheets.remove(index));
        let sheet = old.unwrap_or(Entry {
            subject: Arc::new(subject),
            pieces: VecDeque::new(),
        });
        let name = sheet.subject.clone();
        sheets.push_back(sheet);
        if sheets.len() > MAX_SHEETS {
            sheets.pop_front();
        }
        name
    }

    /// The pieces that have a part of `area`.
    pub fn recall(&self, subject: &Arc<CacheKey>, area: &Area) -> Vec<Arc<Counts>> {
        let sheets = lock(&self.sheets);
        let own = sheets
            .iter()
            .filter(|sheet| Arc::ptr_eq(&sheet.subject, subject));
        own.flat_map(|sheet| &sheet.pieces)
            .filter(|piece| piece.area.overlap(area).is_some())
            .cloned()
            .collect()
    }

    pub fn keep(&self, subject: &Arc<CacheKey>, piece: Counts) {
        let mut sheets = lock(&self.sheets);
        if let Some(own) = sheets
            .iter_mut()
            .find(|sheet| Arc::ptr_eq(&sheet.subject, subject))
        {
            own.pieces.push_back(Arc::new(piece));
        }
        let mut bytes: usize = sheets
            .iter()
            .flat_map(|sheet| &sheet.pieces)
            .map(|piece| piece.bytes())
            .sum();
        for sheet in sheets.iter_mut() {
            while bytes > MAX_BYTES
                && let Some(piece) = sheet.pieces.pop_front()
            {
                bytes -= piece.bytes();
            }
        }
    }
}
