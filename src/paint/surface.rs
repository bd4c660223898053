//! What shading and texture need to know of samples, besides their colours.

use std::ops::Range;

use super::light::Light;
use super::shading::{Shading, Slope, push_slopes};
use super::texture::{Stripe, draw_stripes, push_stripes};
use super::{Colors, Texture};
use crate::engine::CountGrid;
use crate::engine::simd::{Task, Vector, vectorized};

/// The slopes and stripes of a run of samples. A list that the colour settings do not need stays
/// empty.
#[derive(Default)]
pub struct Surface {
    slopes: Vec<Slope>,
    stripes: Vec<Stripe>,
}

/// The part of a [`Surface`] from one of its samples to its end.
#[derive(Clone, Copy)]
pub struct SurfacePart<'a> {
    slopes: &'a [Slope],
    stripes: &'a [Stripe],
}

impl Surface {
    /// The memory that one sample takes, in bytes.
    pub fn sample_bytes(colors: &Colors) -> usize {
        let slope = usize::from(colors.has_surface()) * size_of::<Slope>();
        let stripe = usize::from(colors.texture == Texture::Lines) * size_of::<Stripe>();
        slope + stripe
    }

    /// Appends the samples in these `columns` of a `row`. `counts` must reach one sample further on
    /// every side.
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

/// Draws a surface's texture on its lights, and then shades them. A video does that for every
/// frame, so it is compiled for each back end. All back ends give the same bits.
pub struct SurfaceTask<'a> {
    pub surface: SurfacePart<'a>,
    pub shading: Shading,
    /// The factor that turns a slope's steepness into iterations of power 2 per pixel.
    pub samples: f32,
    /// The factor that turns a slope's steepness into iterations of power 2 per sample of the
    /// picture.
    pub stripe_spacing: f32,
    /// The cosine and the sine of the clockwise angle by which the samples are turned.
    pub turn: [f32; 2],
    pub lights: &'a mut [Light],
}

impl Task for SurfaceTask<'_> {
    fn run<V: Vector, S: Vector>(self) {
        let SurfacePart { slopes, stripes } = self.surface;
        vectorized!(S, {
            draw_stripes(stripes, slopes, self.stripe_spacing, self.lights);
            self.shading
                .apply(slopes, self.samples, self.turn, self.lights);
        });
    }
}
