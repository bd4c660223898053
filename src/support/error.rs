//! What can go wrong.

use std::path::Path;
use std::{fmt, io};

/// Why a picture could not be made. Its `Display` is a message for users.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A setting is wrong, by itself or together with another.
    #[non_exhaustive]
    Setting {
        /// The setting's name, without dashes in front.
        name: String,
        /// The value that the setting was given.
        value: String,
        /// What is wrong, or what was expected.
        reason: String,
    },
    /// Writing the picture failed. The cause is also the error's [`source`](std::error::Error::source).
    Io(io::Error),
    /// A [`Monitor`](crate::Monitor) stopped the work.
    Cancelled,
    /// Anything else, such as a bad input file or a lack of memory.
    Failed(String),
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// An error in the setting `name`.
    pub fn setting(name: &str, value: impl ToString, reason: impl ToString) -> Error {
        Error::Setting {
            name: name.into(),
            value: value.to_string(),
            reason: reason.to_string(),
        }
    }

    pub(crate) fn reading(path: &Path, cause: impl fmt::Display) -> Error {
        Error::Failed(format!("cannot read {}: {cause}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Setting {
                name,
                value,
                reason,
            } => {
                let (name, value) = (name.escape_debug(), quoted(value));
                write!(f, "invalid --{name} {value}: {reason}")
            }
            Error::Io(cause) => cause.fmt(f),
            Error::Cancelled => f.write_str("cancelled"),
            Error::Failed(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Error::Io(cause) => Some(cause),
            _ => None,
        }
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Error {
        Error::Io(cause)
    }
}

/// A user's text in quotes, shortened and without control characters, so that it is harmless to a
/// terminal.
pub fn quoted(text: &str) -> String {
    const MOST_SHOWN: usize = 60;
    let harmless = |c: char| if c.is_control() { '?' } else { c };
    let shown: String = text.chars().take(MOST_SHOWN).map(harmless).collect();
    let more = text.chars().nth(MOST_SHOWN).map_or("", |_| "...");
    format!("'{shown}{more}'")
}

/// The name that `word` is most likely a slip for, if any is close.
pub fn suggestion<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: Vec<u8> = word.to_lowercase().bytes().take(40).collect();
    let scored = names.into_iter().filter_map(|name| {
        let bytes = name.as_bytes();
        let is_part = word.len() >= 3 && bytes.windows(word.len()).any(|part| part == word);
        let edits = edit_distance(&word, bytes);
        // One slip is likely in any word but the shortest, and two in a long one.
        let most_edits = match word.len().max(bytes.len()) {
            0..=2 => 0,
            3..=6 => 1,
            _ => 2,
        };
        (is_part || edits <= most_edits).then_some((edits, name))
    });
    scored.min().map(|(_, name)| name)
}

/// How many bytes must be added, dropped or changed, or pairs swapped, to turn `a` into `b`.
fn edit_distance(a: &[u8], b: &[u8]) -> usize {
    // `edits[i][j]` turns the first i bytes of `a` into the first j of `b`.
    let mut edits = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            if i == 0 || j == 0 {
                edits[i][j] = i + j;
                continue;
            }
            let changed = edits[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut least = changed.min(edits[i - 1][j] + 1).min(edits[i][j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                least = least.min(edits[i - 2][j - 2] + 1);
            }
            edits[i][j] = least;
        }
    }
    edits[a.len()][b.len()]
}
