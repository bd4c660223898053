//! What each shortcut is worth: the time without it over the time with it, within this process.

use std::time::Instant;

use julia::testing::{Shortcut, without_shortcuts};
use julia::{Film, Format, Renderer};

use crate::common::{MINIBROTS, SPIRAL, settings, shortcut_views};
use crate::timing::median;

const TURNS: usize = 3;

/// The frames of a video.
const FRAMES: usize = 300;

pub fn race() {
    println!("\nEach shortcut, at 320 x 180 unless its view needs another size");
    let size = "--width 320 --height 180";
    for (shortcut, view) in shortcut_views() {
        compare_on_a_picture(shortcut, &format!("{size} {view}"));
    }
    let (view, _) = MINIBROTS[0].1.split_once(" --max-iter").unwrap();
    for shortcut in [Shortcut::VideoTolerance, Shortcut::VideoMaxIter] {
        compare_on_a_video(shortcut, &format!("{size} {view}"));
    }
}

pub fn tiles() {
    println!(
        "\nTiles, at a zoom of 1e25: two pictures, and a video of {FRAMES} frames without its encoder"
    );
    compare_on_a_picture(
        Shortcut::Tiles,
        &format!("--width 1920 --height 1080 {SPIRAL}"),
    );
    compare_on_a_picture(
        Shortcut::Tiles,
        &format!("--width 960 --height 540 --samples 3 {SPIRAL}"),
    );
    compare_on_a_video(
        Shortcut::Tiles,
        &format!("--width 480 --height 270 {SPIRAL} --max-iter auto"),
    );
}

fn compare_on_a_picture(shortcut: Shortcut, options: &str) {
    compare(shortcut, options, |renderer| {
        let scene = renderer
            .resolve(&settings(&format!("{options} --color-scale 1")))
            .unwrap();
        renderer
            .write(&scene, Format::Ppm, &mut Vec::new())
            .unwrap();
    });
}

fn compare_on_a_video(shortcut: Shortcut, options: &str) {
    compare(shortcut, options, |renderer| {
        let film = Film::new(renderer, &settings(options), FRAMES, None).unwrap();
        film.write_video(renderer, 0..FRAMES, &mut std::io::sink())
            .unwrap();
    });
}

fn compare(shortcut: Shortcut, view: &str, work: impl Fn(&Renderer)) {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..TURNS {
        for (times, off) in times.iter_mut().zip([&[][..], &[shortcut]]) {
            let renderer = without_shortcuts(Renderer::new().unwrap(), off);
            let start = Instant::now();
            work(&renderer);
            times.push(start.elapsed().as_secs_f64());
        }
    }
    let [with, without] = times.map(median);
    println!(
        "  {:<20}{with:>8.3} s{:>9.2} x  {view:.70}",
        format!("{shortcut:?}"),
        without / with
    );
}
