//! Choosing a family's next *stride*: the longest BLA that all its tiles can afford, or else a few iterations.
//!
//! A choice is only a guess at what will pay. The stride itself measures its error, and one that errs too much is
//! taken back.

use super::stride::{Landing, Step};
use super::tile::Progress;
use crate::engine::deep::bla::{Bla, Escape, Pass, SPENT_SHARE, TOLERANCE};
use crate::engine::deep::error_budget::MOST_RATIO;
use crate::engine::deep::orbit_point::OrbitPoint;
use crate::engine::deep::pixels::PixelInputs;
use crate::engine::number::{FloatExp, FloatExpComplex, next_radius, scaled, size, two_to_the};
use crate::engine::simd::Real;

/// The most plain iterations in a stride. Longer strides need less planning, but a tile loses its whole last one.
const MOST_STEPS: usize = 8;

/// The bound on the relative rounding of one step, for each unit of the power.
const ROUNDING: f64 = 4e-16;

/// The most by which `size` can exceed a magnitude, rounded up from √2.
const SIZE_ROOM: f64 = 1.5;

/// A BLA's error is a share of |a u| + |b dc|. While |b dc| is within the new delta, that sum is within three times
/// the new delta. This only guides the choice: the stride counts |b dc| itself.
const LEVER_ROOM: f64 = 3.0;

/// The most bits by which a step's `scale` or `gain` may enlarge a number, so that neither overflows a double.
const MOST_SHIFT: f64 = 1000.0;

/// The largest of each quantity among the tiles of a family.
pub struct Reach {
    /// The largest delta.
    pub delta: FloatExp,
    /// The largest dc, as a mantissa at the exponent of the view's pixels.
    pub dc: f64,
    /// The longest lever, in pixels.
    pub lever: f64,
}

/// The steps of one stride, and where they lead.
pub struct Plan {
    steps: [Step; MOST_STEPS],
    len: usize,
    pub after: Progress,
}

/// A run of iterations as the map `z → a u + b dc`, where u is the exact first iteration.
struct Map {
    a: FloatExpComplex,
    b: FloatExpComplex,
    /// The bound on the error, as a share of the new delta.
    relative_error: f64,
}

/// What a stride is planned from.
pub struct Planner<'a> {
    inputs: &'a PixelInputs<'a>,
    progress: Progress,
    reach: Reach,
    max_iter: u64,
    /// The reference's point where the family is.
    reference: OrbitPoint<FloatExp>,
    /// The bound on the size of `u = (Z + z)ᴺ - Zᴺ` in the family.
    largest_u: FloatExp,
}

impl Progress {
    /// The pass that a tile is on.
    pub fn pass<'a>(&self, inputs: &PixelInputs<'a>) -> Pass<'a> {
        if self.is_rebased {
            inputs.later
        } else {
            inputs.first
        }
    }

    /// The reference's point where a tile is, in the forms that a stride needs.
    pub fn landing(&self, inputs: &PixelInputs) -> Landing {
        let point = self.pass(inputs).points.float_exp(self.index);
        let in_units = |number: FloatExp| {
            let exponent = number.exponent - self.exponent;
            FloatExp { exponent, ..number }.to_f64()
        };
        Landing {
            z: point.z.map(FloatExp::to_f64),
            unit: two_to_the(self.exponent),
            z_in_units: point.z.map(in_units),
            margin_in_units: in_units(point.margin),
        }
    }
}

impl Plan {
    pub fn steps(&self) -> &[Step] {
        &self.steps[..self.len]
    }
}

impl<'a> Planner<'a> {
    pub fn new(
        inputs: &'a PixelInputs<'a>,
        progress: Progress,
        reach: Reach,
        max_iter: u64,
    ) -> Self {
        let reference = progress.pass(inputs).points.float_exp(progress.index);
        let largest_u = next_radius(size(reference.z), reach.delta, inputs.formula.power);
        Planner {
            inputs,
            progress,
            reach,
            max_iter,
            reference,
            largest_u: largest_u * FloatExp::from(SIZE_ROOM),
        }
    }

