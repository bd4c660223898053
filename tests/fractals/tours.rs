//! Writing a tour: what its keys take from files, its times, its warnings, and loops.

use std::f64::consts::TAU;

use julia::{Film, Key, Renderer};

use crate::common::{Folder, one_in, settings};
use crate::keys::{streamed, track};

const SIZE: &str = "--width 24 --height 16";
const SMALL: &str = "zoom --width 24 --height 16 --fps 2";
const VALLEY: &str = "--center -0.75,0.1 --zoom 9";

/// A loop with keys at these frames.
fn looped(keys: &[(usize, String)]) -> Film {
    let keys: Vec<Key> = keys
        .iter()
        .map(|(frame, options)| Key::new(*frame, settings(options)))
        .collect();
    Film::looped(&Renderer::new().unwrap(), &keys).unwrap()
}

#[test]
fn a_tour_to_a_picture_starts_on_the_whole_set_in_its_look() {
    let looks = [
        ("--shading relief --palette ember", VALLEY),
        (
            "--set burning-ship --palette gray",
            "--center -1.76,-0.03 --zoom 20",
        ),
        (
            "--set julia --c 0.285,0.01 --inside #fff --palette cosine",
            "--zoom 3",
        ),
        (
            "--power 3 --texture lines --coloring bands",
            "--center 0.4,0.7 --zoom 4",
        ),
        (
            "--mapping fitted --palette #264653,#e9c46a --im-axis down",
            VALLEY,
        ),
    ];
    for (look, view) in one_in(2, looks) {
        let folder = Folder::new();
        folder
            .fractals(&format!("render {look} {view} {SIZE} -o view.png"))
            .ok();
        folder
            .fractals(&format!("render {look} {SIZE} -o whole.png"))
            .ok();
        folder
            .fractals(&format!("{SMALL} --at 0 --at 1.5 --from view.png -o f"))
            .ok();
        let colors = [
            "max-iter",
            "intent",
            "color-scale",
            "color-offset",
            "color-curve",
        ];
        for name in julia::Settings::NAMES
            .iter()
            .filter(|name| !colors.contains(name))
        {
            assert_eq!(
                folder.stored("f/00000.png", name),
                folder.stored("whole.png", name),
                "{look}"
            );
            assert_eq!(
                folder.stored("f/00002.png", name),
                folder.stored("view.png", name),
                "{look}"
            );
        }
    }
}

#[test]
fn a_key_keeps_what_its_file_does_not_say() {
    let folder = Folder::new();
    folder.write("a.kfr", "Re: -0.75\nIm: 0.1\nZoom: 12\n");
    let tour = "--at 0 --at 1 --from a.kfr --at 2 --shading relief --samples 3";
    folder.fractals(&format!("{SMALL} {tour} -o f")).ok();
    let first = ["im-axis", "shading", "samples"].map(|name| folder.stored("f/00000.png", name));
    assert_eq!(first, ["down", "relief", "3"]);
    // A video's own default of two samples is no conflict.
    streamed(&folder, &format!("{SMALL} {tour}"), 4);
}

#[test]
fn a_palette_that_an_earlier_key_names_blends_into_that_of_a_file() {
    let folder = Folder::new();
    folder
        .fractals(&format!("render {VALLEY} {SIZE} -o a.png"))
        .ok();
    let tour = "--at 0 --palette moss --at 1 --from a.png --at 2 --palette ember";
    folder.fractals(&format!("{SMALL} {tour} -o f")).ok();
    let palettes = [0, 2, 3].map(|frame| folder.stored(&format!("f/0000{frame}.png"), "palette"));
    assert_eq!(palettes, ["moss", "classic", "ember"]);
}

