//! Tiles at their plainest: neighbouring pixels take their iterations together, as one polynomial. `tiles` is
//! the same in vectors, with BLAs.
//!
//! A *tile* is a square of pixels. It is followed as the disc around it, whose points are `dc = middle + radius t`
//! for complex t with |t| ≤ 1. Unless the formula has a fold, their deltas are one function
//! of t, and for most of their iterations that function is very nearly a polynomial of low degree:
//!
//! ```text
//! z(t) = a₀ + a₁t + a₂t² + … + a₈t⁸
//! ```
//!
//! An iteration is that of `perturbation`, with polynomials in place of numbers. It raises the degree, so the
//! terms above t⁸ are dropped. When that would move a point too far, the tile ends. Each pixel then puts its own t
//! into the polynomial, and goes on alone.
//!
//! # The error
//!
//! Since |t| ≤ 1, the terms that an iteration drops change no z by more than
//!
//! ```text
//! dropped = Σ |aₖ|, for k > 8.
//! ```
//!
//! To first order, that z belongs to a point nearby, as `error_budget` explains. Its distance is at most `dropped / slope` radii,
//! where the slope is the least |dz/dt| anywhere in the tile:
//!
//! ```text
//! slope = |a₁| - Σ k |aₖ|, for k > 1.
//! ```
//!
//! The distances of all iterations add up, and their sum must stay within the budget. Where the slope is not
//! positive, two points of the tile might have the same z, and it ends at once.

use super::perturbation::{Pair, Plain, PlainPixel};
use crate::engine::number::{FloatExp, norm, plus, scaled, times};

/// The highest power of t that a tile keeps.
pub const DEGREE: usize = 8;

/// The coefficients a₀, a₁, a₂ and so on.
pub type Polynomial = Vec<Pair>;

/// A tile at one iteration.
pub struct PlainTile<'a> {
    /// The pixel at t = 0. Its delta is a₀, and it knows the tile's place on the reference.
    pub middle: PlainPixel<'a>,
    pub z: Polynomial,
    /// What t = 1 adds to dc.
    dc_per_t: FloatExp,
}

impl<'a> PlainTile<'a> {
    /// Follows the disc of this `radius` around the `offset`, until it would move a point by over `budget` radii.
    pub fn follow(
        plain: &'a Plain,
        offset: Pair,
        radius: FloatExp,
        budget: f64,
        max_iter: u64,
    ) -> Self {
        let zero = FloatExp::from(0.0);
        let is_julia = plain.formula.set.is_julia();
        let mut middle = plain.start(offset);
        let mut z = vec![middle.z, [if is_julia { radius } else { zero }, zero]];
        let dc_per_t = if is_julia { zero } else { radius };
        let mut moved = 0.0;
        while middle.iteration < max_iter {
            plain.rebase_if_needed(&mut middle);
            z[0] = middle.z;
            let mut next = delta_of_powers(middle.orbit[0].z, &z, plain.formula.power);
            next[0] = plus(next[0], middle.dc);
            next[1] = plus(next[1], [dc_per_t, zero]);

            let dropped = sum_of_magnitudes(&next.split_off(next.len().min(DEGREE + 1)));
            let slope = least_slope(&next);
            moved += (dropped / slope).to_f64();
            let furthest =
                magnitude(plus(middle.orbit[1].z, next[0])) + sum_of_magnitudes(&next[1..]);
            if slope <= zero || moved > budget || furthest.to_f64() >= 2.0 {
                break;
            }
            z = next;
            middle.z = z[0];
            middle.orbit = &middle.orbit[1..];
            middle.iteration += 1;
        }
        PlainTile {
            middle,
            z,
            dc_per_t,
        }
    }

    /// The pixel at `t`, with all the tile's iterations behind it.
    pub fn pixel(&self, t: Pair) -> PlainPixel<'a> {
        let zero = [FloatExp::from(0.0); 2];
        PlainPixel {
            z: self
                .z
                .iter()
                .rfold(zero, |sum, &term| plus(times(sum, t), term)),
            dc: plus(self.middle.dc, scaled(t, self.dc_per_t)),
            ..self.middle
        }
    }
}

