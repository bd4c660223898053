//! `fractals zoom`: a film, as a video or as numbered frames.

use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::Path;
use std::time::Instant;

use julia::internal::{OutputFile, exploring, fastest_leg, note_sample, parse, prepare_frame};
use julia::{Error, Film, Renderer, Settings};

use crate::frame_folder::FrameFolder;
use crate::options::{Command, Options};
use crate::progress::Progress;
use crate::render::{hint_if_blank, hint_if_stopped_short};
use crate::timeline::Timeline;
use crate::video::Codec;
use crate::{Failure, say, stdout_error, warn};

pub const COMMAND: Command = Command {
    name: "zoom",
    flags: &[
        "output",
        "at",
        "start-zoom",
        "seconds",
        "speed",
        "ease",
        "fps",
        "frames",
    ],
    help: &[
        include_str!("help/zoom.txt"),
        include_str!("help/sets.txt"),
        include_str!("help/picture.txt"),
    ],
    short_help: include_str!("help/zoom-short.txt"),
    run,
};

/// Above this number of doublings a second, the eye cannot follow a zoom.
const WATCHABLE_SPEED: f64 = 10.0;

/// A shorter film than this, in seconds, is a trial that nobody means to watch.
const WATCHED_SECONDS: f64 = 2.0;

fn run(options: &Options) -> Result<(), Failure> {
    let started = Instant::now();
    let (options, keys) = options.split_at_keys();
    let mut settings = options.settings()?;
    let default = options.default_name(&settings, "mp4");
    let path = options.path("output").unwrap_or(Path::new(&default));
    let is_stream = path == Path::new("-");
    let codec = Codec::of(path);
    if (codec.is_some() || is_stream)
        && !options.has("samples")
        && settings.get("samples").is_none_or(|samples| samples == "1")
    {
        settings.set("samples", 2)?; // with one, fine detail sparkles as it moves
    }
    let job = Job::new(&options, &keys, settings, codec)?;
    let frames = job.share.len();
    let note = match codec {
        _ if is_stream => return Ok(job.stream()?),
        Some(codec) => {
            job.save_video(codec, path)?;
            if job.is_capped {
                format!(" at {} a second, the most that browsers play", job.fps)
            } else {
                String::new()
            }
        }
        None => match job.save_frames(path)? {
            0 => String::new(),
            kept => format!(", {kept} of them already there"),
        },
    };
    let seconds = started.elapsed().as_secs_f64();
    let what = format!("{} ({frames} frames{note})", path.display());
    say(&format!("Saved {what} in {seconds:.2} s"))
}

/// A film, and the share of its frames to make.
struct Job {
    /// The settings of the whole film. In a dive, they are the last frame's.
    settings: Settings,
    timeline: Timeline,
    fps: f64,
    /// Whether a higher rate was asked for than the kind of file can have.
    is_capped: bool,
    share: Range<usize>,
    renderer: Renderer,
    progress: Progress,
}

impl Job {
    fn new(
        options: &Options,
        keys: &[Options],
        settings: Settings,
        codec: Option<&Codec>,
    ) -> Result<Job, Failure> {
        let wanted = options.parsed("fps", |text| parse::fraction(text, 0.1..=240.0))?;
        let wanted = wanted.unwrap_or(30.0);
        let fps = codec.map_or(wanted, |codec| wanted.min(codec.max_fps));
        let timeline = Timeline::new(options, keys, &settings, fps)?;
        let frames = timeline.frames;
        let share = options.parsed("frames", |text| match parse::range(text)? {
            share if share.end <= frames => Ok(share),
            _ => Err(format!("the film has {frames} frames")),
        })?;
        let progress = Progress::start();
        Ok(Job {
            settings,
            timeline,
            fps,
            is_capped: fps < wanted,
            share: share.unwrap_or(0..frames),
            renderer: options.renderer()?.with_monitor(&progress.monitor),
            progress,
        })
    }

    fn plan(&self) -> Result<Film, Error> {
        let film = self.timeline.plan(&self.renderer, &self.settings)?;
        let frames = self.timeline.frames;
        let view = |index| {
            let settings = film.frame(index).map(|scene| scene.settings().centered());
            let settings = settings.unwrap_or_default();
            ["center", "zoom"].map(|name| settings.get(name).unwrap_or_default())
        };
        let [_, zoom] = view(0);
        if self.timeline.is_dive() && frames > 1 && view(0) == view(frames - 1) {
            let reason = "the film would start where it ends. Say where to fly, with --center and --zoom or with --from";
            return Err(Error::setting("zoom", zoom, reason));
        }
        if let Some(last) = film.frame(frames - 1) {
            note_sample(&self.renderer, &last)?;
            hint_if_stopped_short(&last, &self.progress.monitor);
            hint_if_blank("the last frame", &last, &self.progress.monitor);
        }
        self.hint_if_too_fast(&film);
        Ok(film)
    }

    fn hint_if_too_fast(&self, film: &Film) {
        let speed = fastest_leg(film) * self.fps;
        let seconds = self.timeline.frames as f64 / self.fps;
        if speed > WATCHABLE_SPEED && seconds >= WATCHED_SECONDS {
            let remedy = if self.timeline.is_dive() {
                "Try --speed 3, or more --seconds"
            } else {
                "Give its keys more time"
            };
            warn(&format!(
                "the film zooms at {speed:.0} doublings a second, which is too fast to watch. {remedy}"
            ));
        }
    }

    /// Tells the progress bar how many frames are to come. Returns their width and height.
    fn expect_frames(&self, film: &Film, count: usize) -> [usize; 2] {
        let size = film.frame(0).map_or([0; 2], |scene| scene.size());
        self.progress.expect_rows((count * size[1]) as u64);
        size
    }

    /// Writes the frames to stdout, as PPMs.
    fn stream(&self) -> Result<(), Error> {
        let film = self.plan()?;
        self.expect_frames(&film, self.share.len());
        let mut out = BufWriter::new(io::stdout());
        match film.write_video(&self.renderer, self.share.clone(), &mut out) {
            Err(Error::Io(cause)) => Err(stdout_error(cause)),
            result => result,
        }
    }

    fn save_video(&self, codec: &Codec, path: &Path) -> Result<(), Error> {
        codec.check_size(exploring::size_of(&self.settings)?)?;
        OutputFile::fill(path, |file| {
            let film = self.plan()?;
            let size = self.expect_frames(&film, self.share.len());
            codec.check_size(size)?; // the first key may have given it
            let feed = |ffmpeg: &mut dyn Write| {
                film.write_video(&self.renderer, self.share.clone(), ffmpeg)
            };
            file.delegate(|path| codec.encode(size, self.fps, path, feed))
        })
    }

    /// Returns how many frames of the share were already there.
    fn save_frames(self, path: &Path) -> Result<usize, Error> {
        let folder = FrameFolder::new(path)?;
        let mut film = self.plan()?;
        let finished = folder.resume(&mut film)?;
        let mut missing: Vec<usize> = self.share.clone().collect();
        missing.retain(|index| !finished.contains(index));

        // A hold repeats one frame, which is drawn once.
        let holds = missing.chunk_by(|&a, &b| film.frame(a) == film.frame(b));
        self.expect_frames(&film, holds.clone().count());
        let mut previous = None;
        for hold in holds {
            let first = hold[0];
            prepare_frame(&film, &self.renderer, previous.replace(first), first)?;
            if let Some(scene) = film.frame(first) {
                self.renderer.save(&scene, folder.frame_path(first))?;
            }
            for &index in &hold[1..] {
                folder.copy_frame(first, index)?;
            }
        }
        Ok(self.share.len() - missing.len())
    }
}
