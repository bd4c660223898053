//! `--from` with the files of other programs.

use crate::common::Folder;
use crate::pictures::{plain, points};

const KFR: &str = "Re: -1.76\r\nIm: -0.03\r\nZoom: 4.00e001\r\nIterations: 300\r\nreal: 1\r\nimag: 1\r\nColors: 0,0,0,\r\n";
const TOML: &str = "program = \"fraktaler-3\" # a comment\nlocation.real = \"\"\"\\\n-1.\\\n  76\\\n\"\"\"\nlocation.imag = '-0.03'\nlocation.zoom = \"4e1\"\nbailout.iterations = 3_00\n";
const INI: &str = "# DeepDrill\n[location]\nreal = -1.76\nimag = -0.03 # down\nzoom = 40\ndepth = 300\n[image]\ndepth = 1\n[video]\nvelocity = 0:00/30, 0:05/60\n";
const RUST_FRACTAL: &str =
    "real = \"-1.76\"\nimag = \"-0.03\"\nzoom = \"4E1\"\niterations = 0x12c\n";
const VIEW: &str = "--center -1.76,-0.03 --zoom 30 --max-iter 300";
const SIZE: &str = "--width 40 --height 30";

#[test]
fn we_show_what_they_show() {
    let folder = Folder::new();
    let hybrid = "UseHybridFormula: 1\nPower: 3\nHybridFormula: 0/1|1,1,0,0,2,1,0;0,0,0,0,0,0,0;0";
    for (start, more, meaning) in [
        (KFR, "Ratio: 360.000000", "--im-axis down"),
        (KFR, "FractalType: 1\nPower: 2", "--set burning-ship"),
        (KFR, hybrid, "--set burning-ship"),
        (
            KFR,
            "ImagPointsUp: 1\nRotateAngle: 30\nStretchAngle: 9\nStretchAmount: 0",
            "--rotate -30",
        ),
        (
            KFR,
            "Rotate: 1.5707963267948966",
            "--im-axis down --rotate 90",
        ),
        (KFR, "Power: 4", "--power 4 --im-axis down"),
        (
            KFR,
            "UseHybridFormula: 1\nHybridFormula: 0/1|1,1,0,0,3,1,0;0,0,0,0,0,0,0;0",
            "--set burning-ship --power 3",
        ),
        (TOML, "[[formula]]\npower = 3", "--power 3"),
        (
            TOML,
            "[[formula]]\nopcodes = 'absx absy store sqr sqr mul add'",
            "--set burning-ship --power 5 --im-axis up",
        ),
        (
            RUST_FRACTAL,
            "fractal_power = 3",
            "--power 3 --im-axis down",
        ),
        (KFR, "Ratio: 90", "--im-axis down --stretch 4,90 --zoom 15"),
        (TOML, "transform.stretch_amount = 100", "--stretch 4,90"),
        (INI, "", ""),
        (INI, "[location]\nreal = 1\nreal = \"-1.76\"", ""),
        (INI, "[location]\nreal = -1.7600\n00\nzoom = 4\ne1", ""),
        (TOML, "[[formula]]\nopcodes = 'sqr mul add'", "--power 3"),
        (RUST_FRACTAL, "rotate = 30", "--im-axis down --rotate -30"),
        (
            RUST_FRACTAL,
            "fractal_type = 'burningship'",
            "--set burning-ship",
        ),
        (
            TOML,
            "[transform]\nvertical_flip = true\nrotate = 30",
            "--im-axis down --rotate -30",
        ),
        (
            TOML,
            "[transform]\nvertical_flip = true\nreflect = true",
            "",
        ),
        (
            TOML,
            "\"transform.rotate\" = 30\nbailout.escape_radius = 256",
            "",
        ),
        (
            TOML,
            "\"tr\\u0061nsform\".rotate = 0o36\na = \"\"\"a \"b\"\"\"\"",
            "--rotate 30",
        ),
        (TOML, "[[formula]]\npower = 2\nabs_x = false", ""),
        (
            TOML,
            "[transform]\nreflect = true\nrotate = 30.0",
            "--im-axis down --rotate 30",
        ),
        (
            TOML,
            "\n[[formula]]\nabs_x = true\nabs_y = true",
            "--set burning-ship --im-axis up",
        ),
        (
            TOML,
            "formula = [\n {opcodes = \"absx absy sqr add\"},\n]",
            "--set burning-ship --im-axis up",
        ),
    ] {
        folder.write("place", [start, more].concat());
        folder
            .fractals(&format!("render --from place {SIZE} -o theirs.png"))
            .drawn();
        folder
            .fractals(&format!("render {VIEW} {meaning} {SIZE} -o ours.png"))
            .drawn();
        assert!(
            folder.read("theirs.png") == folder.read("ours.png"),
            "{more}"
        );
    }
}

