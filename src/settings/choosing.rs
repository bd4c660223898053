//! From the [`Intent`] in settings to the numbers of a scene.
//!
//! Settings have three views of their intent. For a PNG with `max-iter=5000` and `intent=max-iter:auto`:
//!
//! - [`Settings::stated_intent`], what was said, has max-iter as automatic.
//! - [`Settings::open_intent`], what is left to choose, has it as a number.
//! - [`Settings::scene_intent`], what the next PNG stores, has it as automatic.

use super::intent::Intent;
use super::table::{Choice, Scene, Settings};
use crate::paint::{Mapping, Quantiles, Scaling, short_offset, short_scale};

/// The significant digits of an automatic scale that has been multiplied by a factor.
const ADJUSTED_DIGITS: i64 = 4;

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
