//! A limit on the number of threads that do something at one time.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub struct Semaphore {
    free: AtomicUsize,
}

/// The right of one thread to go ahead. It returns to its semaphore when it is dropped.
pub struct Permit<'a> {
    semaphore: &'a Semaphore,
}

impl Semaphore {
    pub fn new(permits: usize) -> Semaphore {
        Semaphore {
            free: AtomicUsize::new(permits),
        }
    }

    /// A permit, if one is free. It never waits.
    pub fn try_acquire(&self) -> Option<Permit<'_>> {
        self.free
            .fetch_update(Relaxed, Relaxed, |free| free.checked_sub(1))
            .ok()?;
        Some(Permit { semaphore: self })
    }
}

impl Drop for Permit<'_> {
    fn drop(&mut self) {
        self.semaphore.free.fetch_add(1, Relaxed);
    }
}
