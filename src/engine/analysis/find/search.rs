//! The search for the lowest period, by cells.
//!
//! A *cell* is a rectangular part of the view. A disc around the orbit of the cell's middle holds the orbits
//! of all its points. No period in the cell is shorter than the first iteration at which that disc holds 0.
//! The cell with the lowest such iteration is tried with Newton's method, and cut in two if that finds no
//! minibrot in the view.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::frame::{Cell, Frame};
use super::orbits::{Candidate, ViewOrbits};
use super::point::{ExactPoint, add, decimals};
use crate::engine::number::FloatExp;
use crate::engine::sampler::Context;
use crate::engine::view::View;
use crate::support::error::{Error, Result};

/// The lowest period that is searched for. Period 1 is the whole set.
const LEAST_PERIOD: usize = 2;

/// The highest period that is searched for.
const MAX_PERIOD: usize = 20_000_000;

/// The first *horizon*: the iteration at which orbits are cut off.
///
/// A cell inside a bulb could be followed for millions of iterations, only to learn that it holds no low
/// period. So the search starts with a near horizon, and starts again with a further one if it must.
const FIRST_HORIZON: usize = 1000;

/// The factor between one horizon and the next.
const HORIZON_GROWTH: usize = 8;

/// The search's budget, in iterations. For a long period, [`MAX_ORBITS`] allows more.
const MAX_ITERATIONS: usize = 30_000_000;

/// The search's budget for a long period, in orbits of that period.
const MAX_ORBITS: usize = 50;

/// The centre of a minibrot: a c whose orbit is back at 0 after `period` iterations.
pub struct Nucleus {
    pub period: usize,
    pub center: ExactPoint,
    /// The size of the nucleus's minibrot, where the whole set's is 1.
    pub size: FloatExp,
}

/// Finds the nucleus of lowest period in `view`. Its centre is accurate only to a fraction of the view.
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

/// Searches with one horizon. Returns `None` if the lowest period is above `horizon`, and a further
/// horizon is left to try.
fn search_up_to(horizon: usize, view: &View, orbits: &mut ViewOrbits) -> Result<Option<Nucleus>> {
    let frame = Frame::new(view);
    // The cells that may hold a nucleus. The queue has their periods and indices, lowest period first.
    let mut cells = Vec::new();
    let mut queue = BinaryHeap::new();
    // The cells that are yet to be followed, each with the least period that it can still hold.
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
        let is_spent = orbits.iterations > MAX_ITERATIONS.max(MAX_ORBITS * period);
        if period > MAX_PERIOD || is_spent {
            return Err(Error::Failed(format!(
                "there is no minibrot with a period below {period} in this view, and the search ends there"
            )));
        }
        if let Some(place) = orbits.newton(cell, period)?
            && frame.shows(Cell::point(place))
            && let Some(size) = orbits.minibrot_size(place, period)?
        {
            return Ok(Some(Nucleus {
                period,
                center: add(&view.center, &decimals(orbits.offset(place))),
                size,
            }));
        }

        if is_linear || cell.reach[cell.longer_axis()] < orbits.least_reach {
            // The cell has no other nucleus of this period.
            fresh.push((cell, period + 1));
        } else {
            let visible = cell.halves().into_iter().filter(|&half| frame.shows(half));
            fresh.extend(visible.map(|half| (half, period)));
        }
    }
}
