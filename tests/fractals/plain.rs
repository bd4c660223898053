//! The fast engine against plain perturbation, on seeded views. deep.rs holds that to whole numbers.

use std::collections::HashSet;

use julia::internal::plain_counter;
use julia::{Counts, Renderer, Scene};

use crate::common::{Folder, Random};
use crate::exact::Exact;
use crate::pictures::SETS;
use crate::work::settings;

/// With this side, a pixel at a zoom of 1eN is 1e-(N+1) wide.
const SIDE: usize = 30;

/// The pixels of a view that are compared.
const COMPARED: usize = 24;

/// The digits of a centre.
const DIGITS: usize = 200;

fn draw(options: &str) -> (Scene, Counts) {
    let renderer = Renderer::new().unwrap();
    let fixed = format!("--width {SIDE} --height {SIDE} --im-axis up --color-scale 1");
    let scene = renderer
        .resolve(&settings(&format!("{fixed} {options}")))
        .unwrap();
    let counts = renderer.counts(&scene).unwrap();
    (scene, counts)
}

/// Compares the pixels whose count survives a move of a thousandth of their width: elsewhere no
/// renderer can be held to one answer. Returns how many different counts were confirmed.
pub fn check(options: &str) -> usize {
    let (scene, counts) = draw(options);
    let plain = plain_counter(&scene);
    let mut random = Random(22);
    let mut confirmed = HashSet::new();
    for _ in 0..COMPARED {
        let [x, y] = counts.size().map(|side| random.below(side));
        let moved = |[across, down]: [f64; 2]| plain([x as f64 + across, y as f64 + down]);
        let count = moved([0.0, 0.0]);
        if count == counts.at(x, y) {
            confirmed.insert(count);
            continue;
        }
        let moves = [[1e-3, 0.0], [-1e-3, 0.0], [0.0, 1e-3], [0.0, -1e-3]];
        let is_steady = moves.into_iter().all(|way| moved(way) == count);
        assert!(
            !is_steady,
            "{options}: pixel {x}, {y} gets {:?}, not {count:?}",
            counts.at(x, y)
        );
    }
    confirmed.len()
}

/// A view that zooms in by tens, towards random pixels that are slow to escape.
struct Dive {
    options: String,
    center: [Exact; 2],
    depth: usize,
    /// It goes towards pixels that take up to so many steps more than the quickest.
    reach: u64,
}

impl Dive {
    fn new(options: String, center: [&str; 2], depth: usize) -> Dive {
        let center = center.map(|part| Exact::parse(part, DIGITS));
        Dive {
            options,
            center,
            depth,
            reach: 60,
        }
    }

    fn view(&self) -> String {
        let Dive {
            options,
            center: [re, im],
            depth,
            ..
        } = self;
        format!("{options} --center {re},{im} --zoom 1e{depth}")
    }

    fn go_on(&mut self, random: &mut Random) {
        let (_, counts) = draw(&self.view());
        let pixels = counts.iter().enumerate();
        let mut escaping: Vec<_> = pixels
            .filter_map(|(pixel, count)| Some((count?, pixel)))
            .collect();
        escaping.sort();
        // The very slowest lie in regions of chaos, or use up the steps.
        let quickest = escaping[0].0;
        escaping.retain(|&(count, _)| count < quickest + self.reach);
        let (_, pixel) = random.pick(&escaping[escaping.len().saturating_sub(3)..]);
        let place = [pixel % SIDE, SIDE - 1 - pixel / SIDE];
        for (part, index) in self.center.iter_mut().zip(place) {
            let tenths = 10 * index as i64 + 5 - 5 * SIDE as i64;
            *part = part.plus(1, &Exact::new(tenths, self.depth + 2, DIGITS));
        }
        self.depth += 1;
    }

    /// Checks each of these depths on the way. Returns how many of them had detail.
    fn check_at(&mut self, depths: &[usize], random: &mut Random) -> usize {
        let mut detailed = 0;
        for &depth in depths {
            while self.depth < depth {
                self.go_on(random);
            }
            detailed += usize::from(check(&self.view()) > 2);
        }
        detailed
    }
}

