//! Films with keys, and what goes with them: steady colours, `-o -` and `--speed`.

use std::ops::Range;

use julia::testing::work_done;
use julia::{Film, Key, Renderer};

use crate::common::{Folder, one_in, settings};
use crate::pictures::Picture;

const SMALL: &str = "zoom --width 48 --height 32 --fps 10";

/// A film with keys at these frames.
pub fn film(renderer: &Renderer, keys: &[(usize, &str)]) -> Film {
    let key = |&(frame, options): &(usize, &str)| Key::new(frame, settings(options));
    Film::from_keys(renderer, &keys.iter().map(key).collect::<Vec<_>>()).unwrap()
}

/// A setting of each frame of a film, as numbers.
pub fn track(film: &Film, name: &str) -> Vec<Vec<f64>> {
    let frames = (0..).map_while(|index| film.frame(index));
    let texts = frames.map(|scene| scene.settings().get(name).unwrap_or("0".into()));
    let numbers = |text: String| text.split(',').map(|x| x.parse().unwrap()).collect();
    texts.map(numbers).collect()
}

/// The frames that a film writes to stdout.
pub fn streamed(folder: &Folder, line: &str, frames: usize) -> Vec<Picture> {
    let reel = folder.fractals(&format!("{line} -o -")).ok().stdout;
    reel.chunks(reel.len() / frames)
        .map(Picture::parse)
        .collect()
}

#[test]
fn a_tour_shows_each_key_at_its_time_and_can_be_shared_out() {
    let folder = Folder::new();
    let size = "--width 48 --height 32 --max-iter 900";
    folder
        .fractals(&format!(
            "render --center 0,1 --zoom 1e30 --rotate 10 {size} -o a.png"
        ))
        .ok();
    folder
        .fractals("render --center -0.75,0.1 --zoom 40 --width 9 --height 9 -o b.png")
        .ok();
    let tour =
        format!("{SMALL} --max-iter 900 --at 0 --at 1 --from a.png --at 2 --from b.png --at 2.5");
    folder.fractals(&format!("{tour} -o whole")).ok();
    let frames = folder.frames("whole");
    assert_eq!(frames.len(), 25);
    assert_eq!(frames[10], folder.read("a.png"));
    assert!(folder.picture("--from whole/00000.png") == folder.picture(size));
    assert!(
        folder.picture("--from whole/00020.png") == folder.picture(&format!("--from b.png {size}"))
    );
    assert!(frames[20..].iter().all(|frame| *frame == frames[20]));

    for share in ["17:22", "3:9", "0:25"] {
        folder
            .fractals(&format!("{tour} --frames {share} -o shares"))
            .ok();
    }
    assert!(folder.frames("shares") == frames);
    folder
        .fractals(&format!("{tour} --color-offset 0.5 -o shares"))
        .fails(1, &["color-offset"]);
}

#[test]
fn the_camera_crosses_between_deep_views_just_high_enough() {
    let renderer = Renderer::new().unwrap();
    let first =
        "--width 8 --height 8 --max-iter 10 --color-scale 1 --center 1e-1000,1 --zoom 1e2000";
    let film = film(&renderer, &[(0, first), (400, "--center 4e-1000,1")]);
    let top = film.frame(200).unwrap().settings();
    // The centres are 3e-1000 apart, which is the side of a picture at this zoom.
    assert_eq!(top.get("zoom").unwrap(), "1e1000");
    assert_eq!(top.get("center").unwrap(), "2.5e-1000,1");
    // Nearly all of the way is straight, so that its frames share a reference orbit.
    for (index, center) in [(195, "1e-1000,1"), (205, "4e-1000,1")] {
        let frame = film.frame(index).unwrap().settings();
        assert_eq!(frame.get("center").unwrap(), center);
    }
}

