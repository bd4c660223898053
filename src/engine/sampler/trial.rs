//! Whether tiles pay on a view: a few of its points are counted with them, and without.
//!
//! Tiles gain little where BLAs or a minibrot's copy already skip the same iterations, or where the view's
//! orbits have passed over 0 so often that tiles end early. The trial compares counted work, not time, so its
//! result is the same on every machine. It depends only on the whole view, not on the part that is being
//! drawn.

use super::counter::{Sampler, Workspace};
use crate::engine::batch::{Channel, Channels};
use crate::engine::deep::TileGrid;
use crate::engine::view::spread_evenly;

/// The trial looks at one family of the smallest tiles out of every `FAMILIES_PER_LOOK` in the
/// picture.
const FAMILIES_PER_LOOK: usize = 32;

/// The fewest families that the trial looks at.
const LEAST_LOOKS: usize = 2;

/// The most families that the trial looks at.
const MOST_LOOKS: usize = 16;

/// The fewest families that a view must have to use tiles. With fewer, most would hang over its
/// edges.
const LEAST_FAMILIES: usize = 12;

/// The number of points that the trial counts in each family that it looks at.
const POINTS_PER_LOOK: usize = 8;

/// The cost of one iteration or BLA of a whole family, in iterations of one pixel.
const STEP_COST: f64 = 400.0;

/// What it costs to give one sample its head start, in iterations of one pixel.
const HEAD_START_COST: f64 = 8.0;

/// The highest cost with tiles at which they are used, as a share of the cost without. It is below
/// 1, since the trial is rough.
const MOST_COST_SHARE: f64 = 0.7;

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

/// The offsets, in pixels, of the trial's points in a picture of this `size`: [`POINTS_PER_LOOK`]
/// in each of `looks` families. A family's side is `family_side` pixels.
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
