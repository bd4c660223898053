//! Every example of the README and of the help runs, at a small size, and shows something.

use std::collections::{BTreeSet, HashSet};
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::common::{FRACTALS, Folder, one_in};
use crate::pictures::Picture;

const README: &str = include_str!("../../README.md");

const COMMANDS: [&str; 4] = ["render", "zoom", "find", "explore"];

/// Views for the pictures that examples open, but that no example makes.
const STAND_INS: [(&str, &str); 2] = [
    ("a.png", "--center -0.7463,0.1102 --zoom 300"),
    ("b.png", "--center -0.1565,1.0322 --zoom 60"),
];

/// The location that examples open as `place.kfr`.
const PLACE: &str = "Re: -0.16\nIm: -1.035\nZoom: 130\n";

/// A picture is blank if it has fewer colours than this.
const LEAST_COLORS: usize = 8;

/// The least mean change of a channel between two frames that show different things.
const LEAST_MOTION: f64 = 2.0;

/// The README, and every text of the help as it is printed.
fn manual() -> String {
    let folder = Folder::new();
    let mut text = README.to_string() + &folder.fractals("--help").ok().text();
    for command in COMMANDS {
        for flag in ["-h", "--help"] {
            text += &folder.fractals(&format!("{command} {flag}")).ok().text();
        }
    }
    text
}

/// The arguments of each example, without their quotes.
fn examples(manual: &str) -> BTreeSet<String> {
    let is_example = |line: &&str| {
        let is_pattern = ["--help", "A:B", "FILE", "[OPTIONS]"]
            .iter()
            .any(|placeholder| line.contains(placeholder));
        COMMANDS.iter().any(|command| line.starts_with(command)) && !is_pattern
    };
    manual
        .split(['\n', '`'])
        .map(|line| line.trim().trim_start_matches("parallel "))
        .filter_map(|line| line.strip_prefix("fractals "))
        .filter(is_example)
        // GNU parallel runs one share of these frames at a time.
        .map(|line| line.split(" --frames :::").next().unwrap().replace('"', ""))
        .collect()
}

fn value_of<'a>(example: &'a str, flag: &str) -> Option<&'a str> {
    example.split(' ').skip_while(|word| *word != flag).nth(1)
}

/// Options with a small size in place of their own.
fn shrunk(options: &str) -> String {
    let size = if options.contains("--axes") {
        "--width 240 --height 160 --samples 1"
    } else {
        "--width 48 --height 32"
    };
    // After the start of a film's first key, a size would belong to that key alone.
    match options.split_once("--at 0") {
        Some((film, keys)) => format!("{film} {size} --at 0{keys}"),
        None => format!("{options} {size}"),
    }
}

/// The block of the README whose first line is a comment with this file's name.
fn file_in_readme(name: &str) -> &'static str {
    let start = README.find(&format!("# {name}")).expect(name);
    README[start..].split("```").next().unwrap()
}

/// Makes the files that some options read, with other examples where those make them.
fn make_inputs(folder: &Folder, options: &str, examples: &BTreeSet<String>) {
    let words: Vec<&str> = options.split_whitespace().collect();
    let sources = words.windows(2).filter(|pair| pair[0] == "--from");
    for name in sources.map(|pair| pair[1]) {
        let maker = examples
            .iter()
            .find(|example| value_of(example, "-o") == Some(name));
        if let Some(maker) = maker {
            make_inputs(folder, maker, examples);
            folder.fractals(&shrunk(maker)).ok();
        } else if name == "place.kfr" {
            folder.write(name, PLACE);
        } else {
            let (_, view) = STAND_INS.iter().find(|(own, _)| *own == name).expect(name);
            folder
                .fractals(&shrunk(&format!("render {view} -o {name}")))
                .ok();
        }
    }
}

/// The line that runs an example at a small size, once its inputs have been made.
fn prepare(folder: &Folder, example: &str, examples: &BTreeSet<String>) -> String {
    make_inputs(folder, example, examples);
    if let Some(name) = example.split(' ').find_map(|word| word.strip_prefix('@')) {
        make_inputs(folder, file_in_readme(name), examples);
        folder.write(name, file_in_readme(name));
    }
    shrunk(example)
}

fn is_blank(picture: &Picture) -> bool {
    picture.pixels.iter().collect::<HashSet<_>>().len() < LEAST_COLORS
}

fn check_picture(folder: &Folder, line: &str) {
    let is_npy = value_of(line, "-o").is_some_and(|name| name.ends_with(".npy"));
    let name = if is_npy { "out.npy" } else { "out.ppm" };
    let run = folder.fractals(&format!("{line} -o {name}"));
    assert_eq!(run.code, Some(0), "{run:?}");
    let bytes = folder.read(name);
    if is_npy {
        let counts: HashSet<&[u8]> = bytes[128..].chunks(4).collect();
        assert!(counts.len() >= LEAST_COLORS, "{line}");
    } else {
        assert!(!is_blank(&Picture::parse(&bytes)), "{line}");
    }
}

fn check_film(folder: &Folder, line: &str) {
    let reel = folder.fractals(&format!("{line} --fps 2 -o -")).ok().stdout;
    let frame_len = "P6\n48 32\n255\n".len() + 48 * 32 * 3;
    let frames: Vec<Picture> = reel.chunks(frame_len).map(Picture::parse).collect();
    assert!(!frames.iter().any(is_blank), "{line}");
    let moves = |pair: &&[Picture]| pair[0].distance(&pair[1]) >= LEAST_MOTION;
    let moving = frames.windows(2).filter(moves).count();
    assert!(
        2 * moving >= frames.len(),
        "{moving} of {} frames move: {line}",
        frames.len()
    );
}

/// Checks that the explorer starts, and that the view on which it opens is not blank.
fn check_explorer(folder: &Folder, line: &str) {
    let mut server = folder
        .command(FRACTALS, &format!("{line} --port 0 --no-open"))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let address = BufReader::new(server.stdout.take().unwrap()).lines().next();
    let _ = server.kill();
    server.wait().unwrap();
    assert!(
        address.expect(line).unwrap().starts_with("http://"),
        "{line}"
    );

    let view = line
        .replace("explore", "render")
        .replace(" --port 0", "")
        .replace(" --no-open", "");
    check_picture(folder, &view);
}

/// Checks the examples of one command: every `step`th, or all of them in a thorough run.
fn check_all(command: &str, step: usize, check: fn(&Folder, &str)) {
    let examples = examples(&manual());
    let own: Vec<&String> = examples
        .iter()
        .filter(|example| example.starts_with(command))
        .collect();
    assert!(own.len() >= 3, "{own:?}");
    for example in one_in(step, own) {
        let folder = Folder::new();
        check(&folder, &prepare(&folder, example, &examples));
    }
}

#[test]
fn the_pictures_are_not_blank() {
    check_all("render", 6, check_picture);
}

#[test]
fn the_minibrots_are_found() {
    check_all("find", 9, check_picture);
}

#[test]
fn the_films_move() {
    check_all("zoom", 9, check_film);
}

#[test]
fn the_explorer_opens_on_a_view() {
    check_all("explore", 9, check_explorer);
}
