//! Fractint's `.map` files: red, green and blue from 0 to 255 on each line, then any comment.

use super::{Palette, Rgb};
use crate::format::text;
use crate::support::error::quoted;

impl Palette {
    pub fn from_map(bytes: &[u8]) -> Result<Palette, String> {
        parse(&text::decode(bytes))
    }
}

fn parse(text: &str) -> Result<Palette, String> {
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
