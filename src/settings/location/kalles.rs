//! Kalles Fraktaler's `.kfr`: lines of `Key: value`.

use super::fields::Fields;
use super::import::{Change, Import, OTHER_FORMULA, TheirFormula, ViewNames, is_ship};
use crate::engine::number::FloatExp;
use crate::settings::ImAxis;

/// Starts of lines that only Kalles Fraktaler's files have.
pub const SIGNS: [&str; 4] = ["re:", "im:", "fractaltype:", "hybridformula:"];

const VIEW: ViewNames = ViewNames {
    real: "Re",
    imag: "Im",
    zoom: "Zoom",
    iterations: "Iterations",
};

/// The `Ratio` of square pixels. Old versions stored the height of a window that is 640 wide, and any other
/// height stretches the view.
const SQUARE_RATIO: i64 = 360;

/// The smallest relative deviation from [`SQUARE_RATIO`] that is a stretch. A smaller one comes from
/// rounding a window's size.
const LEAST_RATIO: f64 = 0.005;

/// The keys and values of a `.kfr`.
pub fn fields(text: &str) -> Fields {
    let mut fields = Fields(Vec::new());
    for line in text.lines() {
        match line.split_once(':') {
            Some((key, value)) => fields.0.push((key.trim().into(), value.trim().into())),
            None => fields.continue_last(line),
        }
    }
    fields
}

/// Turns Kalles Fraktaler's values into our settings.
pub fn read(import: &mut Import) -> Result<(), String> {
    let fields = import.fields;
    // A file may hold a formula alone, but one with a part of a view has been cut short.
    let parts = [VIEW.real, VIEW.imag, VIEW.zoom];
    if parts.iter().any(|name| fields.has(name))
        && let Some(name) = parts.iter().find(|name| !fields.has(name))
    {
        return Err(format!("{name} is missing"));
    }
    import.formula(formula(fields))?;
    fields.require("ExponentialMap", 0, "an exponential map")?;
    for name in ["SeedR", "SeedI"] {
        fields.require(name, 0, "orbits that do not start at 0")?;
    }
    import.view(&VIEW)?;

    let is_up = fields.is_on("ImagPointsUp")?;
    import.im_axis(if is_up { ImAxis::Up } else { ImAxis::Down });
    if fields.has("RotateAngle") {
        let degrees = fields.number("RotateAngle", 0).map(|angle| -angle);
        import.turn("RotateAngle", degrees)?
    } else {
        import.turn("Rotate", fields.number("Rotate", 0).map(f64::to_degrees))?
    }
    stretch(import)?;
    if fields.is_on("Mirror")? {
        import.leave_out("Mirror", "mirroring its halves");
    }
    escape_test(import)
}

/// Sets the stretch from `StretchAmount`, or from the `Ratio` of old versions.
fn stretch(import: &mut Import) -> Result<(), String> {
    let fields = import.fields;
    let amount = fields.number("StretchAmount", 0)?;
    if amount != 0.0 {
        // Its angle turns with the picture, and is that of the axis which is squeezed.
        let angle = fields.number("StretchAngle", 0)? - fields.number("RotateAngle", 0)?;
        return import.stretch("StretchAmount", -2.0 * amount, angle);
    }
    let ratio = fields.number("Ratio", SQUARE_RATIO)? / SQUARE_RATIO as f64;
    if ratio <= 0.0 {
        return Err(fields.refusal("Ratio", "expected a number above 0"));
    }
    if (ratio - 1.0).abs() >= LEAST_RATIO {
        import.stretch("Ratio", FloatExp::from(ratio).log2(), 0.0)?;
        import.magnify("Ratio", ratio.sqrt())?; // it keeps the height, and not the area
    }
    Ok(())
}

/// Warns if the file's test for escape is not ours, which is a large circle.
fn escape_test(import: &mut Import) -> Result<(), String> {
    const CUSTOM: f64 = 3.0;
    let fields = import.fields;
    // Old versions chose the radius together with the way of smoothing.
    let radius = if fields.has("BailoutRadiusPreset") {
        "BailoutRadiusPreset"
    } else {
        "SmoothMethod"
    };
    match fields.number(radius, 0)? {
        0.0 => {}
        CUSTOM => import.escape_radius("BailoutRadiusCustom")?,
        _ => import.leave_out(radius, "its escape radius"),
    }
    match fields.number("BailoutNormPreset", 1)? {
        1.0 => {}
        CUSTOM if fields.number("BailoutNormCustom", 2)? == 2.0 => {}
        CUSTOM => import.leave_out("BailoutNormCustom", "its norm"),
        _ => import.leave_out("BailoutNormPreset", "its norm"),
    }
    for weight in ["real", "imag"] {
        if fields.number(weight, 1)? != 1.0 {
            import.leave_out(weight, "this weight in its norm");
        }
    }
    Ok(())
}

/// The file's formula, if we can draw it.
fn formula(fields: &Fields) -> Result<TheirFormula, String> {
    if fields.is_on("UseHybridFormula")? {
        let plain = fields.text("HybridFormula")?.and_then(plain_hybrid);
        let what = format!("a hybrid, or {OTHER_FORMULA}");
        return plain.ok_or(fields.cannot_draw("HybridFormula", &what));
    }
    let is_ship = fields.number("FractalType", 0)? == 1.0;
    fields.require("FractalType", is_ship.into(), OTHER_FORMULA)?;
    Ok(TheirFormula {
        is_ship,
        power: fields.number("Power", 2)?,
        key: "Power",
    })
}

/// The formula of a hybrid of one step, if we can draw it. Its text is
/// `START/REPEATS|FIRST;SECOND;COMBINATION`. Each of the two operators is four changes to z's parts, a
/// power and a complex factor. The second operator's factor must be 0.
fn plain_hybrid(text: &str) -> Option<TheirFormula> {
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
    let [first, [_, _, _, _, _, 0.0, 0.0], [0.0]] =
        parts.iter().map(Vec::as_slice).collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let [abs_x, abs_y, neg_x, neg_y, power, 1.0, 0.0] = *first else {
        return None;
    };
    Some(TheirFormula {
        is_ship: is_ship(change(abs_x, neg_x), change(abs_y, neg_y), power)?,
        power,
        key: "HybridFormula",
    })
}
