//! `--stretch`.

use crate::common::Folder;
use crate::pictures::points;

/// It is squeezed about 500 times.
const SHIP: &str = "--set burning-ship --center -1.477380143581021315,0.000207844383846245 --zoom 1e15 --max-iter 3000";

#[test]
fn a_circle_becomes_an_ellipse_of_the_same_area_whatever_the_turn() {
    let folder = Folder::new();
    let disc = "--set julia --c 0,0 --zoom 0.6 --width 200 --height 100 --stretch 4,30";
    for more in ["", "--rotate 70", "--im-axis down"] {
        let counts = folder.counts(&format!("{disc} {more}"));
        let (sin, cos) = 30f64.to_radians().sin_cos();
        for (count, [right, up]) in counts.into_iter().zip(points([0.0; 2], 0.6, [200, 100])) {
            let along = right * cos - up * sin;
            let across = right * sin + up * cos;
            assert_eq!(
                count < 0,
                (along / 2.0).hypot(2.0 * across) < 1.0,
                "{more}: {right},{up}"
            );
        }
    }
}

#[test]
fn a_deep_view_shows_the_points_that_bounds_would() {
    let folder = Folder::new();
    let size = "--width 40 --height 40 --max-iter 2000";
    // The first is deep only along its short axis.
    for (stretch, zoom, bounds) in [
        ("1e8,90", "1.5e7", "-1e-3,1e-3,0.99999999999,1.00000000001"),
        (
            "100,0",
            "1.5e30",
            "-1e-31,1e-31,0.99999999999999999999999999999,1.00000000000000000000000000001",
        ),
    ] {
        let stretched = folder.counts(&format!(
            "--center 0,1 --zoom {zoom} --stretch {stretch} {size}"
        ));
        assert_eq!(
            stretched,
            folder.counts(&format!("--bounds {bounds} {size}"))
        );
    }
}

/// How much more the picture changes in its steepest direction than in its flattest.
fn streakiness(folder: &Folder, options: &str) -> f64 {
    let counts = folder.counts(&format!("{options} --width 100 --height 100"));
    let changes = [1, 100, 99, 101].map(|step| {
        let pairs = counts.iter().zip(&counts[step..]);
        pairs.filter(|(a, b)| a != b).count() as f64
    });
    changes.into_iter().fold(0.0, f64::max) / changes.into_iter().fold(f64::MAX, f64::min)
}

#[test]
fn auto_undoes_the_squeeze_and_its_choice_is_stored() {
    let folder = Folder::new();
    folder
        .fractals(&format!(
            "render {SHIP} --stretch auto --width 50 --height 50 -o a.png"
        ))
        .ok();
    let stored = folder.stored("a.png", "stretch");
    let (ratio, degrees) = stored.split_once(',').unwrap();
    assert!(ratio.starts_with("517."), "{stored}");
    folder.fractals("render --from a.png -o b.png").ok();
    assert!(folder.read("a.png") == folder.read("b.png"));

    // Turned so that the streaks lie flat.
    let flat = format!("{SHIP} --rotate {}", 90.0 - degrees.parse::<f64>().unwrap());
    for axis in ["up", "down"] {
        assert!(streakiness(&folder, &format!("{flat} --stretch auto --im-axis {axis}")) < 1.5);
    }
    assert!(streakiness(&folder, &flat) > 3.0);

    folder
        .fractals("render --center 0,1 --zoom 1e20 --stretch auto --width 9 --height 9 -o c.png")
        .ok();
    assert_eq!(folder.stored("c.png", "stretch"), "");
}

#[test]
fn a_film_glides_from_no_stretch() {
    let folder = Folder::new();
    let view = "--center 0,1 --zoom 100 --stretch 16,30 --width 32 --height 18";
    folder
        .fractals(&format!("zoom {view} --seconds 1 --fps 5 -o f"))
        .ok();
    let stored = (0..5).map(|frame| folder.stored(&format!("f/0000{frame}.png"), "stretch"));
    assert_eq!(
        Vec::from_iter(stored),
        ["", "2,30", "4,30", "8,30", "16,30"]
    );
    assert_eq!(folder.stored("f/00000.png", "center"), "-0.75,0");
}

#[test]
fn bad_values_are_refused() {
    let folder = Folder::new();
    for value in ["4", "0.5,0", "2e9,0", "4,x", "1,000,5"] {
        folder
            .fractals(&format!("render --stretch {value}"))
            .fails(2, &["--stretch", "from 1 to 1e9"]);
    }
    for line in ["--stretch 2,0 --axes", "--stretch auto --bounds 0,1,0,1"] {
        folder
            .fractals(&format!("render {line}"))
            .fails(2, &["--stretch", "not stretched"]);
    }
}