/// A PNG of these chunks, each with its kind in front.
fn png(chunks: &[Vec<u8>]) -> Vec<u8> {
    let mut png = b"\x89PNG\r\n\x1a\n".to_vec();
    for chunk in chunks.iter().chain([&b"IEND".to_vec()]) {
        let bit = |crc: u32, _| (crc >> 1) ^ (0xEDB8_8320 * (crc & 1));
        let crc = !chunk
            .iter()
            .fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), bit));
        png.extend((chunk.len() as u32 - 4).to_be_bytes());
        png.extend(chunk);
        png.extend(crc.to_be_bytes());
    }
    png
}

#[test]
fn their_pngs_hold_the_same_text() {
    let folder = Folder::new();
    for text in [KFR, TOML] {
        let mut chunks = vec![b"tEXtNote\0something else".to_vec(); 100];
        chunks.push([b"tEXtComment\0", text.as_bytes()].concat());
        folder.write("a.png", png(&chunks));
        folder.write("a", text);
        assert!(
            folder.picture(&format!("--from a.png {SIZE}"))
                == folder.picture(&format!("--from a {SIZE}"))
        );
    }
}

#[test]
fn their_zoom_sets_the_height_of_a_portrait_too() {
    let folder = Folder::new();
    for text in [KFR, TOML, INI, RUST_FRACTAL] {
        folder.write("place", text);
        for (more, zoom) in [("", "60"), ("--zoom 7", "7")] {
            folder
                .fractals(&format!(
                    "render --from place --width 20 --height 40 {more} -o a.png"
                ))
                .ok();
            assert_eq!(folder.stored("a.png", "zoom"), zoom);
        }
    }
}

#[test]
fn what_changes_the_picture_and_is_left_out_is_named() {
    let folder = Folder::new();
    for (start, more, name) in [
        (KFR, "BailoutRadiusPreset: 1", "BailoutRadiusPreset is '1'"),
        (
            KFR,
            "BailoutRadiusPreset: 3\nBailoutRadiusCustom: 25",
            "BailoutRadiusCustom is '25'",
        ),
        (KFR, "SmoothMethod: 1", "escape radius"),
        (KFR, "BailoutNormPreset: 0", "BailoutNormPreset"),
        (KFR, "Mirror: 1", "Mirror"),
        ("Re: -1\nIm: 0\nZoom: 1\n", "imag: 0", "imag is '0'"),
        (TOML, "bailout.escape_radius = 2.0", "escape_radius"),
        (INI, "[location]\nescape = 4", "escape is '4'"),
    ] {
        folder.write("place", [start, more].concat());
        let run = folder.fractals(&format!("render --from place {SIZE}"));
        assert!(run.code == Some(0) && run.stderr.contains(name), "{run:?}");
    }
}

