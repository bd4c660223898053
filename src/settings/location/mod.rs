//! Files that hold a view: our PNGs, and the locations and PNGs of two other programs.

mod fields;
mod fraktaler;
mod kalles;

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use super::Settings;
use crate::format::png_text::Texts;
use crate::format::{png, png_text, text};
use crate::support::error::Error;

impl Settings {
    /// The settings in any file that `fractals render --from` opens: one of our PNGs, or another
    /// program's location. See [`warnings`](Self::warnings) for what had to be left out.
    ///
    /// ```
    /// let path = std::env::temp_dir().join("valley.kfr");
    /// std::fs::write(&path, "Re: -0.75\nIm: 0.1\nZoom: 40\nRatio: 370\n")?;
    /// let settings = julia::Settings::open(&path)?;
    /// assert_eq!(settings.get("center").as_deref(), Some("-0.75,0.1"));
    /// assert_eq!(settings.warnings().len(), 1);
    /// # std::fs::remove_file(path)?;
    /// # Ok::<(), julia::Error>(())
    /// ```
    pub fn open(path: impl AsRef<Path>) -> Result<Settings, Error> {
        let path = path.as_ref();
        let file = File::open(path).map_err(|cause| Error::reading(path, cause))?;
        read(BufReader::new(file)).map_err(|cause| Error::reading(path, cause))
    }

    /// How the picture will differ from that of the program whose file was opened.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Reads a file of any of these kinds, whatever its name.
pub fn read(mut file: impl Read) -> Result<Settings, String> {
    let mut start = Vec::new();
    file.by_ref()
        .take(8)
        .read_to_end(&mut start)
        .map_err(|cause| cause.to_string())?;
    let file = start.chain(file);
    if start != png::SIGNATURE {
        let text = text::decode(&text::read(file).map_err(|cause| cause.to_string())?);
        return foreign(&text).unwrap_or(Err("it is not a PNG, a .kfr or a .f3.toml".into()));
    }
    match png_text::read(file).map_err(|cause| cause.to_string())? {
        Texts::Own(own) => own.parse().map_err(|cause: Error| cause.to_string()),
        Texts::Foreign(others) => {
            let found = others
                .iter()
                .find_map(|other| foreign(&text::decode(other.as_bytes())));
            found.unwrap_or(Err(
                "the PNG has no settings from fractals, Kalles Fraktaler or Fraktaler 3 in it"
                    .into(),
            ))
        }
    }
}

/// `None` if the text is neither program's.
fn foreign(text: &str) -> Option<Result<Settings, String>> {
    let has_line = |starts: &[&str]| {
        let mut lines = text
            .lines()
            .map(|line| line.to_ascii_lowercase().replace([' ', '\t', '"'], ""));
        lines.any(|line| starts.iter().any(|start| line.starts_with(start)))
    };
    if has_line(&["re:", "im:", "fractaltype:", "hybridformula:"]) {
        return Some(kalles::read(text));
    }
    let marks = [
        "program=fraktaler",
        "location.",
        "location=",
        "[location]",
        "[[formula]]",
        "bailout.",
        "[bailout]",
    ];
    has_line(&marks).then(|| fraktaler::read(text))
}
