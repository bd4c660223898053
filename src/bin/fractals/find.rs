//! `fractals find`: the minibrot in a view.

use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

use julia::internal::{FIND_PROGRESS, OutputFile, parse, with_automatic_colors};
use julia::{Error, Format, Minibrot, Renderer, Settings};

use crate::options::{Command, Options};
use crate::progress::Progress;
use crate::{Failure, render, say, warn};

pub const COMMAND: Command = Command {
    name: "find",
    flags: &["output", "counts", "json"],
    help: &[
        include_str!("help/find.txt"),
        include_str!("help/picture.txt"),
    ],
    short_help: include_str!("help/find-short.txt"),
    run,
};

/// The settings that are printed after the centre and zoom, unless they have these values.
const KEPT: [(&str, &str); 4] = [
    ("rotate", "0"),
    ("im-axis", "up"),
    ("stretch", "1,0"),
    ("power", "2"),
];

fn run(options: &Options) -> Result<(), Failure> {
    let started = Instant::now();
    let settings = options.settings()?;
    let renderer = options.renderer()?;
    let json = options.parsed("json", |text| {
        parse::choice(text, &[("yes", true), ("no", false)])
    })?;
    let report = |found: &Minibrot, settings: &Settings| match json {
        Some(true) => as_json(found),
        _ => flags(found, settings),
    };
    let Some(path) = options.path("output") else {
        if let Some(counts) = options.text("counts") {
            let reason = "it applies only with -o FILE.npy";
            return Err(Error::setting("counts", counts, reason).into());
        }
        return say(&report(&search(&renderer, &settings)?, &settings));
    };
    if path == Path::new("-") {
        return Err(Error::setting("output", "-", "stdout is for the place that is found").into());
    }
    let output = render::Output::new(options, Format::of(path)?)?;
    let mut line = String::new();
    let scene = OutputFile::fill(path, |file| {
        let found = search(&renderer, &settings)?;
        line = report(&found, &settings);
        let settings = moved_to(found, options, &renderer, settings)?;
        render::draw(&renderer, settings, output, file)
    })?;
    let _ = writeln!(io::stderr(), "{}", render::summary(path, &scene, started));
    say(&line)
}

fn search(renderer: &Renderer, settings: &Settings) -> Result<Minibrot, Error> {
    let progress = Progress::start();
    progress.expect_rows(FIND_PROGRESS as u64);
    let renderer = renderer.clone().with_monitor(&progress.monitor);
    let found = renderer.find_minibrot(settings)?;
    drop(progress);
    let Minibrot { period, size, .. } = &found;
    let _ = writeln!(
        io::stderr(),
        "Found a minibrot of period {period} and size {size}"
    );
    Ok(found)
}

/// The minibrot as one JSON object. All values but the period are strings, since a JSON reader would
/// round them to doubles.
fn as_json(found: &Minibrot) -> String {
    let Minibrot { period, size, .. } = found;
    let [center, zoom] = ["center", "zoom"].map(|name| found.view.get(name).unwrap_or_default());
    format!(r#"{{"period": {period}, "center": "{center}", "zoom": "{zoom}", "size": "{size}"}}"#)
}

/// The options that show the minibrot as it lay in the view of `settings`.
fn flags(found: &Minibrot, settings: &Settings) -> String {
    let [center, zoom] = ["center", "zoom"].map(|name| found.view.get(name).unwrap_or_default());
    let mut line = format!("--center {center} --zoom {zoom}");
    for (name, default) in KEPT {
        if let Some(value) = settings.get(name).filter(|value| value != default) {
            line += &format!(" --{name} {value}");
        }
    }
    line
}

/// The settings for a picture of the minibrot. A file's automatic colours are chosen again, and its
/// max-iter becomes a least value.
fn moved_to(
    found: Minibrot,
    options: &Options,
    renderer: &Renderer,
    settings: Settings,
) -> Result<Settings, Error> {
    let mut settings = found.view.over(with_automatic_colors(settings));
    if let Some(stored) = settings
        .get("max-iter")
        .filter(|_| !options.has("max-iter"))
    {
        settings.set("max-iter", format!("{stored}+"))?;
        let progress = Progress::start();
        let renderer = renderer.clone().with_monitor(&progress.monitor);
        let needed = renderer.resolve(&settings)?.max_iter().to_string();
        drop(progress);
        if needed != stored {
            warn(&format!(
                "max-iter is raised from {stored} to {needed}, which the minibrot needs"
            ));
        }
    }
    Ok(settings)
}
