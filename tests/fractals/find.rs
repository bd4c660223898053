//! `fractals find`.

use crate::common::{Folder, MINIBROTS, SLOW_VIEWS};

const SEAHORSE: &str = "-0.743643887037158704752191506114774,0.131825904205311970493132056385139";

#[test]
fn known_minibrots() {
    let nucleus = |index: usize| MINIBROTS[index].1.split(' ').nth(1).unwrap();
    for (center, zoom, period, nucleus, size) in [
        ("-0.75,0", "1", 3, "-1.75487766624669276,0", 1.903552e-2),
        ("0,0", "1e-9", 3, "-1.75487766624669276,0", 1.903552e-2),
        (
            "-0.16,1.035",
            "100",
            4,
            "-0.1565201668337550618,1.032247108922831802",
            8.482859e-3,
        ),
        (
            "0.36,0.64",
            "100 --rotate 70",
            5,
            "0.3592592247580074394,0.6425137371385423494",
            4.811494e-3,
        ),
        (SEAHORSE, "1.5e12", 998, nucleus(0), 6.260265e-16),
        (SEAHORSE, "1.5e30", 8007, nucleus(2), 8.946086e-33),
    ] {
        let run = Folder::new().fractals(&format!("find --center {center} --zoom {zoom}"));
        let line = run.text();
        let report = run.stderr.split_whitespace().collect::<Vec<_>>();
        let ["--center", found, "--zoom", zoom, ..] =
            line.split_whitespace().collect::<Vec<_>>()[..]
        else {
            panic!("{run:?}");
        };
        assert_eq!(
            (report[5].parse(), report[8].parse()),
            (Ok(period), Ok(size))
        );
        assert!((zoom.parse::<f64>().unwrap() * size - 0.75).abs() < 1e-3);
        for (found, known) in found.split(',').zip(nucleus.split(',')) {
            assert!(
                found.starts_with(&known[..known.len().saturating_sub(2).clamp(1, 34)]),
                "{found}"
            );
        }
    }
}

#[test]
fn the_line_frames_a_minibrot_at_any_depth() {
    let folder = Folder::new();
    for view in [
        "0,1 --zoom 1e400",
        "-2,0 --zoom 1e30",
        "-0.7463,0.1102 --zoom 300",
    ] {
        let line = folder.fractals(&format!("find --center {view}")).text();
        let counts = folder.counts(&format!("{line} --width 21 --height 21 --max-iter 60000"));
        // The whole set has an area of 1.5, and the picture of 16.
        let inside = counts.iter().filter(|&&count| count < 0).count();
        assert!(
            counts[220] < 0 && (30..55).contains(&inside),
            "{view}: {inside}"
        );
    }
}

#[test]
fn the_nucleus_must_be_in_the_view() {
    let period = |view: &str| {
        let run = Folder::new().fractals(&format!(
            "find --center -1.74,0 --zoom 300 --height 100 {view}"
        ));
        run.stderr
            .split(' ')
            .nth(5)
            .unwrap()
            .parse::<usize>()
            .unwrap()
    };
    assert_eq!(period("--width 400"), 3);
    assert!(period("--width 400 --rotate 90") > 3);
    assert!(period("--width 200") > 3);
}

#[test]
fn where_there_is_none() {
    for (view, cause) in [
        ("--center 1,1 --zoom 10", "no minibrot"),
        ("--center 0,0 --zoom 30", "no minibrot"),
        ("--center -1,0 --zoom 20", "no minibrot"), // a bulb
        ("--set burning-ship", "burning-ship"),
    ] {
        Folder::new()
            .fractals(&format!("find {view}"))
            .fails(1, &[cause]);
    }
}

#[test]
fn nested_periods_are_reached() {
    let run = Folder::new().fractals(&format!("find {}", SLOW_VIEWS[2].1));
    let period: usize = run.stderr.split(' ').nth(5).unwrap().parse().unwrap();
    assert_eq!(period, 2876 * 166);
}

#[test]
fn an_automatic_max_iter_shows_a_minibrot_of_a_long_period() {
    let center = "-0.1531118634224111713401182164187700672902559586689515804878188,\
        1.0379574864825812227430807623531293017623981764079624417649345";
    let view = format!("--center {center} --zoom 1.702e42 --width 21 --height 21");
    let counts = Folder::new().counts(&view);
    let inside = counts.iter().filter(|&&count| count < 0).count();
    assert!((30..55).contains(&inside), "{inside}");
}

#[test]
fn the_minibrot_is_drawn_as_the_view_was() {
    let folder = Folder::new();
    let style = "--width 40 --height 30 --palette ember --rotate 30 --im-axis down";
    folder
        .fractals(&format!(
            "render --center 0,1 --zoom 1e20 {style} -o view.png"
        ))
        .ok();
    let line = folder.fractals("find --from view.png").text();
    assert!(line.ends_with(" --rotate 30 --im-axis down\n"), "{line}");

    // The max-iter and the colours that were chosen for the view are chosen anew.
    let run = folder.fractals("find --from view.png -o found.png");
    assert!(
        run.text() == line && run.stderr.contains("raised from 1000"),
        "{run:?}"
    );
    let fresh = format!(
        "{line} {style} --max-iter {}",
        folder.stored("found.png", "max-iter")
    );
    assert!(folder.picture("--from found.png") == folder.picture(&fresh));

    folder
        .fractals("render --from view.png --color-scale 0.9 --max-iter 9e6 -o own.png")
        .ok();
    folder.fractals("find --from own.png --samples 2 -o found.png");
    let stored =
        ["color-scale", "max-iter", "samples"].map(|name| folder.stored("found.png", name));
    assert_eq!(stored, ["0.9", "9000000", "2"]);
}
