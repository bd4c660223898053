//! `z -> z² + c` in fixed point, with all the digits that a view needs.

use super::step::{Step, THIN_MARGIN, size};
use crate::engine::Set;
use crate::engine::formula::norm;
use crate::engine::number::{Decimal, Fixed, Wide, WideComplex, limbs};
use crate::engine::simd::{Real, Vector};

/// No step is taken with fewer bits, unless the first is.
const LEAST_BITS: usize = 128;

/// The slope's mantissa stays within this many bits of 1.
const SLOPE_RANGE: f64 = 16.0;

/// The bits that are given up lag this far behind the slope.
const SPARE_BITS: f64 = SLOPE_RANGE + 8.0;

#[derive(Clone)]
pub struct ExactOrbit {
    numbers: Numbers,
    /// The bits that were asked for.
    bits: usize,
    /// In the Mandelbrot set, dZ/dc. An error in Z is as bad as one in c that is so many times
    /// smaller, so the steeper the slope, the fewer bits a step needs.
    slope: Option<Slope>,
    /// Whether c and every z so far have had just a few bits, as in the orbit of i. A short step is
    /// then exact.
    is_short: bool,
    squaring: Squaring,
}

#[derive(Clone)]
struct Numbers {
    z: [Fixed; 2],
    c: [Fixed; 2],
    /// The squares of the parts of the z before this one, and of their sum.
    squares: [Fixed; 3],
    folds: bool,
}

/// `mantissa * 2^exponent`. The exponent changes seldom, so most steps are plain doubles.
#[derive(Clone, Copy)]
struct Slope {
    mantissa: [f64; 2],
    exponent: f64,
}

/// The loops that take one step, and return the point before it. Short numbers have a loop of their
/// own for each length, which the compiler unrolls. That takes it long, so this is one of the
/// `Kernels`.
#[derive(Clone, Copy)]
pub struct Squaring(fn(&mut Numbers) -> [Wide; 2]);

impl Squaring {
    #[inline] // see `Kernels`
    pub fn new() -> Squaring {
        Squaring(|numbers| match numbers.z[0].limbs().len() {
            3 => numbers.step_with::<3>(),
            4 => numbers.step_with::<4>(),
            5 => numbers.step_with::<5>(),
            6 => numbers.step_with::<6>(),
            7 => numbers.step_with::<7>(),
            8 => numbers.step_with::<8>(),
            9 => numbers.step_with::<9>(),
            10 => numbers.step_with::<10>(),
            11 => numbers.step_with::<11>(),
            12 => numbers.step_with::<12>(),
            13 => numbers.step_with::<13>(),
            14 => numbers.step_with::<14>(),
            len => numbers.step(len, limbs::long_square),
        })
    }
}

impl Numbers {
    #[inline(never)]
    fn step_with<const LEN: usize>(&mut self) -> [Wide; 2] {
        self.step(LEN, limbs::short_square::<LEN>)
    }

    /// `len` is the number of limbs in z.
    #[inline(always)]
    fn step(&mut self, len: usize, square: impl Fn(&[u64], &mut [u64])) -> [Wide; 2] {
        let [x, y] = &mut self.z;
        let [x, y] = [x.top_mut(len), y.top_mut(len)];
        let [xx, yy, sum] = &mut self.squares;
        let [xx, yy, sum] = [xx.top_mut(len), yy.top_mut(len), sum.top_mut(len)];
        let z = [limbs::take_sign(x), limbs::take_sign(y)];
        square(x, xx);
        square(y, yy);

        // 2|xy| = (|x| + |y|)² - x² - y², since a square costs half a product.
        limbs::add(x, y);
        square(x, sum);
        limbs::subtract(sum, xx);
        limbs::subtract(sum, yy);
        let is_negative = !self.folds && z[0].mantissa * z[1].mantissa < 0.0;
        y.copy_from_slice(self.c[1].top_mut(len));
        limbs::add_signed(y, sum, is_negative);

        x.copy_from_slice(self.c[0].top_mut(len));
        limbs::add(x, xx);
        limbs::subtract(x, yy);
        z
    }
}

