//! `z -> z² + c` in fixed point.

use super::delta::Step;
use crate::engine::formula::norm;
use crate::engine::number::{Decimal, Fixed, Wide, WideComplex};
use crate::engine::simd::Real;

/// No step is taken with fewer bits, unless the first is.
const LEAST_BITS: usize = 256;

/// The bits that are given up lag this far behind the derivative.
const SPARE_BITS: f64 = 24.0;

pub struct ExactOrbit {
    z: [Fixed; 2],
    c: [Fixed; 2],
    squares: [Fixed; 2],
    fold: bool,
    /// The bits that were asked for, and those in use.
    bits: [usize; 2],
}

impl ExactOrbit {
    pub fn new(start: &[Decimal; 2], c: &[Decimal; 2], fold: bool, bits: usize) -> ExactOrbit {
        let [z, c] = [start, c].map(|point| point.each_ref().map(|part| Fixed::new(part, bits)));
        ExactOrbit {
            squares: z.clone(),
            z,
            c,
            fold,
            bits: [bits; 2],
        }
    }

    /// Returns the present point, rounded, and moves on to the next.
    ///
    /// In the Mandelbrot set, `slope` is dZ/dc and is moved on too. An error in Z is as bad as one
    /// in c that is so many times smaller, so the steeper the slope, the fewer bits a step needs.
    pub fn advance(&mut self, slope: Option<&mut WideComplex>) -> Step<Wide> {
        let z = self.z.each_mut().map(Fixed::take_sign);
        if let Some(slope) = slope {
            let half = WideComplex::new(z) * *slope;
            *slope = half + half + WideComplex::real(1.0);
            self.give_up((slope.exponent() - SPARE_BITS) as usize);
        }
        let [x, y] = &mut self.z;
        let [xx, yy] = &mut self.squares;
        xx.set_square(x);
        yy.set_square(y);

        let mut margin = Wide::splat(4.0 - norm(z.map(Wide::narrow)));
        if margin.abs() <= Wide::splat(0.01) {
            let mut exact = xx.clone();
            exact += yy;
            exact.subtract_whole(4);
            margin = Wide::splat(0.0) - exact.take_sign();
        }

        // 2|xy| = (|x| + |y|)² - x² - y², since a square costs half a product.
        *x += y;
        y.set_square(x);
        *y -= xx;
        *y -= yy;
        if !self.fold && z[0].mantissa * z[1].mantissa < 0.0 {
            y.negate();
        }
        *y += &self.c[1];
        x.set(xx);
        *x -= yy;
        *x += &self.c[0];
        Step { z, margin }
    }

    /// The present point, with all its digits.
    pub fn point(&self) -> [Decimal; 2] {
        self.z.each_ref().map(Fixed::to_decimal)
    }

    fn give_up(&mut self, bits: usize) {
        let [all, used] = self.bits;
        let wanted = all.saturating_sub(bits).max(LEAST_BITS).min(all);
        if wanted.div_ceil(64) != used.div_ceil(64) {
            self.z
                .iter_mut()
                .chain(&mut self.squares)
                .for_each(|number| number.resize(wanted));
            self.bits[1] = wanted;
        }
    }
}
