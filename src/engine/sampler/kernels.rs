//! The vector loops, behind function pointers.

use crate::engine::deep::{DeepKernels, Squaring, TileKernels};
use crate::engine::escaped::ChannelTask;
use crate::engine::simd::Backend;

/// The counting loops, for every set, kind of number and back end.
///
/// They take most of the compiler's time, and the program `julia` needs none of them. Rust compiles generic and
/// `#[inline]` code only in the crate that uses it. So the library names these loops only in `#[inline]`
/// functions, which lead from `Renderer::new` to here, and calls them through pointers everywhere else.
/// Then only `fractals` compiles them. Naming one in an ordinary function would undo that without a warning,
/// which `tests/julia/first_build.rs` guards against.
///
/// `cargo test` builds three programs that draw, and each would compile the loops again. So in a build with
/// debug assertions, the chain of `#[inline]` ends here, and the library compiles them once for all.
///
/// [`DeepKernels`], [`TileKernels`] and [`Squaring`] are parts of this table. They are declared beside the code that calls them.
#[derive(Clone, Copy)]
pub struct Kernels {
    /// The loops of a deep view. They include the shallow loop, which a deep view calls too.
    pub deep: DeepKernels,
    pub tiles: TileKernels,
    /// The last iterations of escaped points, for smooth counts and field lines.
    pub channel: fn(ChannelTask),
    pub squaring: Squaring,
}

impl Kernels {
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn new(backend: Backend) -> Kernels {
        Kernels {
            deep: DeepKernels::new(),
            tiles: TileKernels::new(),
            channel: |task| task.counting.backend.run(task),
            squaring: Squaring::new(backend),
        }
    }
}
