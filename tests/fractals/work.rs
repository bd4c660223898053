//! Each shortcut against the engine without it: the same steady counts, for less work.

use julia::testing::work_done;
use julia::testing::{Shortcut, Work, without_shortcuts};
use julia::{Counts, Film, Monitor, Renderer, Scene};

use crate::common::{SLOW_VIEWS, is_thorough, settings, shortcut_views};
use crate::dive::counts_around;

fn renderer(off: &[Shortcut]) -> Renderer {
    without_shortcuts(Renderer::new().unwrap().with_threads(1), off)
}

fn count(options: &str, off: &[Shortcut]) -> (Scene, Counts, Work) {
    let renderer = renderer(off);
    let settings = settings(&format!("--width 30 --height 30 --color-scale 1 {options}"));
    let scene = renderer.resolve(&settings).unwrap();
    let counts = renderer.counts(&scene).unwrap();
    (scene, counts, work_done(&renderer))
}

/// What a step of a family of tiles costs, in iterations of one pixel.
const TILE_STEP: u64 = 400;

/// The kind of work that a shortcut saves.
fn saved_work(shortcut: Shortcut, work: Work) -> u64 {
    match shortcut {
        Shortcut::Strides => work.escape_tests,
        Shortcut::FastSquares => work.looped_squares,
        Shortcut::Mirroring => work.points,
        Shortcut::FewerBits => work.reference_bits,
        Shortcut::EarlyEnd => work.reference_iterations,
        Shortcut::Renormalization | Shortcut::Gathering => work.node_visits,
        Shortcut::Tiles | Shortcut::TileTrial => work.iterations + TILE_STEP * work.tile_steps,
        _ => work.iterations,
    }
}

/// A shortcut that saves under a twentieth of its work is not worth having.
fn saves_enough(shortcut: Shortcut, with: Work, without: Work) -> bool {
    let [with, without] = [with, without].map(|work| saved_work(shortcut, work));
    println!("{shortcut:?}: {with} against {without}");
    20 * with < 19 * without
}

#[test]
fn each_shortcut_of_a_still_keeps_the_counts_and_saves_work() {
    let mut views = shortcut_views();
    if !is_thorough() {
        views.dedup_by_key(|(shortcut, _)| *shortcut);
    }
    let of_videos = [Shortcut::VideoTolerance, Shortcut::VideoMaxIter];
    for &shortcut in Shortcut::ALL {
        let has_a_view = views.iter().any(|&(own, _)| own == shortcut);
        assert!(has_a_view || of_videos.contains(&shortcut), "{shortcut:?}");
    }
    let mut idle = Vec::new();
    for (shortcut, view) in views {
        let (scene, counts, with) = count(&view, &[]);
        let (_, expected, without) = count(&view, &[shortcut]);
        if !saves_enough(shortcut, with, without) {
            idle.push((shortcut, view.clone()));
        }

        // Only a count that is not steady may differ.
        let pairs = counts.iter().zip(expected.iter()).enumerate();
        let differing = pairs.filter(|(_, (a, b))| a != b).take(100);
        let [width, _] = counts.size();
        let places: Vec<_> = differing
            .map(|(pixel, _)| [pixel % width, pixel / width].map(|index| index as f64))
            .collect();
        for (place, [middle, others @ ..]) in
            places
                .iter()
                .zip(counts_around(&renderer(&[shortcut]), &scene, &places, 1e-3))
        {
            let is_steady = others
                .iter()
                .all(|&other| other == middle || (other - middle).abs() < 0.1);
            assert!(!is_steady, "{shortcut:?} on {view}: pixel {place:?}");
        }
    }
    assert!(idle.is_empty(), "these save too little: {idle:?}");
}

/// How a shortcut changes some frames of a small video.
#[derive(Debug)]
struct Effect {
    saves_enough: bool,
    /// The mean change of a byte, and the mean size of that change.
    bias: f64,
    error: f64,
}

