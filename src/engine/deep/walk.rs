//! Taking a batch of points down the tree of skips.
//!
//! Points that are at the same step of the reference can share its numbers, so vectors need no
//! gathers. A *pass* starts all points at step 0. At each node of the tree, the points for which
//! its skip holds take it, and the rest go through its two halves, so that all meet again at its
//! end. Rebased points wait for the next pass. What happens to a point depends on it alone.

use super::cohort::{Cohort, Cohorts};
use super::delta::{Delta, size};
use super::leaf::Leaf;
use super::reference::{Orbit, Track};
use super::trap::Trap;
use super::{BASE, DeepTask, LEAF};
use crate::engine::INSIDE;
use crate::engine::number::Wide;
use crate::engine::points::{C, ID, Points, Z};
use crate::engine::shallow::EscapeLoop;
use crate::engine::simd::{Lanes, Real, Vector};
use crate::engine::view::NARROW_BITS;

/// The `LEAF << level` steps from `start`.
#[derive(Clone, Copy)]
struct Node {
    level: usize,
    start: usize,
    /// The step at which the pass ends.
    last: usize,
}

impl DeepTask<'_> {
    pub(super) fn walk<V: Vector, S: Vector, const FOLD: bool>(mut self) {
        self.start::<S>();
        let reference = &*self.view.reference;
        let mut orbit = reference.first();
        let mut last = self.view.ends[0];
        while self.has_points([0, 0]) && !self.monitor.is_cancelled() {
            let leaves = last.div_ceil(LEAF);
            let level = leaves.next_power_of_two().ilog2() as usize;
            self.visit::<V, S, FOLD>(
                orbit,
                Node {
                    level,
                    start: 0,
                    last,
                },
                [0, 0],
            );

            let cohorts = &mut self.cohorts;
            let max_iter = self.counting.max_iter;
            cohorts.narrow.end_pass::<S>(&orbit.narrow, last, max_iter);
            cohorts
                .wide
                .end_pass::<Wide<S>>(&orbit.wide, last, max_iter);
            (orbit, last) = (&reference.critical, self.view.ends[1]);
        }

        let escaped = &mut self.batch.escaped;
        if self.slack == 0.0 {
            let whole = &mut self.batch.whole;
            whole.clone_from(&self.batch.counts);
            escaped.scatter(BASE, whole);
            whole.iter_mut().for_each(|steps| *steps -= 1.0);
        }
        if self.counting.smooth {
            // Outside radius 2, plain doubles are good enough.
            for part in 0..2 {
                escaped
                    .column(C + part)
                    .iter_mut()
                    .for_each(|dc| *dc += reference.c[part]);
            }
            EscapeLoop::<V, false, FOLD>::new(reference.c)
                .finish::<true>(self.counting.max_iter, self.batch);
        }
    }

    /// Turns the batch's offsets into differences from the reference.
    fn start<V: Vector>(&mut self) {
        let len = self.batch.begin();
        self.batch.counts.fill(INSIDE);
        let Cohorts {
            narrow,
            wide,
            aside,
        } = &mut self.cohorts;
        let wide_len = if self.view.starts_wide { len } else { 0 };
        narrow.reset::<V>(len);
        wide.reset::<Wide<V>>(wide_len);
        aside.reset(Wide::<V>::COLUMNS, len);
        self.batch.escaped.reset(V::COLUMNS, len);

        let offsets = &self.batch.offsets;
        let view = self.view;
        let varying = if view.reference.set().is_julia() {
            Z
        } else {
            C
        };
        match view.starts_wide {
            true => wide.fill::<Wide<V>>(offsets, len, view.step, varying),
            false => narrow.fill::<V>(offsets, len, view.step.map(Wide::narrow), varying),
        }
        for points in [&mut narrow.walking, &mut wide.walking] {
            let mut kept = 0;
            for row in 0..points.len {
                if self.batch.inside.binary_search(&row).is_err() {
                    points.keep::<f64>(row, Lanes::first(1), &mut kept);
                }
            }
            points.len = kept;
        }
    }

    fn has_points(&self, from: [usize; 2]) -> bool {
        let Cohorts { narrow, wide, .. } = &self.cohorts;
        narrow.walking.len > from[0] || wide.walking.len > from[1]
    }

    /// Takes the narrow and wide points from rows `from` on to the end of `node`.
    fn visit<V: Vector, S: Vector, const FOLD: bool>(
        &mut self,
        orbit: &Orbit,
        node: Node,
        from: [usize; 2],
    ) {
        let last = node.last;
        if node.start >= last || !self.has_points(from) || self.monitor.is_cancelled() {
            return;
        }
        let Cohorts {
            narrow,
            wide,
            aside,
        } = &mut self.cohorts;
        promote::<S>(&mut wide.walking, from[1], &mut narrow.walking);
        // After 8 periods, and then each time that the steps have doubled.
        if let Some(trap) = &self.view.reference.trap
            && node.start == LEAF << node.level
            && node.start >= 8 * trap.period()
        {
            remove_trapped(
                &mut narrow.walking,
                from[0],
                orbit.narrow.steps[node.start].z,
                trap,
            );
        }
        let from = [
            narrow.skip::<V>(&orbit.narrow, node, from[0], aside),
            wide.skip::<Wide<S>>(&orbit.wide, node, from[1], aside),
        ];

        if let Some(level) = node.level.checked_sub(1) {
            for start in [node.start, node.start + (LEAF << level)] {
                self.visit::<V, S, FOLD>(orbit, Node { level, start, last }, from);
            }
            return;
        }
        let steps = node.start..last.min(node.start + LEAF);
        let escaped = &mut self.batch.escaped;
        let max_iter = self.counting.max_iter as f64;
        let slack = self.slack;
        self.batch.steps +=
            ((narrow.walking.len - from[0] + wide.walking.len - from[1]) * steps.len()) as u64;
        if narrow.walking.len > from[0] {
            let leaf = Leaf::new(&orbit.narrow, steps.clone(), max_iter, slack);
            leaf.run::<V, FOLD>(narrow, from[0], aside, escaped);
        }
        if wide.walking.len > from[1] {
            let leaf = Leaf::new(&orbit.wide, steps, max_iter, slack);
            leaf.run::<Wide<S>, FOLD>(wide, from[1], aside, escaped);
        }
    }
}

