//! Shortcuts, judged by the steps that they save. Other tests show that they change no count.

use julia::internal::exploring::work_done;
use julia::{Renderer, Settings};

use crate::common::MINIBROTS;

/// The settings of a line of `--name value` pairs.
pub fn settings(options: &str) -> Settings {
    let mut settings = Settings::default();
    let words: Vec<&str> = options.split_whitespace().collect();
    for pair in words.chunks(2) {
        settings.set(&pair[0][2..], pair[1]).unwrap();
    }
    settings
}

/// What a small picture costs.
struct Cost {
    /// For each pixel, on average.
    steps: u64,
    reference_steps: u64,
    /// The pixels that are inside.
    inside: usize,
}

fn cost(options: &str) -> Cost {
    let renderer = Renderer::new().unwrap();
    let settings = settings(&format!("--width 30 --height 30 --color-scale 1 {options}"));
    let counts = renderer
        .counts(&renderer.resolve(&settings).unwrap())
        .unwrap();
    let work = work_done(&renderer);
    Cost {
        steps: work.steps / 900,
        reference_steps: work.reference_steps,
        inside: counts.iter().filter(Option::is_none).count(),
    }
}

#[test]
fn the_inside_of_a_deep_minibrot_ends_early() {
    let cost = cost(&format!("{} --zoom 5e15 --max-iter 4e7", MINIBROTS[0].1));
    assert!(cost.inside > 300);
    assert!(cost.steps < 30_000, "{}", cost.steps);
    assert!(cost.reference_steps < 100_000, "{}", cost.reference_steps);
}

#[test]
fn the_inside_of_a_deep_julia_set_ends_early() {
    let view = "--center -0.618033988749894848204586834365638117720309,0 --zoom 1e20";
    let cost = cost(&format!("--set julia --c -1,0 {view} --max-iter 1e6"));
    assert!(cost.inside > 50);
    assert!(cost.steps < 1000, "{}", cost.steps);
}

#[test]
fn a_shallow_orbit_ends_when_it_repeats() {
    let cost = cost("--set julia --c -0.123,0.745 --max-iter 1e6");
    assert!(cost.inside > 50);
    assert!(cost.steps < 1000, "{}", cost.steps);
}
