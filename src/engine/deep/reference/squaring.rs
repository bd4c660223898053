//! One iteration in fixed point. All of it is made of squares, which cost half a product each.
//!
//! `(x + iy)²` takes three: x², y² and `(x + y)²`, from which 2xy follows. A long number is squared whole
//! instead, by one Fourier transform. A higher power is made of such complex squares.

use crate::engine::formula::{Fold, Formula};
use crate::engine::number::fourier::{Cutting, Fourier};
use crate::engine::number::{Fixed, FloatExp, Sign, limbs};
use crate::engine::shortcuts::{Shortcut, Shortcuts};
use crate::engine::simd::Backend;

/// A complex number, with room for squaring it.
#[derive(Clone)]
pub struct Operand {
    pub z: [Fixed; 2],
    /// The intermediate results of the latest square, from which the margin is computed. After long
    /// multiplication they are x², y² and 2|xy|. After a transform they are x² - y², |y| and 2|xy|.
    leftovers: [Fixed; 3],
    /// The number of squares of this operand that took the general loop, and not an unrolled one.
    pub looped_squares: u64,
}

/// From this number of limbs on, a Fourier transform is quicker than long multiplication. That was measured
/// on a Zen 5, with AVX2 and AVX-512. It must not depend on the CPU, since the two differ in their last bit.
const FEWEST_TRANSFORMED_LIMBS: usize = 100;

/// The rough cost of a square by long multiplication, in nanoseconds for each pair of limbs.
const COST_PER_PAIR: f64 = 1.0;

/// The rough cost of a square by a Fourier transform, in nanoseconds for each point of the
/// transform.
const COST_PER_POINT: f64 = 9.0;

/// The loops that replace z by `z² + c`, folded or not, and return z as it was. Short numbers have
/// an unrolled loop for each length. Those are slow to compile, so this is one of the `Kernels`.
#[derive(Clone, Copy)]
pub struct Squaring {
    multiply: fn(&mut Operand, &[Fixed; 2], Fold) -> [FloatExp; 2],
    by_transform: ComplexSquare,
    backend: Backend,
    pub shortcuts: Shortcuts,
}

/// The signature of [`Fourier::square`].
type ComplexSquare = fn(&mut Fourier, Backend, [&[u64]; 2], [&mut [u64]; 2]);

impl Squaring {
    #[inline] // see `Kernels`
    pub fn new(backend: Backend) -> Squaring {
        let multiply =
            |operand: &mut Operand, c: &[Fixed; 2], fold| match operand.z[0].limbs().len() {
                3 => operand.square_with::<3>(c, fold),
                4 => operand.square_with::<4>(c, fold),
                5 => operand.square_with::<5>(c, fold),
                6 => operand.square_with::<6>(c, fold),
                7 => operand.square_with::<7>(c, fold),
                8 => operand.square_with::<8>(c, fold),
                9 => operand.square_with::<9>(c, fold),
                10 => operand.square_with::<10>(c, fold),
                11 => operand.square_with::<11>(c, fold),
                12 => operand.square_with::<12>(c, fold),
                13 => operand.square_with::<13>(c, fold),
                14 => operand.square_with::<14>(c, fold),
                _ => operand.square_in_a_loop(c, fold),
            };
        Squaring {
            multiply,
            by_transform: Fourier::square,
            backend,
            shortcuts: Shortcuts::ALL,
        }
    }

    /// Whether numbers of this length are squared by a Fourier transform.
    fn transforms(&self, limbs: usize) -> bool {
        self.shortcuts.has(Shortcut::FastSquares) && limbs >= FEWEST_TRANSFORMED_LIMBS
    }

    /// Replaces z by `z² + c`, by the quickest method for its length. Returns z as it was, rounded.
    #[inline]
    fn square(
        &self,
        operand: &mut Operand,
        c: &[Fixed; 2],
        fold: Fold,
        scratch: &mut Fourier,
    ) -> [FloatExp; 2] {
        let len = operand.z[0].limbs().len();
        if self.transforms(len) {
            operand.transform(c, fold, |z, square| {
                (self.by_transform)(scratch, self.backend, z, square)
            })
        } else if self.shortcuts.has(Shortcut::FastSquares) {
            (self.multiply)(operand, c, fold)
        } else {
            operand.square_in_a_loop(c, fold)
        }
    }
}

