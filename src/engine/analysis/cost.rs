//! What a survey's rounds cost, and how much they may cost.
//!
//! Costs are counted, not timed, so that all machines choose alike. Their unit is about a nanosecond on one core.

use super::scattered::distinct;
use crate::engine::batch::Work;
use crate::engine::deep::{Outlook, reference_iteration_cost};
use crate::engine::view::View;

/// The most that one round may cost while no point has escaped.
pub const BLANK_BUDGET: f64 = 6e9;

/// The most that one round of scouts may cost.
pub const SCOUTING_BUDGET: f64 = 2e7;

/// The part of a picture's budget that does not depend on its size.
const BUDGET_PER_PICTURE: f64 = 1.5e9;

/// What each pixel adds to a picture's budget.
const BUDGET_PER_PIXEL: f64 = 15e3;

/// The cost of one iteration of a point in a shallow view, in power 2.
const SHALLOW_ITERATION_COST: f64 = 0.5;

/// The cost of one iteration or BLA of a point in a deep view, in power 2.
const DEEP_ITERATION_COST: f64 = 0.8;

/// The cost of a cohort's visit to a node of the BLA tree, besides its iterations.
const NODE_VISIT_COST: f64 = 30.0;

/// The most that one round of a view's survey may cost. A larger picture is worth a longer search.
pub fn picture_budget(view: &View) -> f64 {
    BUDGET_PER_PICTURE + BUDGET_PER_PIXEL * (view.size[0] * view.size[1]) as f64
}

/// The cost of following one point of a shallow view to this `limit`. The shallow loop's work differs between
/// CPUs, so the point is charged in full even if it can be proved inside.
pub fn shallow_point_cost(view: &View, limit: u64) -> f64 {
    SHALLOW_ITERATION_COST * limit as f64 * f64::from(view.formula.power - 1)
}

/// The mean cost of these `pixels` of a deep view, which took this `work` together.
pub fn deep_point_cost(view: &View, pixels: &[usize], work: Work) -> f64 {
    let total = DEEP_ITERATION_COST * work.perturbed_iterations as f64
        + NODE_VISIT_COST * work.node_visits as f64;
    let mean = total / distinct(pixels).len().max(1) as f64;
    mean.max(DEEP_ITERATION_COST) * f64::from(view.formula.power - 1)
}

/// The cost of extending a view's reference to this `limit`. A shallow view has no `outlook`, and no reference.
pub fn reference_cost(view: &View, outlook: Option<Outlook>, limit: u64) -> f64 {
    match outlook {
        Some(outlook) if !outlook.is_complete => {
            limit.saturating_sub(outlook.iterations as u64) as f64 * reference_iteration_cost(view)
        }
        _ => 0.0,
    }
}
