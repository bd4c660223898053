//! Hex colours, and lists of nothing else, as `--palette` takes them.

use super::line::Line;
use super::refusal::Result;
use super::word::{self, Word};
use crate::paint::Rgb;

pub const EXPECTED_HEX: &str = "expected a colour such as #ff851b";

/// The host in a Coolors address, whose last part is a list of colours.
const COOLORS: &str = "coolors.co";

/// Where a colour of eight digits has its opacity.
#[derive(Clone, Copy, PartialEq)]
pub enum Opacity {
    /// As in Paint.NET's `FFRRGGBB`.
    First,
    /// As in CSS's `#rrggbbff`, which needs its `#`.
    Last,
}

/// Reads `#rrggbb`, `#rgb`, or an opaque colour of eight digits. The `#` is optional, and may be `0x`.
/// An error is the rest of a sentence that starts with the word.
fn color(word: &str, opacity: Opacity) -> std::result::Result<Rgb, &'static str> {
    const NOT_A_COLOR: &str = "is not a colour such as #ff851b";
    let digits: Vec<u8> = word::without_prefix(word)
        .chars()
        .map(|c| c.to_digit(16).map(|digit| digit as u8))
        .collect::<Option<_>>()
        .ok_or(NOT_A_COLOR)?;
    let six_digits = match (&digits[..], opacity) {
        (all, Opacity::First) if all.len() != 8 => {
            return Err("is not eight digits such as FFFF851B");
        }
        (&[red, green, blue], _) => &[red, red, green, green, blue, blue],
        (all @ [_, _, _, _, _, _], _) => all,
        ([15, 15, rest @ ..], Opacity::First) if rest.len() == 6 => rest,
        ([rest @ .., 15, 15], Opacity::Last) if rest.len() == 6 && word.starts_with('#') => rest,
        (_, Opacity::First) => return Err("is not opaque: start it with FF"),
        (all, Opacity::Last) if all.len() == 8 => {
            return Err("may have its opacity first or last. Leave the opacity out");
        }
        _ => return Err(NOT_A_COLOR),
    };
    Ok([0, 2, 4].map(|index| 16 * six_digits[index] + six_digits[index + 1]))
}

/// Reads a word of a file as a colour.
pub fn color_on(line: &Line, word: &Word, opacity: Opacity) -> Result<Rgb> {
    color(word.text, opacity).map_err(|problem| line.refusal_of_word(word, problem))
}

/// Whether two colours differ by no more than the rounding of their channels.
pub fn is_about(one: Rgb, other: Rgb) -> bool {
    one.iter().zip(other).all(|(a, b)| a.abs_diff(b) <= 1)
}

/// The words of a list. Dashes may join colours of six digits, as they do in a Coolors address.
fn words_of_list(text: &str) -> Vec<&str> {
    let text = match text.rsplit_once('/') {
        Some((address, last_part)) if address.contains(COOLORS) => last_part,
        _ => text,
    };
    let is_six_digits = |part: &str| word::without_prefix(part).len() == 6;
    let mut words = Vec::new();
    for word in text.split(|c| word::is_separator(c) && !matches!(c, '/' | '\\')) {
        if word.split('-').any(is_six_digits) {
            words.extend(word.split('-'));
        } else if !word.is_empty() {
            words.push(word);
        }
    }
    words
}

/// Whether a text is meant as a list of colours: it has a `#` or a comma, or most of its words are hex.
pub fn is_list(text: &str) -> bool {
    let words = words_of_list(text);
    let is_hex = |word: &&&str| word.len() >= 3 && word::is_hex_digits(word::without_prefix(word));
    text.contains(['#', ',']) || 2 * words.iter().filter(is_hex).count() > words.len()
}

/// Reads a list in which every word is a colour.
pub fn list(text: &str) -> Result<Vec<Rgb>> {
    let words = words_of_list(text);
    let channels: Option<Vec<u8>> = words.iter().map(|word| word.parse().ok()).collect();
    if let Some(channels @ [red, green, blue, ..]) = channels.as_deref()
        && channels.len() % 3 == 0
        && words.iter().all(|word| word.len() <= 3)
    {
        let decimal = format!("#{red:02x}{green:02x}{blue:02x}");
        return Err(if words.iter().all(|word| word.len() == 3) {
            let short = format!("#{} for short hex colours", words[..3].join(",#"));
            format!(
                "the numbers have two readings: write {decimal} for red, green and blue, or {short}"
            )
        } else {
            format!("write red, green and blue in hex, as {decimal}")
        });
    }
    words
        .iter()
        .zip(1..)
        .map(|(word, number)| {
            color(word, Opacity::Last).map_err(|problem| format!("colour {number} {problem}"))
        })
        .collect()
}