#[test]
fn motion_is_smooth_through_a_key_and_rests_at_a_hold() {
    let renderer = Renderer::new().unwrap();
    let first = "--set julia --c -0.8,0.1 --width 8 --height 8 --max-iter 10 --center 0,0 --zoom 2";
    let film = film(
        &renderer,
        &[
            (0, first),
            (
                200,
                "--center 0.5,0.1 --zoom 8 --rotate 90 --c -0.6,0.3 --color-offset 1 --color-scale 2",
            ),
            (
                300,
                "--center 0.7,0.4 --zoom 100 --rotate 720 --c -0.5,0.6 --color-offset 3 --color-scale 9",
            ),
            (400, ""),
        ],
    );
    for name in ["center", "zoom", "rotate", "c", "color-scale"] {
        let values = track(&film, name);
        for part in 0..values[0].len() {
            let rate = |index: usize| values[index + 1][part] - values[index][part];
            let fastest =
                |frames: Range<usize>| frames.map(|index| rate(index).abs()).fold(0.0, f64::max);
            assert!(
                (rate(200) - rate(199)).abs() < 0.1 * fastest(170..230),
                "{name} has a kink"
            );
            assert!(
                rate(299).abs() < 0.1 * fastest(200..300),
                "{name} stops dead"
            );
            assert_eq!(values[300], values[400]);
        }
    }
    assert!(track(&film, "rotate")[280][0] > 360.0);
    assert!(track(&film, "color-offset")[280][0] > 2.0);
}

#[test]
fn lists_of_colours_blend_and_a_stretch_grows_by_factors() {
    let keys = [
        (0, "--width 8 --height 8 --palette #000,#000"),
        (2, "--palette #fff,#f00,#080808 --stretch 16,30"),
    ];
    let middle = film(&Renderer::new().unwrap(), &keys)
        .frame(1)
        .unwrap()
        .settings();
    assert_eq!(middle.get("stretch").unwrap(), "4,30");
    assert_eq!(
        middle.get("palette").unwrap(),
        "#808080,#804040,#800000,#420202,#040404,#424242"
    );
}

#[test]
fn what_cannot_move_is_refused_by_name() {
    let folder = Folder::new();
    let many: String = (0..1001).map(|key| format!("--at {key} ")).collect();
    for (keys, words) in [
        (
            "--set mandelbrot --at 0 --at 1 --set julia",
            &["--set", "cannot change"][..],
        ),
        ("--at 0 --power 2 --at 1 --power 3", &["--power"]),
        ("--at 0 --at 1 --width 50", &["--width"]),
        (
            "--at 0 --shading none --at 1 --shading relief",
            &["--shading"],
        ),
        ("--at 0 --at 1 --max-iter 50", &["--max-iter"]),
        ("--at 0 --at 1 --palette gray", &["--palette", "blend"]),
        ("--at 0 --at 1 --bounds -1,1,-1,1", &["--bounds"]),
        (
            "--width 300 --height 200 --axes --at 0 --at 1 --rotate 360",
            &["--rotate"],
        ),
        ("--at 1 --at 2", &["--at 0"]),
        ("--after 1 --at 2", &["--at 0"]),
        ("--at 0 --after 0 --at 2", &["--after", "same frame"]),
        ("--at 0 --after 2 --after 2 --at 3", &["order", "at 4 s"]),
        (
            "--zoom 16 --speed 4 --ease 3",
            &["from 0 to 1,", "this --speed"],
        ),
        ("--zoom 9 --loop", &["--loop", "needs keys"]),
        ("--at 0", &["second key"]),
        ("--at 0 --at 3 --at 2", &["order"]),
        ("--at 0 --at 1 --at 1.01 --at 2", &["same frame"]),
        ("--seconds 3 --at 0 --at 1", &["--seconds"]),
        ("--zoom 9 --seconds 3 --speed 1", &["--speed"]),
        (many.trim(), &["1000 keys"]),
    ] {
        folder
            .fractals(&format!("{SMALL} {keys} -o f"))
            .fails(2, words);
    }
    for name in ["x.y4m", "x.mpeg", "x.MKV"] {
        folder
            .fractals(&format!("{SMALL} --zoom 9 -o {name}"))
            .fails(2, &["-o -"]);
    }
    assert!(folder.list(".").is_empty());
}

