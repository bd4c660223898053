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
    /// Whether width and height must be even, as they must for colour at half resolution.
    even: bool,
    pub max_fps: f64,
    /// The most pixels along a side that ffmpeg's encoder takes.
    max_side: usize,
    filter: &'static str,
    arguments: &'static str,
}

/// Browsers play colour at half resolution, and need to be told which standard it follows.
/// The last is the name of sRGB's curve.
const TO_VIDEO_COLORS: &str = "scale=out_color_matrix=bt709:out_range=tv,format=yuv420p,\
    setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1";

/// ffmpeg takes no frame with as many pixels as this, counting a border that it adds to each side.
const MAX_PIXELS: usize = 1 << 28;
const BORDER: usize = 128;

const CODECS: [Codec; 3] = [
    Codec {
        name: "mp4",
        max_side: 16384,
        max_fps: f64::INFINITY,
        even: true,
        filter: TO_VIDEO_COLORS,
        // Encoding is most of a shallow flight's time. The look ahead keeps this quick preset's files small.
        arguments: "-c:v libx264 -preset superfast -mbtree 1 -rc-lookahead 10 -crf 18 -movflags +faststart",
    },
    Codec {
        name: "webm",
        max_side: 16384,
        max_fps: f64::INFINITY,
        even: true,
        filter: TO_VIDEO_COLORS,
        arguments: "-c:v libvpx-vp9 -crf 28 -b:v 0 -cpu-used 5 -row-mt 1",
    },
    Codec {
        name: "gif",
        max_side: 65535,
        max_fps: 50.0, // browsers stretch a delay under 0.02 s to 0.1 s
        even: false,
        // A palette for each frame: one for the whole film would hold all frames in memory.
        filter: "split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1:dither=bayer",
        arguments: "-loop 0",
    },
];

impl Codec {
    pub fn of(path: &Path) -> Option<&'static Codec> {
        let extension = path.extension()?;
        let is_named = |codec: &&Codec| extension.eq_ignore_ascii_case(codec.name);
        CODECS.iter().find(is_named)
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
            let advice = "Install it, or give -o a folder";
            Error::Failed(format!("cannot run ffmpeg: {cause}. {advice}"))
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
        let message = format!("ffmpeg {problem}\n{messages}");
        Err(Error::Failed(message.trim_end().into()))
    }

    fn command(&self, size: [usize; 2], fps: f64, path: &Path) -> Command {
        let mut filter = self.filter.to_string();
        if self.even && size.iter().any(|side| side % 2 == 1) {
            let [right, bottom] = size.map(|side| side % 2);
            let border = format!("fillborders=right={right}:bottom={bottom}:mode=smear");
            filter = format!("pad=iw+{right}:ih+{bottom},{border},{filter}");
        }
        // With this prefix, no name can pass for an option or a protocol.
        let mut output = OsString::from("file:");
        output.push(path);

        let mut command = Command::new("ffmpeg");
        command.args("-loglevel error -xerror -y".split(' '));
        command.args(format!("-f image2pipe -c:v ppm -framerate {fps} -i pipe:0").split(' '));
        command.args(["-vf", &filter]);
        command.args(self.arguments.split(' '));
        command.args(["-f", self.name]).arg(output);
        command.stdin(Stdio::piped());
        command.stdout(Stdio::null()).stderr(Stdio::piped());
        command
    }
}

/// Reads everything, so that the writer never waits, and keeps the start.
fn first_part(mut messages: impl Read) -> String {
    let mut text = Vec::new();
    let _ = messages.by_ref().take(2000).read_to_end(&mut text);
    let _ = io::copy(&mut messages, &mut io::sink());
    String::from_utf8_lossy(&text).into_owned()
}
