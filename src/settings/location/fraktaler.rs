//! Fraktaler 3's `.f3.toml`.

use super::fields::Fields;
use super::import::{Change, Import, OTHER_FORMULA, ViewNames, is_ship};

/// How lines start that no other program's files have.
pub const SIGNS: [&str; 6] = [
    "program=fraktaler",
    "[[formula]]",
    "[bailout]",
    "bailout.",
    "[transform]",
    "transform.",
];

const VIEW: ViewNames = ViewNames {
    real: "location.real",
    imag: "location.imag",
    zoom: "location.zoom",
    iterations: "bailout.iterations",
    default_iterations: 1024,
};

pub fn is_own(fields: &Fields) -> bool {
    let is_named =
        matches!(fields.text("program"), Ok(Some(name)) if name.starts_with("fraktaler"));
    let names = [
        VIEW.real,
        VIEW.imag,
        VIEW.zoom,
        VIEW.iterations,
        "formula.0",
    ];
    is_named || names.iter().any(|name| fields.has(name))
}

pub fn read(import: &mut Import) -> Result<(), String> {
    let fields = import.fields;
    if fields.has("location.depth") {
        let reason =
            "that is DeepDrill's name for bailout.iterations, but the rest is Fraktaler 3's";
        return Err(fields.refusal("location.depth", reason));
    }
    import.formula(formula(fields))?;
    fields.require("transform.stretch_amount", 0, "a skewed view")?;
    fields.require("transform.exponential_map", 0, "an exponential map")?;
    import.view(&VIEW)?;

    // Saving the rows in the other order mirrors the finished picture, its turn included.
    let is_flipped = fields.number("transform.vertical_flip", 0)? != 0.0;
    let is_reflected = fields.number("transform.reflect", 0)? != 0.0;
    import.im_axis(is_reflected == is_flipped)?;
    let sense = if is_flipped { -1.0 } else { 1.0 };
    let turn = fields.number("transform.rotate", 0);
    import.turn("transform.rotate", turn.map(|degrees| sense * degrees))?;
    import.escape_radius("bailout.escape_radius")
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
