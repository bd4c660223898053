//! Shortcuts, judged by the work that they save. Other tests show that they change no count.
//!
//! Each limit lies between the work with its shortcut, and the work without.

use julia::internal::exploring::work_done;
use julia::{Film, Monitor, Renderer, Settings};

use crate::common::{MINIBROTS, ON_THE_AXIS, SLOW_VIEWS};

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
    outings: u64,
    reference_steps: u64,
    /// For each step of the reference, on average.
    reference_bits: u64,
    /// The pixels that are inside.
    inside: usize,
}

fn cost(options: &str) -> Cost {
    let renderer = Renderer::new().unwrap().with_threads(1);
    let settings = settings(&format!("--width 30 --height 30 --color-scale 1 {options}"));
    let counts = renderer
        .counts(&renderer.resolve(&settings).unwrap())
        .unwrap();
    let work = work_done(&renderer);
    Cost {
        steps: work.steps / counts.iter().len() as u64,
        outings: work.outings,
        reference_steps: work.reference_steps,
        reference_bits: work.reference_bits / work.reference_steps.max(1),
        inside: counts.iter().filter(Option::is_none).count(),
    }
}

#[test]
fn the_inside_of_a_deep_minibrot_ends_early() {
    let cost = cost(&format!("{} --zoom 5e15 --max-iter 4e7", MINIBROTS[0].1));
    assert!(cost.inside > 300);
    assert!(cost.steps < 3000, "{}", cost.steps);
    assert!(cost.reference_steps < 100_000, "{}", cost.reference_steps);
}

#[test]
fn the_inside_of_a_deep_julia_set_ends_early() {
    // The edge of the set is at its fixed point, (1 - √4.84) / 2.
    let cost = cost("--set julia --c -0.96,0 --center -0.6,0 --zoom 1e20 --max-iter 1e6");
    assert!(cost.inside > 50);
    assert!(cost.steps < 500, "{}", cost.steps);
}

#[test]
fn a_shallow_orbit_ends_when_it_repeats() {
    let cost = cost("--set julia --c -0.123,0.745 --max-iter 1e6");
    assert!(cost.inside > 50);
    assert!(cost.steps < 1000, "{}", cost.steps);
}

#[test]
fn whole_periods_are_skipped_beside_a_minibrot() {
    let cost = cost(SLOW_VIEWS[0].1);
    assert!(cost.steps < 3000, "{}", cost.steps);
}

#[test]
fn points_that_escape_take_a_minibrots_periods_as_steps() {
    for (name, view) in [SLOW_VIEWS[0], SLOW_VIEWS[1]] {
        let cost = cost(view);
        assert!(cost.outings < 500, "{name}: {}", cost.outings);
    }
}

#[test]
fn a_view_that_is_deep_in_a_copy_takes_periods_as_steps_too() {
    let view = SLOW_VIEWS[0].1.replace("8.52e128", "8.52e131");
    let cost = cost(&view);
    assert!(cost.outings < 1200, "{}", cost.outings);
}

#[test]
fn points_that_leave_a_period_are_gathered() {
    let cost = cost(
        "--center -1.768678721126523523444594113866536637752877051567079675205718952158494413045593209132,-0.0017711960190498349500389907187858417341708313481088266497454052106162475051676158 --zoom 3.557e80 --max-iter 2e6",
    );
    assert!(cost.outings < 5000, "{}", cost.outings);
}

#[test]
fn points_wait_for_a_pass_that_is_one_skip() {
    let cost = cost(MINIBROTS[1].1);
    assert!(cost.outings < 1000, "{}", cost.outings);
}

#[test]
fn points_that_have_outgrown_the_skips_are_not_judged() {
    let cost = cost(MINIBROTS[0].1);
    assert!(cost.steps < 2600, "{}", cost.steps);
}

#[test]
fn a_mini_ship_on_the_axis_has_skips_and_exact_cycles() {
    let cost = cost(&format!("--set burning-ship {ON_THE_AXIS} --max-iter 1e6"));
    assert!(cost.inside > 50);
    assert!(cost.reference_steps < 1000, "{}", cost.reference_steps);
    assert!(cost.steps < 25_000, "{}", cost.steps);
}

#[test]
fn a_reference_ends_where_no_pixel_needs_it() {
    for set in ["mandelbrot", "burning-ship"] {
        let cost = cost(&format!(
            "--set {set} --center -2,0 --zoom 1e30 --max-iter 1e8"
        ));
        assert!(cost.reference_steps < 1000, "{}", cost.reference_steps);
    }
}

