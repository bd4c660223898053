//! Getting ready to count a view, by the method that its depth needs.

use std::sync::{Arc, Mutex, PoisonError};

use super::deep::{Deep, Reference};
use super::simd::Backend;
use super::{Batch, Counting, Engine, Monitor, Shallow, Symmetry, View};
use crate::error::{Error, Result};

/// The longest reference orbit. A step takes 35 bytes, or 105 where wide numbers are needed.
const MAX_DEEP_ITER: u64 = 50_000_000;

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

/// What counting needs besides a view: the hardware, a monitor, and the latest reference orbit.
#[derive(Clone)]
pub struct Workshop {
    pub engine: Engine,
    pub monitor: Monitor,
    kernels: Kernels,
    /// Clones share this, as do the frames of a film and the stages of the explorer.
    latest: Arc<Mutex<Option<Arc<Reference>>>>,
}

impl Workshop {
    #[inline] // see `Kernels`
    pub fn new(engine: Engine) -> Workshop {
        Workshop {
            engine,
            monitor: Monitor::default(),
            kernels: Kernels {
                shallow: Shallow::count,
                deep: Deep::count,
            },
            latest: Arc::default(),
        }
    }

    /// Gets ready to count points of `view`, which for a deep one can take a while.
    pub fn sampler(&self, view: &View, counting: Counting) -> Result<Sampler> {
        let method = match view.is_deep() {
            true => Method::Deep(Deep {
                reference: self.reference(view, counting.max_iter)?,
                step: view.step,
                starts_wide: view.starts_wide(),
            }),
            false => Method::Shallow(view.shallow()),
        };
        Ok(Sampler {
            method,
            kernels: self.kernels,
            counting,
            backend: self.engine.backend,
            monitor: self.monitor.clone(),
        })
    }

    fn reference(&self, view: &View, max_iter: u64) -> Result<Arc<Reference>> {
        if max_iter > MAX_DEEP_ITER {
            let reason = format!("the limit for a deep zoom is {MAX_DEEP_ITER}");
            return Err(Error::setting("max-iter", max_iter, reason));
        }
        let latest = || self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(reference) = latest().clone().filter(|r| r.serves(view, max_iter)) {
            return Ok(reference);
        }
        *latest() = None; // frees its memory for the new one
        let reference = Arc::new(Reference::new(view, max_iter, &self.monitor)?);
        *latest() = Some(reference.clone());
        Ok(reference)
    }
}

/// Counts points of one view.
pub struct Sampler {
    method: Method,
    kernels: Kernels,
    counting: Counting,
    backend: Backend,
    monitor: Monitor,
}

enum Method {
    Shallow(Shallow),
    Deep(Deep),
}

impl Sampler {
    /// Counts the points of `batch`. The counts mean nothing once the monitor is cancelled.
    pub fn count(&self, batch: &mut Batch) {
        let Kernels { shallow, deep } = self.kernels;
        match &self.method {
            Method::Shallow(view) => {
                shallow(view, self.backend, self.counting, batch, &self.monitor)
            }
            Method::Deep(view) => deep(view, self.backend, self.counting, batch, &self.monitor),
        }
    }

    /// The symmetry of the counts. None is claimed for a deep view.
    pub fn symmetry(&self) -> Option<Symmetry> {
        match &self.method {
            Method::Shallow(view) => view.set.symmetry(view.c, view.center),
            Method::Deep(_) => None,
        }
    }

    /// Whether the reference orbit, if there is one, shows that all of `view` is inside the set.
    pub(super) fn is_trapped(&self, view: &View) -> bool {
        matches!(&self.method, Method::Deep(deep) if deep.reference.traps(view, self.counting.max_iter))
    }
}
