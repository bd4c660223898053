//! Palettes in files: Fractint's `.map`, GIMP's `.gpl`, and Kalles Fraktaler's `.kfp` and `.kfr`.

use super::{Palette, Rgb};
use crate::format::{png, text};
use crate::support::error::quoted;

const GIMP_SIGN: &str = "GIMP Palette";

/// The number of colours that Fractint reads. It ignores whatever follows them.
const FRACTINT_COLORS: usize = 256;

impl Palette {
    /// Reads a file of any of these kinds, whatever its name.
    pub fn from_file(bytes: &[u8]) -> Result<Palette, String> {
        for (kind, signature) in [("JPEG", text::JPEG_SIGNATURE), ("PNG", &png::SIGNATURE[..])] {
            if bytes.starts_with(signature) {
                return Err(format!(
                    "it is a {kind}. Give a .map, a .gpl, a .kfp or a .kfr"
                ));
            }
        }
        let text = text::decode(bytes);
        if text.trim_start().starts_with(GIMP_SIGN) {
            return gimp(&text);
        }
        let value_of = |wanted: &str| {
            let mut lines = text.lines();
            let first = lines.find_map(|line| {
                let (key, value) = line.split_once(':')?;
                key.trim().eq_ignore_ascii_case(wanted).then_some(value)
            })?;
            // A long list may have been wrapped.
            let rest = lines.take_while(|line| !line.contains(':'));
            let is_numbers = |line: &&str| {
                line.chars()
                    .all(|c| c.is_ascii_digit() || ", \t".contains(c))
            };
            Some(first.to_owned() + &rest.filter(is_numbers).collect::<String>())
        };
        match value_of("Colors") {
            Some(list) => kalles(&list),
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
    let mut lines = numbered_lines(text);
    // Authors sign a full palette in plain words.
    let is_words =
        |(line, _): &(&str, usize)| color(line).is_none() && line.contains(char::is_alphabetic);
    let after = lines.get(FRACTINT_COLORS..).unwrap_or_default();
    if after.iter().all(is_words) {
        lines.truncate(FRACTINT_COLORS);
    }
    colors(lines)
}

/// A `.gpl` is a `.map` with a heading, whose comments are the colours' names.
fn gimp(text: &str) -> Result<Palette, String> {
    let is_heading = |line: &str| {
        [GIMP_SIGN, "Name:", "Columns:", "Channels:"]
            .iter()
            .any(|start| line.starts_with(start))
    };
    let mut lines = numbered_lines(text);
    lines.retain(|(line, _)| !is_heading(line));
    colors(lines)
}

/// The lines that are neither empty nor comments, with their numbers.
fn numbered_lines(text: &str) -> Vec<(&str, usize)> {
    let lines = text.lines().map(str::trim).zip(1..);
    let is_comment = |line: &str| line.starts_with([';', '#']) || line.starts_with("//");
    lines
        .filter(|(line, _)| !line.is_empty() && !is_comment(line))
        .collect()
}

fn colors(lines: Vec<(&str, usize)>) -> Result<Palette, String> {
    let read = |(line, number)| {
        color(line).ok_or_else(|| {
            let found = quoted(line);
            format!("line {number}: expected three numbers from 0 to 255, found {found}")
        })
    };
    Palette::from_colors(lines.into_iter().map(read).collect::<Result<_, _>>()?)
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
