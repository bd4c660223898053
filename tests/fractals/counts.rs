//! Escape counts, against the plain loop and against what mathematics knows.

use crate::common::{FRACTALS, Folder, Random, backends, quick_or_full, run};
use crate::pictures::{SETS, parse_npy, plain, points};

#[test]
fn random_scenes_have_the_plain_loops_counts_on_every_back_end() {
    let folder = Folder::new();
    let mut random = Random(3);
    for set in SETS.iter().cycle().take(quick_or_full(40, 120)) {
        let size = [
            random.pick(&[1, 2, 37, 64, 150]),
            random.pick(&[1, 3, 48, 91]),
        ];
        let anywhere = [random.between(-1.8, 0.5), random.between(-1.1, 1.1)];
        let center = random.pick(&[anywhere, [0.0, 0.0], [-0.75, 0.0], [-2.0, 0.0], [0.25, 0.0]]);
        let c = random.pick(&[
            anywhere,
            [-0.123, 0.745],
            [-0.5, -1.0],
            [-2.0, 0.0],
            [-6.0, 0.0],
        ]);
        let zoom = random.pick(&[1e-9, 0.3, 1.0, 1.0, 7.0, 200.0]);
        let max_iter = random.pick(&[1, 9, 100, 1500]);
        let count = |point| plain(set, point, c, max_iter, 4.0).map_or(-1, |(step, _)| step as i32);
        let expected: Vec<i32> = points(center, zoom, size).map(count).collect();

        let mut line = format!(
            "render --set {set} --width {} --height {} --center {},{} --zoom {zoom} --max-iter {max_iter}",
            size[0], size[1], center[0], center[1]
        );
        if set.ends_with("julia") {
            line += &format!(" --c {},{}", c[0], c[1]);
        }
        for backend in backends() {
            let line = format!(
                "{line} --im-axis up --threads {} -o a.npy",
                random.pick(&[1, 2, 5])
            );
            run(folder.command(FRACTALS, &line).env("JULIA_SIMD", backend)).ok();
            assert!(
                parse_npy(&folder.read("a.npy")) == expected,
                "{backend}: {line}"
            );
        }
    }
}

#[test]
fn proofs_of_the_inside_change_no_count_in_valleys() {
    let folder = Folder::new();
    // Beside a minibrot, at a minibrot's cusp, and at the root of a bulb.
    for (center, zoom) in [
        ([-0.743_643_887_037_158_7, 0.131_825_904_205_312], 3e7),
        ([-1.75, 0.0], 1e6),
        ([-1.25, 0.002], 400.0),
    ] {
        let count = |c| plain(SETS[0], c, c, 150_000, 4.0).map_or(-1, |(step, _)| step as i32);
        let expected: Vec<i32> = points(center, zoom, [40, 30]).map(count).collect();
        assert!(expected.iter().filter(|&&count| count < 0).count() > 100);
        let view = format!("--center {},{} --zoom {zoom}", center[0], center[1]);
        for backend in backends() {
            let line = format!("render {view} --width 40 --height 30 --max-iter 150000 -o a.npy");
            run(folder.command(FRACTALS, &line).env("JULIA_SIMD", backend)).ok();
            assert!(
                parse_npy(&folder.read("a.npy")) == expected,
                "{backend}: {view}"
            );
        }
    }
}

#[test]
fn the_julia_set_of_0_is_a_round_unit_disc() {
    let counts = Folder::new().counts("--set julia --c 0,0 --width 300 --height 100");
    for (count, [x, y]) in counts.into_iter().zip(points([0.0, 0.0], 1.0, [300, 100])) {
        assert_eq!(count == -1, x.hypot(y) < 1.0, "{x},{y}");
    }
}

#[test]
fn the_area_of_the_mandelbrot_set() {
    let counts = Folder::new().counts("--bounds -2,0.5,0,1.25 --width 2000 --max-iter 50000");
    let inside = counts.iter().filter(|&&count| count == -1).count();
    let area = 2.0 * 2.5 * 1.25 * inside as f64 / counts.len() as f64;
    assert!((area - 1.5066).abs() < 0.001, "{area}");
}

#[test]
fn the_default_view_frames_the_whole_set() {
    let folder = Folder::new();
    for set in SETS.into_iter().chain(["julia --c -2,0", "julia --c 0,1"]) {
        let counts = folder.counts(&format!("--set {set} --width 201 --height 201"));
        let edges = (0..201).flat_map(|i| [i, 200 * 201 + i, 201 * i, 201 * i + 200]);
        assert!(
            edges
                .map(|i| counts[i])
                .all(|count| (0..8).contains(&count)),
            "{set}"
        );
        assert!(counts.iter().any(|count| !(0..20).contains(count)), "{set}");
    }
}

#[test]
fn ships_stand_upright() {
    let folder = Folder::new();
    for (set, axis) in SETS.into_iter().zip(["up", "up", "down", "down"]) {
        let counts = |more: &str| {
            folder.counts(&format!(
                "--set {set} --center 0,0.2 --max-iter 50 --width 30 --height 20 {more}"
            ))
        };
        let flipped: Vec<i32> = counts("--im-axis up")
            .rchunks(30)
            .flatten()
            .copied()
            .collect();
        assert_eq!(counts("--im-axis down"), flipped);
        assert_eq!(counts(""), counts(&format!("--im-axis {axis}")));
    }
}

#[test]
fn bounds_are_the_edges_of_the_picture() {
    let folder = Folder::new();
    let centered = folder.counts("--center -0.5,0.25 --zoom 1.5 --width 64 --height 32");
    for size in ["--width 64", "--height 32", "--width 64 --height 32"] {
        assert_eq!(
            folder.counts(&format!("--bounds -2.5,1.5,-0.75,1.25 {size}")),
            centered
        );
    }
    let stretched = folder.counts("--bounds -2,2,-1,1 --width 2 --height 2 --max-iter 50");
    assert_eq!(stretched, [4, 1, 4, 1]); // c = ±1 ± 0.5i
}

#[test]
fn raising_the_default_max_iter_hardly_changes_the_picture() {
    let folder = Folder::new();
    for view in [
        "",
        "--set burning-ship",
        "--center -0.75,0.01 --zoom 500",
        "--center -0.743643887037151,0.131825904205330 --zoom 1e11",
    ] {
        let inside = |more: &str| {
            let counts = folder.counts(&format!("{view} --width 160 --height 90 {more}"));
            counts.iter().filter(|&&count| count == -1).count() as f64 / counts.len() as f64
        };
        assert!(inside("") - inside("--max-iter 200000") < 0.003, "{view}");
    }
}
