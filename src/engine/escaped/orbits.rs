//! The one loop that iterates escaped points further.

use crate::engine::batch::{ITERATIONS, Points, Z};
use crate::engine::formula::{Rule, iterate};
use crate::engine::number::norm;
use crate::engine::simd::{Mask, Vector};
use crate::support::Monitor;

/// The `|z|²` that stands in for any larger one, so that an overflow does not reach a result.
pub const HUGE: f64 = 1e300;

/// A vector of orbits that escape within a few iterations, if they have not yet.
pub struct EscapedOrbits<V: Vector> {
    pub z: [V; 2],
    pub c: [V; 2],
    /// The number of iterations that led to z.
    pub iterations: V,
    /// The lanes that hold an orbit.
    pub present: V::Mask,
}

impl<V: Vector> EscapedOrbits<V> {
    /// Loads one vector of orbits from a table of escaped points, starting at `row`.
    #[inline(always)]
    pub fn load(table: &Points, row: usize, c: [V; 2]) -> Self {
        EscapedOrbits {
            z: table.pair(Z, row),
            c,
            iterations: table.get(ITERATIONS, row),
            present: V::counting_from(row + 1).le(V::splat(table.len as f64)),
        }
    }

    /// Iterates each lane of `going` once, and then for as long as its `|z|²` is at most `most_norm`. With a
    /// `last` iteration, a lane also stops once it is past that.
    #[inline(always)]
    pub fn advance(
        &mut self,
        rule: impl Rule,
        mut going: V::Mask,
        most_norm: f64,
        last: Option<V>,
        monitor: &Monitor,
    ) {
        // Lanes that have stopped run on unseen, so that no iteration waits for a selection.
        let mut z = self.z;
        while going.any() && !monitor.is_cancelled() {
            z = iterate(rule, z, self.c);
            self.z = V::select_pair(going, z, self.z);
            self.iterations = V::select(going, self.iterations + V::splat(1.0), self.iterations);
            going = going.and(norm(z).le(V::splat(most_norm)));
            if let Some(last) = last {
                going = going.and(self.iterations.le(last));
            }
        }
    }
}
