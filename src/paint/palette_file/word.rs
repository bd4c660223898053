//! The words of a palette file, and what each one can be.

use super::names;

/// The punctuation that separates words, besides white space.
const MARKS: &str = ",;:=|'\"‘’“”`()[]{}<>/\\*";

pub const OPENING_BRACKETS: [char; 3] = ['(', '[', '{'];
pub const CLOSING_BRACKETS: [char; 3] = [')', ']', '}'];

/// The largest number that can be a channel. Some programs write 256 for full brightness.
pub const MAX_CHANNEL: f64 = 256.0;

/// What may stand before the digits of a hex colour.
const HEX_PREFIXES: [&str; 3] = ["#", "0x", "0X"];

/// What a word is, as far as its own letters tell.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A decimal number. A word of exactly six digits, such as `264653`, is too large for a channel, and is
    /// [`Kind::Hex`].
    Number(f64),
    /// A hex colour, perhaps with an opacity. It needs a `#` or `0x` if it has only three digits.
    Hex,
    /// A mistyped hex colour, such as `#fffff` or `26465g`.
    Typo,
    /// Any other word.
    Text,
}

/// A word, with the white space and the punctuation on both sides of it.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub kind: Kind,
    /// Everything between the previous word, or the start of the line, and this word.
    pub before: &'a str,
    /// Everything between this word and the next one, or the end of the line.
    pub after: &'a str,
}

impl Word<'_> {
    pub fn number(&self) -> Option<f64> {
        match self.kind {
            Kind::Number(value) => Some(value),
            _ => None,
        }
    }

    pub fn is_number(&self) -> bool {
        self.number().is_some()
    }

    pub fn is_hex(&self) -> bool {
        self.kind == Kind::Hex
    }

    /// Whether the word starts with `#` or `0x`.
    pub fn has_prefix(&self) -> bool {
        without_prefix(self.text) != self.text
    }

    /// Whether the word is three hex digits without a prefix, such as `fff`, `bed` or `100`.
    /// Only its neighbours can tell whether it is a colour.
    pub fn may_be_short_hex(&self) -> bool {
        self.text.len() == 3 && is_hex_digits(self.text)
    }

    /// Whether the word names what follows it, as `navy` does in `navy: #001f3f`.
    pub fn is_key(&self) -> bool {
        self.after.contains([':', '='])
    }

    /// Whether the word is a mistyped colour, and not a key that resembles one, such as `base00`.
    pub fn is_typo(&self) -> bool {
        self.kind == Kind::Typo && (self.has_prefix() || !self.is_key())
    }
}

pub fn is_separator(c: char) -> bool {
    c.is_whitespace() || MARKS.contains(c)
}

/// The words of a line.
pub fn split(line: &str) -> impl Iterator<Item = Word<'_>> {
    let comma = Comma::in_line(line);
    let (mut before, mut rest) = split_off_separators(line);
    std::iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let (text, tail) = rest.split_at(word_len(rest, comma));
        let (after, tail) = split_off_separators(tail);
        let word = Word {
            text,
            kind: kind_of(text),
            before,
            after,
        };
        (before, rest) = (after, tail);
        Some(word)
    })
}

/// What a comma between two digits means.
#[derive(Clone, Copy, PartialEq)]
enum Comma {
    Separator,
    DecimalPoint,
}

impl Comma {
    /// Commas are decimal points where other separators part three numbers, as in `0,1;0,25;1`.
    fn in_line(line: &str) -> Comma {
        let fields = line
            .split(|c| c != ',' && is_separator(c))
            .filter(|field| !matches!(*field, "" | ","));
        let mut numbers_in_a_row = 0;
        let mut has_comma = false;
        for field in fields {
            if field.starts_with(',') || field.ends_with(',') || number(field).is_none() {
                numbers_in_a_row = 0;
                has_comma = false;
                continue;
            }
            numbers_in_a_row += 1;
            has_comma |= field.contains(',');
            if numbers_in_a_row >= 3 && has_comma {
                return Comma::DecimalPoint;
            }
        }
        Comma::Separator
    }
}

fn split_off_separators(text: &str) -> (&str, &str) {
    let rest = text.trim_start_matches(is_separator);
    text.split_at(text.len() - rest.len())
}

