//! Making our settings from another program's values.

use super::fields::Fields;
use crate::engine::number::{Decimal, FloatExp};
use crate::engine::{MAX_POWER, MAX_STRETCH};
use crate::settings::{Choice, ImAxis, Settings, parse};

type Result<T> = std::result::Result<T, String>;

/// How a message describes a formula that we cannot draw.
pub const OTHER_FORMULA: &str = "a formula other than the Mandelbrot set and the Burning Ship";

/// The smallest escape radius whose smooth counts look like ours.
const LARGE_RADIUS: f64 = 100.0;

/// Another program's keys for the parts of a view.
pub struct ViewNames {
    pub real: &'static str,
    pub imag: &'static str,
    pub zoom: &'static str,
    pub iterations: &'static str,
}

/// Another program's formula that we can draw too.
#[derive(Clone, Copy)]
pub struct TheirFormula {
    pub is_ship: bool,
    pub power: f64,
    /// The name of the value that holds the power.
    pub key: &'static str,
}

/// Our settings, while they are made from another program's `fields`.
pub struct Import<'a> {
    pub fields: &'a Fields,
    /// The settings that the user gave beside the file. They override the file's.
    overrides: &'a Settings,
    pub settings: Settings,
}

impl<'a> Import<'a> {
    pub fn new(fields: &'a Fields, overrides: &'a Settings) -> Import<'a> {
        Import {
            fields,
            overrides,
            settings: Settings::default(),
        }
    }

    /// Gives our setting `ours` a `value` that was made from the file's key `theirs`. A bad value is passed
    /// over if the user has given that setting.
    pub fn set(&mut self, ours: &str, theirs: &str, value: Result<impl ToString>) -> Result<()> {
        let outcome = value.and_then(|value| {
            self.settings
                .read(ours, &value.to_string())
                .map_err(|why| self.fields.refusal(theirs, &why))
        });
        if self.overrides.overrides(ours) {
            Ok(())
        } else {
            outcome
        }
    }

    /// Sets the centre, the zoom and max-iter from the keys with these `names`.
    pub fn view(&mut self, names: &ViewNames) -> Result<()> {
        let fields = self.fields;
        let real = fields.coordinate(names.real);
        self.set("center", names.real, real.clone())?;
        let center = real.and_then(|real| Ok(format!("{real},{}", fields.coordinate(names.imag)?)));
        self.set("center", names.imag, center)?;

        // Their pictures are 4 / zoom high, and ours 3 / zoom.
        let zoom = fields
            .decimal(names.zoom, 1)
            .map(|zoom| &zoom * &Decimal::scaled(75, -2));
        self.set("zoom", names.zoom, zoom)?;
        self.settings.zoom_sets_height = true;

        if !fields.has(names.iterations) {
            return Ok(()); // their defaults would leave a deep view black
        }
        let iterations = fields.decimal(names.iterations, 0);
        self.set("max-iter", names.iterations, iterations)
    }

    /// Sets the set and the power.
    pub fn formula(&mut self, formula: Result<TheirFormula>) -> Result<()> {
        let name = |formula: TheirFormula| {
            if formula.is_ship {
                "burning-ship"
            } else {
                "mandelbrot"
            }
        };
        self.set("set", "", formula.clone().map(name))?;
        match formula {
            Ok(TheirFormula { power, key, .. }) if power != 2.0 => {
                let is_ours = (2..=MAX_POWER).any(|ours| f64::from(ours) == power);
                let value = if is_ours {
                    Ok(power)
                } else {
                    let reason = format!("fractals draws the whole powers from 2 to {MAX_POWER}");
                    Err(self.fields.refusal(key, &reason))
                };
                self.set("power", key, value)
            }
            _ => Ok(()),
        }
    }

    pub fn im_axis(&mut self, axis: ImAxis) {
        self.settings.im_axis = Choice::Given(axis);
    }

    /// Sets the rotation, in degrees clockwise, from the file's key `theirs`.
    pub fn turn(&mut self, theirs: &str, degrees: Result<f64>) -> Result<()> {
        match degrees.map(|degrees| degrees % 360.0) {
            Ok(0.0) => Ok(()),
            degrees => self.set("rotate", theirs, degrees),
        }
    }

    /// Sets the stretch from the file's key `theirs`. Its ratio is 2 to the power `doublings`, along the
    /// axis that lies `degrees` clockwise from the horizontal. Negative `doublings` stretch across that
    /// axis.
    pub fn stretch(&mut self, theirs: &str, doublings: f64, degrees: f64) -> Result<()> {
        if doublings == 0.0 {
            return Ok(());
        }
        let ratio = Decimal::rounded(FloatExp::exp2(doublings.abs().min(100.0)), 12);
        let degrees = (degrees + if doublings < 0.0 { 90.0 } else { 0.0 }).rem_euclid(180.0);
        let degrees = Decimal::rounded(FloatExp::from(degrees), 15);
        let value = if ratio.to_f64() <= MAX_STRETCH {
            Ok(format!("{ratio},{degrees}"))
        } else {
            Err(self
                .fields
                .refusal(theirs, "that is a stretch past the limit of 1e9"))
        };
        self.set("stretch", theirs, value)
    }

    /// Multiplies the zoom by a `factor` that comes from the file's key `theirs`.
    pub fn magnify(&mut self, theirs: &str, factor: f64) -> Result<()> {
        let Some(zoom) = self.settings.zoom.given() else {
            return Ok(());
        };
        let zoom = Decimal::rounded(zoom.to_float_exp() * FloatExp::from(factor), 12);

        let zoom = parse::zoom(&zoom.to_string()).map_err(|why| {
            let reason = format!("for the zoom that it makes, {why}");
            self.fields.refusal(theirs, &reason)
        });
        self.set("zoom", theirs, zoom)
    }

    /// Adds a warning that the picture is drawn without `what`, which the file's key `theirs` asks for.
    pub fn leave_out(&mut self, theirs: &str, what: &str) {
        let note = format!("the view is drawn without {what}");
        let warning = self.fields.refusal(theirs, &note);
        self.settings.warnings.push(warning);
    }

    /// Warns of an escape radius that is small enough to show.
    pub fn escape_radius(&mut self, theirs: &str) -> Result<()> {
        if self.fields.has(theirs) && self.fields.number(theirs, 0)? < LARGE_RADIUS {
            self.leave_out(theirs, "its escape radius");
        }
        Ok(())
    }
}

/// What a formula does to one part of z before it is raised to the power.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Change {
    pub drops_sign: bool,
    pub negates: bool,
}

/// Which set `z -> zᴺ + c` is with these changes to z's parts: `true` for the Burning Ship, `false` for the
/// Mandelbrot set, and `None` for neither.
pub fn is_ship(real: Change, imaginary: Change, power: f64) -> Option<bool> {
    let keeps_sign = !real.negates || power % 2.0 == 0.0;
    (real == imaginary && keeps_sign).then_some(real.drops_sign)
}
