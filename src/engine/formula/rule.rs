//! The four sets in each power, and the one iteration that they share.

use super::set::Formula;
use crate::engine::number::times;
use crate::engine::simd::Vector;

/// The power and the fold of a formula: what a loop must know to compute an iteration.
///
/// A loop is compiled for each type of rule. [`Square`] is known to the compiler, which makes
/// power 2 as quick as can be. [`Higher`] is read at run time, so one loop serves all the others.
pub trait Rule: Copy {
    /// The vector type for loops that are slow to compile and seldom matter. Of a [`Task`]'s two
    /// types, it is the wide `V` in power 2 and the narrow `S` in the others.
    ///
    /// [`Task`]: crate::engine::simd::Task
    type Seldom<V: Vector, S: Vector>: Vector;

    /// Whether the power is 2. Unlike a test of [`power`](Self::power), a test of this constant
    /// keeps the other branch from being compiled at all.
    const IS_SQUARE: bool;
    /// Whether every formula with this type of rule folds. Code that only the sets without a fold
    /// need is then not compiled.
    const ALWAYS_FOLDS: bool;

    fn folds(self) -> bool;
    fn power(self) -> u32;

    /// Whether the formula is complex-differentiable, as one with a fold is not.
    #[inline(always)]
    fn is_conformal(self) -> bool {
        !self.folds()
    }
}

/// The rule of power 2, with or without the ships' fold.
#[derive(Clone, Copy)]
pub struct Square<const FOLD: bool>;

impl Square<false> {
    pub const PLAIN: Self = Square;
}

impl Square<true> {
    pub const FOLDED: Self = Square;
}

impl<const FOLD: bool> Rule for Square<FOLD> {
    type Seldom<V: Vector, S: Vector> = V;
    const IS_SQUARE: bool = true;
    const ALWAYS_FOLDS: bool = FOLD;

    #[inline(always)]
    fn folds(self) -> bool {
        FOLD
    }

    #[inline(always)]
    fn power(self) -> u32 {
        2
    }
}

/// The rule of any power from 3 on.
#[derive(Clone, Copy)]
pub struct Higher(pub Formula);

impl Rule for Higher {
    type Seldom<V: Vector, S: Vector> = S;
    const IS_SQUARE: bool = false;
    const ALWAYS_FOLDS: bool = false;

    #[inline(always)]
    fn folds(self) -> bool {
        self.0.set.folds()
    }

    #[inline(always)]
    fn power(self) -> u32 {
        self.0.power
    }
}

/// Evaluates an expression with the [`Rule`] of a formula. The expression is compiled once for each type of rule.
macro_rules! with_rule {
    ($formula:expr, |$rule:ident| $body:expr) => {{
        use $crate::engine::formula::{Formula, Higher, Square};
        let formula: Formula = $formula;
        match (formula.set.folds(), formula.power) {
            (false, 2) => {
                let $rule = Square::PLAIN;
                $body
            }
            (true, 2) => {
                let $rule = Square::FOLDED;
                $body
            }
            _ => {
                let $rule = Higher(formula);
                $body
            }
        }
    }};
}
pub(crate) use with_rule;

impl Formula {
    /// The endless orbit of `start`, in doubles. Its first item is `start` itself.
    pub fn orbit(self, start: [f64; 2], c: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
        std::iter::successors(Some(start), move |&z| {
            Some(with_rule!(self, |rule| iterate(rule, z, c)))
        })
    }
}

/// `zᴺ + c`, rounded exactly as `z * z * … * z + c` is, from left to right.
#[inline(always)]
pub fn iterate<V: Vector, R: Rule>(rule: R, [x, y]: [V; 2], c: [V; 2]) -> [V; 2] {
    if R::IS_SQUARE {
        let xy = if rule.folds() { (x * y).abs() } else { x * y };
        [x * x - y * y + c[0], xy.double_add(c[1])]
    } else {
        let z = if rule.folds() { abs([x, y]) } else { [x, y] };
        higher_iteration(rule.power(), z, c)
    }
}

/// Applies `count` iterations to `z`. Power 3, the most used of the higher ones, gets copies of
/// this loop with no branch in them, so that its numbers stay in registers.
#[inline(always)]
pub fn iterate_times<V: Vector, R: Rule>(rule: R, mut z: [V; 2], c: [V; 2], count: u64) -> [V; 2] {
    if R::IS_SQUARE || rule.power() > 3 {
        for _ in 0..count {
            z = iterate(rule, z, c);
        }
    } else if rule.folds() && count > 0 {
        // The fold is quicker at the end of an iteration than at its start.
        z = abs(z);
        for _ in 1..count {
            z = abs(higher_iteration(3, z, c));
        }
        z = higher_iteration(3, z, c);
    } else {
        for _ in 0..count {
            z = higher_iteration(3, z, c);
        }
    }
    z
}

/// The ships' fold: the absolute value of both parts.
#[inline(always)]
fn abs<V: Vector>([x, y]: [V; 2]) -> [V; 2] {
    [x.abs(), y.abs()]
}

#[inline(always)]
fn higher_iteration<V: Vector>(power: u32, [x, y]: [V; 2], c: [V; 2]) -> [V; 2] {
    let xy = x * y;
    let mut raised = times([x * x - y * y, xy + xy], [x, y]);
    for _ in 3..power {
        raised = times(raised, [x, y]);
    }
    [raised[0] + c[0], raised[1] + c[1]]
}