#[test]
fn frames_that_turn_pan_and_change_colour_are_as_true_as_drawn_ones() {
    for look in ["--palette ember", "--palette ember --shading relief"] {
        let folder = Folder::new();
        let line = format!(
            "{SMALL} {look} --max-iter 200 --samples 2 --at 0 --center -0.75,0.3 --zoom 3 --at 2 --zoom 9 --rotate 200 \
            --at 4 --center -0.6,0.5 --palette moss --color-offset 1"
        );
        folder.fractals(&format!("{line} -o f")).ok();
        let frames = streamed(&folder, &line, 40);
        let mut resampled = 0;
        for (index, frame) in frames.iter().enumerate() {
            let [each, ideal] =
                [2, 6].map(|n| folder.picture(&format!("--from f/{index:05}.png --samples {n}")));
            let [error, usual] = [frame, &each].map(|picture| picture.distance(&ideal));
            assert!(
                error < 1.5 * usual + 1.0,
                "{look}, frame {index}: {error} against {usual}"
            );
            resampled += usize::from(*frame != each);
        }
        assert!(resampled > 30);
        assert!(streamed(&folder, &format!("{line} --frames 7:33"), 26) == frames[7..33]);
    }
}

#[test]
fn a_turn_costs_under_twice_the_samples_and_a_hold_none() {
    let points = |keys: &[(usize, &str)]| {
        let renderer = Renderer::new().unwrap();
        let first = [(
            0,
            "--width 160 --height 90 --samples 2 --max-iter 50 --center 0,1",
        )];
        let film = film(&renderer, &[&first, keys].concat());
        let planning = work_done(&renderer).points;
        let frames = 0..keys[keys.len() - 1].0 + 1;
        film.write_video(&renderer, frames, &mut std::io::sink())
            .unwrap();
        (work_done(&renderer).points - planning) as f64 / (160.0 * 90.0)
    };
    let straight = points(&[(100, "--zoom 1024")]);
    assert!(
        straight < 4.5 * 11.0,
        "{straight} samples a pixel, in 11 levels"
    );
    assert!(points(&[(100, "--zoom 1024"), (200, "")]) < 1.01 * straight);
    assert!(points(&[(100, "--zoom 1024 --rotate 180")]) < 2.0 * straight);
    assert!(points(&[(100, "--color-offset 2")]) < 4.3);
}

#[test]
fn a_place_keeps_its_colour_from_frame_to_frame() {
    let renderer = Renderer::new().unwrap();
    let last = settings("--center -1.74999841099374,0 --zoom 1e12 --width 160 --height 90");
    let film = Film::new(&renderer, &last, 300, None).unwrap();
    let [scales, offsets] = ["color-scale", "color-offset"].map(|name| track(&film, name));
    for index in one_in(5, 220..240) {
        let counts = renderer.smooth_counts(&film.frame(index).unwrap()).unwrap();
        let positions = counts
            .iter()
            .flatten()
            .map(|count| (1.0 + 0.021 * (count + 1.2786)).ln() - 29.0 / 400.0);
        let jumps = positions.filter(|position| {
            let [now, next] =
                [index, index + 1].map(|frame| position / scales[frame][0] + offsets[frame][0]);
            (next - now - (next - now).round()).abs() > 0.03
        });
        assert!(jumps.count() < 160 * 90 / 200, "frame {index}");
    }
    assert_eq!(film.frame(299).unwrap(), {
        let mut still = last.clone();
        still
            .set("max-iter", film.frame(0).unwrap().max_iter())
            .unwrap();
        renderer.resolve(&still).unwrap()
    });
}

#[test]
fn a_dive_ends_on_the_still_and_can_be_given_a_speed() {
    let folder = Folder::new();
    let view = "--center -0.75,0.1 --zoom 64 --max-iter 300";
    let frames = streamed(&folder, &format!("{SMALL} {view} --speed 2"), 30);
    let still = folder.picture(&format!("{view} --width 48 --height 32 --samples 2"));
    assert!(frames[29].distance(&still) < 0.1);
    streamed(
        &folder,
        &format!("{SMALL} {view} --seconds 0:02 --fps 30000/1001"),
        60,
    );

    let warning = |length| {
        folder
            .fractals(&format!(
                "{SMALL} --center 0,1 --zoom 1e100 {length} --frames 0:1 -o -"
            ))
            .stderr
    };
    assert!(warning("--seconds 10").contains("doublings a second"));
    assert_eq!(warning("--speed 4"), "");
}
