//! What a step of power 3 costs beside one of power 2. Their pictures differ, so each one's time is
//! divided by its steps, which only the library can tell.

use std::time::Instant;

use julia::testing::{Work, work_done};
use julia::{Renderer, Settings};

use crate::timing::median;

struct Race {
    name: &'static str,
    /// For power 2, and for power 3.
    views: [&'static str; 2],
    steps: fn(Work) -> u64,
}

const RACES: [Race; 4] = [
    // Beside a parabolic point, orbits neither escape nor repeat.
    Race {
        name: "shallow",
        views: [
            "set=julia c=0.25,0 center=0,0.1 zoom=20 max-iter=5000",
            "set=julia c=0.3849001794597505,0 center=0.2,0.1 zoom=20 max-iter=5000 power=3",
        ],
        steps: |work| work.iterations,
    },
    Race {
        name: "a shallow ship",
        views: [
            "set=burning-ship-julia c=0.25,0 center=0,0.1 zoom=20 max-iter=5000",
            "set=burning-ship-julia c=0.3849001794597505,0 center=0.2,0.1 zoom=20 max-iter=5000 power=3",
        ],
        steps: |work| work.iterations,
    },
    // Spirals that are just deep, so that few steps are skipped.
    Race {
        name: "deep",
        views: [
            "center=-0.743643887037151,0.13182590420533 zoom=1e11 max-iter=20000",
            "center=0.368265640915,0.637867139915 zoom=1e11 max-iter=20000 power=3",
        ],
        steps: |work| work.iterations,
    },
    Race {
        name: "a reference at 1e50",
        views: [
            "center=0.25,0 zoom=1e50 max-iter=2e6 width=1 height=1",
            "center=0.38490017945975050967,0 zoom=1e50 max-iter=2e6 width=1 height=1 power=3",
        ],
        steps: |work| work.reference_iterations,
    },
];

pub fn race() {
    println!("\nNanoseconds for a step of power 2, and of power 3, on one thread");
    for race in RACES {
        let laps: Vec<[f64; 2]> = (0..5)
            .map(|_| race.views.map(|view| lap(view, race.steps)))
            .collect();
        let [square, cube] =
            [0, 1].map(|power| median(laps.iter().map(|lap| lap[power]).collect()));
        println!(
            "  {:<20}{square:>10.3}{cube:>10.3}{:>9.2} x",
            race.name,
            cube / square
        );
    }
}

fn lap(view: &str, steps: fn(Work) -> u64) -> f64 {
    let text = format!("version=1 width=640 height=360 color-scale=1 {view}");
    let settings: Settings = text.replace(' ', "\n").parse().unwrap();
    let renderer = Renderer::new().unwrap().with_threads(1);
    let scene = renderer.resolve(&settings).unwrap();
    let start = Instant::now();
    renderer.counts(&scene).unwrap();
    start.elapsed().as_secs_f64() * 1e9 / steps(work_done(&renderer)) as f64
}
