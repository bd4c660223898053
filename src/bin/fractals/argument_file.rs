//! `@FILE`: arguments in a text file, written as they are typed in a shell.
//!
//! White space separates them, quotes keep them together, and `#` starts a comment, unless
//! its word looks like a hex colour. A backslash is an ordinary character, since paths on Windows have
//! it, and nothing is expanded.

use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use julia::Error;
use julia::internal::{quoted, read_text};

use crate::Failure;

/// The opening and closing quotes. Word processors and web pages put in the curly ones.
const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];

/// The signs with which sh, PowerShell and cmd continue a command on the next line.
const CONTINUATIONS: [char; 3] = ['\\', '`', '^'];

/// One word of the command line, or of a file.
pub struct Argument {
    pub text: OsString,
    /// `None` for a word of the command line.
    pub place: Option<Place>,
}

/// A line of a file of arguments.
#[derive(Clone)]
pub struct Place {
    file: Rc<Path>,
    /// Counted from 1.
    line: usize,
}

impl Place {
    /// Whether another place is in the same reading of the same file.
    pub fn is_in_file_of(&self, other: &Place) -> bool {
        Rc::ptr_eq(&self.file, &other.file)
    }

    /// The path of a file that is named here: a relative name is found beside the file of arguments.
    pub fn beside(&self, name: &Path) -> PathBuf {
        self.file.parent().unwrap_or(Path::new("")).join(name)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}, line {}", self.file.display(), self.line)
    }
}

/// The arguments in a file.
pub fn read(path: &Path) -> Result<Vec<Argument>, Failure> {
    let cannot_read = |cause: String| {
        Failure::from(Error::Failed(format!(
            "cannot read @{}: {cause}",
            path.display()
        )))
    };
    let text = read_text(path).map_err(|cause| cannot_read(cause.to_string()))?;

    let mut arguments = Vec::new();
    let mut place = Place {
        file: path.into(),
        line: 1,
    };
    let mut rest = text.as_str();
    while let Some(first) = rest.chars().next() {
        let after = if first.is_whitespace() {
            &rest[first.len_utf8()..]
        } else if is_comment(rest) || is_continuation(rest) {
            rest.trim_start_matches(|c| c != '\n')
        } else {
            let (word, after) =
                split_off_word(rest).map_err(|message| Failure::Usage(message).at(Some(&place)))?;
            arguments.push(Argument {
                text: word.into(),
                place: Some(place.clone()),
            });
            after
        };
        place.line += rest[..rest.len() - after.len()].matches('\n').count();
        rest = after;
    }
    if arguments.is_empty() {
        return Err(cannot_read("it has no options".into()));
    }
    Ok(arguments)
}

/// Whether a text starts with a comment: a `#` whose word does not look like a colour.
///
/// A colour is three or more hex digits. A mistyped one has six characters, of which only one is not a hex
/// digit, or two or more are decimal digits. It must be refused, and not skipped.
fn is_comment(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else {
        return false;
    };
    let word = rest
        .split(|c: char| !c.is_ascii_alphanumeric())
        .next()
        .unwrap_or_default();
    let wrong_digits = word.chars().filter(|c| !c.is_ascii_hexdigit()).count();
    let is_color = match word.len() {
        0..3 => false,
        6 => wrong_digits <= 1 || word.chars().filter(char::is_ascii_digit).count() >= 2,
        _ => wrong_digits == 0,
    };
    !is_color
}

/// Whether a text starts with one of the [`CONTINUATIONS`] at the end of its line.
fn is_continuation(text: &str) -> bool {
    text.strip_prefix(CONTINUATIONS).is_some_and(|rest| {
        let rest = rest.trim_start_matches([' ', '\t']);
        rest.is_empty() || rest.starts_with('\n')
    })
}

/// The word at the start of a text, without its quotes, and the text after it.
fn split_off_word(text: &str) -> Result<(String, &str), String> {
    let mut word = String::new();
    let mut rest = text;
    while let Some(next) = rest.chars().next().filter(|c| !c.is_whitespace()) {
        rest = &rest[next.len_utf8()..];
        if let Some(&(_, closing)) = QUOTES.iter().find(|(opening, _)| *opening == next) {
            let (inside, after) = rest
                .split_once(closing)
                .ok_or_else(|| format!("the quote {next} is never closed"))?;
            word.push_str(inside);
            rest = after;
        } else if next == '\\' && rest.starts_with('\n') {
            // As in sh, the word goes on in the next line.
            rest = &rest[1..];
        } else {
            word.push(next);
        }
    }
    if word.contains(char::REPLACEMENT_CHARACTER) {
        return Err(format!(
            "{} is not UTF-8. Save the file as UTF-8",
            quoted(&word)
        ));
    }
    Ok((word, rest))
}
