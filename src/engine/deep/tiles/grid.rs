//! The tiles of one view, which are followed when their samples are asked for.

use std::array;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::cache::{FamilyCache, Slot};
use super::family::{Family, Followed, Surroundings};
use super::handing_on::{HandingOn, Outcomes};
use super::layout::{Layout, SMALLEST_SIDE, TileId};
use super::stride::{FAMILY, FAMILY_SIDE, Stride};
use super::tile::{Outcome, Tile};
use crate::engine::batch::{Batch, Counting};
use crate::engine::deep::error_budget::Request;
use crate::engine::deep::pixels::{HeadStarts, PixelInputs, PixelSpacing};
use crate::engine::number::FloatExp;
use crate::engine::simd::Backend;

/// The number of families that a batch keeps at hand, so that it seldom has to lock the cache.
const AT_HAND: usize = 256;

/// A family's place at hand is its column, plus its row times this. It has no factor in common with [`AT_HAND`].
const AT_HAND_PER_ROW: i64 = 97;

/// The vector loops of tiles. They are function pointers for the reason that `sampler::Kernels` gives.
#[derive(Clone, Copy)]
pub struct TileKernels {
    stride: fn(Backend, Stride),
    handing_on: fn(Backend, HandingOn),
}

impl TileKernels {
    #[inline] // see `Kernels`
    pub fn new() -> TileKernels {
        TileKernels {
            stride: |backend, task| backend.run(task),
            handing_on: |backend, task| backend.run(task),
        }
    }
}

/// The tiles of one view. All threads share them.
pub struct TileGrid {
    layout: Layout,
    /// How far tiles may move a point, in pixels.
    budget: f64,
    /// The lever that the view's allowance for BLAs is made for, in pixels.
    allowed_lever: f64,
    kernels: TileKernels,
    cache: FamilyCache,
}

/// What tiles reuse from one batch to the next.
#[derive(Default)]
pub struct TileScratch {
    /// Families of smallest tiles that the batch has asked for, each with the tile that split into it.
    at_hand: Vec<Option<(TileId, Arc<Slot>)>>,
}

impl TileGrid {
    /// The samples along a side of a family of smallest tiles.
    pub const FAMILY_SAMPLES: usize = SMALLEST_SIDE * FAMILY_SIDE;

    /// The tiles for this number of `samples` along a pixel. The view's allowance is made for the `lever`, which
    /// is a length in the plane.
    pub fn new(
        request: &Request,
        spacing: PixelSpacing,
        lever: FloatExp,
        samples: usize,
        kernels: TileKernels,
    ) -> TileGrid {
        TileGrid {
            layout: Layout::new(request, spacing, samples),
            budget: request.half_budget(),
            allowed_lever: (lever / request.pixel()).to_f64(),
            kernels,
            cache: FamilyCache::default(),
        }
    }

    /// Gives each point of a batch the head start from its tile. The offsets must be those in the picture.
    pub fn give_head_starts(
        &self,
        inputs: PixelInputs,
        counting: Counting,
        batch: &mut Batch,
        head_starts: &mut HeadStarts,
        scratch: &mut TileScratch,
    ) {
        scratch.at_hand.clear();
        scratch.at_hand.resize(AT_HAND, None);
        let mut lookup = Lookup {
            follower: Follower {
                cache: &self.cache,
                around: &Surroundings {
                    inputs,
                    layout: &self.layout,
                    budget: self.budget,
                    allowed_lever: self.allowed_lever,
                    stride: self.kernels.stride,
                    counting,
                },
                steps: 0,
            },
            scratch,
        };
        // Threads on neighbouring rows need the same families. Each first follows those that no other has begun,
        // so that none waits while there is work to do.
        for offset in batch.offsets().step_by(TileGrid::FAMILY_SAMPLES) {
            let id = self.layout.tile_at(offset);
            if !lookup
                .scratch
                .slot(id.parent(), &self.cache)
                .is_claimed
                .swap(true, Relaxed)
            {
                lookup.of(id);
            }
        }
        let task = HandingOn {
            layout: &self.layout,
            outcomes: &mut lookup,
            batch,
            head_starts,
        };
        (self.kernels.handing_on)(counting.backend, task);
        batch.work.tile_steps += lookup.follower.steps;
    }

    /// The steps of all the families above an offset, each divided among its samples. A family that is not
    /// in the cache counts as none.
    pub fn steps_per_sample(&self, offset: [f64; 2]) -> f64 {
        let mut parent = self.layout.tile_at(offset).parent();
        let mut samples = TileGrid::FAMILY_SAMPLES.pow(2) as f64;
        let mut steps = 0.0;
        while parent.level <= self.layout.top_level {
            let slot = self.cache.slot(parent);
            steps += slot
                .followed
                .get()
                .map_or(0.0, |followed| followed.steps as f64)
                / samples;
            parent = parent.parent();
            samples *= FAMILY as f64;
        }
        steps
    }
}

impl TileScratch {
    /// The slot for the family into which the tile `parent` splits.
    #[inline]
    fn slot(&mut self, parent: TileId, cache: &FamilyCache) -> &Slot {
        let [column, row] = parent.cell;
        let kept = &mut self.at_hand[(column + AT_HAND_PER_ROW * row) as usize % AT_HAND];
        kept.take_if(|(other, _)| *other != parent);
        &kept.get_or_insert_with(|| (parent, cache.slot(parent))).1
    }
}

/// Follows families, each after those above it.
struct Follower<'a> {
    cache: &'a FamilyCache,
    around: &'a Surroundings<'a>,
    /// The steps of all the families that it has followed.
    steps: u64,
}

impl Follower<'_> {
    /// What became of the tile `id`, whose family belongs in `slot`.
    #[inline]
    fn outcome<'s>(&mut self, id: TileId, slot: &'s Slot) -> &'s Outcome {
        let followed = slot
            .followed
            .get_or_init(|| self.follow_family_of(id.parent()));
        &followed.outcomes[id.place()]
    }

    fn follow_family_of(&mut self, parent: TileId) -> Followed {
        let Surroundings {
            inputs,
            layout,
            budget,
            ..
        } = self.around;
        let outcome = if parent.level == layout.top_level {
            Outcome::Splits(Tile::at_the_start(parent, layout, inputs, *budget))
        } else {
            let slot = self.cache.slot(parent.parent());
            self.outcome(parent, &slot).clone()
        };
        let Outcome::Splits(tile) = outcome else {
            return Followed {
                outcomes: array::from_fn(|_| outcome.clone()),
                steps: 0,
            };
        };
        let followed = Family::split(parent, &tile, self.around).follow();
        self.steps += followed.steps;
        followed
    }
}

/// Finds the outcomes of the smallest tiles, for one batch.
struct Lookup<'a> {
    follower: Follower<'a>,
    scratch: &'a mut TileScratch,
}

impl Outcomes for Lookup<'_> {
    fn of(&mut self, id: TileId) -> &Outcome {
        let slot = self.scratch.slot(id.parent(), self.follower.cache);
        self.follower.outcome(id, slot)
    }
}
