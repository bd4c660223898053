//! Complex numbers with every digit kept.

use crate::engine::number::{Decimal, FloatExpComplex};
use crate::support::Monitor;
use crate::support::error::Result;

/// The real and the imaginary part of a complex number.
pub type ExactPoint = [Decimal; 2];

/// Converts a complex number to decimals of 15 significant digits.
pub fn decimals(value: FloatExpComplex) -> ExactPoint {
    value.parts().map(|part| Decimal::rounded(part, 15))
}

pub fn add(a: &ExactPoint, b: &ExactPoint) -> ExactPoint {
    [&a[0] + &b[0], &a[1] + &b[1]]
}

/// Rounds an exact complex number to floating point.
pub fn rounded(point: &ExactPoint) -> FloatExpComplex {
    FloatExpComplex::new(point.each_ref().map(Decimal::to_float_exp))
}

pub fn subtract(a: &ExactPoint, b: &ExactPoint) -> ExactPoint {
    [&a[0] - &b[0], &a[1] - &b[1]]
}

pub fn multiply([a, b]: &ExactPoint, [c, d]: &ExactPoint) -> ExactPoint {
    [&(a * c) - &(b * d), &(a * d) + &(b * c)]
}

/// The quotient of two complex numbers, with an error below `10^place`.
///
/// This is long division, which gains ten digits or more in each round.
pub fn divide(
    dividend: ExactPoint,
    divisor: &ExactPoint,
    place: i64,
    monitor: &Monitor,
) -> Result<ExactPoint> {
    let mut rest = dividend;
    let mut quotient = ExactPoint::default();
    let rough_divisor = rounded(divisor);
    loop {
        let part = rounded(&rest) / rough_divisor;
        if part.abs().log10() < place as f64 {
            return Ok(quotient);
        }
        let part = decimals(part);
        rest = subtract(&rest, &multiply(&part, divisor));
        quotient = add(&quotient, &part);
        monitor.check()?;
    }
}
