//! Noticing that a picture shows nothing, so that its maker can be told why.

use std::ops::RangeInclusive;

use crate::support::Monitor;

/// Takes note of counts that are being painted, until they show some detail.
pub fn note_counts(monitor: &Monitor, counts: &[f64]) {
    let mut extremes = monitor.extremes();
    let seen = extremes
        .clone()
        .unwrap_or(f64::INFINITY..=f64::NEG_INFINITY);
    if why_blank(&seen).is_some() {
        let least = counts.iter().copied().fold(*seen.start(), f64::min);
        let greatest = counts.iter().copied().fold(*seen.end(), f64::max);
        *extremes = Some(least..=greatest);
    }
}

/// Why all that has been painted under this monitor shows nothing, if that is so.
pub fn blankness(monitor: &Monitor) -> Option<&'static str> {
    why_blank(monitor.extremes().as_ref()?)
}

fn why_blank(counts: &RangeInclusive<f64>) -> Option<&'static str> {
    if counts.start().is_infinite() {
        Some("every point is inside the set, or needs a higher --max-iter")
    } else if *counts.end() < 2.0 {
        Some("every point escapes at once")
    } else if counts.end() - counts.start() < 1e-3 {
        Some("every point escapes at the same step")
    } else {
        None
    }
}
