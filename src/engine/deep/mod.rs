//! Deep zoom by perturbation.
//!
//! One reference orbit Z, the centre's, is computed with all the digits that it needs. A pixel
//! follows only its small difference z from that orbit: `z -> (2Z + z) z + dc`.
//!
//! - When Z + z is much nearer to 0 than Z is, z has lost the digits that matter. The pixel is
//!   then *rebased*: Z + z becomes its difference from the orbit of 0, at that orbit's start.
//! - While z is so small that z² does not matter, whole runs of steps are one linear map (`skip`).
//! - Differences too small for doubles start as [`Wide`] numbers, and change over as they grow.
//! - Points inside a minibrot, or caught by a Julia set's cycle, are not followed to max-iter.
//!
//! The theory is in Claude Heiland-Allen's "Deep Zoom", which credits rebasing and bilinear
//! approximation to Zhuoran.

mod cohort;
mod delta;
mod exact;
mod leaf;
mod minibrot;
mod reference;
mod skip;
mod trap;
mod walk;

use std::sync::Arc;

use cohort::Cohorts;
pub use exact::ExactOrbit;
use minibrot::MinibrotInView;
pub use reference::Reference;

use super::formula::norm;
use super::number::Wide;
use super::points::C;
use super::simd::{Backend, Task, Vector};
use super::{Batch, Counting, INSIDE, View};
use crate::support::Monitor;

/// The column of the steps that a point had behind it when it was last rebased.
const BASE: usize = C + 2;

/// The steps between two looks at whether a point can skip.
const LEAF: usize = 16;

/// A view that doubles cannot resolve.
pub struct Deep {
    pub reference: Arc<Reference>,
    /// How the real part changes from column to column, and the imaginary from row to row.
    pub step: [Wide; 2],
    /// Whether differences start too small for doubles.
    pub starts_wide: bool,
    /// The last step of the first pass, and that of the later ones.
    ends: [usize; 2],
    pub minibrot: Option<MinibrotInView>,
}

impl Deep {
    pub fn new(reference: Arc<Reference>, view: &View, max_iter: u64) -> Deep {
        let ends = [reference.first().end(view), reference.critical.end(view)];
        Deep {
            minibrot: MinibrotInView::choose(
                &reference.minibrots,
                view,
                ends[0].min(max_iter as usize),
            ),
            reference,
            step: view.step,
            starts_wide: view.starts_wide(),
            ends,
        }
    }

    /// Finds the whole counts of `batch`, and smooth ones if they are wanted.
    /// The counts mean nothing once `monitor` is cancelled.
    #[inline] // see `Kernels`
    pub fn count(
        &self,
        backend: Backend,
        counting: Counting,
        batch: &mut Batch,
        monitor: &Monitor,
    ) {
        let run = |batch: &mut Batch, slack| {
            backend.run(DeepTask {
                view: self,
                counting,
                slack,
                cohorts: Cohorts::default(),
                batch,
                monitor,
            });
        };
        run(batch, 0.0);

        // Around c = -2, orbits cross radius 2 by less than a double can tell, and then linger.
        // Their smooth counts need perturbation up to a wider radius.
        if counting.smooth && (norm(self.reference.c) - 4.0).abs() < 1e-9 {
            let first = batch.counts().to_vec();
            run(batch, 1.0);
            for (count, first) in batch.counts.iter_mut().zip(first) {
                if *count == INSIDE {
                    *count = first;
                }
            }
        }
    }
}

/// One batch on its way through the reference.
struct DeepTask<'a> {
    view: &'a Deep,
    counting: Counting,
    /// How far `|z|²` may pass 4 before the point is handed over as escaped.
    slack: f64,
    cohorts: Cohorts,
    batch: &'a mut Batch,
    monitor: &'a Monitor,
}

impl Task for DeepTask<'_> {
    const NEEDS_REGISTERS: bool = true;

    fn run<V: Vector, S: Vector>(self) {
        match self.view.reference.set().folds() {
            true => self.walk::<V, S, true>(),
            false => self.walk::<V, S, false>(),
        }
    }
}
