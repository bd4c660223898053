//! Tables of red, green and blue: Fractint's `.map`, GIMP's `.gpl`, JASC's `.pal`, and those that
//! ImageJ, NumPy and spreadsheets save.

use super::line::Line;
use crate::paint::Rgb;

/// The number of colours that Fractint reads. It ignores whatever follows them.
const FRACTINT_COLORS: usize = 256;

const EXPECTED: &str = "expected three numbers from 0 to 255, or from 0.0 to 1.0";

/// What may follow the first three numbers of a row.
#[derive(Clone, Copy, PartialEq)]
pub enum Rest {
    /// The colour's name, which may be a number.
    Name,
    /// A comment, more colours, or another column.
    Anything,
}

/// The numbers at the start of a line, or within one pair of its brackets.
struct Row<'a> {
    line: Line<'a>,
    numbers: Vec<f64>,
}

/// Whether a line starts with three numbers, as no line of hex colours does.
pub fn is_row(line: &Line) -> bool {
    !line.is_comment() && rows_in(*line).any(|row| row.numbers.len() >= 3)
}

pub fn in_lines(lines: &[Line], rest: Rest) -> Result<Vec<Rgb>, String> {
    let is_heading = |line: &&Line| {
        let has_numbers = rows_in(**line).any(|row| !row.numbers.is_empty());
        let is_a_count = line.text.parse::<u32>().is_ok();
        !is_row(line) && !is_a_damaged_row(line) && (!has_numbers || is_a_count)
    };
    let lines = lines.iter().filter(|line| !line.is_comment());
    // The last line of a heading may name the columns.
    let heading = lines.clone().take_while(is_heading).last();
    let heading = heading.map_or(String::new(), |line| line.text.to_lowercase());
    let mut lines: Vec<Line> = lines.skip_while(is_heading).copied().collect();
    // Authors sign a full palette in plain words.
    let is_words = |line: &Line| !is_row(line) && line.text.contains(char::is_alphabetic);
    if lines.iter().skip(FRACTINT_COLORS).all(is_words) {
        lines.truncate(FRACTINT_COLORS);
    }

    let mut rows = Vec::new();
    for line in lines {
        let found = rows_in(line).filter(|row| !row.numbers.is_empty());
        let mut found: Vec<Row> = found.collect();
        let is_empty_row = !line.text.contains(char::is_alphanumeric);
        if !is_empty_row && found.first().is_none_or(|row| row.numbers.len() < 3) {
            return Err(line.refusal(EXPECTED));
        }
        // Brackets may also hold a comment.
        found.retain(|row| row.numbers.len() >= 3);
        found.truncate(if rest == Rest::Name { 1 } else { usize::MAX });
        rows.extend(found);
    }
    let has_an_index = rest == Rest::Anything && starts_with_an_index(&rows, &heading)?;
    for row in &mut rows {
        row.numbers.drain(..usize::from(has_an_index));
        match row.numbers.len() {
            len if len < 6 || rest == Rest::Name => row.numbers.truncate(3),
            len if len % 3 == 0 => {}
            _ => return Err(row.line.refusal("expected three numbers for each colour")),
        }
    }
    let order = order_of_channels(&heading).filter(|_| rest == Rest::Anything);
    let order = order.unwrap_or([0, 1, 2]);
    let in_order = |color: Rgb| order.map(|column| color[column]);
    Ok(colors(&rows)?.into_iter().map(in_order).collect())
}

/// Whether a line ends with two numbers, as a row does whose first number is damaged.
fn is_a_damaged_row(line: &Line) -> bool {
    let words = super::hex::words(line.text);
    let is_a_number = |word: &&str| word.chars().all(|c| c.is_numeric() || c == '.');
    !line.text.contains(':') && words.len() > 2 && words[words.len() - 2..].iter().all(is_a_number)
}

/// The columns of red, green and blue among the three, if a heading names them.
fn order_of_channels(heading: &str) -> Option<[usize; 3]> {
    const NAMES: [[&str; 2]; 3] = [["red", "r"], ["green", "g"], ["blue", "b"]];
    let mut words = super::hex::words(heading);
    words.retain(|word| NAMES.as_flattened().contains(word));
    let column = |channel: usize| words.iter().position(|word| NAMES[channel].contains(word));
    Some([column(0)?, column(1)?, column(2)?]).filter(|_| words.len() == NAMES.len())
}

