//! Counted work, which unlike time does not depend on the load of the machine.

use std::ops::AddAssign;

/// How much has been computed. Tests read it, to see that a shortcut is really taken, and surveys price their
/// rounds by it. It depends on how points are put into batches.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Work {
    /// The points that have been counted.
    pub points: u64,
    /// The iterations of their orbits, past a shallow orbit's first 12. Each BLA that is judged counts as one.
    pub iterations: u64,
    /// The tests for escape that the shallow loop made, in those iterations.
    pub escape_tests: u64,
    /// Those of the iterations that perturbation took. Like `node_visits`, they are the same on every CPU,
    /// unless a deep view is allowed proofs.
    pub perturbed_iterations: u64,
    /// The visits of a cohort to a node of the BLA tree. The fewer, the fuller the vectors.
    pub node_visits: u64,
    /// The iterations and BLAs that families of tiles took. A family counts as one, and they are not in `iterations`.
    pub tile_steps: u64,
    /// The iterations of reference orbits.
    pub reference_iterations: u64,
    /// The sum of the bits that each of those was computed with.
    pub reference_bits: u64,
    /// The squares of those iterations that took the general loop of long multiplication.
    pub looped_squares: u64,
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Work) {
        self.points += other.points;
        self.iterations += other.iterations;
        self.perturbed_iterations += other.perturbed_iterations;
        self.escape_tests += other.escape_tests;
        self.looped_squares += other.looped_squares;
        self.node_visits += other.node_visits;
        self.tile_steps += other.tile_steps;
        self.reference_iterations += other.reference_iterations;
        self.reference_bits += other.reference_bits;
    }
}