    /// The longest BLA that starts here and that the family can afford.
    pub fn jump(&self) -> Option<Plan> {
        let index = self.progress.index;
        let dc = self.largest_dc();
        let pixels_per_ratio = LEVER_ROOM * TOLERANCE * self.reach.lever;
        let most_ratio = (self.progress.most_bla_move / pixels_per_ratio).min(MOST_RATIO);
        let ratio_of = |bla: &Bla| bla.error_ratio(self.largest_u, dc).to_f64();

        let (bla, length) = self
            .pass()
            .nodes_around(index)
            .filter(|node| node.iterations.start as usize == index)
            .filter_map(|node| Some((node.bla.as_ref()?, node.iterations.len())))
            .find(|&(bla, length)| {
                length <= self.iterations_left() && ratio_of(bla) <= most_ratio
            })?;
        let ratio = ratio_of(bla);
        let map = Map {
            a: bla.a.as_complex(),
            b: bla.b.as_complex(),
            relative_error: ratio * TOLERANCE,
        };
        let mut plan = self.starting_with(map, length);
        plan.after.most_bla_move -= SPENT_SHARE * pixels_per_ratio * ratio;
        Some(plan)
    }

    /// A few plain iterations, which end no later than their leaf.
    pub fn iterate(&self) -> Plan {
        let (pass, index) = (self.pass(), self.progress.index);
        let leaf = pass
            .nodes_around(index)
            .last()
            .expect("a family is rebased at the end of a pass");
        // A stride is tested for escape only at its end.
        let most = match pass.tree.escape() {
            Escape::IsFinal => MOST_STEPS,
            Escape::MayReturn => 1,
        };
        let len = most
            .min(leaf.iterations.end as usize - index)
            .min(self.iterations_left());
        let has_dc = !self.inputs.formula.set.is_julia();
        let one_iteration = Map {
            a: FloatExpComplex::real(1.0),
            b: FloatExpComplex::real(f64::from(u8::from(has_dc))),
            relative_error: 0.0,
        };
        let mut plan = self.starting_with(one_iteration, len);

        // Only a leaf's first Z can be a dip, so doubles hold the others, and the unit can stay.
        for offset in 1..len {
            plan.steps[offset] = Step {
                twice: scaled(pass.points.rounded(index + offset).z, 2.0),
                scale: two_to_the(plan.after.exponent),
                gain: None,
                ..plan.steps[0]
            };
        }
        plan.len = len;
        plan.after.age = self.progress.age + len;
        plan
    }

    /// A plan for this number of `iterations`, with its first step. That step also changes the family's unit, to
    /// about its largest new delta.
    fn starting_with(&self, map: Map, iterations: usize) -> Plan {
        let Map {
            a,
            b,
            relative_error,
        } = map;
        let Progress {
            index, exponent, ..
        } = self.progress;
        let power = f64::from(self.inputs.formula.power);
        let reference = &self.reference;

        // Z and z are added as multiples of 2^common. Then u, which is z times N - 1 such sums, comes out as a
        // multiple of 2^u_exponent.
        let common =
            Real::max(reference.exponent(), self.reach.delta.exponent).max(exponent - MOST_SHIFT);
        let u_exponent = exponent + common * (power - 1.0);
        // The new unit is about the larger of a u and b dc.
        let new_exponent = Real::max(
            a.exponent() + self.largest_u.exponent,
            b.exponent() + self.largest_dc().exponent,
        )
        .max(a.exponent() + u_exponent - MOST_SHIFT);
        let in_new_unit = |factor: FloatExpComplex, of_exponent: f64| {
            scaled(
                factor.mantissa(),
                two_to_the(factor.exponent() + of_exponent - new_exponent),
            )
        };

        let dc_gain = in_new_unit(b, self.inputs.spacing.exponent);
        let relative_error = relative_error + ROUNDING * power;
        let step = Step {
            twice: reference.z.map(|part| 2.0 * part.aligned(common)),
            scale: two_to_the(exponent - common),
            gain: Some(in_new_unit(a, u_exponent)),
            dc_gain,
            relative_error,
            // The error is a share of |a u| + |b dc|, and |a u| is at most the new delta plus |b dc|.
            fixed_error: 2.0 * relative_error * size(dc_gain) * self.reach.dc,
        };
        Plan {
            steps: [step; MOST_STEPS],
            len: 1,
            after: Progress {
                age: self.progress.age + 1,
                index: index + iterations,
                iteration: self.progress.iteration + iterations as u64,
                exponent: new_exponent,
                ..self.progress
            },
        }
    }

    fn pass(&self) -> Pass<'_> {
        self.progress.pass(self.inputs)
    }

    fn iterations_left(&self) -> usize {
        (self.max_iter - self.progress.iteration) as usize
    }

    fn largest_dc(&self) -> FloatExp {
        FloatExp::new(self.reach.dc, self.inputs.spacing.exponent)
    }
}
