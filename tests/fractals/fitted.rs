//! `--mapping fitted` and `--inside`.

use julia::testing::work_done;
use julia::{Film, Key, Renderer, Scene, Settings};

use crate::common::{Folder, one_in, settings};
use crate::pictures::Picture;
use crate::sweep::PEANUTS;

const VALLEY: &str = "--center -0.7463,0.1102 --zoom 300 --max-iter 600";

/// With this palette, a pixel's red is its share of the palette, and its blue tells it from the inside.
const RAMP: &str = "--width 48 --height 32 --mapping fitted --palette #0000ff,#ff00ff";

fn draw(renderer: &Renderer, scene: &Scene) -> Picture {
    let mut ppm = Vec::new();
    renderer.write(scene, julia::Format::Ppm, &mut ppm).unwrap();
    Picture::parse(&ppm)
}

/// The red of each pixel that escapes, in the order of the pixels' counts.
fn reds_by_count(options: &str) -> Vec<u8> {
    let renderer = Renderer::new().unwrap();
    let scene = renderer
        .resolve(&settings(&format!("{RAMP} {options}")))
        .unwrap();
    let counts = renderer.smooth_counts(&scene).unwrap();
    let mut pixels: Vec<(f64, u8)> = counts
        .iter()
        .zip(draw(&renderer, &scene).pixels)
        .filter_map(|(count, pixel)| Some((count?, pixel[0])))
        .collect();
    pixels.sort_by(|a, b| a.0.total_cmp(&b.0));
    pixels.into_iter().map(|(_, red)| red).collect()
}

/// The difference between the reds that a twentieth and nineteen twentieths of the escaping pixels stay under.
fn contrast(picture: &Picture) -> u8 {
    let escaping = picture.pixels.iter().filter(|pixel| pixel[2] == 255);
    let mut reds: Vec<u8> = escaping.map(|pixel| pixel[0]).collect();
    reds.sort();
    reds[reds.len() * 19 / 20] - reds[reds.len() / 20]
}

#[test]
fn the_palette_is_passed_once_from_the_quickest_count_to_the_slowest() {
    for view in [
        VALLEY,
        "--set julia",
        "--set burning-ship --max-iter 200",
        "--set burning-ship-julia --max-iter 200",
        "--center 0,1 --zoom 1e150",
        "--center 3,3 --zoom 100",
    ] {
        let reds = reds_by_count(view);
        assert!(reds.is_sorted(), "{view}");
        assert!(reds[0] <= 2 && reds[reds.len() - 1] >= 253, "{view}");
        assert!((30..200).contains(&reds[reds.len() / 2]), "{view}");
    }
}

#[test]
fn a_scale_of_a_half_passes_it_twice_and_an_offset_cycles_it() {
    let view = "--center 0,1 --zoom 1e20";
    let twice = reds_by_count(&format!("{view} --color-scale 0.5"));
    let top = twice.iter().position(|&red| red >= 250).unwrap();
    let bottom = top + twice[top..].iter().position(|&red| red <= 8).unwrap();
    assert!(twice[0] <= 2 && twice[..top].is_sorted());
    assert!(twice[bottom + 10..].is_sorted() && twice[twice.len() - 1] >= 253);

    assert_eq!(
        reds_by_count(&format!("{view} --color-offset 3")),
        reds_by_count(view)
    );
    let shifted = reds_by_count(&format!("{view} --color-offset 0.45"));
    assert!(shifted[0].abs_diff(128) <= 2);
}

#[test]
fn there_is_less_grain_than_with_the_palettes_own_mapping() {
    let folder = Folder::new();
    let grain = |mapping: &str| {
        let view = format!("{VALLEY} --width 64 --height 36 --mapping {mapping}");
        folder
            .picture(&view)
            .distance(&folder.picture(&format!("{view} --samples 3")))
    };
    assert!(grain("fitted") < 0.7 * grain("auto"));
}

