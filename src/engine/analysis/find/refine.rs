//! Computes all the digits of a nucleus by the secant method, which unlike Newton's needs no exact derivative.

use super::point::{ExactPoint, decimals, divide, multiply, rounded, subtract};
use super::search::Nucleus;
use crate::engine::batch::ESCAPE_NORM;
use crate::engine::deep::ExactOrbit;
use crate::engine::number::FloatExp;
use crate::engine::sampler::Context;
use crate::engine::view::View;
use crate::support::error::{Error, Result};

/// The number of progress ticks that the monitor gets while a nucleus is refined.
pub const FIND_PROGRESS: usize = 100;

/// A nucleus is given to this many digits below the size of its minibrot.
const DIGITS: i64 = 18;

/// The most rounds of the secant method. The correct digits grow by more than half in each round,
/// so far fewer are ever needed.
const MAX_ROUNDS: usize = 40;

/// The correct digits that a rough nucleus is assumed to start with, counted from the view's radius.
const FIRST_DIGITS: f64 = 15.0;

/// An orbit is computed with this many times the digits that are correct so far. That is enough
/// for the two rounds that use the orbit.
const DIGITS_AHEAD: f64 = 5.0;

/// The extra bits of an orbit's arithmetic, which absorb its rounding errors.
const GUARD_BITS: usize = 96;

/// The extra decimal digits that are kept in a secant step and in the next estimate.
const GUARD_DIGITS: i64 = 4;

/// The furthest that refining may move a nucleus, in radii of the view. Beyond that, the secant
/// method has converged on another nucleus than the search found.
const MOST_DRIFT: f64 = 1e-3;

/// An estimate of the nucleus, and the end of its orbit after one period. At the nucleus, `z` is 0.
struct Estimate {
    c: ExactPoint,
    z: ExactPoint,
}

/// The centre of a `rough` nucleus in `view`, to [`DIGITS`] digits below the size of its minibrot.
pub fn refine(rough: &Nucleus, view: &View, context: &Context) -> Result<ExactPoint> {
    let Nucleus { period, size, .. } = *rough;
    let monitor = &context.monitor;
    let radius = view.radius();
    // A place is the power of ten of a number's last digit.
    let final_place = size.log10().min(radius.log10()).floor() as i64 - DIGITS;
    let failure = || {
        Error::Failed(format!(
            "a minibrot of period {period} seemed near, but its nucleus could not be confirmed"
        ))
    };

    let mut c = rough.center.clone();
    let mut earlier: Option<Estimate> = None;
    let mut correct_digits = FIRST_DIGITS;
    let mut reported_ticks = 0;
    for _ in 0..MAX_ROUNDS {
        let place = final_place.max((radius.log10() - DIGITS_AHEAD * correct_digits) as i64);
        let bits = (-place as f64 * std::f64::consts::LOG2_10) as usize + GUARD_BITS;
        let start = ExactPoint::default();
        let mut orbit = ExactOrbit::new(view.formula, &start, &c, bits, context.squaring());
        for _ in 0..period {
            let point = orbit.advance(ESCAPE_NORM).to_f64();
            if point.is_far_outside(ESCAPE_NORM) {
                return Err(failure());
            }
            monitor.check()?;
        }
        let z = orbit.point();
        let newton_step = rounded(&z) / orbit.dz_dc();
        let error_log10 = newton_step.abs().log10();
        if place == final_place && error_log10 < final_place as f64 - 1.0 {
            let drift = rounded(&subtract(&c, &rough.center)).abs();
            return if drift <= radius * FloatExp::from(MOST_DRIFT) {
                Ok(c.map(|part| part.rounded_at(final_place)))
            } else {
                Err(failure())
            };
        }

        correct_digits = correct_digits.max(radius.log10() - error_log10.max(place as f64));
        let share_done = correct_digits / (radius.log10() - final_place as f64);
        let ticks =
            ((share_done * FIND_PROGRESS as f64) as usize).clamp(reported_ticks, FIND_PROGRESS);
        monitor.add_ticks(ticks - reported_ticks);
        reported_ticks = ticks;

        let step = match &earlier {
            Some(earlier) if earlier.z != z => divide(
                multiply(&z, &subtract(&c, &earlier.c)),
                &subtract(&z, &earlier.z),
                place - GUARD_DIGITS,
                monitor,
            )?,
            _ => decimals(newton_step),
        };
        let next = subtract(&c, &step).map(|part| part.rounded_at(place - GUARD_DIGITS));
        earlier = Some(Estimate { c, z });
        c = next;
    }
    Err(failure())
}
