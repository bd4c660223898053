//! DeepDrill's `.ini`: sections of `key = value` lines.

use super::fields::Fields;
use super::import::{Import, ViewNames};
use crate::settings::ImAxis;

const QUOTES: [char; 2] = ['"', '\''];

/// The most characters of a key that a warning shows.
const MAX_SHOWN_KEY: usize = 40;

const VIEW: ViewNames = ViewNames {
    real: "real",
    imag: "imag",
    zoom: "zoom",
    iterations: "depth",
};

/// The values in the section `[location]`, or `None` if the text is not DeepDrill's.
pub fn fields(text: &str) -> Option<Fields> {
    let mut fields = Fields(Vec::new());
    let mut has_quotes = false;
    let mut is_location = false;
    for line in text.lines() {
        let line = line.split('#').next().unwrap_or_default();
        let line = line.replace(char::is_whitespace, "");
        if line.starts_with('[') {
            is_location = line.eq_ignore_ascii_case("[location]");
        } else if !is_location {
            continue;
        } else if let Some((key, value)) = line.split_once('=') {
            has_quotes |= value.starts_with(QUOTES);
            // The last value of a key wins.
            fields
                .0
                .retain(|(earlier, _)| !earlier.eq_ignore_ascii_case(key));
            fields.0.push((key.into(), unquoted(value).into()));
        } else {
            fields.continue_last(&line);
        }
    }
    // Fraktaler 3 has the same section, with quotes but without a depth.
    let names = [VIEW.real, VIEW.imag, VIEW.zoom];
    let is_own =
        fields.has(VIEW.iterations) || (!has_quotes && names.iter().any(|name| fields.has(name)));
    is_own.then_some(fields)
}

fn unquoted(value: &str) -> &str {
    QUOTES
        .iter()
        .find_map(|&quote| value.strip_prefix(quote)?.strip_suffix(quote))
        .unwrap_or(value)
}

/// Turns DeepDrill's values into our settings.
pub fn read(import: &mut Import) -> Result<(), String> {
    // A key such as `10-20: depth` holds for some frames of a video.
    if let Some((key, _)) = import.fields.0.iter().find(|(key, _)| key.contains(':')) {
        let name: String = key
            .chars()
            .filter(char::is_ascii_graphic)
            .take(MAX_SHOWN_KEY)
            .collect();
        import.leave_out(&name, "the values for single frames");
    }
    import.set("set", "", Ok("mandelbrot"))?;
    import.view(&VIEW)?;
    import.im_axis(ImAxis::Up);
    import.escape_radius("escape")
}
