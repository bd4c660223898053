//! Deep zoom, against the plain loop at high precision.

use std::collections::HashSet;

use julia::testing::plain_counter;

use crate::common::{FRACTALS, Folder, MINIBROTS, Random, backends, one_in, quick_or_full, run};
use crate::dive::{Dive, SIDE, draw};
use crate::exact::{self, Exact};
use crate::pictures::{Picture, SETS, parse_npy};

const MAX_ITER: i32 = 6000;

/// A dive, and what whole-number arithmetic must know of it. Constants and first centres are in thousandths.
struct View {
    set: &'static str,
    power: usize,
    c: [i64; 2],
    dive: Dive,
}

impl View {
    fn new(set: &'static str, c: [i64; 2], center: [i64; 2], depth: usize) -> View {
        let [re, im] = center.map(|part| (part as f64 / 1000.0).to_string());
        View::in_power(2, set, c, [&re, &im], depth)
    }

    fn in_power(
        power: usize,
        set: &'static str,
        c: [i64; 2],
        center: [&str; 2],
        depth: usize,
    ) -> View {
        let mut options = format!(
            "--set {set} --power {power} --im-axis up --width {SIDE} --height {SIDE} --max-iter {MAX_ITER}"
        );
        if set.ends_with("julia") {
            options += &format!(" --c {}e-3,{}e-3", c[0], c[1]);
        }
        let mut dive = Dive::new(options, center, depth);
        dive.reach = 40;
        View {
            set,
            power,
            c,
            dive,
        }
    }

    /// One on the centre that `find` printed, or that other options start with.
    fn centered_as(options: &str, power: usize, depth: usize) -> View {
        let (re, im) = options.split(' ').nth(1).unwrap().split_once(',').unwrap();
        View::in_power(power, SETS[0], [0, 0], [re, im], depth)
    }

    fn options(&self) -> String {
        self.dive.view()
    }

    /// A pixel's count in whole-number arithmetic, with so many digits.
    fn exact(&self, pixel: usize, nudge: i64, digits: usize, max_iter: i32) -> i32 {
        let c = self.c.map(|part| Exact::new(part, 3, digits));
        let point = self.dive.point(pixel, nudge, digits);
        exact::count(self.set, self.power, &point, &c, max_iter)
    }

    /// Compares pixels whose count survives a nudge: elsewhere no renderer can be held to one answer.
    /// Both the engine and plain perturbation must have those counts.
    /// Returns how many different counts the picture has.
    fn check(&self, folder: &Folder, pixels: usize) -> usize {
        let mut results = backends().into_iter().map(|backend| {
            let line = format!("render {} -o a.npy", self.options());
            run(folder.command(FRACTALS, &line).env("JULIA_SIMD", backend)).ok();
            parse_npy(&folder.read("a.npy"))
        });
        let counts = results.next().unwrap();
        let name = format!("{} at 1e{}", self.set, self.dive.depth);
        assert!(
            results.all(|other| other == counts),
            "the back ends differ on {name}"
        );

        let digits = 40
            + self.dive.depth
                * if self.set.ends_with("julia") {
                    self.power
                } else {
                    1
                };
        let mut random = Random(1);
        let exact = |pixel, nudge| self.exact(pixel, nudge, digits, MAX_ITER);
        let (scene, _) = draw(&self.options());
        let plain = plain_counter(&scene);
        let mut agreeing = 0;
        for pixel in (0..pixels).map(|_| random.below(SIDE * SIDE)) {
            let place = [pixel % SIDE, pixel / SIDE].map(|index| index as f64);
            let plain = plain(place).map_or(-1, |count| count as i32);
            match exact(pixel, 0) {
                count if count == counts[pixel] && count == plain => agreeing += 1,
                count => assert!(
                    [exact(pixel, 1), exact(pixel, -1)] != [count; 2],
                    "{name}: pixel {pixel}"
                ),
            }
        }
        assert!(
            agreeing > pixels / 2,
            "{name}: only {agreeing} pixels agree"
        );
        counts.iter().collect::<HashSet<_>>().len()
    }
}

