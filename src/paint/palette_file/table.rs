//! Tables under a heading that names every column, such as `name,r,g,b` or `hex;h;s;l`.

use super::channels::{self, Channels, EXPECTED_CHANNELS};
use super::heading::{self, CHANNELS, Column};
use super::hex::{self, EXPECTED_HEX, Opacity};
use super::line::Line;
use super::refusal::Result;
use super::word::Word;
use crate::paint::Rgb;

/// The characters that may separate cells, in order of preference.
const SEPARATORS: [char; 4] = [';', ',', '|', '\t'];

/// The words of one cell.
type Cell<'a> = &'a [Word<'a>];

/// The colours of a table, or `None` if no heading names the columns.
/// `lines` are those of `all_lines` that are not comments.
pub fn colors<'a>(all_lines: &'a [Line<'a>], lines: &[&'a Line<'a>]) -> Option<Result<Vec<Rgb>>> {
    let mut lines = lines.to_vec();
    lines.retain(|line| !line.words.is_empty());
    heading::lines(all_lines, &lines)
        .into_iter()
        .find_map(|names| {
            let titles = &lines[..lines.partition_point(|line| line.number < names.number)];
            let rows = &lines[lines.partition_point(|line| line.number <= names.number)..];
            let colors = Table::new(names, rows.first()?)?.colors(rows);
            Some(heading::check_titles(titles, rows.len()).and(colors))
        })
}

/// The columns of a table.
struct Table {
    /// `None` if every word is a cell.
    separator: Option<char>,
    columns: Vec<Column>,
}

impl Table {
    /// The table that `heading` starts, if it names a colour's columns and has a name for each cell of `first_row`.
    fn new(heading: &Line, first_row: &Line) -> Option<Table> {
        let (_, later_words) = heading.words.split_first()?;
        let separator = SEPARATORS.into_iter().find(|&separator| {
            later_words
                .iter()
                .any(|word| word.before.contains(separator))
        });
        let names = cells(heading, separator);
        let mut table = Table {
            separator,
            columns: names.iter().copied().map(Column::named).collect(),
        };
        // An `a` is opacity in `r,g,b,a`, but not in `hex,L,a,b`.
        if table.channel_indices().is_some()
            && let Some(index) = names
                .iter()
                .position(|name| matches!(name, [word] if word.text.eq_ignore_ascii_case("a")))
        {
            table.columns[index] = Column::Opacity;
        }
        // Without a separator, a line with the word "hex" is more likely a title.
        let has_hex = table.index_of(Column::Hex).is_some() && separator.is_some();
        let filled = cells(first_row, separator).len();
        let empty_at_end = separator
            .zip(first_row.words.last())
            .map_or(0, |(separator, last)| last.after.matches(separator).count());
        let fits = (filled..=filled + empty_at_end).contains(&table.columns.len());
        // A plain `r,g,b` is left to `rows`, which allows an index or a comment beside the channels.
        let has_other_columns = table.columns.len() > CHANNELS.len();
        (fits && (has_hex || table.channel_indices().is_some() && has_other_columns))
            .then_some(table)
    }

    /// The index of a column, if the table has exactly one of its kind.
    fn index_of(&self, column: Column) -> Option<usize> {
        let first = self.columns.iter().position(|&own| own == column)?;
        (!self.columns[first + 1..].contains(&column)).then_some(first)
    }

    fn channel_indices(&self) -> Option<[usize; 3]> {
        let [red, green, blue] = CHANNELS.map(|channel| self.index_of(channel));
        Some([red?, green?, blue?])
    }

    /// The colour of each row. A table with both kinds of column must have the same colour in both.
    fn colors<'a>(&self, rows: &[&'a Line<'a>]) -> Result<Vec<Rgb>> {
        let mut all_channels = Vec::new();
        let mut hex_colors = Vec::new();
        let mut positions = Vec::new();
        for &line in rows {
            let cells = self.cells_of_row(line)?;
            let word_at = |index: usize| match cells.get(index) {
                Some([word]) => Some(*word),
                _ => None,
            };
            let word_in = |column| word_at(self.index_of(column)?);
            if let Some(indices) = self.channel_indices() {
                let [Some(red), Some(green), Some(blue)] = indices.map(word_at) else {
                    return Err(line.refusal(EXPECTED_CHANNELS));
                };
                let words = [red, green, blue];
                all_channels.push(Channels { line, words });
            }
            if self.index_of(Column::Hex).is_some() {
                let word = word_in(Column::Hex).ok_or_else(|| line.refusal(EXPECTED_HEX))?;
                hex_colors.push(hex::color_on(line, &word, Opacity::Last)?);
            }
            if word_in(Column::Opacity).is_some_and(|word| !channels::is_opaque(&word)) {
                return Err(line.refusal("expected an opaque colour"));
            }
            let position = word_in(Column::Position).and_then(|word| channels::position(&word));
            positions.extend(position.map(|position| (line, position)));
        }
        channels::check_positions(&positions)?;
        if all_channels.is_empty() {
            return Ok(hex_colors);
        }
        let colors = channels::colors(&all_channels)?;
        for ((line, &hex), &color) in rows.iter().zip(&hex_colors).zip(&colors) {
            if !hex::is_about(hex, color) {
                return Err(line.refusal("expected the same colour in hex as in numbers"));
            }
        }
        Ok(colors)
    }

    /// The cells of a row. Past the last column there may only be a comment, which does not start with a
    /// number or a colour.
    fn cells_of_row<'a>(&self, line: &'a Line<'a>) -> Result<Vec<Cell<'a>>> {
        let cells = cells(line, self.separator);
        let last_is_name = cells
            .get(self.columns.len() - 1)
            .is_some_and(|cell| !cell.iter().all(Word::is_number));
        let surplus = cells
            .iter()
            .skip(self.columns.len())
            .copied()
            .flatten()
            .next();
        if surplus.is_some_and(|word| word.is_hex() || word.is_number() && !last_is_name) {
            let count = self.columns.len();
            return Err(line.refusal(&format!("expected {count} columns, as in the heading")));
        }
        let mut prefixed = line
            .words
            .iter()
            .filter(|word| word.is_hex() && word.has_prefix());
        if let Some(first) = prefixed.next()
            && prefixed.any(|other| !other.text.eq_ignore_ascii_case(first.text))
        {
            return Err(line.refusal("expected one colour in each row"));
        }
        Ok(cells)
    }
}

/// The cells of a line, up to the last one that has a word. A separator in quotes or brackets does not count.
fn cells<'a>(line: &'a Line<'a>, separator: Option<char>) -> Vec<Cell<'a>> {
    let Some(separator) = separator else {
        return line.words.chunks(1).collect();
    };
    let mut cells = Vec::new();
    let mut cell_start = 0;
    let mut is_quoted = false;
    let mut is_bracketed = false;
    for (index, word) in line.words.iter().enumerate() {
        for c in word.before.chars() {
            match c {
                '"' => is_quoted = !is_quoted,
                '(' | '[' => is_bracketed = true,
                ')' | ']' => is_bracketed = false,
                _ if c == separator && !is_quoted && !is_bracketed => {
                    cells.push(&line.words[cell_start..index]);
                    cell_start = index;
                }
                _ => {}
            }
        }
    }
    cells.push(&line.words[cell_start..]);
    cells
}
