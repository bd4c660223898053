//! Settings by name: the one parser behind flags, the text in a PNG and the explorer's links.

use std::fmt;
use std::fs::File;
use std::path::Path;
use std::str::FromStr;

use super::intent::Intent;
use super::point::{self, Place};
use super::table::{Choice, Scene, Settings};
use crate::format::{png_text, text};
use crate::paint::Palette;
use crate::support::error::{Error, Result, quoted};

/// The version of the text form. Whatever changes the meaning of stored text must raise it,
/// and go on reading the older versions.
const VERSION: u32 = 1;

impl Settings {
    /// The settings stored in a PNG that we wrote.
    pub fn from_png(path: impl AsRef<Path>) -> Result<Settings> {
        let path = path.as_ref();
        let text = png_text::read_own(path).map_err(|cause| Error::reading(path, cause))?;
        text.parse().map_err(|cause| Error::reading(path, cause))
    }

    /// One setting in its standard spelling, if it has been chosen.
    pub fn get(&self, name: &str) -> Option<String> {
        match (name, self.palette.given()) {
            // An old spelling of a palette is shown as the two settings that it stands for.
            ("mapping", Some(Palette::ListWithMapping(..))) => Some(self.mapping().name().into()),
            _ => self.written(name),
        }
    }

    /// Changes one setting. This never reads a file: see [`load_palette`](Self::load_palette).
    ///
    /// A `center` that holds a size as well, such as `-0.75 +0.1i @ 0.01`, also sets the `zoom`.
    /// If a stored picture is given another centre or zoom, its `color-curve` is fitted anew.
    pub fn set(&mut self, name: &str, value: impl ToString) -> Result<&mut Settings> {
        let earlier = self.is_whole_picture().then(|| self.clone());
        self.assign(name, &value.to_string())?;
        if let Some(earlier) = earlier {
            self.drop_outdated_colors(name, &earlier);
        }
        Ok(self)
    }

    /// Changes one setting, and leaves the others as they are.
    fn assign(&mut self, name: &str, value: &str) -> Result<()> {
        let refusal = |reason| Error::setting(name, value, reason);
        match name {
            "center" => {
                let Place { point, zoom } = point::place(value).map_err(refusal)?;
                self.read(name, point).map_err(refusal)?;
                if let Some(zoom) = zoom {
                    self.assign("zoom", &zoom.to_string())?;
                }
            }
            "intent" => self.add_intent(Intent::read(value).map_err(refusal)?)?,
            _ if Intent::NAMES.contains(&name) => {
                let intent = Intent::of_value(name, value).map_err(refusal)?;
                let text = if intent == Intent::NUMBERS {
                    value
                } else {
                    "auto"
                };
                self.read(name, text)
                    .map_err(|reason| refusal(Intent::with_example(name, reason)))?;
                self.state_intent(name, intent);
            }
            _ => self.read(name, value).map_err(refusal)?,
        }
        self.zoom_sets_height &= name != "zoom";
        Ok(())
    }

    /// Takes note of how the numbers were chosen. A setting that has no number becomes automatic.
    fn add_intent(&mut self, intent: Intent) -> Result<()> {
        for name in Intent::NAMES {
            match intent.spelling(name) {
                Some(value) if self.is_open(name) => self.assign(name, &value)?,
                Some(_) if self.get(name).is_some() => self.state_intent(name, intent),
                _ => {}
            }
        }
        Ok(())
    }

    /// Takes the palette from a file: hex colours, rows of red, green and blue (as in a `.map`, a `.gpl`,
    /// a `.pal` or a CSV), ImageJ's `.lut`, or Kalles Fraktaler's `.kfp` or `.kfr`.
    pub fn load_palette(&mut self, path: impl AsRef<Path>) -> Result<&mut Settings> {
        let path = path.as_ref();
        let bytes = File::open(path)
            .and_then(text::read)
            .map_err(|cause| Error::reading(path, cause))?;
        let palette = Palette::from_file(&bytes).map_err(|cause| Error::reading(path, cause))?;
        self.palette = Choice::Given(palette);
        Ok(self)
    }
}

impl Scene {
    /// The text that a PNG stores. It is an error if that text could not be read back.
    pub(crate) fn stored_text(&self) -> Result<String> {
        let text = self.to_string();
        text.parse::<Settings>()?;
        Ok(text)
    }
}

impl fmt::Display for Scene {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.settings().fmt(f)
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "version={VERSION}")?;
        for name in Settings::NAMES {
            if let Some(value) = self.get(name) {
                writeln!(f, "{name}={value}")?;
            }
        }
        Ok(())
    }
}

impl FromStr for Settings {
    type Err = Error;

    fn from_str(text: &str) -> Result<Settings> {
        Settings::from_text(text, &Settings::default())
    }
}

impl Settings {
    /// Reads the text form. A bad value does no harm if `overrides` has another for it.
    pub(super) fn from_text(text: &str, overrides: &Settings) -> Result<Settings> {
        let mut lines = text.lines().filter(|line| !line.trim().is_empty());
        let version = lines.next().and_then(|line| line.strip_prefix("version="));
        match version.map(str::parse::<u32>) {
            Some(Ok(VERSION)) => {}
            Some(Ok(newer)) if newer > VERSION => {
                let message =
                    format!("the settings are of version {newer}, which needs a newer fractals");
                return Err(Error::Failed(message));
            }
            _ => {
                let message = "the settings do not start with a version";
                return Err(Error::Failed(message.into()));
            }
        }
        let mut settings = Settings::default();
        // A number ends whatever was said of its intent, so the intent must be read after the numbers.
        let (intents, others): (Vec<&str>, Vec<&str>) =
            lines.partition(|line| line.starts_with("intent="));
        for line in others.into_iter().chain(intents) {
            let no_value = || Error::Failed(format!("expected name=value, found {}", quoted(line)));
            let (name, value) = line.split_once('=').ok_or_else(no_value)?;
            if let Err(error) = settings.assign(name, value)
                && !overrides.overrides(name)
            {
                return Err(error);
            }
        }
        Ok(settings)
    }
}
