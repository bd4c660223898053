//! One step in fixed point. All of it is made of squares, which cost half a product each.

use crate::engine::formula::{Fold, Formula};
use crate::engine::number::{Fixed, Sign, Wide, limbs};

/// A complex number, with room for squaring it.
#[derive(Clone)]
pub struct Operand {
    pub z: [Fixed; 2],
    /// The squares of the parts that z had before it was last squared, and of their sum.
    squares: [Fixed; 3],
}

/// The loops that replace z by `z² + c`, folded or not, and return z as it was. Short numbers have
/// a loop of their own for each length, which the compiler unrolls. That takes it long, so this is
/// one of the `Kernels`.
#[derive(Clone, Copy)]
pub struct Squaring(fn(&mut Operand, &[Fixed; 2], Fold) -> [Wide; 2]);

impl Squaring {
    #[inline] // see `Kernels`
    pub fn new() -> Squaring {
        Squaring(|operand, c, fold| match operand.z[0].limbs().len() {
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
            len => operand.square(c, fold, len, limbs::long_square),
        })
    }
}

impl Operand {
    /// It can never be given more bits than `z` has.
    fn new(z: [Fixed; 2]) -> Operand {
        let squares = [(); 3].map(|()| z[0].clone());
        Operand { z, squares }
    }

    #[inline(never)]
    fn square_with<const LEN: usize>(&mut self, c: &[Fixed; 2], fold: Fold) -> [Wide; 2] {
        self.square(c, fold, LEN, limbs::short_square::<LEN>)
    }

    /// `len` is the number of limbs in z.
    #[inline(always)]
    fn square(
        &mut self,
        c: &[Fixed; 2],
        fold: Fold,
        len: usize,
        square: impl Fn(&[u64], &mut [u64]),
    ) -> [Wide; 2] {
        let [x, y] = &mut self.z;
        let [x, y] = [x.top_mut(len), y.top_mut(len)];
        let [xx, yy, sum] = &mut self.squares;
        let [xx, yy, sum] = [xx.top_mut(len), yy.top_mut(len), sum.top_mut(len)];
        let z = [limbs::take_sign(x), limbs::take_sign(y)];
        square(x, xx);
        square(y, yy);

        // 2|xy| = (|x| + |y|)² - x² - y²
        limbs::add(x, y);
        square(x, sum);
        limbs::subtract(sum, xx);
        limbs::subtract(sum, yy);
        let sign = match fold {
            Fold::None => Sign::of(z[0].mantissa * z[1].mantissa),
            Fold::BothParts => Sign::Plus,
        };
        y.copy_from_slice(c[1].top(len));
        limbs::add_signed(y, sum, sign);

        x.copy_from_slice(c[0].top(len));
        limbs::add(x, xx);
        limbs::subtract(x, yy);
        z
    }
}

/// The numbers of an orbit.
#[derive(Clone)]
pub struct Numbers {
    formula: Formula,
    squaring: Squaring,
    pub present: Operand,
    c: [Fixed; 2],
    /// For the higher powers: the z that is being raised, two more operands, and 0.
    base: [Fixed; 2],
    spare: [Operand; 2],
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
            base: zero.clone(),
            spare: [present.clone(), present.clone()],
            present,
            c,
            zero,
        }
    }

    /// Takes one step, and returns the point before it, rounded.
    #[inline]
    pub fn step(&mut self) -> [Wide; 2] {
        match self.formula.power {
            2 => (self.squaring.0)(&mut self.present, &self.c, self.formula.set.fold()),
            _ => self.higher_step(),
        }
    }

    /// Goes through the binary digits of the power. Each squares, and a 1 also multiplies by z.
    fn higher_step(&mut self) -> [Wide; 2] {
        let Formula { set, power } = self.formula;
        let square = self.squaring.0;
        let [raised, difference] = &mut self.spare;
        for (base, part) in self.base.iter_mut().zip(&self.present.z) {
            base.assign(part);
            if set.folds() {
                base.apply_sign(part.sign());
            }
        }
        let before = square(&mut self.present, &self.zero, set.fold());
        // The present operand must keep its squares, for the margin.
        std::mem::swap(&mut raised.z, &mut self.present.z);
        for digit in (0..power.ilog2()).rev() {
            if digit < power.ilog2() - 1 {
                square(raised, &self.zero, Fold::None);
            }
            if power >> digit & 1 == 1 {
                // w z = ((w + z)² - (w - z)²) / 4
                for part in 0..2 {
                    difference.z[part].assign(&raised.z[part]);
                    difference.z[part].add_signed(&self.base[part], Sign::Minus);
                    raised.z[part].add_signed(&self.base[part], Sign::Plus);
                }
                square(difference, &self.zero, Fold::None);
                square(raised, &self.zero, Fold::None);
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
    pub fn earlier_margin(&self, escape_norm: f64) -> Wide {
        let len = self.present.z[0].limbs().len();
        let [xx, yy, _] = &self.present.squares;
        let mut margin = vec![0; len];
        margin[len - 1] = escape_norm as u64;
        limbs::subtract(&mut margin, xx.top(len));
        limbs::subtract(&mut margin, yy.top(len));
        limbs::take_sign(&mut margin)
    }
}

/// What a step with so many bits costs, in about nanoseconds.
pub fn step_cost(bits: usize, power: u32) -> f64 {
    let limbs = bits.div_ceil(64) as f64;
    // Each further binary digit of the power squares once, and each further 1 twice more.
    let squares = power.ilog2() + 2 * (power.count_ones() - 1);
    f64::from(squares) * limbs * limbs.min(COST_PER_LONG_LIMB)
}

/// Long multiplication costs as much for each limb as there are limbs. Long numbers cost this.
const COST_PER_LONG_LIMB: f64 = 100.0;