#[test]
fn the_stored_curve_serves_any_size_and_is_fitted_anew_in_another_view() {
    let folder = Folder::new();
    folder
        .fractals(&format!("render {RAMP} {VALLEY} -o a.png"))
        .ok();
    let stored = folder.stored("a.png", "color-curve");
    let curve = |changes: &str| {
        folder
            .fractals(&format!("render --from a.png {changes} -o b.png"))
            .ok();
        folder.stored("b.png", "color-curve")
    };
    for changes in [
        "--width 70 --height 20",
        "--zoom 300",
        "--palette moss --max-iter 900",
    ] {
        assert_eq!(curve(changes), stored, "{changes}");
    }
    for changes in [
        "--zoom 900",
        "--center -0.747,0.11",
        "--color-curve auto --width 20",
    ] {
        assert_ne!(curve(changes), stored, "{changes}");
    }
    assert_eq!(curve("--zoom 900 --color-curve 20,50,600"), "20,50,600");

    let strips = ["0:5", "5:32"].map(|rows| {
        folder
            .picture(&format!("{RAMP} {VALLEY} --rows {rows}"))
            .pixels
    });
    assert!(strips.concat() == folder.picture("--from a.png").pixels);

    let mut opened = Settings::from_png(folder.path("a.png")).unwrap();
    assert!(opened.set("width", 9).unwrap().get("color-curve").is_some());
    assert!(opened.set("zoom", 9).unwrap().get("color-curve").is_none());
}

#[test]
fn the_survey_for_max_iter_gives_the_curve_at_no_further_cost() {
    for view in [
        "--center 0,1 --zoom 1e30",
        "--center -0.75,0.3 --zoom 9",
        "--set burning-ship-julia",
    ] {
        let resolve = |options: &str| {
            let renderer = Renderer::new().unwrap();
            let scene = renderer.resolve(&settings(&format!("{RAMP} {view} {options}")));
            (scene.unwrap(), work_done(&renderer).points)
        };
        let (surveyed, points) = resolve("");
        let (counted_alone, _) = resolve(&format!("--max-iter {}", surveyed.max_iter()));
        assert_eq!(surveyed, counted_alone, "{view}");
        let (unfitted, usual_points) = resolve("--mapping log");
        assert_eq!(
            (surveyed.max_iter(), points),
            (unfitted.max_iter(), usual_points),
            "{view}"
        );
    }
}

#[test]
fn another_mapping_does_not_take_a_stored_pictures_scale() {
    let folder = Folder::new();
    let view = "--width 32 --height 18 --center 0,1 --zoom 1e20 --max-iter 200";
    for [stored, wanted] in [["auto", "fitted"], ["fitted", "auto"]] {
        folder
            .fractals(&format!("render {view} --mapping {stored} -o a.png"))
            .ok();
        let changed = folder.picture(&format!("--from a.png --mapping {wanted}"));
        assert!(changed == folder.picture(&format!("{view} --mapping {wanted}")));
    }
}

#[test]
fn bad_colours_are_refused_by_name() {
    let folder = Folder::new();
    for (options, words) in [
        ("--mapping fited", ["--mapping", "did you mean fitted"]),
        ("--color-curve 1,2", ["--color-curve", "--mapping fitted"]),
        (
            "--mapping gray --color-curve 1,2",
            ["--color-curve", "expected 0"],
        ),
        (
            "--mapping fitted --color-curve 1,5,5",
            ["--color-curve", "rising"],
        ),
        ("--inside #fff,#000", ["--inside", "one colour"]),
    ] {
        folder
            .fractals(&format!("render {options}"))
            .fails(2, &words);
    }
}

#[test]
fn extreme_curves_and_blank_views_are_drawn_and_stored() {
    let renderer = Renderer::new().unwrap();
    for options in [
        "--center 0,0 --zoom 100",
        "--center 1e8,0 --zoom 1e9",
        "--center 3,0 --zoom 1e9 --coloring bands",
        "--color-curve 0,0.000002,1e13 --color-scale 1e-9",
        "--color-curve -1e13,0,0.000002 --color-scale 1e9",
        "--color-curve 9999999999999.99,1e13 --axes yes --width 200 --height 100",
    ] {
        let scene = renderer
            .resolve(&settings(&format!("{RAMP} {options}")))
            .unwrap();
        let again = renderer
            .resolve(&scene.to_string().parse().unwrap())
            .unwrap();
        assert!(
            draw(&renderer, &scene) == draw(&renderer, &again),
            "{options}"
        );
    }
}

