//! Values as people type and paste them. An error says what was expected.

use std::ops::{Range, RangeInclusive};

use super::framing::Bounds;
use super::numeral::{self, Comma};
use crate::engine::number::Decimal;
use crate::paint::Palette;
use crate::support::error::suggestion;

type Result<T> = std::result::Result<T, String>;

/// A whole number within `range`, in any notation: `1e6`, `10^6` and `1,000,000` are one.
pub fn whole(text: &str, range: RangeInclusive<usize>) -> Result<usize> {
    let value = numeral::read(text, Comma::Thousands)?.filter(Decimal::is_whole);
    let (low, high) = range.into_inner();
    let value = value
        .map(|number| number.to_f64())
        .filter(|value| (low as f64..=high as f64).contains(value));
    Ok(value.ok_or(format!("expected a whole number from {low} to {high}"))? as usize)
}

/// A number within `range`.
pub fn number(text: &str, range: RangeInclusive<f64>) -> Result<f64> {
    let value = decimal(text)?.map(|number| number.to_f64());
    let [low, high] = [range.start(), range.end()].map(|&limit| shortest(limit));
    value
        .filter(|value| range.contains(value))
        .ok_or(format!("expected a number from {low} to {high}"))
}

/// `A:B`, for A to B - 1.
pub fn range(text: &str) -> Result<Range<usize>> {
    let end = |text| whole(text, 0..=u32::MAX as usize).ok();
    let range = text
        .split_once(':')
        .and_then(|(first, last)| Some(end(first)?..end(last)?));
    range
        .filter(|range| !range.is_empty())
        .ok_or("expected A:B with A less than B, such as 0:100".into())
}

/// The shortest text that reads back as `value`.
pub(super) fn shortest(value: f64) -> String {
    let number = Decimal::read(&format!("{value:e}"));
    number.ok().flatten().unwrap_or_default().to_string()
}

pub(crate) fn decimal(text: &str) -> Result<Option<Decimal>> {
    numeral::read(text, Comma::Unclear)
}

/// Whether `number` is from `10^low` to `10^high`.
fn is_between(number: &Decimal, low: i64, high: i64) -> bool {
    let [low, high] = [low, high].map(|power| Decimal::scaled(1, power));
    !(&low - number).is_positive() && !(number - &high).is_positive()
}

pub(crate) fn zoom(text: &str) -> Result<Decimal> {
    let zoom = decimal(text)?.filter(|zoom| is_between(zoom, -9, 100_000));
    zoom.ok_or("expected a number from 1e-9 to 1e100000".into())
}

fn any_coordinate(text: &str) -> Result<Decimal> {
    decimal(text)?.ok_or("expected a number, such as -0.75 or 1e-20".into())
}

fn near_enough(x: Decimal) -> Result<Decimal> {
    Some(x)
        .filter(|x| x.to_f64().abs() <= 1e9)
        .ok_or("the limit for a coordinate is 1e9".into())
}

/// The numbers of a list in any brackets, parted by commas or else by spaces and signs.
fn list(text: &str) -> Vec<String> {
    let text = numeral::plain(text);
    let mut text = text.trim().trim_start_matches(&numeral::plain("complex"));
    while let Some(inner) = ["()", "[]", "{}"]
        .iter()
        .find_map(|pair| text.strip_prefix(&pair[..1])?.strip_suffix(&pair[1..]))
    {
        text = inner.trim();
    }
    if text.contains(',') {
        return text.split(',').map(|part| part.trim().into()).collect();
    }
    let mut parts = Vec::new();
    let mut start = 0;
    let mut word = 0;
    for (at, c) in text.char_indices().filter(|(_, c)| !c.is_whitespace()) {
        let before = text[start..at].trim_end();
        let gap = &text[start + before.len()..at];
        let is_new = match c {
            '+' | '-' => !before.ends_with(['e', '^', '(', '{', '+', '-']),
            '0'..='9' | '.'
                if !gap.is_empty()
                    && before.ends_with(|c: char| c.is_ascii_digit() || c == '.') =>
            {
                !numeral::continues(before, text[word..at].trim_end(), gap, &text[at..])
            }
            _ => false,
        };
        if is_new && !before.is_empty() {
            parts.push(text[start..at].into());
            start = at;
        }
        word = if gap.is_empty() { word } else { at };
    }
    parts.push(text[start..].into());
    parts
}

