//! Another program's named values. Errors use that program's names.

use crate::engine::number::Decimal;
use crate::settings::parse;
use crate::support::error::quoted;

type Result<T> = std::result::Result<T, String>;

/// A function that reads a number, and returns `None` for a text that is not one.
type Reader = fn(&str) -> Result<Option<Decimal>>;

/// The keys and values of another program's file, in their order. Keys are compared in any letter case.
pub struct Fields(pub Vec<(String, String)>);

impl Fields {
    /// The value of the key `name`. Two different values are an error.
    pub fn text(&self, name: &str) -> Result<Option<&str>> {
        let mut values = self
            .0
            .iter()
            .filter(|(key, _)| key.eq_ignore_ascii_case(name))
            .map(|(_, text)| text.trim());
        let first = values.next();
        if values.all(|other| Some(other) == first) {
            Ok(first)
        } else {
            Err(format!("it has two values for {name}"))
        }
    }

    /// Takes a line that has no key. If it starts like the rest of a number, it is added to the previous
    /// value, from which it was probably wrapped. Reading that value then joins the two parts, or refuses
    /// them.
    pub fn continue_last(&mut self, line: &str) {
        let line = line.trim();
        let digits = line.trim_start_matches(['e', 'E', '+', '-', '.']);
        if let Some((_, value)) = self.0.last_mut()
            && digits.starts_with(|c: char| c.is_ascii_digit())
        {
            value.push('\n');
            value.push_str(line);
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(key, _)| key.eq_ignore_ascii_case(name))
    }

    /// A message with the key `name`, its value, and the `reason` why that cannot be used.
    pub fn refusal(&self, name: &str, reason: &str) -> String {
        let value = self.text(name).ok().flatten().unwrap_or("");
        format!("{name} is {}: {reason}", quoted(value))
    }

    /// A message that the value of `name` asks for `what`, which we cannot draw.
    pub fn cannot_draw(&self, name: &str, what: &str) -> String {
        self.refusal(name, &format!("fractals cannot draw {what}"))
    }

    /// The value of `name` as a number, or `default` if it is missing.
    pub fn decimal(&self, name: &str, default: i64) -> Result<Decimal> {
        self.read(name, default, parse::decimal)
    }

    /// The value of `name` as an exact number, or 0 if it is missing.
    pub fn coordinate(&self, name: &str) -> Result<Decimal> {
        self.read(name, 0, parse::exact)
    }

    fn read(&self, name: &str, default: i64, parse: Reader) -> Result<Decimal> {
        let Some(text) = self.text(name)? else {
            return Ok(Decimal::scaled(default, 0));
        };
        let no_number = || match text.lines().last().filter(|_| text.contains('\n')) {
            Some(line) => format!("the line {} may or may not belong to it", quoted(line)),
            None => "expected a number".into(),
        };
        let value = match text.to_ascii_lowercase().as_str() {
            "true" => Ok(Decimal::scaled(1, 0)),
            "false" => Ok(Decimal::default()),
            _ => parse(text).and_then(|number| number.ok_or_else(no_number)),
        };
        value.map_err(|why| self.refusal(name, &why))
    }

    /// The value of `name` as a double, or `default` if it is missing. `true` is 1, and `false` is 0.
    pub fn number(&self, name: &str, default: i64) -> Result<f64> {
        Ok(self.decimal(name, default)?.to_f64())
    }

    /// Whether `name` has a value other than 0 or `false`.
    pub fn is_on(&self, name: &str) -> Result<bool> {
        Ok(self.number(name, 0)? != 0.0)
    }

    /// Refuses the file unless `name` is missing or equals `value`. `what` describes what another value
    /// asks for.
    pub fn require(&self, name: &str, value: i64, what: &str) -> Result<()> {
        if self.number(name, value)? == value as f64 {
            Ok(())
        } else {
            Err(self.cannot_draw(name, what))
        }
    }
}
