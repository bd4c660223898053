//! Limiting how fast a film's colour scale changes, so that nothing strobes.
//!
//! A place's colour is at `gain * position + offset`, where the *gain* is 1 / scale. The offset holds
//! the colour of one position, the pivot. So from one frame to the next, a place moves along the
//! palette by `(position - pivot) * (change of gain)` cycles.

use crate::paint::short_scale;

/// The most by which a place may move along the palette from one frame to the next, in cycles.
const MOST_SHIFT: f64 = 1.0 / 80.0;

/// Above this speed, in doublings a frame, the eye loses track of a place, and the limit rises with the speed.
const TRACKED_SPEED: f64 = 0.25;

/// Each scale as the geometric mean of those within `radius` frames. The first and the last stay as they are.
pub fn smoothed(scales: &[f64], radius: usize) -> Vec<f64> {
    // `sums[i]` is the sum of the logarithms of the first i scales.
    let mut sums = vec![0.0];
    for (index, scale) in scales.iter().enumerate() {
        sums.push(sums[index] + scale.ln());
    }
    let mean = |index: usize| {
        let radius = radius.min(index).min(scales.len() - 1 - index);
        let sum = sums[index + radius + 1] - sums[index - radius];
        (sum / (2 * radius + 1) as f64).exp()
    };
    (0..scales.len()).map(mean).collect()
}

/// Scales near the `wanted` ones, which change slowly enough for a flight at this `speed`.
///
/// `reaches` are the distances from each frame's pivot to the furthest of its positions. The scales
/// start on `first` and end on `last`. Where those two are too far apart for the limit, the limit is
/// raised just enough.
pub fn steadied(wanted: &[f64], reaches: &[f64], speed: f64, [first, last]: [f64; 2]) -> Vec<f64> {
    /// A frame with a smaller reach is all one colour, and sets no limit that matters.
    const LEAST_REACH: f64 = 1e-12;
    let end = wanted.len() - 1;
    let most_shift = MOST_SHIFT * (speed / TRACKED_SPEED).max(1.0);
    // The most change of gain between each frame and the next.
    let mut limits: Vec<f64> = reaches
        .windows(2)
        .map(|pair| most_shift / pair[0].max(pair[1]).max(LEAST_REACH))
        .collect();
    let needed = (1.0 / first - 1.0 / last).abs();
    let limit_factor = (needed / limits.iter().sum::<f64>()).max(1.0);
    limits.iter_mut().for_each(|limit| *limit *= limit_factor);

    // Gains are lowered, and never raised, until each step is within its limit: too much gain shows as
    // noise.
    let mut gains: Vec<f64> = wanted.iter().map(|scale| 1.0 / scale).collect();
    for index in 1..=end {
        gains[index] = gains[index].min(gains[index - 1] + limits[index - 1]);
    }
    for index in (0..end).rev() {
        gains[index] = gains[index].min(gains[index + 1] + limits[index]);
    }

    // Pin the first and the last gain, and restore the limits from each end.
    let within = |gain: f64, other: f64, limit: f64| gain.clamp(other - limit, other + limit);
    gains[0] = 1.0 / first;
    for index in 1..=end {
        gains[index] = within(gains[index], gains[index - 1], limits[index - 1]);
    }
    gains[end] = 1.0 / last;
    for index in (0..end).rev() {
        gains[index] = within(gains[index], gains[index + 1], limits[index]);
    }
    gains
        .into_iter()
        .map(|gain| short_scale(1.0 / gain, 6))
        .collect()
}
