//! Following the 4 x 4 tiles of one family along the reference, until none of them holds.

use std::array;

use super::layout::{Layout, TileId};
use super::planning::{Plan, Planner, Reach};
use super::stride::{FAMILY, FamilyState, PerTile, Step, Stride};
use super::tile::{AGE_PER_REBASE, Growth, LastPolynomial, Outcome, Progress, Tile};
use crate::engine::batch::Counting;
use crate::engine::deep::pixels::PixelInputs;
use crate::engine::number::{FloatExp, plus, scaled, size, two_to_the};
use crate::engine::shortcuts::Shortcut;
use crate::engine::simd::{Backend, Lanes, Real, Vector};

/// A family is rebased when that shortens its longest lever by this factor. Any rebase is exact, but one that
/// gains less would only cost it the BLAs of its pass.
const REBASING_GAIN: f64 = 8.0;

/// The longest lever with which a sample is handed on, in pixels. A head start is a rebase, after which the rounding
/// of each iteration moves the point by up to 1e-15 levers: here 2e-8 pixels. The lever then shrinks as dz/dc
/// grows, and even 10,000 iterations at its full length would fit the budget.
const MOST_LEVER: f64 = 16e6;

/// A family may use this share of the budget, plus the rest divided by its parent's level. So a large tile leaves
/// some for the smaller ones below it.
const LEAST_SHARE: f64 = 0.25;

/// What all the families of a view share.
pub struct Surroundings<'a> {
    pub inputs: PixelInputs<'a>,
    pub layout: &'a Layout,
    /// How far tiles may move a point, in pixels.
    pub budget: f64,
    /// The lever that the view's allowance for BLAs is made for, in pixels.
    pub allowed_lever: f64,
    pub stride: fn(Backend, Stride),
    pub counting: Counting<'a>,
}

/// A family that has been followed to its end.
pub struct Followed {
    pub outcomes: [Outcome; FAMILY],
    /// The iterations and BLAs that it took.
    pub steps: u64,
}

/// A family on its way.
pub struct Family<'a> {
    around: &'a Surroundings<'a>,
    /// The tile that has split into this family.
    parent: TileId,
    /// The dc at the middle of each tile.
    middles: [PerTile; 2],
    /// The radius of a tile in the plane, and in pixels.
    radius: f64,
    radius_in_pixels: f64,
    /// The size of the largest dc.
    largest_dc: f64,
    /// How far a tile may have moved a point, in its radii.
    budget_in_radii: f64,
    progress: Progress,
    state: Box<FamilyState>,
    /// The state after a stride, which is kept only for the tiles that hold there.
    tried: Box<FamilyState>,
    /// The tiles that have not ended.
    live: Lanes,
    growth: [Growth; FAMILY],
    fallbacks: [Option<Box<LastPolynomial>>; FAMILY],
    followed: Followed,
}

impl<'a> Family<'a> {
    /// The family into which the `tile` splits, whose place in the grid is `parent`.
    pub fn split(parent: TileId, tile: &Tile, around: &'a Surroundings<'a>) -> Family<'a> {
        let layout = around.layout;
        let radius = layout.radius(parent.level - 1);
        let radius_in_pixels = radius / layout.pixel;
        let share = LEAST_SHARE + (1.0 - LEAST_SHARE) / f64::from(parent.level);

