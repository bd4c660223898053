//! A folder of numbered frames, some of which may be there already.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use julia::internal::{OutputFile, Stranger, read_png_text, resume};
use julia::{Error, Film, Settings};

/// The extensions of pictures. An output with one of them was hardly meant as a folder.
const PICTURES: &str = "png ppm npy jpg jpeg webp apng avif tif tiff bmp";
/// The extensions of videos that we cannot write. They were hardly meant as folders either.
const VIDEOS: &str = "avi mkv mov qt m4v mpg mpeg mpe m1v m2v mp2 y4m yuv ogv ogg ogm wmv asf flv f4v swf \
    ts m2ts mts mxf vob 3gp 3g2 h264 264 h265 265 hevc av1 ivf vp9 mjpeg mjpg nut dv divx gifv rm rmvb";

pub struct FrameFolder<'a> {
    path: &'a Path,
}

impl FrameFolder<'_> {
    /// Refuses a `path` that cannot be a folder of frames, before any work is done. A missing folder is
    /// not made yet.
    pub fn new(path: &Path) -> Result<FrameFolder<'_>, Error> {
        let ending = path.extension().unwrap_or_default();
        let is_among = |list: &str| list.split(' ').any(|own| ending.eq_ignore_ascii_case(own));
        if (is_among(PICTURES) || is_among(VIDEOS) || path == Path::new("")) && !path.is_dir() {
            let reason = "expected a folder, or a name ending in .mp4, .webm or .gif. \
                For another kind of video, pipe -o - to your own encoder: see fractals zoom --help";
            return Err(Error::setting("output", path.display(), reason));
        }
        let folder = FrameFolder { path };
        if path.exists() {
            fs::create_dir_all(path).map_err(|cause| folder.unusable(cause))?;
        }
        Ok(folder)
    }

    pub fn frame_path(&self, index: usize) -> PathBuf {
        self.path.join(format!("{index:05}.png"))
    }

    /// Saves the frame `from` again, as the frame `to`.
    pub fn copy_frame(&self, from: usize, to: usize) -> Result<(), Error> {
        OutputFile::fill(&self.frame_path(to), |file| {
            io::copy(&mut fs::File::open(self.frame_path(from))?, file)?;
            Ok(())
        })
    }

    /// Makes the folder if need be, and lets `film` join on to its frames. Returns their numbers.
    pub fn resume(&self, film: &mut Film) -> Result<BTreeSet<usize>, Error> {
        let mut stored = Vec::new();
        for index in self.numbers().map_err(|cause| self.unusable(cause))? {
            stored.extend(self.read_frame(index)?.map(|frame| (index, frame)));
        }
        resume(film, &stored).map_err(|Stranger { index, setting }| {
            let why = match setting {
                Some(name) => format!("it was made with other settings (its {name} differs)"),
                None => "it was made with other settings, for a longer film".into(),
            };
            self.not_a_frame(index, why)
        })?;
        Ok(stored.into_iter().map(|(index, _)| index).collect())
    }

    /// The numbers of all entries in the folder that are named like frames.
    fn numbers(&self) -> io::Result<BTreeSet<usize>> {
        fs::create_dir_all(self.path)?;
        let mut numbers = BTreeSet::new();
        for entry in fs::read_dir(self.path)? {
            let name = entry?.file_name();
            let number = name
                .to_str()
                .and_then(|name| name.strip_suffix(".png"))
                .filter(|digits| digits.len() == 5)
                .and_then(|digits| digits.parse::<usize>().ok());
            numbers.extend(number);
        }
        Ok(numbers)
    }

    /// The settings in a frame, or `None` if its file is cut off.
    fn read_frame(&self, index: usize) -> Result<Option<Settings>, Error> {
        let path = self.frame_path(index);
        if !path.is_file() {
            return Err(self.not_a_frame(index, "it is not a file"));
        }
        let text = match read_png_text(&path) {
            Err(cause) if cause.kind() == ErrorKind::UnexpectedEof => return Ok(None),
            text => text.map_err(|cause| self.not_a_frame(index, cause))?,
        };
        text.parse()
            .map(Some)
            .map_err(|cause| self.not_a_frame(index, cause))
    }

    fn unusable(&self, cause: io::Error) -> Error {
        let path = self.path.display();
        Error::Failed(format!("cannot use {path} as a folder: {cause}"))
    }

    fn not_a_frame(&self, index: usize, why: impl std::fmt::Display) -> Error {
        Error::Failed(format!(
            "{} is not a frame of this film: {why}. Choose another folder, or empty this one",
            self.frame_path(index).display()
        ))
    }
}
