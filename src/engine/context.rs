//! Getting ready to count a view, by the method that its depth needs.

use std::sync::{Arc, Mutex};

use super::deep::{self, Deep, KeptReferences, Reference, Squaring};
use super::simd::Backend;
use super::{Batch, Counting, Engine, Kind, Kinds, Shallow, Symmetry, Transform, View};
use crate::support::Monitor;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::parallel::lock;

/// The most memory for a reference, unless there is another budget: about 230 million steps.
const REFERENCE_BYTES: usize = 4_000_000_000;

type Kernel<T> = fn(&T, Backend, Counting, &mut Batch, &Monitor);

/// The counting loops, for every set, kind of number and back end.
///
/// They take most of the compiler's time, and `julia` needs none of them. So the library names
/// them only in `#[inline]` functions, which are compiled by the programs that call them.
#[derive(Clone, Copy)]
struct Kernels {
    shallow: Kernel<Shallow>,
    deep: Kernel<Deep>,
    squaring: Squaring,
}

/// How much has been computed. Tests read it, to see that a shortcut is really taken.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Work {
    /// The points that have been counted.
    pub points: u64,
    /// The steps of their orbits, past the first few. A skip counts as one at most.
    pub steps: u64,
    /// The steps of reference orbits.
    pub reference_steps: u64,
}

/// What counting needs besides a view: the hardware, a monitor, and the latest reference orbit.
#[derive(Clone)]
pub struct Context {
    pub engine: Engine,
    pub monitor: Monitor,
    kernels: Kernels,
    pub budget: Arc<Budget>,
    /// Clones share this, as do the frames of a film and the stages of the explorer.
    references: Arc<KeptReferences>,
    work: Arc<Mutex<Work>>,
}

impl Context {
    #[inline] // see `Kernels`
    pub fn new(engine: Engine) -> Context {
        let budget = Budget::new(REFERENCE_BYTES);
        Context {
            engine,
            monitor: Monitor::default(),
            kernels: Kernels {
                shallow: Shallow::count,
                deep: deep::count,
                squaring: Squaring::new(),
            },
            references: KeptReferences::new(0, &budget),
            budget,
            work: Arc::default(),
        }
    }

    /// Keeps this many references beside the latest, within `budget`.
    pub fn with_budget(self, budget: Arc<Budget>, references: usize) -> Context {
        Context {
            references: KeptReferences::new(references, &budget),
            budget,
            ..self
        }
    }

    /// The work of this context and its clones so far.
    pub fn work(&self) -> Work {
        *lock(&self.work)
    }

    /// Gets ready to count points of `view`, which for a deep one can take a while.
    pub fn sampler(&self, view: &View, max_iter: u64) -> Result<Sampler> {
        let method = if view.is_deep() {
            Method::Deep(Deep::new(self.reference(view, max_iter)?, view, max_iter))
        } else {
            Method::Shallow(view.shallow())
        };
        Ok(Sampler {
            method,
            kernels: self.kernels,
            max_iter,
            transform: view.transform,
            backend: self.engine.backend,
            monitor: self.monitor.clone(),
            work: self.work.clone(),
        })
    }

    /// The same for samples that are only averaged, as those of a video are. A deep one may then be
    /// a little out of place, which makes it far quicker.
    pub fn rough_sampler(&self, view: &View, max_iter: u64) -> Result<Sampler> {
        let mut sampler = self.sampler(view, max_iter)?;
        if let Method::Deep(deep) = &mut sampler.method {
            deep.roughen(view);
        }
        Ok(sampler)
    }

    /// A reference that suffices for `view`. No step of it is computed twice.
    pub(super) fn reference(&self, view: &View, max_iter: u64) -> Result<Arc<Reference>> {
        let found = match self.references.find(view, max_iter) {
            Some(kept) if kept.suffices(view, max_iter) => return Ok(kept),
            Some(kept) => Arc::try_unwrap(kept).map_or_else(|shared| shared.copy(), Some),
            None => None,
        };
        let mut reference =
            found.unwrap_or_else(|| Reference::new(view, self.squaring(), &self.budget));
        let before = reference.steps();
        let result = reference.extend(view, max_iter, &self.monitor);
        lock(&self.work).reference_steps += reference.steps() - before;
        let reference = Arc::new(reference);
        self.references.put(reference.clone());
        result.map(|()| reference)
    }

    pub(super) fn squaring(&self) -> Squaring {
        self.kernels.squaring
    }
}

/// Counts points of one view.
pub struct Sampler {
    method: Method,
    kernels: Kernels,
    max_iter: u64,
    transform: Transform,
    backend: Backend,
    monitor: Monitor,
    work: Arc<Mutex<Work>>,
}

enum Method {
    Shallow(Shallow),
    Deep(Deep),
}

impl Sampler {
    /// Counts the points of `batch`, and hands `take` each of the wanted `kinds` of count.
    /// They mean nothing once the monitor is cancelled.
    pub fn count(&self, batch: &mut Batch, kinds: Kinds, take: &mut dyn FnMut(Kind, &[f64])) {
        let Sampler {
            kernels,
            max_iter,
            backend,
            ref monitor,
            ..
        } = *self;
        if self.transform != Transform::NONE {
            batch.map(|offset| self.transform.undo(offset));
        }

        match &self.method {
            Method::Shallow(view) => {
                for kind in kinds.iter() {
                    let smooth = kind == Kind::Smooth;
                    (kernels.shallow)(view, backend, Counting { max_iter, smooth }, batch, monitor);
                    take(kind, batch.counts());
                }
            }
            Method::Deep(view) => {
                // The whole set, with offsets for points.
                let plane = Shallow {
                    formula: view.formula(),
                    c: [0.0; 2],
                    center: [0.0; 2],
                    step: [1.0; 2],
                };
                view.mark_inside(batch, max_iter, &|places, max_iter| {
                    let counting = Counting {
                        max_iter,
                        smooth: false,
                    };
                    (kernels.shallow)(&plane, backend, counting, places, monitor);
                });
                let smooth = kinds.smooth;
                (kernels.deep)(view, backend, Counting { max_iter, smooth }, batch, monitor);
                let counts = batch.counts();
                for kind in kinds.iter() {
                    match kind {
                        Kind::Whole => take(kind, &batch.whole[..counts.len()]),
                        Kind::Smooth => take(kind, counts),
                    }
                }
            }
        }
        let mut work = lock(&self.work);
        work.points += batch.counts().len() as u64;
        work.steps += std::mem::take(&mut batch.steps);
    }

    /// The most points for a batch. Where a few points may go on for very long, large batches let
    /// more of those share a vector.
    pub fn batch_size(&self) -> usize {
        match self.method {
            Method::Shallow(_) if self.max_iter >= 50_000 => 8 * Batch::SIZE,
            _ => Batch::SIZE,
        }
    }

    /// Whether both kinds of count cost little more than one.
    pub fn is_deep(&self) -> bool {
        matches!(self.method, Method::Deep(_))
    }

    /// The symmetry of the counts. None is claimed for a deep view.
    pub fn symmetry(&self) -> Option<Symmetry> {
        let Method::Shallow(view) = &self.method else {
            return None;
        };
        let symmetry = view.formula.symmetry(view.c, view.center);
        symmetry
            .filter(|&symmetry| symmetry == Symmetry::HalfTurn || self.transform == Transform::NONE)
    }

    pub(super) fn deep(&self) -> Option<&Deep> {
        match &self.method {
            Method::Deep(deep) => Some(deep),
            Method::Shallow(_) => None,
        }
    }
}
