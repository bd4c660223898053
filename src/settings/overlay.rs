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

        if !self
            .set
            .given()
            .or(base.set.given())
            .is_some_and(|set| set.is_julia())
        {
            base.c = Open;
        }
        if self.color_scale == Auto {
            base.color_offset = Open;
        }
        if self.zoom == Open {
            self.zoom_sets_height = base.zoom_sets_height;
        }
        self.fill_from(base);
        self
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
        sides
            .map(|sides| self.with_defaults().size_for(bounds, sides))
            .contains(&[width, height])
    }
}
