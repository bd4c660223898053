//! Settings by name: the one parser behind flags, the text in a PNG and the explorer's links.

use std::fmt;
use std::fs::File;
use std::path::Path;
use std::str::FromStr;

use super::parse;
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

    /// Changes one setting. This never reads a file: see [`load_palette`](Self::load_palette).
    ///
    /// A `center` that holds a size as well, such as `-0.75 +0.1i @ 0.01`, also sets the `zoom`.
    pub fn set(&mut self, name: &str, value: impl ToString) -> Result<&mut Settings> {
        let value = value.to_string();
        let refusal = |reason| Error::setting(name, &value, reason);
        if name == "center" {
            let Place { point, zoom } = point::place(&value).map_err(refusal)?;
            self.read(name, point).map_err(refusal)?;
            return match zoom {
                Some(zoom) => self.set("zoom", zoom),
                None => Ok(self),
            };
        }
        if name == "color-offset" {
            let shift = parse::shift_from_auto(&value).map_err(refusal)?;
            self.read(name, shift.map_or(&value, |_| "auto"))
                .map_err(refusal)?;
            self.offset_shift = shift.unwrap_or(0.0);
            return Ok(self);
        }
        self.read(name, &value).map_err(refusal)?;
        self.zoom_sets_height &= name != "zoom";
        Ok(self)
    }

    /// Takes the palette from a file: hex colours, rows of red, green and blue (as in a `.map`, a `.gpl`
    /// or a `.pal`), or Kalles Fraktaler's `.kfp` or `.kfr`.
    pub fn load_palette(&mut self, path: impl AsRef<Path>) -> Result<&mut Settings> {
        let path = path.as_ref();
        let bytes = File::open(path).and_then(text::read);
        let bytes = bytes.map_err(|cause| Error::reading(path, cause))?;
        let palette = Palette::from_file(&bytes).map_err(|cause| Error::reading(path, cause))?;
        self.palette = Choice::Given(palette);
        Ok(self)
    }
}

impl Scene {
    /// The text that a PNG stores. Whatever we store, we can read back: anything else is refused.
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
        let names = Settings::NAMES.iter();
        let mut chosen = names.filter_map(|name| Some((name, self.get(name)?)));
        chosen.try_for_each(|(name, value)| writeln!(f, "{name}={value}"))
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
        for line in lines {
            let no_value = || Error::Failed(format!("expected name=value, found {}", quoted(line)));
            let (name, value) = line.split_once('=').ok_or_else(no_value)?;
            if let Err(error) = settings.set(name, value)
                && !overrides.overrides(name)
            {
                return Err(error);
            }
        }
        Ok(settings)
    }
}
