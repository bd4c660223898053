//! Palettes as people bring them, and the automatic colour offset.

use julia::{Renderer, Settings};

use crate::common::{Folder, settings};

const THREE: &str = "#000004,#280b54,#fcffa4";

fn load(text: &str) -> Result<String, String> {
    let folder = Folder::new();
    folder.write("colors", text);
    let mut settings = Settings::default();
    let loaded = settings.load_palette(folder.path("colors"));
    loaded
        .map(|settings| settings.get("palette").unwrap())
        .map_err(|error| error.to_string())
}

#[test]
fn files_of_hex_colours_and_of_numbers() {
    for text in [
        "0 0 0 4\n1 40 11 84\n2 252 255 164\n",
        "Index\tRed\tGreen\tBlue\n0\t0\t0\t4\n1\t40\t11\t84\n2\t252\t255\t164\n",
        "0 0 4 0\n40 11 84 1\n252 255 164 2\n",
        "0 0 4 1996 by somebody\n40 11 84 ;12\n252 255 164 (pale)\n",
        "0 0 4  40 11 84\n252 255 164\n",
        "0,0,4;40,11,84;252,255,164",
        "[(0, 0, 4, 255), (40, 11, 84, 255), (252, 255, 164, 255)]",
        "rgb(0, 0, 4)\nrgb(40, 11, 84)\nrgb(252, 255, 164)\n",
        "My colours\n\nr;g;b\n0;0;4\n40;11;84\n252;255;164\n;;\n",
        "Blue,Green,Red\n4,0,0\n84,11,40\n164,255,252\n",
        "JASC-PAL\r\n0100\r\n3\r\n0 0 4\r\n40 11 84\r\n252 255 164\r\n",
        "1.462e-03 4.66e-04 1.3866e-02 1.0e+00\n1.57e-01 4.3e-02 3.29e-01 1.0e+00\n9.88e-01 9.99e-01 6.44e-01 1.0e+00\n",
        "0,0014;0,0004;0,0139\n0,157;0,043;0,329\n0,988;0,999;0,644\n",
        "#000004\n#280b54\n#FCFFA4\n",
        "# inferno, 3 colours\n000004\n280b54\nfcffa4\n",
        "#000004 #280b54 #fcffa4",
        "colors = ['#000004', \"#280b54\",\n    '#fcffa4',\n]\n",
        "name,hex\nblack,#000004\nplum,#280b54\npale,#fcffa4\n",
    ] {
        assert_eq!(load(text).as_deref(), Ok(THREE), "{text}");
    }
    assert_eq!(
        load("264653 287271 123e45").unwrap(),
        "#264653,#287271,#123e45"
    );
}

#[test]
fn a_file_in_doubt_is_refused_with_the_cause() {
    for (text, cause) in [
        ("9 40 11 84\n200 3 7 50\n", "two readings"),
        ("1 0 0\n0 1 0\n", "two readings"),
        ("0 1 2 3 4 5 6 7\n", "three numbers for each colour"),
        ("#264653\n#26465g\n", "line 2"),
        ("#264653\nand so on\n", "line 2"),
        ("#ff264653\n", "opacity"),
        ("1 2 3\n255 2O5 3\n", "line 2"),
        ("r,g,b\nNaN,70,83\n1,2,3\n", "line 2"),
        ("r,g,b\n#DIV/0!,70,83\n1,2,3\n", "line 2"),
        ("1,2,3\n#N/A,70,83\n4,5,6\n", "line 2"),
        ("r,g\n38,70\n233,196\n", "expected three"),
        ("no colours here\n", "line 1"),
    ] {
        assert!(load(text).unwrap_err().contains(cause), "{text}");
    }
}

#[test]
fn lists_in_an_option() {
    let read = |text| {
        Settings::default()
            .set("palette", text)
            .map(|own| own.get("palette").unwrap())
    };
    for text in [
        "000004 280b54 fcffa4",
        "['#000004', '#280b54', '#fcffa4']",
        "0x000004,0x280b54,0xfcffa4",
    ] {
        assert_eq!(read(text).unwrap(), THREE);
    }
    let refusal = read("100,200,255").unwrap_err().to_string();
    assert!(
        refusal.contains("#64c8ff") && refusal.contains("#100,#200,#255"),
        "{refusal}"
    );
}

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
