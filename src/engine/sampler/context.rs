//! Getting ready to count a view, by the method that its depth needs.

use std::sync::{Arc, Mutex};

use super::hardware::Hardware;
use crate::engine::batch::{Batch, Channel, Channels, Counting};
use crate::engine::deep::{Deep, Loops, Needs, Precision, Reference, ReferenceCache, Squaring};
use crate::engine::escaped::Ending;
use crate::engine::formula::Symmetry;
use crate::engine::shallow::Shallow;
use crate::engine::shortcuts::{Shortcut, Shortcuts};
use crate::engine::simd::Backend;
use crate::engine::view::{Transform, View};
use crate::support::Monitor;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::parallel::lock;

/// The most memory for a reference, unless there is another budget: about 230 million steps.
const REFERENCE_BYTES: usize = 4_000_000_000;

/// From this max-iter on, shallow views are counted in batches of this size.
const LONG_ORBIT: u64 = 50_000;
const LARGE_BATCH: usize = 8 * Batch::SIZE;

/// The counting loops, for every set, kind of number and back end.
///
/// They take most of the compiler's time, and `julia` needs none of them. So the library names
/// them only in `#[inline]` functions, which are compiled by the programs that call them.
#[derive(Clone, Copy)]
struct Kernels {
    shallow: fn(&Shallow, Counting, &mut Batch),
    deep: Loops,
    ending: fn(&Ending, Channel, Counting, &mut Batch),
    squaring: Squaring,
}

/// How much has been computed. Tests read it, to see that a shortcut is really taken.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Work {
    /// The points that have been counted.
    pub points: u64,
    /// The steps of their orbits, past the first few. A skip counts as one at most.
    pub steps: u64,
    /// The times that a group of deep points set out together over a skip or a leaf. The fewer, the
    /// fuller the vectors.
    pub node_visits: u64,
    /// The steps of reference orbits.
    pub reference_steps: u64,
    /// The sum of the bits that each of those was taken with.
    pub reference_bits: u64,
}

/// What counting needs besides a view: the hardware, a monitor, and the latest reference orbit.
#[derive(Clone)]
pub struct Context {
    pub hardware: Hardware,
    pub monitor: Monitor,
    pub shortcuts: Shortcuts,
    kernels: Kernels,
    pub budget: Arc<Budget>,
    /// Clones share this, as do the frames of a film and the stages of the explorer.
    references: Arc<ReferenceCache>,
    work: Arc<Mutex<Work>>,
}

impl Context {
    #[inline] // see `Kernels`
    pub fn new(hardware: Hardware) -> Context {
        let budget = Budget::new(REFERENCE_BYTES);
        Context {
            hardware,
            monitor: Monitor::default(),
            shortcuts: Shortcuts::ALL,
            kernels: Kernels {
                shallow: Shallow::count,
                deep: Loops::new(),
                ending: Ending::count,
                squaring: Squaring::new(hardware.backend),
            },
            references: ReferenceCache::new(0, &budget),
            budget,
            work: Arc::default(),
        }
    }

    /// Keeps this many references beside the latest, within `budget`.
    pub fn with_budget(self, budget: Arc<Budget>, references: usize) -> Context {
        Context {
            references: ReferenceCache::new(references, &budget),
            budget,
            ..self
        }
    }

    /// Switches a shortcut off. The references that were made with it are forgotten.
    pub fn without(self, shortcut: Shortcut) -> Context {
        Context {
            shortcuts: self.shortcuts.without(shortcut),
            references: ReferenceCache::new(0, &self.budget),
            ..self
        }
    }

    /// The work of this context and its clones so far.
    pub fn work(&self) -> Work {
        *lock(&self.work)
    }

    /// Gets ready to count points of `view`, which for a deep one can take a while.
    pub fn sampler(&self, view: &View, max_iter: u64) -> Result<Sampler> {
        self.sampler_with(view, max_iter, Precision::Exact)
    }

