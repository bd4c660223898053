//! The README's pictures. They also show that released settings still give their pixels.

use std::fs;

use crate::common::{FRACTALS, Folder, is_thorough, project, run};

/// The pictures that a plain `cargo test` draws again.
const QUICK_PICTURES: [&str; 3] = ["assignment.png", "plot.png", "relief.png"];

#[test]
fn each_picture_comes_from_its_command_and_from_its_stored_settings() {
    let folder = Folder::new();
    let readme = include_str!("../../README.md");
    let mut pictures = 0;
    let mut bytes = 0;
    for entry in fs::read_dir(project("tests/gallery")).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        // File managers leave hidden files, such as `.DS_Store`.
        if name.starts_with('.') {
            continue;
        }
        let png = fs::read(&path).unwrap();
        pictures += 1;
        bytes += png.len();
        if !is_thorough() && !QUICK_PICTURES.contains(&name) {
            continue;
        }
        run(folder
            .command(FRACTALS, "render -o again.png --from")
            .arg(&path))
        .ok();
        assert!(
            folder.read("again.png") == png,
            "{name} differs from its stored settings"
        );

        let (_, after) = readme
            .split_once(&format!("(tests/gallery/{name})"))
            .unwrap();
        let command = after.split('`').nth(1).unwrap().replace('"', "");
        let line = command.strip_prefix("fractals ").unwrap();
        folder.fractals(&format!("{line} -o again.png")).ok();
        assert!(
            folder.read("again.png") == png,
            "{name} differs from its command"
        );
    }
    assert_eq!(pictures, readme.matches("(tests/gallery/").count());
    assert!(bytes + include_bytes!("../browser/screenshot.png").len() <= 1_500_000);
}

#[test]
fn the_assignments_picture_is_the_one_that_julia_draws() {
    let folder = Folder::new();
    folder.julia("--width 512 --height 512").ok();
    let again = run(folder
        .command(FRACTALS, "render -o - --from")
        .arg(project("tests/gallery/assignment.png")));
    assert!(again.ok().stdout == folder.read("julia.ppm"));
}
