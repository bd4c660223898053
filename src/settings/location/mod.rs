//! Files that hold a view: our PNGs, and the locations and PNGs of four other programs.

mod deep_drill;
mod fields;
mod fraktaler;
mod import;
mod kalles;
mod rust_fractal;

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use super::Settings;
use crate::format::png_text::Texts;
use crate::format::{png, png_text, text, toml};
use crate::support::error::Error;
use fields::Fields;
use import::Import;

/// Starts of lines that mark a location as TOML, even if it is not valid.
const TOML_SIGNS: [&str; 4] = ["[location]", "location.", "real=", "imag="];

/// The reason for refusing a file that is of none of the kinds that hold a view.
pub const UNKNOWN_KIND: &str =
    "it is not a PNG, nor a location of Kalles Fraktaler, Fraktaler 3, DeepDrill or rust-fractal";

impl Settings {
    /// The settings in any file that `fractals render --from` opens: one of our PNGs, or another
    /// program's location. See [`warnings`](Self::warnings) for what had to be left out.
    ///
    /// ```
    /// let path = std::env::temp_dir().join("valley.kfr");
    /// std::fs::write(&path, "Re: -0.75\nIm: 0.1\nZoom: 40\nMirror: 1\n")?;
    /// let settings = julia::Settings::open(&path)?;
    /// assert_eq!(settings.get("center").as_deref(), Some("-0.75,0.1"));
    /// assert_eq!(settings.warnings().len(), 1);
    /// # std::fs::remove_file(path)?;
    /// # Ok::<(), julia::Error>(())
    /// ```
    pub fn open(path: impl AsRef<Path>) -> Result<Settings, Error> {
        open_under(path.as_ref(), &Settings::default())
    }

    /// How the picture will differ from that of the program whose file was opened.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Like [`Settings::open`], but a bad value does no harm if `overrides` has another for it.
pub fn open_under(path: &Path, overrides: &Settings) -> Result<Settings, Error> {
    let file = File::open(path).map_err(|cause| Error::reading(path, cause))?;
    read(&mut BufReader::new(file), overrides).map_err(|cause| Error::reading(path, cause))
}

/// Reads the settings in one of our PNGs or in another program's location, whatever the file's name.
pub fn read(file: &mut dyn Read, overrides: &Settings) -> Result<Settings, String> {
    let start = text::read_up_to(file, 8).map_err(|cause| cause.to_string())?;
    if start.starts_with(text::JPEG_SIGNATURE) {
        return Err("it is a JPEG, from which fractals reads no settings. \
            Give the PNG that it was made from, or a location such as a .kfr"
            .into());
    }
    if is_video(&start) {
        return Err("it is a video, not a PNG or a location. Give a PNG of the view, or a frame from a folder".into());
    }
    let mut file = start.chain(file);
    if start != png::SIGNATURE {
        let text = text::decode(&text::read(file).map_err(|cause| cause.to_string())?);
        return foreign(&text, overrides).unwrap_or(Err(UNKNOWN_KIND.into()));
    }
    match png_text::read(&mut file).map_err(|cause| cause.to_string())? {
        Texts::Own(own) => Settings::from_text(&own, overrides).map_err(|cause| cause.to_string()),
        Texts::Foreign(others) => {
            let unknown =
                "the PNG has no settings from fractals, Kalles Fraktaler or Fraktaler 3 in it";
            others
                .iter()
                .find_map(|other| foreign(&text::decode(other.as_bytes()), overrides))
                .unwrap_or(Err(unknown.into()))
        }
    }
}

/// Whether the first eight bytes of a file are those of an MP4, a WebM, a GIF, an MPEG or a Y4M.
fn is_video(start: &[u8]) -> bool {
    let signatures: [&[u8]; 4] = [b"\x1a\x45\xdf\xa3", b"GIF8", b"\0\0\x01\xba", b"YUV4MPEG"];
    start.ends_with(b"ftyp") || signatures.iter().any(|sign| start.starts_with(sign))
}

/// Reads a text as another program's location. Returns `None` if it looks like none of theirs.
fn foreign(text: &str, overrides: &Settings) -> Option<Result<Settings, String>> {
    let bare = |line: &str| line.to_ascii_lowercase().replace([' ', '\t', '"'], "");
    let has_line = |starts: &[&str]| {
        text.lines()
            .map(bare)
            .any(|line| starts.iter().any(|start| line.starts_with(start)))
    };
    let import = |fields: Fields, read: fn(&mut Import) -> Result<(), String>| {
        let mut import = Import::new(&fields, overrides);
        Some(read(&mut import).map(|()| import.settings))
    };
    if !has_line(&fraktaler::SIGNS)
        && let Some(fields) = deep_drill::fields(text)
    {
        return import(fields, deep_drill::read);
    }
    match toml::flatten(text).map(Fields) {
        Ok(fields) if fraktaler::is_own(&fields) => import(fields, fraktaler::read),
        Ok(fields) if rust_fractal::is_own(&fields) => import(fields, rust_fractal::read),
        _ if has_line(&kalles::SIGNS) => import(kalles::fields(text), kalles::read),
        Err(fault) if has_line(&fraktaler::SIGNS) || has_line(&TOML_SIGNS) => Some(Err(fault)),
        _ => None,
    }
}
