//! Another program's named values, and our settings from them. Errors use that program's names.

use crate::engine::number::Decimal;
use crate::settings::{Settings, parse};
use crate::support::error::quoted;

type Result<T> = std::result::Result<T, String>;

pub const OTHER_FORMULA: &str = "a formula other than the Mandelbrot set and the Burning Ship";

pub struct Fields(pub Vec<(String, String)>);

impl Fields {
    pub fn text(&self, name: &str) -> Result<Option<&str>> {
        let mut values = self
            .0
            .iter()
            .filter(|(key, _)| key.eq_ignore_ascii_case(name))
            .map(|(_, value)| value.trim());
        let first = values.next();
        match values.all(|other| Some(other) == first) {
            true => Ok(first),
            false => Err(format!("it has two values for {name}")),
        }
    }

    /// The reason why a value cannot be used.
    pub fn refusal(&self, name: &str, reason: &str) -> String {
        format!(
            "{name} is {}: {reason}",
            quoted(self.text(name).ok().flatten().unwrap_or(""))
        )
    }

    fn decimal(&self, name: &str, default: i64) -> Result<Decimal> {
        let number = |text: &str| match text.to_ascii_lowercase().as_str() {
            "true" => Ok(Decimal::scaled(1, 0)),
            "false" => Ok(Decimal::default()),
            _ => parse::decimal(text)?.ok_or("expected a number".to_string()),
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
        match self.number(name, value)? == value as f64 {
            true => Ok(()),
            false => Err(self.refusal(name, &format!("fractals cannot draw {what}"))),
        }
    }

    /// The settings of a view, from the names of its centre's parts, its zoom and its iterations.
    pub fn view(
        &self,
        [re, im, zoom, iterations]: [&str; 4],
        default_iterations: i64,
    ) -> Result<Settings> {
        let mut settings = Settings::default();
        let mut set = |theirs, ours, value: String| {
            settings
                .read(ours, &value)
                .map_err(|why| self.refusal(theirs, &why))
        };
        let real = self.decimal(re, 0)?;
        set(re, "center", real.to_string())?;
        set(im, "center", format!("{real},{}", self.decimal(im, 0)?))?;
        // Their pictures are 4 / zoom high, and ours 3 / zoom.
        set(
            zoom,
            "zoom",
            (&self.decimal(zoom, 1)? * &Decimal::scaled(75, -2)).to_string(),
        )?;
        set(
            iterations,
            "max-iter",
            self.decimal(iterations, default_iterations)?.to_string(),
        )?;
        Ok(settings)
    }
}

/// Completes the settings of a view. The turn is clockwise, in degrees.
pub fn oriented(
    mut settings: Settings,
    is_ship: bool,
    im_axis_up: bool,
    turn: f64,
) -> Result<Settings> {
    settings.read(
        "set",
        if is_ship {
            "burning-ship"
        } else {
            "mandelbrot"
        },
    )?;
    settings.read("im-axis", if im_axis_up { "up" } else { "down" })?;
    if turn % 360.0 != 0.0 {
        settings
            .read("rotate", &(turn % 360.0).to_string())
            .map_err(|why| format!("in the rotation, {why}"))?;
    }
    Ok(settings)
}

/// What a formula does to one part of z before squaring.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Change {
    pub drops_sign: bool,
    pub negates: bool,
}

/// Whether `z -> z² + c` with these changes to z's parts is the Burning Ship, or the Mandelbrot
/// set. `None` if it is neither.
pub fn is_ship(real: Change, imaginary: Change) -> Option<bool> {
    (real == imaginary).then_some(real.drops_sign)
}
