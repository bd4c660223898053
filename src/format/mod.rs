//! From rows to bytes.

mod checksum;
mod deflate;
mod huffman;
mod inflate;
mod output;
pub mod png;
pub mod png_text;
pub mod text;
pub mod toml;

use std::path::Path;

pub use output::OutputFile;

use crate::support::error::{Error, Result};

/// A kind of picture file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// 8-bit RGB, with the scene's settings inside.
    Png,
    /// Binary PPM (P6).
    Ppm,
    /// Escape counts for NumPy: `<i4`, shape (height, width), -1 inside the set.
    /// There is one for each pixel's centre, whatever the scene's samples and axes.
    Npy,
}

impl Format {
    /// The format that a file's extension names, in any letter case.
    pub fn of(path: &Path) -> Result<Format> {
        match path
            .extension()
            .unwrap_or_default()
            .to_ascii_lowercase()
            .to_str()
        {
            Some("png") => Ok(Format::Png),
            Some("ppm") => Ok(Format::Ppm),
            Some("npy") => Ok(Format::Npy),
            _ => Err(Error::setting(
                "output",
                path.display(),
                "the name must end in .png, .ppm or .npy",
            )),
        }
    }
}

pub fn ppm_header([width, height]: [usize; 2]) -> Vec<u8> {
    format!("P6\n{width} {height}\n255\n").into_bytes()
}

/// Version 1.0 of NumPy's format, padded so that the data starts at byte 128.
pub fn npy_header([width, height]: [usize; 2]) -> Vec<u8> {
    let layout =
        format!("{{'descr': '<i4', 'fortran_order': False, 'shape': ({height}, {width}), }}");
    let text = format!("{layout:<117}\n");
    [
        b"\x93NUMPY\x01\x00",
        &(text.len() as u16).to_le_bytes()[..],
        text.as_bytes(),
    ]
    .concat()
}

/// Adds counts to the data of a `.npy`.
pub fn push_npy_counts(counts: &[f64], data: &mut Vec<u8>) {
    let whole = |count: f64| if count.is_finite() { count as i32 } else { -1 };
    data.extend(counts.iter().flat_map(|&count| whole(count).to_le_bytes()));
}
