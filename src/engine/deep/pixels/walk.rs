//! Taking a batch of points down the tree of BLAs.
//!
//! A *pass* starts all points at iteration 0. At each node of the tree, the points for which its BLA
//! holds take it, and the rest go through its parts, so that all meet again at its end. Rebased
//! points wait for the next pass. No point's result depends on the other points of its batch.

use std::marker::PhantomData;
use std::ops::Range;

use super::cohort::{Cohort, Cohorts};
use super::entry::{HeadStarts, enter};
use super::in_f64::{F64Bla, F64Rebase, PreparedPoint};
use super::in_float_exp::{FloatExpBla, in_f64, promote};
use super::inputs::PixelInputs;
use super::jump::{Rebase, jump, rebase};
use super::leaf::{LeafRun, MOST_ITERATIONS};
use super::proofs::{Candidates, Proofs, reaches_a_power_of_2};
use super::repeats::Repeats;
use super::table::Table;
use crate::engine::batch::{Batch, C, Counting, ID, ITERATIONS, Z, present};
use crate::engine::deep::bla::{Bla, NodeId, Pass, Stragglers};
use crate::engine::formula::{Rule, with_rule};
use crate::engine::number::{FloatExp, plus};
use crate::engine::shortcuts::Shortcut;
use crate::engine::simd::{Task, Vector, vectorized};

/// A point counts as trapped within this share of a trap's radius. The rest covers its rounding.
const TRAPPED: f64 = 0.9;

/// What the pixel loop reuses from one batch to the next.
#[derive(Default)]
pub struct PixelScratch {
    /// The storage of cohorts that are not in use.
    tables: Vec<Table>,
    repeats: Repeats,
    proofs: Proofs,
}

/// Follows the points of a batch along the reference, and lists those that escape in
/// `batch.escaped`.
#[inline] // see `Kernels`
pub fn follow_pixels(
    inputs: &PixelInputs,
    head_starts: &HeadStarts,
    counting: Counting,
    batch: &mut Batch,
    scratch: &mut PixelScratch,
) {
    counting.backend.run(PixelTask {
        inputs,
        head_starts,
        counting,
        batch,
        scratch,
    });
}

/// The arguments of [`follow_pixels`], as a task for a vector back end.
struct PixelTask<'a> {
    inputs: &'a PixelInputs<'a>,
    head_starts: &'a HeadStarts,
    counting: Counting<'a>,
    batch: &'a mut Batch,
    scratch: &'a mut PixelScratch,
}

impl Task for PixelTask<'_> {
    const NEEDS_REGISTERS: bool = true;
    const FUSES: bool = true;

    fn run<V: Vector, S: Vector>(self) {
        let formula = self.inputs.formula;
        with_rule!(formula, |rule| PixelLoop::<V, S, _>::count(rule, self));
    }
}

/// The state of the pixel loop for one batch. As in a [`Task`], `V` is a pack of several vector registers and
/// `S` is a single one. `R` is the formula's rule.
struct PixelLoop<'a, V, S, R> {
    rule: R,
    inputs: &'a PixelInputs<'a>,
    counting: Counting<'a>,
    max_iter: f64,
    /// The state of the proofs that points are inside. `None` if no proofs are to be tried.
    proofs: Option<&'a mut Proofs>,
    /// The pass that the points are on.
    pass: Pass<'a>,
    /// The points for the next pass.
    rebased: Cohorts,
    /// The points that have escaped. Here a `z` is not a delta but the whole Z + z, and a `base` is
    /// the number of iterations that the point took.
    escaped: Cohort<f64>,
    /// Points that are about to be rebased, or *replayed*: taken through a leaf's iterations again, to find
    /// the one at which each escapes or needs a rebase.
    aside: Cohorts,
    /// The storage of cohorts that are not in use.
    spare: Vec<Table>,
    /// The work so far: the iterations and BLAs of all points together.
    iterations: u64,
    node_visits: u64,
    vectors: PhantomData<(V, S)>,
}

