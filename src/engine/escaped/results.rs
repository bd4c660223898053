//! The last iterations of an orbit, from radius 2 outward.
//!
//! Whatever the depth, an orbit that escapes is far from its neighbours by then, and doubles are
//! good enough for the rest. So shallow and deep views both end here: each leaves its escaped points
//! in a table, and every channel but the whole one is computed from that.

use super::lines::FieldLines;
use super::orbits::{EscapedOrbits, HUGE};
use crate::engine::batch::{Batch, C, Channel, Counting, Points, RESULT};
use crate::engine::formula::{Formula, Rule, with_rule};
use crate::engine::number::{length, norm};
use crate::engine::simd::{Mask, Task, Vector, vectorized};
use crate::support::Monitor;

/// Smooth counts follow an orbit to this `|z|²`, where c is too small to leave visible iterations.
const SMOOTH_NORM: f64 = 65536.0;

/// For a large c, orbits go on until `|z|²` is this multiple of `|c|`.
const SMOOTH_NORM_PER_C: f64 = 256.0;

/// With |c| > 2 an orbit can leave radius 2 and still stay near for ever. It is given this many
/// iterations past max-iter, and its smooth count is then cut off.
pub const EXTRA_ITERATIONS: u64 = 64;

/// Replaces the count of each escaped point in `batch` by its value in this `channel`. `c` is the constant
/// of a Julia set. In the other sets, each point has its own in the table.
#[inline] // see `Kernels`
pub fn count_channel(
    formula: Formula,
    c: [f64; 2],
    channel: Channel,
    counting: Counting,
    batch: &mut Batch,
) {
    counting.backend.run(ChannelTask {
        formula,
        c,
        channel,
        counting,
        escaped: &mut batch.escaped,
    });
    batch.escaped.scatter(RESULT, &mut batch.counts);
}

/// Fills the table's column of results.
struct ChannelTask<'a> {
    formula: Formula,
    c: [f64; 2],
    channel: Channel,
    counting: Counting<'a>,
    escaped: &'a mut Points,
}

impl Task for ChannelTask<'_> {
    fn run<V: Vector, S: Vector>(self) {
        with_rule!(self.formula, |rule| self.follow::<V>(rule));
    }
}

impl ChannelTask<'_> {
    fn follow<V: Vector>(self, rule: impl Rule) {
        let ChannelTask {
            formula,
            c,
            channel,
            counting,
            escaped,
        } = self;
        let is_julia = formula.set.is_julia();
        let size_of_c = if is_julia { length(c) } else { 0.0 };
        let smooth_norm = SMOOTH_NORM.max(SMOOTH_NORM_PER_C * size_of_c);
        let lines = FieldLines::new(formula, size_of_c);
        let limit = (counting.max_iter + EXTRA_ITERATIONS) as f64;
        vectorized!(V, {
            for row in (0..escaped.len).step_by(V::LANES) {
                let c = if is_julia {
                    [V::splat(c[0]), V::splat(c[1])]
                } else {
                    escaped.pair(C, row)
                };
                let orbits = EscapedOrbits::load(escaped, row, c);
                let result = match channel {
                    Channel::Whole => unreachable!("whole counts end at radius 2"),
                    Channel::Smooth => {
                        smooth_count(rule, orbits, smooth_norm, limit, counting.monitor)
                    }
                    Channel::Lines => lines.sum(rule, orbits, limit, counting.monitor),
                };
                escaped.set(RESULT, row, result);
            }
        });
    }
}

/// `n - log(ln |z|)`, to the base of the power, where n iterations are the fewest that take `|z|²` past
/// `smooth_norm`. One more iteration would raise both terms by 1, so the choice of n does not show.
/// A count is cut off at `limit`.
#[inline(always)]
fn smooth_count<V: Vector>(
    rule: impl Rule,
    mut orbits: EscapedOrbits<V>,
    smooth_norm: f64,
    limit: f64,
    monitor: &Monitor,
) -> V {
    let most_iterations = V::splat(limit + 1.0);
    orbits.advance(
        rule,
        orbits.present,
        monitor,
        #[inline(always)]
        |z, iterations| {
            norm(z)
                .le(V::splat(smooth_norm))
                .and(iterations.le(most_iterations))
        },
    );
    let last_norm = norm(orbits.z);
    let last_norm = V::select(last_norm.le(V::splat(HUGE)), last_norm, V::splat(HUGE));
    let ln_z = last_norm.log2() * V::splat(std::f64::consts::LN_2 / 2.0);
    let per_doubling = 1.0 / Vector::log2(f64::from(rule.power()));
    let smooth = orbits.iterations - ln_z.log2() * V::splat(per_doubling);
    V::select(
        orbits.iterations.le(most_iterations),
        smooth,
        V::splat(limit),
    )
}
