//! DeepDrill's `.ini`: sections of `key = value` lines, with no quotes.

use super::fields::Fields;
use super::import::{Import, ViewNames};
use crate::settings::ImAxis;

const VIEW: ViewNames = ViewNames {
    real: "real",
    imag: "imag",
    zoom: "zoom",
    iterations: "depth",
    default_iterations: 800,
};

/// The values in the section `[location]`. `None` unless they are DeepDrill's.
pub fn fields(text: &str) -> Option<Fields> {
    let mut pairs = Vec::new();
    let mut is_location = false;
    for line in text.lines() {
        let line = line.split('#').next().unwrap_or_default();
        let line = line.replace(char::is_whitespace, "");
        if line.starts_with('[') {
            is_location = line.eq_ignore_ascii_case("[location]");
        } else if is_location && let Some((key, value)) = line.split_once('=') {
            pairs.push((key.to_string(), value.to_string()));
        }
    }
    let has_quotes = pairs
        .iter()
        .any(|(_, value)| value.starts_with(['"', '\'']));
    let fields = Fields(pairs);
    let names = [VIEW.real, VIEW.imag, VIEW.zoom, VIEW.iterations];
    (!has_quotes && names.iter().any(|name| fields.has(name))).then_some(fields)
}

pub fn read(import: &mut Import) -> Result<(), String> {
    // A key such as `10-20: depth` holds for some frames of a video.
    let mut keys = import.fields.0.iter().map(|(key, _)| key);
    if let Some(key) = keys.find(|key| key.contains(':')) {
        let name: String = key
            .chars()
            .filter(char::is_ascii_graphic)
            .take(40)
            .collect();
        import.leave_out(&name, "the values for single frames");
    }
    import.set("set", "", Ok("mandelbrot"))?;
    import.view(&VIEW)?;
    import.im_axis(ImAxis::Down);
    import.escape_radius("escape")
}
