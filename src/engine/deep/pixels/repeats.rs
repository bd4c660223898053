//! Noticing points that start a pass exactly as they started an earlier one.
//! They would go round for ever.

use super::cohort::{Cohort, Cohorts, DeltaNumber};
use crate::engine::batch::Batch;
use crate::engine::simd::small_index;

/// The number of passes between two checks for a repeat.
const PASSES_PER_LOOK: u64 = 16;

/// A delta, and its exponent.
#[derive(Clone, Copy, PartialEq)]
struct Start {
    z: [f64; 2],
    exponent: f64,
}

/// A point's delta at the start of an earlier pass, and its iteration then.
#[derive(Clone, Copy)]
struct Saved {
    start: Start,
    base: f64,
}

#[derive(Default)]
pub struct Repeats {
    passes: u64,
    /// One entry for each point of the batch, from the first check on.
    saved: Vec<Option<Saved>>,
}

impl Repeats {
    /// Forgets the points of the last batch.
    pub fn restart(&mut self) {
        self.passes = 0;
        self.saved.clear();
    }

    /// Drops the points that repeat. It is called before each pass.
    pub fn drop_from(&mut self, points: &mut Cohorts) {
        self.passes += 1;
        if self.passes.is_multiple_of(PASSES_PER_LOOK) {
            self.saved.resize(Batch::SIZE, None);
            self.look(&mut points.in_f64);
            self.look(&mut points.in_float_exp);
        }
    }

    fn look<W: DeltaNumber>(&mut self, points: &mut Cohort<W>) {
        points.retain(|point| {
            let start = Start {
                z: point.z,
                exponent: point.exponent,
            };
            let saved = &mut self.saved[small_index(point.id)];
            let repeats =
                saved.is_some_and(|saved| saved.start == start && saved.base < point.base);
            // The spans between saves double, so one will hold any cycle.
            if saved.is_none_or(|saved| point.base >= 2.0 * saved.base) {
                *saved = Some(Saved {
                    start,
                    base: point.base,
                });
            }
            !repeats
        });
    }
}
