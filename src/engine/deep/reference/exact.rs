//! `z -> zᴺ + c` in fixed point, with all the digits that a view needs.
//!
//! It need not be the orbit of the centre itself, only that of a point far less than a pixel away.
//! An error e in Z is as bad as one of `e / (dZ/dc)` in c. So as dZ/dc grows, iterations can do
//! with fewer bits.

use super::squaring::{Numbers, Squaring};
use crate::engine::batch::Work;
use crate::engine::deep::orbit_point::{OrbitPoint, THIN_MARGIN};
use crate::engine::formula::{Formula, Set};
use crate::engine::number::{
    Decimal, Fixed, FloatExp, FloatExpComplex, derivative, norm, size, times, two_to_the,
};
use crate::engine::shortcuts::Shortcut;
use crate::engine::simd::Vector;

/// The lowest precision to which an orbit may fall, in bits for each unit of the power. An orbit
/// that starts with fewer bits keeps those.
const LEAST_BITS: usize = 64;

/// The largest base-2 exponent, positive or negative, that the mantissa of dZ/dc may have before it
/// is rescaled.
const MANTISSA_RANGE: f64 = 16.0;

/// The number of bits by which dZ/dc must grow before the orbit gives up any precision.
const SPARE_BITS: f64 = MANTISSA_RANGE + 8.0;

/// The smallest `|re| + |im|` at which [`Fixed::roughly`] still gives Z to twelve digits.
const LEAST_ROUGH: f64 = 1e-3;

/// An orbit in fixed point, which yields its points one at a time.
#[derive(Clone)]
pub struct ExactOrbit {
    numbers: Numbers,
    /// The precision that the view needs at the start of the orbit, in bits.
    bits: usize,
    /// The lowest precision of any iteration, in bits.
    least_bits: usize,
    /// dZ/dc, in the Mandelbrot set. The larger it is, the fewer bits an iteration needs.
    dz_dc: Option<LazyDerivative>,
    /// Whether c and every z so far have had just a few bits, as in the orbit of i. An iteration
    /// with `least_bits` is then exact.
    is_short: bool,
    power: u32,
    /// The sum of the bits of all iterations so far.
    bits_spent: u64,
}

/// dZ/dc as `mantissa * 2^exponent`. The exponent changes seldom, so most iterations need only
/// doubles.
#[derive(Clone, Copy, Default)]
struct LazyDerivative {
    mantissa: [f64; 2],
    exponent: f64,
}

impl ExactOrbit {
    pub fn new(
        formula: Formula,
        start: &[Decimal; 2],
        c: &[Decimal; 2],
        bits: usize,
        squaring: Squaring,
    ) -> ExactOrbit {
        let [z, c] = [start, c].map(|point| point.each_ref().map(|part| Fixed::new(part, bits)));
        let is_short = z.iter().chain(&c).all(Fixed::is_short);
        let least_bits = if squaring.shortcuts.has(Shortcut::FewerBits) {
            bits.min(LEAST_BITS * formula.power as usize)
        } else {
            bits
        };
        let mut orbit = ExactOrbit {
            numbers: Numbers::new(formula, z, c, squaring),
            bits,
            least_bits,
            is_short,
            dz_dc: (formula.set == Set::Mandelbrot).then(LazyDerivative::default),
            power: formula.power,
            bits_spent: 0,
        };
        orbit.fit_bits();
        orbit
    }

    /// Returns the present point, rounded, and moves on to the next. `escape_norm` is the squared
    /// escape radius, and must be a whole number.
    #[inline]
    pub fn advance(&mut self, escape_norm: f64) -> OrbitPoint<FloatExp> {
        if self.is_short && !self.numbers.present.z.iter().all(Fixed::is_short) {
            self.is_short = false;
            self.fit_bits();
        }
        if self.dz_dc.is_some() {
            self.advance_dz_dc();
        }
        self.bits_spent += 64 * self.numbers.present.z[0].limbs().len() as u64;
        let z = self.numbers.iterate();
        let margin = escape_norm - norm([z[0].to_f64(), z[1].to_f64()]);
        let margin = if margin.abs() < THIN_MARGIN {
            self.numbers.earlier_margin(escape_norm)
        } else {
            FloatExp::from(margin)
        };
        OrbitPoint { z, margin }
    }

    /// Moves dZ/dc on to the next point, which then tells how many bits this iteration needs.
    #[inline]
    fn advance_dz_dc(&mut self) {
        let Some(dz_dc) = &mut self.dz_dc else { return };
        let [x, y] = self.numbers.present.z.each_ref().map(Fixed::roughly);
        let [a, b] = times(derivative([x, y], self.power), dz_dc.mantissa);
        let one = two_to_the(-dz_dc.exponent);
        let next = [a + one, b];
        if size([x, y]) > LEAST_ROUGH && size(next).exponent().abs() < MANTISSA_RANGE {
            dz_dc.mantissa = next;
        } else {
            self.advance_dz_dc_far();
        }
    }

    /// Moves dZ/dc on where Z is too small for a rough value, or where the exponent must change.
    fn advance_dz_dc_far(&mut self) {
        let z = FloatExpComplex::new(self.numbers.present.z.each_ref().map(Fixed::to_float_exp));
        let next = z.derivative(self.power) * self.dz_dc() + FloatExpComplex::real(1.0);
        let exponent = next.exponent().max(0.0);
        let mantissa = next.parts().map(|part| part.aligned(exponent));
        self.dz_dc = Some(LazyDerivative { mantissa, exponent });

        self.fit_bits();
    }

    /// Gives z the bits that the next iteration needs.
    fn fit_bits(&mut self) {
        let spared = self.dz_dc.map_or(0.0, |dz_dc| dz_dc.exponent - SPARE_BITS);
        let needed = if self.is_short {
            0
        } else {
            self.bits.saturating_sub(spared as usize)
        };
        for part in &mut self.numbers.present.z {
            part.resize(needed.max(self.least_bits));
        }
    }

    /// The bits and the squares that all iterations so far have taken. The caller counts the
    /// iterations themselves.
    pub fn work(&self) -> Work {
        Work {
            reference_bits: self.bits_spent,
            looped_squares: self.numbers.present.looped_squares,
            ..Work::default()
        }
    }

    /// dZ/dc at the present point, in the Mandelbrot set.
    pub fn dz_dc(&self) -> FloatExpComplex {
        let LazyDerivative { mantissa, exponent } = self.dz_dc.unwrap_or_default();
        FloatExpComplex::scaled(mantissa, exponent)
    }

    /// The present point, with all its digits.
    pub fn point(&self) -> [Decimal; 2] {
        self.numbers.present.z.each_ref().map(Fixed::to_decimal)
    }
}
