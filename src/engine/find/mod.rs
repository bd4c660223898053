//! Finding the minibrot of lowest period in a view.
//!
//! Its *nucleus* is a c whose orbit is back at 0 after one period. `search` finds that to a
//! fraction of the view, and `refine` to a fraction of the minibrot, which can be as small as the
//! square of the view.

mod refine;
mod search;

use super::View;
use super::number::{Decimal, Wide, WideComplex};
use crate::support::Monitor;
use crate::support::error::Result;

/// The rows that a monitor is told of, in all, while a nucleus is refined.
pub const PROGRESS: usize = 100;

pub struct Nucleus {
    pub period: usize,
    pub center: [Decimal; 2],
    /// That of its minibrot, where the whole set's is 1.
    pub size: Wide,
}

/// The view must be of the Mandelbrot set.
pub fn lowest_minibrot(view: &View, monitor: &Monitor) -> Result<Nucleus> {
    let (period, offset, size) = search::search(view, monitor)?;
    let center = refine::refine(
        add(&view.center, &decimals(offset)),
        period,
        view.radius(),
        size,
        monitor,
    )?;
    Ok(Nucleus {
        period,
        center,
        size,
    })
}

fn decimals(value: WideComplex) -> [Decimal; 2] {
    value.parts().map(|part| Decimal::rounded(part, 15))
}

fn add(a: &[Decimal; 2], b: &[Decimal; 2]) -> [Decimal; 2] {
    [&a[0] + &b[0], &a[1] + &b[1]]
}
