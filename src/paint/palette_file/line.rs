//! A line of a palette file, with its number for messages.

use crate::support::error::quoted;

const COMMENT_SIGNS: [&str; 4] = [";", "#", "%", "//"];

/// What a spreadsheet writes in place of a number. A row that starts with one is damaged, not a comment.
const SHEET_ERRORS: [&str; 6] = ["#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"];

/// A line of a file that is not empty.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    /// Counted from 1.
    pub number: usize,
}

impl Line<'_> {
    pub fn is_comment(&self) -> bool {
        let starts_with = |start: &&str| self.text.starts_with(start);
        COMMENT_SIGNS.iter().any(starts_with) && !SHEET_ERRORS.iter().any(starts_with)
    }

    pub fn refusal(&self, reason: &str) -> String {
        let found = quoted(self.text);
        format!("line {}: {reason}, found {found}", self.number)
    }
}