/// `(Z + z)ᴺ - Zᴺ` with all its terms, by the recurrence of `perturbation`.
pub fn delta_of_powers(reference: Pair, z: &[Pair], power: u32) -> Polynomial {
    let mut whole = z.to_vec();
    whole[0] = plus(reference, z[0]);
    let mut delta = z.to_vec();
    let mut raised = reference;
    for _ in 1..power {
        delta = product(&delta, &whole);
        for (sum, &term) in delta.iter_mut().zip(z) {
            *sum = plus(*sum, times(raised, term));
        }
        raised = times(raised, reference);
    }
    delta
}

fn product(first: &[Pair], second: &[Pair]) -> Polynomial {
    let mut terms = vec![[FloatExp::from(0.0); 2]; first.len() + second.len() - 1];
    for (i, &a) in first.iter().enumerate() {
        for (j, &b) in second.iter().enumerate() {
            terms[i + j] = plus(terms[i + j], times(a, b));
        }
    }
    terms
}

/// A lower bound on |dz/dt| in the whole tile.
pub fn least_slope(z: &[Pair]) -> FloatExp {
    (2..z.len()).fold(magnitude(z[1]), |slope, k| {
        slope - FloatExp::from(k as f64) * magnitude(z[k])
    })
}

pub fn sum_of_magnitudes(terms: &[Pair]) -> FloatExp {
    terms
        .iter()
        .fold(FloatExp::from(0.0), |sum, &term| sum + magnitude(term))
}

fn magnitude(z: Pair) -> FloatExp {
    norm(z).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::formula::Set;
    use crate::engine::number::{Decimal, minus};
    use crate::engine::view::{Transform, View};

    /// Gives pixels on a tile's edge their z from the tile, and compares that with their own iterations.
    #[test]
    fn a_tile_takes_most_iterations_and_moves_no_point_by_more_than_its_budget() {
        const MAX_ITER: u64 = 1000;
        const BUDGET: f64 = 1e-4;
        let thousandths = |parts: [i64; 2]| parts.map(|part| Decimal::scaled(part, -3));
        let i = [0, 1000];
        // Each centre's orbit ends on a cycle that repels.
        for (formula, c, center) in [
            (Set::Mandelbrot.in_power(2), i, i),
            (Set::Julia.in_power(2), i, i),
            (Set::Julia.in_power(3), [456, -8], [600, 200]),
        ] {
            let radius = FloatExp::from(1e-40);
            let view = View {
                formula,
                c: thousandths(c),
                center: thousandths(center),
                pixel_size: [radius; 2],
                size: [8, 8],
                transform: Transform::NONE,
            };
            let plain = Plain::new(&view, MAX_ITER);
            let offset = [3e-40, -2e-40].map(FloatExp::from);
            let tile = PlainTile::follow(&plain, offset, radius, BUDGET, MAX_ITER);
            for t in [[1.0, 0.0], [0.6, 0.8], [-0.8, 0.6], [0.0, -1.0]] {
                let t = t.map(FloatExp::from);
                let mut alone = plain.start(plus(offset, scaled(t, radius)));
                assert_eq!(plain.go_on(&mut alone, tile.middle.iteration), None);
                let mut together = tile.pixel(t);
                let whole = |pixel: &PlainPixel| plus(pixel.orbit[0].z, pixel.z);
                let error = magnitude(minus(whole(&together), whole(&alone)));
                assert!(
                    (error / least_slope(&tile.z)).to_f64() < BUDGET,
                    "{formula:?}"
                );

                let count = plain.go_on(&mut together, MAX_ITER).unwrap();
                assert_eq!(plain.go_on(&mut alone, MAX_ITER), Some(count));
                assert!(
                    count > 100 && 10 * tile.middle.iteration > 8 * count,
                    "{formula:?}"
                );
            }
        }
    }
}
