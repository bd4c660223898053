//! The fast engine against plain perturbation, on seeded views. deep.rs holds that to whole numbers.

use julia::Renderer;

use crate::common::{Folder, Random};
use crate::common::{one_in, quick_or_full, settings};
use crate::dive::{Dive, check, draw};
use crate::pictures::SETS;

#[test]
fn dives_to_the_boundary_of_every_set_in_every_power() {
    let mut random = Random(1);
    let mut detailed = 0;
    let formulas = (2..=10).flat_map(|power| SETS.map(|set| (power, set)));
    for (power, set) in one_in(7, formulas) {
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
    assert!(detailed > quick_or_full(20, 120), "{detailed}");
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
        "--set burning-ship --center -1.5436890126920763615708559718017479865,3e-17",
        "--set burning-ship-julia --c -2,0 --center 1,-2e-16",
        "--center -2,1e-120",
        "--set julia --c -2.5,0 --center 2,0",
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
fn a_part_that_doubles_round_to_0_keeps_its_side_of_the_fold() {
    for view in [
        "--set burning-ship --center -1.9,-1e-310 --zoom 1e312",
        "--set burning-ship --power 4 --center -1.2599,-1e-330 --zoom 3e330",
        "--set burning-ship-julia --c -1.9,-1e-310 --center 1,0 --zoom 3e310",
    ] {
        assert!(check(&format!("{view} --max-iter 3000")) > 1, "{view}");
    }
}

#[test]
fn an_escape_counts_although_the_orbit_comes_back() {
    // The first iteration takes this view across -2, and the second takes all of it back to 1.9999.
    let view = "--set julia --c -2.0001,0 --center 0.01000000003,0 --zoom 1e10 --max-iter 20";
    assert_eq!(check(view), 2);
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
    let mut detailed = 0;
    let minibrots = [
        (2, "--center -2,0 --zoom 1e20"),
        (2, "--center 0,1 --zoom 1e70"),
        (
            3,
            "--center 0.3406250193166066401943942440,1.2712298784187062391356129910 --zoom 1e18",
        ),
        (4, "--center -1.259921049894873164767210607,0 --zoom 1e20"),
    ];
    for (power, view) in one_in(4, minibrots) {
        let (mut dive, period) = Dive::from_minibrot(power, view, 400).unwrap();
        let depth = dive.depth;
        // The slowest pixels stay beside the copy, and the others leave it.
        dive.reach = 30 * period as u64;
        detailed += dive.check_at(&[2, 9, 12, 16, 22].map(|more| depth + more), &mut random);
    }
    assert!(detailed > quick_or_full(3, 12), "{detailed}");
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

#[test]
fn julia_sets_of_high_powers_are_right_near_0() {
    // Each constant is within 1e-20 of the edge of its set.
    let tenth = "--set julia --power 10 --c 0.866697414609385186916076,0.446532929564021490520612";
    let fourth = "--power 4 --c -1.2599210498948731647672106,1e-23";
    for (options, zooms) in [
        (tenth.to_string(), [20, 285, 3000]),
        (format!("--set julia {fourth}"), [20_000, 100_000, 300_000]),
        (
            format!("--set burning-ship-julia {fourth}"),
            [20_000, 100_000, 300_000],
        ),
    ] {
        let view = |zoom| format!("{options} --center 0,0 --zoom {zoom} --max-iter 600");
        let confirmed: usize = zooms.map(|zoom| check(&view(zoom))).iter().sum();
        assert!(confirmed > 6, "{options}: {confirmed}");
        // A view beside 0, and the middle of a wide one.
        check(&format!("{} --center 1e-5,0", view(zooms[0] * 1000)));
        check(&format!("{} --width 360 --height 360", view(zooms[0] / 4)));
    }
}