#[test]
fn dives_to_the_boundary_of_every_set_in_every_power() {
    let mut random = Random(1);
    let mut detailed = 0;
    for (power, set) in (2..=10).flat_map(|power| SETS.map(|set| (power, set))) {
        let options = format!("--set {set} --power {power} --max-iter 4000");
        // Doubles end between 1e10 and 1e11. Wide numbers start at 1e126, or sooner in a Julia set.
        let narrow_end = if set.ends_with("julia") {
            (440 / power - 20) * 3 / 10
        } else {
            126
        };
        let mut depths = vec![10, 11, 12 + random.below(20)];
        if power <= 3 || narrow_end < 126 {
            depths.extend([narrow_end, narrow_end + 1, narrow_end + 2]);
        }
        depths.sort();
        let mut dive = Dive::new(options, ["0", "0"], 0);
        detailed += dive.check_at(&depths, &mut random);
    }
    assert!(detailed > 120, "{detailed}");
}

#[test]
fn centres_on_an_axis_and_at_0() {
    let mut random = Random(2);
    let mut detailed = 0;
    for view in [
        "--center -2,0",
        "--center 0,1",
        "--center -1.5436890126920763615708559718017479865,0",
        "--set burning-ship --center -2,0",
        "--set burning-ship --center -1.5436890126920763615708559718017479865,0",
        "--set burning-ship --center 0,-1",
        "--power 4 --center -1.259921049894873164767210607278228350570,0",
        "--set julia --c 0,1 --center 0,0",
        "--set julia --c -2,0 --center 0,0",
        "--set julia --c -2,0 --center 1,0",
        "--set julia --c 0,0 --power 7 --center 0,1",
        "--set burning-ship-julia --c -2,0 --center 0,0",
        "--set burning-ship-julia --c 0,0 --power 3 --center -1,0",
    ] {
        for depths in [3.0..11.0, 11.0..16.0, 16.0..160.0] {
            let zoom = 10f64.powf(random.between(depths.start, depths.end));
            // An odd side puts pixels on the axis itself.
            let side = random.pick(&[30, 31]);
            let options = format!("{view} --zoom {zoom:e} --height {side} --max-iter 3000");
            detailed += usize::from(check(&options) > 1);
        }
    }
    assert!(detailed > 25, "{detailed}");
}

#[test]
fn beside_cusps_and_the_roots_of_bulbs() {
    let mut random = Random(3);
    for (options, center) in [
        ("", ["0.2501", "0"]),
        ("", ["-0.75", "0.003"]),
        ("", ["-1.74999", "0"]),
        ("--power 3", ["0.385", "0"]),
        ("--set burning-ship", ["0.2501", "0"]),
    ] {
        let mut dive = Dive::new(format!("{options} --max-iter 20000"), center, 5);
        dive.check_at(&[8, 11, 15], &mut random);
        assert!(check(&dive.view()) > 0);
    }
}

#[test]
fn in_and_beside_minibrots() {
    let mut random = Random(4);
    let renderer = Renderer::new().unwrap();
    for power in [2, 2, 2, 3, 4, 7] {
        let options = format!("--power {power}");
        let mut dive = Dive::new(format!("{options} --max-iter 3000"), ["0", "0"], 0);
        dive.check_at(&[6 + random.below(12)], &mut random);
        let found = renderer.find_minibrot(&settings(&dive.view())).unwrap();
        let [center, zoom] = ["center", "zoom"].map(|name| found.view.get(name).unwrap());
        let options = format!("{options} --max-iter {}", 150 * found.period);
        let whole = format!("{options} --center {center} --zoom {zoom}");
        assert!(check(&whole) > 5, "{whole}");

        let (re, im) = center.split_once(',').unwrap();
        let depth = zoom.parse::<f64>().unwrap().log10() as usize;
        let mut dive = Dive::new(options, [re, im], depth);
        dive.check_at(&[1, 3, 6, 9].map(|more| depth + more), &mut random);
    }
}