#[test]
fn a_conflict_names_both_keys_and_their_files() {
    let folder = Folder::new();
    folder.fractals(&format!("render {SIZE} -o flat.png")).ok();
    folder
        .fractals(&format!("render {SIZE} --shading relief -o relief.png"))
        .ok();
    for (tour, words) in [
        (
            "--at 0 --at 1 --from relief.png --at 2 --at 3 --from flat.png",
            [
                "at 1 s (from relief.png) has this value",
                "at 3 s (from flat.png) has no --shading",
            ],
        ),
        (
            "--from flat.png --at 0 --at 1 --shading distance",
            [
                "at 1 s has this value",
                "at 0 s (from flat.png) has no --shading",
            ],
        ),
        (
            "--at 0 --palette gray --at 1 --from flat.png",
            [
                "at 1 s (from flat.png) has this value",
                "at 0 s has --mapping 'gray'",
            ],
        ),
    ] {
        folder
            .fractals(&format!("{SMALL} {tour} -o f"))
            .fails(2, &words);
    }
    folder.write(
        "tour",
        "--at 0 --from relief.png\n--after 1 --from flat.png\n--after 1",
    );
    folder
        .fractals(&format!("{SMALL} @tour -o f"))
        .fails(2, &["tour, line 2"]);
}

#[test]
fn an_angle_from_a_file_takes_the_nearest_turn_and_a_typed_one_does_not() {
    let folder = Folder::new();
    for degrees in [10, 350] {
        folder
            .fractals(&format!(
                "render {SIZE} --rotate {degrees} -o {degrees}.png"
            ))
            .ok();
    }
    let tour = "--at 0 --from 350.png --at 1 --from 10.png --at 1.5 --from 350.png --rotate 190 \
        --at 2 --from 10.png --at 3 --from 350.png";
    folder.fractals(&format!("{SMALL} {tour} -o f")).ok();
    assert_eq!(
        folder.track("f", "rotate").concat()[2..],
        [370.0, 190.0, 10.0, -10.0]
    );
    assert_eq!(folder.stored("f/00000.png", "rotate"), "350");

    // The release turned the long way round, as typed angles do. Its folders are finished that way.
    let from_files = format!("{SMALL} --at 0 --from 350.png --at 2 --from 10.png");
    folder
        .fractals(&format!("{from_files} --rotate 10 --frames 0:2 -o old"))
        .ok();
    folder.fractals(&format!("{from_files} -o old")).ok();
    assert_eq!(folder.track("old", "rotate").concat().last(), Some(&10.0));
}

#[test]
fn after_counts_from_the_key_before() {
    let folder = Folder::new();
    let frames = |keys: &str| streamed(&folder, &format!("{SMALL} --fps 10 {keys}"), 7);
    assert!(
        frames("--at 0 --after 0.1 --zoom 2 --after 0.2 --zoom 3 --at 0.5 --zoom 4 --after 0.2")
            == frames("--at 0 --at 0.1 --zoom 2 --at 0.3 --zoom 3 --at 0.5 --zoom 4 --at 0.7")
    );
}

#[test]
fn a_leg_is_judged_by_its_peak_and_gets_a_time_that_would_do() {
    let folder = Folder::new();
    let warning = |film: &str| {
        let line =
            format!("{SMALL} --fps 30 --max-iter 50 --color-scale 1 {film} --frames 0:1 -o -");
        let run = folder.fractals(&line);
        assert_eq!(run.code, Some(0), "{run:?}");
        let line = run.stderr.lines().find(|line| line.contains("too fast"));
        line.unwrap_or_default().to_string()
    };
    // This crossing is 22 doublings long, and starts and ends at rest.
    let crossing = |seconds: u32| {
        warning(&format!(
            "--at 0 --center -0.5,0.6 --zoom 3072 --at 1 --after {seconds} --center 0.5,0.6 --after 1"
        ))
    };
    let too_fast = crossing(4);
    for words in [
        "at 1 s to that at 5 s",
        "pans by up to 2.8 screens",
        "--after 8",
    ] {
        assert!(too_fast.contains(words), "{too_fast}");
    }
    assert_eq!(crossing(8), "");

    let dive = "--center 0,1 --zoom 2^32 --seconds 4";
    assert_eq!(warning(dive), "");
    let by_speed = warning("--center 0,1 --zoom 2^32 --speed 12");
    assert!(by_speed.ends_with("Try --speed 3"), "{by_speed}");
    let eased = warning(&format!("{dive} --ease 2"));
    assert!(
        eased.contains("--seconds 11, or --speed in place of --seconds"),
        "{eased}"
    );
}

