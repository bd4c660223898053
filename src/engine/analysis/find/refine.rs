//! The digits of a nucleus, by the secant method. Unlike Newton's, it needs no exact derivative.

use super::point::{ExactPoint, decimals, divide, multiply, rounded, subtract};
use crate::engine::batch::ESCAPE_NORM;
use crate::engine::deep::ExactOrbit;
use crate::engine::formula::Formula;
use crate::engine::number::FloatExp;
use crate::engine::sampler::Context;
use crate::support::error::{Error, Result};

/// The number of progress ticks that the monitor gets while a nucleus is refined.
pub const PROGRESS: usize = 100;

/// A nucleus is given to this many digits below the size of its minibrot.
const DIGITS: i64 = 18;

/// The digits grow by more than half in each round, so far fewer than this are ever needed.
const MAX_ROUNDS: usize = 40;

/// The nucleus near `c`, which must be within a view of this `radius` from it.
pub fn refine(
    mut c: ExactPoint,
    formula: Formula,
    period: usize,
    radius: FloatExp,
    size: FloatExp,
    context: &Context,
) -> Result<ExactPoint> {
    let monitor = &context.monitor;
    let place = size.log10().min(radius.log10()).floor() as i64 - DIGITS;
    let failure = || {
        Error::Failed(format!(
            "a minibrot of period {period} seemed near, but its nucleus could not be confirmed"
        ))
    };
    let first = c.clone();
    let mut reported = 0;
    let mut earlier: Option<(ExactPoint, ExactPoint)> = None;
    let mut gained: f64 = 15.0;
    for _ in 0..MAX_ROUNDS {
        // An orbit serves two rounds, and needs only the digits that those will gain.
        let finest = place.max((radius.log10() - 5.0 * gained) as i64);
        let bits = (-finest as f64 * std::f64::consts::LOG2_10) as usize + 96;
        let mut orbit = ExactOrbit::new(
            formula,
            &ExactPoint::default(),
            &c,
            bits,
            context.squaring(),
        );

        for _ in 0..period {
            if orbit
                .advance(ESCAPE_NORM)
                .to_f64()
                .is_far_outside(ESCAPE_NORM)
            {
                return Err(failure());
            }
            monitor.check()?;
        }
        let z = orbit.point();
        let newton = rounded(&z) / orbit.dz_dc();
        let distance = newton.abs().log10();
        if finest == place && distance < place as f64 - 1.0 {
            let has_stayed = rounded(&subtract(&c, &first)).abs() <= radius * FloatExp::from(1e-3);
            return has_stayed
                .then(|| c.map(|part| part.rounded_at(place)))
                .ok_or_else(failure);
        }

        gained = gained.max(radius.log10() - distance.max(finest as f64));
        let share = gained / (radius.log10() - place as f64);
        let done = ((share * PROGRESS as f64) as usize).clamp(reported, PROGRESS);
        monitor.add_ticks(done - std::mem::replace(&mut reported, done));
        let step = match &earlier {
            Some((old_c, old_z)) if *old_z != z => divide(
                multiply(&z, &subtract(&c, old_c)),
                &subtract(&z, old_z),
                finest - 4,
                monitor,
            )?,
            _ => decimals(newton),
        };
        let next = subtract(&c, &step).map(|part| part.rounded_at(finest - 4));
        earlier = Some((std::mem::replace(&mut c, next), z));
    }
    Err(failure())
}
