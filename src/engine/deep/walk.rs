//! Taking a batch of points down the tree of skips.
//!
//! A *pass* starts all points at step 0. At each node of the tree, the points for which its skip
//! holds take it, and the rest go through its parts, so that all meet again at its end. Rebased
//! points wait for the next pass. What happens to a point depends on it alone.

use std::marker::PhantomData;
use std::ops::Range;

use super::cohort::{Cohort, Cohorts, Group, present};
use super::jump::{Rebase, jump, rebase};
use super::leaf::{RUN, Steps};
use super::narrow::{NarrowSkip, NarrowStep};
use super::orbit::{Orbit, Route};
use super::repeats::Repeats;
use super::skip::Skip;
use super::tree::NodeId;
use super::view::Deep;
use super::wide::{WideSkip, narrowed, promote, with_difference};
use crate::engine::batch::Table;
use crate::engine::formula::{Higher, Rule, Square, norm};
use crate::engine::shallow::EscapeLoop;
use crate::engine::simd::{Backend, Lanes, Task, Vector, small_index};
use crate::engine::{Batch, Counting, INSIDE};
use crate::support::Monitor;

/// Finds the whole counts of `batch`, and smooth ones if they are wanted.
/// The counts mean nothing once `monitor` is cancelled.
#[inline] // see `Kernels`
pub fn count(
    view: &Deep,
    backend: Backend,
    counting: Counting,
    batch: &mut Batch,
    monitor: &Monitor,
) {
    let run = |batch: &mut Batch, slack| {
        backend.run(DeepTask {
            job: Job {
                view,
                counting,
                slack,
                monitor,
            },
            batch,
        });
    };
    run(batch, 0.0);

    // Around c = -2, orbits cross radius 2 by less than a double can tell, and then linger.
    // Their smooth counts need perturbation up to a wider radius.
    if counting.smooth && (norm(view.reference.c) - 4.0).abs() < 1e-9 {
        let first = batch.counts().to_vec();
        run(batch, 1.0);
        for (count, first) in batch.counts.iter_mut().zip(first) {
            if *count == INSIDE {
                *count = first;
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Job<'a> {
    view: &'a Deep,
    counting: Counting,
    /// How far `|z|²` may pass 4 before the point is handed over as escaped.
    slack: f64,
    monitor: &'a Monitor,
}

struct DeepTask<'a> {
    job: Job<'a>,
    batch: &'a mut Batch,
}

impl Task for DeepTask<'_> {
    const NEEDS_REGISTERS: bool = true;
    const FUSES: bool = true;

    fn run<V: Vector, S: Vector>(self) {
        let DeepTask { job, batch } = self;
        let formula = job.view.formula();
        match (formula.set.folds(), formula.power) {
            (false, 2) => Walk::<V, S, _>::count(Square::<false>, job, batch),
            (true, 2) => Walk::<V, S, _>::count(Square::<true>, job, batch),
            _ => Walk::<V, S, _>::count(Higher(formula), job, batch),
        }
    }
}

/// One batch on its way. `V` and `S` are as in a [`Task`].
struct Walk<'a, V, S, R> {
    rule: R,
    job: Job<'a>,
    max_iter: f64,
    /// The exponent that the dc of wide points share.
    dc_exponent: f64,
    /// The orbit of this pass.
    orbit: &'a Orbit,
    /// The points for the next pass.
    rebased: Cohorts,
    /// Their z is the whole Z + z, and their base is the number of their steps.
    escaped: Cohort<false>,
    /// Points that are about to be rebased or replayed.
    aside: Cohorts,
    spare: Vec<Table>,
    steps: u64,
    vectors: PhantomData<(V, S)>,
}