impl Cohort {
    fn reset<D: Delta>(&mut self, capacity: usize) {
        self.walking.reset(D::COLUMNS, capacity);
        self.rebased.reset(D::COLUMNS, capacity);
    }

    /// Makes `len` points whose difference is `offset * step` in column `varying`, and else 0.
    fn fill<D: Delta>(
        &mut self,
        offsets: &[Vec<f64>; 2],
        len: usize,
        step: [D::Scalar; 2],
        varying: usize,
    ) {
        let points = &mut self.walking;
        points.len = len;
        D::Lanes::enter(
            #[inline(always)]
            || {
                for row in (0..len).step_by(D::Lanes::LANES) {
                    let mut difference = D::broadcast_pair(step);
                    D::set(points, Z + C - varying, row, [D::splat(0.0); 2]);
                    for part in 0..2 {
                        let offset = D::from_doubles(D::Lanes::load(&offsets[part][row..]));
                        difference[part] = difference[part] * offset;
                    }
                    D::set(points, varying, row, difference);
                    points.set(ID, row, D::Lanes::counting_from(row));
                    points.set(BASE, row, D::Lanes::splat(0.0));
                }
            },
        );
    }

    /// Lets the points from row `from` on skip `node` if they can. Those that cannot end up last.
    /// Returns the row at which they begin.
    #[inline(always)]
    fn skip<D: Delta>(
        &mut self,
        track: &Track<D::Scalar>,
        node: Node,
        from: usize,
        aside: &mut Points,
    ) -> usize {
        let points = &mut self.walking;
        let Some(skip) = track
            .skips
            .get(node.level, node.start)
            .filter(|_| points.len > from && node.start + (LEAF << node.level) <= node.last)
        else {
            return from;
        };
        D::Lanes::enter(
            #[inline(always)]
            || {
                let rows = (from..points.len).step_by(D::Lanes::LANES);
                let mut any = Lanes::NONE;
                for row in rows.clone() {
                    let holds = skip.holds(D::get(points, Z, row), D::get(points, C, row), 1.0);
                    any = holds & points.present::<D::Lanes>(row);
                    if any.any() {
                        break;
                    }
                }
                if !any.any() {
                    return from;
                }

                aside.len = 0;
                let mut kept = from;
                for row in rows {
                    let z = D::get(points, Z, row);
                    let dc = D::get(points, C, row);
                    let holds = skip.holds(z, dc, 1.0);
                    let present = points.present::<D::Lanes>(row);
                    aside.append::<D::Lanes>(points, row, present & !holds, D::COLUMNS);
                    D::set(points, Z, row, skip.apply(z, dc));
                    points.keep::<D::Lanes>(row, present & holds, &mut kept);
                }
                points.len = kept;
                points.extend(aside);
                kept
            },
        )
    }

    /// Rebases the points that have reached the end of the orbit, and lines up the next pass.
    fn end_pass<D: Delta>(&mut self, track: &Track<D::Scalar>, last: usize, max_iter: u64) {
        let Cohort { walking, rebased } = self;
        let Some(end) = track.steps.get(last) else {
            return;
        };
        D::Lanes::enter(
            #[inline(always)]
            || {
                for row in (0..walking.len).step_by(D::Lanes::LANES) {
                    let z = D::get(walking, Z, row);
                    let end = D::broadcast_pair(end.z);
                    let base = walking.get::<D::Lanes>(BASE, row) + D::Lanes::splat(last as f64);
                    D::set(walking, Z, row, [end[0] + z[0], end[1] + z[1]]);
                    walking.set(BASE, row, base);
                    let lanes = walking.present::<D::Lanes>(row) & base.at_most(max_iter as f64);
                    rebased.append::<D::Lanes>(walking, row, lanes, D::COLUMNS);
                }
            },
        );
        walking.len = 0;
        std::mem::swap(walking, rebased);
    }
}

/// Moves those wide points, from row `from` on, that have grown large enough for doubles.
#[inline(always)]
fn promote<V: Vector>(wide: &mut Points, from: usize, narrow: &mut Points) {
    if wide.len == from {
        return;
    }
    V::enter(
        #[inline(always)]
        || {
            let mut kept = from;
            for row in (from..wide.len).step_by(V::LANES) {
                let z = Wide::<V>::get_doubles(wide, Z, row);
                let small = size(z).at_most((-NARROW_BITS).power_of_two());
                let present = wide.present::<V>(row);
                narrow.append_as_doubles::<Wide<V>>(wide, row, present & !small);
                wide.keep::<V>(row, present & small, &mut kept);
            }
            wide.len = kept;
        },
    );
}

/// Drops the points, from row `from` on, that the trap holds. `z` is the reference's at their step.
fn remove_trapped(points: &mut Points, from: usize, z: [f64; 2], trap: &Trap) {
    let mut kept = from;
    for row in from..points.len {
        let [x, y] = points.pair::<f64>(Z, row);
        let is_free = !trap.holds([z[0] + x, z[1] + y], 0.9);
        points.keep::<f64>(
            row,
            if is_free {
                Lanes::first(1)
            } else {
                Lanes::NONE
            },
            &mut kept,
        );
    }
    points.len = kept;
}
