//! A line of a palette file, with its number for messages.

use crate::support::error::quoted;

/// A line of a file that is not empty.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    /// Counted from 1.
    pub number: usize,
}

impl Line<'_> {
    pub fn is_comment(&self) -> bool {
        self.text.starts_with([';', '#', '%']) || self.text.starts_with("//")
    }

    pub fn refusal(&self, reason: &str) -> String {
        let found = quoted(self.text);
        format!("line {}: {reason}, found {found}", self.number)
    }
}
