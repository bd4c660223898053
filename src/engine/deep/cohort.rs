//! The tables that hold a batch's points on their way along the reference.

use crate::engine::points::Points;

/// The points of a deep view that have one kind of number.
#[derive(Default)]
pub struct Cohort {
    /// Those in this pass. The ones at the present node are always the last rows.
    pub walking: Points,
    /// Those for the next.
    pub rebased: Points,
}

/// A batch's tables for deep views.
#[derive(Default)]
pub struct Cohorts {
    pub narrow: Cohort,
    pub wide: Cohort,
    pub aside: Points,
}
