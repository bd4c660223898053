//! Complex numbers with every digit kept.

use crate::engine::number::{Decimal, FloatExpComplex};
use crate::support::Monitor;
use crate::support::error::Result;

pub type ExactPoint = [Decimal; 2];

pub fn decimals(value: FloatExpComplex) -> ExactPoint {
    value.parts().map(|part| Decimal::rounded(part, 15))
}

pub fn add(a: &ExactPoint, b: &ExactPoint) -> ExactPoint {
    [&a[0] + &b[0], &a[1] + &b[1]]
}

pub fn rounded(point: &ExactPoint) -> FloatExpComplex {
    FloatExpComplex::new(point.each_ref().map(Decimal::to_float_exp))
}

pub fn subtract(a: &ExactPoint, b: &ExactPoint) -> ExactPoint {
    [&a[0] - &b[0], &a[1] - &b[1]]
}

pub fn multiply([a, b]: &ExactPoint, [c, d]: &ExactPoint) -> ExactPoint {
    [&(a * c) - &(b * d), &(a * d) + &(b * c)]
}

/// Long division, ten digits or more at a time, down to `10^place`.
pub fn divide(
    mut rest: ExactPoint,
    divisor: &ExactPoint,
    place: i64,
    monitor: &Monitor,
) -> Result<ExactPoint> {
    let mut quotient = ExactPoint::default();
    let rough = rounded(divisor);
    loop {
        let part = rounded(&rest) / rough;
        if part.abs().log10() < place as f64 {
            return Ok(quotient);
        }
        let part = decimals(part);
        rest = subtract(&rest, &multiply(&part, divisor));
        quotient = add(&quotient, &part);
        monitor.check()?;
    }
}
