//! Files that hold a view: our PNGs, and the locations and PNGs of two other programs.

mod fields;
mod fraktaler;
mod kalles;

use std::io::Read;

pub use fields::Location;

use super::Settings;
use crate::format::{png, png_text, text};

/// Reads a file of any of these kinds, whatever its name.
pub fn read(mut file: impl Read) -> Result<Location, String> {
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
        (Some(own), _) => {
            let settings = own.parse::<Settings>().map_err(|cause| cause.to_string())?;
            Ok(Location {
                settings,
                warning: None,
            })
        }
        (None, others) => {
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
fn foreign(text: &str) -> Option<Result<Location, String>> {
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
