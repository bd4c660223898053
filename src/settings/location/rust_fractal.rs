//! The `.toml` of rust-fractal.

use super::fields::Fields;
use super::import::{Import, OTHER_FORMULA, TheirFormula, ViewNames};
use crate::settings::ImAxis;

const VIEW: ViewNames = ViewNames {
    real: "real",
    imag: "imag",
    zoom: "zoom",
    iterations: "iterations",
};

/// Whether the values of a TOML file are rust-fractal's.
pub fn is_own(fields: &Fields) -> bool {
    fields.has(VIEW.real) && fields.has(VIEW.imag)
}

/// Turns rust-fractal's values into our settings.
pub fn read(import: &mut Import) -> Result<(), String> {
    let fields = import.fields;
    import.formula(formula(fields))?;
    import.view(&VIEW)?;
    import.im_axis(ImAxis::Down);
    import.turn("rotate", fields.number("rotate", 0).map(|angle| -angle))
}

fn formula(fields: &Fields) -> Result<TheirFormula, String> {
    let name = fields.text("fractal_type")?.map(str::to_ascii_lowercase);
    let is_ship = match name.as_deref() {
        None | Some("mandelbrot") => false,
        Some("burningship") => true,
        _ => return Err(fields.cannot_draw("fractal_type", OTHER_FORMULA)),
    };
    let key = "fractal_power";
    Ok(TheirFormula {
        is_ship,
        power: fields.number(key, 2)?,
        key,
    })
}
