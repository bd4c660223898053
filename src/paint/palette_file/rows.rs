//! Rows of red, green and blue whose heading, if any, does not name every column: Fractint's `.map`,
//! GIMP's `.gpl`, JASC's `.pal`, and what NumPy, scripts and spreadsheets write.

use super::channels::{self, Channels, EXPECTED_CHANNELS};
use super::heading::{self, CHANNELS, Column, NAME_IS_NOT_READ, NOT_RGB};
use super::line::Line;
use super::word::{self, CLOSING_BRACKETS, MAX_CHANNEL, OPENING_BRACKETS, Word};
use super::{Result, names};
use crate::paint::Rgb;

/// The number of colours that Fractint reads. It ignores whatever follows them.
const FRACTINT_COLORS: usize = 256;

/// The headings that pandas writes for columns without names. They look like a row.
const PANDAS_HEADINGS: [&str; 4] = ["0,1,2", ",0,1,2", "0,1,2,3", ",0,1,2,3"];

/// Three or more numbers that belong together.
struct Row<'a> {
    line: &'a Line<'a>,
    numbers: &'a [Word<'a>],
    /// Whether a comment without a comment sign follows. Its first words may be among the numbers.
    has_comment: bool,
}

/// Whether a line starts with three numbers, as no line of hex colours does.
pub fn starts_with_row(line: &Line) -> bool {
    leading_numbers(&line.words).len() >= 3
}

/// Whether a line such as `#255 0 0` or `#2 of 5` is a comment, although it starts like a hex colour.
pub fn is_comment(line: &Line) -> bool {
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
        return Err(first.foreign("expected a colour"));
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
    let sign_before = |word: &Word<'a>| word.before.trim_matches(is_padding);
    let own_sign = words.get(1).map_or("", sign_before);
    let continues_row = |&(index, word): &(usize, &Word<'a>)| {
        let is_joined = match sign_before(word) {
            _ if index == 0 => true,
            "" => true,
            // After three numbers, another sign than their own starts the next row or a comment.
            sign @ ("," | ";" | "|") => index < 3 || sign == own_sign,
            _ => false,
        };
        is_joined && word.is_number()
    };
    &words[..words.iter().enumerate().take_while(continues_row).count()]
}

fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '"' | '\'')
}

/// The rows of a line. It has one at its start, or one in each pair of brackets, and more after a `,` or a `;`.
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
        return Err(line.foreign(EXPECTED_CHANNELS));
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
        return Err(line.foreign(EXPECTED_CHANNELS));
    }
    if label.iter().any(|word| names::is_other_model(word.text)) {
        return Err(line.refusal(NOT_RGB));
    }
    let is_in_list = |name: &&Word| name.after.contains([',', ']']) && line.code.contains('[');
    match word::lone_color_name(label).filter(is_in_list) {
        Some(name) => Err(line.refusal_of(name, NAME_IS_NOT_READ)),
        None => Ok(()),
    }
}

impl<'a> Row<'a> {
    /// The channels of one colour or more, in a file without a column of indices or opacities.
    /// `index` is the row's own.
    fn channels(&self, index: usize) -> Result<&'a [Word<'a>]> {
        let (color, more) = self.numbers.split_at(3);
        let is_remark = |word: &Word| {
            let value = word.number().unwrap_or_default();
            value > MAX_CHANNEL || value == index as f64 || value == index as f64 + 1.0
        };
        match more.len() {
            0 => Ok(color),
            1 | 2 if self.has_comment || more.iter().all(is_remark) => Ok(color),
            len if len % 3 == 0 => Ok(self.numbers),
            _ => Err(self.line.foreign("expected three numbers for each colour")),
        }
    }
}

/// The column of red, if every row has one or two more numbers than a colour needs.
/// Each further column must number the rows, or be fully opaque, and only one reading may fit.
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
            .foreign(&format!("expected {width} numbers in every row")));
    }
    let counts_rows = |column: usize| {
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
        |first: usize| (first..width).all(|column| counts_rows(column) || is_opacity(column));
    let have_same_color = |row: &Row| {
        row.numbers[..4]
            .iter()
            .all(|word| word.number() == row.numbers[0].number())
    };
    let may_start_with_color = are_explained_from(3);
    let may_start_with_index = counts_rows(0) && are_explained_from(4);
    match (may_start_with_color, may_start_with_index) {
        (true, false) => Ok(Some(0)),
        (false, true) => Ok(Some(1)),
        _ if rows.iter().all(have_same_color) => Ok(Some(0)),
        (true, true) => Err(rows[0].line.refusal("the columns have two readings, since the colour may start in the first or the second: expected a heading such as x,r,g,b")),
(false, false) => Err(rows[0].line.foreign("the columns have two readings, since none of them numbers the rows or is fully opaque: expected a heading such as x,r,g,b")),
    }
}
