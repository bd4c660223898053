//! Watching and stopping work from another thread.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard};

use super::parallel::lock;
use crate::support::error::{Error, Result};

/// Shows how far a [`Renderer`](crate::Renderer) has got, and can stop it. Clones are one monitor.
///
/// ```
/// use julia::{Error, Format, Monitor, Renderer, Settings};
///
/// let monitor = Monitor::default();
/// let renderer = Renderer::new()?.with_monitor(&monitor);
/// let scene = renderer.resolve(Settings::default().set("width", 30)?.set("height", 21)?.set("rows", "3:21")?)?;
/// renderer.write(&scene, Format::Ppm, &mut Vec::new())?;
/// assert_eq!(monitor.rows_done(), 18);
///
/// monitor.cancel();
/// assert!(matches!(renderer.write(&scene, Format::Ppm, &mut Vec::new()), Err(Error::Cancelled)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Monitor(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    rows: AtomicU64,
    /// The progress of work that draws no rows.
    ticks: AtomicU64,
    steps: AtomicU64,
    iterations_in_vain: AtomicU64,
    stopped_short: AtomicBool,
    extremes: Mutex<Option<RangeInclusive<f64>>>,
}

impl Monitor {
    /// Makes the watched work end soon with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// The rows drawn so far, in all pictures together.
    pub fn rows_done(&self) -> u64 {
        self.0.rows.load(Relaxed)
    }

    /// The steps of reference orbits that have been computed so far. A deep view draws no row before
    /// its reference is ready.
    pub fn reference_steps(&self) -> u64 {
        self.0.steps.load(Relaxed)
    }

    pub(crate) fn add_steps(&self, steps: usize) {
        self.0.steps.fetch_add(steps as u64, Relaxed);
    }

    /// Takes note that a search for max-iter tried this number of `steps`, and found nothing that
    /// escapes.
    pub(crate) fn note_iterations_in_vain(&self, steps: u64) {
        self.0.iterations_in_vain.store(steps, Relaxed);
    }

    pub(crate) fn iterations_in_vain(&self) -> Option<u64> {
        Some(self.0.iterations_in_vain.load(Relaxed)).filter(|&steps| steps > 0)
    }

    /// Takes note that a search for max-iter ran out of budget while points were still escaping.
    pub(crate) fn note_stopped_short(&self) {
        self.0.stopped_short.store(true, Relaxed);
    }

    /// Whether a search for an automatic max-iter under this monitor stopped early, to save time.
    /// Some pixels in the colour of the inside may then lie outside the set. A larger picture searches longer.
    /// The search is part of `Renderer::resolve`, so the monitor must be attached before that.
    pub fn stopped_short(&self) -> bool {
        self.0.stopped_short.load(Relaxed)
    }

    pub(crate) fn add_rows(&self, rows: usize) {
        self.0.rows.fetch_add(rows as u64, Relaxed);
    }

    pub(crate) fn add_ticks(&self, ticks: usize) {
        self.0.ticks.fetch_add(ticks as u64, Relaxed);
    }

    /// The least and the greatest count that has been painted, if any has been noted.
    pub(crate) fn extremes(&self) -> MutexGuard<'_, Option<RangeInclusive<f64>>> {
        lock(&self.0.extremes)
    }

    #[inline]
    pub(crate) fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.is_cancelled() {
            Err(Error::Cancelled)
        } else {
            Ok(())
        }
    }
}

/// What a progress bar counts: the rows that are drawn, and the ticks of a search.
pub fn progress_of(monitor: &Monitor) -> u64 {
    monitor.rows_done() + monitor.0.ticks.load(Relaxed)
}
