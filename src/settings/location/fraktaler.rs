//! Fraktaler 3's `.f3.toml`.

use super::fields::Fields;
use super::import::{Change, Import, OTHER_FORMULA, TheirFormula, ViewNames, is_ship};

use crate::settings::ImAxis;

/// Starts of lines that only Fraktaler 3's files have.
pub const SIGNS: [&str; 6] = [
    "program=fraktaler",
    "[[formula]]",
    "[bailout]",
    "bailout.",
    "[transform]",
    "transform.",
];

/// Fraktaler 3 gives the stretch of each axis in hundredths of a doubling.
const CENTS_PER_DOUBLING: f64 = 100.0;

const VIEW: ViewNames = ViewNames {
    real: "location.real",
    imag: "location.imag",
    zoom: "location.zoom",
    iterations: "bailout.iterations",
};

/// Whether the values of a TOML file are Fraktaler 3's.
pub fn is_own(fields: &Fields) -> bool {
    let is_named =
        matches!(fields.text("program"), Ok(Some(name)) if name.starts_with("fraktaler"));
    let names = [VIEW.real, VIEW.imag, VIEW.zoom, VIEW.iterations];
    is_named || fields.has("formula.0") || names.iter().any(|name| fields.has(name))
}

/// Turns Fraktaler 3's values into our settings.
pub fn read(import: &mut Import) -> Result<(), String> {
    let fields = import.fields;
    if fields.has("location.depth") {
        let reason =
            "that is DeepDrill's name for bailout.iterations, but the rest is Fraktaler 3's";
        return Err(fields.refusal("location.depth", reason));
    }
    import.formula(formula(fields))?;
    fields.require("transform.exponential_map", 0, "an exponential map")?;
    import.view(&VIEW)?;

    // Saving the rows in the other order mirrors the finished picture, its turn included.
    let is_flipped = fields.is_on("transform.vertical_flip")?;
    let is_reflected = fields.is_on("transform.reflect")?;
    let is_up = is_reflected == is_flipped;
    import.im_axis(if is_up { ImAxis::Up } else { ImAxis::Down });
    let sense = if is_flipped { -1.0 } else { 1.0 };
    let turn = fields.number("transform.rotate", 0);
    import.turn("transform.rotate", turn.map(|degrees| sense * degrees))?;

    // Its angle is that of the axis which is squeezed, from the real axis towards the imaginary.
    let angle = fields.number("transform.stretch_angle", 0)?;
    let amount = fields.number("transform.stretch_amount", 0)?;
    let doublings = -2.0 * amount / CENTS_PER_DOUBLING;
    let degrees = if is_up { -angle } else { angle };
    import.stretch("transform.stretch_amount", doublings, degrees)?;
    import.escape_radius("bailout.escape_radius")
}

/// The file's one `[[formula]]`, if we can draw it.
fn formula(fields: &Fields) -> Result<TheirFormula, String> {
    let is_further = |name: &str| name.starts_with("formula.") && !name.starts_with("formula.0");
    if fields.0.iter().any(|(name, _)| is_further(name)) {
        return Err("fractals cannot draw a hybrid: it takes one [[formula]] at most".into());
    }
    if let Some(opcodes) = fields.text("formula.0.opcodes")? {
        return from_opcodes(opcodes).ok_or(fields.cannot_draw("formula.0.opcodes", OTHER_FORMULA));
    }
    let key = "formula.0.power";
    let power = fields.number(key, 2)?;
    let change = |part: &str| {
        Ok::<_, String>(Change {
            drops_sign: fields.is_on(&format!("formula.0.abs_{part}"))?,
            negates: fields.is_on(&format!("formula.0.neg_{part}"))?,
        })
    };
    let is_ship = is_ship(change("x")?, change("y")?, power).ok_or(format!(
        "with its abs_x, abs_y, neg_x and neg_y, fractals cannot draw {OTHER_FORMULA}"
    ))?;
    Ok(TheirFormula {
        is_ship,
        power,
        key,
    })
}

/// The formula of a list of opcodes, if we can draw it. The list must change the signs of z's parts, then
/// raise z to a power, and end with `add`.
fn from_opcodes(opcodes: &str) -> Option<TheirFormula> {
    let absolute = Change {
        drops_sign: true,
        negates: false,
    };
    let mut x = Change::default();
    let mut y = Change::default();
    let mut power = 1.0;
    let mut stored = None;
    for word in opcodes.trim().strip_suffix(" add")?.split_whitespace() {
        match word {
            "store" => stored = Some(power),
            "sqr" => power *= 2.0,
            // Without a `store`, it takes z as it was at the start: before any change.
            "mul" if stored.is_none() && [x, y] != [Change::default(); 2] => return None,
            "mul" => power += stored.unwrap_or(1.0),
            _ if power > 1.0 || stored.is_some() => return None,
            "absx" => x = absolute,
            "absy" => y = absolute,
            "negx" => x.negates = !x.negates,
            "negy" => y.negates = !y.negates,
            _ => return None,
        }
    }
    Some(TheirFormula {
        is_ship: is_ship(x, y, power)?,
        power,
        key: "formula.0.opcodes",
    })
}