#[test]
fn a_loop_leaves_out_its_last_key() {
    let folder = Folder::new();
    let tour = "--loop --at 0 --rotate 10 --at 2 --rotate 370 --color-offset 2";
    folder.fractals(&format!("{SMALL} {tour} -o f")).ok();
    assert_eq!(
        folder.track("f", "rotate").concat(),
        [10.0, 100.0, 190.0, 280.0]
    );
    assert_eq!(
        folder.track("f", "color-offset").concat(),
        [0.0, 0.5, 0.0, 0.5]
    );
    let frames = streamed(&folder, &format!("{SMALL} {tour}"), 4);
    assert!(frames[0] != frames[3]);
}

#[test]
fn a_loop_that_does_not_close_is_refused_with_the_setting() {
    let folder = Folder::new();
    for (last, name) in [
        ("--zoom 2", "--zoom '2'"),
        ("--center 0,1", "--center"),
        ("--c 0,1", "--c '0,1'"),
        ("--rotate 180", "whole turns"),
        ("--color-offset auto+0.5", "whole cycles"),
        ("--color-scale 2", "--color-scale"),
        ("--stretch 2,0", "--stretch"),
        ("--mapping fitted --color-curve 0,5,50", "--color-curve"),
        ("--palette moss", "--palette"),
        ("--inside #fff", "--inside"),
    ] {
        folder
            .fractals(&format!(
                "{SMALL} --set julia --loop --at 0 --at 1 {last} --at 2 -o f"
            ))
            .fails(
                2,
                &[name, "the key at 0 s", "the key at 2 s", "A loop must"],
            );
    }
}

#[test]
fn c_goes_round_a_circle_without_a_corner() {
    const RADIUS: f64 = 0.7885;
    let key = |index: usize| {
        let (im, re) = (TAU * (index % 8) as f64 / 8.0).sin_cos();
        let options = "--set julia --width 8 --height 8 --max-iter 10 --center 0,0 --zoom 1";
        (
            30 * index,
            format!("{options} --c {:.6},{:.6}", RADIUS * re, RADIUS * im),
        )
    };
    let points = track(&looped(&(0..=8).map(key).collect::<Vec<_>>()), "c");
    assert_eq!(points.len(), 240);
    let direction = |index: usize| {
        let [from, to] = [index, index + 1].map(|index| &points[index % 240]);
        (to[1] - from[1]).atan2(to[0] - from[0])
    };
    for (index, point) in points.iter().enumerate() {
        assert!(
            (point[0].hypot(point[1]) / RADIUS - 1.0).abs() < 0.02,
            "frame {index}"
        );
        let corner = (direction(index + 1) - direction(index)).cos().acos();
        assert!(corner.to_degrees() < 5.0, "frame {index}");
    }
}

#[test]
fn motion_passes_the_seam_as_it_passes_any_key() {
    // The same loop twice: with the seam at its first key, and at its second.
    let views = [
        "--center -0.5,0.5 --zoom 8",
        "--center -0.7,0.3 --zoom 20",
        "--center -0.6,0 --zoom 3",
    ];
    let from = |start: usize| {
        let key = |index: usize| {
            let (lap, place) = (index / 3, index % 3);
            let frame = 70 * lap + [0, 20, 30][place];
            let degrees = 360 * lap + [10, 50, 200][place];
            let cycles = lap as f64 + [0.0, 0.5, 0.75][place];
            let fixed = "--width 8 --height 8 --max-iter 10 --color-scale 1";
            let options = format!(
                "{fixed} {} --rotate {degrees} --color-offset {cycles}",
                views[place]
            );
            (frame - 20 * start, options)
        };
        looped(&(start..=start + 3).map(key).collect::<Vec<_>>())
    };
    let [first, second] = [0, 1].map(from);
    for (name, lap) in [
        ("center", 0.0),
        ("zoom", 0.0),
        ("rotate", 360.0),
        ("color-offset", 1.0),
    ] {
        let [first, second] = [&first, &second].map(|film| track(film, name));
        for (index, values) in second.iter().enumerate() {
            let laps = ((index + 20) / 70) as f64;
            let same = &first[(index + 20) % 70];
            let gap = values[0] - same[0] - lap * laps;
            assert!(gap.abs() < 1e-4, "{name} in frame {index}: {gap}");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs script"]
fn frames_are_not_written_to_a_terminal() {
    let run = Folder::new().shell(&format!(
        "script -qec 'fractals {SMALL} --zoom 9 -o -' /dev/null"
    ));
    assert_eq!(run.code, Some(2));
    assert!(run.text().contains("not for a terminal"), "{run:?}");
}
