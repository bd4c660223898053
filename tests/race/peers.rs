//! `fractals render` against other renderers, on the same work.

use std::fs;
use std::path::Path;

use crate::common::{FRACTALS, Folder};
use crate::timing::{Racer, report};

/// Races `peer`, and returns how many times faster we are.
fn against(folder: &Folder, title: &str, peer: Racer, options: &str, output: &str) -> f64 {
    let command = folder.command(FRACTALS, &format!("render {options} -o {output}"));
    let times = report(
        title,
        folder,
        &mut [peer, Racer::new("fractals", command, output)],
    );
    times[0] / times[1]
}

/// skeeto/mandel-simd
pub fn mandel_simd(program: &Path) {
    let folder = Folder::new();
    for ([width, height, max_iter], [left, right, bottom, top]) in [
        ([3840, 2160, 1024], [-2.5, 1.5, -1.125, 1.125]),
        ([1920, 1080, 2000], [-0.7533, -0.7373, 0.1082, 0.1172]),
    ] {
        let line =
            format!("-w {width} -h {height} -k {max_iter} -x {left}:{right} -y {bottom}:{top}");
        let mut peer = Racer::new("mandel-simd", folder.command(program, &line), "peer.ppm");
        peer.to_stdout = true;
        let options = format!(
            "--width {width} --height {height} --max-iter {max_iter} --bounds {left},{right},{bottom},{top} --coloring bands"
        );
        against(&folder, &options, peer, &options, "ours.ppm");
    }
}

/// JSorngard/mandelrust, whose defaults are these.
pub fn mandelrust(program: &Path) {
    let folder = Folder::new();
    let options =
        "--width 3840 --height 2160 --center -0.75,0 --zoom 1.125 --max-iter 255 --samples 3";
    let peer = Racer::new(
        "mandelrust",
        folder.command(program, "-p 3840x2160 -o peer.png"),
        "peer.png",
    );
    against(&folder, options, peer, options, "ours.png");
}

/// rust-fractal/rust-fractal-core, with its default options but for these.
const RUST_FRACTAL_OPTIONS: [(&str, &str); 5] = [
    ("image_width", "1280"),
    ("image_height", "720"),
    ("auto_adjust_iterations", "false"),
    ("display_glitches", "false"),
    ("lighting", "false"),
];

pub fn rust_fractal(checkout: &Path) {
    let folder = Folder::new();
    let defaults = fs::read_to_string(checkout.join("default.toml")).unwrap();
    let is_kept = |line: &&str| {
        !RUST_FRACTAL_OPTIONS
            .iter()
            .any(|(name, _)| line.starts_with(&format!("{name} ")))
    };
    let ours = RUST_FRACTAL_OPTIONS
        .map(|(name, value)| format!("{name} = {value}\n"))
        .concat();
    folder.write(
        "options.toml",
        ours + &defaults
            .lines()
            .filter(is_kept)
            .collect::<Vec<_>>()
            .join("\n"),
    );
    fs::create_dir(folder.path("output")).unwrap();

    let ratios = ["e14", "e50", "e113"].map(|name| {
        let location = checkout.join(format!("locations/{name}.toml"));
        let text = fs::read_to_string(&location).unwrap();
        let [re, im, zoom, max_iter] = ["real", "imag", "zoom", "iterations"].map(|key| {
            let value = text.lines().find_map(|line| line.strip_prefix(key));
            value.unwrap().trim_matches([' ', '=', '"'])
        });
        let zoom: f64 = zoom.parse().unwrap();
        let mut command = folder.command(checkout.join("target/release/main"), "-o options.toml");
        command.arg(location);
        let peer = Racer::new(
            "rust-fractal",
            command,
            &format!("output/00000000_{zoom:.2E}.png"),
        );
        // Its picture is 4 / zoom high, and ours 3 / zoom.
        let options = format!(
            "--width 1280 --height 720 --center {re},{im} --zoom {:e} --max-iter {max_iter}",
            0.75 * zoom
        );
        against(
            &folder,
            &format!("location {name}"),
            peer,
            &options,
            "ours.png",
        )
    });
    println!(
        "\ngeometric mean: {:.2} x",
        ratios.iter().product::<f64>().cbrt()
    );
}
