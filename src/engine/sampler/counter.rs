//! Counting batches of points in one view.

use std::sync::{Arc, Mutex};

use super::kernels::Kernels;
use crate::engine::batch::{Batch, Channel, Channels, Counting, Work};
use crate::engine::deep::{DeepScratch, DeepView, Outlook, TileGrid};
use crate::engine::escaped::ChannelTask;
use crate::engine::formula::Symmetry;
use crate::engine::shallow::ShallowScratch;
use crate::engine::shortcuts::{Shortcut, Shortcuts};
use crate::engine::simd::Backend;
use crate::engine::view::{ShallowView, Transform};
use crate::support::Monitor;
use crate::support::parallel::lock;

/// The max-iter from which a shallow view is counted in batches of [`LARGE_BATCH`] points.
const LONG_ORBIT: u64 = 50_000;

/// The number of points in a batch of a shallow view with a high max-iter.
const LARGE_BATCH: usize = 8 * Batch::SIZE;

/// A batch, and the scratch space of the shallow and the deep loops. Each thread reuses one workspace, so
/// that a batch allocates nothing.
#[derive(Default)]
pub struct Workspace {
    pub batch: Batch,
    shallow: ShallowScratch,
    deep: DeepScratch,
}

/// Counts points of one view. A `Context` makes it.
pub struct Sampler {
    pub(super) method: Method,
    /// The tiles of a deep view, if they save work.
    pub(super) tiles: Option<TileGrid>,
    /// The view, rounded to doubles.
    pub(super) rounded: ShallowView,
    pub(super) kernels: Kernels,
    pub(super) max_iter: u64,
    pub(super) transform: Transform,
    pub(super) backend: Backend,
    pub(super) shortcuts: Shortcuts,
    pub(super) monitor: Monitor,
    pub(super) work: Arc<Mutex<Work>>,
}

/// The arithmetic that a view needs.
pub enum Method {
    Shallow,
    Deep {
        view: Box<DeepView>,
        /// How far the picture's centre lies below that of `view`, in pixels before the transform.
        rows_below: f64,
    },
}

impl Sampler {
    /// Counts the points of the workspace's batch, and hands `take` each of the wanted `channels`.
    /// The counts mean nothing once the monitor is cancelled.
    pub fn count(
        &self,
        workspace: &mut Workspace,
        channels: Channels,
        take: &mut dyn FnMut(Channel, &[f64]),
    ) {
        self.follow_orbits(workspace, channels, self.tiles.as_ref());
        let batch = &mut workspace.batch;
        let counting = self.counting(channels);
        for channel in channels.iter() {
            if channel != Channel::Whole {
                (self.kernels.channel)(ChannelTask {
                    view: &self.rounded,
                    channel,
                    counting,
                    batch,
                });
            }
            take(channel, batch.counts());
        }
        batch.work.points = batch.counts().len() as u64;
        *lock(&self.work) += batch.work;
    }

    /// Follows the points of the workspace's batch until they escape, and leaves their work in the batch.
    pub(super) fn follow_orbits(
        &self,
        workspace: &mut Workspace,
        channels: Channels,
        tiles: Option<&TileGrid>,
    ) {
        let Workspace {
            batch,
            shallow,
            deep,
        } = workspace;
        let kernels = self.kernels.deep;
        let counting = self.counting(channels);
        batch.work = Work::default();
        match &self.method {
            Method::Shallow => {
                self.undo_transform(batch);
                (kernels.shallow)(&self.rounded, counting, batch, shallow);
            }
            Method::Deep { view, rows_below } => {
                view.begin(tiles, counting, batch, deep);
                self.undo_transform(batch);
                if *rows_below != 0.0 {
                    batch.map(|[across, down]| [across, down + rows_below]);
                }
                view.count(kernels, counting, batch, deep);
            }
        }
    }

    fn undo_transform(&self, batch: &mut Batch) {
        if self.transform != Transform::NONE {
            batch.map(|offset| self.transform.undo(offset));
        }
    }

    fn counting(&self, channels: Channels) -> Counting<'_> {
        Counting {
            max_iter: self.max_iter,
            channels,
            backend: self.backend,
            shortcuts: self.shortcuts,
            monitor: &self.monitor,
        }
    }

    /// The most points for a batch. At a high max-iter a few points run far longer than the rest, and a
    /// larger batch has more such points to fill a vector's lanes.
    pub fn batch_size(&self) -> usize {
        match self.method {
            Method::Shallow if self.max_iter >= LONG_ORBIT => LARGE_BATCH,
            _ => Batch::SIZE,
        }
    }

    /// What the reference of a deep view has shown. `None` for a shallow view.
    pub fn outlook(&self) -> Option<Outlook> {
        match &self.method {
            Method::Deep { view, .. } => Some(view.outlook),
            Method::Shallow => None,
        }
    }

    /// Whether the view is deep. All its channels then cost little more than one.
    pub fn is_deep(&self) -> bool {
        self.outlook().is_some()
    }

    /// The symmetry by which half of the counts may be copied, if there is one. Always `None` for a
    /// deep view.
    pub fn symmetry(&self) -> Option<Symmetry> {
        let view = &self.rounded;
        let symmetry = view.formula.symmetry(view.c, view.center)?;
        let may_mirror = !self.is_deep() && self.shortcuts.has(Shortcut::Mirroring);
        let survives = symmetry == Symmetry::HalfTurn || self.transform == Transform::NONE;
        (may_mirror && survives).then_some(symmetry)
    }
}
