//! The most iterations a second that this CPU can compute, for the benchmark.

use std::hint::black_box;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::engine::formula::{Square, iterate};
use crate::engine::sampler::Hardware;
use crate::engine::simd::{Task, Vector, vectorized};
use crate::support::parallel;

/// Computes `z² + c`, with no test for escape, `iterations` times in every lane of every core.
/// Returns the total number of iterations. No renderer can be faster, so the benchmark compares
/// ours with this rate.
#[inline] // only the benchmark compiles this
pub fn bare_recurrence(iterations: u64) -> u64 {
    struct Bare<'a> {
        iterations: u64,
        total: &'a AtomicU64,
    }
    impl Task for Bare<'_> {
        fn run<V: Vector, S: Vector>(self) {
            vectorized!(V, {
                let c = black_box([V::splat(-0.123), V::splat(0.745)]);
                let mut z = black_box(c);
                for _ in 0..self.iterations {
                    z = iterate(Square::PLAIN, z, c);
                }
                black_box(z);
            });
            self.total
                .fetch_add(self.iterations * V::LANES as u64, Relaxed);
        }
    }
    let hardware = Hardware::detect();
    let total = AtomicU64::new(0);
    parallel::for_each(hardware.threads, 0..hardware.threads, |(): &mut (), _| {
        hardware.backend.run(Bare {
            iterations,
            total: &total,
        })
    });
    total.into_inner()
}