#[test]
fn a_flag_overrides_a_value_before_that_is_checked() {
    let folder = Folder::new();
    for (text, flag) in [
        ("Re: -1\nIm: 0\nZoom: 1\nIterations: 9e99", "--max-iter 80"),
        ("Re: -1\nIm: 0\nZoom: 1\nIterations: -1", "--max-iter auto"),
        ("Re: -1\nIm: 0\nZoom: 1E999999", "--zoom 2"),
        ("Re: x\nIm: 0\nZoom: 0", "--bounds -2,1,-1,1"),
        (
            "Re: -1\nIm: 0\nZoom: 1\nFractalType: 9",
            "--set burning-ship",
        ),
    ] {
        folder.write("place", text);
        folder
            .fractals(&format!("render --from place {SIZE}"))
            .fails(1, &["place"]);
        folder
            .fractals(&format!("render --from place {SIZE} {flag}"))
            .ok();
    }
}

#[test]
fn their_colours_are_a_palette() {
    let folder = Folder::new();
    folder.write(
        "a.kfp",
        "IterDiv: 1\r\nColors: 96,49,30,36,110,234,\r\nMultiColors: \r\n",
    );
    folder
        .fractals(&format!("render {SIZE} --palette a.kfp -o a.png"))
        .ok();
    assert_eq!(folder.stored("a.png", "palette"), "#1e3160,#ea6e24");
    for (text, cause) in [
        ("Colors: 1,2,3,4", "three numbers"),
        ("Colors: 1,2,300", "'300'"),
        ("Re: 0", "no Colors"),
    ] {
        folder.write("a.kfr", text);
        folder
            .fractals("render --palette a.kfr")
            .fails(1, &["a.kfr", cause]);
    }
}

/// Turns a vector from its first axis towards its second.
fn turned([x, y]: [f64; 2], degrees: f64) -> [f64; 2] {
    let (sin, cos) = degrees.to_radians().sin_cos();
    [x * cos - y * sin, x * sin + y * cos]
}

/// Multiplies lengths by `factor` along the axis at 20 degrees, and divides them across it.
fn skewed(offset: [f64; 2], factor: f64) -> [f64; 2] {
    let [x, y] = turned(offset, -20.0);
    turned([x * factor, y / factor], 20.0)
}

#[test]
fn a_stretched_file_has_the_points_that_its_program_computes() {
    let folder = Folder::new();
    // `place` takes a pixel's offset, right and up, to its point's.
    let check = |text: String, place: &dyn Fn([f64; 2]) -> [f64; 2]| {
        folder.write("place", &text);
        let counts = folder.counts(&format!("--from place {SIZE} --max-iter 40"));
        let count = |offset| {
            let [x, y] = place(offset);
            let c = [x - 1.76, y - 0.03];
            plain("mandelbrot", c, c, 40, 4.0).map_or(-1, |(step, _)| step as i32)
        };
        assert!(
            points([0.0; 2], 30.0, [40, 30]).map(count).eq(counts),
            "{text}"
        );
    };
    for (amount, factor) in [(1, 2.0), (-1, 0.5)] {
        for (is_mirrored, sign) in [(0, 1.0), (1, -1.0)] {
            let keys = format!(
                "StretchAmount: {amount}\nStretchAngle: 20\nRotateAngle: 35\nImagPointsUp: {is_mirrored}"
            );
            check(format!("{KFR}{keys}"), &|[x, y]| {
                let [re, im] = skewed(turned([x, -y], 35.0), factor);
                [re, sign * im]
            });
            for (is_flipped, rows) in [(false, 1.0), (true, -1.0)] {
                let keys = format!(
                    "[transform]\nstretch_amount = {amount}00\nstretch_angle = 20\nrotate = 35\n\
                    reflect = {}\nvertical_flip = {is_flipped}",
                    is_mirrored == 1
                );
                check(format!("{TOML}{keys}"), &|[x, y]| {
                    turned(skewed([x, sign * rows * y], factor), sign * 35.0)
                });
            }
        }
    }
}

#[test]
fn a_jpeg_is_called_one() {
    let folder = Folder::new();
    folder.write("a.jpg", b"\xFF\xD8\xFF\xE0\0\x10JFIF\0\nRe: 0");
    folder
        .fractals("render --from a.jpg")
        .fails(1, &["JPEG", "Give the PNG"]);
    folder
        .fractals("render --palette a.jpg")
        .fails(1, &["JPEG", ".map"]);
}

