//! The vector loop of tiles: a family takes one BLA or a few iterations, and is measured.
//!
//! A family keeps its polynomials in units of one power of 2, its *unit*. So doubles serve at any depth, and
//! only the few numbers of a [`Step`] are computed as `FloatExp`s.

use super::polynomial::{Polynomial, Sizes, TERMS, Truncated, delta_of_powers};
use crate::engine::deep::delta::times_plus;
use crate::engine::formula::{Formula, Higher, Rule, Square};
use crate::engine::number::{dot, plus, scaled, size};
use crate::engine::simd::{Lanes, Task, Vector, vectorized};

/// The tiles along a side of a family.
pub const FAMILY_SIDE: usize = 4;

/// The tiles of a family.
pub const FAMILY: usize = FAMILY_SIDE * FAMILY_SIDE;

/// One number for each tile of a family, row by row.
pub type PerTile = [f64; FAMILY];

/// One iteration or one BLA: `z → gain ((Z + s z)ᴺ - Zᴺ) / s + dc_gain dc`.
#[derive(Clone, Copy, Default)]
pub struct Step {
    /// 2Z
    pub twice: [f64; 2],
    /// s: the family's unit before the step, in the units of `twice`.
    pub scale: f64,
    /// `None` stands for 1.
    pub gain: Option<[f64; 2]>,
    pub dc_gain: [f64; 2],
    /// The bound on the step's own error is this share of the new z, plus `fixed_error`.
    pub relative_error: f64,
    pub fixed_error: f64,
}

/// The point of the reference at which a stride ends, with the family's unit there.
#[derive(Clone, Copy)]
pub struct Landing {
    /// Z, and the unit, both as doubles.
    pub z: [f64; 2],
    pub unit: f64,
    /// Z in the family's units.
    pub z_in_units: [f64; 2],
    /// The reference's margin in the family's units.
    pub margin_in_units: f64,
}

/// The polynomials of a family at one iteration, and what is known of each. A length is in the family's units.
#[derive(Clone, Default)]
#[repr(align(64))]
pub struct FamilyState {
    pub polynomials: Polynomial<PerTile>,
    /// The bound on how far all errors so far have moved a point, in radii of the tile. It is infinite or NaN
    /// if a point might have escaped.
    pub moved: PerTile,
    /// The largest delta.
    pub extent: PerTile,
    /// The least change of the delta over one radius.
    pub slope: PerTile,
    /// The longest lever, in radii.
    pub lever: PerTile,
    /// The longest lever if the tile were rebased here, in radii.
    pub rebased_lever: PerTile,
}

impl FamilyState {
    /// The polynomial of the tile at this `place` of the family.
    pub fn polynomial(&self, place: usize) -> Polynomial<f64> {
        self.polynomials
            .each_ref()
            .map(|[re, im]| [re[place], im[place]])
    }

    pub fn set_polynomial(&mut self, place: usize, polynomial: Polynomial<f64>) {
        for ([re, im], coefficient) in self.polynomials.iter_mut().zip(polynomial) {
            [re[place], im[place]] = coefficient;
        }
    }
}

/// Takes a family through some steps.
pub struct Stride<'a> {
    pub formula: Formula,
    pub steps: &'a [Step],
    pub landing: Landing,
    /// dc at the middle of each tile, and what one radius adds to it.
    pub middles: &'a [PerTile; 2],
    pub radius: f64,
    /// The tiles that have not ended.
    pub live: Lanes,
    pub before: &'a FamilyState,
    pub after: &'a mut FamilyState,
}

impl Task for Stride<'_> {
    const FUSES: bool = true;

    fn run<V: Vector, S: Vector>(self) {
        debug_assert!(!self.formula.set.folds());
        let higher = Higher(self.formula);
        match self.formula.power {
            2 => self.take::<S>(Square::PLAIN),
            _ => self.take::<S>(higher),
        }
    }
}

impl Stride<'_> {
    fn take<V: Vector>(mut self, rule: impl Rule) {
        vectorized!(V, {
            for first_lane in (0..FAMILY).step_by(V::LANES) {
                if self
                    .live
                    .iter()
                    .any(|place| (first_lane..first_lane + V::LANES).contains(&place))
                {
                    self.take_vector::<V>(rule, first_lane);
                }
            }
        });
    }

    /// Takes one vector of the family's tiles through the steps.
    #[inline(always)]
    fn take_vector<V: Vector>(&mut self, rule: impl Rule, first_lane: usize) {
        let middle = load_pair(self.middles, first_lane);
        let mut z = [[V::splat(0.0); 2]; TERMS];
        for (coefficient, columns) in z.iter_mut().zip(&self.before.polynomials) {
            *coefficient = load_pair(columns, first_lane);
        }
        let mut sizes = Sizes::of(&z);
        let mut moved = V::load(&self.before.moved[first_lane..]);

        for step in self.steps {
            let (twice, scale) = (V::splat_pair(step.twice), V::splat(step.scale));
            let Truncated {
                polynomial,
                mut dropped,
            } = delta_of_powers(rule, twice, scale, &z, &sizes);
            z = polynomial;
            if let Some(gain) = step.gain {
                for coefficient in &mut z {
                    *coefficient =
                        times_plus(V::splat_pair(gain), *coefficient, [V::splat(-0.0); 2]);
                }
                dropped = dropped * V::splat(size(gain));
            }
            z[0] = times_plus(V::splat_pair(step.dc_gain), middle, z[0]);
            z[1] = plus(z[1], V::splat_pair(scaled(step.dc_gain, self.radius)));

            sizes = Sizes::of(&z);
            let own_error = sizes
                .extent()
                .mul_add(V::splat(step.relative_error), V::splat(step.fixed_error));
            moved = moved + (dropped + own_error) / sizes.least_slope(z[1]);
        }

        let after = &mut *self.after;
        for (coefficient, [re, im]) in z.iter().zip(&mut after.polynomials) {
            coefficient[0].store(&mut re[first_lane..]);
            coefficient[1].store(&mut im[first_lane..]);
        }
        let slope = sizes.least_slope(z[1]);
        let whole = plus(V::splat_pair(self.landing.z_in_units), z[0]);
        let is_within = self.landing.is_within_the_circle(z[0], sizes.spread());
        V::select(is_within, moved, V::splat(f64::INFINITY)).store(&mut after.moved[first_lane..]);
        sizes.extent().store(&mut after.extent[first_lane..]);
        slope.store(&mut after.slope[first_lane..]);
        (sizes.extent() / slope).store(&mut after.lever[first_lane..]);
        ((size(whole) + sizes.spread()) / slope).store(&mut after.rebased_lever[first_lane..]);
    }
}

impl Landing {
    /// Whether every delta within `spread` of `middle` is within the escape circle.
    #[inline(always)]
    fn is_within_the_circle<V: Vector>(&self, middle: [V; 2], spread: V) -> V::Mask {
        let (reference, unit) = (V::splat_pair(self.z), V::splat(self.unit));
        let whole = plus(reference, scaled(middle, unit));
        // |W + p|² - |Z|² is at most (Z + W) · (W - Z) + (2|W| + |p|) |p|.
        let at_the_middle = dot(plus(reference, whole), middle);
        let around_it = size(whole).double_add(spread * unit) * spread;
        (at_the_middle + around_it).le(V::splat(self.margin_in_units))
    }
}

#[inline(always)]
fn load_pair<V: Vector>([re, im]: &[PerTile; 2], first_lane: usize) -> [V; 2] {
    [V::load(&re[first_lane..]), V::load(&im[first_lane..])]
}
