//! Watching and stopping work from another thread.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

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
    /// The least and the greatest count that has been painted, until they show some detail.
    extremes: Mutex<Option<[f64; 2]>>,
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

    pub(crate) fn add_rows(&self, rows: usize) {
        self.0.rows.fetch_add(rows as u64, Relaxed);
    }

    /// Takes note of counts that are being painted.
    pub(crate) fn witness(&self, counts: &[f64]) {
        let mut extremes = lock(&self.0.extremes);
        if extremes.is_none_or(|range| describe_blank(range).is_some()) {
            let start = extremes.unwrap_or([f64::INFINITY, f64::NEG_INFINITY]);
            let widen = |[low, high]: [f64; 2], &count: &f64| [low.min(count), high.max(count)];
            *extremes = Some(counts.iter().fold(start, widen));
        }
    }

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

/// Why all that has been painted shows nothing, if that is so.
pub fn blankness(monitor: &Monitor) -> Option<&'static str> {
    describe_blank((*lock(&monitor.0.extremes))?)
}

fn describe_blank([low, high]: [f64; 2]) -> Option<&'static str> {
    if low.is_infinite() {
        Some("every point is inside the set, or needs a higher --max-iter")
    } else if high < 2.0 {
        Some("every point escapes at once")
    } else {
        (high - low < 1e-3).then_some("every point escapes at the same step")
    }
}
