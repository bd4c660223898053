//! What each shortcut is worth: the time without it over the time with it, within this process.

use std::time::Instant;

use julia::testing::{Shortcut, without_shortcuts};
use julia::{Film, Format, Renderer};

use crate::common::{MINIBROTS, settings, shortcut_views};
use crate::timing::median;

const TURNS: usize = 3;

pub fn race() {
    println!("\nEach shortcut, at 320 x 180");
    let size = "--width 320 --height 180";
    for (shortcut, view) in shortcut_views() {
        compare(shortcut, &view, |renderer| {
            let scene = renderer
                .resolve(&settings(&format!("{view} {size} --color-scale 1")))
                .unwrap();
            renderer
                .write(&scene, Format::Ppm, &mut Vec::new())
                .unwrap();
        });
    }
    let view = MINIBROTS[0].1.split(" --max-iter").next().unwrap();
    for shortcut in [Shortcut::VideoTolerance, Shortcut::VideoMaxIter] {
        compare(shortcut, view, |renderer| {
            let film =
                Film::new(renderer, &settings(&format!("{view} {size}")), 300, None).unwrap();
            film.write_video(renderer, 0..300, &mut std::io::sink())
                .unwrap();
        });
    }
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
        "  {:<20}{:>9.2} x  {view:.60}",
        format!("{shortcut:?}"),
        without / with
    );
}
