//! The `Colors` of Kalles Fraktaler's `.kfp` and `.kfr`, whose lines are keys with values.

use super::refusal::Result;
use crate::paint::Rgb;
use crate::support::error::quoted;

/// The colours of a text, or `None` if it is not a file of Kalles Fraktaler.
pub fn colors(text: &str) -> Option<Result<Vec<Rgb>>> {
    let is_location = value_of(text, "Re").is_some();
    // Another kind of file may have a line such as `Colors: 16` in its heading.
    let is_list = |list: &String| {
        list.trim_start().starts_with(|c: char| c.is_ascii_digit()) && list.contains(',')
    };
    match value_of(text, "Colors") {
        Some(list) if is_location || is_list(&list) => Some(parse(&list)),
        _ if is_location => Some(Err("this location has no Colors".into())),
        _ => None,
    }
}

/// The value of a key, joined with the lines before the next key, since a long list may have been wrapped.
fn value_of(text: &str, wanted: &str) -> Option<String> {
    let mut lines = text.lines();
    let first = lines.find_map(|line| {
        let (key, value) = line.split_once(':')?;
        key.trim().eq_ignore_ascii_case(wanted).then_some(value)
    })?;
    let continues_list = |line: &&str| {
        line.trim_start()
            .starts_with(|c: char| c.is_ascii_digit() || c == ',')
    };
    let rest = lines
        .take_while(|line| !line.contains(':'))
        .filter(continues_list);
    Some(std::iter::once(first).chain(rest).collect())
}

/// Reads blue, green and red for each colour, with a comma after each number.
fn parse(list: &str) -> Result<Vec<Rgb>> {
    let channel = |word: &str| {
        word.parse().map_err(|_| {
            let found = quoted(word);
            format!("in Colors, expected a number from 0 to 255, found {found}")
        })
    };
    let channels: Vec<u8> = list
        .trim()
        .split_terminator(',')
        .map(str::trim)
        .map(channel)
        .collect::<Result<_>>()?;
    let (colors, []) = channels.as_chunks() else {
        return Err("in Colors, expected three numbers for each colour".into());
    };
    Ok(colors
        .iter()
        .map(|&[blue, green, red]| [red, green, blue])
        .collect())
}
