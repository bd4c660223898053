//! What was asked for beside what was chosen, in stills and in films.

use julia::testing::{Shortcut, without_shortcuts, work_done};
use julia::{Film, Key, Renderer, Scene, Settings};

use crate::common::{Folder, settings};

const DEEP: &str = "--width 32 --height 18 --center 0,1 --zoom 1e20";

fn resolve(options: &str) -> Scene {
    Renderer::new()
        .unwrap()
        .resolve(&settings(options))
        .unwrap()
}

fn number(scene: &Scene, name: &str) -> f64 {
    scene.settings().get(name).unwrap().parse().unwrap()
}

fn tour(keys: &[(usize, &str)]) -> Result<Film, julia::Error> {
    let keys: Vec<Key> = keys
        .iter()
        .map(|&(frame, options)| Key::new(frame, settings(options)))
        .collect();
    Film::from_keys(&Renderer::new().unwrap(), &keys)
}

fn frames(film: &Film) -> Vec<Scene> {
    (0..film.frame_count())
        .map(|index| film.frame(index).unwrap())
        .collect()
}

#[test]
fn a_picture_stores_which_numbers_were_automatic() {
    for (options, intent) in [
        ("", Some("max-iter:auto,color-scale:auto,color-offset:auto")),
        (
            "--max-iter 5k+ --color-scale auto*2 --color-offset auto-0.1",
            Some("max-iter:5000+,color-scale:auto*2,color-offset:auto-0.1"),
        ),
        (
            "--max-iter 300 --color-offset 0.25",
            Some("color-scale:auto"),
        ),
        ("--max-iter 300 --color-scale 0.5", None),
    ] {
        let scene = resolve(&format!("{DEEP} {options}"));
        assert_eq!(scene.settings().get("intent").as_deref(), intent);
        let stored: Settings = scene.to_string().parse().unwrap();
        assert_eq!(stored, scene.settings());
        let again = Renderer::new().unwrap().resolve(&stored).unwrap();
        assert_eq!(again.to_string(), scene.to_string());
    }
}

#[test]
fn a_new_number_ends_its_own_part_of_a_stored_intent() {
    let stored = resolve(DEEP).settings();
    let overlaid = settings("--color-offset 0.25").over(stored.clone());
    let mut changed = stored;
    changed.set("color-offset", 0.25).unwrap();
    assert_eq!(overlaid, changed);
    assert_eq!(
        changed.get("intent").unwrap(),
        "max-iter:auto,color-scale:auto"
    );
}

#[test]
fn adjustments_start_from_the_automatic_numbers() {
    let automatic = resolve(DEEP);
    let with = |options: &str| resolve(&format!("{DEEP} {options}"));
    assert_eq!(with("--max-iter 10+"), automatic);
    assert_eq!(with("--max-iter 77777+").max_iter(), 77777);
    let doubled = number(&with("--color-scale auto*2"), "color-scale");
    assert_eq!(doubled, 2.0 * number(&automatic, "color-scale"));
    assert_eq!(
        with("--intent color-scale:auto*2"),
        with("--color-scale auto*2")
    );
    let gray = with("--palette gray --max-iter 99 --color-scale auto*2");
    assert_eq!(number(&gray, "color-scale"), 2.0);

    let refusal = Settings::default()
        .set("color-scale", "big")
        .unwrap_err()
        .to_string();
    assert!(refusal.contains("auto*2"), "{refusal}");
    for (name, value) in [
        ("max-iter", "0+"),
        ("color-scale", "auto*0"),
        ("color-scale", "auto+2"),
        ("color-offset", "auto*2"),
        ("intent", "zoom:auto"),
        ("intent", "max-iter:5"),
    ] {
        assert!(
            Settings::default().set(name, value).is_err(),
            "{name} {value}"
        );
    }
}

#[test]
fn old_spellings_of_a_mapping_are_read_and_not_shown() {
    for mapping in ["classic", "cosine", "gray"] {
        let old = settings(&format!("--palette {mapping}:#f00,#00f"));
        let new = settings(&format!("--palette #f00,#00f --mapping {mapping}"));
        assert_eq!(old.to_string(), new.to_string());
    }
    let overruled = resolve("--width 8 --height 8 --mapping log --palette gray:#f00,#00f");
    assert_eq!(
        overruled,
        resolve("--width 8 --height 8 --palette #f00,#00f")
    );
}

#[test]
fn find_chooses_again_only_the_colours_that_were_automatic() {
    let folder = Folder::new();
    let scale_of_found = |colors: &str| {
        folder
            .fractals(&format!("render {DEEP} {colors} -o a.png"))
            .ok();
        assert_eq!(folder.fractals("find --from a.png -o b.png").code, Some(0));
        folder.stored("b.png", "color-scale")
    };
    let automatic = resolve(DEEP).settings().get("color-scale").unwrap();
    assert_ne!(scale_of_found(""), automatic);
    assert_eq!(
        scale_of_found(&format!("--color-scale {automatic}")),
        automatic
    );
}

