//! Rows of red, green and blue whose heading, if any, does not name every column: Fractint's `.map`,
//! GIMP's `.gpl`, JASC's `.pal`, and what NumPy, scripts and spreadsheets write.

use super::channels::{self, Channels, EXPECTED_CHANNELS};
use super::heading::{self, CHANNELS, Column, NAME_IS_NOT_READ, NOT_RGB};
use super::line::Line;
use super::names;
use super::refusal::Result;
use super::word::{self, CLOSING_BRACKETS, MAX_CHANNEL, OPENING_BRACKETS, Word};
use crate::paint::Rgb;

/// The number of colours that Fractint reads. It ignores whatever follows them.
const FRACTINT_COLORS: usize = 256;

/// The headings that pandas writes for columns without names. They look like a row.
const PANDAS_HEADINGS: [&str; 4] = ["0,1,2", ",0,1,2", "0,1,2,3", ",0,1,2,3"];

/// Three or more numbers that belong together.
struct Row<'a> {
    line: &'a Line<'a>,
    numbers: &'a [Word<'a>],
    /// Whether a comment without a marker follows. It may start with a number, as in `38 70 83 2 shades
    /// darker`.
    has_comment: bool,
}

/// Whether a line starts with three numbers, as no line of hex colours does.
pub fn starts_with_row(line: &Line) -> bool {
    leading_numbers(&line.words).len() >= 3
}

/// Whether a line such as `#255 0 0` or `#2 of 5` is a comment, although it starts like a hex colour.
pub fn is_comment_among_numbers(line: &Line) -> bool {
    match &line.words[..] {
        _ if !line.text.starts_with('#') => false,
        [only] if only.is_hex() => false,
        [first, ..] => first.is_typo() || first.is_hex() && first.text.len() == "#rgb".len(),
        [] => true,
    }
}

/// Reads the lines after the first of a `.gpl`: properties such as `Name:`, and then rows,
/// in which everything after the third number is the colour's name.
pub fn gimp_colors<'a>(lines: &[&'a Line<'a>]) -> Result<Vec<Rgb>> {
    let is_property = |line: &&&Line| line.words[0].is_key();
    let lines = lines.iter().skip_while(is_property);
    let all_channels = lines.map(|&line| match line.words.first_chunk() {
        Some(&words) => Ok(Channels { line, words }),
        None => Err(line.refusal(EXPECTED_CHANNELS)),
    });
    channels::colors(&all_channels.collect::<Result<Vec<_>>>()?)
}

/// Reads the lines of a file that has no comments left. `order` is that of the columns, if a heading gives it.
pub fn colors<'a>(lines: &[&'a Line<'a>], order: Option<[Column; 3]>) -> Result<Vec<Rgb>> {
    let is_title = |line: &&&Line| !line.has_color() && !word::is_damaged_row(&line.words);
    let (titles, lines) = lines.split_at(lines.iter().take_while(is_title).count());
    if let ([], [first, _, ..]) = (titles, lines)
        && PANDAS_HEADINGS.contains(&first.text)
    {
        return Err(first.refusal("this may be a colour or the names of the columns: expected a heading such as r,g,b in its place, or before it"));
    }
    let mut rows = Vec::new();
    for line in without_note(lines) {
        rows.extend(rows_in(line)?);
    }
    let first_channel = first_channel(&rows)?;
    let columns = order.unwrap_or(CHANNELS);
    let indices = CHANNELS.map(|channel| columns.iter().take_while(|&&own| own != channel).count());

    let mut all_channels = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let numbers = match first_channel {
            Some(first) => &row.numbers[first..first + 3],
            None => row.channels(index)?,
        };
        if order.is_some() && numbers.len() > 3 {
            return Err(row
                .line
                .refusal("expected a name in the heading for each column"));
        }
        all_channels.extend(numbers.chunks(3).map(|three| Channels {
            line: row.line,
            words: indices.map(|index| three[index]),
        }));
    }
    let colors = channels::colors(&all_channels)?;
    if let (Some(first), []) = (titles.first(), &colors[..]) {
        return Err(first.refusal_with_formats("expected a colour"));
    }
    heading::check_titles(titles, colors.len())?;
    Ok(colors)
}

