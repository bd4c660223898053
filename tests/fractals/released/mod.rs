//! The colours that earlier releases gave, which every later one must keep.

use julia::{Format, Renderer, Scene, Settings};

use crate::common::settings;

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
