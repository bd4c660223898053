//! Proving from one lap of the reference that all the points of a view are inside the set.
//!
//! The points reach a small disc around a dip of the reference. If a lap from that dip takes the disc
//! into itself, they never leave it. All sizes here are `|re| + |im|`.

use crate::engine::deep::bla::{Bla, Span, TOLERANCE};
use crate::engine::deep::orbit_point::OrbitPoint;
use crate::engine::formula::Formula;
use crate::engine::number::{FloatExp, minus, next_radius, size};

/// A dip starts a new lap if it is more than this number of bits below the start of the present lap.
const DEEPER_DIP_BITS: f64 = 1.0;

/// The most that Z may change over a lap, as a share of its size at the lap's start, for the proof to be
/// tried.
const SETTLED_DRIFT: f64 = 1e-3;

/// An upper bound on the relative rounding error of a point of the reference.
const ROUNDING: f64 = 1e-15;

/// The disc's radius, as a multiple of the sum of two distances: how far from the dip the points arrive, and
/// how far dc, drift and rounding shift them in one lap. That shift is thus at most a quarter of the radius.
/// A lap must also shrink the disc to half its radius, which leaves a quarter to spare.
const DISC_ROOM: f64 = 4.0;

/// The largest relative error of a BLA in the proof. It is well within what [`DISC_ROOM`] leaves to spare.
const HARMLESS_ERROR: f64 = 0.01;

/// The iterations since a dip, after which the orbit may have come back to the same place.
#[derive(Clone)]
pub struct Lap {
    /// The BLA of all iterations before the dip, if it is usable.
    pub approach: Option<Bla>,
    /// The iterations from the dip on.
    pub since: Span,
}

/// How far the points of a view are from the reference at its start.
#[derive(Clone, Copy)]
pub struct Spread {
    /// The largest size of u, the delta after the exact first iteration.
    pub u: FloatExp,
    /// The largest size of dc.
    pub dc: FloatExp,
}

/// A lap that has come back very near to its start.
pub struct Cycle {
    /// The BLA from the orbit's start to the dip.
    approach: Bla,
    /// The BLA of the lap.
    lap: Bla,
    /// The size of Z at the dip.
    dip: FloatExp,
    /// The size of the change in Z over the lap.
    drift: FloatExp,
}

impl Lap {
    /// Whether `leaf` starts at a clearly deeper dip than this lap does.
    pub fn is_shallower_than(&self, leaf: &Span) -> bool {
        leaf.start.exponent() < self.since.start.exponent() - DEEPER_DIP_BITS
    }

    /// This lap as a cycle, if its `end` is near its start and both of its BLAs are usable.
    pub fn settled_at(&self, end: &OrbitPoint<FloatExp>) -> Option<Cycle> {
        let approach = self.approach?;
        let lap = self.since.linear.usable()?;
        let dip = size(self.since.start.z);
        let drift = size(minus(end.z, self.since.start.z));
        if drift > dip * FloatExp::from(SETTLED_DRIFT) {
            return None;
        }
        Some(Cycle {
            approach,
            lap,
            dip,
            drift,
        })
    }
}

impl Cycle {
    /// Whether all points that start within `spread` of the reference stay near this cycle for ever.
    pub fn traps(&self, spread: Spread, formula: Formula) -> bool {
        let disc = self.disc_radius(spread);
        let u_in_disc = next_radius(self.dip, disc, formula.power);
        let image = self.lap.a.growth() * u_in_disc;
        let halves_the_disc = image + image <= disc;

        let most_ratio = FloatExp::from(most_error_ratio(formula));
        let approach_holds = self.approach.error_ratio(spread.u, spread.dc) <= most_ratio;
        let lap_holds = self.lap.error_ratio(u_in_disc, spread.dc) <= most_ratio;
        halves_the_disc && approach_holds && lap_holds
    }

    /// The radius of a disc around the dip that holds the arriving points, with room for what a lap adds.
    fn disc_radius(&self, Spread { u, dc }: Spread) -> FloatExp {
        let arrival = self.approach.a.growth() * u + self.approach.b.growth() * dc;
        let rounding = self.dip * FloatExp::from(ROUNDING);
        let from_dc = self.lap.b.growth() * dc;
        (arrival + self.drift + rounding + from_dc) * FloatExp::from(DISC_ROOM)
    }
}

/// The highest error ratio of a BLA in the proof. A small error does no harm, but a ship's limit stays at 1,
/// since above that a delta might cross a fold.
fn most_error_ratio(formula: Formula) -> f64 {
    if formula.set.folds() {
        1.0
    } else {
        HARMLESS_ERROR / TOLERANCE
    }
}
