//! One iteration of a tile's polynomial, with a bound on the terms that it drops. `plain_tile` derives both.

use crate::engine::deep::delta::{perturb, times_plus};
use crate::engine::formula::Rule;
use crate::engine::number::{plus, scaled, size};
use crate::engine::simd::Vector;

pub const DEGREE: usize = 8;

/// The number of a polynomial's coefficients.
pub const TERMS: usize = DEGREE + 1;

/// The complex coefficients of `a₀ + a₁t + a₂t² + …`, for `|t| ≤ 1`.
pub type Polynomial<V> = [[V; 2]; TERMS];

/// Upper bounds on the magnitudes of a polynomial's coefficients.
#[derive(Clone, Copy)]
pub struct Sizes<V>([V; TERMS]);

impl<V: Vector> Sizes<V> {
    #[inline(always)]
    pub fn of(polynomial: &Polynomial<V>) -> Sizes<V> {
        let mut sizes = [V::splat(0.0); TERMS];
        for (own, &coefficient) in sizes.iter_mut().zip(polynomial) {
            *own = size(coefficient);
        }
        Sizes(sizes)
    }

    /// The furthest that the polynomial gets from a₀.
    #[inline(always)]
    pub fn spread(&self) -> V {
        let mut sum = self.0[DEGREE];
        for k in (1..DEGREE).rev() {
            sum = sum + self.0[k];
        }
        sum
    }

    /// The furthest that the polynomial gets from 0.
    #[inline(always)]
    pub fn extent(&self) -> V {
        self.0[0] + self.spread()
    }

    /// The least magnitude of the derivative by t, or 0 if that might vanish. `linear` is a₁.
    #[inline(always)]
    pub fn least_slope(&self, linear: [V; 2]) -> V {
        // The largest of |re|, |im| and (|re| + |im|) / √2 is from 92% to 100% of |a₁|, and takes no square root.
        let diagonal = self.0[1] * V::splat(std::f64::consts::FRAC_1_SQRT_2);
        let mut slope = linear[0].abs().max(linear[1].abs()).max(diagonal);
        for k in 2..TERMS {
            slope = self.0[k].mul_add(V::splat(-(k as f64)), slope);
        }
        slope.max(V::splat(0.0))
    }

    /// The bound on the terms above [`DEGREE`] in the product of two polynomials a and b:
    /// Σ |aᵢ| |bⱼ|, for i + j > `DEGREE`.
    #[inline(always)]
    fn dropped_from_product(&self, other: &Sizes<V>) -> V {
        let mut tail = V::splat(0.0);
        let mut dropped = V::splat(0.0);
        for k in 1..TERMS {
            tail = tail + other.0[TERMS - k];
            dropped = self.0[k].mul_add(tail, dropped);
        }
        dropped
    }
}

/// A polynomial that is cut off at [`DEGREE`].
pub struct Truncated<V> {
    pub polynomial: Polynomial<V>,
    /// The bound on the terms that were cut off.
    pub dropped: V,
}

/// `((Z + s z)ᴺ - Zᴺ) / s` for the polynomial z, which has these `sizes`. `twice_reference` is 2Z, and s is the `scale`.
#[inline(always)]
pub fn delta_of_powers<V: Vector, R: Rule>(
    rule: R,
    twice_reference: [V; 2],
    scale: V,
    z: &Polynomial<V>,
    sizes: &Sizes<V>,
) -> Truncated<V> {
    let scaled_a0 = scaled(z[0], scale);
    let twice_w = plus(twice_reference, plus(scaled_a0, scaled_a0));
    let mut next = if R::IS_SQUARE {
        square(twice_w, scale, z, sizes)
    } else {
        higher_power(
            rule.power(),
            scaled(twice_w, V::splat(0.5)),
            scale,
            z,
            sizes,
        )
    };
    // The tile's middle moves as a pixel does.
    next.polynomial[0] = perturb(rule, twice_reference, scaled_a0, z[0], [V::splat(-0.0); 2]).next;
    next
}

