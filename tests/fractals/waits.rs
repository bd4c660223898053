//! Searches that might not end. Each has a budget of work, and spends it where it may pay.

use julia::testing::work_done;
use julia::{Renderer, Settings};

use crate::common::settings;
use crate::common::{Folder, Random};
use crate::pictures::plain_in_power;

#[test]
#[ignore = "takes twenty seconds"]
fn a_deep_zoom_into_nothing_says_how_far_it_looked() {
    let folder = Folder::new();
    for name in ["a.png", "a.npy"] {
        let run = folder.fractals(&format!(
            "render --zoom 1e10001 --width 64 --height 36 -o {name}"
        ));
        assert_eq!(run.code, Some(0));
        assert!(
            run.stderr.contains("64000 steps that were tried"),
            "{run:?}"
        );
    }
    assert_eq!(folder.stored("a.png", "max-iter"), "1000");
}

#[test]
#[ignore = "takes ten seconds"]
fn cheap_steps_are_followed_for_millions() {
    let view = "--center -0.160526109343819886407876,-1.037616767084875728531698 --zoom 6e17";
    let settings = settings(&format!("{view} --width 2 --height 2"));
    let scene = Renderer::new().unwrap().resolve(&settings).unwrap();
    assert!(scene.max_iter() > 10_000_000, "{}", scene.max_iter());
}

/// The period of a view's minibrot, and the steps that it took to find.
fn search(view: &Settings) -> Option<(usize, u64)> {
    let renderer = Renderer::new().unwrap();
    let found = renderer.find_minibrot(view).ok()?;
    let work = work_done(&renderer);
    Some((found.period, work.iterations + work.reference_iterations))
}

/// About a tenth of a second.
const QUICK_SEARCH: u64 = 2_000_000;

#[test]
fn a_low_period_is_found_quickly() {
    for (view, expected) in [
        ("--center 0.352796604,-0.086973203 --zoom 10", 7),
        (
            "--power 10 --center 0.743542274,-0.018831700 --zoom 1000",
            13,
        ),
        ("--center 0,1 --zoom 1e20 --stretch 1e6,30", 59),
    ] {
        let (period, steps) = search(&settings(view)).unwrap();
        assert_eq!(period, expected, "{view}");
        assert!(steps < QUICK_SEARCH, "{view}: {steps}");
    }
}

#[test]
fn views_on_the_boundary_in_every_power_are_searched_quickly() {
    let mut random = Random(23);
    let mut found = 0;
    for power in (2..=10).cycle().take(90) {
        let zoom = 10f64.powf(random.between(0.0, 4.0));
        let [re, im] = on_the_boundary(power, &mut random);
        let view = format!("--power {power} --center {re},{im} --zoom {zoom}");
        if let Some((..1000, steps)) = search(&settings(&view)) {
            assert!(steps < QUICK_SEARCH, "{view}: {steps}");
            found += 1;
        }
    }
    assert!(found > 70, "{found}");
}

/// A point that is slow to escape.
fn on_the_boundary(power: usize, random: &mut Random) -> [f64; 2] {
    loop {
        let point = [(); 2].map(|()| random.between(-2.0, 2.0));
        if let Some((60.., _)) = plain_in_power(power, "mandelbrot", point, [0.0; 2], 300, 4.0) {
            return point;
        }
    }
}

#[test]
fn an_automatic_max_iter_looks_past_a_gap_in_the_counts() {
    let folder = Folder::new();
    for view in [
        "--set julia --c 0.25000001,0",
        "--set julia --c 0.2500000001,0",
        "--center -2,0 --zoom 1e10000",
    ] {
        let view = format!("{view} --width 64 --height 36");
        let black = |options: &str| {
            folder
                .counts(options)
                .iter()
                .filter(|&&count| count < 0)
                .count()
        };
        let [automatic, patient] = [black(&view), black(&format!("{view} --max-iter 2e6"))];
        assert!(
            automatic <= patient + 12,
            "{view}: {automatic} against {patient}"
        );
    }
}

#[test]
#[ignore = "takes ten seconds"]
fn a_search_for_max_iter_ends_within_the_budget_of_a_small_picture() {
    for view in [
        "--center -1.401155189092050600523826787893861,0 --zoom 1e13",
        "--set burning-ship --center -1.75,0 --zoom 1e14",
    ] {
        let view = format!("{view} --width 64 --height 36");
        let renderer = Renderer::new().unwrap();
        renderer.resolve(&settings(&view)).unwrap();
        let work = work_done(&renderer);
        assert!(
            work.iterations + 100 * work.reference_iterations < 4_000_000_000,
            "{view}: {work:?}"
        );

        let run = Folder::new().fractals(&format!("render {view}"));
        assert_eq!(run.code, Some(0));
        assert!(run.stderr.contains("higher --max-iter"), "{run:?}");
    }
}

#[test]
fn the_search_for_a_minibrot_ends_soon_in_a_black_view() {
    let view = settings("--power 5 --center -0.837443771,-0.728840764 --zoom 1e6");
    let renderer = Renderer::new().unwrap();
    let refusal = renderer.find_minibrot(&view).unwrap_err();
    assert_eq!(refusal.to_string(), "there is no minibrot in this view");
    let work = work_done(&renderer);
    assert!(
        work.iterations + work.reference_iterations < QUICK_SEARCH,
        "{work:?}"
    );
}

/// The automatic max-iter of a view, and the iterations that the search for it took.
fn surveyed(view: &str) -> (u64, u64) {
    let renderer = Renderer::new().unwrap();
    let scene = renderer.resolve(&settings(view)).unwrap();
    (scene.max_iter(), work_done(&renderer).iterations)
}

#[test]
fn a_ships_chaos_is_not_followed_for_its_last_percent() {
    let (max_iter, _) = surveyed("--set burning-ship --center 0.3,-0.9 --zoom 6");
    assert!((10_000..=50_000).contains(&max_iter), "{max_iter}");
    // Here a third of the picture escapes only after 30,000 iterations.
    let (max_iter, _) = surveyed("--set burning-ship-julia --c 0.25000001,0");
    assert!(max_iter > 100_000, "{max_iter}");
}

#[test]
fn scouts_keep_to_their_budget_where_most_points_escape_cheaply() {
    // With an odd height, one row lies on the real axis and never escapes.
    let (_, iterations) = surveyed("--center -1.8,0 --zoom 1e20 --width 80 --height 45");
    assert!(iterations < 40_000_000, "{iterations}");
}

#[test]
fn a_blank_picture_says_so_if_its_size_ended_the_search() {
    let view = "--center -0.75,0.00001 --zoom 3e10";
    let run = Folder::new().fractals(&format!("render {view} --width 320 --height 180"));
    assert!(run.stderr.contains("a larger picture"), "{run:?}");
    assert!(!run.stderr.contains("Check --center"), "{run:?}");
}

#[test]
fn a_crack_that_the_probes_miss_is_found() {
    // One row of this picture escapes, after 25,000 iterations or more.
    let (max_iter, _) = surveyed("--center 0.25,0 --zoom 1e8 --width 480 --height 269");
    assert!(max_iter > 50_000, "{max_iter}");
}
