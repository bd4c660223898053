//! `--texture lines`.

use std::f64::consts::PI;

use crate::common::Folder;
use crate::pictures::{Picture, SETS, points};

const LINES: &str = "--texture lines --palette #999";

/// The sum of the formula in `escaped::lines`, in its plainest form. The orbit is at `z` after a step.
fn plain_sum(mut z: [f64; 2], c: [f64; 2], power: i32, folds: bool) -> f64 {
    let mut sum = 0.0;
    for _ in 0..200 {
        let age = (z[0].hypot(z[1]).ln() / 5f64.sqrt().ln()).log2();
        if age >= 5.0 {
            break;
        } else if age > 0.0 {
            sum += (PI * age / 5.0).sin().powi(2) * (4.0 * z[1].atan2(z[0])).cos();
        }
        z = stepped(z, c, power, folds);
    }
    sum * f64::from(power).log2() / 2.5
}

fn stepped(z: [f64; 2], c: [f64; 2], power: i32, folds: bool) -> [f64; 2] {
    let [x, y] = if folds { z.map(f64::abs) } else { z };
    let size = x.hypot(y).powi(power);
    let (sin, cos) = (y.atan2(x) * f64::from(power)).sin_cos();
    [size * cos + c[0], size * sin + c[1]]
}

/// Checks that a picture's brightness rises with these sums, and with nothing else. With one colour
/// and lines far apart, it is a function of them.
#[track_caller]
fn assert_follows(picture: &Picture, sums: impl Iterator<Item = f64>, view: &str) {
    let mut pairs: Vec<(f64, u8)> = sums
        .zip(picture.pixels.iter().map(|pixel| pixel[0]))
        .collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut brightest = 0;
    for &(sum, level) in &pairs {
        assert!(
            level + 2 >= brightest,
            "{view}: {level} at {sum}, after {brightest}"
        );
        brightest = brightest.max(level);
    }
    assert!(brightest - pairs[0].1 > 25, "{view} has no lines");
}

#[test]
fn every_set_in_every_power_follows_the_formula() {
    let c = [-0.4, 0.1];
    for (power, set) in (2..=10).flat_map(|power| SETS.map(|set| (power, set))) {
        let is_julia = set.ends_with("julia");
        let constant = if is_julia { "--c -0.4,0.1" } else { "" };
        let view = format!("--set {set} {constant} --power {power} --center 1.2,0.9 --zoom 15");
        let picture = Folder::new().picture(&format!(
            "{view} {LINES} --im-axis up --width 150 --height 100"
        ));
        let folds = set.starts_with("burning");
        let sums = points([1.2, 0.9], 15.0, [150, 100]).map(|point| {
            let (start, c) = if is_julia {
                (point, c)
            } else {
                ([0.0; 2], point)
            };
            plain_sum(stepped(start, c, power, folds), c, power, folds)
        });
        assert_follows(&picture, sums, &view);
    }
}

#[test]
fn a_deep_view_follows_the_formula() {
    // For c = -2, z = 2 cosh t becomes 2 cosh 2t. So 2 + u, with u = t², gets to 2 cosh (2ⁿ √u).
    for fours in [25, 60] {
        let zoom = 4u128.pow(fours);
        let view = format!("--set julia --c -2,0 --center 2,0 --zoom {zoom}");
        // The rows above the set, and the columns to its right.
        let picture = Folder::new().picture(&format!(
            "{view} {LINES} --width 400 --height 400 --rows 0:60"
        ));
        let sums = points([0.0; 2], 1.0, [400, 400])
            .take(400 * 60)
            .map(|[x, y]| {
                let (sin, cos) = (y.atan2(x) / 2.0).sin_cos();
                let [re, im] = [cos, sin].map(|part| part * x.hypot(y).sqrt() / 16.0);
                let z = [2.0 * re.cosh() * im.cos(), 2.0 * re.sinh() * im.sin()];
                plain_sum(z, [-2.0, 0.0], 2, false)
            });
        assert_follows(&picture, sums, &view);
    }
}

#[test]
fn the_look_is_the_same_by_every_method() {
    // Around these points, each such zoom shows the same picture again.
    for (view, factor, steps) in [
        ("--center -2,0", 4, [12, 20, 300, 1700]),
        ("--set burning-ship --center -2,0", 4, [12, 20, 300, 1700]),
        ("--set julia --c -6,0 --center 3,0", 6, [10, 16, 26, 48]),
    ] {
        let [shallow, deep @ ..] = steps.map(|step| {
            let zoom = format!("--zoom {factor}^{step} --max-iter 5000");
            Folder::new().picture(&format!("{view} {zoom} {LINES} --width 60 --height 40"))
        });
        for picture in deep {
            assert!(picture.distance(&shallow) < 0.5, "{view}");
        }
    }
}

#[test]
fn lines_that_are_finer_than_the_samples_fade() {
    let folder = Folder::new();
    for power in [2, 7] {
        let view = format!(
            "--set julia --c 0,0 --power {power} --center 1.1,0.3 --zoom 12 --width 90 --height 60"
        );
        let picture = |samples| folder.picture(&format!("{view} {LINES} --samples {samples}"));
        let [one, many] = [1, 8].map(picture);
        // Beside the unit circle, one sample would hit any part of a line.
        let places = points([1.1, 0.3], 12.0, [90, 60]).map(|[x, y]| x.hypot(y) - 1.0);
        let pixels = one.pixels.iter().zip(&many.pixels).zip(places);
        let near: Vec<_> = pixels
            .filter(|&(_, gap)| (0.004..0.015).contains(&gap))
            .collect();
        assert!(near.len() > 100);
        for ((one, many), gap) in near {
            assert!(one[0].abs_diff(0x99) <= 3, "{one:?} at {gap}, for {many:?}");
        }
    }
}

#[test]
fn the_average_colour_stays() {
    let folder = Folder::new();
    for palette in [
        "classic",
        "cosine",
        "gray",
        "ember",
        "lagoon",
        "orchid",
        "moss",
        "porcelain",
    ] {
        let [plain, lined] = ["none", "lines"].map(|texture| {
            let view = "--center -0.7463,0.1102 --zoom 100 --width 120 --height 80";
            folder.picture(&format!("{view} --palette {palette} --texture {texture}"))
        });
        assert!(plain.distance(&lined) > 2.0, "{palette}");
        for channel in 0..3 {
            let mean = |picture: &Picture| {
                let sum: f64 = picture
                    .pixels
                    .iter()
                    .map(|pixel| f64::from(pixel[channel]))
                    .sum();
                sum / picture.pixels.len() as f64
            };
            assert!((mean(&plain) - mean(&lined)).abs() < 10.0, "{palette}");
        }
    }
}

#[test]
fn it_is_stored_only_where_it_is_chosen() {
    let folder = Folder::new();
    let small = "render --width 40 --height 30";
    folder
        .fractals(&format!("{small} --texture lines -o a.png"))
        .ok();
    assert_eq!(folder.stored("a.png", "texture"), "lines");
    folder
        .fractals("render --from a.png --texture none -o b.png")
        .ok();
    folder.fractals(&format!("{small} -o c.png")).ok();
    assert!(folder.read("b.png") == folder.read("c.png"));
    folder
        .fractals("render --texture lines -o a.npy")
        .fails(2, &["--texture", ".npy"]);
}
