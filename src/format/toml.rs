//! Reading TOML. It takes every valid file, and does not look hard for faults.

use std::collections::HashMap;

/// The most levels of nested arrays and inline tables.
const MAX_DEPTH: usize = 32;
/// The most values in a file.
const MAX_VALUES: usize = 10_000;
/// The most bytes in a value's whole dotted name.
const MAX_NAME: usize = 1000;

/// Lists every value of a TOML text as a string, under its whole dotted name. An array's items are named 0,
/// 1 and so on. A table in an array is listed too, with an empty value. A key with a dot in it is quoted.
pub fn flatten(text: &str) -> Result<Vec<(String, String)>, String> {
    let mut parser = Parser {
        rest: text,
        values: Vec::new(),
        arrays: HashMap::new(),
    };
    match parser.document() {
        Some(()) => Ok(parser.values),
        None if parser.values.len() >= MAX_VALUES => {
            Err(format!("the limit is {MAX_VALUES} values"))
        }
        None => {
            let line = 1 + text[..text.len() - parser.rest.len()].matches('\n').count();
            let limits = format!("our limits of {MAX_DEPTH} levels and {MAX_NAME} bytes in a name");
            Err(format!("line {line} is not valid TOML, within {limits}"))
        }
    }
}

/// A recursive-descent parser. Its methods return `None` at a fault or a limit.
struct Parser<'a> {
    /// The text that is still to be parsed.
    rest: &'a str,
    values: Vec<(String, String)>,
    /// The name of each array of tables, and its number of tables so far.
    arrays: HashMap<String, usize>,
}

impl<'a> Parser<'a> {
    fn document(&mut self) -> Option<()> {
        let mut table = String::new();
        while !self.skip_lines().is_empty() {
            if self.take("[[") {
                let name = self.key("")?;
                let count = self.arrays.entry(name.clone()).or_default();
                table = format!("{name}.{count}");
                *count += 1;
                self.add(table.clone(), String::new())?;
                self.require("]]")?;
            } else if self.take("[") {
                table = self.key("")?;
                self.require("]")?;
            } else {
                self.pair(&table, 0)?;
            }
            self.skip_spaces();
            if !self.rest.is_empty() && !self.rest.starts_with(['\n', '#']) {
                return None;
            }
        }
        Some(())
    }

    fn add(&mut self, name: String, value: String) -> Option<()> {
        if self.values.len() >= MAX_VALUES {
            return None;
        }
        self.values.push((name, value));
        Some(())
    }

    fn skip_spaces(&mut self) {
        self.rest = self
            .rest
            .trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
    }

