//! Another program's named values. Errors use that program's names.

use crate::engine::number::Decimal;
use crate::settings::parse;
use crate::support::error::quoted;

type Result<T> = std::result::Result<T, String>;

type Reader = fn(&str) -> Result<Option<Decimal>>;

pub struct Fields(pub Vec<(String, String)>);

impl Fields {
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

    /// Takes a line that has no key. If it starts as the rest of a number would, it was wrapped off the
    /// value before it. Reading that value then joins the two, or refuses them.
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

    /// The reason why a value cannot be used.
    pub fn refusal(&self, name: &str, reason: &str) -> String {
        let value = self.text(name).ok().flatten().unwrap_or("");
        format!("{name} is {}: {reason}", quoted(value))
    }

    /// The refusal of a value that stands for `what` we do not have.
    pub fn cannot_draw(&self, name: &str, what: &str) -> String {
        self.refusal(name, &format!("fractals cannot draw {what}"))
    }

    pub fn decimal(&self, name: &str, default: i64) -> Result<Decimal> {
        self.read(name, default, parse::decimal)
    }

    /// A number that must not be rounded.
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

    /// A number, where true is 1 and false is 0.
    pub fn number(&self, name: &str, default: i64) -> Result<f64> {
        Ok(self.decimal(name, default)?.to_f64())
    }

    /// Whether a value is there, and is neither 0 nor false.
    pub fn is_on(&self, name: &str) -> Result<bool> {
        Ok(self.number(name, 0)? != 0.0)
    }

    /// Refuses any value but the one that we can draw. `what` is what another would be.
    pub fn require(&self, name: &str, value: i64, what: &str) -> Result<()> {
        if self.number(name, value)? == value as f64 {
            Ok(())
        } else {
            Err(self.cannot_draw(name, what))
        }
    }
}
