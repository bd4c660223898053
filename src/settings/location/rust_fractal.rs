//! The `.toml` of rust-fractal.

use super::fields::Fields;
use super::import::{Import, OTHER_FORMULA, ViewNames};

const VIEW: ViewNames = ViewNames {
    real: "real",
    imag: "imag",
    zoom: "zoom",
    iterations: "iterations",
    default_iterations: 1000,
};

pub fn is_own(fields: &Fields) -> bool {
    fields.has(VIEW.real) && fields.has(VIEW.imag)
}

pub fn read(import: &mut Import) -> Result<(), String> {
    let fields = import.fields;
    import.formula(formula(fields))?;
    import.view(&VIEW)?;
    import.im_axis(false)?;
    import.turn("rotate", fields.number("rotate", 0).map(|angle| -angle))
}

/// Whether it is the Burning Ship.
fn formula(fields: &Fields) -> Result<bool, String> {
    fields.require("fractal_power", 2, "a power other than 2")?;
    match fields
        .text("fractal_type")?
        .map(str::to_ascii_lowercase)
        .as_deref()
    {
        None | Some("mandelbrot") => Ok(false),
        Some("burningship") => Ok(true),
        _ => Err(fields.refusal(
            "fractal_type",
            &format!("fractals cannot draw {OTHER_FORMULA}"),
        )),
    }
}
