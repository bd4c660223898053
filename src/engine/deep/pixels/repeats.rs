//! Noticing points that start a pass exactly as they started an earlier one.
//! They would go round for ever.

use super::cohort::{Cohort, Cohorts, DeltaNumber, Group};
use crate::engine::batch::Batch;
use crate::engine::simd::small_index;

/// The number of passes between two checks for a repeat.
const PASSES_PER_LOOK: u64 = 16;

/// The saved states with which a batch's points are compared, to find those that repeat.
#[derive(Default)]
pub struct Repeats {
    passes: u64,
    /// Each point of the batch as it was at the start of an earlier pass. It is empty until the first check.
    saved: Vec<Option<Group<f64>>>,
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

    /// Drops the points that are exactly as they were saved, and saves others anew.
    fn look<W: DeltaNumber>(&mut self, points: &mut Cohort<W>) {
        points.retain(|point| {
            let saved = &mut self.saved[small_index(point.id)];
            let repeats = saved.is_some_and(|saved| {
                saved.z == point.z && saved.exponent == point.exponent && saved.base < point.base
            });
            // The spans between saves double, so one will hold any cycle.
            if saved.is_none_or(|saved| point.base >= 2.0 * saved.base) {
                *saved = Some(*point);
            }
            !repeats
        });
    }
}
