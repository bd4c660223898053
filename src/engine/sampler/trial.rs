//! Whether tiles pay on a view: a few of its points are counted with them, and without.
//!
//! Tiles gain little where BLAs or a minibrot's copy already skip what they would, or where the view has passed over 0
//! so often that they end early. The trial compares counted work, so it ends alike on every machine, and it
//! depends on the whole view alone.

use super::counter::{Sampler, Workspace};
use crate::engine::batch::{Channel, Channels};
use crate::engine::deep::TileGrid;
use crate::engine::view::spread_evenly;

/// The trial looks at one in this number of the families of smallest tiles.
const FAMILIES_PER_LOOK: usize = 32;

/// The fewest and the most families that the trial looks at.
const LEAST_LOOKS: usize = 2;
const MOST_LOOKS: usize = 16;

/// A view with fewer families than this goes without tiles: most of them would hang over its edges.
const LEAST_FAMILIES: usize = 12;

/// The points that are counted in each family that is looked at.
const POINTS_PER_LOOK: usize = 8;

/// What a step of one family costs, in iterations of one pixel.
const STEP_COST: f64 = 400.0;

/// What it costs to give one sample its head start, in iterations of one pixel.
const HEAD_START_COST: f64 = 8.0;

/// Tiles are used only if they leave at most this share of the cost, since the trial is rough.
const MOST_COST_SHARE: f64 = 0.9;

/// Whether the `tiles` make a picture of this `size` quicker, with this number of `samples` along a pixel.
pub fn tiles_pay(sampler: &Sampler, tiles: &TileGrid, size: [usize; 2], samples: usize) -> bool {
    let family_side = TileGrid::FAMILY_SAMPLES as f64 / samples as f64;
    let [across, down] = size.map(|pixels| pixels * samples / TileGrid::FAMILY_SAMPLES);
    let families = across * down;
    if families < LEAST_FAMILIES {
        return false;
    }
    let looks = families
        .div_ceil(FAMILIES_PER_LOOK)
        .clamp(LEAST_LOOKS, MOST_LOOKS);
    let points = trial_points(looks, size, family_side);

    let mut workspace = Workspace::default();
    let mut iterations = |tiles| {
        workspace.batch.clear();
        for &point in &points {
            workspace.batch.push(point);
        }
        sampler.follow_orbits(&mut workspace, Channels::of(&[Channel::Whole]), tiles);
        workspace.batch.work.perturbed_iterations as f64
    };
    let most_cost = MOST_COST_SHARE * iterations(None);
    if most_cost < HEAD_START_COST * points.len() as f64 {
        return false;
    }
    let iterations_left = iterations(Some(tiles));
    let cost_of_tiles: f64 = points
        .iter()
        .map(|&point| STEP_COST * tiles.steps_per_sample(point) + HEAD_START_COST)
        .sum();
    iterations_left + cost_of_tiles < most_cost
}

/// Offsets in a picture of this `size`: a few in each of some families, whose side is `family_side` pixels.
fn trial_points(looks: usize, size: [usize; 2], family_side: f64) -> Vec<[f64; 2]> {
    let mut points = Vec::new();
    for look in 0..looks {
        let place = spread_evenly(look);
        // The picture's centre is a corner of four families.
        let family =
            [0, 1].map(|axis| ((place[axis] - 0.5) * size[axis] as f64 / family_side).floor());
        for point in 0..POINTS_PER_LOOK {
            let within = spread_evenly(look * POINTS_PER_LOOK + point);
            points.push([0, 1].map(|axis| (family[axis] + within[axis]) * family_side));
        }
    }
    points
}
