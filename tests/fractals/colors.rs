//! Palettes, smoothing, samples and axes.

use std::f64::consts::TAU;

use crate::common::{FRACTALS, Folder, backends, run};
use crate::pictures::{Picture, SETS, plain, points};

const SMALL: &str = "--width 90 --height 60 --center -0.6,0.1 --zoom 1 --max-iter 300 --im-axis up";

fn classic(d: f64) -> [f64; 3] {
    let stops = [
        (0.0, 0x000764),
        (63.0, 0x206BCB),
        (167.0, 0xEDFFFF),
        (256.0, 0xFFAA00),
        (342.0, 0x310230),
        (400.0, 0x000764),
    ];
    let position = 400.0
        * ((1.0 + 0.021 * (d - 1.0 + 128f64.ln().log2())).ln() - 29.0 / 400.0).rem_euclid(1.0);
    let pair = stops.windows(2).find(|pair| position <= pair[1].0).unwrap();
    let t = (position - pair[0].0) / (pair[1].0 - pair[0].0);
    [16, 8, 0].map(|shift| {
        f64::from(pair[0].1 >> shift & 255) * (1.0 - t) + f64::from(pair[1].1 >> shift & 255) * t
    })
}

fn cosine(d: f64) -> [f64; 3] {
    [0.0, 0.1, 0.2].map(|p| 255.0 * (0.5 + 0.5 * (TAU * (d / 128.0 + 0.5 + p)).cos()))
}

/// Checks each pixel against `color` of its count by the plain loop.
fn follows(options: &str, smooth: bool, color: impl Fn(f64) -> [f64; 3]) {
    let coloring = if smooth { "smooth" } else { "bands" };
    let picture = Folder::new().picture(&format!("{SMALL} {options} --coloring {coloring}"));
    for (pixel, point) in picture
        .pixels
        .iter()
        .zip(points([-0.6, 0.1], 1.0, [90, 60]))
    {
        let escape = |max_iter, limit| plain("mandelbrot", point, [0.0; 2], max_iter, limit);
        let count = escape(300, 4.0).map(|(step, _)| match escape(400, 1e40) {
            Some((step, norm)) if smooth => step as f64 + 1.0 - norm.sqrt().ln().log2(),
            _ => step as f64,
        });
        let expected = count.map_or([0.0; 3], &color);
        assert!(
            (0..3).all(|i| (f64::from(pixel[i]) - expected[i]).abs() < 1.0),
            "{options} at {count:?}: {pixel:?}"
        );
    }
}

#[test]
fn palettes_follow_their_formulas() {
    for smooth in [true, false] {
        follows("", smooth, classic);
        follows("--palette cosine", smooth, cosine);
    }
    follows("--palette gray", false, |d| {
        [255.0 - (255.0 * d / 300.0).floor(); 3]
    });
}

#[test]
fn scale_stretches_and_offset_shifts() {
    follows(
        "--palette cosine --color-scale 2 --color-offset -0.25",
        true,
        |d| cosine((d + 64.0) / 2.0 - 64.0 - 32.0),
    );
}

#[test]
fn the_same_points_are_black_either_way() {
    let folder = Folder::new();
    for set in SETS.into_iter().chain(["julia --c -2.05,0"]) {
        let view = format!("{SMALL} --set {set} --max-iter 6");
        let inside: Vec<bool> = folder
            .counts(&view)
            .iter()
            .map(|&count| count == -1)
            .collect();
        for coloring in ["smooth", "bands"] {
            let pixels = folder
                .picture(&format!("{view} --coloring {coloring}"))
                .pixels;
            assert!(
                pixels
                    .iter()
                    .map(|&pixel| pixel == [0; 3])
                    .eq(inside.iter().copied()),
                "{set}"
            );
        }
    }
}

#[test]
fn samples_are_averaged_in_linear_light() {
    let linear = |value: u8| match f64::from(value) / 255.0 {
        v if v <= 0.04045 => v / 12.92,
        v => ((v + 0.055) / 1.055).powf(2.4),
    };
    let folder = Folder::new();
    for n in [2, 3, 16] {
        let picture = folder.picture(&format!(
            "--max-iter 20 --width 24 --height 16 --samples {n}"
        ));
        let large = folder.picture(&format!(
            "--max-iter 20 --width {} --height {}",
            24 * n,
            16 * n
        ));
        for (i, channel) in (0..24 * 16).flat_map(|i| [(i, 0), (i, 1), (i, 2)]) {
            let sample = |s: usize| {
                large.pixels[(i / 24 * n + s / n) * 24 * n + i % 24 * n + s % n][channel]
            };
            let mean = (0..n * n).map(sample).map(linear).sum::<f64>() / (n * n) as f64;
            let value = picture.pixels[i][channel];
            assert!(
                (linear(value.saturating_sub(1))..=linear(value.saturating_add(1))).contains(&mean)
            );
        }
    }
}

