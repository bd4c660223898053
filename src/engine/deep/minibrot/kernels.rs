//! The vector loops that a deep view calls.

use super::disc_proof::DiscProof;
use super::way_out::WayOut;
use crate::engine::batch::{Batch, Counting};
use crate::engine::deep::pixels::{HeadStarts, PixelInputs, PixelScratch, follow_pixels};
use crate::engine::shallow::ShallowScratch;
use crate::engine::view::ShallowView;

/// The vector loops that a deep view calls. They are function pointers for the reason that
/// `sampler::Kernels` gives.
#[derive(Clone, Copy)]
pub struct DeepKernels {
    pub shallow: fn(&ShallowView, Counting, &mut Batch, &mut ShallowScratch),
    pub pixels: fn(&PixelInputs, &HeadStarts, Counting, &mut Batch, &mut PixelScratch),
    pub way_out: fn(WayOut),
    pub disc_proof: fn(DiscProof),
}

impl DeepKernels {
    #[inline] // see `Kernels`
    pub fn new() -> DeepKernels {
        DeepKernels {
            shallow: ShallowView::count,
            pixels: follow_pixels,
            way_out: |task| task.counting.backend.run(task),
            disc_proof: |task| task.counting.backend.run(task),
        }
    }
}
