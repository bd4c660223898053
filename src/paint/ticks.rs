//! Choosing round values to label.

use crate::engine::number::{Decimal, FloatExp};
use crate::engine::simd::Real;

/// The most characters in a label that states a coordinate. If one would have more, all labels are
/// offsets from the centre.
pub const MAX_LABEL: usize = 8;

/// The labels of one axis.
pub struct Ticks {
    /// Each label, and its distance from the middle of the axis in pixels.
    pub labels: Vec<(f64, String)>,
    /// Whether the labels are offsets from the centre.
    pub relative: bool,
}

/// Ticks for an axis of `pixels` pixels, each `step` wide. `room` gives the pixels that a label
/// with a given number of characters needs.
pub fn ticks(center: &Decimal, step: FloatExp, pixels: f64, room: impl Fn(usize) -> f64) -> Ticks {
    let around = |center: FloatExp| {
        // From too close together, to the first spacing at which the labels fit.
        let first = (step * FloatExp::from(room(1))).log10().floor() as i64;
        let mut choices = (first..)
            .flat_map(|power| [1, 2, 5].map(|digit| (digit, power)))
            .map(|(digit, power)| {
                let spacing = FloatExp::from(digit as f64) * FloatExp::power_of_ten(power);
                let middle = (center / spacing).to_f64();
                let apart = (spacing / step).to_f64();
                let reach = pixels / 2.0 / apart.abs() + 1e-6;
                let multiples = (middle - reach).ceil() as i64..=(middle + reach).floor() as i64;
                let text = |n: i64| Decimal::scaled(n * digit, power).to_string();
                let label = |n: i64| ((n as f64 - middle) * apart, text(n));
                (apart.abs(), multiples.map(label).collect::<Vec<_>>())
            });
        choices
            .find(|(apart, labels)| labels.iter().all(|(_, text)| room(text.len()) <= *apart))
            .map_or(Vec::new(), |(_, labels)| labels)
    };

    let span = step.abs().to_f64() * pixels;
    if span > 1e-6 * center.to_f64().abs().max(1.0) {
        let labels = around(center.to_float_exp());
        let relative = labels.iter().any(|(_, text)| text.len() > MAX_LABEL);
        if !relative {
            return Ticks { labels, relative };
        }
    }
    Ticks {
        labels: around(FloatExp::from(0.0)),
        relative: true,
    }
}

/// Round counts from `low` to `high`: evenly spaced in a narrow range, else 10, 20, 50 and so on.
pub fn round_counts(low: f64, high: f64) -> Vec<f64> {
    let round = || (0..10).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)));
    let mut counts: Vec<f64> = if high > 4.0 * low + 150.0 {
        round().skip(3).chain([0.0]).collect()
    } else {
        let spacing = round()
            .find(|spacing| 8.0 * spacing >= high - low)
            .unwrap_or(high);
        let first = (low / spacing).floor();
        (0..10).map(|i| (first + f64::from(i)) * spacing).collect()
    };
    counts.retain(|count| (low..=high).contains(count));
    counts.sort_unstable_by(f64::total_cmp);
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labelled(center: &str, step: &str) -> String {
        let [center, step] = [center, step].map(|text| Decimal::read(text).unwrap().unwrap());
        let ticks = ticks(&center, step.to_float_exp(), 300.0, |_| 70.0);
        let mut all = String::from(if ticks.relative { "offsets" } else { "values" });
        for (at, text) in ticks.labels {
            all += &format!(" {text}@{}", at.round() as i64);
        }
        all
    }

    #[test]
    fn round_coordinates_at_their_pixels() {
        assert_eq!(labelled("-0.75", "0.01"), "values -2@-125 -1@-25 0@75");
        let backward = labelled("0.31", "-0.001");
        assert_eq!(backward, "values 0.2@110 0.3@10 0.4@-90");
    }

    #[test]
    fn offsets_at_depth() {
        let deep = labelled("-0.75", "2e-1002");
        assert_eq!(deep, "offsets -2e-1000@-100 0@0 2e-1000@100");
    }

    #[test]
    fn counts_for_the_colour_bar() {
        let (wide, narrow) = (round_counts(0.0, 300.0), round_counts(2663.0, 2681.0));
        assert_eq!(wide, [0.0, 10.0, 20.0, 50.0, 100.0, 200.0]);
        assert_eq!(narrow, [2665.0, 2670.0, 2675.0, 2680.0]);
    }
}
