//! One limit for all the memory that is kept or in use.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, Weak};

use super::parallel::lock;

/// Holds things that can be made again, and so can give way.
pub trait Keeper: Send + Sync {
    /// Drops what it can best do without. `false` if it has nothing left.
    fn give_way(&self) -> bool;
}

pub struct Budget {
    /// In bytes.
    pub limit: usize,
    used: AtomicUsize,
    /// The last is the first to give way.
    keepers: Mutex<Vec<Weak<dyn Keeper>>>,
}

/// A part of a budget, which goes back to it when this is dropped.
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

    /// Adds a keeper, which gives way before the earlier ones.
    pub fn add_keeper(&self, keeper: Weak<dyn Keeper>) {
        lock(&self.keepers).push(keeper);
    }

    /// Lets one keeper drop something. `false` if none can.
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
    /// No bytes yet.
    pub fn empty(budget: &Arc<Budget>) -> Charge {
        Charge {
            budget: budget.clone(),
            bytes: 0,
        }
    }

    /// Grows to so many bytes, if those are free.
    pub fn grow_if_free(&mut self, bytes: usize) -> bool {
        let more = bytes.saturating_sub(self.bytes);
        let add = |used: usize| Some(used + more).filter(|&sum| sum <= self.budget.limit);
        let is_free = self.budget.used.fetch_update(Relaxed, Relaxed, add).is_ok();
        if is_free {
            self.bytes += more;
        }
        is_free
    }

    /// The same, but what is merely kept gives way.
    pub fn grow(&mut self, bytes: usize) -> bool {
        while !self.grow_if_free(bytes) {
            if bytes > self.budget.limit || !self.budget.make_room() {
                return false;
            }
        }
        true
    }

    /// The budget that it is a part of.
    pub fn budget(&self) -> &Arc<Budget> {
        &self.budget
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.budget.used.fetch_sub(self.bytes, Relaxed);
    }
}

/// A copy whose memory goes back to the system when it is dropped.
///
/// Allocators keep freed blocks for the thread that made them, so what one thread drops to make room
/// is of no use to the next. Only a huge block gets pages of its own, and it keeps those as it shrinks.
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