/// The effect on the first `frames` of a dive of this `length`.
fn effect(
    shortcut: Shortcut,
    last: &str,
    start: Option<&str>,
    length: usize,
    frames: usize,
) -> Effect {
    let last = settings(&format!("{last} --width 32 --height 18 --samples 2"));
    let film = Film::new(&renderer(&[]), &last, length, start).unwrap();
    let [(with, video), (without, expected)] = [&[][..], &[shortcut]].map(|off| {
        let renderer = renderer(off);
        let mut video = Vec::new();
        film.write_video(&renderer, 0..frames, &mut video).unwrap();
        (work_done(&renderer), video)
    });
    let changes = video
        .iter()
        .zip(&expected)
        .map(|(&a, &b)| f64::from(a) - f64::from(b));
    Effect {
        saves_enough: saves_enough(shortcut, with, without),
        bias: changes.clone().sum::<f64>() / video.len() as f64,
        error: changes.map(f64::abs).sum::<f64>() / video.len() as f64,
    }
}

#[test]
fn a_videos_tolerance_saves_work_and_changes_only_its_grain() {
    let spiral = "--center -0.7418829388811423032764916351571,0.1235141353503072228217759227485";
    let last = format!("{spiral} --zoom 1e25 --max-iter 1e4");
    let effect = effect(Shortcut::VideoTolerance, &last, Some("5e24"), 30, 30);
    // Many samples of this view are unsteady, and change either way.
    assert!(
        effect.saves_enough && effect.bias.abs() < 1.0 && effect.error < 15.0,
        "{effect:?}"
    );
}

#[test]
fn a_videos_early_frames_save_work_by_a_lower_max_iter() {
    // The whole ship has chaos, which takes all of max-iter, and the end needs 200,000.
    let last = "--set burning-ship --center 0.250000001,0 --zoom 1e10";
    let effect = effect(Shortcut::VideoMaxIter, last, None, 100, 2);
    assert!(effect.saves_enough && effect.error < 0.5, "{effect:?}");
}

#[test]
fn a_level_has_room_for_the_slow_points_that_its_surveys_missed() {
    let valley = "--center -0.7436438870371588707780645434936425750476,0.131825904205312292821097354874767265263";
    let effect = effect(
        Shortcut::VideoMaxIter,
        &format!("{valley} --zoom 1e8 --palette #fff"),
        None,
        100,
        80,
    );
    // With no room beyond the surveys' advice, the error is 0.044.
    assert!(effect.error < 0.025, "{effect:?}");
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
        let [(_, counts, work), (_, _, with_fewer)] = ["1e12", "1e4"]
            .map(|max_iter| count(&format!("{view} --zoom 1e200 --max-iter {max_iter}"), &[]));
        assert!(counts.iter().all(|count| count.is_none()), "{view}");
        assert_eq!(
            work.reference_iterations, with_fewer.reference_iterations,
            "{view}"
        );
    }
}

#[test]
fn a_reference_is_computed_once_however_many_limits_are_tried() {
    let view = SLOW_VIEWS[2].1;
    let steps = |max_iter| {
        count(&format!("{view} --max-iter {max_iter}"), &[])
            .2
            .reference_iterations
    };
    let [surveyed, given] = ["auto", "1e9"].map(steps);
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
fn a_copy_is_not_used_where_its_rounding_would_pass_the_budget() {
    // This leaves a minibrot of size 2e-60 after 15 periods.
    let center = "3.54477131681932842044529838951615839779867139285e-31,\
        0.999999999999999999999999999998939432536128918356132893934757032106560855898499";
    let uses_the_copy = |zoom: &str| {
        let view = format!("--center {center} --zoom {zoom} --max-iter 1e5");
        let [with, without] =
            [&[][..], &[Shortcut::Renormalization]].map(|off| count(&view, off).2);
        (with.node_visits, with.iterations) != (without.node_visits, without.iterations)
    };
    assert!(uses_the_copy("1e64"));
    assert!(!uses_the_copy("1e72"));
}

#[test]
fn no_discs_are_followed_where_the_points_go_through_the_copy_anyway() {
    let view = "--center -1.99996619445037030418434688506350579675531241540724851511761923016078749467511267785315217737,-3.00138243679093832407249730396623823424611138695647375941805e-34 --zoom 5.37e85 --max-iter 2e5 --width 480 --height 270 --rows 0:2";
    let [with, without] = [&[][..], &[Shortcut::DiscProof]].map(|off| count(view, off).2);
    assert_eq!(with.iterations, without.iterations);
}
