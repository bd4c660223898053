//! The vector loops, behind function pointers.

use crate::engine::batch::{Batch, Channel, Counting};
use crate::engine::deep::{DeepKernels, Squaring};
use crate::engine::escaped::count_channel;
use crate::engine::formula::Formula;
use crate::engine::shallow::ShallowScratch;
use crate::engine::simd::Backend;
use crate::engine::view::ShallowView;

/// The counting loops, for every set, kind of number and back end.
///
/// They take most of the compiler's time, and `julia` needs none of them. Rust compiles generic and
/// `#[inline]` code only in the crate that uses it. So the library names these loops only in `#[inline]`
/// functions, which lead from `Renderer::new` to here, and calls them through pointers everywhere else.
/// Then only `fractals` compiles them. Naming one in an ordinary function would undo that without a warning,
/// which `tests/julia/first_build.rs` guards against.
///
/// [`DeepKernels`] and [`Squaring`] are parts of this table. They are declared beside the code that calls them.
#[derive(Clone, Copy)]
pub struct Kernels {
    pub shallow: fn(&ShallowView, Counting, &mut Batch, &mut ShallowScratch),
    pub deep: DeepKernels,
    pub channel: fn(Formula, [f64; 2], Channel, Counting, &mut Batch),
    pub squaring: Squaring,
}

impl Kernels {
    #[inline]
    pub fn new(backend: Backend) -> Kernels {
        Kernels {
            shallow: ShallowView::count,
            deep: DeepKernels::new(),
            channel: count_channel,
            squaring: Squaring::new(backend),
        }
    }
}
