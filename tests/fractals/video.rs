//! The frames that go to ffmpeg, which share their counts.

use crate::common::{Folder, one_in};
#[cfg(unix)]
use crate::sweep::{PEANUTS, STARTS, past_a_minibrot};

/// Each frame's distance from the frame drawn with 5 x 5 samples: resampled, and drawn by itself.
#[cfg(unix)]
fn errors(options: &str) -> [Vec<f64>; 2] {
    const FRAMES: usize = 24;
    let folder = Folder::new();
    let line =
        format!("zoom --width=48 --height=32 --max-iter=300 --seconds=1 --fps={FRAMES} {options}");
    folder.write(
        "ffmpeg",
        "#!/bin/sh\nfor last; do :; done\ncat > ${last#file:}",
    ); // it keeps the PPMs
    folder
        .shell(&format!(
            "chmod +x ffmpeg; PATH=$PWD:$PATH fractals {line} -o a.mp4"
        ))
        .ok();
    folder.fractals(&format!("{line} -o f")).ok();
    let reel = folder.read("a.mp4");
    let errors = reel
        .chunks(reel.len() / FRAMES)
        .enumerate()
        .map(|(frame, shared)| {
            let [each, ideal] = [2, 5].map(|samples| {
                folder.picture(&format!("--from f/{frame:05}.png --samples {samples}"))
            });
            (
                crate::pictures::Picture::parse(shared).distance(&ideal),
                each.distance(&ideal),
            )
        });
    let (shared, each) = errors.unzip();
    [shared, each]
}

#[test]
#[cfg(unix)]
fn every_resampled_frame_is_about_as_true_as_a_drawn_one() {
    let films = [
        "--center -0.75,0.3 --zoom 4",
        "--center -0.75,0.3 --zoom 4 --rotate 50 --shading relief --rows 3:30",
        "--set julia --center 0.2,0.1 --zoom 3 --start-zoom 12 --shading distance",
        "--set burning-ship --bounds -1.9,-1.5,-0.1,0.02 --width 200 --height 100 --axes --start-zoom 9",
        "--set burning-ship-julia --zoom 3 --coloring bands --palette gray",
        "--center 0,1 --zoom 4e30 --start-zoom 1e30",
        &format!("--center {PEANUTS} --max-iter 9450 --start-zoom 1e30 --zoom 3e31"),
        "--set julia --c 0.25000001,0 --center 0.1,0.1 --zoom 4 --max-iter auto",
        "--center -0.75,0.3 --zoom 4 --texture lines",
        "--center 0,1 --zoom 4e30 --start-zoom 1e30 --texture lines",
    ];
    for options in one_in(4, films) {
        let [shared, each] = errors(options);
        assert_ne!(shared, each, "{options} shares nothing");
        // In levels of 255. Lines fade with the samples, of which a level has from 1 to 4 along a pixel.
        let margin = if options.contains("lines") { 1.0 } else { 0.5 };
        assert!(
            shared.iter().zip(&each).all(|(a, b)| *a < 1.3 * b + margin),
            "{options}: {shared:.1?} {each:.1?}"
        );
    }
}

#[test]
#[cfg(unix)]
fn videos_that_pass_beside_minibrots_show_what_their_stills_do() {
    for (power, start) in &STARTS[1..3] {
        let (mut dive, ..) = past_a_minibrot(*power, &format!("{start} --zoom 1e14"), 12);
        let first = dive.depth;
        dive.depth += 12;
        // The frames are a tenth of a power of ten apart. Two in each power are compared.
        let renderer = julia::Renderer::new().unwrap();
        let last = crate::common::settings(&format!(
            "{} --width 48 --height 32 --samples 2",
            dive.view()
        ));
        let film = julia::Film::new(&renderer, &last, 121, Some(&format!("1e{first}"))).unwrap();
        let mut reel = Vec::new();
        film.write_video(&renderer, 0..121, &mut reel).unwrap();
        for (index, frame) in reel.chunks(reel.len() / 121).enumerate().step_by(5) {
            let [each, ideal] = [2, 5].map(|samples| {
                let mut settings = film.frame(index).unwrap().settings();
                let scene = renderer
                    .resolve(settings.set("samples", samples).unwrap())
                    .unwrap();
                let mut ppm = Vec::new();
                renderer
                    .write(&scene, julia::Format::Ppm, &mut ppm)
                    .unwrap();
                crate::pictures::Picture::parse(&ppm)
            });
            let shared = crate::pictures::Picture::parse(frame).distance(&ideal);
            assert!(
                shared < 1.3 * each.distance(&ideal) + 0.5,
                "power {power}, frame {index}: {shared} against {}",
                each.distance(&ideal)
            );
        }
    }
}