impl<'a, V: Vector, S: Vector, R: Rule> PixelLoop<'a, V, S, R> {
    /// Takes a batch through its first pass and all later ones, and lists the points that escape.
    fn count(rule: R, task: PixelTask<'a>) {
        let PixelTask {
            inputs,
            head_starts,
            counting,
            batch,
            scratch,
        } = task;
        let mut spare = std::mem::take(&mut scratch.tables);
        let mut points = Cohorts::new(&mut spare);
        let may_prove = inputs.is_provable && counting.shortcuts.has(Shortcut::AttractingCycles);
        scratch.proofs.restart();
        let mut pixel_loop = Self {
            rule,
            inputs,
            counting,
            max_iter: counting.max_iter as f64,
            proofs: may_prove.then_some(&mut scratch.proofs),
            pass: inputs.first,
            rebased: Cohorts::new(&mut spare),
            escaped: Cohort::new(&mut spare),
            aside: Cohorts::new(&mut spare),
            spare,
            iterations: 0,
            node_visits: 0,
            vectors: PhantomData,
        };
        enter::<S>(
            inputs,
            batch,
            head_starts,
            &mut points,
            &mut pixel_loop.rebased,
        );
        pixel_loop.take_pass(&mut points);

        pixel_loop.pass = inputs.later;
        pixel_loop.later_passes(&mut points, &mut scratch.repeats);
        pixel_loop.finish(batch);

        for cohorts in [pixel_loop.aside, pixel_loop.rebased, points] {
            cohorts.recycle(&mut pixel_loop.spare);
        }
        pixel_loop.escaped.recycle(&mut pixel_loop.spare);
        scratch.tables = pixel_loop.spare;
    }

    /// Takes rebased points along the orbit of 0, again and again, until none is left.
    fn later_passes(&mut self, points: &mut Cohorts, repeats: &mut Repeats) {
        repeats.restart();
        while points.len() > 0 && !self.counting.monitor.is_cancelled() {
            if let Some(trap) = self.inputs.trap
                && self.counting.shortcuts.has(Shortcut::Traps)
            {
                points.in_f64.retain(|point| !trap.holds(point.z, TRAPPED));
            }
            if self.counting.shortcuts.has(Shortcut::RepeatedPasses) {
                repeats.drop_from(points);
            }
            let len = points.len();
            let work_before = self.iterations;
            self.take_pass(points);
            if let Some(proofs) = &mut self.proofs
                && let Some(work_per_point) = proofs.after_pass(len, self.iterations - work_before)
            {
                self.drop_proved(&mut points.in_f64, 0, work_per_point);
            }
        }
    }

    /// Drops those points of `cohort` that doubles can prove inside the set. The cohort is at iteration
    /// `index` of the pass.
    fn drop_proved(&mut self, cohort: &mut Cohort<f64>, index: usize, work_per_point: u64) {
        if let Some(proofs) = &mut self.proofs {
            let candidates = Candidates {
                cohort,
                index,
                reference: self.pass.points.rounded(index).z,
                work_per_point,
                batch_work: self.iterations,
            };
            proofs.remove_proved_inside(candidates, self.inputs, self.counting);
        }
    }

    /// Takes `points` along the present pass, and replaces them by the rebased points that start the next
    /// pass.
    fn take_pass(&mut self, points: &mut Cohorts) {
        for &node in &self.pass.cover.nodes {
            self.visit(node, points);
        }
        self.aside.absorb(points);
        self.rebase_aside(self.pass.cover.end, Some(self.inputs.limits.allowance));
        points.absorb(&mut self.rebased);
    }

