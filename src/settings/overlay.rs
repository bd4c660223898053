//! Laying new settings over stored ones.

use super::framing::Framing;
use super::table::Choice::{Auto, Given, Open};
use super::table::Settings;

impl Settings {
    /// The same view by centre and zoom, if it was given by bounds. Pixels become square.
    pub fn centered(mut self) -> Settings {
        if let Given(Some(bounds)) = std::mem::take(&mut self.bounds) {
            let framing = Framing::Bounds(bounds);
            (self.center, self.zoom) = (Given(framing.center()), Given(framing.zoom()));
        }
        self
    }

    /// These settings, completed by those of `base` that still make sense beside them.
    pub fn over(mut self, mut base: Settings) -> Settings {
        if self.bounds.is_given() {
            (base.center, base.zoom) = (Open, Open);
        } else if self.center.is_given() || self.zoom.is_given() {
            base = base.centered();
        }

        // With bounds, a side that is not given now keeps pixels square.
        let resized = self.width.is_given() || self.height.is_given();
        let has_axes = base.axes == Given(true);
        if resized && (self.bounds.is_given() || base.bounds.is_given()) {
            (base.width, base.height, base.rows) = (Open, Open, Open);
        } else if self.axes == Given(!has_axes) && base.has_square_bounds() {
            (base.height, base.rows) = (Open, Open);
        }
        if self.height.is_given() && self.height != base.height {
            base.rows = Open;
        }

        let set = self.set.given().or(base.set.given());
        if !set.is_some_and(|set| set.is_julia()) {
            base.c = Open;
        }
        if self.color_scale == Auto && base.color_offset.is_given() {
            base.color_offset = Open;
        }
        if self.zoom == Open {
            self.zoom_sets_height = base.zoom_sets_height;
        }
        if self.color_offset == Open {
            self.offset_shift = base.offset_shift;
        }
        self.fill_from(base);
        self
    }

    /// Whether the colour offset is left to us, because nothing was said or because `auto` was.
    pub(crate) fn has_automatic_offset(&self) -> bool {
        self.color_offset == Auto || self.color_offset == Open && !self.color_scale.is_given()
    }

    /// The cycles by which the palette was asked to be turned: from 0, or from the automatic offset.
    pub(crate) fn asked_offset(&self) -> f64 {
        *self.color_offset.given().unwrap_or(&self.offset_shift)
    }

    /// Whether a stored value of this setting would give way to these.
    pub(super) fn overrides(&self, name: &str) -> bool {
        !self.is_open(name) || self.bounds.is_given() && matches!(name, "center" | "zoom")
    }

    /// Whether there are bounds, and one side is what the other gives for square pixels.
    fn has_square_bounds(&self) -> bool {
        let (Given(Some(bounds)), &Given(width), &Given(height)) =
            (&self.bounds, &self.width, &self.height)
        else {
            return false;
        };
        let sides = [[Some(width), None], [None, Some(height)]];
        let sizes = sides.map(|sides| self.with_defaults().size_for(bounds, sides));
        sizes.contains(&[width, height])
    }
}

/// Whether `settings` give a value for `name`, or ask for an automatic one.
pub fn is_said(settings: &Settings, name: &str) -> bool {
    !settings.is_open(name)
}

/// Those of the `settings` whose names pass a test.
pub fn only(mut settings: Settings, is_kept: impl Fn(&str) -> bool) -> Settings {
    for name in Settings::NAMES.iter().filter(|name| !is_kept(name)) {
        settings.reopen(name);
    }
    settings
}
