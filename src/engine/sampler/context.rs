//! Getting ready to count a view, by the method that its depth needs.

use std::sync::{Arc, Mutex};

use super::counter::{Method, Sampler};
use super::hardware::Hardware;
use super::kernels::Kernels;
use super::trial::tiles_pay;
use crate::engine::batch::Work;
use crate::engine::deep::{DeepView, Precision, Reference, ReferenceCache, Request, Squaring};
use crate::engine::shortcuts::{Shortcut, Shortcuts};
use crate::engine::view::View;
use crate::support::Monitor;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::parallel::lock;

/// The default memory budget for references, in bytes: about 230 million iterations.
const REFERENCE_BYTES: usize = 4_000_000_000;

/// What counting needs besides a view: the hardware, a monitor, and the latest reference orbit.
#[derive(Clone)]
pub struct Context {
    pub hardware: Hardware,
    pub monitor: Monitor,
    pub shortcuts: Shortcuts,
    kernels: Kernels,
    pub budget: Arc<Budget>,
    /// The cached reference orbits. Clones of a context share them, as do the frames of a film and
    /// the stages of the explorer.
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
            kernels: Kernels::new(hardware.backend),
            references: ReferenceCache::new(0, &budget),
            budget,
            work: Arc::default(),
        }
    }

    /// The same context with a memory `budget`, and a cache that keeps this number of `references`
    /// besides the latest.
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

    /// Makes a sampler for scattered points of `view`. For a deep view this computes a reference,
    /// which can take a while.
    pub fn sampler(&self, view: &View, max_iter: u64) -> Result<Sampler> {
        self.sampler_without_tiles(&self.request(view, max_iter, Precision::Exact))
    }

    /// Makes a sampler for a grid that has this number of `samples` along each pixel of `view`.
    pub fn grid_sampler(
        &self,
        view: &View,
        max_iter: u64,
        precision: Precision,
        samples: usize,
    ) -> Result<Sampler> {
        let request = self.request(view, max_iter, precision);
        let mut sampler = self.sampler_without_tiles(&request)?;
        if let Method::Deep { view: deep, .. } = &sampler.method
            && self.shortcuts.has(Shortcut::Tiles)
            && !view.formula.set.folds()
        {
            let tiles = deep.tiles(&request, samples, self.kernels.tiles);
            let is_tried = self.shortcuts.has(Shortcut::TileTrial);
            if !is_tried || tiles_pay(&sampler, &tiles, view.size, samples) {
                sampler.tiles = Some(tiles);
            }
        }
        // Surveys and the trial go without proofs, since their work must be the same on every CPU.
        if let Method::Deep { view: deep, .. } = &mut sampler.method {
            deep.allow_proofs(view);
        }
        Ok(sampler)
    }

    fn request<'a>(&self, view: &'a View, max_iter: u64, precision: Precision) -> Request<'a> {
        let may_be_rough = self.shortcuts.has(Shortcut::VideoTolerance);
        Request {
            view,
            max_iter,
            precision: if may_be_rough {
                precision
            } else {
                Precision::Exact
            },
            shortcuts: self.shortcuts,
        }
    }

    fn sampler_without_tiles(&self, request: &Request) -> Result<Sampler> {
        let &Request {
            view,
            max_iter,
            precision,
            ..
        } = request;
        let method = if view.is_deep(precision.budget()) {
            let (view, rows_below) = view
                .moved_onto_the_fold()
                .unwrap_or_else(|| (view.clone(), 0.0));
            let view = Box::new(self.deep_view(&view, max_iter, precision)?);
            Method::Deep { view, rows_below }
        } else {
            Method::Shallow
        };
        Ok(Sampler {
            method,
            tiles: None,
            rounded: view.shallow(),
            kernels: self.kernels,
            max_iter,
            transform: view.transform,
            backend: self.hardware.backend,
            shortcuts: self.shortcuts,
            monitor: self.monitor.clone(),
            work: self.work.clone(),
        })
    }

    /// Prepares `view` to be counted by perturbation, however shallow it is.
    pub fn deep_view(&self, view: &View, max_iter: u64, precision: Precision) -> Result<DeepView> {
        let request = self.request(view, max_iter, precision);
        Ok(DeepView::new(self.reference(view, max_iter)?, &request))
    }

    /// A reference orbit that is long and precise enough for `view`. A cached one is reused or
    /// extended, so that no iteration is computed twice.
    pub fn reference(&self, view: &View, max_iter: u64) -> Result<Arc<Reference>> {
        let found = match self.references.find(view, max_iter) {
            Some(cached) if cached.suffices(view, max_iter) => return Ok(cached),
            Some(cached) => Arc::try_unwrap(cached).map_or_else(|shared| shared.copy(), Some),
            None => None,
        };
        let mut reference =
            found.unwrap_or_else(|| Reference::new(view, self.squaring(), &self.budget));
        let before = reference.work();
        let result = reference.extend(view, max_iter, &self.monitor);
        let after = reference.work();
        *lock(&self.work) += Work {
            reference_iterations: after.reference_iterations - before.reference_iterations,
            reference_bits: after.reference_bits - before.reference_bits,
            looped_squares: after.looped_squares - before.looped_squares,
            ..Work::default()
        };
        let reference = Arc::new(reference);
        self.references.put(reference.clone());
        result.map(|()| reference)
    }

    /// Adds iterations that were done without a sampler to the counted [`work`](Self::work).
    pub fn add_iterations(&self, iterations: u64) {
        lock(&self.work).iterations += iterations;
    }

    pub fn squaring(&self) -> Squaring {
        let mut squaring = self.kernels.squaring;
        squaring.shortcuts = self.shortcuts;
        squaring
    }
}