#[test]
fn whole_cycles_of_an_automatic_offset_turn_the_colours() {
    for view in [
        "--width 8 --height 8",
        DEEP,
        "--width 8 --height 8 --mapping fitted",
    ] {
        let film = tour(&[(0, view), (16, "--color-offset auto+2")]).unwrap();
        for pair in frames(&film).windows(2) {
            let step = number(&pair[1], "color-offset") - number(&pair[0], "color-offset");
            assert!(
                (step.rem_euclid(1.0) - 0.125).abs() < 1e-3,
                "{view}: {step}"
            );
        }
    }
}

#[test]
fn any_palettes_blend_within_one_mapping() {
    let renderer = Renderer::new().unwrap();
    let view = "--width 24 --height 16 --max-iter 60";
    for (first, second) in [
        ("--palette classic", "ember"),
        ("--palette moss", "classic"),
        ("--palette cosine --mapping log", "gray"),
        ("--palette gray --mapping gray", "#f00,#0f0,#00f"),
        ("--palette #f00,#00f --mapping fitted", "classic"),
    ] {
        let keys = [
            (0, format!("{view} {first}")),
            (50, format!("--palette {second}")),
        ];
        let film = tour(&keys.each_ref().map(|(frame, key)| (*frame, key.as_str()))).unwrap();
        let pixels = |index| renderer.rgb(&film.frame(index).unwrap()).unwrap();
        let change = |from, to| {
            let levels = pixels(from).into_iter().zip(pixels(to));
            levels.map(|(a, b)| a.abs_diff(b)).max().unwrap()
        };
        assert!(change(0, 1) <= 9 && change(49, 50) <= 9, "{first}");
        assert!(change(0, 25) > 20 && change(25, 50) > 20, "{first}");
    }
    let refusal = tour(&[(0, view), (9, "--palette cosine")])
        .unwrap_err()
        .to_string();
    assert!(refusal.contains("Give one for the whole film"), "{refusal}");
}

#[test]
fn a_gray_key_keeps_its_colours_under_the_films_higher_max_iter() {
    let renderer = Renderer::new().unwrap();
    let first = "--width 24 --height 16 --center 1,1 --zoom 4 --palette gray --max-iter 20";
    let film = tour(&[(0, first), (5, "--max-iter 5000")]).unwrap();
    let opening = film.frame(0).unwrap();
    assert_eq!(
        (opening.max_iter(), number(&opening, "color-scale")),
        (5000, 1.0)
    );
    assert_eq!(
        renderer.rgb(&opening).unwrap(),
        renderer.rgb(&resolve(first)).unwrap()
    );
}

#[test]
fn a_dive_does_not_pass_a_scale_that_was_given() {
    for scale in [0.5, 1.0, 3.0] {
        let last = settings(&format!("{DEEP} --max-iter 300 --color-scale {scale}"));
        let film = Film::new(&Renderer::new().unwrap(), &last, 40, None).unwrap();
        let allowed = f64::min(scale, 1.0)..=f64::max(scale, 1.0);
        assert!(
            frames(&film)
                .iter()
                .all(|frame| allowed.contains(&number(frame, "color-scale")))
        );
    }
}

#[test]
fn the_frames_of_a_ship_glide_between_their_own_max_iters() {
    let renderer = Renderer::new().unwrap();
    let ship = "--set burning-ship --width 16 --height 9 --center -1.45,0 --zoom 1e4";
    let film = Film::new(&renderer, &settings(ship), 40, None).unwrap();
    let limits: Vec<u64> = frames(&film).iter().map(Scene::max_iter).collect();
    assert!(limits.iter().min() < limits.iter().max(), "{limits:?}");
    assert!(
        limits
            .windows(2)
            .all(|pair| pair[0].max(pair[1]) < 2 * pair[0].min(pair[1])),
        "{limits:?}"
    );

    let at_least = settings(&format!("{ship} --max-iter 3000+"));
    let film = Film::new(&renderer, &at_least, 4, None).unwrap();
    assert!(frames(&film).iter().all(|frame| frame.max_iter() >= 3000));
}

#[test]
fn a_videos_frame_that_is_drawn_by_itself_takes_only_the_iterations_that_it_needs() {
    let keys = [
        (0, "--width 8 --height 8"),
        (1, "--zoom 1.1"),
        (2, "--max-iter 1e6"),
    ];
    let film = tour(&keys).unwrap();
    // With no shortcut for them, the points inside take all the iterations that they are given.
    let interior = [
        Shortcut::Cardioid,
        Shortcut::ExactCycles,
        Shortcut::AttractingCycles,
    ];
    let renderer = without_shortcuts(Renderer::new().unwrap(), &interior);
    film.write_video(&renderer, 0..1, &mut std::io::sink())
        .unwrap();
    assert_eq!(film.frame(0).unwrap().max_iter(), 1_000_000);
    assert!(work_done(&renderer).iterations < 1_000_000);
}