    pub fn sampler_with(
        &self,
        view: &View,
        max_iter: u64,
        precision: Precision,
    ) -> Result<Sampler> {
        let mut rows_below = 0.0;
        let method = if view.is_deep() {
            let moved = view.moved_onto_the_fold();
            let view = moved.as_ref().map_or(view, |(view, _)| view);
            rows_below = moved.as_ref().map_or(0.0, |&(_, rows)| rows);
            let reference = self.reference(view, max_iter)?;
            let needs = Needs {
                view,
                max_iter,
                precision: if self.shortcuts.has(Shortcut::VideoTolerance) {
                    precision
                } else {
                    Precision::Exact
                },
                shortcuts: self.shortcuts,
            };
            Method::Deep(Box::new(Deep::new(reference, &needs)))
        } else {
            Method::Shallow(view.shallow())
        };
        Ok(Sampler {
            method,
            kernels: self.kernels,
            max_iter,
            transform: view.transform,
            rows_below,
            backend: self.hardware.backend,
            shortcuts: self.shortcuts,
            monitor: self.monitor.clone(),
            work: self.work.clone(),
        })
    }

    /// A reference that suffices for `view`. No step of it is computed twice.
    pub fn reference(&self, view: &View, max_iter: u64) -> Result<Arc<Reference>> {
        let found = match self.references.find(view, max_iter) {
            Some(cached) if cached.suffices(view, max_iter) => return Ok(cached),
            Some(cached) => Arc::try_unwrap(cached).map_or_else(|shared| shared.copy(), Some),
            None => None,
        };
        let mut reference =
            found.unwrap_or_else(|| Reference::new(view, self.squaring(), &self.budget));
        let [steps, bits] = [reference.iterations(), reference.bits_spent()];
        let result = reference.extend(view, max_iter, &self.monitor);
        lock(&self.work).reference_steps += reference.iterations() - steps;
        lock(&self.work).reference_bits += reference.bits_spent() - bits;
        let reference = Arc::new(reference);
        self.references.put(reference.clone());
        result.map(|()| reference)
    }

    /// Takes note of steps that no sampler took.
    pub fn add_steps(&self, steps: u64) {
        lock(&self.work).steps += steps;
    }

    pub fn squaring(&self) -> Squaring {
        self.kernels.squaring.with_shortcuts(self.shortcuts)
    }
}

/// Counts points of one view.
pub struct Sampler {
    method: Method,
    kernels: Kernels,
    max_iter: u64,
    transform: Transform,
    /// How far the view's centre lies below that of its reference, in pixels before the transform.
    rows_below: f64,
    backend: Backend,
    shortcuts: Shortcuts,
    monitor: Monitor,
    work: Arc<Mutex<Work>>,
}

enum Method {
    Shallow(Shallow),
    Deep(Box<Deep>),
}

impl Sampler {
    /// Counts the points of `batch`, and hands `take` each of the wanted `channels` of count.
    /// They mean nothing once the monitor is cancelled.
    pub fn count(
        &self,
        batch: &mut Batch,
        channels: Channels,
        take: &mut dyn FnMut(Channel, &[f64]),
    ) {
        let counting = Counting {
            max_iter: self.max_iter,
            channels,
            backend: self.backend,
            shortcuts: self.shortcuts,
            monitor: &self.monitor,
        };
        batch.steps = 0;
        batch.node_visits = 0;
        batch.perturbed_steps = 0;
        if self.transform != Transform::NONE {
            batch.map(|offset| self.transform.undo(offset));
        }
        if self.rows_below != 0.0 {
            batch.map(|[across, down]| [across, down + self.rows_below]);
        }
        let ending = match &self.method {
            Method::Shallow(view) => {
                (self.kernels.shallow)(view, counting, batch);
                view.ending()
            }
            Method::Deep(view) => {
                view.count(self.kernels.deep, counting, batch);
                view.ending()
            }
        };
        for channel in channels.iter() {
            if channel != Channel::Whole {
                (self.kernels.ending)(&ending, channel, counting, batch);
            }
            take(channel, batch.counts());
        }
        let mut work = lock(&self.work);
        work.points += batch.counts().len() as u64;
        work.steps += batch.steps;
        work.node_visits += batch.node_visits;
    }

    /// The most points for a batch. Where a few points may go on for very long, large batches let
    /// more of those share a vector.
    pub fn batch_size(&self) -> usize {
        match self.method {
            Method::Shallow(_) if self.max_iter >= LONG_ORBIT => LARGE_BATCH,
            _ => Batch::SIZE,
        }
    }

    /// Whether all kinds of count cost little more than one.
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
            .filter(|_| self.shortcuts.has(Shortcut::Mirroring))
            .filter(|&symmetry| symmetry == Symmetry::HalfTurn || self.transform == Transform::NONE)
    }

    pub fn deep(&self) -> Option<&Deep> {
        match &self.method {
            Method::Deep(deep) => Some(deep),
            Method::Shallow(_) => None,
        }
    }
}
