//! Counted work, which unlike time does not depend on the load of the machine.

use std::ops::AddAssign;

/// Counts of the work that has been done. Tests read them to see that a shortcut is really taken,
/// and surveys estimate their costs from them. They depend on how points are put into batches.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Work {
    /// The number of points that have been counted.
    pub points: u64,
    /// The iterations of all points, except the first 12 of each shallow orbit. Each BLA that is
    /// tested counts as one iteration.
    pub iterations: u64,
    /// The tests for escape that the shallow loop made during `iterations`.
    pub escape_tests: u64,
    /// The part of `iterations` that was done by perturbation. Like `node_visits`, it is the same
    /// on every CPU, unless a deep view is allowed to prove points inside.
    pub perturbed_iterations: u64,
    /// The number of visits of cohorts to nodes of the BLA tree. Fewer visits for the same points mean larger
    /// cohorts, and so fuller vectors.
    pub node_visits: u64,
    /// The iterations and BLAs that families of tiles took, counted once for a whole family. They
    /// are not part of `iterations`.
    pub tile_steps: u64,
    /// The iterations of reference orbits.
    pub reference_iterations: u64,
    /// The precision of each reference iteration, in bits, summed over all of them.
    pub reference_bits: u64,
    /// The number of squarings in reference orbits that used the general loop of long
    /// multiplication.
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
