//! The error budget, at every power of ten of a dive. A fault may last for only three or four of them.
//!
//! `SWEEP_SEEDS=N` runs the seeded dives N times over. `SWEEP_DIVES=FILE` adds dives from a file, each a line
//! of a name, the deepest zoom's power of ten, a max-iter and a centre. Use `--release` and `--nocapture`.

use std::{env, fs};

use crate::common::{Random, one_in, quick_or_full};
use crate::dive::{Dive, check, check_moves};

const SIZES: [[usize; 2]; 2] = [[64, 36], [1920, 1080]];

/// Points that have a minibrot of low period at any depth: a power, and a view.
pub const STARTS: [(usize, &str); 4] = [
    (2, "--center -2,0"),
    (2, "--center 0,1"),
    (
        3,
        "--center 0.3406250193166066401943942440,1.2712298784187062391356129910",
    ),
    (4, "--center -1.259921049894873164767210607,0"),
];

/// From the locations of rust-fractal: a name, a max-iter, a centre, and depths beside a minibrot.
/// In the first, doubles give way to perturbation.
const PUBLISHED: [(&str, u64, &str, [usize; 2]); 3] = [
    ("peanuts", 9450, PEANUTS, [7, 12]),
    ("peanuts", 9450, PEANUTS, [26, 34]),
    (
        "flake",
        60_000,
        "-1.99996619445037030418434688506350579675531241540724851511761922944801584,-0.00000000000000000000000000000000030013824367909383240724973039775924987",
        [31, 36],
    ),
];
pub const PEANUTS: &str = "-1.94027658588345321091739528561871158285329803756,-0.00015063432290237573328275931307447270339596508";
pub const URANIUM: &str = "-0.75465955403528016877530233442298281918680130177194890948816182384947020897080000,-0.05960890779821542728316246014722606513696083108916397091800211433593023739110000";
pub const E113: &str = "-1.4798157761324732607229845259787785469224072577404536968987851013986492074100229382025051732928201122736331305315920391464,-0.0006391119326136172715213963225567157295730391894398473604739493647122095196181332192857306703646615114719543638848616882";

fn seeds() -> std::ops::Range<u64> {
    0..env::var("SWEEP_SEEDS").map_or(1, |seeds| seeds.parse().unwrap())
}

/// What a sweep has seen.
#[derive(Debug, Default)]
struct Tally {
    views: usize,
    /// The views in which a move could be measured.
    measured: usize,
    /// As a share of the budget.
    largest_move: f64,
}

impl Tally {
    fn measure(&mut self, view: &str) {
        self.views += 1;
        if let Some(share) = check_moves(view, &SIZES, 24) {
            self.measured += 1;
            self.largest_move = self.largest_move.max(share);
        }
    }

    /// Checks a dive at its present depth, and at each further one up to `last`.
    fn follow(&mut self, mut dive: Dive, last: usize) {
        for depth in dive.depth..=last {
            dive.depth = depth;
            check(&dive.view());
            self.measure(&dive.view());
        }
    }

    fn finish(&self, name: &str) {
        println!("{name}: {self:?}");
        assert!(self.measured > self.views / 2, "{name}: {self:?}");
    }
}

/// The max-iter of these dives, in periods of the minibrot at their end.
const LAPS: usize = 12;

/// A dive from a minibrot's own depth to a smaller one, whose orbit stays in the first one's copy for about
/// `laps` periods. Also returns the view of the smaller one, and its depth.
pub fn past_a_minibrot(power: usize, view: &str, laps: usize) -> (Dive, String, usize) {
    let (outer, period) = Dive::from_minibrot(power, view, 3 * laps).unwrap();
    let mut views = outer.views_by_count((laps * period) as u64);
    let (inner, _) = views
        .find_map(|view| Dive::from_minibrot(power, &view, LAPS))
        .unwrap();
    let (last_view, last) = (inner.view(), inner.depth);
    (
        Dive {
            depth: outer.depth,
            ..inner
        },
        last_view,
        last,
    )
}

#[test]
fn dives_that_pass_beside_minibrots() {
    let mut tally = Tally::default();
    for seed in seeds() {
        let mut random = Random(seed);
        for (power, start) in STARTS {
            for (depths, laps) in [(5..12, 3), (12..22, 12)] {
                let depth = depths.start + random.below(depths.len());
                let (dive, _, last) =
                    past_a_minibrot(power, &format!("{start} --zoom 1e{depth}"), laps);
                let last = last.min(dive.depth + 22);
                tally.follow(dive, last);
            }
        }
    }
    tally.finish("beside minibrots");
}

