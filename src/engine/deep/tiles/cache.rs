//! The families that have been followed lately. All threads share them, and their number is bounded.

use std::collections::HashMap;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, OnceLock};

use super::family::Followed;
use super::layout::TileId;
use crate::support::parallel::lock;

/// The most families in each of the cache's two generations. One takes about 4 kB.
const GENERATION: usize = 2048;

/// The place for the outcomes of one family.
#[derive(Default)]
pub struct Slot {
    /// Whether a thread has set out to follow the family.
    pub is_claimed: AtomicBool,
    pub followed: OnceLock<Followed>,
}

/// When the young generation is full, it takes the place of the old one. A family that is still in use moves
/// from the old to the young, and any other is forgotten.
#[derive(Default)]
struct Generations {
    young: HashMap<TileId, Arc<Slot>>,
    old: HashMap<TileId, Arc<Slot>>,
}

#[derive(Default)]
pub struct FamilyCache(Mutex<Generations>);

impl FamilyCache {
    /// The slot for the family into which the tile `parent` splits.
    pub fn slot(&self, parent: TileId) -> Arc<Slot> {
        let Generations { young, old } = &mut *lock(&self.0);
        if young.len() == GENERATION {
            *old = std::mem::take(young);
        }
        let slot = young
            .entry(parent)
            .or_insert_with(|| old.remove(&parent).unwrap_or_default());
        slot.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_family_is_kept_only_while_it_is_in_use() {
        let cache = FamilyCache::default();
        let id = |column| TileId {
            level: 1,
            cell: [column, 0],
        };
        let in_use = cache.slot(id(-1));
        let unused = Arc::downgrade(&cache.slot(id(-2)));
        for column in 0..2 * GENERATION as i64 {
            cache.slot(id(column));
            assert!(Arc::ptr_eq(&in_use, &cache.slot(id(-1))));
        }
        assert!(unused.upgrade().is_none());
    }
}
