//! Vectors of doubles. Kernels are written once, over [`Vector`], and each CPU supplies that trait.
//!
//! Every back end rounds every operation alike, so all give the same results bit for bit.
//!
//! # Soundness
//! The types that need a CPU feature are private to this module. Other code meets them only as
//! the parameter of [`Task::run`], which [`Backend::run`] calls after detecting that feature.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod backend;
mod fused;
mod lanes;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod macros;
#[cfg(target_arch = "aarch64")]
mod neon;
mod pack;
mod scalar;
#[cfg(test)]
mod tests;
mod vector;

pub use backend::{Backend, Task};
pub use lanes::Lanes;
pub(crate) use vector::vectorized;
pub use vector::{LINE, MAX_LANES, Mask, Real, Vector, cache_line_start, small_index};

/// Makes the calling function align its stack to a cache line. Vectors that do not fit the registers are kept
/// on the stack, and one that straddles two cache lines is slow to read back.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn align_stack() {
    #[repr(align(64))]
    struct Line(#[expect(dead_code, reason = "only its place matters")] u8);
    std::hint::black_box(&mut Line(0));
}