    /// Skips white space, line ends and comments, and returns the rest of the text.
    fn skip_lines(&mut self) -> &str {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            let (_, next_line) = self.rest.split_once('\n').unwrap_or_default();
            self.rest = next_line.trim_start();
        }
        self.rest
    }

    /// Skips spaces, and takes `mark` if it comes next. Returns whether it did.
    fn take(&mut self, mark: &str) -> bool {
        self.skip_spaces();
        let after = self.rest.strip_prefix(mark);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    /// Takes `mark`, which must come next.
    fn require(&mut self, mark: &str) -> Option<()> {
        self.take(mark).then_some(())
    }

    /// Takes the mark that opens a string, if one is next.
    fn quote(&mut self) -> Option<&'static str> {
        const QUOTES: [&str; 4] = ["\"\"\"", "'''", "\"", "'"];
        QUOTES.into_iter().find(|quote| self.take(quote))
    }

    /// Takes a word without quotes: one or more of the characters that `is_bare` accepts.
    fn bare(&mut self, is_bare: fn(char) -> bool) -> Option<&'a str> {
        let end = self.rest.find(|c| !is_bare(c)).unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(end);
        self.rest = rest;
        Some(word.trim()).filter(|word| !word.is_empty())
    }

    /// Takes the rest of a string that `quote` has opened.
    fn string(&mut self, quote: &str) -> Option<String> {
        let is_long = quote.len() == 3;
        let mut text = String::new();
        let mut rest = self
            .rest
            .strip_prefix('\n')
            .filter(|_| is_long)
            .unwrap_or(self.rest);
        // A long string may end with quotes of its own, just before those that close it.
        while !rest.starts_with(quote) || is_long && rest[1..].starts_with(quote) {
            let mut chars = rest.chars();
            let c = chars.next().filter(|&c| c != '\n' || is_long)?;
            rest = chars.as_str();
            if c != '\\' || quote.starts_with('\'') {
                text.push(c);
            } else if rest.starts_with(char::is_whitespace) {
                rest = rest.trim_start(); // the string goes on in the next line
            } else {
                text.push(escaped(&mut chars)?);
                rest = chars.as_str();
            }
        }
        self.rest = &rest[quote.len()..];
        Some(text)
    }

    /// Takes a dotted key within `table`, and returns its whole name. A key that leads through an array of
    /// tables refers to the latest of them.
    fn key(&mut self, table: &str) -> Option<String> {
        let is_in_a_key = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
        let mut name = table.to_string();
        loop {
            let part = match self.quote() {
                Some(quote) => self.string(quote)?,
                None => self.bare(is_in_a_key)?.into(),
            };
            if !name.is_empty() {
                name.push('.');
            }
            if part.is_empty() || part.contains(['.', '"']) {
                name += &format!("{part:?}")
            } else {
                name += &part
            }
            if name.len() > MAX_NAME {
                return None;
            } else if !self.take(".") {
                return Some(name);
            } else if let Some(count) = self.arrays.get(&name) {
                name += &format!(".{}", count - 1);
            }
        }
    }

    /// Takes `key = value` within `table`.
    fn pair(&mut self, table: &str, depth: usize) -> Option<()> {
        let name = self.key(table)?;
        self.require("=")?;
        self.value(name, depth)
    }

    /// Takes a value, and lists it or its items under `name`.
    fn value(&mut self, name: String, depth: usize) -> Option<()> {
        const BRACKETS: [(&str, &str); 2] = [("[", "]"), ("{", "}")];
        let Some((_, end)) = BRACKETS.into_iter().find(|(start, _)| self.take(start)) else {
            let value = match self.quote() {
                Some(quote) => self.string(quote)?,
                None => in_decimal(self.bare(|c| !",]}#\n".contains(c))?),
            };
            return self.add(name, value);
        };
        if end == "}" {
            self.add(name.clone(), String::new())?;
        }
        for index in (0..).take_while(|_| depth < MAX_DEPTH) {
            self.skip_lines();
            if self.take(end) {
                return Some(());
            }
            match end {
                "]" => self.value(format!("{name}.{index}"), depth + 1)?,
                _ => self.pair(&name, depth + 1)?,
            }
            self.skip_lines();
            if !self.take(",") && !self.rest.starts_with(end) {
                return None;
            }
        }
        None
    }
}

/// Takes the rest of an escape sequence after its backslash, and returns the character that it stands for.
fn escaped(chars: &mut std::str::Chars) -> Option<char> {
    let digits = match chars.next()? {
        'b' => return Some('\x08'),
        't' => return Some('\t'),
        'n' => return Some('\n'),
        'f' => return Some('\x0c'),
        'r' => return Some('\r'),
        'e' => return Some('\x1b'),
        'x' => 2,
        'u' => 4,
        'U' => 8,
        other => return Some(other),
    };
    // A Windows path with single backslashes is not worth a refusal.
    let hex = chars.as_str().get(..digits).unwrap_or_default();
    let Ok(code) = u32::from_str_radix(hex, 16) else {
        return Some(char::REPLACEMENT_CHARACTER);
    };
    chars.nth(digits - 1);
    char::from_u32(code)
}

/// Rewrites a hexadecimal, octal or binary integer in decimal. Any other value stays as it is.
fn in_decimal(value: &str) -> String {
    let in_base = |(prefix, base)| {
        let digits = value.strip_prefix(prefix)?.replace('_', "");
        u64::from_str_radix(&digits, base).ok()
    };
    const BASES: [(&str, u32); 3] = [("0x", 16), ("0o", 8), ("0b", 2)];
    BASES
        .into_iter()
        .find_map(in_base)
        .map_or(value.into(), |number| number.to_string())
}
