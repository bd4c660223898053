//! One limit for all the memory that is kept or in use.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Weak};

use super::parallel::lock;

/// A cache whose entries can be computed again, and so can be dropped to free memory.
pub trait Keeper: Send + Sync {
    /// Drops the least useful entry. Returns `false` if the cache is empty.
    fn give_way(&self) -> bool;
}

/// A limit on memory that caches and running work share.
pub struct Budget {
    /// The most bytes that may be charged at once.
    pub limit: usize,
    used: AtomicUsize,
    /// The caches that can free memory. The last one is asked first.
    keepers: Mutex<Vec<Weak<dyn Keeper>>>,
}

/// A number of bytes that count against a budget until the charge is dropped.
pub struct Charge {
    budget: Arc<Budget>,
    bytes: usize,
}

impl Budget {
    pub fn new(limit: usize) -> Arc<Budget> {
        Arc::new(Budget {
            limit,
            used: AtomicUsize::new(0),
            keepers: Mutex::default(),
        })
    }

    /// Registers a cache. It is asked to free memory before those that were registered earlier.
    pub fn add_keeper(&self, keeper: Weak<dyn Keeper>) {
        lock(&self.keepers).push(keeper);
    }

    /// Makes one cache drop an entry. Returns `false` if all are empty.
    fn make_room(&self) -> bool {
        let keepers = lock(&self.keepers).clone();
        keepers
            .iter()
            .rev()
            .filter_map(Weak::upgrade)
            .any(|keeper| keeper.give_way())
    }
}

impl Charge {
    /// A charge of no bytes.
    pub fn empty(budget: &Arc<Budget>) -> Charge {
        Charge {
            budget: budget.clone(),
            bytes: 0,
        }
    }

    /// Raises the charge to a total of `bytes`, if the budget has room. Returns whether it did.
    pub fn grow_if_free(&mut self, bytes: usize) -> bool {
        let more = bytes.saturating_sub(self.bytes);
        let add = |used: usize| Some(used + more).filter(|&sum| sum <= self.budget.limit);
        let is_free = self.budget.used.fetch_update(Relaxed, Relaxed, add).is_ok();
        if is_free {
            self.bytes += more;
        }
        is_free
    }

    /// Raises the charge to a total of `bytes`, and drops cached entries to make room. Returns whether it
    /// succeeded.
    pub fn grow(&mut self, bytes: usize) -> bool {
        while !self.grow_if_free(bytes) {
            if bytes > self.budget.limit || !self.budget.make_room() {
                return false;
            }
        }
        true
    }

    /// The budget that this charge counts against.
    pub fn budget(&self) -> &Arc<Budget> {
        &self.budget
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.budget.used.fetch_sub(self.bytes, Relaxed);
    }
}

/// Copies `numbers` into memory that goes back to the operating system when the copy is dropped.
///
/// Allocators keep a freed block for the thread that allocated it, so it makes no room for other threads.
/// Only a huge block gets pages of its own, and it keeps those when it is shrunk.
pub fn set_apart(numbers: &[f64]) -> Vec<f64> {
    const HUGE_BYTES: usize = 65 << 20;
    let mut copy = Vec::new();
    if !numbers.is_empty() {
        let _ = copy.try_reserve_exact(HUGE_BYTES / size_of::<f64>()); // an ordinary block will do
    }
    copy.extend_from_slice(numbers);
    copy.shrink_to_fit();
    copy
}