/// Zooms along the edge of a set, and checks both sides of each change of number type:
/// from doubles to perturbation at 2.5e10, and to wide numbers at 5e60 (Julia sets) or 8e126.
fn dive(set: &'static str, c: [i64; 2], start: [i64; 2], depths: [usize; 5]) {
    dive_from(View::new(set, c, start, 1), &depths, 40);
}

fn dive_from(mut view: View, depths: &[usize], pixels: usize) {
    let folder = Folder::new();
    let mut random = Random(1);
    for &depth in depths {
        while view.dive.depth < depth {
            view.dive.go_on(&mut random);
        }
        assert!(
            view.check(&folder, pixels) > 5,
            "{} is featureless at 1e{depth}",
            view.set
        );
    }
}

#[test]
fn a_dive_into_the_mandelbrot_set() {
    dive(SETS[0], [0, 0], [-100, 950], [10, 11, 40, 126, 127]);
}

#[test]
fn a_dive_into_a_julia_set() {
    dive(SETS[1], [-400, 600], [300, 100], [10, 11, 30, 60, 61]);
}

#[test]
fn a_dive_into_the_burning_ship() {
    dive(SETS[2], [0, 0], [900, -1550], [10, 11, 40, 126, 127]);
}

#[test]
fn a_dive_into_a_burning_ship_julia_set() {
    dive(SETS[3], [-300, -1100], [500, 500], [10, 11, 30, 60, 61]);
}

#[test]
fn dives_in_the_higher_powers() {
    let dives = [
        (3, SETS[0], [0, 0], [300, 1200], 128),
        (10, SETS[0], [0, 0], [-1050, 30], 128),
        (5, SETS[1], [-700, 150], [600, 600], 40),
        (3, SETS[2], [0, 0], [900, -900], 128),
        (6, SETS[3], [110, -1000], [200, 900], 40),
    ];
    for (power, set, c, start, deepest) in one_in(4, dives) {
        let [re, im] = start.map(|part| (f64::from(part) / 1000.0).to_string());
        let view = View::in_power(power, set, c, [&re, &im], 1);
        dive_from(view, &[11, deepest], 12);
    }
}

#[test]
fn minibrots_of_the_higher_powers() {
    let folder = Folder::new();
    for (power, near) in [
        (3, "0.368265640915,0.637867139915"),
        (4, "0.024989617325,0.837825979735"),
    ] {
        let line = format!("find --power {power} --center {near} --zoom 1e11");
        let found = folder.fractals(&line).text();
        let words: Vec<&str> = found.split_whitespace().collect();
        let view = View::centered_as(
            &found,
            power,
            words[3].parse::<f64>().unwrap().log10() as usize,
        );
        assert!(view.check(&folder, 16) > 50, "{line}");
    }
}

#[test]
fn past_the_range_of_doubles() {
    let folder = Folder::new();
    for view in [
        View::new(SETS[0], [0, 0], [0, 1000], 1000),
        View::new(SETS[0], [0, 0], [-2000, 0], 320),
        View::new(SETS[1], [0, 0], [600, 800], 320),
        View::new(SETS[2], [0, 0], [-2000, 0], 320),
        View::new(SETS[3], [0, 0], [600, 800], 320),
    ] {
        assert!(
            view.check(&folder, quick_or_full(1, 8)) > 5,
            "{}",
            view.options()
        );
    }
}

#[test]
fn a_reference_that_passes_through_0() {
    let folder = Folder::new();
    for depth in [4, 8, 30, 170] {
        assert!(View::new(SETS[1], [0, 1000], [0, 0], depth).check(&folder, 16) > 5);
        assert!(View::new(SETS[3], [-2000, 0], [0, 0], depth).check(&folder, 16) > 5);
    }
}

