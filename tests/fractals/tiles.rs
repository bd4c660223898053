//! Tiles on whole pictures. `dive` holds them to plain perturbation, and `sweep` to the error budget.

use julia::Renderer;
use julia::testing::{Shortcut, without_shortcuts, work_done};

use crate::common::{FRACTALS, Folder, LONG_PASS, SPIRAL, backends, one_in, run, settings};
use crate::dive::always_tiling;

/// The steps that tiles take in drawing a picture.
fn tile_steps(renderer: &Renderer, options: &str) -> u64 {
    let scene = renderer.resolve(&settings(options)).unwrap();
    renderer.counts(&scene).unwrap();
    work_done(renderer).tile_steps
}

#[test]
fn tiles_give_the_same_bytes_for_any_threads_back_end_and_strips() {
    let folder = Folder::new();
    // The Julia sets are centred on fixed points that repel.
    let views = [
        format!("{SPIRAL} --rotate 25 --stretch 2,70"),
        "--set julia --c -0.7804,0.204 --center -0.52,0.1 --zoom 1e200 --max-iter 1e4 --samples 3 --shading relief".into(),
        "--set julia --power 3 --c 0.456,-0.008 --center 0.6,0.2 --zoom 1e20 --max-iter 1000 --samples 2".into(),
    ];
    for view in one_in(3, views) {
        let view = format!("{view} --width 136 --height 100");
        assert!(tile_steps(&Renderer::new().unwrap(), &view) > 0, "{view}");
        let pixels = |more: &str, backend: &str, threads: &str| {
            let mut command = folder.command(FRACTALS, &format!("render {view} {more} -o out.ppm"));
            run(command
                .env("JULIA_SIMD", backend)
                .env("JULIA_THREADS", threads))
            .ok();
            let file = folder.read("out.ppm");
            let after_the_header = file.splitn(4, |&byte| byte == b'\n').last();
            after_the_header.unwrap().to_vec()
        };
        let best = backends()[0];
        let whole = pixels("", best, "1");
        for backend in backends() {
            assert!(pixels("", backend, "3") == whole, "{view} on {backend}");
        }
        let strips =
            ["0:13", "13:51", "51:100"].map(|rows| pixels(&format!("--rows {rows}"), best, "2"));
        assert!(strips.concat() == whole, "{view} in strips");
    }
}

#[test]
fn a_survey_and_a_ship_take_no_tiles() {
    let renderer = always_tiling();
    renderer
        .resolve(&settings(&format!("{SPIRAL} --max-iter auto")))
        .unwrap();
    assert!(work_done(&renderer).iterations > 0);
    assert_eq!(work_done(&renderer).tile_steps, 0);

    let ship = "--set burning-ship --center -2,0 --zoom 1e30 --max-iter 500 --width 40 --height 40";
    assert_eq!(tile_steps(&always_tiling(), ship), 0);
}

#[test]
fn tiles_inside_the_set_give_up_long_before_max_iter() {
    let [steps, with_a_higher_limit] = ["1e5", "2e5"].map(|max_iter| {
        tile_steps(
            &always_tiling(),
            &format!("{LONG_PASS} --max-iter {max_iter} --width 30 --height 30"),
        )
    });
    assert!(steps > 0);
    assert_eq!(steps, with_a_higher_limit);
}

#[test]
fn a_strip_of_a_huge_picture_follows_only_its_own_tiles() {
    let steps = |side: usize| {
        let renderer = without_shortcuts(always_tiling(), &[Shortcut::Bla]);
        tile_steps(
            &renderer,
            &format!("{SPIRAL} --width 256 --height {side} --rows 0:1"),
        )
    };
    let [small, huge] = [256, 60_000].map(steps);
    assert!(small > 0 && huge < 10 * small, "{small} and {huge}");
}
