//! Proving points inside a minibrot whose copy is too distorted to count them in.
//!
//! Each iteration of w has a known error bound. So a disc around the computed w, which grows by that bound
//! in each iteration, holds the true one. The point is inside if the disc stays within radius 2 until
//! max-iter, or comes back into an earlier disc. Every other point is left to perturbation, so this moves
//! no point at all.

use super::renormalization::Renormalization;
use crate::engine::batch::{Batch, Counting, INSIDE};
use crate::engine::formula::{Formula, Rule, iterate, with_rule};
use crate::engine::number::{minus, next_radius, norm, raised};
use crate::engine::simd::{Mask, Task, Vector, vectorized};

/// The fewest iterations for which a saved disc is kept. Later discs are kept for half of the
/// iterations so far.
const FIRST_SPAN: u64 = 8;

/// The factor by which a disc is widened when it is saved, so that a later disc can fit within it.
const WIDENING: f64 = 1.25;

/// A task that sets the count of each point that it proves inside to [`INSIDE`], and that of the
/// others to 0.
pub struct DiscProof<'a> {
    pub formula: Formula,
    pub minibrot: &'a Renormalization,
    /// The settings of the count, with max-iter in periods.
    pub counting: Counting<'a>,
    /// The points to prove inside, with values of c′ for their offsets.
    pub batch: &'a mut Batch,
}

impl DiscProof<'_> {
    fn attempt<V: Vector, S: Vector, R: Rule>(self, rule: R) {
        self.attempt_in::<R::Seldom<V, S>>(rule);
    }

    fn attempt_in<V: Vector>(self, rule: impl Rule) {
        let len = self.batch.begin();
        vectorized!(V, {
            for row in (0..len).step_by(V::LANES) {
                let [re, im] = &self.batch.offsets;
                let c = [V::load(&re[row..]), V::load(&im[row..])];
                let present = V::counting_from(row + 1).le(V::splat(len as f64));
                let (counts, iterations) =
                    follow_discs(rule, self.minibrot, c, present, self.counting);
                counts.store(&mut self.batch.counts[row..]);
                self.batch.work.iterations += iterations * V::LANES as u64;
            }
        });
    }
}

/// Follows the discs of one vector of points. Returns their counts, [`INSIDE`] or 0, and the number
/// of iterations that it took.
#[inline(always)]
fn follow_discs<V: Vector>(
    rule: impl Rule,
    minibrot: &Renormalization,
    c: [V; 2],
    present: V::Mask,
    counting: Counting,
) -> (V, u64) {
    let zero = V::splat(0.0);
    let inside = V::splat(INSIDE);
    let mut counts = zero;
    let mut going = present;
    let mut w = [zero; 2];
    let mut radius = zero;
    let mut done = 0;
    while going.any() && done < counting.max_iter && !counting.monitor.is_cancelled() {
        radius = radius * V::splat(WIDENING);
        let (saved, saved_radius) = (w, radius);
        let end = counting.max_iter.min(done + FIRST_SPAN.max(done / 2));
        while going.any() && done < end {
            let size = norm(w).sqrt();
            let furthest = size + radius;
            going = going.and(furthest.le(V::splat(2.0)));
            radius = next_radius(size, radius, rule.power())
                + minibrot.error(raised(furthest, rule.power()));
            w = iterate(rule, w, c);
            done += 1;

            let room = saved_radius - radius;
            let is_trapped = zero.le(room).and(norm(minus(w, saved)).le(room * room));
            counts = V::select(going.and(is_trapped), inside, counts);
            going = going.and(counts.le(zero));
        }
    }
    (V::select(going, inside, counts), done)
}

impl Task for DiscProof<'_> {
    fn run<V: Vector, S: Vector>(self) {
        with_rule!(self.formula, |rule| self.attempt::<V, S, _>(rule));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::batch::Channels;
    use crate::engine::deep::bla::{Bla, TOLERANCE};
    use crate::engine::deep::reference::Dip;
    use crate::engine::formula::{Set, Square};
    use crate::engine::number::{FloatExp, FloatExpComplex};
    use crate::engine::shortcuts::Shortcuts;
    use crate::engine::simd::Backend;
    use crate::support::Monitor;

    #[test]
    fn a_point_that_the_copys_error_could_free_is_not_proved_inside() {
        let formula = Set::Mandelbrot.in_power(2);
        let bla = Bla {
            u_weight: FloatExp::from(1e-4 / TOLERANCE),
            ..Bla::one_iteration(formula)
        };
        let z = FloatExpComplex::real(0.0);
        let minibrot = Renormalization::new(&Dip { period: 3, z, bla }, 2).unwrap();
        let counting = Counting {
            max_iter: 100_000,
            channels: Channels::of(&[]),
            backend: Backend::best(),
            shortcuts: Shortcuts::ALL,
            monitor: &Monitor::default(),
        };
        let count =
            |re: f64| follow_discs(Square::<false>, &minibrot, [re, 0.0], u64::MAX, counting).0;
        // The cusp is at 0.25, and the copy's error there is 3e-5.
        assert_eq!([0.24, 0.25 - 1e-6].map(count), [INSIDE, 0.0]);
    }
}
