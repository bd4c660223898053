//! Shading and rotation.

use crate::common::Folder;
use crate::pictures::{Picture, SETS, plain, points};

fn brightness(picture: &Picture) -> Vec<f64> {
    picture
        .pixels
        .iter()
        .map(|pixel| f64::from(pixel[1]))
        .collect()
}

#[test]
fn distance_draws_a_filament_that_no_sample_hits() {
    // The needle lies between two rows, and is one row's distance from the nearest samples.
    for view in ["-1.99,0 --zoom 3000", "-2,0 --zoom 1e200"] {
        let options =
            format!("--center {view} --palette #fff --width 40 --height 40 --shading distance");
        let light = brightness(&Folder::new().picture(&options));
        let column = |row: usize| light[40 * row + 35];
        assert!(
            column(19) < 225.0 && column(0) > 250.0,
            "{view}: {} {}",
            column(19),
            column(0)
        );
    }
}

#[test]
fn relief_is_lit_from_the_upper_left() {
    let options = "--set julia --c 0,0 --palette #888 --width 40 --height 40 --shading relief";
    for turn in ["", "--rotate 180", "--im-axis down --coloring bands"] {
        let light = brightness(&Folder::new().picture(&format!("{options} {turn}")));
        assert!(
            light[9 * 41] > light[30 * 41] + 40.0 && light[20 * 41] == 0.0,
            "{turn}"
        );
    }
}

#[test]
fn samples_do_not_change_the_look() {
    let folder = Folder::new();
    for (set, shading) in SETS
        .into_iter()
        .zip(["relief", "distance"].into_iter().cycle())
    {
        let picture = |more: &str| {
            folder.picture(&format!(
                "--set {set} --max-iter 99 --width 120 --height 80 {more}"
            ))
        };
        let [few, many] =
            [2, 5].map(|samples| picture(&format!("--shading {shading} --samples {samples}")));
        assert!(
            few.distance(&many) < 0.5 * many.distance(&picture("--samples 5")),
            "{set}"
        );
    }
}

#[test]
fn a_turned_picture_has_the_counts_of_its_turned_points() {
    let folder = Folder::new();
    for (set, c) in [
        ("mandelbrot", ""),
        ("julia", "--c -1,0"),
        ("julia", "--c -1,0.2"),
    ] {
        let counts = folder.counts(&format!(
            "--set {set} {c} --center 0,0 --zoom 1 --rotate 30 --max-iter 30 --width 50 --height 40"
        ));
        let (sin, cos) = 30f64.to_radians().sin_cos();
        let constant = [-1.0, if c.ends_with("0.2") { 0.2 } else { 0.0 }];
        let expected = points([0.0; 2], 1.0, [50, 40]).map(|[x, y]| {
            plain(
                set,
                [x * cos - y * sin, x * sin + y * cos],
                constant,
                30,
                4.0,
            )
            .map_or(-1, |(step, _)| step as i32)
        });
        assert!(expected.eq(counts), "{set} {c}");
    }
}

#[test]
fn a_quarter_turn_is_exact_at_any_depth() {
    let folder = Folder::new();
    for view in ["--zoom 1", "--center 0,1 --zoom 1e400 --im-axis down"] {
        let counts = |more| {
            folder.counts(&format!(
                "{view} --max-iter 2000 --width 30 --height 30 {more}"
            ))
        };
        let upright = counts("");
        let turned = counts("--rotate -270");
        assert!(
            (0..900).all(|i| turned[i] == upright[30 * (29 - i % 30) + i / 30]),
            "{view}"
        );
    }
    for other in ["--axes", "--bounds 0,1,0,1"] {
        folder
            .fractals(&format!("render --rotate 5 {other}"))
            .fails(2, &["--rotate", &other[..6]]);
    }
}