#[test]
fn the_colour_bar_shows_the_palette_evenly() {
    let options = format!("{RAMP} {VALLEY} --width 240 --height 160 --axes");
    let Picture { size, pixels } = Folder::new().picture(&options);
    let is_colored = |pixel: &[u8; 3]| pixel[1] == 0 && pixel[2] == 255;
    let middle_row = &pixels[size[0] * 60..][..size[0]];
    let column = middle_row.iter().rposition(is_colored).unwrap();
    let bar: Vec<u8> = pixels[column..]
        .iter()
        .step_by(size[0])
        .filter(|pixel| is_colored(pixel))
        .map(|pixel| pixel[0])
        .collect();
    assert_eq!(bar.len(), 100);
    for (row, &red) in bar.iter().rev().enumerate() {
        assert!(
            (f64::from(red) - 2.55 * (row as f64 + 0.5)).abs() < 2.0,
            "row {row}"
        );
    }
}

#[test]
fn in_a_film_the_curve_glides_and_no_frame_is_flat() {
    const FRAMES: usize = 120;
    let renderer = Renderer::new().unwrap();
    let last = settings(&format!("{RAMP} --center 0,1 --zoom 1e6 --samples 2"));
    let film = Film::new(&renderer, &last, FRAMES, None).unwrap();
    let mut reel = Vec::new();
    film.write_video(&renderer, 0..FRAMES, &mut reel).unwrap();
    let cut: Vec<Picture> = reel
        .chunks(reel.len() / FRAMES)
        .map(Picture::parse)
        .collect();
    for index in one_in(9, 1..FRAMES) {
        let scene = film.frame(index).unwrap();
        let drawn = draw(&renderer, &scene);
        assert!(contrast(&drawn) > 100, "frame {index} is flat");
        let finer = renderer.resolve(scene.settings().set("samples", 5).unwrap());
        let ideal = draw(&renderer, &finer.unwrap());
        let error = cut[index].distance(&ideal);
        assert!(
            error < 1.3 * drawn.distance(&ideal) + 0.5,
            "frame {index}: {error}"
        );

        let earlier_curve = film.frame(index - 1).unwrap().settings().get("color-curve");
        let mut recolored = scene.settings();
        recolored
            .set("color-curve", earlier_curve.unwrap())
            .unwrap();
        let recolored = draw(&renderer, &renderer.resolve(&recolored).unwrap());
        assert!(recolored.distance(&drawn) < 5.0, "frame {index} jumps");
    }
    let still = renderer.resolve(&last).unwrap();
    assert!(draw(&renderer, &film.frame(FRAMES - 1).unwrap()) == draw(&renderer, &still));
}

#[test]
fn a_frame_that_enters_a_plateau_of_counts_is_not_flat() {
    let renderer = Renderer::new().unwrap();
    let view = format!("--center {PEANUTS} --zoom 1.5e26 --max-iter 9450");
    let film = Film::new(
        &renderer,
        &settings(&format!("{RAMP} {view}")),
        17,
        Some("3.9e25"),
    )
    .unwrap();
    for index in 0..film.frame_count() {
        let contrast = contrast(&draw(&renderer, &film.frame(index).unwrap()));
        assert!(contrast > 100, "frame {index}: {contrast}");
    }
}

#[test]
fn the_inside_has_its_own_colour_under_any_shading() {
    let folder = Folder::new();
    let view = "--width 30 --height 20 --max-iter 50";
    let counts = folder.counts(view);
    for look in [
        "",
        "--mapping fitted",
        "--shading relief",
        "--shading distance --texture lines",
    ] {
        let black = folder.picture(&format!("{view} {look}")).pixels;
        let colored = folder
            .picture(&format!("{view} {look} --inside #f08010"))
            .pixels;
        for ((count, black), colored) in counts.iter().zip(black).zip(colored) {
            let expected = if *count < 0 {
                [0xf0, 0x80, 0x10]
            } else {
                black
            };
            assert_eq!(colored, expected, "{look}");
        }
    }
}

#[test]
fn the_inside_moves_between_keys_in_a_video() {
    let renderer = Renderer::new().unwrap();
    for look in ["--shading none", "--shading relief --mapping fitted"] {
        let first = format!("--width 16 --height 16 --center -0.2,0 --zoom 2 --samples 2 {look}");
        let keys = [
            Key::new(0, settings(&first)),
            Key::new(10, settings("--inside #c86400")),
        ];
        let mut reel = Vec::new();
        Film::from_keys(&renderer, &keys)
            .unwrap()
            .write_video(&renderer, 0..11, &mut reel)
            .unwrap();
        for (index, frame) in reel.chunks(reel.len() / 11).enumerate() {
            let middle = Picture::parse(frame).pixels[8 * 16 + 8];
            assert_eq!(middle, [20 * index as u8, 10 * index as u8, 0], "{look}");
        }
    }
}