#[test]
fn a_reference_that_escapes_early_or_never() {
    let folder = Folder::new();
    for (center, different_counts) in [
        ([1000, 1000], 1),
        ([0, 2000], 2),
        ([-1000, 0], 1),
        ([0, 0], 1),
    ] {
        for depth in [20, 130] {
            assert_eq!(
                View::new(SETS[0], [0, 0], center, depth).check(&folder, 8),
                different_counts
            );
        }
    }
}

/// Checks that the slowest points outside, and those inside that touch one, are the plain loop's.
fn check_both_sides_of_the_edge(view: &View, max_iter: i32, pixels: usize) {
    let counts = Folder::new().counts(&format!("{} --max-iter {max_iter}", view.options()));
    let mut outside: Vec<usize> = (0..SIDE * SIDE).filter(|&i| counts[i] >= 0).collect();
    outside.sort_by_key(|&i| -counts[i]);
    let inside = (1..SIDE * SIDE).filter(|&i| counts[i] < 0 && counts[i - 1] >= 0);
    let digits = 20 + 2 * view.dive.depth;
    let exact = |pixel, nudge| view.exact(pixel, nudge, digits, max_iter);
    let chosen: Vec<usize> = inside
        .take(pixels)
        .chain(outside.into_iter().take(pixels))
        .collect();
    assert_eq!(chosen.len(), 2 * pixels);
    for pixel in chosen {
        let count = exact(pixel, 0);
        assert!(
            count == counts[pixel] || count >= 0 && counts[pixel] >= 0 && exact(pixel, 1) != count,
            "{}: pixel {pixel}",
            view.options()
        );
    }
}

#[test]
fn minibrots_end_early_with_the_plain_loops_counts() {
    let needle = Folder::new()
        .fractals("find --center -2,0 --zoom 1e8")
        .text();
    // The second is slow enough for its reference orbit to be cut short.
    for (options, depth, max_iter, pixels) in
        [(&*needle, 16, 3000, 9), (MINIBROTS[0].1, 15, 120_000, 3)]
    {
        let mut view = View::centered_as(options, 2, depth);
        view.dive.center = view.dive.point(400, 300, 60); // near the nucleus, and not on it
        check_both_sides_of_the_edge(&view, max_iter, pixels);
    }
}

#[test]
fn the_inside_of_a_julia_set_is_left_once_it_is_trapped() {
    // A repelling fixed point, with an attracting cycle of period 2 beside it.
    let point = "-0.618033988749894848204586834365638117720309";
    let view = View::in_power(2, SETS[1], [-1000, 0], [point, "0"], 20);
    check_both_sides_of_the_edge(&view, 2000, 5);
    check_both_sides_of_the_edge(&View::new(SETS[3], [0, 0], [600, 800], 20), 2000, 5);
    // Following every point to the end would take minutes.
    let folder = Folder::new();
    assert_eq!(
        folder.counts(&format!("{} --max-iter 5e7", view.options())),
        folder.counts(&view.options())
    );
}

#[test]
fn no_jump_where_the_number_type_changes() {
    let folder = Folder::new();
    let changes = [
        ("--center 0,1", 3.0 / 4e-12 / 100.0),
        ("--center -2,0", 3.0 / 4e-12 / 100.0),
        ("--set burning-ship --center -2,0", 3.0 / 4e-12 / 100.0),
        ("--center 0,1", 3.0 * 2f64.powi(421)),
        ("--set julia --c 0,1 --center 0,1", 3.0 * 2f64.powi(201)),
    ];
    for (view, zoom) in changes {
        let fixed = "--width 150 --height 100 --max-iter 2000 --palette cosine --color-scale 0.2";
        let [before, after] = [1.0 - 1e-7, 1.0 + 1e-7]
            .map(|side| folder.picture(&format!("{view} {fixed} --zoom {:e}", zoom * side)));
        assert!(
            before.distance(&after) < 0.1,
            "{view}: {}",
            before.distance(&after)
        );
    }
}