impl Operand {
    /// An operand that starts as `z`. Its precision can never be raised above that of `z`.
    fn new(z: [Fixed; 2]) -> Operand {
        let leftovers = [(); 3].map(|()| z[0].clone());
        Operand {
            z,
            leftovers,
            looped_squares: 0,
        }
    }

    fn square_in_a_loop(&mut self, c: &[Fixed; 2], fold: Fold) -> [FloatExp; 2] {
        self.looped_squares += 1;
        self.square(c, fold, self.z[0].limbs().len(), limbs::long_squares)
    }

    #[inline(never)]
    fn square_with<const LEN: usize>(&mut self, c: &[Fixed; 2], fold: Fold) -> [FloatExp; 2] {
        self.square(c, fold, LEN, limbs::short_squares::<LEN>)
    }

    /// Replaces z, which has `len` limbs, by `z² + c`. `squares` squares three real numbers in
    /// place. Returns z as it was, rounded.
    #[inline(always)]
    fn square(
        &mut self,
        c: &[Fixed; 2],
        fold: Fold,
        len: usize,
        squares: impl Fn([&mut [u64]; 3]),
    ) -> [FloatExp; 2] {
        let [x, y] = &mut self.z;
        let [x, y] = [x.top_mut(len), y.top_mut(len)];
        let [xx, yy, sum] = &mut self.leftovers;
        let [xx, yy, sum] = [xx.top_mut(len), yy.top_mut(len), sum.top_mut(len)];
        let z = [limbs::take_sign(x), limbs::take_sign(y)];
        xx.copy_from_slice(x);
        yy.copy_from_slice(y);
        sum.copy_from_slice(x);
        limbs::add(sum, y);
        squares([xx, yy, sum]);

        // 2|xy| = (|x| + |y|)² - x² - y²
        limbs::subtract(sum, xx);
        limbs::subtract(sum, yy);

        y.copy_from_slice(c[1].top(len));
        limbs::add_signed(y, sum, sign_of_product(z, fold));

        x.copy_from_slice(c[0].top(len));
        limbs::add(x, xx);
        limbs::subtract(x, yy);
        z
    }

    /// Replaces z by `z² + c`, where `square` is a complex square by Fourier transform. Returns z
    /// as it was, rounded.
    fn transform(
        &mut self,
        c: &[Fixed; 2],
        fold: Fold,
        square: impl FnOnce([&[u64]; 2], [&mut [u64]; 2]),
    ) -> [FloatExp; 2] {
        let len = self.z[0].limbs().len();
        let [x, y] = self.z.each_mut().map(|part| part.top_mut(len));
        let [real, earlier_y, imaginary] =
            self.leftovers.each_mut().map(|number| number.top_mut(len));
        let z = [limbs::take_sign(x), limbs::take_sign(y)];
        square([x, y], [real, imaginary]);
        earlier_y.copy_from_slice(y);

        x.copy_from_slice(c[0].top(len));
        limbs::add(x, real);
        y.copy_from_slice(c[1].top(len));
        limbs::add_signed(y, imaginary, sign_of_product(z, fold));
        z
    }
}

/// The sign of 2xy, after the fold if there is one.
#[inline(always)]
fn sign_of_product([x, y]: [FloatExp; 2], fold: Fold) -> Sign {
    match fold {
        Fold::None => Sign::minus_if(x.mantissa * y.mantissa < 0.0),
        Fold::BothParts => Sign::Plus,
    }
}

/// The fixed-point z and c of an orbit, with the scratch space for iterating them.
#[derive(Clone)]
pub struct Numbers {
    formula: Formula,
    squaring: Squaring,
    scratch: Fourier,
    pub present: Operand,
    c: [Fixed; 2],
    /// In powers above 2, the z that is being raised.
    base: [Fixed; 2],
    /// In powers above 2, the power of z so far, and its difference from `base`.
    spare: [Operand; 2],
    /// The c of the squares that add nothing.
    zero: [Fixed; 2],
}