impl ExactOrbit {
    pub fn new(
        set: Set,
        start: &[Decimal; 2],
        c: &[Decimal; 2],
        bits: usize,
        squaring: Squaring,
    ) -> ExactOrbit {
        let [mut z, c] =
            [start, c].map(|point| point.each_ref().map(|part| Fixed::new(part, bits)));
        let squares = [(); 3].map(|()| z[0].clone());
        let is_short = z.iter().chain(&c).all(Fixed::is_short);
        if is_short {
            z.iter_mut()
                .for_each(|part| part.resize(LEAST_BITS.min(bits)));
        }
        let slope = Slope {
            mantissa: [0.0; 2],
            exponent: 0.0,
        };
        ExactOrbit {
            numbers: Numbers {
                z,
                c,
                squares,
                folds: set.folds(),
            },
            bits,
            is_short,
            slope: (set == Set::Mandelbrot).then_some(slope),
            squaring,
        }
    }

    /// Returns the present point, rounded, and moves on to the next.
    #[inline]
    pub fn advance(&mut self) -> Step<Wide> {
        if self.is_short && !self.numbers.z.iter().all(Fixed::is_short) {
            self.is_short = false;
            self.fit_bits();
        }
        if self.slope.is_some() {
            self.move_slope();
        }
        let z = (self.squaring.0)(&mut self.numbers);
        let margin = 4.0 - norm([z[0].narrow(), z[1].narrow()]);
        if margin.abs() < THIN_MARGIN {
            return Step {
                z,
                margin: self.exact_margin(),
            };
        }
        Step {
            z,
            margin: Wide::splat(margin),
        }
    }

    /// That of the point before the present one.
    fn exact_margin(&self) -> Wide {
        let len = self.numbers.z[0].limbs().len();
        let [mut xx, mut yy, _] = self.numbers.squares.clone();
        let mut margin = vec![0; len];
        margin[len - 1] = 4;
        limbs::subtract(&mut margin, xx.top_mut(len));
        limbs::subtract(&mut margin, yy.top_mut(len));
        limbs::take_sign(&mut margin)
    }

    /// Moves the slope on to the next point, which then tells how many bits this step needs.
    #[inline]
    fn move_slope(&mut self) {
        let Some(slope) = &mut self.slope else { return };
        let [x, y] = [self.numbers.z[0].roughly(), self.numbers.z[1].roughly()];
        let [a, b] = slope.mantissa;
        let one = Real::max(-slope.exponent, -1023.0).power_of_two();
        let next = [2.0 * (x * a - y * b) + one, 2.0 * (x * b + y * a)];
        if size([x, y]) > 1e-3 && size(next).exponent().abs() < SLOPE_RANGE {
            slope.mantissa = next;
        } else {
            self.move_slope_far();
        }
    }

    /// The same, where Z is too small for a rough value, or the slope needs another exponent.
    fn move_slope_far(&mut self) {
        let z = WideComplex::new(self.numbers.z.each_ref().map(Fixed::to_wide));
        let next = (z + z) * self.slope() + WideComplex::real(1.0);
        let exponent = next.exponent().max(0.0);
        let mantissa = next.parts().map(|part| part.aligned(exponent));
        self.slope = Some(Slope { mantissa, exponent });

        self.fit_bits();
    }

    /// Gives z the bits that the next step needs.
    fn fit_bits(&mut self) {
        let spared = self.slope.map_or(0.0, |slope| slope.exponent - SPARE_BITS);
        let needed = if self.is_short {
            0
        } else {
            self.bits.saturating_sub(spared as usize)
        };
        let bits = needed.max(LEAST_BITS).min(self.bits);
        self.numbers.z.iter_mut().for_each(|part| part.resize(bits));
    }

    /// dZ/dc at the present point, in the Mandelbrot set.
    pub fn slope(&self) -> WideComplex {
        let slope = self
            .slope
            .map(|slope| WideComplex::scaled(slope.mantissa, slope.exponent));
        slope.unwrap_or(WideComplex::real(0.0))
    }

    /// The present point, with all its digits.
    pub fn point(&self) -> [Decimal; 2] {
        self.numbers.z.each_ref().map(Fixed::to_decimal)
    }
}