        let mut state = Box::<FamilyState>::default();
        state.moved = [tile.moved_pixels / radius_in_pixels; FAMILY];
        for place in 0..FAMILY {
            state.set_polynomial(place, tile.polynomial_of(parent.child(place), layout));
        }
        let mut middles = [[0.0; 2]; FAMILY];
        let mut largest_dc = 0.0;
        if !around.inputs.formula.set.is_julia() {
            middles = array::from_fn(|place| layout.in_plane(layout.middle(parent.child(place))));
            largest_dc = middles.into_iter().map(size).fold(0.0, f64::max) + size([radius, radius]);
        }
        let mut family = Family {
            around,
            parent,
            middles: [0, 1].map(|part| middles.map(|dc| dc[part])),
            radius,
            radius_in_pixels,
            largest_dc,
            budget_in_radii: share * around.budget / radius_in_pixels,
            progress: tile.progress,
            tried: state.clone(),
            state,
            live: Lanes::first(FAMILY),
            growth: [tile.growth.of_a_child(); FAMILY],
            fallbacks: array::from_fn(|_| tile.fallback.clone()),
            followed: Followed {
                outcomes: [const { Outcome::NoHeadStart }; FAMILY],
                steps: 0,
            },
        };
        family.measure();
        family
    }

    /// Takes strides until every tile has ended. The result means nothing once the monitor is cancelled.
    pub fn follow(mut self) -> Followed {
        let counting = self.around.counting;
        while self.live.any() && !counting.monitor.is_cancelled() {
            let before = self.progress;
            if self.progress.iteration == counting.max_iter {
                self.end(self.live, |_, _| Outcome::Inside);
            } else if self.should_rebase() {
                self.rebase();
            } else {
                self.take_a_stride();
            }
            self.note_growth();
            if before.passes_a_judgement(&self.progress) {
                self.end_idle_tiles();
            }
        }
        self.followed
    }

    /// Takes a BLA, if there is one after which all the live tiles still hold. Otherwise it takes a few
    /// iterations, and the tiles that do not hold after those end before them.
    fn take_a_stride(&mut self) {
        let planner = self.planner();
        if self.around.counting.shortcuts.has(Shortcut::Bla)
            && let Some(plan) = planner.jump()
            && !self.attempt(&plan).any()
        {
            return self.accept(&plan);
        }
        let plan = planner.iterate();
        let failed = self.attempt(&plan);
        if self.parent.level > 1 {
            self.end(failed, |family, place| Outcome::Splits(family.tile(place)));
        } else {
            self.end(failed, Family::hand_on);
        }
        self.accept(&plan);
    }

    fn planner(&self) -> Planner<'a> {
        // Before the first iteration a delta of 0 has no lever. It will then be the distance from the centre.
        let lever = match self.progress.iteration {
            0 => self.around.allowed_lever,
            _ => self.most(&self.state.lever) * self.radius_in_pixels,
        };
        let reach = Reach {
            delta: FloatExp::new(self.most(&self.state.extent), self.progress.exponent),
            dc: self.largest_dc,
            lever,
        };
        Planner::new(
            &self.around.inputs,
            self.progress,
            reach,
            self.around.counting.max_iter,
        )
    }

    /// Computes the state after a plan, and returns the live tiles that do not hold there.
    fn attempt(&mut self, plan: &Plan) -> Lanes {
        self.stride(plan.steps(), plan.after);
        self.followed.steps += plan.steps().len() as u64;
        self.live & !at_most(&self.tried.moved, self.budget_in_radii)
    }

    /// Goes on from the state that was attempted. If that takes a tile's rebased lever over [`MOST_LEVER`], its
    /// present polynomial is first kept as its fallback.
    fn accept(&mut self, plan: &Plan) {
        let most_lever = MOST_LEVER / self.radius_in_pixels;
        let last_chance = at_most(&self.state.rebased_lever, most_lever)
            & !at_most(&self.tried.rebased_lever, most_lever);
        for place in (self.live & last_chance).iter() {
            self.fallbacks[place] = self.last_polynomial(place).map(Box::new);
        }
        std::mem::swap(&mut self.state, &mut self.tried);
        self.progress = plan.after;
    }

    fn stride(&mut self, steps: &[Step], after: Progress) {
        let stride = Stride {
            formula: self.around.inputs.formula,
            steps,
            landing: after.landing(&self.around.inputs),
            middles: &self.middles,
            radius: self.radius,
            live: self.live,
            before: &self.state,
            after: &mut self.tried,
        };
        (self.around.stride)(self.around.counting.backend, stride);
    }

    /// Brings what is known of the polynomials up to date, by a stride of no steps.
    fn measure(&mut self) {
        self.stride(&[], self.progress);
        std::mem::swap(&mut self.state, &mut self.tried);
    }

    /// The largest number of a column, among the live tiles.
    fn most(&self, column: &PerTile) -> f64 {
        self.live
            .iter()
            .fold(0.0, |most, place| Real::max(column[place], most))
    }

    fn should_rebase(&self) -> bool {
        let is_at_the_end =
            self.progress.index == self.progress.pass(&self.around.inputs).cover.end;
        is_at_the_end
            || REBASING_GAIN * self.most(&self.state.rebased_lever) < self.most(&self.state.lever)
    }

    /// Adds Z to each a₀, and goes to the start of the orbit of 0.
    fn rebase(&mut self) {
        let reference = self
            .progress
            .pass(&self.around.inputs)
            .points
            .float_exp(self.progress.index);
        let exponent = Real::max(self.progress.exponent, reference.exponent());
        let factor = two_to_the(self.progress.exponent - exponent);
        for number in self.state.polynomials.as_flattened_mut().as_flattened_mut() {
            *number *= factor;
        }
        for (column, part) in self.state.polynomials[0].iter_mut().zip(reference.z) {
            let shift = part.aligned(exponent);
            column.iter_mut().for_each(|number| *number += shift);
        }
        self.progress = Progress {
            is_rebased: true,
            age: self.progress.age + AGE_PER_REBASE,
            index: 0,
            exponent,
            ..self.progress
        };
        self.measure();
    }

    fn note_growth(&mut self) {
        for (growth, slope) in self.growth.iter_mut().zip(self.state.slope) {
            growth.note(slope.exponent() + self.progress.exponent);
        }
    }

    /// Hands on the tiles that have stopped growing. See [`Growth`].
    fn end_idle_tiles(&mut self) {
        for place in self.live.iter() {
            if !self.growth[place].judge() {
                self.end(Lanes::only(place), Family::hand_on);
            }
        }
    }

    fn end(&mut self, tiles: Lanes, outcome: impl Fn(&Self, usize) -> Outcome) {
        for place in tiles.iter() {
            self.followed.outcomes[place] = outcome(self, place);
        }
        self.live = self.live & !tiles;
    }

    fn tile(&self, place: usize) -> Tile {
        Tile {
            polynomial: self.state.polynomial(place),
            moved_pixels: self.state.moved[place] * self.radius_in_pixels,
            progress: self.progress,
            growth: self.growth[place],
            fallback: self.fallbacks[place].clone(),
        }
    }

    /// The outcome of a tile that will not split: head starts from its latest polynomial that can give them.
    fn hand_on(&self, place: usize) -> Outcome {
        self.last_polynomial(place)
            .or_else(|| self.fallbacks[place].as_deref().cloned())
            .map_or(Outcome::NoHeadStart, Outcome::HandsOn)
    }

    /// A tile's present polynomial, rebased, unless that gives its samples too long a lever.
    fn last_polynomial(&self, place: usize) -> Option<LastPolynomial> {
        let Surroundings {
            inputs,
            layout,
            allowed_lever,
            ..
        } = self.around;
        let lever = self.state.rebased_lever[place] * self.radius_in_pixels;
        (lever <= MOST_LEVER && self.progress.iteration > 0).then(|| {
            let mut polynomial = self.state.polynomial(place);
            polynomial[0] = plus(polynomial[0], self.progress.landing(inputs).z_in_units);
            // The first iteration after a rebase divides the lever by the power.
            let lever = lever / f64::from(inputs.formula.power);
            LastPolynomial {
                polynomial,
                exponent: self.progress.exponent,
                iterations: self.progress.iteration as f64,
                allowance_share: (allowed_lever / lever).min(1.0),
                middle: layout.middle(self.parent.child(place)),
                across: scaled(layout.in_plane([1.0, 0.0]), 1.0 / self.radius),
                down: scaled(layout.in_plane([0.0, 1.0]), 1.0 / self.radius),
            }
        })
    }
}

/// The tiles whose number in a column is at most `limit`. NaN is not.
fn at_most(column: &PerTile, limit: f64) -> Lanes {
    Lanes::those(FAMILY, |place| column[place] <= limit)
}