impl<'a, V: Vector, S: Vector, R: Rule> Walk<'a, V, S, R> {
    fn count(rule: R, job: Job<'a>, batch: &mut Batch) {
        let Deep {
            reference, step, ..
        } = job.view;
        let mut spare = std::mem::take(&mut batch.tables);
        let mut points = Cohorts::new(&mut spare);
        let mut walk = Self {
            rule,
            job,
            max_iter: job.counting.max_iter as f64,
            dc_exponent: step[0].exponent.max(step[1].exponent),
            orbit: reference.first(),
            rebased: Cohorts::new(&mut spare),
            escaped: Cohort::new(&mut spare),
            aside: Cohorts::new(&mut spare),
            spare,
            steps: 0,
            vectors: PhantomData,
        };
        walk.start(batch, &mut points);
        walk.pass(&job.view.first_route, &mut points);

        walk.orbit = &reference.critical;
        walk.later_passes(&mut points, batch.counts.len());
        walk.finish(batch);

        for cohorts in [walk.aside, walk.rebased, points] {
            cohorts.recycle(&mut walk.spare);
        }
        walk.escaped.recycle(&mut walk.spare);
        batch.tables = walk.spare;
        batch.steps += walk.steps;
    }

    /// Turns the batch's offsets into differences from the reference.
    fn start(&self, batch: &mut Batch, points: &mut Cohorts) {
        let len = batch.begin();
        assert!(len <= Batch::SIZE);
        batch.counts.fill(INSIDE);
        let view = self.job.view;
        let is_julia = view.formula().set.is_julia();
        let step = view.step.map(|step| step.aligned(self.dc_exponent));
        let [across, down] = &batch.offsets;
        S::enter(
            #[inline(always)]
            || {
                let zero = S::splat(0.0);
                for row in (0..len).step_by(S::LANES) {
                    let offset = [
                        S::load(&across[row..]) * S::splat(step[0]),
                        S::load(&down[row..]) * S::splat(step[1]),
                    ];
                    let (z, dc) = if is_julia {
                        (offset, [zero; 2])
                    } else {
                        ([zero; 2], offset)
                    };
                    let id = S::counting_from(row);
                    let group = Group {
                        z,
                        dc,
                        id,
                        base: zero,
                        exponent: zero,
                    };
                    let group = with_difference(group, z, S::splat(self.dc_exponent));
                    let lanes = present::<S>(row, len);
                    if view.starts_wide {
                        points.wide.push(lanes, group)
                    } else {
                        points.narrow.push(lanes, narrowed(group, self.dc_exponent))
                    }
                }
            },
        );
        if !batch.inside.is_empty() {
            let mut inside = batch.inside.iter().peekable();
            let mut is_open =
                |point: &Group<f64>| inside.next_if_eq(&&small_index(point.id)).is_none();
            points.narrow.retain(&mut is_open);
            points.wide.retain(&mut is_open);
        }
    }

    /// Takes rebased points along the orbit of 0, again and again, until none is left.
    ///
    /// Where a whole pass is one skip, the points that cannot take it wait for the others. So the
    /// costly passes are few, and have many points.
    fn later_passes(&mut self, points: &mut Cohorts, batch_len: usize) {
        let Deep {
            reference,
            later_route: route,
            ..
        } = self.job.view;
        let mut repeats = Repeats::new(batch_len);
        let mut waiting = Cohorts::new(&mut self.spare);
        while points.len() > 0 && !self.job.monitor.is_cancelled() {
            if let Some(trap) = &reference.trap {
                points.narrow.retain(|point| !trap.holds(point.z, 0.9));
            }
            repeats.drop_from(points);
            if let [only] = route.nodes[..]
                && let Some(skip) = &self.orbit.tree.node(only).skip
            {
                self.jump(0, skip, false, points, &mut waiting);
                self.end_pass(route, points);
                if points.len() > 0 {
                    continue;
                }
                points.absorb(&mut waiting);
            }
            self.pass(route, points);
        }
        waiting.recycle(&mut self.spare);
    }

