//! Values as people type and paste them. An error says what was expected.

use std::ops::{Range, RangeInclusive};

use super::numeral::{self, Comma, Rounding};
use crate::engine::number::Decimal;
use crate::engine::{MAX_ITER, MAX_STRETCH, Stretch};
use crate::paint::{BLACK, Curve, Palette, Rgb};
use crate::support::error::suggestion;

type Result<T> = std::result::Result<T, String>;

/// A whole number within `range`, in any notation: `1e6`, `10^6` and `1,000,000` are one.
pub fn whole(text: &str, range: RangeInclusive<usize>) -> Result<usize> {
    refuse_point_for_thousands(text)?;
    let (low, high) = range.into_inner();
    numeral::read(text, Comma::Thousands, Rounding::Allowed)?
        .filter(Decimal::is_whole)
        .map(|number| number.to_f64())
        .filter(|value| (low as f64..=high as f64).contains(value))
        .map(|value| value as usize)
        .ok_or(format!("expected a whole number from {low} to {high}"))
}

/// Refuses a text such as `5.000`, which is five thousand in much of the world.
fn refuse_point_for_thousands(text: &str) -> Result<()> {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let (first, last) = text.trim().split_once('.').unwrap_or_default();
    let has_groups = matches!((first.len(), last.len()), (1..=3, 3)) && !first.starts_with('0');
    if has_groups && is_digits(first) && is_digits(last) {
        let small = if last == "000" { first } else { text.trim() };
        let readings = format!("{first}{last} or {small}");
        return Err(format!("the point has two readings: write {readings}"));
    }
    Ok(())
}

/// The text with an exponent in place of a `k` or an `M` at its end. A size has no use for this,
/// since a width of 4k may be 3840.
pub(super) fn spelled_out(text: &str) -> String {
    let text = text.trim();
    let scaled = [("k", "e3"), ("K", "e3"), ("M", "e6")]
        .iter()
        .find_map(|(letter, power)| Some(text.strip_suffix(letter)?.trim_end().to_owned() + power));
    scaled.unwrap_or(text.into())
}

/// A number within `range`.
pub fn number(text: &str, range: RangeInclusive<f64>) -> Result<f64> {
    let low = shortest(*range.start());
    let high = shortest(*range.end());
    decimal(text)?
        .map(|number| number.to_f64())
        .filter(|value| range.contains(value))
        .ok_or(format!("expected a number from {low} to {high}"))
}

/// A number within `range`, which may be a fraction such as `30000/1001`.
pub fn fraction(text: &str, range: RangeInclusive<f64>) -> Result<f64> {
    let parts = text.split_once('/').map(|(top, bottom)| [top, bottom]);
    match parts.map(|parts| parts.map(|part| number(part, 1e-9..=1e9))) {
        Some([Ok(top), Ok(bottom)]) => number(&(top / bottom).to_string(), range),
        _ => number(text, range),
    }
}

/// A number of seconds within `range`: `90`, `90s`, `1:30` or `0:01:30`.
pub fn seconds(text: &str, range: RangeInclusive<f64>) -> Result<f64> {
    let text = without_unit(text, &["s", "sec", "seconds"]);
    let Some((larger, last)) = text.rsplit_once(':') else {
        return number(text, range);
    };
    let expected = "expected seconds, M:SS or H:MM:SS";
    let minutes = match larger.split_once(':') {
        None => whole(larger, 0..=1_000_000),
        Some((hours, minutes)) => {
            whole(hours, 0..=1_000_000).and_then(|hours| Ok(60 * hours + whole(minutes, 0..=59)?))
        }
    };
    let rest = number(last, 0.0..=60.0).ok().filter(|&rest| rest < 60.0);
    let has_a_sign = text.contains(['-', '−']);
    let (minutes, rest) = minutes
        .ok()
        .zip(rest)
        .filter(|_| !has_a_sign)
        .ok_or(expected)?;
    number(&(60.0 * minutes as f64 + rest).to_string(), range)
}

/// An angle: `45`, `45°` or `45 deg`.
pub(super) fn degrees(text: &str) -> Result<f64> {
    let text = without_unit(text, &["°", "º", "deg", "degrees"]);
    number(text, -1e6..=1e6)
}