/// The lines without the note that an author may have put after the 256 rows of a `.map`.
fn without_note<'l, 'a>(lines: &'l [&'a Line<'a>]) -> &'l [&'a Line<'a>] {
    let Some((rows, rest @ [next, ..])) = lines.split_at_checked(FRACTINT_COLORS) else {
        return lines;
    };
    let are_channels = |words: &[Word]| {
        words
            .iter()
            .filter_map(Word::number)
            .all(|value| value <= MAX_CHANNEL)
    };
    let continues_table = starts_with_row(next) && are_channels(&next.words[..3])
        || rest
            .iter()
            .any(|line| word::is_damaged_row(&line.words) && are_channels(&line.words));
    if continues_table { lines } else { rows }
}

/// The numbers at the start of `words`, as far as they belong to one row.
fn leading_numbers<'w, 'a>(words: &'w [Word<'a>]) -> &'w [Word<'a>] {
    let separator_before = |word: &Word<'a>| word.before.trim_matches(is_padding);
    let own_separator = words.get(1).map_or("", separator_before);
    let continues_row = |&(index, word): &(usize, &Word<'a>)| {
        let is_joined = match separator_before(word) {
            _ if index == 0 => true,
            "" => true,
            // After three numbers, a separator that differs from the row's first one starts a new row or a comment.
            separator @ ("," | ";" | "|") => index < 3 || separator == own_separator,
            _ => false,
        };
        is_joined && word.is_number()
    };
    &words[..words.iter().enumerate().take_while(continues_row).count()]
}

fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '"' | '\'')
}

/// The rows of a line: one in `1 2 3`, and two in `(1,2,3), (4,5,6)` or in `1 2 3; 4 5 6`.
fn rows_in<'a>(line: &'a Line<'a>) -> Result<Vec<Row<'a>>> {
    let mut rows: Vec<Row> = Vec::new();
    let mut rest = &line.words[..];
    while let Some(first) = rest.first() {
        let numbers = leading_numbers(rest);
        let is_in_brackets = first.before.contains(OPENING_BRACKETS);
        let is_separated = first.before.trim_start().starts_with([',', ';']);
        if numbers.len() >= 3 && (rows.is_empty() || is_in_brackets || is_separated) {
            rest = &rest[numbers.len()..];
            let has_comment = rest.first().is_some_and(|next| starts_comment(next, first));
            rows.push(Row {
                line,
                numbers,
                has_comment,
            });
            if has_comment && !is_in_brackets {
                break;
            }
        } else {
            // This is no row, but a label, which runs up to the next opening bracket.
            let label_len = 1 + rest[1..]
                .iter()
                .take_while(|word| !word.before.contains(OPENING_BRACKETS))
                .count();
            let (label, after_label) = rest.split_at(label_len);
            check_label(line, label, !after_label.is_empty())?;
            rest = after_label;
        }
    }
    if rows.is_empty() {
        return Err(line.refusal_with_formats(EXPECTED_CHANNELS));
    }
    Ok(rows)
}

/// Whether the `next` word after a row's numbers starts a comment, and not another row or the label of one.
/// `first` is the row's first number.
fn starts_comment(next: &Word, first: &Word) -> bool {
    let opens_bracket = |word: &Word| word.before.contains(OPENING_BRACKETS);
    let closes_row =
        next.before.contains(CLOSING_BRACKETS) && (opens_bracket(first) || opens_bracket(next));
    let is_separated = next.before.trim_start().starts_with([',', ';']);
    !(closes_row || next.is_number() && is_separated)
}

