//! A deep view, made ready for counting.

use std::sync::Arc;

use super::course::Course;
use super::error_budget::Needs;
use super::minibrot::{DiscProof, WayOut};
use super::pixels::{Entry, Way, walk};
use super::reference::{Circle, Outlook, Reference};
use crate::engine::batch::{Batch, Channel, Counting, ID, INSIDE, ITERATIONS, Z};
use crate::engine::escaped::{EXTRA_ITERATIONS, Ending};
use crate::engine::number::norm;
use crate::engine::shallow::Shallow;
use crate::engine::shortcuts::Shortcut;
use crate::engine::simd::{Backend, Lanes, small_index};

/// The loops that a deep view needs. They are among the `Kernels`.
#[derive(Clone, Copy)]
pub struct Loops {
    pub shallow: fn(&Shallow, Counting, &mut Batch),
    pub walk: fn(&Way, &[Entry], Counting, &mut Batch),
    pub way_out: fn(WayOut, Backend),
    pub disc_proof: fn(DiscProof),
}

impl Loops {
    #[inline] // see `Kernels`
    pub fn new() -> Loops {
        Loops {
            shallow: Shallow::count,
            walk: walk,
            way_out: |way_out, backend| way_out.follow(backend),
            disc_proof: |proof| proof.attempt(),
        }
    }

    /// Takes `entries` along a course, and leaves those that escape in the batch's table of such points.
    fn follow(
        self,
        course: &Course,
        entries: &mut Vec<Entry>,
        counting: Counting,
        batch: &mut Batch,
    ) {
        for minibrot in &course.minibrots {
            let trial = batch.spare.get_or_insert_default();
            // One set of tables serves both batches.
            std::mem::swap(&mut batch.tables, &mut trial.tables);
            minibrot.apply(entries, self, counting, trial);
            std::mem::swap(&mut batch.tables, &mut trial.tables);
            batch.steps += std::mem::take(&mut trial.steps);
            batch.perturbed_steps += std::mem::take(&mut trial.perturbed_steps);
            batch.node_visits += std::mem::take(&mut trial.node_visits);
        }
        (self.walk)(&course.way(), entries, counting, batch);
    }
}

/// A view that doubles cannot resolve.
pub struct Deep {
    /// To radius 2, for whole counts.
    inner: Course,
    /// To a circle around the set, for the other kinds, if the set reaches radius 2.
    outer: Option<Course>,

    /// The pixels across and down from the centre, within whose ellipse all points are inside.
    trapped: Option<[f64; 2]>,
    is_all_inside: bool,
    is_complete: bool,
}

impl Deep {
    /// The reference must suffice for the view.
    pub fn new(reference: Arc<Reference>, needs: &Needs) -> Deep {
        let view = needs.view;
        let course = |circle| Course::new(reference.clone(), circle, needs);
        let inner = course(Circle::RadiusTwo);
        let radius = inner.orbits().first().trapped_radius();
        Deep {
            outer: view.outer_norm().map(|_| course(Circle::AroundTheSet)),

            trapped: radius.map(|radius| view.pixel_size.map(|size| (radius / size).to_f64())),
            is_all_inside: radius.is_some_and(|radius| radius >= view.radius()),
            is_complete: reference.is_complete(view),
            inner,
        }
    }

    /// Finds the whole counts of `batch` if they are wanted, and leaves the points that escape in its table of those.
    pub fn count(&self, loops: Loops, counting: Counting, batch: &mut Batch) {
        batch.begin();
        batch.counts.fill(INSIDE);
        let mut entries = entries_of(batch);
        if let Some([across, down]) = self.trapped
            && counting.shortcuts.has(Shortcut::Traps)
        {
            entries.retain(|&Entry { offset: [x, y], .. }| norm([x / across, y / down]) > 1.0);
        }
        loops.follow(&self.inner, &mut entries, counting, batch);
        batch.entries = entries;
        if counting.channels[Channel::Whole] || self.outer.is_some() {
            batch.escaped.scatter(ITERATIONS, &mut batch.counts);
            // Steps are numbered from 0.
            batch.counts.iter_mut().for_each(|count| *count -= 1.0);
        }
        if let Some(outer) = &self.outer
            && counting.channels.need_endings()
        {
            count_again(outer, loops, counting, batch);
        }
    }

    pub fn ending(&self) -> Ending {
        let reference = &self.inner.reference;
        Ending {
            formula: reference.formula(),
            c: reference.c,
        }
    }

    pub fn outlook(&self) -> Outlook {
        let course = self.outer.as_ref().unwrap_or(&self.inner);
        Outlook {
            is_all_inside: self.is_all_inside,
            is_complete: self.is_complete,
            ..course
                .orbits()
                .first()
                .periods
                .outlook(course.first_route.end)
        }
    }
}

/// An entry for each point, in the batch's own buffer, which the caller gives back.
fn entries_of(batch: &mut Batch) -> Vec<Entry> {
    let mut entries = std::mem::take(&mut batch.entries);
    entries.clear();
    entries.extend(batch.offsets().enumerate().map(|(id, offset)| Entry {
        id,
        offset,
        head_start: None,
    }));
    entries
}

/// Follows the points that have left radius 2 from their start again, to the `outer` circle. Between
/// the two they may linger, and still be too close to their neighbours for doubles.
fn count_again(outer: &Course, loops: Loops, counting: Counting, batch: &mut Batch) {
    let mut entries = entries_of(batch);
    entries.retain(|entry| batch.counts[entry.id] != INSIDE);
    let max_iter = counting.max_iter + EXTRA_ITERATIONS;
    loops.follow(
        outer,
        &mut entries,
        Counting {
            max_iter,
            ..counting
        },
        batch,
    );

    // Those that are still between the two are listed as out of steps.
    batch.entries = entries;
    let points = batch.counts().len();
    let escaped = &mut batch.escaped;
    let mut has_left = [false; Batch::SIZE];
    for row in 0..escaped.len {
        has_left[small_index(escaped.get(ID, row))] = true;
    }
    let lane = Lanes::first(1);
    for id in (0..points).filter(|&id| batch.counts[id] != INSIDE && !has_left[id]) {
        escaped.put_pair(Z, lane, [0.0; 2]);
        escaped.put(ID, lane, id as f64);
        escaped.put(ITERATIONS, lane, (max_iter + 1) as f64);
        escaped.len += 1;
    }
}
