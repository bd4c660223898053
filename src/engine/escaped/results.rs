//! The last steps of an orbit, from radius 2 outward.
//!
//! Whatever the depth, an orbit that escapes is far from its neighbours by then, and doubles are
//! good enough for the rest. So shallow and deep views both end here: each leaves its escaped points
//! in a table, and every kind of count but the whole one is computed from that.

use super::lines::FieldLines;
use crate::engine::batch::{Batch, C, Channel, Counting, ITERATIONS, Points, RESULT, Z};
use crate::engine::formula::{Formula, Rule, iterate, with_rule};
use crate::engine::number::{length, norm};
use crate::engine::simd::{Mask, Task, Vector};

/// Smooth counts follow an orbit to this `|z|²`, where c is too small to leave visible steps.
const SMOOTH_NORM: f64 = 65536.0;

/// For a large c they go on until `|z|²` is so many times `|c|`.
const SMOOTH_NORM_PER_C: f64 = 256.0;

/// With |c| > 2 an orbit can leave radius 2 and still stay near for ever. It is given this many
/// steps past max-iter, and its smooth count is then cut off.
pub const EXTRA_ITERATIONS: u64 = 64;

/// An overflow counts as merely this large.
pub const HUGE: f64 = 1e300;

/// The formula of a view's orbits.
#[derive(Clone, Copy)]
pub struct Ending {
    pub formula: Formula,
    /// The constant of a Julia set. In the other sets, each point has its own in the table.
    pub c: [f64; 2],
}

impl Ending {
    /// Replaces the count of each escaped point in `batch` by one of this `channel`.
    #[inline] // see `Kernels`
    pub fn count(&self, channel: Channel, counting: Counting, batch: &mut Batch) {
        counting.backend.run(EndingTask {
            ending: *self,
            channel,
            counting,
            escaped: &mut batch.escaped,
        });
        batch.escaped.scatter(RESULT, &mut batch.counts);
    }

    fn size_of_c(&self) -> f64 {
        if self.formula.set.is_julia() {
            length(self.c)
        } else {
            0.0
        }
    }
}

/// Fills the table's column of results.
struct EndingTask<'a> {
    ending: Ending,
    channel: Channel,
    counting: Counting<'a>,
    escaped: &'a mut Points,
}

impl Task for EndingTask<'_> {
    fn run<V: Vector, S: Vector>(self) {
        with_rule!(self.ending.formula, |rule| self.follow::<V>(rule));
    }
}

/// A vector of orbits that escape within a few steps, if they have not yet.
pub struct EscapedOrbits<V: Vector> {
    pub z: [V; 2],
    pub c: [V; 2],
    /// The steps that led to z.
    pub iterations: V,
    /// The lanes that hold an orbit.
    pub present: V::Mask,
}

impl EndingTask<'_> {
    fn follow<V: Vector>(self, rule: impl Rule) {
        let EndingTask {
            ending,
            channel,
            counting,
            escaped,
        } = self;
        let smooth_norm = SMOOTH_NORM.max(SMOOTH_NORM_PER_C * ending.size_of_c());
        let lines = FieldLines::new(ending.formula, ending.size_of_c());
        let limit = (counting.max_iter + EXTRA_ITERATIONS) as f64;
        V::enter(
            #[inline(always)]
            || {
                for row in (0..escaped.len).step_by(V::LANES) {
                    let c = if ending.formula.set.is_julia() {
                        [V::splat(ending.c[0]), V::splat(ending.c[1])]
                    } else {
                        escaped.pair(C, row)
                    };
                    let orbits = EscapedOrbits {
                        z: escaped.pair(Z, row),
                        c,
                        iterations: escaped.get(ITERATIONS, row),
                        present: V::counting_from(row + 1).le(V::splat(escaped.len as f64)),
                    };
                    let result = match channel {
                        Channel::Whole => unreachable!("whole counts end at radius 2"),
                        Channel::Smooth => smooth_count(rule, orbits, smooth_norm, counting),
                        Channel::Lines => lines.sum(rule, orbits, limit),
                    };
                    escaped.set(RESULT, row, result);
                }
            },
        );
    }
}

/// `n + 1 - log(ln |z|)`, to the base of the power, where step n is the first that takes `|z|²` past
/// `smooth_norm`. One more step would raise both terms by 1, so the choice of n does not show.
#[inline(always)]
fn smooth_count<V: Vector>(
    rule: impl Rule,
    orbits: EscapedOrbits<V>,
    smooth_norm: f64,
    counting: Counting,
) -> V {
    let one = V::splat(1.0);
    let limit = V::splat((counting.max_iter + EXTRA_ITERATIONS) as f64);
    let mut count = orbits.iterations;
    let mut z = iterate(rule, orbits.z, orbits.c);
    let mut size = norm(z);
    let mut within = size.le(V::splat(smooth_norm)).and(orbits.present);
    while within.and(count.le(limit)).any() && !counting.monitor.is_cancelled() {
        z = iterate(rule, z, orbits.c);
        count = V::select(within, count + one, count);
        size = V::select(within, norm(z), size);
        within = within.and(size.le(V::splat(smooth_norm)));
    }
    let size = V::select(size.le(V::splat(HUGE)), size, V::splat(HUGE));
    let ln_z = size.log2() * V::splat(std::f64::consts::LN_2 / 2.0);
    let per_doubling = 1.0 / Vector::log2(f64::from(rule.power()));
    let smooth = count + one - ln_z.log2() * V::splat(per_doubling);
    V::select(count.le(limit), smooth, limit)
}
