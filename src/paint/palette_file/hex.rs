//! Lists of hex colours, as people type them and as web pages and scripts write them.

use super::line::Line;
use crate::paint::Rgb;
use crate::support::error::quoted;

/// The words of a text, without the marks that a list may have between and around them.
pub fn words(text: &str) -> Vec<&str> {
    let is_mark = |c: char| c.is_whitespace() || ",;:=|'\"‘’“”()[]{}".contains(c);
    let words = text.split(is_mark);
    words.filter(|word| !word.is_empty()).collect()
}

/// The digits after a `#` or a `0x`, if the word starts with one.
fn marked(word: &str) -> Option<&str> {
    const MARKS: [&str; 3] = ["#", "0x", "0X"];
    MARKS.iter().find_map(|mark| word.strip_prefix(mark))
}

/// Reads `#rrggbb` or `#rgb`. The `#` is optional, and may be `0x`.
pub fn color(word: &str) -> Option<Rgb> {
    let digits = marked(word).unwrap_or(word).chars();
    let digits = digits.map(|c| Some(c.to_digit(16)? as u8));
    let digits: Vec<u8> = digits.collect::<Option<_>>()?;
    match digits[..] {
        [r, g, b] => Some([17 * r, 17 * g, 17 * b]),
        [_, _, _, _, _, _] => Some([0, 2, 4].map(|i| 16 * digits[i] + digits[i + 1])),
        _ => None,
    }
}

/// A list in which every word is a colour.
pub fn list(text: &str) -> Result<Vec<Rgb>, String> {
    let words = words(text);
    let channels: Option<Vec<u8>> = words.iter().map(|word| word.parse().ok()).collect();
    if let Some(channels @ [red, green, blue, ..]) = channels.as_deref()
        && channels.len() % 3 == 0
    {
        let decimal = format!("#{red:02x}{green:02x}{blue:02x}");
        return Err(if words.iter().all(|word| color(word).is_some()) {
            let short = format!("#{} for short hex colours", words[..3].join(",#"));
            format!(
                "the numbers have two readings: write {decimal} for red, green and blue, or {short}"
            )
        } else {
            format!("write red, green and blue in hex, as {decimal}")
        });
    }
    let read = |(word, number): (&&str, usize)| {
        color(word).ok_or(format!("colour {number} is not like #ff851b"))
    };
    words.iter().zip(1..).map(read).collect()
}

/// The colours in the lines of a file, which may have a heading, comments, and names beside them.
pub fn in_lines(lines: &[Line]) -> Result<Vec<Rgb>, String> {
    let has_a_digit = |word: &str| word.contains(|c: char| c.is_ascii_digit());
    let is_hex = |word: &str| word.chars().all(|c| c.is_ascii_hexdigit());
    // A slip such as #26465g is meant as a colour, but #comment is not.
    let is_marked =
        |word: &&str| marked(word).is_some_and(|rest| has_a_digit(rest) || color(word).is_some());
    let is_decimal = |word: &&str| word.len() == 3 && word.parse::<u8>().is_ok();
    let mut colors = Vec::new();
    for line in lines {
        let words = words(line.text);
        if line.is_comment() && !words.first().is_some_and(is_marked) {
            continue;
        }
        let is_long = |word: &&str| matches!(word.len(), 6 | 8) && is_hex(word);
        let meant: Vec<&str> = if words.iter().any(is_marked) {
            let is_meant = |word: &&str| is_marked(word) || is_long(word) && has_a_digit(word);
            words.iter().copied().filter(is_meant).collect()
        } else if words.iter().all(|word| color(word).is_some()) && !words.iter().all(is_decimal) {
            words.clone()
        } else {
            let is_meant = |word: &&str| word.len() >= 5 && is_hex(word) && has_a_digit(word);
            words.iter().copied().filter(is_meant).collect()
        };
        let is_heading = colors.is_empty();
        if meant.is_empty() && !words.is_empty() && !is_heading {
            return Err(line.refusal("expected a colour such as #ff851b"));
        }
        for word in meant {
            colors.push(color(word).ok_or_else(|| {
                let cause = match marked(word).unwrap_or(word).len() {
                    8 => "may have its opacity first or last. Leave the opacity out",
                    _ => "is not a colour such as #ff851b",
                };
                format!("line {}: {} {cause}", line.number, quoted(word))
            })?);
        }
    }
    Ok(colors)
}
