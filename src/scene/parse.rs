//! Values as people type and paste them. An error says what was expected.

use std::ops::{Range, RangeInclusive};

use super::framing::Bounds;
use crate::engine::number::Decimal;
use crate::error::suggestion;
use crate::paint::Palette;

type Result<T> = std::result::Result<T, String>;

/// A whole number within `range`, in any notation: `1e6` is one.
pub fn whole(text: &str, range: RangeInclusive<usize>) -> Result<usize> {
    let value = decimal(text)
        .ok()
        .filter(Decimal::is_whole)
        .map(|number| number.to_f64());
    let (low, high) = range.into_inner();
    let value = value.filter(|value| (low as f64..=high as f64).contains(value));
    Ok(value.ok_or(format!("expected a whole number from {low} to {high}"))? as usize)
}

/// A number within `range`.
pub fn number(text: &str, range: RangeInclusive<f64>) -> Result<f64> {
    let value = decimal(text).ok().map(|number| number.to_f64());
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
    decimal(&format!("{value:e}"))
        .unwrap_or_default()
        .to_string()
}

fn decimal(text: &str) -> Result<Decimal> {
    with_plain_minus(text).trim().parse()
}

/// Web pages and papers print a minus sign or a dash.
fn with_plain_minus(text: &str) -> String {
    text.replace(
        [
            '\u{2212}', '\u{2010}', '\u{2011}', '\u{2012}', '\u{2013}', '\u{2014}',
        ],
        "-",
    )
}

/// Whether `number` is from `10^low` to `10^high`.
fn is_between(number: &Decimal, low: i64, high: i64) -> bool {
    let [low, high] = [low, high].map(|power| Decimal::scaled(1, power));
    !(&low - number).is_positive() && !(number - &high).is_positive()
}

pub(super) fn zoom(text: &str) -> Result<Decimal> {
    let zoom = decimal(text)
        .ok()
        .filter(|zoom| is_between(zoom, -9, 10_000));
    zoom.ok_or("expected a number from 1e-9 to 1e10000".into())
}

fn coordinate(text: &str) -> Result<Decimal> {
    Some(decimal(text)?)
        .filter(|x| x.to_f64().abs() <= 1e9)
        .ok_or("the limit for a coordinate is 1e9".into())
}

/// `RE,IM` or `RE+IMi`, with or without brackets.
pub(super) fn complex(text: &str) -> Result<[Decimal; 2]> {
    let text = with_plain_minus(text).to_ascii_lowercase();
    let text = text
        .trim()
        .trim_start_matches('(')
        .trim_end_matches(')')
        .trim();
    let (re, im) = match (text.split_once(','), text.strip_suffix(['i', 'j'])) {
        (Some((re, im)), _) if !im.contains(',') => (re, im.to_string()),
        (None, Some(sum)) => {
            let mut signs = sum.rmatch_indices(['+', '-']).map(|(at, _)| at);
            let (re, im) = sum.split_at(signs.find(|&at| !sum[..at].ends_with('e')).unwrap_or(0));
            let digits = im.trim_start_matches(['+', '-']);
            let (sign, digits) = (&im[..im.len() - digits.len()], digits.trim());
            let digits = if digits.is_empty() { "1" } else { digits };
            (
                if re.is_empty() { "0" } else { re },
                [sign, digits].concat(),
            )
        }
        _ => return Err("expected RE,IM such as -0.8,0.156, or -0.8+0.156i".into()),
    };
    let part = |text, name| coordinate(text).map_err(|why| format!("in the {name} part, {why}"));
    Ok([part(re, "real")?, part(&im, "imaginary")?])
}

pub(super) fn bounds(text: &str) -> Result<Bounds> {
    let &[a, b, c, d] = &text.split(',').collect::<Vec<_>>()[..] else {
        return Err("expected four numbers: RE_MIN,RE_MAX,IM_MIN,IM_MAX".into());
    };
    let side = |low, high, name| {
        let ends = [coordinate(low)?, coordinate(high)?];
        match &ends[1] - &ends[0] {
            span if is_between(&span, -10_000, 10) => Ok(ends),
            span if span.is_positive() => Err("the limit for a side is 1e-10000".into()),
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