#[test]
fn threads_back_ends_and_strips_never_change_a_pixel() {
    let folder = Folder::new();
    for view in [
        "--samples 3",
        "--set julia --axes",
        "--shading relief --coloring bands",
        "--texture lines --power 3 --coloring bands --samples 2",
        "--texture lines --center 0,1 --zoom 1e30 --stretch 3,20 --shading distance",
        "--set julia --shading distance --samples 2 --rotate 10",
        "--center 0,1 --zoom 1e30 --shading relief --axes",
        "--center 0,1 --zoom 1e200 --axes --samples 2",
    ] {
        let view = format!("{view} --width 233 --height 150");
        let whole = folder.picture(&view);
        for (backend, threads) in backends().into_iter().zip([1, 3, 8]) {
            let line = format!("render {view} --threads {threads} -o -");
            let ppm = run(folder.command(FRACTALS, &line).env("JULIA_SIMD", backend))
                .ok()
                .stdout;
            assert!(Picture::parse(&ppm) == whole, "{backend}: {line}");
        }
        let strips = ["0:1", "1:20", "20:141", "141:150"]
            .map(|rows| folder.picture(&format!("{view} --rows {rows}")).pixels);
        assert!(strips.concat() == whole.pixels, "{view}");
    }
}

#[test]
fn axes_frame_the_plot_within_the_given_size() {
    let folder = Folder::new();
    let view = "--bounds -2,1,-1,1 --max-iter 100 --palette #f00";
    let Picture { size, pixels } =
        folder.picture(&format!("{view} --axes --width 600 --height 400"));
    assert_eq!((size, pixels[0]), ([600, 400], [255; 3]));

    let is_red = |pixel: &&[u8; 3]| **pixel == [255, 0, 0];
    let corner = pixels.iter().position(|pixel| is_red(&pixel)).unwrap();
    let width = pixels[corner..].iter().take_while(is_red).count();
    let height = pixels[corner..]
        .iter()
        .step_by(600)
        .take_while(is_red)
        .count();
    let plot: Vec<[u8; 3]> = pixels[corner..]
        .chunks(600)
        .take(height)
        .flat_map(|row| &row[..width])
        .copied()
        .collect();
    assert!(
        plot == folder
            .picture(&format!("{view} --width {width} --height {height}"))
            .pixels
    );
    assert!(
        pixels[corner + width..][..40]
            .iter()
            .any(|pixel| is_red(&pixel)),
        "no colour bar"
    );
}

#[test]
fn map_files_as_they_are_found() {
    let folder = Folder::new();
    let expected = folder.picture(&format!("{SMALL} --palette #001f3f,#FF851B,#fff"));
    let text = "0 31 63 navy\n255 133 27\n255 255 255\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(bytes)
            .collect()
    };
    let files: [Vec<u8>; 8] = [
        text.into(),
        format!("GIMP Palette\nName: Dusk 2\nColumns: 3\n#\n{text}").into(),
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        text.replace('\n', "\r").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        b"; dusk\n\n  0\t31\t63 bleu fonc\xe9 1 2\n\n255 133 027;orange\n255 255 255\n\x1a".into(),
        text.trim_end().replace("255", "256").into(),
    ];
    for file in files {
        folder.write("a.map", &file);
        assert!(
            folder.picture(&format!("{SMALL} --palette a.map")) == expected,
            "{file:?}"
        );
    }
}

#[test]
fn a_full_map_may_be_signed() {
    let folder = Folder::new();
    let colors: String = (0..256).map(|red| format!("{red} 0 99\n")).collect();
    folder.write("plain.map", &colors);
    folder.write("signed.map", colors + "Made for Fractint 19\n");
    let [plain, signed] =
        ["plain", "signed"].map(|name| folder.picture(&format!("{SMALL} --palette {name}.map")));
    assert!(plain == signed);
}

#[test]
fn a_bad_map_file_is_named_with_its_line() {
    let folder = Folder::new();
    for (text, cause) in [
        ("1 2 3\n\n4 5\n", "line 3"),
        ("1 2 257", "line 1"),
        ("0 0 0\r\n1 2 0.5", "line 2"),
        ("\n", "no colours"),
    ] {
        folder.write("bad.map", text);
        folder
            .fractals("render --palette bad.map")
            .fails(1, &["bad.map", cause]);
    }
    folder
        .fractals("render --palette lost.map")
        .fails(1, &["lost.map"]);
}

#[test]
fn gray_has_contrast_when_max_iter_is_automatic() {
    for view in ["-0.7463,0.1102 --zoom 300", "0,1 --zoom 1e20"] {
        let options = format!("--center {view} --palette gray --width 160 --height 90");
        let mut values: Vec<u8> = Folder::new()
            .picture(&options)
            .pixels
            .iter()
            .map(|pixel| pixel[0])
            .filter(|&v| v > 0)
            .collect();
        values.sort();
        assert!(
            values[values.len() * 19 / 20] - values[values.len() / 20] > 100,
            "{view}"
        );
    }
}
