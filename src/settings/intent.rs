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
//! stores that as the setting `intent`. [`Scene::chosen_scaling`] turns an intent into colours.
//!
//! Settings have three views of their intent. For a PNG with `max-iter=5000` and `intent=max-iter:auto`:
//!
//! - [`Settings::stated_intent`], what was said, has max-iter as automatic.
//! - [`Settings::open_intent`], what is left to choose, has it as a number.
//! - [`Settings::scene_intent`], what the next PNG stores, has it as automatic.

use std::fmt;

use super::table::{Choice, Scene, Settings};
use super::{numeral, parse};
use crate::paint::{
    LEAST_SCALE, MOST_SCALE, Mapping, Quantiles, Scaling, short_offset, short_scale,
};

/// The significant digits of an automatic scale that has been multiplied by a factor.
const ADJUSTED_DIGITS: i64 = 4;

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

impl Settings {
    /// What has been said to be automatic, whether or not a number has been chosen for it since.
    pub(crate) fn stated_intent(&self) -> Intent {
        self.intent.given().copied().unwrap_or_default()
    }

    /// Takes what `intent` says about the setting `name`.
    pub(super) fn state_intent(&mut self, name: &str, intent: Intent) {
        self.intent = match self.stated_intent().with(name, intent) {
            Intent::NUMBERS => Choice::Open,
            stated => Choice::Given(stated),
        };
    }

    /// What is still to be chosen: the intent of the settings that have no number.
    pub(crate) fn open_intent(&self) -> Intent {
        let stated = self.stated_intent();
        let mut open = Intent::NUMBERS;
        if !self.max_iter.is_given() {
            open.least_max_iter = Some(stated.least_max_iter.unwrap_or(1));
        }
        // With a number for max-iter, `gray` is the assignment's gradient, which spans all of that.
        let spans_max_iter = self.mapping() == Mapping::Gray && self.max_iter.is_given();
        if !self.color_scale.is_given() && !spans_max_iter {
            open.scale_factor = Some(stated.scale_factor.unwrap_or(1.0));
        }
        open.offset_shift = match self.color_offset {
            Choice::Given(_) => None,
            Choice::Auto => Some(stated.offset_shift.unwrap_or(0.0)),
            // An offset that has not been mentioned is automatic only if the scale is.
            Choice::Open => open.scale_factor.map(|_| 0.0),
        };
        open
    }

    /// The intent that a scene of these settings has: what is open, and how their numbers were chosen.
    pub(super) fn scene_intent(&self) -> Intent {
        Intent::NAMES
            .iter()
            .filter(|name| self.get(name).is_some())
            .fold(self.open_intent(), |intent, name| {
                intent.with(name, self.stated_intent())
            })
    }

    /// Lets those colours be chosen again that were automatic, as another view or mapping needs.
    pub(crate) fn reopen_automatic_colors(&mut self) {
        let stated = self.stated_intent();
        if stated.scale_factor.is_some() {
            self.color_scale = Choice::Auto;
        }
        if stated.offset_shift.is_some() {
            self.color_offset = Choice::Auto;
        }
    }
}

impl Scene {
    /// Turns an `intent` and the `counts` of the scene's view into a scale and an offset. What the
    /// intent leaves as a number stays as the scene has it.
    ///
    /// Stills, the explorer and the frames of films all get their automatic colours here.
    pub(crate) fn chosen_scaling(&self, intent: Intent, counts: &Quantiles) -> Scaling {
        let mut fit = self.fit(counts);
        let scale = match intent.scale_factor {
            Some(factor) => short_scale(fit.scale * factor, ADJUSTED_DIGITS),
            None => self.color_scale,
        };
        // The exact median matters only where the scale departs from the fitted one.
        if let Some(median) = counts.exact_median.filter(|_| scale != fit.scale) {
            fit = fit.with_pivot(self.count_map().position(median));
        }
        let offset = match intent.offset_shift {
            Some(shift) => short_offset(fit.scaling_at(scale).offset + shift),
            None => self.color_offset,
        };
        Scaling { scale, offset }
    }

    /// Whether [`chosen_scaling`](Self::chosen_scaling) depends on the counts, so that a survey is needed.
    pub(crate) fn scaling_needs_counts(&self, intent: Intent) -> bool {
        // Where the scale does not follow the counts, the automatic one is 1, and so the factor is the
        // scale.
        let is_rescaled = intent.scale_factor.unwrap_or(self.color_scale) != 1.0;
        let holds_median = self.mapping.is_cyclic() && is_rescaled;
        let follows_counts = self.auto_scale_weight() > 0.0;
        let scale_needs_counts = intent.scale_factor.is_some() && follows_counts;
        let offset_needs_counts = intent.offset_shift.is_some() && (follows_counts || holds_median);
        scale_needs_counts || offset_needs_counts
    }
}
