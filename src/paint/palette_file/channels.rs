//! From numbers to colours: the scale of the channels, and columns of opacities and positions.

use super::line::Line;
use super::refusal::Result;
use super::word::{MAX_CHANNEL, Word};
use crate::paint::Rgb;

pub const EXPECTED_CHANNELS: &str = "expected three numbers from 0 to 255, or from 0.0 to 1.0";

/// How far a position may lie from its evenly spaced place, as a share of the palette.
/// This allows for positions that are rounded to two decimals.
const POSITION_TOLERANCE: f64 = 0.01;

/// The words for the red, green and blue of one colour.
pub struct Channels<'a> {
    pub line: &'a Line<'a>,
    pub words: [Word<'a>; 3],
}

/// The colours of a whole file, whose channels go up to 255, or else all lie between 0 and 1.
pub fn colors(all: &[Channels]) -> Result<Vec<Rgb>> {
    let words = || all.iter().flat_map(|channels| &channels.words);
    let largest = words().filter_map(Word::number).fold(0.0, f64::max);
    if largest == 1.0 && !words().any(|word| word.text.contains(['.', ',', 'e', 'E'])) {
        let problem = "its numbers are all 0 or 1, which has two readings";
        return Err(format!("{problem}: write 1.0 for full brightness"));
    }
    // One stray number does not change the scale, so that the message blames the right line.
    let count = |test: fn(&f64) -> bool| words().filter_map(Word::number).filter(test).count();
    let is_unit_scale =
        largest <= 1.0 || count(|value| 0.0 < *value && *value < 1.0) > count(|value| *value > 1.0);
    let byte = |word: &Word| match word.number()? {
        value @ 0.0..=1.0 if is_unit_scale => Some((value * 255.0).round() as u8),
        value @ 0.0..=MAX_CHANNEL if !is_unit_scale && value.fract() == 0.0 => Some(value as u8),
        _ => None,
    };
    all.iter()
        .map(|channels| match channels.words.each_ref().map(byte) {
            [Some(red), Some(green), Some(blue)] => Ok([red, green, blue]),
            _ => Err(channels.line.refusal(EXPECTED_CHANNELS)),
        })
        .collect()
}

/// Whether a word is full opacity, on either scale.
pub fn is_opaque(word: &Word) -> bool {
    matches!(word.number(), Some(1.0 | 255.0))
}

/// The number in a word that may be a position, such as `0.25` or `25%`.
pub fn position(word: &Word) -> Option<f64> {
    word.number()
        .or_else(|| word.text.strip_suffix('%')?.parse().ok())
}

/// Refuses rising positions that are unevenly spaced, because a palette spaces its colours evenly.
pub fn check_positions(positions: &[(&Line, f64)]) -> Result<()> {
    let [(_, first), .., (_, last)] = *positions else {
        return Ok(());
    };
    if !positions.is_sorted_by_key(|&(_, position)| position) {
        return Ok(());
    }
    let span = last - first;
    let step = span / (positions.len() - 1) as f64;
    for (index, (line, position)) in positions.iter().enumerate() {
        let even = first + step * index as f64;
        if (position - even).abs() > POSITION_TOLERANCE * span {
            return Err(line.refusal("expected evenly spaced positions, or none"));
        }
    }
    Ok(())
}