impl Numbers {
    pub fn new(formula: Formula, z: [Fixed; 2], c: [Fixed; 2], squaring: Squaring) -> Numbers {
        let mut zero = z.clone();
        zero.iter_mut().for_each(Fixed::clear);
        let present = Operand::new(z);
        Numbers {
            formula,
            squaring,
            scratch: Fourier::default(),
            base: zero.clone(),
            spare: [present.clone(), present.clone()],
            present,
            c,
            zero,
        }
    }

    /// Takes one iteration, and returns the point before it, rounded.
    #[inline]
    pub fn iterate(&mut self) -> [FloatExp; 2] {
        match self.formula.power {
            2 => self.squaring.square(
                &mut self.present,
                &self.c,
                self.formula.set.fold(),
                &mut self.scratch,
            ),
            _ => self.iterate_higher(),
        }
    }

    /// Takes one iteration in a power above 2, and returns the point before it. Each binary digit
    /// of the power squares the result, and a 1 also multiplies it by z.
    fn iterate_higher(&mut self) -> [FloatExp; 2] {
        let Formula { set, power } = self.formula;
        let mut square = |operand: &mut Operand, fold| {
            self.squaring
                .square(operand, &self.zero, fold, &mut self.scratch)
        };
        let [raised, difference] = &mut self.spare;
        for (base, part) in self.base.iter_mut().zip(&self.present.z) {
            base.assign(part);
            if set.folds() {
                base.apply_sign(part.sign());
            }
        }
        let before = square(&mut self.present, set.fold());
        // The present operand must keep its leftovers, for the margin.
        std::mem::swap(&mut raised.z, &mut self.present.z);
        for digit in (0..power.ilog2()).rev() {
            if digit < power.ilog2() - 1 {
                square(raised, Fold::None);
            }
            if power >> digit & 1 == 1 {
                // w z = ((w + z)² - (w - z)²) / 4
                for part in 0..2 {
                    difference.z[part].assign(&raised.z[part]);
                    difference.z[part].add_signed(&self.base[part], Sign::Minus);
                    raised.z[part].add_signed(&self.base[part], Sign::Plus);
                }
                square(difference, Fold::None);
                square(raised, Fold::None);
                for part in 0..2 {
                    raised.z[part].add_signed(&difference.z[part], Sign::Minus);
                    raised.z[part].quarter();
                }
            }
        }
        std::mem::swap(&mut raised.z, &mut self.present.z);
        for (part, c) in self.present.z.iter_mut().zip(&self.c) {
            part.add_signed(c, Sign::Plus);
        }
        before
    }

    /// `escape_norm - |z|²` of the point before the present one, from all its digits.
    pub fn earlier_margin(&mut self, escape_norm: f64) -> FloatExp {
        let len = self.present.z[0].limbs().len();
        let [first, second, _] = self
            .present
            .leftovers
            .each_ref()
            .map(|number| number.top(len));
        let mut margin = vec![0; len];
        margin[len - 1] = escape_norm as u64;
        limbs::subtract(&mut margin, first);
        if self.squaring.transforms(len) {
            // x² + y² = (x² - y²) + 2y², and (y + iy)² is 2y² i.
            let mut unused = vec![0; len];
            let mut doubled = vec![0; len];
            (self.squaring.by_transform)(
                &mut self.scratch,
                self.squaring.backend,
                [second; 2],
                [&mut unused, &mut doubled],
            );
            limbs::subtract(&mut margin, &doubled);
        } else {
            limbs::subtract(&mut margin, second);
        }
        limbs::take_sign(&mut margin)
    }
}

/// The rough cost of one iteration at a precision of `bits`, in nanoseconds.
pub fn iteration_cost(bits: usize, power: u32) -> f64 {
    let limbs = bits.div_ceil(64) + 1;
    // Each further binary digit of the power squares once, and each further 1 twice more.
    let squares = power.ilog2() + 2 * (power.count_ones() - 1);
    let cost = if limbs < FEWEST_TRANSFORMED_LIMBS {
        COST_PER_PAIR * (limbs * limbs) as f64
    } else {
        COST_PER_POINT * Cutting::new(limbs).points as f64
    };
    f64::from(squares) * cost
}