/// Whether the first column numbers the rows. It is an error if a fourth column leaves that in doubt.
fn starts_with_an_index(rows: &[Row], heading: &str) -> Result<bool, String> {
    if rows.is_empty() || rows.iter().any(|row| !matches!(row.numbers.len(), 4 | 5)) {
        return Ok(false);
    }
    let column = |index: usize| rows.iter().map(move |row| row.numbers[index]);
    let counts_rows = |index| {
        let first = rows[0].numbers[index];
        let mut steps = column(index).zip(0..);
        rows.len() > 1 && steps.all(|(value, row)| value == first + f64::from(row))
    };
    let is_opaque = |full| column(3).all(|value| value == full);
    let is_opacity = is_opaque(1.0) || is_opaque(255.0);
    let is_gray = |row: &Row| row.numbers[..4] == [row.numbers[0]; 4];
    let is_named = heading.contains("index") && rows[0].numbers[0] <= 1.0;
    match (counts_rows(0), counts_rows(3)) {
        (true, false) => Ok(true),
        _ if is_named || rows.iter().all(is_gray) => Ok(true),
        (false, true) => Ok(false),
        (false, false) if is_opacity => Ok(false),
        _ => Err(rows[0].line.refusal(
            "four columns have two readings: the colour may be the first three or the last three. Expected only red, green and blue",
        )),
    }
}

/// The colours of rows whose numbers are all channels: up to 255, or else all up to 1.
fn colors(rows: &[Row]) -> Result<Vec<Rgb>, String> {
    let numbers = rows.iter().flat_map(|row| &row.numbers);
    let most = numbers.copied().fold(0.0, f64::max);
    if most == 1.0 && !rows.iter().any(Row::has_decimals) {
        let problem = "its numbers are all 0 or 1, which has two readings";
        return Err(format!("{problem}: write 1.0 for full brightness"));
    }
    let channel = |value: f64| match value {
        0.0..=1.0 if most <= 1.0 => Some((value * 255.0).round() as u8),
        // Some programs write 256 for full brightness.
        0.0..=256.0 if value.fract() == 0.0 => Some(value as u8),
        _ => None,
    };
    let mut colors = Vec::new();
    for row in rows {
        let channels: Option<Vec<u8>> = row.numbers.iter().copied().map(channel).collect();
        let channels = channels.ok_or_else(|| row.line.refusal(EXPECTED))?;
        colors.extend(channels.as_chunks().0);
    }
    Ok(colors)
}

impl Row<'_> {
    /// Whether a number has a fraction, or is written with one, as `1.0` is.
    fn has_decimals(&self) -> bool {
        let has_a_fraction = self.numbers.iter().any(|value| value.fract() != 0.0);
        self.line.text.contains("1.0") || has_a_fraction && self.line.text.contains(['.', ','])
    }
}

/// A line's rows: one, unless it has several pairs of brackets.
fn rows_in(line: Line<'_>) -> impl Iterator<Item = Row<'_>> {
    let has_list = line.text.starts_with(['(', '[', '{']) || !line.text.starts_with(is_numeric);
    let parts = line.text.split(move |c| has_list && "()[]{}".contains(c));
    parts.map(move |part| Row {
        line,
        numbers: leading_numbers(part),
    })
}

fn is_numeric(c: char) -> bool {
    c.is_ascii_digit() || c == '.'
}

/// The numbers at the start of a text, before any comment.
fn leading_numbers(text: &str) -> Vec<f64> {
    // Where other marks part three numbers or more, a lone comma in each is a decimal point.
    let mut fields: Vec<&str> = text.split([';', '\t', ' ']).collect();
    fields.retain(|field| !field.is_empty());
    let is_one_number = |field: &&str| field.matches(',').count() <= 1 && !field.ends_with(',');
    let text = if fields.len() >= 3 && fields.iter().all(is_one_number) {
        text.replace(',', ".")
    } else {
        text.into()
    };
    let mut numbers = Vec::new();
    for part in text.split(';') {
        let (more, is_whole_part) = numbers_in(part);
        // After a colour that spaces or commas have parted, a semicolon starts a comment.
        if numbers.len() >= 3 && more.len() < 3 && fields.len() > text.split(';').count() {
            break;
        }
        numbers.extend(more);
        if !is_whole_part {
            break;
        }
    }
    numbers
}

/// The numbers at the start of a text without semicolons, and whether they are all of it.
fn numbers_in(text: &str) -> (Vec<f64>, bool) {
    let is_gap = |c: char| c.is_whitespace() || ",|\"'".contains(c);
    let mut numbers = Vec::new();
    for word in text.split(is_gap).filter(|word| !word.is_empty()) {
        // A comment may touch a number, but a slip such as 2O5 is no comment.
        let ends_it = |c: char| !c.is_ascii_alphanumeric() && !".+-".contains(c);
        let digits = word.split(ends_it).next().unwrap_or(word);
        let is_hex_color = digits.len() == 6 && super::hex::color(digits).is_some();
        let starts_well = digits.trim_start_matches('-').starts_with(is_numeric);
        let before_a_dash = || digits.split('-').next()?.parse().ok();
        let number = digits.parse().ok().or_else(before_a_dash);
        match number.filter(|_| starts_well && !is_hex_color) {
            Some(number) => numbers.push(number),
            None => return (numbers, false),
        }
        if digits != word {
            return (numbers, false);
        }
    }
    (numbers, true)
}