/// What multiplies the `i` (or `j`) in `term`, if it has one.
fn imaginary(term: &str) -> Option<String> {
    let is_filler = |c: char| c == '*' || c.is_whitespace();
    let unsigned = term.trim().trim_start_matches(['+', '-']);
    let sign = term.trim().strip_suffix(unsigned)?;
    let unsigned = unsigned.trim();
    let digits = unsigned
        .strip_suffix(['i', 'j'])
        .or(unsigned.strip_prefix(['i', 'j']))?
        .trim_matches(is_filler);
    let sign = ["", "-"][sign.matches('-').count() % 2]; // a program may print `1+-2i`
    Some([sign, if digits.is_empty() { "1" } else { digits }].concat())
}

/// A point: `RE,IM`, `RE IM`, `RE+IMi`, or one of its parts alone.
pub(super) fn complex(text: &str) -> Result<[Decimal; 2]> {
    const EXPECTED: &str = "expected RE,IM such as -0.8,0.156, or -0.8+0.156i";
    let parts = list(text);
    let factors: Vec<_> = parts.iter().map(|part| imaginary(part)).collect();
    let (re, im) = match (&parts[..], &factors[..]) {
        ([re], [None]) => match re.trim().rsplit_once(char::is_whitespace) {
            Some((_, last @ ("1" | "2"))) => {
                return Err(format!(
                    "the {last} may be a last digit or the imaginary part: write RE,IM"
                ));
            }
            _ if decimal(re)?.is_none() => return Err(EXPECTED.into()),
            _ => (re.as_str(), "0"),
        },
        (_, [Some(im)]) => ("0", im.as_str()),
        ([re, _], [None, Some(im)]) => (re.as_str(), im.as_str()),
        ([_, re], [Some(im), None]) if !text.contains(',') => (re.as_str(), im.as_str()),
        // Without an i, `1+2` and `1 + 2` are no points.
        ([re, im], [None, None])
            if text.contains(',') || re.ends_with(char::is_whitespace) && !im.starts_with("+ ") =>
        {
            (re.as_str(), im.as_str())
        }
        ([_, _, _, ..], _) if text.contains(',') => {
            return Err(format!(
                "{EXPECTED}, with one comma, and a point before the decimals"
            ));
        }
        _ => return Err(EXPECTED.into()),
    };
    let part = |text, name| {
        any_coordinate(text)
            .and_then(near_enough)
            .map_err(|why| format!("in the {name} part, {why}"))
    };
    Ok([part(re, "real")?, part(im, "imaginary")?])
}

/// Only the middle has to be near: the early frames of a film to a thin strip are very long.
pub(super) fn bounds(text: &str) -> Result<Bounds> {
    let [a, b, c, d] = &list(text)[..] else {
        return Err("expected four numbers: RE_MIN,RE_MAX,IM_MIN,IM_MAX".into());
    };
    let side = |low, high, name| {
        let ends = [any_coordinate(low)?, any_coordinate(high)?];
        near_enough((&ends[0] + &ends[1]).half())?;
        match &ends[1] - &ends[0] {
            span if is_between(&span, -100_000, 200_020) => Ok(ends),
            span if span.is_positive() => {
                Err("a side must be from 1e-100000 to 1e200020 long".into())
            }
            _ => Err(format!("{name}_MIN must be less than {name}_MAX")),
        }
    };
    Ok([side(a, b, "RE")?, side(c, d, "IM")?])
}

/// The value of one of the names, in any letter case.
pub(super) fn choice<T: Clone>(text: &str, choices: &[(&str, T)]) -> Result<T> {
    let word = text.trim().to_lowercase().replace(['_', ' '], "-");
    if let Some((_, value)) = choices.iter().find(|(name, _)| *name == word) {
        return Ok(value.clone());
    }
    let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
    Err(match suggestion(&word, names.iter().copied()) {
        Some(name) => format!("did you mean {name}? The choices are {}", names.join(", ")),
        None => format!("the choices are {}", names.join(", ")),
    })
}

pub(super) fn palette(text: &str) -> Result<Palette> {
    if text.contains(['#', ',']) {
        return Palette::from_list(text);
    }
    let named = choice(
        &text.to_lowercase().replace("grey", "gray"),
        &Palette::NAMES,
    );
    named.map_err(|why| why + ", or a list such as #001f3f,#ff851b,#ffffff")
}
