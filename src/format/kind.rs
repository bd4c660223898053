//! The kinds of file that a picture can be saved as.

use std::path::Path;

use crate::support::error::{Error, Result};

/// A kind of picture file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// 8-bit RGB, with the scene's settings inside.
    Png,
    /// Binary PPM (P6).
    Ppm,
    /// Escape counts for NumPy, of shape (height, width), and -1 inside the set. They are `<i4`, or
    /// `<i8` if max-iter is over 2147483647.
    /// There is one for each pixel's centre, whatever the scene's samples and axes.
    Npy,
}

impl Format {
    /// The format that a file's extension names, in any letter case.
    pub fn of(path: &Path) -> Result<Format> {
        const EXPECTED: &str = "the name must end in .png, .ppm or .npy";
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        match extension.to_str() {
            Some("png") => Ok(Format::Png),
            Some("ppm") => Ok(Format::Ppm),
            Some("npy") => Ok(Format::Npy),
            _ => Err(Error::setting("output", path.display(), EXPECTED)),
        }
    }
}
