//! One tile by itself: how it starts, how it splits, and what becomes of it.

use super::layout::{Layout, TileId};
use super::polynomial::{DEGREE, Polynomial, TERMS};
use super::stride::FAMILY_SIDE;
use crate::engine::deep::bla::SPENT_SHARE;
use crate::engine::deep::pixels::{PixelInputs, reaches_a_power_of_2};
use crate::engine::number::{minus, plus, scaled, times};
use crate::engine::simd::Real;

/// The share of the tiles' budget that all their BLAs may use. The dropped terms need the rest: a BLA's error buys
/// less, since it is there from the start, where the dropped terms grow only at a tile's very end.
const BLA_SHARE: f64 = 1.0 / 4.0;

/// The age at which a tile's [`Growth`] is first recorded. It is compared whenever the age has doubled.
const FIRST_JUDGEMENT: usize = 4096;

/// The age that a rebase adds. A rebase ends a lap, and with BLAs a lap may be a single step. This makes eight laps
/// reach [`FIRST_JUDGEMENT`].
pub const AGE_PER_REBASE: usize = FIRST_JUDGEMENT / 8;

/// How far along a tile is. All the tiles of a family share one.
#[derive(Clone, Copy)]
pub struct Progress {
    /// Whether the tile is on the orbit of 0.
    pub is_rebased: bool,
    /// The tile's *age*: the steps that it and the tiles above it have taken, plus [`AGE_PER_REBASE`] for each rebase.
    pub age: usize,
    /// The reference's iteration.
    pub index: usize,
    /// The tile's own iteration.
    pub iteration: u64,
    /// The tile's *unit* is 2 to this power. Its coefficients are multiples of that.
    pub exponent: f64,
    /// How far the next BLA may move a point, in pixels. Each BLA lowers this by [`SPENT_SHARE`] of its own move.
    pub most_bla_move: f64,
}

impl Progress {
    /// Whether [`Growth`] is due to be judged, on the way from here to `next`.
    pub fn passes_a_judgement(&self, next: &Progress) -> bool {
        next.age >= FIRST_JUDGEMENT && reaches_a_power_of_2(&(self.age..next.age))
    }
}

/// The record of a tile's slope, as base-2 logarithms.
///
/// A tile inside the set goes round and round without growing, and would take all of max-iter. Its samples are
/// better off alone, since the pixel loop has tests for the interior. So whenever its age doubles, a tile whose
/// slope has not grown is taken to be inside, and ends.
#[derive(Clone, Copy)]
pub struct Growth {
    /// The greatest slope between the last two judgements.
    earlier: f64,
    /// The greatest slope since the last judgement.
    recent: f64,
}

impl Growth {
    pub const UNKNOWN: Growth = Growth {
        earlier: f64::NEG_INFINITY,
        recent: f64::NEG_INFINITY,
    };

    pub fn note(&mut self, slope_bits: f64) {
        self.recent = Real::max(slope_bits, self.recent);
    }

    /// Whether the slope has grown since the last judgement. It starts the record for the next.
    pub fn judge(&mut self) -> bool {
        let has_grown = self.recent > self.earlier;
        *self = Growth {
            earlier: self.recent,
            ..Growth::UNKNOWN
        };
        has_grown
    }

    /// The record of a tile of the level below. A slope is measured over a tile's own radius.
    pub fn of_a_child(self) -> Growth {
        let bits = f64::from(FAMILY_SIDE.ilog2());
        Growth {
            earlier: self.earlier - bits,
            recent: self.recent - bits,
        }
    }
}

/// A tile at the last iteration at which it held.
#[derive(Clone)]
pub struct Tile {
    /// The deltas, in the tile's unit.
    pub polynomial: Polynomial<f64>,
    /// The bound on how far all errors so far have moved a point, in pixels.
    pub moved_pixels: f64,
    pub progress: Progress,
    pub growth: Growth,
    /// An earlier polynomial to take head starts from, in case the present one gives too long a lever.
    pub fallback: Option<Box<LastPolynomial>>,
}

/// The polynomial from which a tile's samples take their head starts. It has been rebased.
#[derive(Clone)]
pub struct LastPolynomial {
    /// The whole z, which is to be multiplied by 2 to the `exponent`.
    pub polynomial: Polynomial<f64>,
    pub exponent: f64,
    /// The iterations that led to z.
    pub iterations: f64,
    /// The share of the view's allowance for BLAs that its samples get.
    pub allowance_share: f64,
    /// The offset of the tile's middle.
    pub middle: [f64; 2],
    /// What one pixel across, and one down, add to t.
    pub across: [f64; 2],
    pub down: [f64; 2],
}

/// What has become of a tile.
#[derive(Clone)]
pub enum Outcome {
    /// Its family goes on from this state.
    Splits(Tile),
    /// Its samples go on alone, with a head start.
    HandsOn(LastPolynomial),
    /// It has taken all of max-iter, so none of its samples escapes.
    Inside,
    /// Its samples start from iteration 0.
    NoHeadStart,
}

impl Tile {
    /// The tile `id` before its first iteration. Tiles may move a point by `budget` pixels.
    pub fn at_the_start(id: TileId, layout: &Layout, inputs: &PixelInputs, budget: f64) -> Tile {
        let mut polynomial = [[0.0; 2]; TERMS];
        if inputs.formula.set.is_julia() {
            polynomial[0] = layout.in_plane(layout.middle(id));
            polynomial[1] = [layout.radius(id.level), 0.0];
        }
        Tile {
            polynomial,
            moved_pixels: 0.0,
            progress: Progress {
                is_rebased: false,
                age: 0,
                index: 0,
                iteration: 0,
                exponent: inputs.spacing.exponent,
                most_bla_move: SPENT_SHARE * BLA_SHARE * budget,
            },
            growth: Growth::UNKNOWN,
            fallback: None,
        }
    }

    /// The same polynomial in the t of one `child` of this tile. No term is lost.
    pub fn polynomial_of(&self, child: TileId, layout: &Layout) -> Polynomial<f64> {
        let parent = child.parent();
        let way = layout.in_plane(minus(layout.middle(child), layout.middle(parent)));
        let middle = scaled(way, 1.0 / layout.radius(parent.level));

        // Each round of Horner's scheme leaves one more coefficient of the expansion around `middle`.
        let mut polynomial = self.polynomial;
        for lowest in 0..DEGREE {
            for k in (lowest..DEGREE).rev() {
                polynomial[k] = plus(polynomial[k], times(polynomial[k + 1], middle));
            }
        }
        let mut factor = 1.0;
        for coefficient in &mut polynomial {
            *coefficient = scaled(*coefficient, factor);
            factor /= FAMILY_SIDE as f64;
        }
        polynomial
    }
}
