//! Palettes as people bring them: typed as a list, or in a file.
//!
//! The rule is that every word is accounted for. It is a colour, a comment, a heading, or a column
//! that the heading or the format explains. Anything else is refused, with its line.
//!
//! [`binary`] and [`kalles`] recognise their own files. Any other text is split once, into
//! [`line`](mod@line)s of [`word`]s, and then goes to one of three readers:
//!
//! | reader | its files |
//! |---|---|
//! | [`table`] | A [`heading`] names every column. |
//! | [`rows`] | The colours are numbers. |
//! | [`list`] | The colours are [`hex`]. |

mod binary;
mod channels;
mod heading;
mod hex;
mod kalles;
mod line;
mod list;
mod names;
mod refusal;
mod rows;
mod table;
mod word;

use super::Mapping;
use super::{Palette, Rgb};
use crate::format::text;
use hex::Opacity;
use line::Line;
use refusal::Result;

/// The first line of a `.gpl`.
const GIMP_SIGNATURE: &str = "GIMP Palette";
/// The first line of JASC's `.pal`.
const JASC_SIGNATURE: &str = "JASC-PAL";
/// The comment at the top of Paint.NET's files, in lower case.
const PAINT_NET_SIGNATURE: &str = "paint.net palette file";

/// Files from earlier releases name their [`Mapping`] with this phrase, followed by classic, cosine or
/// gray. It may stand anywhere in the text.
const MAPPING_PHRASE: &str = "spaced like ";

impl Palette {
    /// Whether a text is meant as a list of colours, and not as a name.
    pub fn is_list(text: &str) -> bool {
        hex::is_list(text)
    }

    /// Reads a list of hex colours. A prefix such as `gray:` is the old spelling of a [`Mapping`].
    pub fn from_list(text: &str) -> Result<Palette> {
        match text
            .split_once(':')
            .and_then(|(name, list)| Some((Mapping::of_old_spelling(name.trim())?, list)))
        {
            Some((mapping, list)) => Palette::from_colors(Some(mapping), hex::list(list)?),
            None => Palette::from_colors(None, hex::list(text)?),
        }
    }

    /// Reads a palette file of any kind, whatever its name.
    pub fn from_file(bytes: &[u8]) -> Result<Palette> {
        let text = text::decode(bytes);
        let after_phrase = text.split_once(MAPPING_PHRASE).unwrap_or_default().1;
        let name = after_phrase.split_whitespace().next();
        Palette::from_colors(
            name.and_then(Mapping::of_old_spelling),
            colors_in_file(bytes, &text)?,
        )
    }
}

/// The colours in the `bytes` of a file, which decode to `text`.
fn colors_in_file(bytes: &[u8], text: &str) -> Result<Vec<Rgb>> {
    // Old programs pad a text to the end of its last block.
    let text = text.trim_end_matches('\0');
    binary::colors(bytes, text)
        .or_else(|| kalles::colors(text))
        .unwrap_or_else(|| colors_in_lines(&line::split(&line::without_block_comments(text))?))
}

/// Chooses the reader for the lines of a text.
fn colors_in_lines<'a>(all_lines: &'a [Line<'a>]) -> Result<Vec<Rgb>> {
    let mut lines: Vec<&Line> = all_lines.iter().filter(|line| !line.is_comment).collect();
    heading::check_not_percent(&heading::lines(all_lines, &lines))?;
    // A heading may name the columns of either kind of colour, so `table` is asked first in both cases.
    if !lines.iter().any(|line| rows::starts_with_row(line)) && has_hex_colors(&lines) {
        return table::colors(all_lines, &lines)
            .unwrap_or_else(|| list::colors(&lines, opacity_in(all_lines)));
    }
    // The colours are numbers, so more of the lines that start with `#` are comments.
    lines.retain(|line| !line.words.is_empty() && !rows::is_comment_among_numbers(line));
    match &lines[..] {
        [first, rest @ ..] if first.text.starts_with(GIMP_SIGNATURE) => rows::gimp_colors(rest),
        [first, _version, rest @ ..] if first.text == JASC_SIGNATURE => rows::colors(rest, None),
        _ => table::colors(all_lines, &lines).unwrap_or_else(|| {
            let order = heading::order_of_columns(&heading::lines(all_lines, &lines))?;
            rows::colors(&lines, order)
        }),
    }
}

/// Whether a file has hex colours. A word such as `fff` counts only if the file has no colours as numbers.
fn has_hex_colors(lines: &[&Line]) -> bool {
    let words = || lines.iter().flat_map(|line| &line.words);
    words().any(|word| word.is_hex() || word.is_typo())
        || words().any(|word| word.may_be_short_hex() && !word.is_number())
            && !lines.iter().any(|line| line.has_color())
}

/// Where a file's colours of eight digits have their opacity.
fn opacity_in(all_lines: &[Line]) -> Opacity {
    let has_signature = |line: &Line| line.text.to_lowercase().contains(PAINT_NET_SIGNATURE);
    if all_lines.iter().any(has_signature) {
        Opacity::First
    } else {
        Opacity::Last
    }
}