/// The text without one of these units at its end, in any letter case.
fn without_unit<'a>(text: &'a str, units: &[&str]) -> &'a str {
    let text = text.trim();
    let bare = units.iter().filter_map(|unit| {
        let (number, end) = text.split_at_checked(text.len().checked_sub(unit.len())?)?;
        end.eq_ignore_ascii_case(unit).then_some(number)
    });
    bare.min_by_key(|number| number.len()).unwrap_or(text)
}

/// Reads `A:B` as the range from A to B - 1.
pub fn range(text: &str) -> Result<Range<usize>> {
    let end = |text| whole(text, 0..=u32::MAX as usize).ok();
    let (first, last) = text.split_once(':').unwrap_or_default();
    match (end(first), end(last)) {
        (Some(first), Some(last)) if first < last => Ok(first..last),
        _ => Err("expected A:B with A less than B, such as 0:100".into()),
    }
}

/// The shortest text that reads back as `value`.
pub(super) fn shortest(value: f64) -> String {
    Decimal::read(&format!("{value:e}"))
        .ok()
        .flatten()
        .unwrap_or_default()
        .to_string()
}

pub(crate) fn decimal(text: &str) -> Result<Option<Decimal>> {
    numeral::read(text, Comma::Unclear, Rounding::Allowed)
}

/// A number with every digit kept.
pub(super) fn exact(text: &str) -> Result<Option<Decimal>> {
    numeral::read(text, Comma::Unclear, Rounding::Refused)
}

/// Whether `number` is from `10^low` to `10^high`.
pub(super) fn is_between(number: &Decimal, low: i64, high: i64) -> bool {
    let [low, high] = [low, high].map(|power| Decimal::scaled(1, power));
    !(&low - number).is_positive() && !(number - &high).is_positive()
}

pub(crate) fn zoom(text: &str) -> Result<Decimal> {
    // A magnification is often written as `400x` or `×500`.
    let text = text.trim();
    let bare = text.strip_prefix(['x', 'X', '×']);
    let text = bare.unwrap_or_else(|| without_unit(text, &["x", "×"]));
    decimal(&spelled_out(text))?
        .filter(|zoom| is_between(zoom, -9, 100_000))
        .ok_or("expected a number from 1e-9 to 1e100000".into())
}

/// A number of iterations, which may end in `k` or `M`.
pub(super) fn max_iter(text: &str) -> Result<u64> {
    Ok(whole(&spelled_out(text), 1..=MAX_ITER as usize)? as u64)
}

/// Rising counts, with commas between them.
pub(super) fn curve(text: &str) -> Result<Curve> {
    let knots: Result<Vec<f64>> = text
        .split(',')
        .map(|knot| number(knot, -1e13..=1e13))
        .collect();
    let most = Curve::MAX_KNOTS;
    let expected = format!("expected from 2 to {most} rising counts, such as 0,40,500");
    knots.ok().and_then(Curve::new).ok_or(expected)
}

/// Reads a stretch: `X,DEGREES`, or `none`.
pub(super) fn stretch(text: &str) -> Result<Stretch> {
    if text.trim().eq_ignore_ascii_case("none") {
        return Ok(Stretch::NONE);
    }
    let read = || {
        let (ratio, angle) = text.split_once(',').or(text.trim().split_once(' '))?;
        let ratio = number(ratio, 1.0..=MAX_STRETCH).ok()?;
        Some(Stretch::new(ratio, degrees(angle).ok()?))
    };
    let expected = "expected X,DEGREES with X from 1 to 1e9 and DEGREES from -1e6 to 1e6, \
        such as 4,30, or none";
    let has_two_parts = text.matches(',').count() <= 1;
    read().filter(|_| has_two_parts).ok_or(expected.into())
}

/// The value of the one of the `choices` whose name is `text`, in any letter case.
pub fn choice<T: Clone>(text: &str, choices: &[(&str, T)]) -> Result<T> {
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
    if Palette::is_list(text) {
        return Palette::from_list(text);
    }
    let name = text.to_lowercase().replace("grey", "gray");
    choice(&name, &Palette::NAMES)
        .map_err(|why| why + ", or a list such as #001f3f,#ff851b,#ffffff")
}

/// One hex colour, or `black` or `white`.
pub(super) fn color(text: &str) -> Result<Rgb> {
    if let Ok(named) = choice(text, &[("black", BLACK), ("white", [255; 3])]) {
        return Ok(named);
    }
    match Palette::from_list(text) {
        Ok(Palette::List(colors)) if colors.len() == 1 => Ok(colors[0]),
        _ => Err("expected one colour such as #001f3f, or black or white".into()),
    }
}
