//! The digits of a nucleus, by the secant method. Unlike Newton's, it needs no exact derivative.

use super::point::{ExactPoint, decimals, divide, multiply, rounded, subtract};
use super::search::Nucleus;
use crate::engine::batch::ESCAPE_NORM;
use crate::engine::deep::ExactOrbit;
use crate::engine::number::FloatExp;
use crate::engine::sampler::Context;
use crate::engine::view::View;
use crate::support::error::{Error, Result};

/// The number of progress ticks that the monitor gets while a nucleus is refined.
pub const PROGRESS: usize = 100;

/// A nucleus is given to this many digits below the size of its minibrot.
const DIGITS: i64 = 18;

/// The digits grow by more than half in each round, so far fewer than this are ever needed.
const MAX_ROUNDS: usize = 40;

/// The true centre of a `rough` nucleus, which must be in `view`.
pub fn refine(rough: &Nucleus, view: &View, context: &Context) -> Result<ExactPoint> {
    let Nucleus { period, size, .. } = *rough;
    let (monitor, radius) = (&context.monitor, view.radius());
    let place = size.log10().min(radius.log10()).floor() as i64 - DIGITS;
    let seemed = format!("a minibrot of period {period} seemed near");
    let failure = || Error::Failed(format!("{seemed}, but its nucleus could not be confirmed"));
    let mut c = rough.center.clone();
    let mut reported = 0;
    let mut earlier: Option<(ExactPoint, ExactPoint)> = None;
    let mut gained: f64 = 15.0;
    for _ in 0..MAX_ROUNDS {
        // An orbit serves two rounds, and needs only the digits that those will gain.
        let finest = place.max((radius.log10() - 5.0 * gained) as i64);
        let bits = (-finest as f64 * std::f64::consts::LOG2_10) as usize + 96;
        let zero = ExactPoint::default();
        let mut orbit = ExactOrbit::new(view.formula, &zero, &c, bits, context.squaring());
        for _ in 0..period {
            let point = orbit.advance(ESCAPE_NORM).to_f64();
            if point.is_far_outside(ESCAPE_NORM) {
                return Err(failure());
            }
            monitor.check()?;
        }
        let z = orbit.point();
        let newton = rounded(&z) / orbit.dz_dc();
        let distance = newton.abs().log10();
        if finest == place && distance < place as f64 - 1.0 {
            let moved = rounded(&subtract(&c, &rough.center)).abs();
            let has_stayed = moved <= radius * FloatExp::from(1e-3);
            let center = c.map(|part| part.rounded_at(place));
            return has_stayed.then_some(center).ok_or_else(failure);
        }

        gained = gained.max(radius.log10() - distance.max(finest as f64));
        let share = gained / (radius.log10() - place as f64);
        let done = ((share * PROGRESS as f64) as usize).clamp(reported, PROGRESS);
        monitor.add_ticks(done - std::mem::replace(&mut reported, done));
        let step = match &earlier {
            Some((old_c, old_z)) if *old_z != z => {
                let dividend = multiply(&z, &subtract(&c, old_c));
                divide(dividend, &subtract(&z, old_z), finest - 4, monitor)?
            }
            _ => decimals(newton),
        };
        let next = subtract(&c, &step).map(|part| part.rounded_at(finest - 4));
        earlier = Some((std::mem::replace(&mut c, next), z));
    }
    Err(failure())
}