    /// A node's BLA, if it has one and BLAs are switched on.
    fn bla_of(&self, id: NodeId) -> Option<&'a Bla> {
        self.pass
            .tree
            .node(id)
            .bla
            .as_ref()
            .filter(|_| self.counting.shortcuts.has(Shortcut::Bla))
    }

    /// Takes `points` from the start of a node to its end.
    fn visit(&mut self, id: NodeId, points: &mut Cohorts) {
        let tree = self.pass.tree;
        let node = tree.node(id);
        let span = node.iterations.start as usize..node.iterations.end as usize;
        if span.start as f64 > self.max_iter || self.counting.monitor.is_cancelled() {
            points.in_f64.len = 0;
            points.in_float_exp.len = 0;
        }
        if points.len() == 0 {
            return;
        }
        self.node_visits += 1;
        // A node with a single part has the same BLA as that part.
        let Some(bla) = self.bla_of(id).filter(|_| node.parts.len() != 1) else {
            return self.descend(id, span, points);
        };
        let mut refused = Cohorts::new(&mut self.spare);
        let stragglers = if self.counting.shortcuts.has(Shortcut::Gathering) {
            node.stragglers
        } else {
            Stragglers::Descend
        };
        self.jump(span.clone(), bla, stragglers, points, &mut refused);
        if refused.len() > 0 {
            self.descend(id, span, &mut refused);
            points.absorb(&mut refused);
        }
        refused.recycle(&mut self.spare);
    }

    /// Takes `points` through the parts of a node, or the iterations of a leaf.
    fn descend(&mut self, id: NodeId, span: Range<usize>, points: &mut Cohorts) {
        if id.stage > 0 {
            for part in self.pass.tree.parts(id) {
                self.visit(part, points);
            }
            return;
        }
        self.iterate_f64(span.clone(), &mut points.in_f64);
        if reaches_a_power_of_2(&span) {
            self.drop_proved(&mut points.in_f64, span.end, span.end as u64);
        }
        if points.in_float_exp.len > 0 {
            self.iterate_float_exp(span, points);
        }
    }

    /// Takes `points` over the BLA of the iterations in `span`, and rebases those that must be
    /// rebased at its start. The BLA refuses a point whose error would be too large, or that is
    /// outside the escape circle at either end. Such a point moves to `refused`, unchanged.
    fn jump(
        &mut self,
        span: Range<usize>,
        bla: &Bla,
        stragglers: Stragglers,
        points: &mut Cohorts,
        refused: &mut Cohorts,
    ) {
        let orbit = self.pass.points;
        let index = span.start;
        let most_ratio = self.inputs.limits.most_ratio;

        let shortcuts = self.counting.shortcuts;
        let end = bla.grazes.then_some(span.end);
        if points.in_f64.len > 0 {
            let first = PreparedPoint::new(self.rule, orbit.rounded(index));
            let bla = F64Bla::new(
                first,
                end.map(|end| orbit.rounded(end)),
                bla,
                most_ratio,
                stragglers,
            );
            let judged = jump::<S, _>(&bla, shortcuts, points, refused, &mut self.aside);
            self.iterations += judged as u64;
        }
        if points.in_float_exp.len > 0 {
            let dc_exponent = self.inputs.spacing.exponent;
            let end = end.map(|end| orbit.float_exp(end));
            let bla = FloatExpBla::new(
                self.rule,
                &orbit.float_exp(index),
                end,
                bla,
                most_ratio,
                dc_exponent,
            );
            let judged = jump::<S, _>(&bla, shortcuts, points, refused, &mut self.aside);
            self.iterations += judged as u64;
            promote::<S>(points, dc_exponent, self.rule.power());
        }
        self.rebase_aside(index, None);
    }

    /// Rebases the points in `self.aside`, which are at iteration `index`. See [`rebase`].
    fn rebase_aside(&mut self, index: usize, new_allowance: Option<f64>) {
        let Self { aside, rebased, .. } = self;
        if aside.in_f64.len > 0 {
            let reference = F64Rebase {
                reference: self.pass.points.rounded(index).z,
                power: self.rule.power(),
            };
            rebase::<S, _>(
                &reference,
                index,
                self.max_iter,
                new_allowance,
                aside,
                rebased,
            );
        }
        if aside.in_float_exp.len > 0 {
            let reference = self.pass.points.float_exp(index);
            rebase::<S, _>(
                &reference,
                index,
                self.max_iter,
                new_allowance,
                aside,
                rebased,
            );
            promote::<S>(rebased, self.inputs.spacing.exponent, self.rule.power());
        }
    }

    /// Takes the points in f64 through the iterations of `span`, one at a time.
    fn iterate_f64(&mut self, span: Range<usize>, points: &mut Cohort<f64>) {
        let prepare = |index| PreparedPoint::new(self.rule, self.pass.points.rounded(index));
        for start in span.clone().step_by(MOST_ITERATIONS) {
            if points.len == 0 {
                return;
            }
            let len = MOST_ITERATIONS.min(span.end - start);
            let mut prepared = [prepare(start); MOST_ITERATIONS];
            for (reference, index) in prepared[1..len].iter_mut().zip(start + 1..) {
                *reference = prepare(index);
            }

            let run = LeafRun {
                points: &prepared[..len],
                start,
                max_iter: self.max_iter,
                escape: self.pass.tree.escape(),
            };
            self.iterations += (points.len * len) as u64;
            let aside = &mut self.aside.in_f64;
            run.run::<V>(points, aside);
            if aside.len > 0 {
                run.replay::<S>(aside, &mut self.rebased.in_f64, &mut self.escaped);
            }
        }
    }

    /// Takes the points in `FloatExp` through the iterations of `span`, one at a time. A point whose delta
    /// grows large enough takes the rest of them in f64.
    ///
    /// Few leaves need this, so it has no vector loop of its own: each iteration is a BLA of length 1.
    fn iterate_float_exp(&mut self, span: Range<usize>, points: &mut Cohorts) {
        let one_iteration = Bla::one_iteration(self.inputs.formula);
        let mut walking = Cohorts::new(&mut self.spare);
        walking.in_float_exp.absorb(&mut points.in_float_exp);
        for index in span.clone() {
            self.iterate_once(index, &one_iteration, &mut walking);
            self.iterate_f64(index + 1..span.end, &mut walking.in_f64);
            points.in_f64.absorb(&mut walking.in_f64);
        }
        points.absorb(&mut walking);
        walking.recycle(&mut self.spare);
    }

    /// Takes `points`, which are all in `FloatExp`, through iteration `index`. Those that have escaped or
    /// must be rebased there are removed.
    fn iterate_once(&mut self, index: usize, one_iteration: &Bla, points: &mut Cohorts) {
        // A BLA of one iteration is exact, so it refuses only the points that are outside the escape circle.
        let mut outside = Cohorts::new(&mut self.spare);
        self.jump(
            index..index + 1,
            one_iteration,
            Stragglers::Descend,
            points,
            &mut outside,
        );
        self.record_escapes(index, &outside.in_float_exp);
        outside.recycle(&mut self.spare);
    }

    /// Adds the points that are `outside` the escape circle at iteration `index` to `self.escaped`, unless
    /// they are past max-iter. In `self.escaped`, z is not a delta but the whole Z + z.
    fn record_escapes(&mut self, index: usize, outside: &Cohort<FloatExp>) {
        let reference = self.pass.points.float_exp(index);
        vectorized!(S, {
            for row in outside.rows::<S>() {
                // A rebase gives the delta from 0, which is the whole value.
                let whole = reference.rebased(outside.get::<S>(row));
                let mut group = in_f64(whole, self.inputs.spacing.exponent);
                group.base = group.base + S::splat(index as f64);
                let in_time = group.base.at_most(self.max_iter);
                self.escaped
                    .push(present::<S>(row, outside.len) & in_time, group);
            }
        });
    }

    /// Lists the points that have escaped in the batch, each with its whole c, and adds up the work.
    fn finish(&self, batch: &mut Batch) {
        batch.work.iterations += self.iterations;
        batch.work.perturbed_iterations += self.iterations;
        batch.work.node_visits += self.node_visits;
        let table = &mut batch.escaped;
        table.reset(Batch::SIZE);
        vectorized!(S, {
            for row in self.escaped.rows::<S>() {
                let group = self.escaped.get::<S>(row);
                let lanes = present::<S>(row, self.escaped.len);
                table.put_pair(Z, lanes, group.z);
                table.put_pair(C, lanes, plus(S::splat_pair(self.inputs.c), group.dc));
                table.put(ID, lanes, group.id);
                table.put(ITERATIONS, lanes, group.base);
                table.len += lanes.count();
            }
        });
    }
}
