//! Getting ready to count a view, by the method that its depth needs.

use std::sync::{Arc, Mutex};

use super::deep::{Deep, Reference};
use super::simd::Backend;
use super::{Batch, Counting, Engine, Kind, Kinds, Set, Shallow, Symmetry, Turn, View};
use crate::support::Monitor;
use crate::support::error::{Error, Result};
use crate::support::parallel::lock;

/// The longest reference orbit. A step takes 35 bytes, or 105 where wide numbers are needed.
pub const MAX_DEEP_ITER: u64 = 50_000_000;

/// The Mandelbrot set, with offsets for points.
const PLANE: Shallow = Shallow {
    set: Set::Mandelbrot,
    c: [0.0; 2],
    center: [0.0; 2],
    step: [1.0; 2],
};

type Kernel<T> = fn(&T, Backend, Counting, &mut Batch, &Monitor);

/// The counting loops, for every set, kind of number and back end.
///
/// They take most of the compiler's time, and `julia` needs none of them. So the library names
/// them only in `#[inline]` functions, which are compiled by the programs that call them.
#[derive(Clone, Copy)]
struct Kernels {
    shallow: Kernel<Shallow>,
    deep: Kernel<Deep>,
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
    /// Clones share this, as do the frames of a film and the stages of the explorer.
    latest: Arc<Mutex<Option<Arc<Reference>>>>,
    work: Arc<Mutex<Work>>,
}

impl Context {
    #[inline] // see `Kernels`
    pub fn new(engine: Engine) -> Context {
        Context {
            engine,
            monitor: Monitor::default(),
            kernels: Kernels {
                shallow: Shallow::count,
                deep: Deep::count,
            },
            latest: Arc::default(),
            work: Arc::default(),
        }
    }

    /// The work of this context and its clones so far.
    pub fn work(&self) -> Work {
        *lock(&self.work)
    }

    /// Gets ready to count points of `view`, which for a deep one can take a while.
    pub fn sampler(&self, view: &View, max_iter: u64) -> Result<Sampler> {
        let method = match view.is_deep() {
            true => Method::Deep(Deep::new(self.reference(view, max_iter)?, view, max_iter)),
            false => Method::Shallow(view.shallow()),
        };
        Ok(Sampler {
            method,
            kernels: self.kernels,
            max_iter,
            turn: view.turn,
            backend: self.engine.backend,
            monitor: self.monitor.clone(),
            work: self.work.clone(),
        })
    }

    fn reference(&self, view: &View, max_iter: u64) -> Result<Arc<Reference>> {
        if max_iter > MAX_DEEP_ITER {
            let reason = format!("the limit for a deep zoom is {MAX_DEEP_ITER}");
            return Err(Error::setting("max-iter", max_iter, reason));
        }
        let latest = || lock(&self.latest);
        if let Some(reference) = latest().clone().filter(|r| r.serves(view, max_iter)) {
            return Ok(reference);
        }
        *latest() = None; // frees its memory for the new one
        let reference = Arc::new(Reference::new(view, max_iter, &self.monitor)?);
        lock(&self.work).reference_steps += reference.steps();
        *latest() = Some(reference.clone());
        Ok(reference)
    }
}

/// Counts points of one view.
pub struct Sampler {
    method: Method,
    kernels: Kernels,
    max_iter: u64,
    turn: Turn,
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
        if self.turn != Turn::NONE {
            batch.map(|offset| self.turn.undo(offset));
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
                if let Some(minibrot) = &view.minibrot {
                    minibrot.remove_inside(batch, max_iter, |places, max_iter| {
                        let smooth = false;
                        (kernels.shallow)(
                            &PLANE,
                            backend,
                            Counting { max_iter, smooth },
                            places,
                            monitor,
                        );
                    });
                }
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

    /// Whether both kinds of count cost little more than one.
    pub fn is_deep(&self) -> bool {
        matches!(self.method, Method::Deep(_))
    }

    /// The symmetry of the counts. None is claimed for a deep view.
    pub fn symmetry(&self) -> Option<Symmetry> {
        let Method::Shallow(view) = &self.method else {
            return None;
        };
        let symmetry = view.set.symmetry(view.c, view.center);
        symmetry.filter(|&symmetry| symmetry == Symmetry::HalfTurn || self.turn == Turn::NONE)
    }

    /// Whether the reference orbit, if there is one, shows that all of `view` is inside the set.
    pub(super) fn is_trapped(&self, view: &View) -> bool {
        matches!(&self.method, Method::Deep(deep) if deep.reference.traps(view, self.max_iter))
    }
}
