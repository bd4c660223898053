//! `fractals render`: one picture.

use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

use julia::internal::{OutputFile, parse, write_smooth_counts};
use julia::{Blank, Error, Format, Monitor, Renderer, Scene, Settings};

use crate::options::{Command, Options};
use crate::progress::Progress;
use crate::{Failure, say, stdout_error, warn};

pub const COMMAND: Command = Command {
    name: "render",
    flags: &["output", "counts"],
    help: &[
        include_str!("help/render.txt"),
        include_str!("help/sets.txt"),
        include_str!("help/picture.txt"),
        include_str!("help/locations.txt"),
    ],
    short_help: include_str!("help/render-short.txt"),
    run,
};

fn run(options: &Options) -> Result<(), Failure> {
    let started = Instant::now();
    let settings = options.settings()?;
    let renderer = options.renderer()?;
    let default = options.default_name(&settings, "png");
    let path = options.path("output").unwrap_or(Path::new(&default));
    if path == Path::new("-") {
        let output = Output::new(options, Format::Ppm)?;
        return match draw(&renderer, settings, output, &mut io::stdout()) {
            Err(Error::Io(cause)) => Err(stdout_error(cause).into()),
            result => Ok(result.map(drop)?),
        };
    }
    let output = Output::new(options, Format::of(path)?)?;
    let scene = OutputFile::fill(path, |file| draw(&renderer, settings, output, file))?;
    say(&summary(path, &scene, started))
}

/// The kind of file that is written.
#[derive(Clone, Copy)]
pub struct Output {
    format: Format,
    /// Whether a `.npy` gets smooth counts in place of whole ones.
    has_smooth_counts: bool,
}

impl Output {
    pub fn new(options: &Options, format: Format) -> Result<Output, Failure> {
        check_format(options, format)?;
        let is_smooth = options.parsed("counts", |text| {
            let is_smooth = parse::choice(text, &[("whole", false), ("smooth", true)])?;
            match format {
                Format::Npy => Ok(is_smooth),
                _ => Err("it applies only to a .npy. For a picture, use --coloring".into()),
            }
        })?;
        let asks_for_smooth = options
            .text("coloring")
            .is_some_and(|text| text.trim().eq_ignore_ascii_case("smooth"));
        if format == Format::Npy && is_smooth.is_none() && asks_for_smooth {
            warn(
                "a .npy has whole counts, whatever the --coloring. For fractions, add --counts smooth",
            );
        }
        Ok(Output {
            format,
            has_smooth_counts: is_smooth.unwrap_or(false),
        })
    }
}

/// The options that only a picture has a use for, and the values at which they do nothing.
const PICTURE_FLAGS: [(&str, &str); 4] = [
    ("samples", "1"),
    ("axes", "no"),
    ("shading", "none"),
    ("texture", "none"),
];

/// Refuses options that this kind of file has no use for.
fn check_format(options: &Options, format: Format) -> Result<(), Failure> {
    for (flag, plain) in PICTURE_FLAGS {
        if let Some(text) = options.text(flag).filter(|_| format == Format::Npy)
            && Settings::default().set(flag, text)?.get(flag).as_deref() != Some(plain)
        {
            return Err(Failure::Usage(format!(
                "--{flag} does not apply to a .npy, which holds one count for each pixel"
            )));
        }
    }
    Ok(())
}

/// Writes the picture, and shows its progress.
pub fn draw(
    renderer: &Renderer,
    mut settings: Settings,
    output: Output,
    out: &mut dyn Write,
) -> Result<Scene, Error> {
    let format = output.format;
    if format == Format::Npy {
        let mut plain = Settings::default();
        plain.set("axes", "no")?;
        // Fitting colours would need a survey.
        plain.set("mapping", "log")?.set("color-curve", "auto")?;
        plain.set("color-scale", 1)?;
        settings = plain.over(settings);
    }
    let progress = Progress::start();
    let renderer = renderer.clone().with_monitor(&progress.monitor);
    let scene = renderer.resolve(&settings)?;
    progress.expect_rows(scene.size()[1] as u64);
    if output.has_smooth_counts {
        write_smooth_counts(&renderer, &scene, out)?;
    } else {
        renderer.write(&scene, format, out)?;
    }
    let monitor = progress.monitor.clone();
    drop(progress);
    hint_if_stopped_short(&scene, &monitor);
    // Counts that are all alike may be just what was asked for, but not if we chose their limit.
    if format != Format::Npy || settings.get("max-iter").is_none() {
        hint_if_blank("the picture", &scene, &monitor);
    }
    Ok(scene)
}

/// The line that tells of a saved picture.
pub fn summary(path: &Path, scene: &Scene, started: Instant) -> String {
    let set = scene.settings().get("set").unwrap_or_default();
    let max_iter = scene.max_iter();
    let [width, height] = scene.size();
    let seconds = started.elapsed().as_secs_f64();
    let path = path.display();
    format!("Saved {path} ({set}, {width} x {height}, max-iter {max_iter}) in {seconds:.2} s")
}

const SEARCH_FURTHER: &str =
    "Give a higher --max-iter, or a larger picture, for which it searches longer";

/// Warns if the search for a max-iter stopped early, unless the picture is blank and gets that warning
/// instead.
pub fn hint_if_stopped_short(scene: &Scene, monitor: &Monitor) {
    if monitor.stopped_short() && monitor.blank().is_none() {
        warn(&format!(
            "the search for a max-iter stopped at {} to save time, so some black pixels may lie outside the set. {SEARCH_FURTHER}",
            scene.max_iter()
        ));
    }
}

/// Warns if `what` has been drawn is blank. A strip or a picture of a few pixels gets no warning, since
/// it may well be blank on purpose.
pub fn hint_if_blank(what: &str, scene: &Scene, monitor: &Monitor) {
    let [width, height] = scene.size();
    let settings = scene.settings();
    let is_meant_to_show = scene.size() == scene.whole_size() && width * height > 4;
    if let Some(why) = monitor.blank().filter(|_| is_meant_to_show) {
        let center = settings.centered().get("center").unwrap_or_default();
        let is_whole = !center.contains(['.', 'e']);
        let advice = match center.split_once(',').filter(|_| is_whole) {
            _ if monitor.stopped_short() => {
                format!(
                    "The search for a max-iter stopped there to save time. {SEARCH_FURTHER}. If the view lies inside the set, that only takes longer"
                )
            }
            Some((re, im)) if im != "0" => format!(
                "The centre is read as real part {re} and imaginary part {im}; decimals take a point, not a comma"
            ),
            _ => "Check --center and --zoom".into(),
        };
        // A fitted curve shows even the slight gradient far outside.
        let is_fitted = scene
            .settings()
            .get("mapping")
            .is_some_and(|mapping| mapping == "fitted");
        let verdict = if is_fitted && why == Blank::FarOutside {
            "misses the set"
        } else {
            "is blank"
        };
        warn(&format!("{what} {verdict}: {why}. {advice}"));
    }
}