/// The terms in t of `2W p + s p²`, where p is z without its a₀, and W is `Z + s a₀`.
#[inline(always)]
fn square<V: Vector>(
    twice_w: [V; 2],
    scale: V,
    z: &Polynomial<V>,
    sizes: &Sizes<V>,
) -> Truncated<V> {
    // Adding -0 changes no number, so the compiler leaves those additions out.
    let mut polynomial = [[V::splat(-0.0); 2]; TERMS];
    for k in 1..TERMS {
        polynomial[k] = times_plus(twice_w, z[k], polynomial[k]);
    }
    // A product of two different coefficients occurs twice.
    for i in 1..DEGREE / 2 + 1 {
        let once = scaled(z[i], scale);
        let doubled = plus(once, once);
        polynomial[2 * i] = times_plus(once, z[i], polynomial[2 * i]);
        for j in i + 1..TERMS - i {
            polynomial[i + j] = times_plus(doubled, z[j], polynomial[i + j]);
        }
    }
    let mut scaled_sizes = *sizes;
    for k in 1..TERMS {
        scaled_sizes.0[k] = sizes.0[k] * scale;
    }
    Truncated {
        polynomial,
        dropped: scaled_sizes.dropped_from_product(sizes),
    }
}

/// The terms in t of `((W + s p)ᴺ - Wᴺ) / s`, where p is z without its a₀, and W is `Z + s a₀`.
#[inline(always)]
fn higher_power<V: Vector>(
    power: u32,
    w: [V; 2],
    scale: V,
    z: &Polynomial<V>,
    sizes: &Sizes<V>,
) -> Truncated<V> {
    let zero = [V::splat(-0.0); 2];
    let mut factor = *z;
    factor[0] = w;
    for k in 1..TERMS {
        factor[k] = scaled(z[k], scale);
    }
    let factor_sizes = Sizes::of(&factor);

    // (W + sp)ᵏ⁺¹ - Wᵏ⁺¹ = ((W + sp)ᵏ - Wᵏ) (W + sp) + Wᵏ sp
    let mut polynomial = *z;
    let mut own_sizes = *sizes;
    let mut raised = w;
    let mut dropped = V::splat(0.0);
    for _ in 1..power {
        // What was dropped before is multiplied by the factor too, and this product drops terms of its own.
        dropped = dropped.mul_add(
            factor_sizes.extent(),
            own_sizes.dropped_from_product(&factor_sizes),
        );
        // The highest term comes first, since it is made of the lower ones.
        for k in (1..TERMS).rev() {
            let mut sum = times_plus(raised, z[k], zero);
            for i in 1..k + 1 {
                sum = times_plus(polynomial[i], factor[k - i], sum);
            }
            polynomial[k] = sum;
        }
        own_sizes = Sizes::of(&polynomial);
        raised = times_plus(raised, w, zero);
    }
    Truncated {
        polynomial,
        dropped,
    }
}

#[cfg(test)]
mod tests {
    use std::array;

    use super::*;
    use crate::engine::deep::plain_tile;
    use crate::engine::formula::{Set, with_rule};
    use crate::engine::number::{FloatExp, length, minus};

    #[test]
    fn an_iteration_keeps_the_plain_terms_and_bounds_those_that_it_drops() {
        const SCALE: f64 = 0.25;
        let reference = [0.3, -0.7];
        let z: Polynomial<f64> = array::from_fn(|k| {
            let (sin, cos) = (2.0 * k as f64).sin_cos();
            scaled([cos, sin], 0.2f64.powi(k as i32))
        });
        let plain_z = z.map(|term| scaled(term, SCALE).map(FloatExp::from));
        for power in [2, 3, 7] {
            let found = with_rule!(Set::Mandelbrot.in_power(power), |rule| {
                delta_of_powers(rule, scaled(reference, 2.0), SCALE, &z, &Sizes::of(&z))
            });
            let plain = plain_tile::delta_of_powers(reference.map(FloatExp::from), &plain_z, power);
            for (term, plain_term) in found.polynomial.iter().zip(&plain) {
                let expected = plain_term.map(|part| part.to_f64() / SCALE);
                assert!(
                    length(minus(*term, expected)) < 1e-12 * length(expected),
                    "power {power}"
                );
            }
            let dropped = plain_tile::sum_of_magnitudes(&plain[TERMS..]).to_f64() / SCALE;
            assert!(
                (dropped..100.0 * dropped).contains(&found.dropped),
                "power {power}"
            );
        }
        let slope = Sizes::of(&z).least_slope(z[1]);
        let plain_slope = plain_tile::least_slope(&plain_z).to_f64() / SCALE;
        assert!((0.3 * plain_slope..=plain_slope).contains(&slope));
    }
}
