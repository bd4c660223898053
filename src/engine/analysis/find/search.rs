//! The search for the lowest period, by cells.
//!
//! A disc around a cell's orbit holds the orbits of all its points. No period in the cell is
//! shorter than the first iteration at which that disc holds 0. The cell with the lowest such iteration is
//! tried with Newton's method, and cut in two if that finds no minibrot in the view.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::frame::{Cell, Frame};
use super::orbits::{Candidate, ViewOrbits};
use super::point::{ExactPoint, add, decimals};
use crate::engine::number::FloatExp;
use crate::engine::sampler::Context;
use crate::engine::view::View;
use crate::support::error::{Error, Result};

/// Period 1 is the whole set.
const LEAST_PERIOD: usize = 2;
const MAX_PERIOD: usize = 20_000_000;

/// A cell inside a bulb could be followed for millions of iterations, only to learn that it holds no low
/// period. So orbits stop at a horizon, and the search starts again with a further one if it must.
const FIRST_HORIZON: usize = 1000;
const HORIZON_GROWTH: usize = 8;

/// The search gives up after this many iterations, or this many orbits of the period that it is at.
const MAX_STEPS: usize = 30_000_000;
const MAX_ORBITS: usize = 50;

pub struct Nucleus {
    pub period: usize,
    pub center: ExactPoint,
    /// The size of the nucleus's minibrot, where the whole set's is 1.
    pub size: FloatExp,
}

/// The nucleus of lowest period, whose centre is known only to a fraction of the view.
pub fn search(view: &View, context: &Context) -> Result<Nucleus> {
    let mut horizon = FIRST_HORIZON;
    loop {
        let reference = context.reference(view, horizon as u64)?;
        let cover = reference.critical().cover(view);
        let pass = reference.critical().pass(&cover);
        let mut orbits = ViewOrbits::new(view, pass, horizon, &context.monitor);
        let found = search_up_to(horizon, view, &mut orbits);
        context.add_iterations(orbits.iterations as u64);
        if let Some(found) = found? {
            return Ok(found);
        }
        horizon = MAX_PERIOD.min(HORIZON_GROWTH * horizon);
    }
}

/// `None` if the lowest period is above `horizon`, and there are higher horizons.
fn search_up_to(horizon: usize, view: &View, orbits: &mut ViewOrbits) -> Result<Option<Nucleus>> {
    let frame = Frame::new(view);
    let mut queue = BinaryHeap::new();
    let mut cells = Vec::new();
    let mut fresh = vec![(frame.whole(), LEAST_PERIOD)];
    loop {
        for (cell, least) in fresh.drain(..) {
            if let Some(Candidate { period, is_linear }) = orbits.first_period(cell, least)? {
                queue.push(Reverse((period, cells.len())));
                cells.push((cell, is_linear));
            }
        }
        let Some(Reverse((period, index))) = queue.pop() else {
            return Err(Error::Failed("there is no minibrot in this view".into()));
        };
        let (cell, is_linear) = cells[index];
        if period > horizon && horizon < MAX_PERIOD {
            return Ok(None);
        }
        let is_spent = orbits.iterations > MAX_STEPS.max(MAX_ORBITS * period);
        if period > MAX_PERIOD || is_spent {
            let none = format!("there is no minibrot with a period below {period} in this view");
            return Err(Error::Failed(none + ", and the search ends there"));
        }
        if let Some(place) = orbits.newton(cell, period)?
            && frame.shows(Cell::point(place))
            && let Some(size) = orbits.minibrot_size(place, period)?
        {
            let center = add(&view.center, &decimals(orbits.offset(place)));
            return Ok(Some(Nucleus {
                period,
                center,
                size,
            }));
        }

        let axis = usize::from(cell.reach[1] > cell.reach[0]);
        if is_linear || cell.reach[axis] < orbits.smallest {
            fresh.push((cell, period + 1)); // it has no other nucleus of this period
            continue;
        }
        for side in [-1.0, 1.0] {
            let mut half = cell;
            half.reach[axis] /= 2.0;
            half.middle[axis] += side * half.reach[axis];
            if frame.shows(half) {
                fresh.push((half, period));
            }
        }
    }
}
