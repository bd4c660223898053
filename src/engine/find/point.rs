//! Complex numbers with every digit kept.

use crate::engine::number::{Decimal, FloatExpComplex};
use crate::support::Monitor;
use crate::support::error::Result;

pub type Point = [Decimal; 2];

pub fn decimals(value: FloatExpComplex) -> Point {
    value.parts().map(|part| Decimal::rounded(part, 15))
}

pub fn add(a: &Point, b: &Point) -> Point {
    [&a[0] + &b[0], &a[1] + &b[1]]
}

pub fn rounded(point: &Point) -> FloatExpComplex {
    FloatExpComplex::new(point.each_ref().map(Decimal::to_float_exp))
}

pub fn subtract(a: &Point, b: &Point) -> Point {
    [&a[0] - &b[0], &a[1] - &b[1]]
}

pub fn multiply([a, b]: &Point, [c, d]: &Point) -> Point {
    [&(a * c) - &(b * d), &(a * d) + &(b * c)]
}

/// Long division, ten digits or more at a time, down to `10^place`.
pub fn divide(mut rest: Point, divisor: &Point, place: i64, monitor: &Monitor) -> Result<Point> {
    let mut quotient = Point::default();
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
