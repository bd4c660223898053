//! The six files on their own, built as the grader builds them.

use crate::common::{Folder, parsed, project, run};

const HAND_IN: [&str; 6] = [
    "main.rs",
    "client.rs",
    "fractal.rs",
    "image.rs",
    "pixel.rs",
    "complex.rs",
];
const EXAMPLE: &str = "--width 600 --height 600 --max-iter 1024";

fn copy_sources(folder: &Folder, names: &[&str], to: &str) {
    for name in names {
        std::fs::copy(project("src").join(name), folder.path(to).join(name)).unwrap();
    }
}

fn builds_and_passes_with(rustc: &str) {
    let folder = Folder::new();
    copy_sources(&folder, &HAND_IN, ".");
    run(&mut folder.command(rustc, "main.rs")).ok();
    let printed = run(&mut folder.command(folder.path("main"), EXAMPLE))
        .ok()
        .text();
    assert_eq!(printed, "Julia set saved to julia.ppm (pixel check: 826)\n");
    folder.julia(&format!("{EXAMPLE} --o engine.ppm")).ok();
    assert!(folder.read("julia.ppm") == folder.read("engine.ppm"));

    run(&mut folder.command(rustc, "--test main.rs --edition 2021")).ok();

    copy_sources(&folder, &["tests.rs"], ".");
    run(&mut folder.command(rustc, "--crate-name tests tests.rs --test")).ok();
    let report = run(&mut folder.command(folder.path("tests"), ""))
        .ok()
        .text();
    assert!(report.contains("both_pixel_checks ... ok"), "{report}");
}

#[test]
#[ignore = "needs rustfmt"]
fn the_six_files_are_formatted_on_their_own() {
    let folder = Folder::new();
    copy_sources(&folder, &HAND_IN, ".");
    run(&mut folder.command("rustfmt", "--check main.rs")).ok();
}

#[test]
fn bare_rustc() {
    builds_and_passes_with("rustc");
}

#[test]
#[ignore = "needs rustc 1.63, as OLD_RUSTC or Debian 12's /usr/bin/rustc"]
fn rustc_1_63() {
    let rustc = std::env::var("OLD_RUSTC").unwrap_or("/usr/bin/rustc".into());
    let version = run(&mut Folder::new().command(&rustc, "--version")).text();
    assert!(version.starts_with("rustc 1.63"), "{version}");
    builds_and_passes_with(&rustc);
}

#[test]
fn a_fresh_cargo_project() {
    let folder = Folder::new();
    let cargo = |line| {
        run(folder
            .command(env!("CARGO"), line)
            .env("CARGO_TARGET_DIR", folder.path("target")))
        .ok()
    };
    cargo("init --quiet --vcs none --name fresh");
    copy_sources(&folder, &HAND_IN, "src");
    let printed = cargo("run --quiet -- --width 400 --height 400").text();
    assert!(printed.contains("pixel check: 9984"), "{printed}");
}

#[test]
#[ignore = "needs netpbm"]
fn netpbm_reads_both_formats_as_the_same_picture() {
    let folder = Folder::new();
    let image = parsed("--width 31 --height 17").render();
    for format in ["P6", "P3"] {
        julia::client::save_ppm(&image, folder.path(format).to_str().unwrap(), format).unwrap();
        assert_eq!(
            folder.shell(&format!("ppmtoppm < {format}")).ok().stdout,
            folder.read("P6")
        );
    }
}
