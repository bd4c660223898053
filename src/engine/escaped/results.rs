//! The last iterations of an orbit, from radius 2 outward.
//!
//! Whatever the depth, an orbit that escapes is far from its neighbours by then, and doubles are
//! good enough for the rest. So shallow and deep views both end here: each leaves its escaped points
//! in a table, and every channel but the whole one is computed from that.

use super::lines::FieldLines;
use super::orbits::{EscapedOrbits, HUGE};
use crate::engine::batch::{Batch, C, Channel, Counting, RESULT};
use crate::engine::formula::{Rule, with_rule};
use crate::engine::number::{length, norm};
use crate::engine::simd::{Task, Vector, vectorized};
use crate::engine::view::ShallowView;
use crate::support::Monitor;

/// The `|z|²` to which an orbit is followed for its smooth count. There c is too small beside z to
/// leave visible steps in the colours.
const SMOOTH_NORM: f64 = 65536.0;

/// For a large c, an orbit is followed until `|z|²` is this multiple of `|c|`, if that is above
/// [`SMOOTH_NORM`].
const SMOOTH_NORM_PER_C: f64 = 256.0;

/// The iterations that an escaped orbit may take past max-iter, before its smooth count is cut off.
/// With |c| > 2, an orbit can leave radius 2 and still stay near for ever.
pub const EXTRA_ITERATIONS: u64 = 64;

/// Replaces the count of each escaped point in a batch by its value in one channel.
pub struct ChannelTask<'a> {
    /// The view, for its formula and for a Julia set's c. In the other sets, each escaped point has
    /// its own c.
    pub view: &'a ShallowView,
    pub channel: Channel,
    pub counting: Counting<'a>,
    pub batch: &'a mut Batch,
}

impl Task for ChannelTask<'_> {
    fn run<V: Vector, S: Vector>(self) {
        with_rule!(self.view.formula, |rule| self.follow::<V>(rule));
    }
}

impl ChannelTask<'_> {
    fn follow<V: Vector>(self, rule: impl Rule) {
        let ShallowView { formula, c, .. } = *self.view;
        let escaped = &mut self.batch.escaped;
        let monitor = self.counting.monitor;
        let is_julia = formula.set.is_julia();
        let size_of_c = if is_julia { length(c) } else { 0.0 };
        let smooth_norm = SMOOTH_NORM.max(SMOOTH_NORM_PER_C * size_of_c);
        let lines = FieldLines::new(formula, size_of_c);
        let limit = (self.counting.max_iter + EXTRA_ITERATIONS) as f64;
        vectorized!(V, {
            for row in (0..escaped.len).step_by(V::LANES) {
                let c = if is_julia {
                    V::splat_pair(c)
                } else {
                    escaped.pair(C, row)
                };
                let orbits = EscapedOrbits::load(escaped, row, c);
                let result = match self.channel {
                    Channel::Whole => unreachable!("whole counts end at radius 2"),
                    Channel::Smooth => smooth_count(rule, orbits, smooth_norm, limit, monitor),
                    Channel::Lines => lines.sum(rule, orbits, limit, monitor),
                };
                escaped.set(RESULT, row, result);
            }
        });
        escaped.scatter(RESULT, &mut self.batch.counts);
    }
}

/// The smooth count `n - log(ln |z|)`. The outer logarithm has the power as its base, and n is the
/// fewest iterations that take `|z|²` past `smooth_norm`. One more iteration would raise both terms
/// by 1, so the choice of n does not show. A count is cut off at `limit`.
#[inline(always)]
fn smooth_count<V: Vector>(
    rule: impl Rule,
    mut orbits: EscapedOrbits<V>,
    smooth_norm: f64,
    limit: f64,
    monitor: &Monitor,
) -> V {
    let last = V::splat(limit + 1.0);
    orbits.advance(rule, orbits.present, smooth_norm, Some(last), monitor);
    let last_norm = norm(orbits.z);
    let last_norm = V::select(last_norm.le(V::splat(HUGE)), last_norm, V::splat(HUGE));
    let ln_z = last_norm.log2() * V::splat(std::f64::consts::LN_2 / 2.0);
    let per_doubling = 1.0 / Vector::log2(f64::from(rule.power()));
    let smooth = orbits.iterations - ln_z.log2() * V::splat(per_doubling);
    V::select(orbits.iterations.le(last), smooth, V::splat(limit))
}
