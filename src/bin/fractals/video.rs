//! Piping frames to ffmpeg.

use std::ffi::OsString;
use std::fs::Metadata;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;

use julia::Error;

/// How ffmpeg makes one kind of file that browsers play.
pub struct Codec {
    /// The file's extension, which is also ffmpeg's name for the container.
    name: &'static str,
    /// ffmpeg's name for the encoder. Some builds of ffmpeg lack it.
    encoder: &'static str,
    colors: Colors,
    /// The most frames a second that browsers play.
    pub max_fps: f64,
    /// The most pixels along a side that ffmpeg's encoder takes.
    max_side: usize,
    /// The encoder's options.
    arguments: &'static str,
}

/// How a kind of file stores its colours.
#[derive(Clone, Copy, PartialEq)]
enum Colors {
    /// Brightness, and colour at half resolution. Width and height must be even.
    Yuv,
    /// 256 colours for each frame.
    Indexed,
}

/// The filter that converts to YUV by BT.709, and tags the frames so. `iec61966-2-1` is sRGB's curve.
const YUV_FILTER: &str = "scale=out_color_matrix=bt709:out_range=tv,format=yuv420p,\
    setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1";

/// The same tags as options. ffmpeg 4.2 ignores those of the frames.
const YUV_TAGS: &str =
    "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv";

/// The filter that gives each frame a palette. A single palette for the film would make ffmpeg keep every frame in memory.
/// A stronger dither than `bayer_scale=4` speckles the set's black.
const INDEXED_FILTER: &str = "split[a][b];[a]palettegen=stats_mode=single[p];\
    [b][p]paletteuse=new=1:dither=bayer:bayer_scale=4";

/// The most bytes of ffmpeg's messages that are shown.
const MAX_MESSAGE_BYTES: u64 = 2000;

/// ffmpeg refuses a frame that has this number of pixels or more, with its [`BORDER`].
const MAX_PIXELS: usize = 1 << 28;
/// The pixels that ffmpeg adds to the width and to the height of a frame.
const BORDER: usize = 128;

const CODECS: [Codec; 3] = [
    Codec {
        name: "mp4",
        max_side: 16384,
        max_fps: f64::INFINITY,
        encoder: "libx264",
        colors: Colors::Yuv,
        // At low zooms, encoding takes most of the time, so the preset is a quick one.
        // `-mbtree` and `-rc-lookahead` keep its files small.
        arguments: "-preset superfast -mbtree 1 -rc-lookahead 10 -crf 18 -movflags +faststart",
    },
    Codec {
        name: "webm",
        max_side: 16384,
        max_fps: f64::INFINITY,
        encoder: "libvpx-vp9",
        colors: Colors::Yuv,
        // The real-time mode takes a fifth of the CPU time, for files that are up to a quarter larger.
        arguments: "-crf 28 -b:v 0 -deadline realtime -cpu-used 6 -row-mt 1",
    },
    Codec {
        name: "gif",
        max_side: 65535,
        max_fps: 50.0, // browsers stretch a delay under 0.02 s to 0.1 s
        encoder: "gif",
        colors: Colors::Indexed,
        arguments: "-loop 0",
    },
];

