//! `--power`. Deep views are in deep.rs, and the steps that shortcuts save in work.rs.

use crate::common::{FRACTALS, Folder, Random, backends, one_in, run};
use crate::pictures::{SETS, parse_npy, plain_in_power, points};

#[test]
fn every_power_has_the_plain_loops_counts_on_every_back_end() {
    let folder = Folder::new();
    let mut random = Random(5);
    let formulas = (3..=10).flat_map(|power| SETS.map(|set| (power, set)));
    for (power, set) in one_in(3, formulas) {
        let anywhere = [random.between(-0.9, 0.9), random.between(-0.9, 0.9)];
        // Views around 0 may be mirrored, and a c past 2 lets orbits come back.
        for (center, c) in [
            ([0.0, 0.0], anywhere),
            (anywhere, [0.3, 0.0]),
            ([0.4, 0.0], [-2.5, 0.1]),
        ] {
            let zoom = random.pick(&[0.2, 1.0, 1.5]);
            let max_iter = random.pick(&[7, 300, 5000]);
            let count = |point| {
                plain_in_power(power, set, point, c, max_iter, 4.0)
                    .map_or(-1, |(step, _)| step as i32)
            };
            let expected: Vec<i32> = points(center, zoom, [41, 30]).map(count).collect();
            let mut line = format!(
                "render --set {set} --power {power} --center {},{} --zoom {zoom} --max-iter {max_iter} \
                --width 41 --height 30 --im-axis up -o a.npy",
                center[0], center[1]
            );
            if set.ends_with("julia") {
                line += &format!(" --c {},{}", c[0], c[1]);
            }
            for backend in backends() {
                run(folder.command(FRACTALS, &line).env("JULIA_SIMD", backend)).ok();
                assert!(
                    parse_npy(&folder.read("a.npy")) == expected,
                    "{backend}: {line}"
                );
            }
        }
    }
}

#[test]
fn proofs_of_the_inside_change_no_count() {
    // At the root of the bulb of period 2.
    let center = [0.002, 0.7698];
    let count =
        |c| plain_in_power(3, SETS[0], c, c, 100_000, 4.0).map_or(-1, |(step, _)| step as i32);
    let expected: Vec<i32> = points(center, 300.0, [40, 30]).map(count).collect();
    assert!(expected.iter().filter(|&&count| count < 0).count() > 100);
    let view = "--power 3 --center 0.002,0.7698 --zoom 300 --width 40 --height 30 --max-iter 1e5";
    assert!(Folder::new().counts(view) == expected);
}

#[test]
fn the_default_view_frames_each_set() {
    let folder = Folder::new();
    for (power, set) in (3..=10).flat_map(|power| SETS.map(|set| (power, set))) {
        let counts = folder.counts(&format!(
            "--set {set} --power {power} --width 101 --height 101"
        ));
        let is_near = |pixel: usize| !(0..10).contains(&counts[pixel]);
        let reach = (0..101 * 101).filter(|&pixel| is_near(pixel));
        let reach = reach.map(|pixel| (pixel % 101).abs_diff(50).max((pixel / 101).abs_diff(50)));
        assert!((35..50).contains(&reach.max().unwrap()), "{set} {power}");
    }
}

#[test]
fn smooth_colours_have_no_bands() {
    let folder = Folder::new();
    for power in [3, 10] {
        // Along this line the whole count changes several times.
        let view = format!(
            "--set julia --c 0,0 --power {power} --bounds 1.002,1.5,-1e-9,1e-9 --width 9000 --height 1"
        );
        let mut counts = folder.counts(&view);
        counts.dedup();
        assert!(counts.len() > 2);
        let picture = folder.picture(&format!("{view} --palette gray --max-iter 8"));
        let greys: Vec<u8> = picture.pixels.iter().map(|pixel| pixel[0]).collect();
        assert!(greys[0].abs_diff(greys[8999]) > 50);
        assert!(
            greys.windows(2).all(|pair| pair[0].abs_diff(pair[1]) <= 2),
            "{power}"
        );
    }
}

#[test]
fn find_frames_a_minibrot_of_each_power() {
    let folder = Folder::new();
    for power in 3..=10 {
        let found = folder.fractals(&format!("find --power {power}"));
        assert!(found.stderr.contains("period 3 "), "{found:?}");
        let counts = folder.counts(&format!("{} --width 51 --height 51", found.text()));
        assert_eq!(counts[25 * 51 + 25], -1);
        let inside = counts.iter().filter(|&&count| count < 0).count();
        assert!((200..1000).contains(&inside), "{power}: {inside}");
    }
}

#[test]
fn it_is_stored_unless_it_is_2_and_refused_out_of_range() {
    let folder = Folder::new();
    for (power, stored) in [("2", ""), ("7", "7")] {
        folder
            .fractals(&format!(
                "render --power {power} --width 20 --height 20 -o a.png"
            ))
            .ok();
        assert_eq!(folder.stored("a.png", "power"), stored);
    }
    for power in ["1", "11", "2.5", "-3"] {
        folder
            .fractals(&format!("render --power {power}"))
            .fails(2, &["--power", "from 2 to 10"]);
    }
}