/// The length in bytes of the word at the start of `text`.
fn word_len(text: &str, comma: Comma) -> usize {
    let leading_digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let ends_word = |&(index, c): &(usize, char)| {
        let next = &text[index + c.len_utf8()..];
        let follows_number = index == leading_digits;
        match c {
            ',' if comma == Comma::DecimalPoint => !next.starts_with(|c: char| c.is_ascii_digit()),
            '#' => true,
            // A comment may touch a row's last number, as in `83-dark`.
            '-' | '%' | '!' if follows_number => next.starts_with(char::is_alphabetic),
            _ => is_separator(c),
        }
    };
    let end = text.char_indices().skip(1).find(ends_word);
    end.map_or(text.len(), |(index, _)| index)
}

fn kind_of(word: &str) -> Kind {
    let digits = without_prefix(word);
    let decimal_digits = digits.bytes().filter(u8::is_ascii_digit).count();
    if digits != word {
        return match digits.len() {
            3 | 6 | 8 if is_hex_digits(digits) => Kind::Hex,
            // `#fffff`
            4.. if is_hex_digits(digits) => Kind::Typo,
            // `#26465g` or `#FFOOOO`, but not `#comment`
            _ if decimal_digits > 0 || resembles_hex(digits) => Kind::Typo,
            _ => Kind::Text,
        };
    }
    match (word.len(), number(word)) {
        // `facade`
        _ if names::is_english_in_hex_digits(word) => Kind::Text,
        (6, _) if is_hex_digits(word) => Kind::Hex,
        (_, Some(value)) => Kind::Number(value),
        // `FF264653`
        (8, _) if is_hex_digits(word) => Kind::Hex,
        // `2a9d8`
        (5 | 7, _) if is_hex_digits(word) => Kind::Typo,
        // `26465g`
        _ if decimal_digits >= 2 && has_one_wrong_digit(word) => Kind::Typo,
        _ => Kind::Text,
    }
}

/// A decimal number, with a point or a comma. Unlike `parse`, this does not take `NaN` or `inf`.
fn number(word: &str) -> Option<f64> {
    let unsigned = word.trim_start_matches(['-', '+']);
    if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    word.replace(',', ".").parse().ok()
}

/// The word without its `#` or `0x`, if it has one.
pub fn without_prefix(word: &str) -> &str {
    HEX_PREFIXES
        .iter()
        .find_map(|prefix| word.strip_prefix(prefix))
        .unwrap_or(word)
}

pub fn is_hex_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Whether `text` is six hex digits but for one letter. A wrong first letter makes a name, such as `Red500`.
fn has_one_wrong_digit(text: &str) -> bool {
    let wrong = text.bytes().filter(|byte| !byte.is_ascii_hexdigit());
    text.len() == 6
        && text.starts_with(|c: char| c.is_ascii_hexdigit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && wrong.count() == 1
}

/// Whether the letters after a `#` are more likely a mistyped colour, as in `#FFOOOO` or `#ffg`, than a comment.
fn resembles_hex(text: &str) -> bool {
    // These letters look like a digit, or come just after f.
    let is_near = |c: char| c.is_ascii_hexdigit() || "ghilo".contains(c.to_ascii_lowercase());
    match text.len() {
        3 => text.starts_with(|c: char| c.is_ascii_hexdigit()) && text.chars().all(is_near),
        6 => text.chars().all(is_near) || has_one_wrong_digit(text),
        _ => false,
    }
}

/// Each run of three or more numbers that follow one another.
pub fn runs_of_numbers<'w, 'a>(words: &'w [Word<'a>]) -> impl Iterator<Item = &'w [Word<'a>]> {
    words
        .split(|word| !word.is_number() || word.is_key())
        .filter(|run| run.len() >= 3)
}

/// Whether the words are most likely a row with a number missing or mistyped, such as `NaN,70,83`.
pub fn is_damaged_row(words: &[Word]) -> bool {
    let is_channel = |word: &&Word| word.number().is_some_and(|value| value <= MAX_CHANNEL);
    let channels = words.iter().filter(is_channel).count();
    channels >= 2 && words.len() <= channels + 1 && !words.iter().any(Word::is_key)
}

/// The first word that is a colour's name, such as `white`, and is not part of a key or a longer name.
pub fn lone_color_name<'w, 'a>(words: &'w [Word<'a>]) -> Option<&'w Word<'a>> {
    let is_name = |word: &Word| names::is_css_color(word.text) && !word.is_key();
    words
        .chunk_by(|word, _| word.after.trim().is_empty())
        .find(|phrase| phrase.iter().all(is_name))
        .map(|phrase| &phrase[0])
}
