//! The colours that earlier releases gave, which every later one must keep.

use julia::internal::only;
use julia::{Format, Renderer, Scene, Settings};

use crate::common::{Folder, one_in, settings};

fn checksum(renderer: &Renderer, scene: &Scene) -> String {
    let mut ppm = Vec::new();
    renderer.write(scene, Format::Ppm, &mut ppm).unwrap();
    let step = |sum: u32, &byte: &u8| sum.wrapping_mul(31).wrapping_add(byte.into());
    format!("{:08x}", ppm.iter().fold(0, step))
}

#[test]
fn stills_keep_their_colours() {
    let renderer = Renderer::new().unwrap();
    let lines = include_str!("colors.txt").lines();
    for line in lines.filter(|line| !line.starts_with('#')) {
        let (options, expected) = line.split_once(" => ").unwrap();
        let asked = settings(&format!("--width 48 --height 32 {options}"));
        let scene = renderer.resolve(&asked).unwrap();
        let stored = scene.settings();
        let found = [
            stored.get("color-scale").unwrap(),
            stored.get("color-offset").unwrap(),
            checksum(&renderer, &scene),
        ];
        for (found, expected) in found.iter().zip(expected.split(' ')) {
            assert_eq!(found, expected, "{options}");
        }
    }
}

/// The settings in a stored text whose lines are separated by spaces.
fn stored(text: &str) -> Settings {
    text.replace(' ', "\n").parse().unwrap()
}

#[test]
fn stored_pictures_keep_their_colours() {
    let renderer = Renderer::new().unwrap();
    let lines = include_str!("stored.txt").lines();
    for line in lines.filter(|line| !line.starts_with('#')) {
        let parts: Vec<&str> = line.split(" => ").collect();
        let asked = settings(parts[1]).over(stored(parts[0]));
        let scene = renderer.resolve(&asked).unwrap();
        assert_eq!(checksum(&renderer, &scene), parts[2], "{line}");

        let again = renderer.resolve(&scene.to_string().parse().unwrap());
        assert_eq!(again.unwrap(), scene, "{line}");
    }
}

#[test]
fn unfinished_folders_resume_without_a_jump_in_colour() {
    let renderer = Renderer::new().unwrap();
    let lines = include_str!("folders.txt").lines();
    for line in one_in(7, lines.filter(|line| !line.starts_with('#'))) {
        let parts: Vec<&str> = line.split(" => ").collect();
        let old_frame = renderer.resolve(&stored(parts[2])).unwrap();
        let folder = Folder::new();
        std::fs::create_dir(folder.path("f")).unwrap();
        renderer
            .save(&old_frame, folder.path("f/00030.png"))
            .unwrap();
        let film = format!("zoom --width 32 --height 18 --fps 20 {} -o f", parts[1]);
        // The second run must also know the frame that the first has joined on.
        for frames in ["31:32", "32:33"] {
            folder.fractals(&format!("{film} --frames {frames}")).ok();
        }

        // How much the old frame changes when it is given the colours of the next.
        let change = |colors: Settings| {
            let recolored = renderer
                .resolve(&colors.over(old_frame.settings()))
                .unwrap();
            let [old, new] = [&old_frame, &recolored].map(|scene| renderer.rgb(scene).unwrap());
            let sum: f64 = old
                .iter()
                .zip(&new)
                .map(|(a, b)| f64::from(a.abs_diff(*b)))
                .sum();
            sum / old.len() as f64
        };
        let (scale, offset) = parts[3].split_once(' ').unwrap();
        let usual = change(settings(&format!(
            "--color-scale {scale} --color-offset {offset}"
        )));
        let next = Settings::from_png(folder.path("f/00031.png")).unwrap();
        let joined = change(only(next, |name| name.starts_with("color-")));
        assert!(
            joined < 1.5 * usual + 8.0,
            "{line}: {joined} against {usual}"
        );
    }
}
