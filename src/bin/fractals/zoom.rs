//! `fractals zoom`: a film, as a video or as numbered frames.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::ops::Range;
use std::path::Path;
use std::time::Instant;

use julia::internal::{OutputFile, exploring, note_sample, parse, prepare_frame};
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
        "after",
        "loop",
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

/// The kind of file that is made if `-o` is not given.
const DEFAULT_EXTENSION: &str = "mp4";

/// The frames a second, if `--fps` is not given.
const DEFAULT_FPS: f64 = 30.0;

fn run(options: &Options) -> Result<(), Failure> {
    let started = Instant::now();
    let output = options.path("output");
    let is_stream = output == Some(Path::new("-"));
    if is_stream && io::stdout().is_terminal() {
        let reason = "frames are not for a terminal. Pipe them to an encoder, as --help shows";
        return Err(Error::setting("output", "-", reason).into());
    }
    let codec = Codec::of(output.unwrap_or(&Path::new("film").with_extension(DEFAULT_EXTENSION)));
    let (film_options, keys) = options.split_at_keys();
    let mut settings = film_options.settings()?;
    if (codec.is_some() || is_stream)
        && !options.has("samples")
        && settings.get("samples").is_none_or(|samples| samples == "1")
    {
        settings.set("samples", 2)?; // with one, fine detail sparkles as it moves
    }
    let job = Job::new(&film_options, &keys, settings, codec)?;
    let default = options.default_name(&job.settings_with_set()?, DEFAULT_EXTENSION);
    let path = output.unwrap_or(Path::new(&default));
    let frames = job.wanted_frames.len();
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
    let plural = if frames == 1 { "" } else { "s" };
    say(&format!(
        "Saved {} ({frames} frame{plural}{note}) in {seconds:.2} s",
        path.display()
    ))
}

/// A film, and which of its frames to make.
struct Job {
    /// The settings of the whole film. In a dive, they are the last frame's.
    settings: Settings,
    timeline: Timeline,
    /// The frames a second.
    fps: f64,
    /// Whether a higher rate was asked for than the kind of file can have.
    is_capped: bool,
    /// The numbers of the frames to make.
    wanted_frames: Range<usize>,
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
        let wanted = options
            .parsed("fps", |text| parse::fraction(text, 0.1..=240.0))?
            .unwrap_or(DEFAULT_FPS);
        let fps = codec.map_or(wanted, |codec| wanted.min(codec.max_fps));
        let timeline = Timeline::new(options, keys, &settings, fps)?;
        let frames = timeline.frames();
        let wanted_frames = options.parsed("frames", |text| match parse::range(text)? {
            wanted_frames if wanted_frames.end <= frames => Ok(wanted_frames),
            _ => Err(format!("the film has {frames} frames")),
        })?;
        let progress = Progress::start();
        Ok(Job {
            settings,
            timeline,
            fps,
            is_capped: fps < wanted,
            wanted_frames: wanted_frames.unwrap_or(0..frames),
            renderer: options.renderer()?.with_monitor(&progress.monitor),
            progress,
        })
    }

    /// Settings for the default name of the output. They have the film's set, which a key may be the first
    /// to give.
    fn settings_with_set(&self) -> Result<Settings, Error> {
        let mut settings = self.settings.clone();
        if let Timeline::Tour(tour) = &self.timeline
            && let Some(set) = tour.first_value("set")
        {
            settings.set("set", set)?;
        }
        Ok(settings)
    }

    /// Plans the film, and warns if it is blank or too fast.
    fn plan(&self) -> Result<Film, Error> {
        let film = self.timeline.plan(&self.renderer, &self.settings)?;
        if let Some(last) = film.frame(self.timeline.frames() - 1) {
            note_sample(&self.renderer, &last)?;
            hint_if_stopped_short(&last, &self.progress.monitor);
            hint_if_blank("the last frame", &last, &self.progress.monitor);
        }
        if let Some(warning) = self.timeline.speed_warning(&film, self.fps) {
            warn(&warning);
        }
        Ok(film)
    }

    /// Tells the progress bar how many frames are to come. Returns their width and height.
    fn start_progress(&self, film: &Film, count: usize) -> [usize; 2] {
        let size = film.frame(0).map_or([0; 2], |scene| scene.size());
        self.progress.expect_rows((count * size[1]) as u64);
        size
    }

    /// Writes the frames to stdout, as PPMs.
    fn stream(&self) -> Result<(), Error> {
        let film = self.plan()?;
        self.start_progress(&film, self.wanted_frames.len());
        let mut out = BufWriter::new(io::stdout());
        match film.write_video(&self.renderer, self.wanted_frames.clone(), &mut out) {
            Err(Error::Io(cause)) => Err(stdout_error(cause)),
            result => result,
        }
    }

    /// Encodes the frames as the video `path`.
    fn save_video(&self, codec: &Codec, path: &Path) -> Result<(), Error> {
        codec.check_size(exploring::size_of(&self.settings)?)?;
        OutputFile::fill(path, |file| {
            let film = self.plan()?;
            let size = self.start_progress(&film, self.wanted_frames.len());
            codec.check_size(size)?; // a key may have given it
            let feed = |ffmpeg: &mut dyn Write| {
                film.write_video(&self.renderer, self.wanted_frames.clone(), ffmpeg)
            };
            file.delegate(|path| codec.encode(size, self.fps, path, feed))
        })
    }

    /// Saves the frames in the folder `path`. Returns how many of the wanted ones were already there.
    fn save_frames(mut self, path: &Path) -> Result<usize, Error> {
        let folder = FrameFolder::new(path)?;
        let mut film = self.plan()?;
        let mut finished = folder.resume(&mut film);
        if finished.is_err()
            && let Timeline::Tour(tour) = &mut self.timeline
            && tour.take_stored_angles()?
        {
            film = self.timeline.plan(&self.renderer, &self.settings)?;
            finished = folder.resume(&mut film).or(finished);
        }
        let finished = finished?;
        let missing: Vec<usize> = self
            .wanted_frames
            .clone()
            .filter(|index| !finished.contains(index))
            .collect();

        // A hold repeats one frame, which is drawn once.
        let holds = missing.chunk_by(|&a, &b| film.frame(a) == film.frame(b));
        self.start_progress(&film, holds.clone().count());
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
        Ok(self.wanted_frames.len() - missing.len())
    }
}