/// Refuses words between the rows of a line that may be a colour, or that name another model of colour.
fn check_label(line: &Line, label: &[Word], has_more_after_it: bool) -> Result<()> {
    let starts_with_number = label[0].is_number() && !label[0].is_key();
    let is_short_row =
        starts_with_number && (has_more_after_it || label[0].before.contains(OPENING_BRACKETS));
    let has_two_numbers = label
        .windows(2)
        .any(|pair| pair.iter().all(Word::is_number));
    if is_short_row || has_two_numbers {
        return Err(line.refusal_with_formats(EXPECTED_CHANNELS));
    }
    if label.iter().any(|word| names::is_other_model(word.text)) {
        return Err(line.refusal(NOT_RGB));
    }
    let is_list_item = |name: &&Word| name.after.contains([',', ']']) && line.code.contains('[');
    match word::lone_color_name(label).filter(is_list_item) {
        Some(name) => Err(line.refusal_of_word(name, NAME_IS_NOT_READ)),
        None => Ok(()),
    }
}

impl<'a> Row<'a> {
    /// The row's channels, for one colour or several, in a file without a column of indices or opacities.
    ///
    /// One or two extra numbers belong to a comment if text follows them, if they are too large for a
    /// channel, or if they are the row's number. `row_index` counts from 0.
    fn channels(&self, row_index: usize) -> Result<&'a [Word<'a>]> {
        let (color, more) = self.numbers.split_at(3);
        let is_year_or_row_number = |word: &Word| {
            let value = word.number().unwrap_or_default();
            value > MAX_CHANNEL || value == row_index as f64 || value == row_index as f64 + 1.0
        };
        match more.len() {
            0 => Ok(color),
            1 | 2 if self.has_comment || more.iter().all(is_year_or_row_number) => Ok(color),
            len if len % 3 == 0 => Ok(self.numbers),
            _ => Err(self
                .line
                .refusal_with_formats("expected three numbers for each colour")),
        }
    }
}

/// The column, 0 or 1, in which the three channels start, if the rows have 4 or 5 numbers. `None` for other
/// widths.
///
/// Every other column must number the rows or be fully opaque, and only one reading may fit.
fn first_channel(rows: &[Row]) -> Result<Option<usize>> {
    let width = rows.iter().map(|row| row.numbers.len()).min().unwrap_or(0);
    if !matches!(width, 4 | 5) {
        return Ok(None);
    }
    if let Some(row) = rows
        .iter()
        .find(|row| row.numbers.len() > width && !row.has_comment)
    {
        return Err(row
            .line
            .refusal_with_formats(&format!("expected {width} numbers in every row")));
    }
    let numbers_the_rows = |column: usize| {
        let value = |row: &Row| row.numbers[column].number().unwrap_or_default();
        rows.len() > 1
            && rows
                .windows(2)
                .all(|pair| value(&pair[1]) == value(&pair[0]) + 1.0)
    };
    let is_opacity = |column: usize| {
        rows.iter().all(|row| {
            let opacity = &row.numbers[column];
            channels::is_opaque(opacity) && opacity.number() == rows[0].numbers[column].number()
        })
    };
    let are_explained_from =
        |first: usize| (first..width).all(|column| numbers_the_rows(column) || is_opacity(column));
    let is_gray_in_both_readings = |row: &Row| {
        row.numbers[..4]
            .iter()
            .all(|word| word.number() == row.numbers[0].number())
    };
    let may_start_with_color = are_explained_from(3);
    let may_start_with_index = numbers_the_rows(0) && are_explained_from(4);
    match (may_start_with_color, may_start_with_index) {
        (true, false) => Ok(Some(0)),
        (false, true) => Ok(Some(1)),
        _ if rows.iter().all(is_gray_in_both_readings) => Ok(Some(0)),
        (true, true) => Err(rows[0].line.refusal("the columns have two readings, since the colour may start in the first or the second: expected a heading such as x,r,g,b")),
(false, false) => Err(rows[0].line.refusal_with_formats("the columns have two readings, since none of them numbers the rows or is fully opaque: expected a heading such as x,r,g,b")),
    }
}