#[test]
fn dives_that_pass_beside_minibrots_within_minibrots() {
    let mut tally = Tally::default();
    for seed in seeds() {
        let mut random = Random(100 + seed);
        for (power, start) in &STARTS[1..3] {
            let depth = 7 + random.below(6);
            let laps = [(); 2].map(|()| 3 + random.below(8));
            let (_, middle, _) =
                past_a_minibrot(*power, &format!("{start} --zoom 1e{depth}"), laps[0]);
            let (dive, _, last) = past_a_minibrot(*power, &middle, laps[1]);
            let last = last.min(dive.depth + 16);
            tally.follow(dive, last);
        }
    }
    tally.finish("beside nested minibrots");
}

#[test]
fn minibrots_of_every_size_from_the_most_distorted_on() {
    let mut tally = Tally::default();
    for (power, start) in STARTS {
        for depth in one_in(2, 4..15) {
            let (mut dive, period) =
                Dive::from_minibrot(power, &format!("{start} --zoom 1e{depth}"), 100).unwrap();
            dive.reach = 20 * period as u64;
            for _ in 0..3 {
                tally.follow(dive.clone(), dive.depth);
                dive.go_on(&mut Random(depth));
            }
        }
    }
    tally.finish("minibrots");
}

#[test]
fn a_stretch_tightens_the_tolerance() {
    let mut tally = Tally::default();
    for depth in [20, 40] {
        for stretch in ["1e3,30", "1e6,110", "1e8,70"] {
            tally.measure(&format!(
                "--center 0,1 --zoom 1e{depth} --max-iter 500 --stretch {stretch}"
            ));
        }
    }
    tally.finish("stretched");
}

#[test]
fn turned_and_stretched_tiles_in_both_planes_and_in_high_powers() {
    let mut tally = Tally::default();
    let mut random = Random(39);
    let formulas = [
        "--power 2",
        "--set julia --c -0.8,0.156",
        "--power 5",
        "--set julia --c 0.4,0.6 --power 3",
        "--power 10",
    ];
    for formula in one_in(2, formulas) {
        let mut dive = Dive::new(format!("{formula} --max-iter 3000"), ["0", "0"], 0);
        while dive.depth < quick_or_full(16, 45) {
            dive.go_on(&mut random);
            if dive.depth > 10 {
                let turn = random.below(360);
                let stretch = random.pick(&["none", "3,20", "1e3,115"]);
                let samples = random.pick(&[1, 3]);
                tally.measure(&format!(
                    "{} --rotate {turn} --stretch {stretch} --samples {samples}",
                    dive.view()
                ));
            }
        }
    }
    tally.finish("turned and stretched");
}

#[test]
fn points_that_are_gathered_again_and_again() {
    for (center, depth, max_iter) in [
        (URANIUM, 44, 70_000),
        (E113, 51, 35_494),
        (E113, 93, 35_494),
    ] {
        let view = format!("--center {center} --zoom 1e{depth} --max-iter {max_iter}");
        check(&view);
        // No minibrot's copy is used here, and tiles stay far within their half of the budget. So this is the
        // half that is for BLAs.
        let share = check_moves(&view, &SIZES, 200).unwrap();
        assert!(share < 0.5, "{view}: {share}");
    }
}

#[test]
fn a_squeezed_ship_keeps_to_the_budget() {
    let mut tally = Tally::default();
    let ship =
        "--set burning-ship --center -1.477380143581021315,0.000207844383846245 --max-iter 2000";
    for depth in 12..=15 {
        for stretch in ["none", "auto"] {
            tally.measure(&format!("{ship} --zoom 1e{depth} --stretch {stretch}"));
        }
    }
    tally.finish("squeezed");
}

#[test]
fn published_dives() {
    let sweep = |name: &str, max_iter: &str, center: &str, [first, last]: [usize; 2]| {
        let mut tally = Tally::default();
        for depth in first..=last {
            let view = format!("--center {center} --zoom 1e{depth} --max-iter {max_iter}");
            check(&view);
            tally.measure(&view);
        }
        tally.finish(name);
    };
    for (name, max_iter, center, depths) in PUBLISHED {
        sweep(name, &max_iter.to_string(), center, depths);
    }
    let file =
        env::var("SWEEP_DIVES").map_or(String::new(), |path| fs::read_to_string(path).unwrap());
    for line in file.lines().filter(|line| !line.starts_with('#')) {
        let [name, deepest, max_iter, center] = line.split(' ').collect::<Vec<_>>()[..] else {
            panic!("{line}");
        };
        sweep(name, max_iter, center, [0, deepest.parse().unwrap()]);
    }
}
