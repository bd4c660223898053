//! Taking a batch through its iterations in rounds.
//!
//! A vector goes on until its slowest lane is done, so lanes would stand idle. Hence all the points of
//! a batch advance together, by a few dozen iterations at a time, and then the survivors are
//! compacted into full vectors.

use super::escape_loop::{EscapeLoop, Plane, Round, STRIDE};
use super::interior::Prover;
use crate::engine::batch::{Batch, Channel, Counting, Points};
use crate::engine::formula::Rule;
use crate::engine::shortcuts::Shortcut;
use crate::engine::simd::Vector;
use crate::engine::view::ShallowView;

/// The iteration from which points carry a saved z from long ago, which reveals long cycles. Until
/// then, z is compared only with its value at the start of the round.
const LONG_CYCLES_FROM: u64 = 256;

/// Twice the cost of compacting the live points, in iterations.
const CLOSING_COST: f64 = 12.0;

/// A multiple of the commonest periods: 1, 2, 3, 4, 6 and 8. A round whose length is a multiple of
/// this reveals those cycles without a saved z.
const COMMON_PERIOD: u64 = 24;

/// The length, in iterations, above which a round is rounded up to a multiple of [`COMMON_PERIOD`].
const LONG_ROUND: u64 = 40;

/// The most iterations in a round. At this length, compacting the live points costs next to
/// nothing.
const LONGEST_ROUND: u64 = 120;

/// The largest factor by which a round may be longer than the one before, from whose escapes it is
/// planned.
const MOST_GROWTH: u64 = 3;

/// What the shallow loop reuses from one batch to the next.
#[derive(Default)]
pub struct ShallowScratch {
    /// The points that are still iterating.
    live: Points,
    prover: Prover,
}

/// One batch to count, by the loop that was compiled for its formula.
pub struct ShallowTask<'a> {
    pub view: &'a ShallowView,
    pub counting: Counting<'a>,
    pub batch: &'a mut Batch,
    pub scratch: &'a mut ShallowScratch,
}

impl ShallowTask<'_> {
    pub fn count<V: Vector, S: Vector, R: Rule, P: Plane>(self, rule: R) {
        let ShallowTask {
            view,
            counting,
            batch,
            scratch,
        } = self;
        let ShallowScratch { live, prover } = scratch;
        let Counting {
            max_iter,
            channels,
            monitor,
            shortcuts,
            ..
        } = counting;
        let escape_loop = EscapeLoop::<V, R, P>::new(rule, view.c);
        let mut done = STRIDE.min(max_iter);
        let can_return = escape_loop.start(view, done, counting, batch, live);
        let takes_strides = !can_return && shortcuts.has(Shortcut::Strides);

        let mut length = 2 * STRIDE;
        let mut next_save = LONG_CYCLES_FROM;
        let mut has_saved = false;
        prover.restart();
        while live.len > 0 && done < max_iter && !monitor.is_cancelled() {
            let left = max_iter - done;
            let stride = if takes_strides && left >= STRIDE {
                STRIDE
            } else {
                1
            };
            let strides = length.min(left) / stride;
            let iterations = stride * strides;
            let saves = done + iterations >= next_save;
            let round = Round {
                done,
                stride,
                strides,
                has_saved,
                saves,
                drops_cycles: shortcuts.has(Shortcut::ExactCycles),
            };

            let points = live.len;
            let escaped_before = batch.escaped.len;
            escape_loop.advance(round, live, &mut batch.escaped);
            done += iterations;
            batch.work.iterations += points as u64 * iterations;
            batch.work.escape_tests += points as u64 * strides;
            if saves {
                next_save = 2 * done;
                has_saved = true;
            }
            length = next_length(length, points, batch.escaped.len - escaped_before);

            // Only the Mandelbrot set has such proofs.
            let is_mandelbrot = !P::IS_JULIA && !R::ALWAYS_FOLDS && rule.is_conformal();
            if is_mandelbrot && shortcuts.has(Shortcut::AttractingCycles) {
                prover.after_round::<R::Seldom<V, S>>(rule, live, iterations, done, max_iter);
            }
        }
        if channels[Channel::Whole] {
            escape_loop.find_whole_counts(batch, monitor);
        }
    }
}

/// The length of the next round, in iterations, after a round of `length` in which `escaped` of the
/// `points` escaped.
///
/// Long rounds waste iterations on points that have escaped, and short ones waste time on
/// compacting. The sum is least near the square root of the iterations that a point has left.
fn next_length(length: u64, points: usize, escaped: usize) -> u64 {
    let time_left = length as f64 * points as f64 / (escaped as f64 + 0.5);
    let best = (CLOSING_COST * time_left).sqrt() as u64;
    let best = best.min(MOST_GROWTH * length);
    let unit = if best > LONG_ROUND {
        COMMON_PERIOD
    } else {
        STRIDE
    };
    best.next_multiple_of(unit).clamp(STRIDE, LONGEST_ROUND)
}