impl Codec {
    /// The codec that a file's extension names.
    pub fn of(path: &Path) -> Option<&'static Codec> {
        let extension = path.extension()?;
        CODECS
            .iter()
            .find(|codec| extension.eq_ignore_ascii_case(codec.name))
    }

    /// Refuses a size that this kind of file cannot have.
    pub fn check_size(&self, size: [usize; 2]) -> Result<(), Error> {
        let Codec { name, max_side, .. } = self;
        for (setting, pixels) in ["width", "height"].into_iter().zip(size) {
            if pixels > *max_side {
                let reason =
                    format!("the limit for a .{name} is {max_side}. A folder of frames has none");
                return Err(Error::setting(setting, pixels, reason));
            }
        }
        let [width, height] = size;
        if (width + BORDER) * (height + BORDER) >= MAX_PIXELS {
            let reason = format!(
                "with a height of {height}, that is past ffmpeg's limit of about 260 million pixels"
            );
            return Err(Error::setting("width", width, reason));
        }
        Ok(())
    }

    /// Makes the video `path` from the PPM frames of this size that `feed` writes.
    pub fn encode(
        &self,
        size: [usize; 2],
        fps: f64,
        path: &Path,
        feed: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let cannot_run = |cause: io::Error| {
            Error::Failed(format!(
                "cannot run ffmpeg: {cause}. Install it, or give -o a folder"
            ))
        };
        let mut ffmpeg = self.command(size, fps, path).spawn().map_err(cannot_run)?;
        let input = ffmpeg.stdin.take();
        let messages = ffmpeg.stderr.take();
        let (fed, messages) = thread::scope(|scope| {
            let messages = scope.spawn(|| messages.map(first_part));
            let fed = input.map_or(Ok(()), |mut input| feed(&mut input));
            (fed, messages.join().ok().flatten().unwrap_or_default())
        });
        let status = ffmpeg.wait().map_err(cannot_run)?;
        let is_empty = |file: Metadata| file.is_file() && file.len() == 0;
        let problem = match fed {
            Ok(()) | Err(Error::Io(_)) if !status.success() => format!("failed ({status})"),
            Err(Error::Io(_)) => "stopped before the last frame".into(),
            // Some versions exit with 0 although they could not finish the file.
            Ok(()) if messages.lines().any(|line| line.contains("Error ")) => "failed".into(),
            Ok(()) if path.metadata().is_ok_and(is_empty) => "wrote nothing".into(),
            other => return other,
        };
        let message = self
            .missing_encoder()
            .unwrap_or_else(|| format!("ffmpeg {problem}\n{messages}"));
        Err(Error::Failed(message.trim_end().into()))
    }

    /// A message that lists the outputs that would work, if ffmpeg lacks this encoder.
    fn missing_encoder(&self) -> Option<String> {
        let output = Command::new("ffmpeg")
            .args(["-hide_banner", "-encoders"])
            .output()
            .ok()?;
        let list = String::from_utf8_lossy(&output.stdout);
        // Each line has an encoder's abilities, its name and a description.
        let is_listed = |codec: &&Codec| {
            list.lines()
                .any(|line| line.split_whitespace().nth(1) == Some(codec.encoder))
        };
        if !list.starts_with("Encoders:") || is_listed(&self) {
            return None;
        }
        let others: String = CODECS
            .iter()
            .filter(is_listed)
            .map(|codec| format!("a .{} or ", codec.name))
            .collect();
        let Codec { name, encoder, .. } = self;
        Some(format!(
            "this ffmpeg was built without {encoder}, which a .{name} needs. \
             Give -o {others}a folder, or install an ffmpeg that has it"
        ))
    }

    /// The filters from our frames of this size to those that the encoder takes.
    fn filter(&self, size: [usize; 2]) -> String {
        match (self.colors, size.map(|side| side % 2)) {
            (Colors::Indexed, _) => INDEXED_FILTER.into(),
            (Colors::Yuv, [0, 0]) => YUV_FILTER.into(),
            (Colors::Yuv, [right, bottom]) => {
                let border = format!("fillborders=right={right}:bottom={bottom}:mode=smear");
                format!("pad=iw+{right}:ih+{bottom},{border},{YUV_FILTER}")
            }
        }
    }

    /// The ffmpeg command that reads PPM frames of this size from stdin, and writes `path`.
    fn command(&self, size: [usize; 2], fps: f64, path: &Path) -> Command {
        // With this prefix, no name can pass for an option or a protocol.
        let mut output = OsString::from("file:");
        output.push(path);

        let mut command = Command::new("ffmpeg");
        command
            .args("-loglevel error -xerror -y".split(' '))
            .args(format!("-f image2pipe -c:v ppm -framerate {fps} -i pipe:0").split(' '))
            .args(["-vf", &self.filter(size), "-c:v", self.encoder])
            .args(self.arguments.split(' '));
        if self.colors == Colors::Yuv {
            command.args(YUV_TAGS.split(' '));
        }
        command
            .args(["-f", self.name])
            .arg(output)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::piped());
        command
    }
}

/// The start of ffmpeg's messages. The rest is read and dropped, so that ffmpeg never waits.
fn first_part(mut messages: impl Read) -> String {
    let mut text = Vec::new();
    let _ = messages
        .by_ref()
        .take(MAX_MESSAGE_BYTES)
        .read_to_end(&mut text);
    let _ = io::copy(&mut messages, &mut io::sink());
    String::from_utf8_lossy(&text).into_owned()
}
