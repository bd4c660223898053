//! Noticing that a picture shows nothing, so that its maker can be told why.

use std::fmt;
use std::ops::RangeInclusive;

use crate::engine::MAX_ITER;
use crate::support::Monitor;

/// Counts below this are those of points far outside the set.
const FAR_OUTSIDE: f64 = 2.0;

/// No palette shows a smaller difference between counts than this.
const LEAST_VISIBLE_DIFFERENCE: f64 = 1e-3;

/// Why a picture shows nothing. Its `Display` is a message for users.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Blank {
    /// No point escapes within max-iter.
    #[non_exhaustive]
    Inside {
        /// If max-iter was automatic, the iterations that were tried in the search for one.
        tried: Option<u64>,
    },
    /// Every point escapes at once.
    FarOutside,
    /// Every point escapes with the same count.
    Uniform,
}

impl Blank {
    /// Why a picture whose counts span this range is blank, if it is.
    fn of(counts: &RangeInclusive<f64>, tried: Option<u64>) -> Option<Blank> {
        if counts.start().is_infinite() {
            Some(Blank::Inside { tried })
        } else if *counts.end() < FAR_OUTSIDE {
            Some(Blank::FarOutside)
        } else if counts.end() - counts.start() < LEAST_VISIBLE_DIFFERENCE {
            Some(Blank::Uniform)
        } else {
            None
        }
    }
}

impl fmt::Display for Blank {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const INSIDE: &str = "every point is inside the set";
        match *self {
            Blank::Inside {
                tried: Some(MAX_ITER),
            } => f.write_str(INSIDE),
            Blank::Inside { tried: Some(steps) } => write!(
                f,
                "{INSIDE}, or needs a higher --max-iter than the {steps} steps that were tried"
            ),
            Blank::Inside { tried: None } => write!(f, "{INSIDE}, or needs a higher --max-iter"),
            Blank::FarOutside => f.write_str("every point escapes at once"),
            Blank::Uniform => f.write_str("every point escapes at the same step"),
        }
    }
}

impl Monitor {
    /// Why all that has been drawn under this monitor shows nothing, if that is so. To ask this of
    /// one picture, give that picture a monitor of its own.
    ///
    /// ```
    /// use julia::{Blank, Monitor, Renderer, Settings};
    ///
    /// let mut settings = Settings::default();
    /// settings.set("center", "0,0")?.set("zoom", 100)?.set("max-iter", 50)?;
    /// settings.set("width", 30)?.set("height", 20)?;
    /// let monitor = Monitor::default();
    /// let renderer = Renderer::new()?.with_monitor(&monitor);
    /// renderer.rgb(&renderer.resolve(&settings)?)?;
    /// assert!(matches!(monitor.blank(), Some(Blank::Inside { .. })));
    /// # Ok::<(), julia::Error>(())
    /// ```
    pub fn blank(&self) -> Option<Blank> {
        Blank::of(self.extremes().as_ref()?, self.iterations_in_vain())
    }
}

/// Takes note of counts that are being painted, until they show some detail.
pub fn note_counts(monitor: &Monitor, counts: &[f64]) {
    const NONE_SEEN: RangeInclusive<f64> = f64::INFINITY..=f64::NEG_INFINITY;
    let mut extremes = monitor.extremes();
    let seen = extremes.clone().unwrap_or(NONE_SEEN);
    if Blank::of(&seen, None).is_some() {
        let least = counts.iter().copied().fold(*seen.start(), f64::min);
        let greatest = counts.iter().copied().fold(*seen.end(), f64::max);
        *extremes = Some(least..=greatest);
    }
}