#[test]
fn views_that_are_deep_in_a_minibrots_copy() {
    let mut random = Random(6);
    let renderer = Renderer::new().unwrap();
    let mut detailed = 0;
    for (power, view) in [
        (2, "--center -2,0 --zoom 1e20"),
        (2, "--center 0,1 --zoom 1e70"),
        (
            3,
            "--center 0.3406250193166066401943942440,1.2712298784187062391356129910 --zoom 1e18",
        ),
        (4, "--center -1.259921049894873164767210607,0 --zoom 1e20"),
    ] {
        let options = format!("--power {power}");
        let found = renderer
            .find_minibrot(&settings(&format!("{options} {view}")))
            .unwrap();
        let [center, zoom] = ["center", "zoom"].map(|name| found.view.get(name).unwrap());
        let (re, im) = center.split_once(',').unwrap();
        let depth = zoom.parse::<f64>().unwrap().log10() as usize;
        let options = format!("{options} --max-iter {}", 400 * found.period);
        let mut dive = Dive::new(options, [re, im], depth);
        // The slowest pixels stay beside the copy, and the others leave it.
        dive.reach = 30 * found.period as u64;
        detailed += dive.check_at(&[2, 9, 12, 16, 22].map(|more| depth + more), &mut random);
    }
    assert!(detailed > 12, "{detailed}");
}

#[test]
fn mini_ships_on_the_real_axis() {
    let renderer = Renderer::new().unwrap();
    for (power, view) in [
        (2, "--center -1.8,0 --zoom 1e8"),
        (2, "--center -2,0 --zoom 1e70"),
        (4, "--center -1.259921049894873164767,0 --zoom 1e15"),
    ] {
        let options = format!("--power {power}");
        let found = renderer
            .find_minibrot(&settings(&format!("{options} {view}")))
            .unwrap();
        let [center, zoom] = ["center", "zoom"].map(|name| found.view.get(name).unwrap());
        assert!(center.ends_with(",0"));
        let ship = format!(
            "{options} --set burning-ship --center {center} --max-iter {}",
            60 * found.period
        );
        for share in [1.0, 1e-3] {
            let whole = format!("{ship} --zoom {:e}", share * zoom.parse::<f64>().unwrap());
            assert!(check(&whole) > 3, "{whole}");
        }
    }
}

#[test]
fn a_centre_that_lingers_is_not_left_to_doubles() {
    let (_, counts) = draw(
        "--set julia --c -1.74999999,0 --center 0,0 --zoom 1e9 --max-iter 1e5 --width 64 --height 36",
    );
    assert_eq!(counts.at(17, 4), Some(13536));
}

#[test]
fn very_oblong_pixels_are_drawn_up_to_the_limit() {
    let view = "--width 8 --height 4 --max-iter 9000 --bounds -2,-1.8,0,";
    let (_, counts) = draw(&format!("{view}1e-140"));
    assert!(counts.iter().all(|count| count.is_some()));

    Folder::new()
        .fractals(&format!("render {view}1e-400"))
        .fails(2, &["--bounds", "1e150"]);
}

#[test]
fn julia_constants_just_outside_the_set() {
    let mut random = Random(5);
    for (c, max_iter) in [
        ("-1.74999999,0", 60_000),
        ("0.25000005,0", 30_000),
        ("-0.75,0.0002", 40_000),
        ("-2.0000000001,0", 500),
        ("1e-13,1", 500),
    ] {
        for depths in [2.0..6.0, 6.0..10.0, 10.0..14.0] {
            let zoom = 10f64.powf(random.between(depths.start, depths.end));
            let view = format!("--set julia --c {c} --center 0,0 --zoom {zoom:e}");
            assert!(
                check(&format!("{view} --max-iter {max_iter}")) > 0,
                "{view}"
            );
        }
    }
}
