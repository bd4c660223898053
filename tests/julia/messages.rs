//! Everything that `julia` prints.

use crate::common::{FRACTALS, Folder, JULIA, run};

#[test]
fn the_assignments_examples() {
    let folder = Folder::new();
    for (side, max_iter, black) in [(600, 1024, 826), (400, 300, 9984)] {
        let line = format!("--width {side} --height={side} --max-iter {max_iter}");
        let expected = format!("Julia set saved to julia.ppm (pixel check: {black})\n");
        assert_eq!(folder.julia(&line).ok().text(), expected);

        let file = folder.read("julia.ppm");
        let header = format!("P6\n{side} {side}\n255\n");
        assert!(file.starts_with(header.as_bytes()));
        assert_eq!(file.len(), header.len() + 3 * side * side);
    }
    assert_eq!(folder.list("."), ["julia.ppm"]);
}

#[test]
fn the_success_line_names_the_file() {
    let folder = Folder::new();
    let run = folder
        .julia("--width 2 --height 3 --max-iter 0 --o -a.ppm")
        .ok();
    assert_eq!(run.text(), "Julia set saved to -a.ppm (pixel check: 6)\n");
    assert_eq!(folder.list("."), ["-a.ppm"]);
}

#[test]
fn usage() {
    for (line, code) in [
        ("", 1),
        ("--width=5", 1),
        ("--nonsense", 1),
        ("--help", 0),
        ("-h", 0),
    ] {
        let run = Folder::new().julia(line);
        assert_eq!((run.code, run.stderr.as_str()), (Some(code), ""));
        let text = run.text();
        let head = "Usage: julia [OPTION]...\nGenerate a Julia set fractal image.\n\nOptions:\n";
        let options = text.strip_prefix(head).unwrap().lines();
        let names: Vec<_> = options.map(|line| line[..22].trim()).collect();
        let expected = "--width=INT --height=INT --o=FILE --max-iter=INT --c=REAL,REAL \
                        --center=REAL,REAL --zoom=FLOAT";
        assert_eq!(names.join(" "), expected);
    }
}

#[track_caller]
fn refused(line: &str, message: &str) {
    let folder = Folder::new();
    let run = folder.julia(line);
    assert_eq!(run.stderr, format!("{message}\n"), "{line}");
    run.fails(1, &[]);
    assert!(folder.list(".").is_empty());
}

#[test]
fn unknown_and_missing_arguments() {
    refused(
        "--width 8 --constant -0.8,0.156 --output a",
        "Unknown argument: --constant",
    );
    refused("--foo=1 --width 0", "Unknown argument: --foo");
    refused("--width 0 --foo=1", "Invalid width");
    refused("--width 8 --help", "Unknown argument: --help");
    refused("600 600", "Unknown argument: 600");
    refused("--width 8", "Missing required argument: --height");
    refused("--height 8", "Missing required argument: --width");
    refused("--width 8 --height 8 --o", "Missing value for --o");
    refused("--width 8 --height 8 --o=", "Missing value for --o");
}

#[test]
fn bad_numbers() {
    for (name, values) in [
        ("width", "0 -1 1.5 x 99999999999999999999"),
        ("height", "0 -1 1e3 x"),
        ("max-iter", "-1 2.5 18446744073709551616"),
        ("zoom", "0 -2 inf NaN 1e999 x"),
    ] {
        for value in values.split(' ').chain([""]) {
            refused(
                &format!("--width 8 --height 8 --{name} {value}"),
                &format!("Invalid {name}"),
            );
        }
    }
}

#[test]
fn bad_pairs() {
    for flag in ["--c", "--center"] {
        for (values, message) in [
            (
                ["", "1", "1,2,3"],
                format!("format for {flag}. Use {flag} re,im"),
            ),
            (["x,y", "NaN,0", ",0"], format!("real part for {flag}")),
            (
                ["0,x", "0,-inf", "0,"],
                format!("imaginary part for {flag}"),
            ),
        ] {
            for value in values {
                refused(
                    &format!("--width 8 {flag} {value}"),
                    &format!("Invalid {message}"),
                );
            }
        }
    }
}

#[test]
fn too_many_pixels() {
    for (width, height) in [(40_000, 25_001), (1 << 32, 1u64 << 32), (u64::MAX, 2)] {
        refused(
            &format!("--width {width} --height {height}"),
            &format!("Image too large: {width} x {height} is more than 1000000000 pixels"),
        );
    }
}

#[test]
fn bad_engine_settings_stop_only_fractals() {
    let folder = Folder::new();
    let missing = ["avx512", "avx2"]
        .into_iter()
        .filter(|name| !crate::common::backends().contains(name));
    let simd = missing.chain(["sse9"]).map(|name| ("JULIA_SIMD", name));
    let threads = ["0", "-1", "two", "1025"].map(|value| ("JULIA_THREADS", value));
    for (name, value) in simd.chain(threads) {
        let with_it = |program, line| run(folder.command(program, line).env(name, value));
        let printed = with_it(JULIA, "--width 400 --height 400").ok().text();
        assert!(printed.contains("pixel check: 9984"));
        with_it(FRACTALS, "render").fails(1, &[name, value]);
    }
}

#[test]
fn the_null_device_takes_a_picture() {
    let folder = Folder::new();
    let device = if cfg!(windows) { "NUL" } else { "/dev/null" };
    let printed = folder
        .julia(&format!("--width 9 --height 9 --o {device}"))
        .ok()
        .text();
    assert!(printed.starts_with(&format!("Julia set saved to {device} (")));
    assert!(folder.list(".").is_empty());
}