    /// Takes `points` along a route, and replaces them by those for the next pass.
    fn pass(&mut self, route: &Route, points: &mut Cohorts) {
        for &node in &route.nodes {
            self.visit(node, points);
        }
        self.end_pass(route, points);
    }

    fn end_pass(&mut self, route: &Route, points: &mut Cohorts) {
        self.aside.absorb(points);
        self.rebase_aside(route.end);
        points.absorb(&mut self.rebased);
    }

    /// Takes `points` from the start of a node to its end.
    fn visit(&mut self, id: NodeId, points: &mut Cohorts) {
        let tree = &self.orbit.tree;
        let node = tree.node(id);
        let steps = node.steps.start as usize..node.steps.end as usize;
        if steps.start as f64 > self.max_iter || self.job.monitor.is_cancelled() {
            points.narrow.len = 0;
            points.wide.len = 0;
        }
        if points.len() == 0 {
            return;
        }
        let Some(skip) = node.skip.as_ref().filter(|_| node.parts.len() != 1) else {
            return self.descend(id, steps, points);
        };
        let mut left_behind = Cohorts::new(&mut self.spare);
        self.jump(steps.start, skip, node.gathers, points, &mut left_behind);
        if left_behind.len() > 0 {
            self.descend(id, steps, &mut left_behind);
            points.absorb(&mut left_behind);
        }
        left_behind.recycle(&mut self.spare);
    }

    /// Takes `points` through the parts of a node, or the steps of a leaf.
    fn descend(&mut self, id: NodeId, steps: Range<usize>, points: &mut Cohorts) {
        if id.stage > 0 {
            return self
                .orbit
                .tree
                .parts(id)
                .for_each(|part| self.visit(part, points));
        }
        let skip = self.orbit.tree.node(id).skip.as_ref();
        self.narrow_steps(steps.clone(), skip, &mut points.narrow);
        if points.wide.len > 0 {
            self.wide_steps(steps, points);
        }
    }

    /// Takes `points` over the skip from step `index`, but for those that it leaves behind.
    fn jump(
        &mut self,
        index: usize,
        skip: &Skip,
        gathers: bool,
        points: &mut Cohorts,
        left_behind: &mut Cohorts,
    ) {
        let steps = &self.orbit.steps;
        let skip = &skip.loosened(self.job.view.leniency);
        self.steps += points.len() as u64;
        if points.narrow.len > 0 {
            let first = NarrowStep::new(self.rule, steps.narrow(index), self.job.slack);
            let skip = NarrowSkip::new(first, skip, gathers);
            jump::<S, false>(
                &skip,
                &mut points.narrow,
                &mut left_behind.narrow,
                &mut self.aside.narrow,
            );
        }
        if points.wide.len > 0 {
            let skip = WideSkip::new(
                self.rule,
                &steps.wide(index),
                self.job.slack,
                skip,
                self.dc_exponent,
            );
            jump::<R::Seldom<V, S>, true>(
                &skip,
                &mut points.wide,
                &mut left_behind.wide,
                &mut self.aside.wide,
            );
            promote::<S>(
                &mut points.wide,
                &mut points.narrow,
                self.dc_exponent,
                self.rule.power(),
            );
        }
        self.rebase_aside(index);
    }

    /// Rebases the points that have been set aside at step `index`.
    fn rebase_aside(&mut self, index: usize) {
        let Walk {
            aside,
            rebased,
            max_iter,
            ..
        } = self;
        if aside.narrow.len > 0 {
            let step = NarrowStep::new(Square::<false>, self.orbit.steps.narrow(index), 0.0);
            rebase::<S, false>(
                &step,
                index,
                *max_iter,
                &mut aside.narrow,
                &mut rebased.narrow,
            );
        }
        if aside.wide.len > 0 {
            let step = self.orbit.steps.wide(index);
            rebase::<S, true>(&step, index, *max_iter, &mut aside.wide, &mut rebased.wide);
            promote::<S>(
                &mut rebased.wide,
                &mut rebased.narrow,
                self.dc_exponent,
                self.rule.power(),
            );
        }
    }

