//! The spacing of palettes, and the automatic colour offset.

use julia::Renderer;

use crate::common::{Folder, settings};

#[test]
fn a_list_can_be_spaced_like_a_named_palette() {
    let folder = Folder::new();
    let picture = |palette: &str| {
        folder.picture(&format!(
            "--width 60 --height 40 --center -0.75,0.1 --zoom 9 --palette {palette}"
        ))
    };
    folder.write("gray.map", "255 255 255 spaced like gray\n1 1 1\n");
    assert!(picture("gray") == picture("gray:#fff,#010101"));
    assert!(picture("gray") == picture("gray.map"));
    assert!(picture("classic") == picture("classic:#000764,#206bcb,#edffff,#ffaa00,#310230"));
}

#[test]
fn an_automatic_offset_holds_the_middle_counts_colour_at_any_scale() {
    let renderer = Renderer::new().unwrap();
    let phase = |colors: &str| {
        let view = "--center 0,1 --zoom 3e24 --width 64 --height 64 --palette ember";
        let scene = renderer
            .resolve(&settings(&format!("{view} {colors}")))
            .unwrap();
        let mut counts: Vec<f64> = renderer
            .smooth_counts(&scene)
            .unwrap()
            .iter()
            .flatten()
            .collect();
        counts.sort_by(f64::total_cmp);
        let position = (1.0 + 0.021 * counts[counts.len() / 2]).ln();
        let [scale, offset] = ["color-scale", "color-offset"]
            .map(|name| scene.settings().get(name).unwrap().parse::<f64>().unwrap());
        position / scale + offset
    };
    let usual = phase("--color-scale auto");
    for (colors, shift) in [
        ("--color-scale 0.5 --color-offset auto", 0.0),
        ("--color-scale 0.07 --color-offset auto", 0.0),
        ("--color-scale 0.52 --color-offset auto+0.1", 0.1),
        ("--color-offset auto-0.25", -0.25),
    ] {
        let gap = phase(colors) - usual - shift;
        assert!((gap - gap.round()).abs() < 0.02, "{colors}");
    }
}
