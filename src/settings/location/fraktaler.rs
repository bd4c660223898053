//! Fraktaler 3's `.f3.toml`.

use super::fields::{Change, Fields, OTHER_FORMULA, is_ship, oriented};
use crate::format::toml;
use crate::settings::Settings;

const VIEW: [&str; 4] = [
    "location.real",
    "location.imag",
    "location.zoom",
    "bailout.iterations",
];

pub fn read(text: &str) -> Result<Settings, String> {
    let fields = Fields(toml::flatten(text)?);
    let is_ship = formula(&fields)?;
    fields.require("transform.stretch_amount", 0, "a skewed view")?;
    fields.require("transform.exponential_map", 0, "an exponential map")?;
    let im_axis_up = fields.number("transform.reflect", 0)? == 0.0;
    oriented(
        fields.view(VIEW, 1024)?,
        is_ship,
        im_axis_up,
        fields.number("transform.rotate", 0)?,
    )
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
    let [mut x, mut y] = [Change::default(); 2];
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
            let absolute = Change {
                drops_sign: true,
                negates: false,
            };
            match *word {
                "absx" => x = absolute,
                "absy" => y = absolute,
                "negx" => x.negates = !x.negates,
                "negy" => y.negates = !y.negates,
                _ => return Err(refusal()),
            }
        }
        return is_ship(x, y).ok_or_else(refusal);
    }
    fields.require("formula.0.power", 2, "a power other than 2")?;
    let is_set = |name| {
        fields
            .number(&format!("formula.0.{name}"), 0)
            .map(|flag| flag != 0.0)
    };
    x.drops_sign = is_set("abs_x")?;
    y.drops_sign = is_set("abs_y")?;
    x.negates = is_set("neg_x")?;
    y.negates = is_set("neg_y")?;
    is_ship(x, y).ok_or(format!(
        "abs_x and abs_y, or neg_x and neg_y, differ: fractals cannot draw {OTHER_FORMULA}"
    ))
}
