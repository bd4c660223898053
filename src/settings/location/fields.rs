//! Another program's named values. Errors use that program's names.

use crate::engine::number::Decimal;
use crate::settings::parse;
use crate::support::error::quoted;

type Result<T> = std::result::Result<T, String>;

pub struct Fields(pub Vec<(String, String)>);

impl Fields {
    pub fn text(&self, name: &str) -> Result<Option<&str>> {
        let mut values = self
            .0
            .iter()
            .filter(|(key, _)| key.eq_ignore_ascii_case(name))
            .map(|(_, value)| value.trim());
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
        format!(
            "{name} is {}: {reason}",
            quoted(self.text(name).ok().flatten().unwrap_or(""))
        )
    }

    pub fn decimal(&self, name: &str, default: i64) -> Result<Decimal> {
        self.read(name, default, parse::decimal)
    }

    /// A number that must not be rounded.
    pub fn coordinate(&self, name: &str) -> Result<Decimal> {
        self.read(name, 0, parse::exact)
    }

    fn read(
        &self,
        name: &str,
        default: i64,
        parse: fn(&str) -> Result<Option<Decimal>>,
    ) -> Result<Decimal> {
        let number = |text: &str| match text.to_ascii_lowercase().as_str() {
            "true" => Ok(Decimal::scaled(1, 0)),
            "false" => Ok(Decimal::default()),
            _ => parse(text)?.ok_or_else(|| {
                match text.lines().last().filter(|_| text.contains('\n')) {
                    Some(line) => format!("the line {} may or may not belong to it", quoted(line)),
                    None => "expected a number".into(),
                }
            }),
        };
        let value = self
            .text(name)?
            .map_or(Ok(Decimal::scaled(default, 0)), number);
        value.map_err(|why| self.refusal(name, &why))
    }

    /// A number, where true is 1 and false is 0.
    pub fn number(&self, name: &str, default: i64) -> Result<f64> {
        Ok(self.decimal(name, default)?.to_f64())
    }

    /// Refuses any value but the one that we can draw. `what` is what another would be.
    pub fn require(&self, name: &str, value: i64, what: &str) -> Result<()> {
        if self.number(name, value)? == value as f64 {
            Ok(())
        } else {
            Err(self.refusal(name, &format!("fractals cannot draw {what}")))
        }
    }
}