#[test]
#[cfg(unix)]
fn a_fast_flight_is_drawn_frame_by_frame() {
    let [shared, each] = errors("--center 0,1 --zoom 1e9");
    assert_eq!(shared, each);
}

#[test]
fn a_flight_into_a_minibrot_is_black_only_there() {
    let folder = Folder::new();
    let center = "-0.743643887037158870778064543,0.131825904205312292821097355";
    let run = folder.fractals(&format!(
        "zoom --center {center} --zoom 1e18 --width 32 --height 18 --seconds 0.2 -o f"
    ));
    assert_eq!(run.code, Some(0));
    assert!(run.stderr.contains("the last frame is blank"), "{run:?}");
    for frame in 0..5 {
        let counts = folder.counts(&format!("--from f/{frame:05}.png"));
        assert!(
            counts.iter().filter(|&&count| count < 0).count() < 500,
            "frame {frame}"
        );
    }
    assert_eq!(
        folder.stored("f/00000.png", "max-iter"),
        folder.stored("f/00005.png", "max-iter")
    );
}

#[test]
fn a_film_opens_in_the_colours_of_the_whole_set() {
    let folder = Folder::new();
    folder
        .fractals("render --center 0,1 --zoom 1e20 --width 64 --height 36 -o view.png")
        .ok();
    folder
        .fractals("zoom --from view.png --seconds 1 --frames 0:1 -o f")
        .ok();
    assert!(
        folder.picture("--from f/00000.png")
            == folder.picture("--width 64 --height 36 --max-iter 1000")
    );
}

/// How much a frame would change in the colours of another.
fn jump(folder: &Folder, frame: &str, other: &str) -> f64 {
    let [scale, offset] = ["color-scale", "color-offset"].map(|name| folder.stored(other, name));
    let recolored = format!("--from {frame} --color-scale {scale} --color-offset {offset}");
    folder
        .picture(&recolored)
        .distance(&folder.picture(&format!("--from {frame}")))
}

#[test]
fn a_folder_that_another_release_began_is_finished_in_its_colours() {
    let folder = Folder::new();
    let view = "--center 0,1 --width 32 --height 18";
    let film = format!("zoom {view} --zoom 1e100 --seconds 2");
    folder.fractals(&format!("{film} -o fresh")).ok();

    // The colours are those that the first release stored in frame 30 of this film.
    std::fs::create_dir(folder.path("f")).unwrap();
    let old = "--zoom 7.038135555e50 --max-iter 3000 --color-scale 0.0616262 --color-offset 0.2995";
    folder
        .fractals(&format!("render {view} {old} -o f/00030.png"))
        .ok();
    let printed = folder.fractals(&format!("{film} -o f")).ok().text();
    assert!(printed.contains("1 of them already there"), "{printed}");
    assert_eq!(folder.stored("f/00059.png", "max-iter"), "3000");

    for neighbour in ["00029.png", "00031.png"] {
        let joined = jump(&folder, &format!("f/{neighbour}"), "f/00030.png");
        let unjoined = jump(&folder, &format!("fresh/{neighbour}"), "f/00030.png");
        let usual = jump(&folder, &format!("fresh/{neighbour}"), "fresh/00030.png");
        assert!(
            joined < 1.5 * usual && unjoined > 3.0 * usual,
            "{joined}, {unjoined} and {usual}"
        );
    }
}

#[test]
fn a_gray_film_comes_to_given_colours_without_a_jump() {
    let folder = Folder::new();
    let film = "zoom --center 0,1 --zoom 1e5 --width 32 --height 18 --seconds 1 --palette gray";
    for (index, colors) in [
        "--color-scale 0.3",
        "--color-offset 0.4",
        "--color-scale 0.05 --color-offset 0.4",
    ]
    .iter()
    .enumerate()
    {
        folder.fractals(&format!("{film} {colors} -o {index}")).ok();
        let jump = jump(
            &folder,
            &format!("{index}/00028.png"),
            &format!("{index}/00029.png"),
        );
        assert!(jump < 25.0, "{colors}: {jump}");
    }
}

#[test]
#[cfg(unix)]
fn the_edges_of_frames_do_not_sparkle_in_a_grainy_view() {
    let [shared, each] =
        errors("--set burning-ship --center -1.78,-0.012 --start-zoom 400 --zoom 1600")
            .map(|errors| errors.iter().sum::<f64>());
    // With footprints of only one pixel, the share is 0.88.
    assert!(shared < 0.86 * each, "{shared} against {each}");
}
