//! Long arithmetic, as the reference uses it.

use super::squaring::{Numbers, Squaring};
use crate::engine::formula::Set;
use crate::engine::number::{Decimal, Fixed};
use crate::engine::simd::Backend;

#[test]
fn the_margin_is_that_of_plain_multiplication_at_every_length() {
    let formula = Set::Julia.in_power(2);
    // 1.2² + 1.6² is 4, so the margin is -3.2e-30 less a little.
    let point = ["-1.2", "1.600000000000000000000000000001"]
        .map(|text| Decimal::read(text).unwrap().unwrap());
    for bits in [256, 1200, 4000, 40_000] {
        let z = point.each_ref().map(|part| Fixed::new(part, bits));
        let mut numbers = Numbers::new(formula, z.clone(), z, Squaring::new(Backend::best()));
        numbers.iterate();
        let margin = numbers.earlier_margin(4.0).to_f64();
        let error = margin / -3.2e-30 - 1.0;
        assert!(error.abs() < 1e-12, "{bits} bits: {margin:e}");
    }
}
