//! Finding the minibrot of lowest period in a view.
//!
//! Its *nucleus* is a c whose orbit is back at 0 after one period. `search` finds that to a
//! fraction of the view, and `refine` to a fraction of the minibrot, which can be as small as the
//! square of the view.

mod frame;
mod orbits;
mod point;
mod refine;
mod search;

use crate::engine::sampler::Context;
use crate::engine::view::View;
use crate::support::error::Result;
use refine::refine;
use search::search;

pub use refine::FIND_PROGRESS;
pub use search::Nucleus;

/// The nucleus of lowest period in `view`, which must be of the Mandelbrot set.
pub fn lowest_minibrot(view: &View, context: &Context) -> Result<Nucleus> {
    let mut nucleus = search(view, context)?;
    nucleus.center = refine(&nucleus, view, context)?;
    Ok(nucleus)
}
