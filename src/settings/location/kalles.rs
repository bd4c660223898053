//! Kalles Fraktaler's `.kfr`: lines of `Key: value`.

use super::fields::{Change, Fields, OTHER_FORMULA, is_ship, oriented};
use crate::settings::Settings;

const VIEW: [&str; 4] = ["Re", "Im", "Zoom", "Iterations"];

/// Old versions stored the height of a window that is 640 wide. Any other than this skews the view.
const SQUARE_RATIO: i64 = 360;

pub fn read(text: &str) -> Result<Settings, String> {
    let pairs = text.lines().filter_map(|line| line.split_once(':'));
    let fields = Fields(
        pairs
            .map(|(key, value)| (key.trim().into(), value.into()))
            .collect(),
    );

    // A file may hold a formula alone, but one with a part of a view has been cut short.
    let has = |name: &&str| !matches!(fields.text(name), Ok(None));
    if let Some(name) = VIEW[..3]
        .iter()
        .find(|name| !has(name))
        .filter(|_| VIEW[..3].iter().any(has))
    {
        return Err(format!("{name} is missing"));
    }
    let is_ship = formula(&fields)?;
    fields.require("StretchAmount", 0, "a skewed view")?;
    fields.require("ExponentialMap", 0, "an exponential map")?;
    for name in ["SeedR", "SeedI"] {
        fields.require(name, 0, "orbits that do not start at 0")?;
    }

    let skew = (fields.number("Ratio", SQUARE_RATIO)? / SQUARE_RATIO as f64 - 1.0).abs();
    if skew > 0.1 {
        fields.require("Ratio", SQUARE_RATIO, "a skewed view")?;
    }
    let note = format!("the view is drawn without its skew of {:.0}%", 100.0 * skew);
    let warning = (skew >= 0.005).then(|| fields.refusal("Ratio", &note));

    let turn = match fields.text("RotateAngle")? {
        Some(_) => -fields.number("RotateAngle", 0)?,
        None => fields.number("Rotate", 0)?.to_degrees(),
    };
    let im_axis_up = fields.number("ImagPointsUp", 0)? != 0.0;
    let mut settings = oriented(fields.view(VIEW, 200)?, is_ship, im_axis_up, turn)?;
    settings.warnings.extend(warning);
    Ok(settings)
}

/// Whether it is the Burning Ship.
fn formula(fields: &Fields) -> Result<bool, String> {
    if fields.number("UseHybridFormula", 0)? != 0.0 {
        let refusal = || {
            fields.refusal(
                "HybridFormula",
                &format!("fractals cannot draw a hybrid, or {OTHER_FORMULA}"),
            )
        };
        return fields
            .text("HybridFormula")?
            .and_then(plain_hybrid)
            .ok_or_else(refusal);
    }
    fields.require("Power", 2, "a power other than 2")?;
    let is_ship = fields.number("FractalType", 0)? == 1.0;
    fields.require("FractalType", is_ship.into(), OTHER_FORMULA)?;
    Ok(is_ship)
}

/// A hybrid of one step is `START/REPEATS|FIRST;SECOND;COMBINATION`. Each operator is four
/// changes to z's parts, a power and a complex factor. Here the second must add nothing.
fn plain_hybrid(text: &str) -> Option<bool> {
    let numbers = |list: &str| {
        list.split(',')
            .map(|number| number.trim().parse().ok())
            .collect::<Option<Vec<f64>>>()
    };
    let parts: Vec<_> = text
        .strip_prefix("0/1|")?
        .split(';')
        .map(numbers)
        .collect::<Option<_>>()?;
    let change = |abs: f64, neg: f64| Change {
        drops_sign: abs != 0.0,
        negates: neg != 0.0,
    };
    match parts.iter().map(Vec::as_slice).collect::<Vec<_>>()[..] {
        [
            &[abs_x, abs_y, neg_x, neg_y, 2.0, 1.0, 0.0],
            [_, _, _, _, _, 0.0, 0.0],
            [0.0],
        ] => is_ship(change(abs_x, neg_x), change(abs_y, neg_y)),
        _ => None,
    }
}
