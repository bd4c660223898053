//! Fraktaler 3's `.f3.toml`.

use super::fields::{Fields, Location, OTHER_FORMULA, is_ship, oriented};
use crate::format::toml;

const VIEW: [&str; 4] = [
    "location.real",
    "location.imag",
    "location.zoom",
    "bailout.iterations",
];

pub fn read(text: &str) -> Result<Location, String> {
    let fields = Fields(toml::flatten(text)?);
    let is_ship = formula(&fields)?;
    fields.require("transform.stretch_amount", 0, "a skewed view")?;
    fields.require("transform.exponential_map", 0, "an exponential map")?;
    let im_axis_up = fields.number("transform.reflect", 0)? == 0.0;
    let settings = oriented(
        fields.view(VIEW, 1024)?,
        is_ship,
        im_axis_up,
        fields.number("transform.rotate", 0)?,
    )?;
    Ok(Location {
        settings,
        warning: None,
    })
}

/// Whether it is the Burning Ship.
fn formula(fields: &Fields) -> Result<bool, String> {
    if fields
        .0
        .iter()
        .any(|(name, _)| name.starts_with("formula.") && !name.starts_with("formula.0"))
    {
        return Err("fractals cannot draw a hybrid: it takes one [[formula]] at most".into());
    }
    let mut changes = [false; 4];
    if let Some(opcodes) = fields.text("formula.0.opcodes")? {
        let refusal = || {
            fields.refusal(
                "formula.0.opcodes",
                &format!("fractals cannot draw {OTHER_FORMULA}"),
            )
        };
        let words: Vec<&str> = opcodes.split_whitespace().collect();
        let before = words
            .strip_suffix(&["sqr", "add"])
            .or(words.strip_suffix(&["store", "mul", "add"]));
        for word in before.ok_or_else(refusal)? {
            match ["absx", "absy", "negx", "negy"]
                .iter()
                .position(|name| name == word)
                .ok_or_else(refusal)?
            {
                part @ ..2 => (changes[part], changes[part + 2]) = (true, false),
                negation => changes[negation] ^= true,
            }
        }
        return is_ship(changes).ok_or_else(refusal);
    }
    fields.require("formula.0.power", 2, "a power other than 2")?;
    for (change, name) in changes.iter_mut().zip(["abs_x", "abs_y", "neg_x", "neg_y"]) {
        *change = fields.number(&format!("formula.0.{name}"), 0)? != 0.0;
    }
    is_ship(changes).ok_or(format!(
        "abs_x and abs_y, or neg_x and neg_y, differ: fractals cannot draw {OTHER_FORMULA}"
    ))
}
