//! What shading and texture need to know of samples, besides their colours.

use std::ops::Range;

use super::shading::{Slope, push_slopes};
use super::texture::{Stripe, push_stripes};
use super::{Colors, Texture};
use crate::engine::CountGrid;

/// A run of samples. What the colours have no use for is left empty.
#[derive(Default)]
pub struct Surface {
    slopes: Vec<Slope>,
    stripes: Vec<Stripe>,
}

/// A surface from one of its samples on.
#[derive(Clone, Copy)]
pub struct SurfacePart<'a> {
    pub(super) slopes: &'a [Slope],
    pub(super) stripes: &'a [Stripe],
}

impl Surface {
    /// The memory that a sample takes.
    pub fn sample_bytes(colors: &Colors) -> usize {
        let slope = usize::from(colors.has_surface()) * size_of::<Slope>();
        let stripe = usize::from(colors.texture == Texture::Lines) * size_of::<Stripe>();
        slope + stripe
    }

    /// Adds some columns of a row. `counts` must have their neighbours all round.
    pub fn push(&mut self, colors: &Colors, counts: &CountGrid, columns: &Range<i64>, row: i64) {
        if colors.has_surface() {
            push_slopes(colors.shading, counts, columns, row, &mut self.slopes);
        }
        if colors.texture == Texture::Lines {
            push_stripes(counts, columns, row, &mut self.stripes);
        }
    }

    pub fn clear(&mut self) {
        self.slopes.clear();
        self.stripes.clear();
    }

    pub fn shrink_to_fit(&mut self) {
        self.slopes.shrink_to_fit();
        self.stripes.shrink_to_fit();
    }

    pub fn from(&self, first: usize) -> SurfacePart<'_> {
        SurfacePart {
            slopes: self.slopes.get(first..).unwrap_or_default(),
            stripes: self.stripes.get(first..).unwrap_or_default(),
        }
    }
}
