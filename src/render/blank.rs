//! Noticing that a picture shows nothing, so that its maker can be told why.

use std::ops::RangeInclusive;

use crate::engine::MAX_ITER;
use crate::support::Monitor;

/// Counts below this are those of points far outside.
const AT_ONCE: f64 = 2.0;

/// No palette shows a smaller difference between counts.
const ALIKE: f64 = 1e-3;

/// Takes note of counts that are being painted, until they show some detail.
pub fn note_counts(monitor: &Monitor, counts: &[f64]) {
    let mut extremes = monitor.extremes();
    const NONE_SEEN: RangeInclusive<f64> = f64::INFINITY..=f64::NEG_INFINITY;
    let seen = extremes.clone().unwrap_or(NONE_SEEN);
    if why_blank(&seen).is_some() {
        let least = counts.iter().copied().fold(*seen.start(), f64::min);
        let greatest = counts.iter().copied().fold(*seen.end(), f64::max);
        *extremes = Some(least..=greatest);
    }
}

/// Why all that has been painted under this monitor shows nothing, if that is so.
pub fn blankness(monitor: &Monitor) -> Option<String> {
    let extremes = monitor.extremes().clone()?;
    let why = why_blank(&extremes)?;
    let is_all_inside = extremes.start().is_infinite();
    let tried = monitor.iterations_in_vain().filter(|_| is_all_inside);
    Some(match tried {
        Some(MAX_ITER) => "every point is inside the set".into(),
        Some(steps) => format!("{why} than the {steps} steps that were tried"),
        None => why.into(),
    })
}

fn why_blank(counts: &RangeInclusive<f64>) -> Option<&'static str> {
    if counts.start().is_infinite() {
        Some("every point is inside the set, or needs a higher --max-iter")
    } else if *counts.end() < AT_ONCE {
        Some("every point escapes at once")
    } else if counts.end() - counts.start() < ALIKE {
        Some("every point escapes at the same step")
    } else {
        None
    }
}

/// Whether the search for an automatic max-iter under this monitor ran out of budget.
pub fn stopped_short(monitor: &Monitor) -> bool {
    monitor.stopped_short()
}
