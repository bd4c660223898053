//! The latest references, which later views may need again.

use std::sync::{Arc, Mutex};

use super::shared::Reference;
use crate::engine::view::View;
use crate::support::budget::{Budget, Keeper};
use crate::support::parallel::lock;

/// A cache of references, which drops the least recently used first.
pub struct ReferenceCache {
    /// The cached references, with the latest last.
    all: Mutex<Vec<Arc<Reference>>>,
    /// The most references that are cached besides the latest.
    most_others: usize,
    /// The most bytes that the references besides the latest may take together.
    most_bytes: usize,
}

impl ReferenceCache {
    /// A cache in which the references other than the latest may take half the budget.
    pub fn new(most_others: usize, budget: &Budget) -> Arc<ReferenceCache> {
        let cache = Arc::new(ReferenceCache {
            all: Mutex::default(),
            most_others,
            most_bytes: budget.limit / 2,
        });
        budget.add_keeper(Arc::downgrade(&cache) as _);
        cache
    }

    /// A cached reference that suits `view`, if there is one. One that is too short for `max_iter`
    /// is taken out of the cache, so that the caller can extend it and put it back.
    pub fn find(&self, view: &View, max_iter: u64) -> Option<Arc<Reference>> {
        let mut all = lock(&self.all);
        let sufficient = all
            .iter()
            .rposition(|cached| cached.suits(view) && cached.suffices(view, max_iter));
        if let Some(place) = sufficient {
            all[place..].rotate_left(1);
            return all.last().cloned();
        }
        let found = all
            .iter()
            .rposition(|cached| cached.suits(view))
            .map(|place| all.remove(place));
        self.trim(&mut all); // this frees memory for the new one
        found
    }

    /// Adds a reference, and drops those that it supersedes.
    pub fn put(&self, reference: Arc<Reference>) {
        let mut all = lock(&self.all);
        all.retain(|cached| {
            let is_superseded =
                reference.suits(&cached.view) && reference.iterations() >= cached.iterations();
            !is_superseded
        });
        self.trim(&mut all);
        all.push(reference);
    }

    /// Drops the oldest references until the rest are within `most_others` and `most_bytes`.
    fn trim(&self, all: &mut Vec<Arc<Reference>>) {
        while all.len() > self.most_others || total_bytes(all) > self.most_bytes {
            all.remove(0);
        }
    }
}

fn total_bytes(references: &[Arc<Reference>]) -> usize {
    references.iter().map(|reference| reference.bytes()).sum()
}

impl Keeper for ReferenceCache {
    fn give_way(&self) -> bool {
        let mut all = lock(&self.all);
        if all.is_empty() {
            return false;
        }
        all.remove(0);
        true
    }
}