#[test]
fn a_reference_sheds_the_bits_that_it_does_not_need() {
    // The view needs 6700 bits.
    let bits =
        |center| cost(&format!("--center {center} --zoom 1e2000 --max-iter 1e4")).reference_bits;
    assert!(bits("0,1") < 500, "{}", bits("0,1"));
    assert!(bits("1e-1000,1") < 5500, "{}", bits("1e-1000,1"));
}

#[test]
fn the_cardioid_takes_no_steps() {
    let cost = cost("--center -0.3,0.01 --zoom 4 --max-iter 5000");
    assert!(cost.steps < 20, "{}", cost.steps);
}

#[test]
fn the_samples_of_a_video_take_longer_skips() {
    let center = "-0.7418829388811423032764916351571,0.1235141353503072228217759227485";
    let last = settings(&format!(
        "--center {center} --zoom 1e25 --width 32 --height 18 --max-iter 1e4 --samples 2"
    ));
    let renderer = Renderer::new().unwrap();
    let film = Film::new(&renderer, &last, 30, Some("5e24")).unwrap();
    film.write_video(&renderer, 0..30, &mut Vec::new()).unwrap();
    let work = work_done(&renderer);
    assert!(work.steps / work.points < 1760, "{work:?}");
}

#[test]
fn the_inside_of_a_shallow_minibrot_is_proved() {
    let cost = cost(SLOW_VIEWS[3].1);
    assert!(cost.inside > 100, "{}", cost.inside);
    assert!(cost.steps < 30_000, "{}", cost.steps);
}

#[test]
fn a_reference_that_settles_on_a_cycle_ends_there() {
    for view in [
        "--center -1,0",
        "--center -1.02,0.01",
        "--center 0,0",
        "--set burning-ship --center -1.02,0.01",
        "--set julia --c -1.02,0.01 --center 0.1,0",
        "--set burning-ship-julia --c -1.1,0 --center 0,0",
    ] {
        let cost = cost(&format!("{view} --zoom 1e200 --max-iter 1e12"));
        assert_eq!(cost.inside, 900, "{view}");
        assert!(
            cost.reference_steps < 5000,
            "{view}: {}",
            cost.reference_steps
        );
    }
}

#[test]
fn a_reference_is_computed_once_however_many_limits_are_tried() {
    let view = SLOW_VIEWS[2].1;
    let surveyed = cost(&format!("{view} --max-iter auto")).reference_steps;
    let given = cost(&format!("{view} --max-iter 1e9")).reference_steps;
    assert!(
        (100_000..=given).contains(&surveyed),
        "{surveyed} and {given}"
    );
}

#[test]
fn all_long_work_can_be_cancelled() {
    for options in [
        "--set julia --c -6,0 --center 3,0 --max-iter 1e12",
        "--center 0.25,0 --max-iter 1e12",
        "--center 0.25,0 --zoom 1e3000 --max-iter 1e12",
    ] {
        let monitor = Monitor::default();
        let renderer = Renderer::new().unwrap().with_monitor(&monitor);
        let settings = settings(&format!("--width 1 --height 1 --color-scale 1 {options}"));
        let scene = renderer.resolve(&settings).unwrap();
        let drawing =
            std::thread::spawn(move || renderer.write(&scene, julia::Format::Ppm, &mut Vec::new()));
        std::thread::sleep(std::time::Duration::from_millis(100));
        monitor.cancel();
        assert!(drawing.join().unwrap().is_err(), "{options}");
    }
}

#[test]
fn the_higher_powers_skip_and_prove_points_inside_too() {
    let minibrot = cost(
        "--power 3 --center 0.3682656408924576186127038890033068186,0.6378671399295912349498476131428941591 --zoom 9.652e17 --max-iter 2e7",
    );
    assert!(minibrot.inside > 50);
    assert!(minibrot.steps < 20_000, "{}", minibrot.steps);
    assert!(
        minibrot.reference_steps < 100_000,
        "{}",
        minibrot.reference_steps
    );

    let valley = cost("--power 3 --center 0.0001,0.7698 --zoom 1e5 --max-iter 1e7");
    assert!(valley.inside > 300);
    assert!(valley.steps < 300_000, "{}", valley.steps);
}

#[test]
fn the_early_keys_of_a_video_take_only_the_steps_that_they_need() {
    let center = MINIBROTS[2].1.split(" --zoom").next().unwrap();
    let last = settings(&format!("{center} --zoom 1e32 --width 32 --height 18"));
    let steps = |frames| {
        let renderer = Renderer::new().unwrap();
        let film = Film::new(&renderer, &last, 600, None).unwrap();
        film.write_video(&renderer, frames, &mut Vec::new())
            .unwrap();
        work_done(&renderer).steps
    };
    let early = steps(0..120) - steps(0..0);
    assert!(early < 15_000_000, "{early}");
}
