//! A deep view, made ready for counting.

use std::sync::Arc;

use super::course::{Course, Precision};
use super::entry::Entry;
use super::minibrot::ShallowLoop;
use super::periods::Outlook;
use super::reference::{Circle, Reference};
use super::walk;
use crate::engine::ending::{EXTRA_STEPS, Ending};
use crate::engine::points::{ID, STEPS, Z};
use crate::engine::simd::{Lanes, small_index};
use crate::engine::{Batch, Counting, INSIDE, Shallow, View};

/// The loops that a deep view needs. They are among the `Kernels`.
#[derive(Clone, Copy)]
pub struct Loops {
    shallow: ShallowLoop,
    walk: fn(&Course, &[Entry], Counting, &mut Batch),
}

impl Loops {
    #[inline] // see `Kernels`
    pub fn new() -> Loops {
        Loops {
            shallow: Shallow::count,
            walk: walk::walk,
        }
    }

    /// Takes `entries` along a course, and leaves those that escape in the batch's table of such points.
    fn follow(
        self,
        course: &Course,
        mut entries: Vec<Entry>,
        counting: Counting,
        batch: &mut Batch,
    ) {
        for minibrot in &course.minibrots {
            let trial = batch.spare.get_or_insert_default();
            minibrot.apply(&mut entries, self.shallow, counting, trial);
            batch.steps += std::mem::take(&mut trial.steps);
        }
        (self.walk)(course, &entries, counting, batch);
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
    pub fn new(
        reference: Arc<Reference>,
        view: &View,
        max_iter: u64,
        precision: Precision,
    ) -> Deep {
        let course = |circle| Course::new(reference.clone(), circle, view, max_iter, precision);
        let inner = course(Circle::RadiusTwo);
        let radius = inner.orbits().first().trapped_radius();
        Deep {
            outer: view.outer_norm().map(|_| course(Circle::AroundTheSet)),

            trapped: radius.map(|radius| view.step.map(|step| (radius / step).narrow())),
            is_all_inside: radius.is_some_and(|radius| radius >= view.radius()),
            is_complete: reference.is_complete(view),
            inner,
        }
    }

    /// Finds the whole counts of `batch`, and leaves the points that escape in its table of those.
    pub fn count(&self, loops: Loops, counting: Counting, batch: &mut Batch) {
        batch.begin();
        batch.counts.fill(INSIDE);
        let entries = entries_of(batch, |entry| !self.is_trapped(entry.offset));
        loops.follow(&self.inner, entries, counting, batch);
        for row in 0..batch.escaped.len {
            let id = small_index(batch.escaped.get(ID, row));
            batch.counts[id] = batch.escaped.get::<f64>(STEPS, row) - 1.0;
        }
        if let Some(outer) = &self.outer
            && counting.kinds.need_endings()
        {
            count_again(outer, loops, counting, batch);
        }
    }

    fn is_trapped(&self, [x, y]: [f64; 2]) -> bool {
        self.trapped
            .is_some_and(|[across, down]| (x / across).powi(2) + (y / down).powi(2) <= 1.0)
    }

    pub fn ending(&self) -> Ending {
        let reference = &self.inner.reference;
        Ending {
            formula: reference.formula(),
            c: reference.c,
        }
    }

    /// Whether the reference shows that no point of the view ever escapes.
    pub fn is_all_inside(&self) -> bool {
        self.is_all_inside
    }

    /// Whether a higher max-iter would need no more of the reference.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub fn outlook(&self) -> Outlook {
        let course = self.outer.as_ref().unwrap_or(&self.inner);
        course
            .orbits()
            .first()
            .periods
            .outlook(course.first_route.end)
    }
}

fn entries_of(batch: &Batch, is_wanted: impl Fn(&Entry) -> bool) -> Vec<Entry> {
    let all = batch.offsets().enumerate().map(|(id, offset)| Entry {
        id,
        offset,
        head_start: None,
    });
    let mut entries = Vec::with_capacity(batch.counts.len());
    entries.extend(all.filter(is_wanted));
    entries
}

/// Follows the points that have left radius 2 from their start again, to the `outer` circle. Between
/// the two they may linger, and still be too close to their neighbours for doubles.
fn count_again(outer: &Course, loops: Loops, counting: Counting, batch: &mut Batch) {
    let entries = entries_of(batch, |entry| batch.counts[entry.id] != INSIDE);
    let max_iter = counting.max_iter + EXTRA_STEPS;
    loops.follow(
        outer,
        entries.clone(),
        Counting {
            max_iter,
            ..counting
        },
        batch,
    );

    // Those that are still between the two are listed as out of steps.
    let escaped = &mut batch.escaped;
    let mut has_left = vec![false; batch.counts.len()];
    for row in 0..escaped.len {
        has_left[small_index(escaped.get(ID, row))] = true;
    }
    let lane = Lanes::first(1);
    for entry in entries.iter().filter(|entry| !has_left[entry.id]) {
        escaped.put_pair(Z, lane, [0.0; 2]);
        escaped.put(ID, lane, entry.id as f64);
        escaped.put(STEPS, lane, (max_iter + 1) as f64);
        escaped.len += 1;
    }
}
