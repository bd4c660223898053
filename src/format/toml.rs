//! As much of TOML as a file of settings needs.

const MAX_DEPTH: usize = 8;
const MAX_VALUES: usize = 10_000;

/// Every value as text, under its whole dotted name. An array's items are named 0, 1 and so on,
/// and each table in one is listed too, with an empty value.
pub fn flatten(text: &str) -> Result<Vec<(String, String)>, String> {
    let mut parser = Parser {
        rest: text,
        values: Vec::new(),
    };
    match parser.document() {
        Some(()) => Ok(parser.values),
        None if parser.values.len() >= MAX_VALUES => {
            Err(format!("the limit is {MAX_VALUES} values"))
        }
        None => {
            let line = 1 + text[..text.len() - parser.rest.len()].matches('\n').count();
            Err(format!("line {line} is not valid TOML"))
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    values: Vec<(String, String)>,
}

impl Parser<'_> {
    fn document(&mut self) -> Option<()> {
        let mut table = String::new();
        let mut arrays = Vec::new();
        while !self.skip_lines().is_empty() {
            if self.take("[[") {
                let name = self.key()?;
                let count = arrays.iter().filter(|&other| *other == name).count();
                self.add(format!("{name}.{count}"), String::new())?;
                table = format!("{name}.{count}.");
                arrays.push(name);
                self.take("]]").then_some(())?;
            } else if self.take("[") {
                table = self.key()? + ".";
                self.take("]").then_some(())?;
            } else {
                self.pair(&table, 0)?;
            }
            self.skip_spaces();
            (self.rest.is_empty() || self.rest.starts_with(['\n', '#'])).then_some(())?;
        }
        Some(())
    }

    fn add(&mut self, name: String, value: String) -> Option<()> {
        (self.values.len() < MAX_VALUES).then(|| self.values.push((name, value)))
    }

    fn skip_spaces(&mut self) {
        self.rest = self
            .rest
            .trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
    }

    /// Skips comments too, and returns what is left.
    fn skip_lines(&mut self) -> &str {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self
                .rest
                .split_once('\n')
                .unwrap_or_default()
                .1
                .trim_start();
        }
        self.rest
    }

    fn take(&mut self, mark: &str) -> bool {
        self.skip_spaces();
        self.rest
            .strip_prefix(mark)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    /// A string, or else the characters that `is_bare` accepts.
    fn word(&mut self, is_bare: fn(char) -> bool) -> Option<String> {
        let Some(quote) = ["\"\"\"", "'''", "\"", "'"]
            .into_iter()
            .find(|quote| self.take(quote))
        else {
            let (word, rest) = self
                .rest
                .split_at(self.rest.find(|c| !is_bare(c)).unwrap_or(self.rest.len()));
            self.rest = rest;
            return Some(word.trim().into()).filter(|word: &String| !word.is_empty());
        };
        let mut word = String::new();
        let mut rest = self.rest;
        while !rest.starts_with(quote) {
            let mut chars = rest.chars();
            let c = chars.next().filter(|&c| c != '\n' || quote.len() == 3)?;
            rest = chars.as_str();
            if c != '\\' || quote.starts_with('\'') {
                word.push(c);
            } else if rest.starts_with(char::is_whitespace) {
                rest = rest.trim_start(); // the string goes on in the next line
            } else {
                word.push(chars.next().map(|c| if c == 'n' { '\n' } else { c })?);
                rest = chars.as_str();
            }
        }
        self.rest = &rest[quote.len()..];
        Some(word)
    }

    fn key(&mut self) -> Option<String> {
        let mut parts = Vec::new();
        while parts.is_empty() || self.take(".") {
            parts.push(self.word(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')?);
        }
        Some(parts.join(".")).filter(|key| key.len() < 200)
    }

    fn pair(&mut self, table: &str, depth: usize) -> Option<()> {
        let name = table.to_string() + &self.key()?;
        self.take("=").then(|| self.value(name, depth))?
    }

    fn value(&mut self, name: String, depth: usize) -> Option<()> {
        let Some((_, end)) = [("[", "]"), ("{", "}")]
            .into_iter()
            .find(|marks| self.take(marks.0))
        else {
            let value = self.word(|c| !",]}#\n".contains(c))?;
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
                _ => self.pair(&format!("{name}."), depth + 1)?,
            }
            self.skip_lines();
            (self.take(",") || self.rest.starts_with(end)).then_some(())?;
        }
        None
    }
}
