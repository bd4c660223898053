//! Palettes in files: Fractint's `.map`, and Kalles Fraktaler's `.kfp` and `.kfr`.

use super::{Palette, Rgb};
use crate::format::{png, text};
use crate::support::error::quoted;

impl Palette {
    /// Reads a file of any of these kinds, whatever its name.
    pub fn from_file(bytes: &[u8]) -> Result<Palette, String> {
        for (kind, signature) in [("JPEG", text::JPEG_SIGNATURE), ("PNG", &png::SIGNATURE[..])] {
            if bytes.starts_with(signature) {
                return Err(format!("it is a {kind}. Give a .map, a .kfp or a .kfr"));
            }
        }
        let text = text::decode(bytes);
        let value_of = |wanted: &str| {
            let mut pairs = text.lines().filter_map(|line| line.split_once(':'));
            pairs
                .find(|(key, _)| key.trim().eq_ignore_ascii_case(wanted))
                .map(|(_, value)| value)
        };
        match value_of("Colors") {
            Some(list) => kalles(list),
            None if value_of("Re").is_some() => Err("this location has no Colors".into()),
            None => map(&text),
        }
    }
}

/// Kalles Fraktaler lists blue, green and red for each colour, with a comma after each number.
fn kalles(list: &str) -> Result<Palette, String> {
    let channel = |word: &str| {
        let refusal = |_| {
            format!(
                "in Colors, expected a number from 0 to 255, found {}",
                quoted(word.trim())
            )
        };
        word.trim().parse::<u8>().map_err(refusal)
    };
    let channels: Vec<u8> = list
        .trim()
        .split_terminator(',')
        .map(channel)
        .collect::<Result<_, _>>()?;
    let (colors, []) = channels.as_chunks() else {
        return Err("in Colors, expected three numbers for each colour".into());
    };
    Palette::from_colors(
        colors
            .iter()
            .map(|&[blue, green, red]| [red, green, blue])
            .collect(),
    )
}

/// A `.map` has red, green and blue from 0 to 255 on each line, then any comment.
fn map(text: &str) -> Result<Palette, String> {
    let lines = text.lines().map(str::trim).zip(1..);
    let is_comment = |line: &str| line.starts_with([';', '#']) || line.starts_with("//");
    let colors = lines
        .filter(|(line, _)| !line.is_empty() && !is_comment(line))
        .map(|(line, number)| {
            color(line).ok_or_else(|| {
                format!(
                    "line {number}: expected three numbers from 0 to 255, found {}",
                    quoted(line)
                )
            })
        });
    Palette::from_colors(colors.collect::<Result<_, _>>()?)
}

fn color(line: &str) -> Option<Rgb> {
    let mut words = line
        .split(|c: char| c.is_whitespace() || c == ',')
        .filter(|word| !word.is_empty());
    let red = words.next()?;
    let green = words.next()?;
    let last = words.next()?;
    // A comment may touch the last number, but a fraction or a slip such as 2O5 is no comment.
    let blue = last
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '.')
        .next()?;
    // Some programs write 256 for full brightness.
    let value = |word: &str| word.parse().ok().or((word == "256").then_some(255));
    Some([value(red)?, value(green)?, value(blue)?])
}
