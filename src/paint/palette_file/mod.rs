//! Palettes as text: lists of hex colours, tables of numbers, and Kalles Fraktaler's `.kfp` and `.kfr`.

mod hex;
mod line;
mod rows;

use super::palette::Spacing;
use super::{Palette, Rgb};
use crate::format::{png, text};
use crate::support::error::quoted;
use line::Line;
use rows::Rest;

const GIMP_SIGN: &str = "GIMP Palette";

/// A file that has this and a name in a comment is spaced like the palette of that name.
const SPACING_SIGN: &str = "spaced like ";

impl Palette {
    /// Whether a text is meant as a list of colours, and not as a name.
    pub fn is_list(text: &str) -> bool {
        let words = hex::words(text);
        text.contains(['#', ','])
            || words.iter().all(|word| hex::color(word).is_some()) && !words.is_empty()
    }

    /// Reads a list of hex colours. With `gray:` or the like before it, it is spaced like that palette.
    pub fn from_list(text: &str) -> Result<Palette, String> {
        let named = text.split_once(':');
        match named.and_then(|(name, list)| Some((Spacing::named(name.trim())?, list))) {
            Some((spacing, list)) => Palette::from_colors(Some(spacing), hex::list(list)?),
            None => Palette::from_colors(None, hex::list(text)?),
        }
    }

    /// Reads a file of any of these kinds, whatever its name.
    pub fn from_file(bytes: &[u8]) -> Result<Palette, String> {
        for (kind, signature) in [("JPEG", text::JPEG_SIGNATURE), ("PNG", &png::SIGNATURE[..])] {
            if bytes.starts_with(signature) {
                let advice = "Give a .map, a .gpl, a .kfp or a .kfr";
                return Err(format!("it is a {kind}. {advice}"));
            }
        }
        let text = text::decode(bytes);
        let lines = text.lines().map(str::trim).zip(1..);
        let lines = lines.map(|(text, number)| Line { text, number });
        let lines: Vec<Line> = lines.filter(|line| !line.text.is_empty()).collect();
        if text.trim_start().starts_with(GIMP_SIGN) {
            return Palette::from_colors(None, rows::in_lines(&lines, Rest::Name)?);
        }
        let value_of = |wanted: &str| {
            let mut lines = text.lines();
            let first = lines.find_map(|line| {
                let (key, value) = line.split_once(':')?;
                key.trim().eq_ignore_ascii_case(wanted).then_some(value)
            })?;
            // A long list may have been wrapped.
            let rest = lines.take_while(|line| !line.contains(':'));
            let is_in_a_list = |c: char| c.is_ascii_digit() || ", \t".contains(c);
            let is_numbers = |line: &&str| line.chars().all(is_in_a_list);
            Some(first.to_owned() + &rest.filter(is_numbers).collect::<String>())
        };
        // Another kind of file may have the word in its heading.
        let has_numbers = |list: &String| {
            list.trim_start().starts_with(|c: char| c.is_ascii_digit()) && list.contains(',')
        };
        match value_of("Colors").filter(|list| has_numbers(list) || value_of("Re").is_some()) {
            Some(list) => kalles(&list),
            None if value_of("Re").is_some() => Err("this location has no Colors".into()),
            None => {
                let after_sign = text.split_once(SPACING_SIGN).unwrap_or_default().1;
                let name = after_sign.split_whitespace().next();
                Palette::from_colors(name.and_then(Spacing::named), listed_colors(&lines)?)
            }
        }
    }
}

/// The colours of a table of numbers, or else of a list in hex.
fn listed_colors(lines: &[Line]) -> Result<Vec<Rgb>, String> {
    const EXPECTED: &str = "expected three numbers from 0 to 255, or a colour such as #ff851b";
    let colors = if lines.iter().any(rows::is_row) {
        rows::in_lines(lines, Rest::Anything)?
    } else {
        hex::in_lines(lines)?
    };
    match lines.iter().find(|line| !line.is_comment()) {
        Some(first) if colors.is_empty() => Err(first.refusal(EXPECTED)),
        _ => Ok(colors),
    }
}

/// Kalles Fraktaler lists blue, green and red for each colour, with a comma after each number.
fn kalles(list: &str) -> Result<Palette, String> {
    let mut channels: Vec<u8> = Vec::new();
    for word in list.trim().split_terminator(',').map(str::trim) {
        let expected = "in Colors, expected a number from 0 to 255";
        let refusal = |_| format!("{expected}, found {}", quoted(word));
        channels.push(word.parse().map_err(refusal)?);
    }
    let (colors, []) = channels.as_chunks() else {
        return Err("in Colors, expected three numbers for each colour".into());
    };
    let colors = colors.iter().map(|&[blue, green, red]| [red, green, blue]);
    Palette::from_colors(None, colors.collect())
}
