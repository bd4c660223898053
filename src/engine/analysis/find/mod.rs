//! Finding the minibrot of lowest period in a view.
//!
//! Its *nucleus* is a c whose orbit is back at 0 after one period. `search` finds that to a
//! fraction of the view, and `refine` to a fraction of the minibrot, which can be as small as the
//! square of the view.

mod frame;
mod point;
mod refine;
mod search;

use crate::engine::number::{Decimal, FloatExp};
use crate::engine::sampler::Context;
use crate::engine::view::View;
use crate::support::error::Result;
use point::{add, decimals};
use refine::refine;
use search::{Found, search};

pub use refine::PROGRESS;

pub struct Nucleus {
    pub period: usize,
    pub center: [Decimal; 2],
    /// The size of the nucleus's minibrot, where the whole set's is 1.
    pub size: FloatExp,
}

/// The nucleus of lowest period in `view`, which must be of the Mandelbrot set.
pub fn lowest_minibrot(view: &View, context: &Context) -> Result<Nucleus> {
    let Found {
        period,
        offset,
        size,
    } = search(view, context)?;
    let center = refine(
        add(&view.center, &decimals(offset)),
        view.formula,
        period,
        view.radius(),
        size,
        context,
    )?;
    Ok(Nucleus {
        period,
        center,
        size,
    })
}