/// With time that grew as the square of their size, these would take hours.
#[test]
fn large_files_are_read_to_their_end() {
    let folder = Folder::new();
    folder.write(
        "a.kfr",
        format!("Re: {}\nIm: 0\nZoom: 1", "261 ".repeat(3_000_000)),
    );
    folder
        .fractals("render --from a.kfr")
        .fails(1, &["Re is", "limit"]);
    let empty_blocks = [0x02, 0x08, 0x20, 0x80, 0x00].repeat(700_000);
    folder.write(
        "a.png",
        png(&[[b"zTXtComment\0\0\x78\x01", &empty_blocks[..]].concat()]),
    );
    folder
        .fractals("render --from a.png")
        .fails(1, &["no settings"]);
}

#[test]
fn what_we_cannot_draw_is_refused_by_name() {
    let folder = Folder::new();
    let nested = format!("a = {}", "[".repeat(100_000));
    for (start, more, name) in [
        (KFR, "Power: 11", "Power is '11'"),
        (KFR, "Power: 3\nFractalType: 3", "FractalType"),
        (KFR, "FractalType: 2", "FractalType"),
        (
            KFR,
            "UseHybridFormula: 1\nHybridFormula: 0/2|0,0,0,0,2,1,0;0,0,0,0,0,0,0;0",
            "hybrid",
        ),
        (KFR, "StretchAmount: 50", "StretchAmount"),
        (KFR, "Ratio: 0", "Ratio"),
        (KFR, "SeedR: 0.1", "SeedR"),
        (KFR, "Zoom: 5", "two values for Zoom"),
        ("Re: 0\nIm: 0\n", "Zoom: 1E200000", "Zoom"),
        (
            "Re: 0\nIm: 0\nZoom: 1\n",
            "Iterations: 2000000000000",
            "Iterations",
        ),
        ("Re: 0\nZoom: 1\n", "Im: x", "Im is 'x'"),
        ("Re: 0\n", "", "Im is missing"),
        ("Re: 0\nIm: 0\n", "Zoom: 1e-8\nRatio: 0.36", "Ratio"),
        (TOML, "[[formula]]\npower = 12", "power"),
        (
            TOML,
            "[[formula]]\npower = 3\nneg_x = true\nneg_y = true",
            "neg_x",
        ),
        (
            TOML,
            "[[formula]]\nopcodes = 'sqr absx absy sqr add'",
            "opcodes",
        ),
        (TOML, "[[formula]]\nabs_x = true", "abs_x"),
        (TOML, "[[formula]]\n[[formula]]", "hybrid"),
        (TOML, "[[formula]]\nopcodes = 'negy sqr add'", "opcodes"),
        (TOML, "transform.stretch_amount = 2e4", "stretch_amount"),
        (
            TOML,
            "transform = { exponential_map = true }",
            "exponential_map",
        ),
        (TOML, "image.width = \"open", "line 9"),
        (TOML, &nested, "line 9"),
        (TOML, "location.depth = 5", "DeepDrill"),
        (RUST_FRACTAL, "fractal_type = 'celtic'", "fractal_type"),
        ("[package]\n", "zoom = 3", "not a PNG, nor a location"),
        ("", "", "not a PNG"),
    ] {
        folder.write("place", [start, more].concat());
        folder
            .fractals("render --from place")
            .fails(1, &["place", name]);
    }
}

#[test]
fn wrapped_digits_are_joined_and_a_missing_limit_is_chosen() {
    let folder = Folder::new();
    folder.write(
        "a.kfr",
        "Re: -0.74364\n3887037\nIm: 0.13182\n5904205\nZoom: 1e6\n",
    );
    folder
        .fractals(&format!("render --from a.kfr {SIZE} -o a.png"))
        .ok();
    assert_eq!(
        folder.stored("a.png", "center"),
        "-0.743643887037,0.131825904205"
    );
    assert!(folder.stored("a.png", "max-iter").parse::<u64>().unwrap() > 10_000);
}
