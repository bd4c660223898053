//! Options as people type them, and the messages for those that are wrong.

use julia::Settings;

use crate::common::{FRACTALS, Folder, run};

#[test]
fn no_options_give_a_picture_and_one_line() {
    let folder = Folder::new();
    let printed = folder.fractals("render").ok().text();
    assert!(
        printed.starts_with("Saved mandelbrot.png (mandelbrot, 1920 x 1080"),
        "{printed}"
    );
    assert_eq!(
        (printed.lines().count(), folder.list(".")),
        (1, vec!["mandelbrot.png".into()])
    );
}

#[test]
fn other_spellings_mean_the_same() {
    let folder = Folder::new();
    let expected = folder.picture("--width 40 --height 30 --set julia --c -0.8,0.156");
    for c in [
        "−0.8,0.156",
        "-0.8+0.156i",
        "-8e-1+1.56E-1I",
        "(-0.8+0.156j)",
        " -.8 , +.156 ",
        "–0.8 + 0.156 i",
    ] {
        let line = "RENDER --WIDTH=99 --width=4e1 --height 30 --set=Julia --output=- --c";
        let ppm = run(folder.command(FRACTALS, line).arg(c)).ok().stdout;
        assert!(ppm.ends_with(expected.pixels.as_flattened()), "{c}");
    }
    for (typed, standard) in [
        ("i", "0,1"),
        ("-i", "0,-1"),
        ("2.5e-3i", "0,0.0025"),
        ("1-i", "1,-1"),
    ] {
        assert_eq!(
            Settings::default()
                .set("c", typed)
                .unwrap()
                .get("c")
                .unwrap(),
            standard
        );
    }
    folder
        .fractals("render --width 4 --height 4 --palette GREY -o -A.PnG")
        .ok();
    assert_eq!(folder.stored("-A.PnG", "palette"), "gray");
}

#[test]
fn a_bad_value_is_named_with_its_flag() {
    let folder = Folder::new();
    let lines = "render --width 0, render --height 1000001, render --width 1.5, render --zoom 0, render --zoom -1, \
        render --zoom nan, render --zoom 1e100001, render --center 1+2, render --center 1/2, render --center 1,2,3, \
        render --center 1e10,0, render --center 0,inf, render --c 0,0, render --bounds 1,0,0,1, render --bounds 0,1,0, \
        render --zoom 2 --bounds 0,1,0,1, render --width 1000 --bounds 0,1,0,2000, render --max-iter 0, \
        render --max-iter 1000000000001, render --samples 17, render --rows 5:5, \
        render --rows 0:1081, render --threads 0, render --color-scale 0, render --color-offset x, render --im-axis left, \
        render --palette #12, render --palette nope, render --axes --width 199, render --output a.jpg, zoom --fps 0, \
        zoom --seconds 4000, zoom --frames 0:301, zoom --start-zoom -2, zoom --output a.avi, explore --port 65536, \
        explore --c 1,1";
    for line in lines.split(", ") {
        let words: Vec<&str> = line.rsplitn(3, ' ').collect();
        folder
            .fractals(line)
            .fails(2, &[words[1], &format!("'{}'", words[0])]);
    }
    assert!(folder.list(".").is_empty());
}

#[test]
fn slips_get_a_suggestion() {
    let folder = Folder::new();
    for (line, advice) in [
        ("rendre", "did you mean render?"),
        ("render --widht 5", "did you mean --width?"),
        ("render --centre=0,0", "did you mean --center?"),
        ("render -zoom 5", "did you mean --zoom?"),
        ("render --iter 5", "did you mean --max-iter?"),
        ("render --set mandlebrot", "did you mean mandelbrot?"),
        ("render --palette cosin", "did you mean cosine?"),
        ("render --size 1920x1080", "use --width and --height"),
        ("render --iterations 500", "use --max-iter"),
        ("zoom --radius=1e-9", "use --zoom"),
        (
            "render --zoom 1,500",
            "the comma has two readings: write 1500 or 1.5",
        ),
        ("render --palette #ff0000,#00ff0.", "colour 2"),
        ("zoom -o f", "--center and --zoom"),
        ("render --fps 5", "unknown option '--fps'"),
        ("render picture.png", "unexpected argument 'picture.png'"),
        ("render --width --height 5", "--width needs a value"),
        ("render --samples 2 -o a.npy", "--samples does not apply"),
        ("", "Usage: fractals"),
    ] {
        folder.fractals(line).fails(2, &[advice]);
    }
}

#[test]
fn help_has_examples_and_every_setting() {
    let folder = Folder::new();
    for command in ["render", "zoom", "find", "explore"] {
        let help = folder.fractals(&format!("{command} --help")).ok().text();
        assert!(help.contains(&format!("Examples:\n  fractals {command}")));
        for name in Settings::NAMES {
            let is_refused = command == "find" && ["set", "c"].contains(name);
            assert_eq!(
                help.contains(&format!("\n  --{name} ")),
                !is_refused,
                "{name}"
            );
        }
        let short = folder.fractals(&format!("{command} -h")).ok().text();
        assert!(short.lines().count() <= 30 && short.contains("--zoom"));
        assert_eq!(
            folder.fractals(&format!("help {command}")).ok().text(),
            help
        );
    }
    assert_eq!(
        folder.fractals("--version").ok().text(),
        format!("fractals {}\n", env!("CARGO_PKG_VERSION"))
    );
}

/// A word that bash, zsh, PowerShell and cmd all hand on as it is, but for its double quotes.
fn suits_every_shell(word: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-./:".contains(c);
    match word
        .strip_prefix('"')
        .and_then(|word| word.strip_suffix('"'))
    {
        Some(quoted) => quoted.chars().all(|c| is_plain(c) || "=,#+^@".contains(c)),
        // PowerShell would cut a word such as -0.5 or -o.x at its point.
        None => word.chars().all(is_plain) && !(word.starts_with('-') && word.contains(['.', ':'])),
    }
}

#[test]
fn the_examples_suit_every_shell() {
    let help = ["", "render", "zoom", "find", "explore"]
        .map(|name| Folder::new().fractals(&format!("help {name}")).text());
    let text = help.concat() + include_str!("../../README.md");
    let commands = ["render", "zoom", "find", "explore"].map(|name| format!("fractals {name}"));
    let examples = text.split(['\n', '`']).map(str::trim);
    let examples: Vec<&str> = examples
        .filter(|line| commands.iter().any(|command| line.starts_with(command)))
        .collect();
    assert!(examples.len() > 30);
    for example in examples {
        assert!(example.split(' ').all(suits_every_shell), "{example}");
    }
}