#[test]
fn the_defaults_show_contrast_at_depth() {
    let Picture { pixels, .. } =
        Folder::new().picture("--center 0,1 --zoom 1e1000 --width 160 --height 90");
    let mut light: Vec<u32> = pixels
        .iter()
        .map(|pixel| pixel.map(u32::from).iter().sum())
        .collect();
    light.sort();
    assert!(light[0] > 0, "this view has no points inside");
    assert!(light[light.len() * 19 / 20] - light[light.len() / 20] > 300);
}

#[test]
fn bounds_and_c_keep_every_digit() {
    let folder = Folder::new();
    let zeros = "0".repeat(59);
    let counts =
        |view: String| folder.counts(&format!("{view} --width 30 --height 30 --max-iter 2000"));
    let centered = counts(format!("--center 5e-61,1.{zeros}25 --zoom 1e60"));
    assert_eq!(
        counts(format!("--bounds -1e-60,2e-60,1.{zeros}1,1.{zeros}4")),
        centered
    );
    let julia = |c: String| counts(format!("--set julia --center 0,0 --zoom 1e30 --c {c}"));
    assert_ne!(julia(format!("0,1.{zeros}1")), julia("0,1".into()));
}

#[test]
fn views_beside_a_minibrot_have_the_plain_loops_counts() {
    let folder = Folder::new();
    let found = folder
        .fractals("find --center -0.10109636384562,0.95628651080914 --zoom 1e10")
        .text();
    let mut view = View::centered_as(&found, 2, 18);
    // Each view is centred on a slow pixel of the last, so its orbit comes back again and again.
    for depth in 18..25 {
        view.dive.depth = depth;
        assert!(view.check(&folder, 12) > 5, "1e{depth}");
        let counts = folder.counts(&view.options());
        let is_quick = |&pixel: &usize| counts[pixel] < MAX_ITER / 3;
        let slowest = (0..SIDE * SIDE)
            .filter(is_quick)
            .max_by_key(|&pixel| counts[pixel]);
        view.dive.center = view.dive.point(slowest.unwrap(), 0, 120);
    }
}

#[test]
fn a_crack_is_not_lost_in_pixels_that_are_not_square() {
    let re = "-1.4200000372172346065942871739109,-1.4200000372172340065942871739109";
    let view = format!("--bounds {re},4.28717780E-13,4.28977780E-13 --width 1 --height 400");
    let counts = Folder::new().counts(&format!("{view} --max-iter 240000"));
    // Whole numbers give 106032, but not the same for a point a thousandth of a pixel away.
    assert!((105_000..107_000).contains(&counts[52]), "{}", counts[52]);
}

#[test]
fn the_deepest_zoom_has_detail() {
    let view = "--center 0,1 --zoom 1e100000 --width 16 --height 9";
    let counts = Folder::new().counts(view);
    // The orbit of i spreads by 4√2 in two steps, so 1e100000 takes 265754 of them.
    assert!(
        counts
            .iter()
            .all(|count| (265_740..265_790).contains(count)),
        "{counts:?}"
    );
    assert!(counts.iter().collect::<HashSet<_>>().len() > 3);
}

#[test]
fn dust_outside_radius_2_looks_alike_at_any_depth() {
    // 3 is a fixed point, around which a zoom of 6 shows the same dust, one step later.
    let dust = |sixes: i32| {
        let zoom = 6u128.pow(sixes as u32);
        let view = format!("--set julia --c -6,0 --center 3,0 --zoom {zoom} --max-iter 200");
        // One cycle of this palette is then one step, and its position is linear.
        Folder::new().picture(&format!(
            "{view} --width 64 --height 36 --palette gray --color-scale 0.005"
        ))
    };
    let shallow = dust(10);
    let colors: std::collections::HashSet<_> = shallow.pixels.iter().collect();
    assert!(colors.len() > 100);
    for sixes in [16, 26, 48] {
        assert!(dust(sixes).distance(&shallow) < 1.0, "{sixes}");
    }
}
