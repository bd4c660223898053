//! The lines before a file's first colour: titles, a count, and the names of columns.

use super::channels::EXPECTED_CHANNELS;
use super::line::Line;
use super::names;
use super::refusal::Result;
use super::word::{self, Word};

pub const NAME_IS_NOT_READ: &str =
    "may be a colour, and names of colours are not read. Write it in hex, or make it a comment";

pub const NOT_RGB: &str = "expected red, green and blue, and no other model of colour";

/// What a column holds, according to its name.
#[derive(Clone, Copy, PartialEq)]
pub enum Column {
    Red,
    Green,
    Blue,
    Hex,
    Opacity,
    /// The place of the row's colour on the palette.
    Position,
    Other,
}

pub const CHANNELS: [Column; 3] = [Column::Red, Column::Green, Column::Blue];

impl Column {
    /// The column with a name such as `r`, `RGB_r` or `Red (0-255)`.
    pub fn named(name: &[Word]) -> Column {
        let parts: Vec<String> = parts_of(name).map(str::to_lowercase).collect();
        if parts.iter().any(|part| names::is_other_model(part)) {
            return Column::Other;
        }
        let known = parts.iter().find_map(|part| match part.as_str() {
            _ if names::is_red(part) => Some(Column::Red),
            _ if names::is_green(part) => Some(Column::Green),
            _ if names::is_blue(part) => Some(Column::Blue),
            "hex" => Some(Column::Hex),
            "alpha" | "opacity" => Some(Column::Opacity),
            _ if names::is_position(part) && parts.len() == 1 => Some(Column::Position),
            _ => None,
        });
        known.unwrap_or(Column::Other)
    }
}

/// Splits words at punctuation, and keeps the parts that contain a letter: `RGB_r (0-255)` gives `RGB` and
/// `r`.
fn parts_of<'a>(words: &[Word<'a>]) -> impl Iterator<Item = &'a str> {
    words
        .iter()
        .flat_map(|word| word.text.split(|c: char| !c.is_alphanumeric()))
        .filter(|part| part.contains(char::is_alphabetic))
}

/// The lines that may name the columns: those before the first colour. A comment counts only if it is the
/// last of them. `lines` are those of `all_lines` that are not comments.
pub fn lines<'a>(all_lines: &'a [Line<'a>], lines: &[&'a Line<'a>]) -> Vec<&'a Line<'a>> {
    let first_color = lines.iter().find(|line| line.has_color());
    let end = first_color.map_or(0, |line| line.number);
    let mut heading: Vec<&Line> = all_lines
        .iter()
        .filter(|line| line.number < end && !line.words.is_empty())
        .collect();
    let last = heading.pop();
    heading.retain(|line| !line.is_comment);
    heading.extend(last);
    heading
}

/// The order of red, green and blue in rows of numbers, if a heading names just those columns.
pub fn order_of_columns(heading: &[&Line]) -> Result<Option<[Column; 3]>> {
    let mut found = None;
    for line in heading {
        let has_initials = line
            .words
            .iter()
            .filter(|word| word.text.len() == 1 && is_channel(word))
            .count()
            == 3;
        match channel_order(line) {
            Some(order) if line.words.len() == 3 || has_initials => found = Some(order),
            // "From blue to green to red" may be a title.
            Some(order) if order != CHANNELS && !line.is_comment => {
                return Err(line.refusal("expected one name for each column, or a comment"));
            }
            None if names_other_model(line) => return Err(line.refusal_with_formats(NOT_RGB)),
            None if !line.is_comment && lacks_channel(line) => {
                return Err(line.refusal("expected a column for each of red, green and blue"));
            }
            _ => {}
        }
    }
    Ok(found)
}

/// Red, green and blue in the order in which a line names them, if it names each of them once.
fn channel_order(line: &Line) -> Option<[Column; 3]> {
    let named: Vec<Column> = line
        .words
        .chunks(1)
        .map(Column::named)
        .filter(|column| CHANNELS.contains(column))
        .collect();
    let order: [Column; 3] = named.try_into().ok()?;
    CHANNELS
        .iter()
        .all(|channel| order.contains(channel))
        .then_some(order)
}

/// Whether a heading, such as `x,r,g` or `blue,gren,red`, names only two of the channels.
fn lacks_channel(line: &Line) -> bool {
    let is_initial = |part: &&str| matches!(*part, "r" | "g" | "b" | "R" | "G" | "B");
    let is_three_cells = line.words.len() == 3 && line.code.contains([',', ';', '\t']);
    parts_of(&line.words).filter(is_initial).count() == 2
        || is_three_cells && line.words.iter().filter(|word| is_channel(word)).count() == 2
}

fn is_channel(word: &Word) -> bool {
    CHANNELS.contains(&Column::named(std::slice::from_ref(word)))
}

/// Refuses a heading whose channels are percentages, such as `R%` or `Red (0-100)`.
pub fn check_not_percent(heading: &[&Line]) -> Result<()> {
    let is_percent = |word: &Word| word.text.ends_with('%') || word.text == "0-100";
    for line in heading {
        let has_percent_channel = line.words.windows(2).any(|pair| {
            is_channel(&pair[0])
                && (is_percent(&pair[0])
                    || is_percent(&pair[1]) && parts_of(&pair[1..]).next().is_none())
        });
        if has_percent_channel && channel_order(line).is_some() {
            return Err(line.refusal(
                "expected channels from 0 to 255, or from 0.0 to 1.0, and not percentages",
            ));
        }
    }
    Ok(())
}

/// Whether a heading, such as `h,s,l` or `CMYK values`, says that numbers are not red, green and blue.
fn names_other_model(line: &Line) -> bool {
    let components = parts_of(&line.words)
        .filter(|part| names::is_other_component(part))
        .count();
    let names_model = |word: &Word| names::is_other_model(word.text);
    // At least three words, and at least half of all, name components.
    components >= 3 && parts_of(&line.words).count() <= 2 * components
        || !line.is_comment && line.words.iter().any(names_model)
}

/// Refuses a title that may be meant as a colour. `count` is the number of colours that follow.
pub fn check_titles(titles: &[&Line], count: usize) -> Result<()> {
    for line in titles {
        let Some(first) = line.words.first() else {
            continue;
        };
        if first.number().is_some_and(|number| number != count as f64) {
            let expected = format!("expected a colour, or the number of colours, which is {count}");
            return Err(line.refusal(&expected));
        }
        let first_three = line.words.first_chunk::<3>();
        let last_three = line.words.last_chunk();
        let has_key = line.words.iter().any(Word::is_key);
        if !has_key
            && first_three
                .into_iter()
                .chain(last_three)
                .any(|words| word::is_damaged_row(words))
        {
            return Err(line.refusal(EXPECTED_CHANNELS));
        }
        if channel_order(line).is_none()
            && let Some(name) = word::lone_color_name(&line.words)
        {
            return Err(line.refusal_of_word(name, NAME_IS_NOT_READ));
        }
        if let Some(short) = line.words.iter().find(|word| is_surely_short_hex(word)) {
            return Err(line.refusal_of_word(short, "may be a colour. If it is, put a # before it"));
        }
    }
    Ok(())
}

/// Whether a word is surely a short hex colour, such as `fff` or `f80`. No English word starts with a
/// doubled letter from a to f, or has a digit.
fn is_surely_short_hex(word: &Word) -> bool {
    let bytes = word.text.as_bytes();
    word.may_be_short_hex()
        && !word.is_number()
        && (bytes[0] == bytes[1] || bytes.iter().any(u8::is_ascii_digit))
}
