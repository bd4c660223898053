//! Laying new settings over stored ones.

use super::framing::Framing;
use super::intent::Intent;
use super::table::Choice::{Auto, Given, Open};
use super::table::{Choice, Settings};
use crate::paint::Mapping;

impl Settings {
    /// The same view by centre and zoom, if it was given by bounds. Pixels become square.
    pub fn centered(mut self) -> Settings {
        if let Given(Some(bounds)) = std::mem::take(&mut self.bounds) {
            let framing = Framing::Bounds(bounds);
            self.center = Given(framing.center());
            self.zoom = Given(framing.zoom());
        }
        self
    }

    /// These settings, completed by those of `base` that still make sense beside them.
    pub fn over(mut self, mut base: Settings) -> Settings {
        self.drop_unsuitable_colors(&mut base);
        if self.bounds.is_given() {
            base.center = Open;
            base.zoom = Open;
        } else if self.center.is_given() || self.zoom.is_given() {
            base = base.centered();
        }

        // With bounds, a side that is not given now keeps pixels square.
        let resized = self.width.is_given() || self.height.is_given();
        let has_axes = base.axes == Given(true);
        if resized && (self.bounds.is_given() || base.bounds.is_given()) {
            base.width = Open;
            base.height = Open;
            base.rows = Open;
        } else if self.axes == Given(!has_axes) && base.has_square_bounds() {
            base.height = Open;
            base.rows = Open;
        }
        if self.height.is_given() && self.height != base.height {
            base.rows = Open;
        }

        let set = self.set.given().or(base.set.given());
        if !set.is_some_and(|set| set.is_julia()) {
            base.c = Open;
        }
        if self.zoom == Open {
            self.zoom_sets_height = base.zoom_sets_height;
        }

        let intent = Intent::NAMES
            .iter()
            .filter(|name| self.is_open(name))
            .fold(self.stated_intent(), |intent, name| {
                intent.with(name, base.stated_intent())
            });
        self.fill_from(base);
        for name in Intent::NAMES {
            self.state_intent(name, intent);
        }
        self
    }

    /// Takes those colours out of `base` that would mean something else under these settings.
    fn drop_unsuitable_colors(&self, base: &mut Settings) {
        let is_whole_picture = base.is_whole_picture();
        if self.color_scale == Auto && base.color_offset.is_given() {
            base.reopen("color-offset");
        }
        if !is_whole_picture {
            return;
        }
        if self.mapping_over(base) != base.mapping() {
            base.reopen("color-curve");
            // Another palette keeps the stored numbers, even if it brings another mapping.
            if self.mapping != Open {
                base.reopen("color-scale");
                base.reopen("color-offset");
            }
        } else if base.mapping() == Mapping::Fitted && self.moves_from(base) {
            base.reopen("color-curve");
        }
    }

    /// The mapping that these settings have when they are laid over `base`.
    fn mapping_over(&self, base: &Settings) -> Mapping {
        let is_color = |name: &str| matches!(name, "mapping" | "palette");
        let mut both = only(self.clone(), is_color);
        both.fill_from(only(base.clone(), is_color));
        both.mapping()
    }

    /// Whether these settings describe a picture as a PNG does. Their numbers then belong to its view
    /// and its mapping.
    pub(crate) fn is_whole_picture(&self) -> bool {
        const ALWAYS_STORED: [&str; 7] = [
            "set",
            "im-axis",
            "max-iter",
            "coloring",
            "palette",
            "color-scale",
            "color-offset",
        ];
        ALWAYS_STORED.iter().all(|name| !self.is_open(name))
    }

    /// Drops the colours that were chosen for the `earlier` value of the setting `name`, which has just
    /// been replaced.
    pub(super) fn drop_outdated_colors(&mut self, name: &str, earlier: &Settings) {
        const PLACE: [&str; 6] = ["set", "power", "c", "center", "zoom", "bounds"];
        let is_replaced = !earlier.is_open(name) && self.get(name) != earlier.get(name);
        if name == "mapping" && self.mapping() != earlier.mapping() {
            self.reopen_automatic_colors();
            if !earlier.mapping().is_cyclic() {
                self.reopen("color-curve");
            }
        } else if PLACE.contains(&name) && is_replaced && self.mapping() == Mapping::Fitted {
            self.reopen("color-curve");
        }
    }

    /// Whether these settings, laid over `base`, show another place or another formula than it does.
    pub(crate) fn moves_from(&self, base: &Settings) -> bool {
        let stored = base.with_defaults();
        differs(&self.set, &stored.set)
            || differs(&self.power, &stored.power)
            || differs(&self.c, &stored.c)
            || differs(&self.center, &stored.center)
            || differs(&self.zoom, &stored.zoom)
            || differs(&self.bounds, &stored.bounds)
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
        [[Some(width), None], [None, Some(height)]]
            .map(|sides| self.with_defaults().size_for(bounds, sides))
            .contains(&[width, height])
    }
}

/// Whether a value is given, and is not the `stored` one.
fn differs<T: PartialEq>(choice: &Choice<T>, stored: &T) -> bool {
    choice.given().is_some_and(|value| value != stored)
}

/// Whether `settings` give a value for `name`, or ask for an automatic one.
pub fn is_said(settings: &Settings, name: &str) -> bool {
    !settings.is_open(name)
}

/// Those of the `settings` whose names pass a test. Each keeps its part of the intent.
pub fn only(mut settings: Settings, is_kept: impl Fn(&str) -> bool) -> Settings {
    for &name in Settings::NAMES {
        if name != "intent" && !is_kept(name) {
            settings.reopen(name);
        }
    }
    settings
}

/// Settings for another view than a stored one. Its automatic colours are to be chosen again.
pub fn with_automatic_colors(mut settings: Settings) -> Settings {
    settings.reopen_automatic_colors();
    settings
}
