//! `fractals zoom`: a flight into a picture, as numbered frames or as a video.

use std::io::Write;
use std::ops::Range;
use std::path::Path;
use std::time::Instant;

use julia::internal::{OutputFile, exploring, note_sample, parse};
use julia::{Error, Film, Renderer, Settings};

use crate::frame_folder::FrameFolder;
use crate::options::{Command, Options};
use crate::progress::Progress;
use crate::render::{hint_if_blank, hint_if_stopped_short};
use crate::video::Codec;
use crate::{Failure, say};

pub const COMMAND: Command = Command {
    name: "zoom",
    flags: &["output", "start-zoom", "seconds", "ease", "fps", "frames"],
    help: &[
        include_str!("help/zoom.txt"),
        include_str!("help/picture.txt"),
    ],
    run,
};

fn run(options: &Options) -> Result<(), Failure> {
    let started = Instant::now();
    let mut settings = options.settings()?;
    let default = options.default_name(&settings, "mp4");
    let path = options.path("output").unwrap_or(Path::new(&default));
    let codec = Codec::of(path);
    if codec.is_some()
        && !options.has("samples")
        && settings.get("samples").is_none_or(|samples| samples == "1")
    {
        settings.set("samples", 2)?; // with one, fine detail sparkles as it moves
    }
    let job = Job::new(options, settings, codec)?;
    let frames = job.share.len();
    let note = match codec {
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
    say(&format!(
        "Saved {} ({frames} frames{note}) in {seconds:.2} s",
        path.display()
    ))
}

/// A film, and the share of its frames to make.
struct Job {
    settings: Settings,
    start_zoom: Option<String>,
    /// As a share of the film.
    ease: f64,
    fps: f64,
    /// Whether a higher rate was asked for than the kind of file can have.
    is_capped: bool,
    frames: usize,
    share: Range<usize>,
    renderer: Renderer,
    progress: Progress,
}

impl Job {
    fn new(options: &Options, settings: Settings, codec: Option<&Codec>) -> Result<Job, Error> {
        let wanted = options
            .parsed("fps", |text| parse::number(text, 0.1..=240.0))?
            .unwrap_or(30.0);
        let fps = codec.map_or(wanted, |codec| wanted.min(codec.max_fps));
        let seconds = options
            .parsed("seconds", |text| parse::number(text, 0.001..=1e6))?
            .unwrap_or(10.0);
        let frames = ((seconds * fps).round() as usize).max(1);
        if frames > Film::MAX_FRAMES {
            let reason = format!(
                "at --fps {fps} that is {frames} frames, and the limit is {}",
                Film::MAX_FRAMES
            );
            return Err(Error::setting("seconds", seconds, reason));
        }
        let ease = options.parsed("ease", |text| {
            parse::number(text, 0.0..=seconds / 2.0)
                .map_err(|why| why + ", which is half of --seconds")
        })?;
        let share = options.parsed("frames", |text| match parse::range(text)? {
            share if share.end <= frames => Ok(share),
            _ => Err(format!("the film has {frames} frames")),
        })?;
        let progress = Progress::start();
        Ok(Job {
            settings,
            start_zoom: options.text("start-zoom").map(String::from),
            ease: ease.unwrap_or(0.0) / seconds,
            fps,
            is_capped: fps < wanted,
            frames,
            share: share.unwrap_or(0..frames),
            renderer: options.renderer()?.with_monitor(&progress.monitor),
            progress,
        })
    }

    fn plan(&self) -> Result<Film, Error> {
        let film = Film::eased(
            &self.renderer,
            &self.settings,
            self.frames,
            self.start_zoom.as_deref(),
            self.ease,
        )?;
        let view = |index| {
            let settings = film
                .frame(index)
                .map(|scene| scene.settings().centered())
                .unwrap_or_default();
            ["center", "zoom"].map(|name| settings.get(name).unwrap_or_default())
        };
        let [_, zoom] = view(0);
        if self.frames > 1 && view(0) == view(self.frames - 1) {
            let reason = "the film would start where it ends. Say where to fly, with --center and --zoom or with --from";
            return Err(Error::setting("zoom", zoom, reason));
        }
        if let Some(last) = film.frame(self.frames - 1) {
            hint_if_stopped_short(&last, &self.progress.monitor);
            note_sample(&self.renderer, &last)?;
            hint_if_blank("the last frame", &last, &self.progress.monitor);
        }
        Ok(film)
    }

    fn save_video(&self, codec: &Codec, path: &Path) -> Result<(), Error> {
        codec.check_size(exploring::size_of(&self.settings)?)?;
        OutputFile::fill(path, |file| {
            let film = self.plan()?;
            let size = film.frame(0).map_or([0; 2], |scene| scene.size());
            self.progress
                .expect_rows((self.share.len() * size[1]) as u64);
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
        let finished = folder.resume(&mut film, &self.settings)?;
        let missing: Vec<usize> = self
            .share
            .clone()
            .filter(|index| !finished.contains(index))
            .collect();

        let rows = film.frame(0).map_or(0, |scene| scene.size()[1]);
        self.progress.expect_rows((missing.len() * rows) as u64);
        for &index in &missing {
            if let Some(scene) = film.frame(index) {
                self.renderer.save(&scene, folder.frame_path(index))?;
            }
        }
        Ok(self.share.len() - missing.len())
    }
}
