//! Limits on how many can do something at one time.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The places that are free.
pub struct Semaphore(AtomicUsize);

/// Frees its place when it is dropped.
pub struct Permit<'a>(&'a Semaphore);

impl Semaphore {
    pub fn new(free: usize) -> Semaphore {
        Semaphore(AtomicUsize::new(free))
    }

    pub fn take(&self) -> Option<Permit<'_>> {
        self.0
            .fetch_update(Relaxed, Relaxed, |free| free.checked_sub(1))
            .ok()?;
        Some(Permit(self))
    }
}

impl Drop for Permit<'_> {
    fn drop(&mut self) {
        self.0.0.fetch_add(1, Relaxed);
    }
}