    /// `bound` is a skip over these steps.
    fn narrow_steps(
        &mut self,
        steps: Range<usize>,
        mut bound: Option<&Skip>,
        points: &mut Cohort<false>,
    ) {
        let prepare =
            |index| NarrowStep::new(self.rule, self.orbit.steps.narrow(index), self.job.slack);
        for start in steps.clone().step_by(RUN) {
            if points.len == 0 {
                return;
            }
            let len = RUN.min(steps.end - start);
            let mut prepared = [prepare(start); RUN];
            for (step, index) in prepared[1..len].iter_mut().zip(start + 1..) {
                *step = prepare(index);
            }
            let bound = bound
                .take()
                .map(|skip| NarrowSkip::new(prepared[0], skip, false));
            let run = Steps {
                rule: self.rule,
                steps: &prepared[..len],
                start,
                bound: bound.as_ref(),
                max_iter: self.max_iter,
            };
            self.steps += (points.len * len) as u64;
            if points.len <= 2 * S::LANES {
                run.run::<S>(points, &mut self.aside.narrow)
            } else {
                run.run::<V>(points, &mut self.aside.narrow)
            }
            if self.aside.narrow.len > 0 {
                run.replay::<S>(
                    &mut self.aside.narrow,
                    &mut self.rebased.narrow,
                    &mut self.escaped,
                );
            }
        }
    }

    /// Takes the wide points through these steps one by one, which few leaves make necessary.
    fn wide_steps(&mut self, steps: Range<usize>, points: &mut Cohorts) {
        let one_step = Skip::one_step(self.job.view.formula());
        let mut walking = Cohorts::new(&mut self.spare);
        let mut escaping = Cohorts::new(&mut self.spare);
        walking.wide.absorb(&mut points.wide);
        for index in steps.clone() {
            // One step holds for all that neither escape nor are rebased.
            self.jump(index, &one_step, false, &mut walking, &mut escaping);
            let step = self.orbit.steps.wide(index);
            escaping.wide.retain(|&point| {
                let mut point = narrowed(step.rebased(point), self.dc_exponent);
                point.base += index as f64;
                if point.base <= self.max_iter {
                    self.escaped.push(Lanes::first(1), point);
                }
                false
            });
            self.narrow_steps(index + 1..steps.end, None, &mut walking.narrow);
            points.narrow.absorb(&mut walking.narrow);
        }
        points.absorb(&mut walking);
        escaping.recycle(&mut self.spare);
        walking.recycle(&mut self.spare);
    }

    /// Records the counts of the points that have escaped.
    fn finish(&mut self, batch: &mut Batch) {
        let Job {
            view,
            counting,
            slack,
            monitor,
        } = self.job;
        if slack == 0.0 {
            batch.whole.clone_from(&batch.counts);
            for row in 0..self.escaped.len {
                let point = self.escaped.get::<f64>(row);
                batch.whole[small_index(point.id)] = point.base - 1.0;
            }
        }
        if !counting.smooth {
            return;
        }
        // Outside radius 2, plain doubles are good enough.
        let c = view.reference.c;
        let escape_loop = EscapeLoop::<V, R, false>::new(self.rule, c, monitor);
        escape_loop.begin_escaped(batch);
        S::enter(
            #[inline(always)]
            || {
                for row in self.escaped.rows::<S>() {
                    let Group {
                        z, dc, id, base, ..
                    } = self.escaped.get::<S>(row);
                    let c = [S::splat(c[0]) + dc[0], S::splat(c[1]) + dc[1]];
                    let lanes = present::<S>(row, self.escaped.len);
                    EscapeLoop::<S, R, false>::push_escaped(
                        &mut batch.escaped,
                        lanes,
                        z,
                        id,
                        c,
                        base,
                    );
                }
            },
        );
        escape_loop.finish::<true>(counting.max_iter, batch);
    }
}
