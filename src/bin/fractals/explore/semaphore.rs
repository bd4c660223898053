//! Limits on how many can do something at one time.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The places that are free.
pub struct Seats(AtomicUsize);

/// Frees its place when it is dropped.
pub struct Seat<'a>(&'a Seats);

impl Seats {
    pub fn new(free: usize) -> Seats {
        Seats(AtomicUsize::new(free))
    }

    pub fn take(&self) -> Option<Seat<'_>> {
        self.0
            .fetch_update(Relaxed, Relaxed, |free| free.checked_sub(1))
            .ok()?;
        Some(Seat(self))
    }
}

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        self.0.0.fetch_add(1, Relaxed);
    }
}
