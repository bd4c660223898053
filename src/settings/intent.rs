//! What was asked for, beside the numbers that were chosen.
//!
//! Max-iter and the colours' scale and offset are each asked for in one of three ways:
//!
//! | | automatic | automatic with an adjustment | a number |
//! |---|---|---|---|
//! | `max-iter` | `auto` | `5000+`, for at least 5000 | `5000` |
//! | `color-scale` | `auto` | `auto*2` | `0.3` |
//! | `color-offset` | `auto` | `auto+0.1` | `0.25` |
//!
//! A scene has numbers for all three. Its [`Intent`] tells which of them were automatic, and a PNG
//! stores that as the setting `intent`. The module `choosing` turns an intent into colours.

use std::fmt;

use super::{numeral, parse};
use crate::paint::{LEAST_SCALE, MOST_SCALE};

/// The adjustment of each setting that is automatic. `None` stands for a number.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Intent {
    /// The least value of an automatic max-iter.
    pub least_max_iter: Option<u64>,
    /// The factor on an automatic colour scale.
    pub scale_factor: Option<f64>,
    /// The cycles that are added to an automatic colour offset.
    pub offset_shift: Option<f64>,
}

impl Intent {
    /// The settings that an intent is about.
    pub const NAMES: [&str; 3] = ["max-iter", "color-scale", "color-offset"];

    /// All three are numbers.
    pub const NUMBERS: Intent = Intent {
        least_max_iter: None,
        scale_factor: None,
        offset_shift: None,
    };

    /// All three are automatic, with no adjustment.
    pub const AUTOMATIC: Intent = Intent {
        least_max_iter: Some(1),
        scale_factor: Some(1.0),
        offset_shift: Some(0.0),
    };

    /// This intent, but with what `other` says about the setting `name`.
    pub(super) fn with(mut self, name: &str, other: Intent) -> Intent {
        match name {
            "max-iter" => self.least_max_iter = other.least_max_iter,
            "color-scale" => self.scale_factor = other.scale_factor,
            "color-offset" => self.offset_shift = other.offset_shift,
            _ => {}
        }
        self
    }

    /// The value that asks for the setting `name` in this way, such as `auto*2`. `None` for a number.
    pub fn spelling(self, name: &str) -> Option<String> {
        let adjusted = match name {
            "max-iter" => format!("{}+", self.least_max_iter?),
            "color-scale" => format!("auto*{}", parse::shortest(self.scale_factor?)),
            "color-offset" => match self.offset_shift? {
                shift if shift < 0.0 => format!("auto{}", parse::shortest(shift)),
                shift => format!("auto+{}", parse::shortest(shift)),
            },
            _ => return None,
        };
        let is_adjusted = self.with(name, Intent::AUTOMATIC) != self;
        Some(if is_adjusted { adjusted } else { "auto".into() })
    }

    /// Completes a `reason` for refusing a number, which offers `auto`, with an example of an adjustment.
    pub(super) fn with_example(name: &str, reason: String) -> String {
        let example = match name {
            "max-iter" => "5000+",
            "color-scale" => "auto*2",
            _ => "auto+0.25",
        };
        if reason.ends_with("or auto") {
            format!("{reason}, or the like of {example}")
        } else {
            reason
        }
    }

    /// The intent in one value of the setting `name`. Any text that is not automatic counts as a number.
    pub(super) fn of_value(name: &str, text: &str) -> Result<Intent, String> {
        let plain = numeral::plain(text);
        let plain = plain.trim();
        let mut intent = Intent::NUMBERS;
        if plain.eq_ignore_ascii_case("auto") {
            return Ok(intent.with(name, Intent::AUTOMATIC));
        }
        let adjustment = plain.strip_prefix("auto").unwrap_or_default().trim();
        let after_auto = |why| format!("after auto, {why}");
        match name {
            "max-iter" => {
                let least = plain.strip_suffix('+').map(parse::max_iter);
                intent.least_max_iter = least.transpose()?;
            }
            "color-scale" => {
                let factor = adjustment.strip_prefix(['*', 'x', '×']);
                let factor = factor.map(|text| parse::number(text, LEAST_SCALE..=MOST_SCALE));
                intent.scale_factor = factor.transpose().map_err(after_auto)?;
            }
            "color-offset" if adjustment.starts_with(['+', '-']) => {
                let shift = parse::number(adjustment, -1e9..=1e9).map_err(after_auto)?;
                intent.offset_shift = Some(shift);
            }
            _ => {}
        }
        Ok(intent)
    }

    /// Reads what `Display` writes, such as `max-iter:auto,color-offset:auto+0.1`.
    pub(super) fn read(text: &str) -> Result<Intent, String> {
        const EXPECTED: &str =
            "expected a list such as max-iter:5000+,color-scale:auto*2,color-offset:auto";
        let mut intent = Intent::NUMBERS;
        for entry in text.split(',') {
            let (name, value) = entry.trim().split_once(':').ok_or(EXPECTED)?;
            let stated = Intent::of_value(name, value)?;
            if stated == Intent::NUMBERS {
                return Err(EXPECTED.into());
            }
            intent = intent.with(name, stated);
        }
        Ok(intent)
    }
}

impl fmt::Display for Intent {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let entries: Vec<String> = Intent::NAMES
            .iter()
            .filter_map(|name| Some(format!("{name}:{}", self.spelling(name)?)))
            .collect();
        f.write_str(&entries.join(","))
    }
}
