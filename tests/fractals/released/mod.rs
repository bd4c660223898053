//! The colours that earlier releases gave, which every later one must keep.

use julia::{Format, Renderer, Scene};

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
