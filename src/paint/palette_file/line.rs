//! The lines of a palette file, each split into words once.

use super::refusal::{Result, SUPPORTED_FORMATS};
use super::word::{self, Kind, Word};
use crate::paint::palette::MAX_COLORS;
use crate::support::error::quoted;

/// The most words in a file: enough for the largest palette in a table of 16 columns.
const MAX_WORDS: usize = 16 * (MAX_COLORS + 1);

/// What a spreadsheet writes in place of a number. A row that starts with one is damaged, not a comment.
const SHEET_ERRORS: [&str; 6] = ["#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"];

/// A line that has at least one word or bracket.
pub struct Line<'a> {
    pub text: &'a str,
    /// The line's number in the file, counted from 1.
    pub number: usize,
    /// The words before any comment at the line's end. If the whole line is a comment, these are its words.
    pub words: Vec<Word<'a>>,
    pub is_comment: bool,
    /// The line without the comment at its end.
    pub code: &'a str,
    /// Whether `code` has a comma.
    pub has_commas: bool,
}

impl Line<'_> {
    /// A message that gives the line's number, what was `expected`, and the line.
    pub fn refusal(&self, expected: &str) -> String {
        let found = quoted(self.text);
        format!("line {}: {expected}, found {found}", self.number)
    }

    /// A [`refusal`](Self::refusal) for a line that may belong to a format that is not read.
    pub fn refusal_with_formats(&self, expected: &str) -> String {
        format!("{}. {SUPPORTED_FORMATS}", self.refusal(expected))
    }

    /// A message that gives the line's number, one of its words, and the `problem` with that word.
    pub fn refusal_of_word(&self, word: &Word, problem: &str) -> String {
        format!("line {}: {} {problem}", self.number, quoted(word.text))
    }

    /// Whether the line has a hex colour, even a mistyped one, or three numbers in a row.
    pub fn has_color(&self) -> bool {
        self.words
            .iter()
            .any(|word| word.is_hex() || word.is_typo())
            || word::runs_of_numbers(&self.words).next().is_some()
    }
}

/// Splits a text into lines of words.
pub fn split(text: &str) -> Result<Vec<Line<'_>>> {
    let mut lines = Vec::new();
    let mut words_left = MAX_WORDS;
    for (text, number) in text.lines().map(str::trim).zip(1..) {
        if let Some(error) = SHEET_ERRORS.iter().find(|&error| text.starts_with(error)) {
            return Err(format!("line {number}: {error} is a spreadsheet's error"));
        }
        let comment = whole_line_comment(text);
        let code = comment.unwrap_or_else(|| without_comments(text));
        let words: Vec<Word> = word::split(code).take(words_left).collect();
        if words.is_empty() && !code.contains(['(', ')', '[', ']', '{', '}']) {
            continue;
        }
        words_left -= words.len().max(1);
        if words_left == 0 {
            return Err(format!(
                "the limit is {MAX_COLORS} colours, in a file of {MAX_WORDS} words"
            ));
        }
        // A rule such as `-----`, or a list's bullet, is no word.
        let has_content =
            |word: &Word| word.text == "%" || word.text.contains(char::is_alphanumeric);
        lines.push(Line {
            text,
            number,
            words: words.into_iter().filter(has_content).collect(),
            is_comment: comment.is_some(),
            code,
            has_commas: code.contains(','),
        });
    }
    Ok(lines)
}

/// The text of a line that is all comment, without its comment marker.
fn whole_line_comment(line: &str) -> Option<&str> {
    if let Some(rest) = line.strip_prefix('#') {
        let first = word::split(line).next()?;
        return (first.kind == Kind::Text).then_some(rest);
    }
    if let Some(rest) = line.strip_prefix(';') {
        // In `;70;83`, a table's first cell is empty.
        let is_row = rest.starts_with(|c: char| c.is_ascii_digit()) && rest.contains(';');
        return (!is_row).then_some(rest);
    }
    ["//", "%", "!"]
        .iter()
        .find_map(|marker| line.strip_prefix(marker))
}

/// A text with a space in place of each `/* comment */`. Its lines keep their numbers.
pub fn without_block_comments(text: &str) -> String {
    let mut kept = String::new();
    let mut rest = text;
    while let Some((before, inside)) = rest.split_once("/*")
        && let Some((comment, after)) = inside.split_once("*/")
    {
        kept.push_str(before);
        kept.push(' ');
        kept.extend(comment.matches('\n'));
        rest = after;
    }
    kept + rest
}

/// A line without the comment at its end.
fn without_comments(line: &str) -> &str {
    let end = ["//", "# ", "#\t"]
        .iter()
        .filter_map(|marker| line.find(marker))
        .min();
    &line[..end.unwrap_or(line.len())]
}
