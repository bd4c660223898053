//! The iterations themselves, on vectors.
//!
//! A test after every iteration would cost a third of the time. But an orbit that has left radius 2 does not
//! come back, unless |c| is about 2 or more. So points are tested once in a *stride* of iterations. One
//! that has escaped is set aside as it was at the test before, and replayed to find the exact iteration.

use std::marker::PhantomData;

use crate::engine::batch::{
    Batch, C, Counting, ESCAPE_NORM, ID, INSIDE, ITERATIONS, Points, RESULT, SAVED, Z, present,
};
use crate::engine::escaped::EscapedOrbits;
use crate::engine::formula::{Rule, in_main_components, iterate, iterate_times};
use crate::engine::number::{norm, plus};
use crate::engine::shortcuts::Shortcut;
use crate::engine::simd::{Lanes, Mask, Vector, vectorized};
use crate::engine::view::ShallowView;
use crate::support::Monitor;

/// The largest `|c|²` for which an orbit that has left radius 2 surely grows, and cannot come back.
const ONE_WAY_NORM: f64 = 3.99;

/// The number of iterations between two tests for escape.
pub const STRIDE: u64 = 12;

/// Whether a pixel stands for c or for the start of an orbit. A loop is compiled for each case.
pub trait Plane {
    const IS_JULIA: bool;
}

/// The plane of a Julia set: a pixel is the start of an orbit, and all orbits have the same c.
pub struct JuliaPlane;

impl Plane for JuliaPlane {
    const IS_JULIA: bool = true;
}

/// The plane of the Mandelbrot set or the Burning Ship: a pixel is c, and all orbits start at 0.
pub struct ParameterPlane;

impl Plane for ParameterPlane {
    const IS_JULIA: bool = false;
}

/// The plan for one round: a run of iterations that all live points take before they are compacted.
#[derive(Clone, Copy)]
pub struct Round {
    /// The number of iterations that every live point has taken before this round.
    pub done: u64,
    /// The number of iterations between two tests for escape. It is 1 where an orbit might leave
    /// radius 2 and come back.
    pub stride: u64,
    /// The number of strides in this round.
    pub strides: u64,
    /// Whether points carry an earlier z. An orbit that comes back to it exactly never escapes.
    pub has_saved: bool,
    /// Whether the z at the end of this round becomes the saved z.
    pub saves: bool,
    /// Whether the orbits that have come back to an earlier z are dropped.
    pub drops_cycles: bool,
}

/// The escape loop for one kind of vector `V`, rule `R` and plane `P`.
pub struct EscapeLoop<V, R, P> {
    rule: R,
    c: [f64; 2],
    types: PhantomData<(V, P)>,
}

impl<V: Vector, R: Rule, P: Plane> EscapeLoop<V, R, P> {
    pub fn new(rule: R, c: [f64; 2]) -> Self {
        EscapeLoop {
            rule,
            c,
            types: PhantomData,
        }
    }

    #[inline(always)]
    fn c(&self, points: &Points, row: usize) -> [V; 2] {
        if P::IS_JULIA {
            V::splat_pair(self.c)
        } else {
            points.pair(C, row)
        }
    }

    /// Takes the batch's points through their first `iterations` iterations, in which most escape,
    /// and puts the others in `live`. Returns whether any of those might leave radius 2 and come
    /// back.
    pub fn start(
        &self,
        view: &ShallowView,
        iterations: u64,
        counting: Counting,
        batch: &mut Batch,
        live: &mut Points,
    ) -> bool {
        let len = batch.begin();
        let goes_past_the_escape = counting.channels.go_past_the_escape();
        let tests_cardioid = counting.shortcuts.has(Shortcut::Cardioid);
        batch.escaped.reset(len);
        let escaped = &mut batch.escaped;
        let counts = &mut batch.counts;
        let [across, down] = &batch.offsets;
        live.reset(len);
        vectorized!(V, {
            let zero = V::splat(0.0);
            let mut far = Lanes::NONE;
            for row in (0..len).step_by(V::LANES) {
                let x = V::load(&across[row..]) * V::splat(view.pixel_size[0]);
                let y = V::load(&down[row..]) * V::splat(view.pixel_size[1]);
                let point = plus(V::splat_pair(view.center), [x, y]);
                let first = if P::IS_JULIA { point } else { [zero; 2] };
                let c = if P::IS_JULIA {
                    self.c(live, row)
                } else {
                    point
                };
                let mut lanes = present::<V>(row, len);
                if !P::IS_JULIA && R::IS_SQUARE && self.rule.is_conformal() && tests_cardioid {
                    lanes = lanes & !in_main_components(point);
                }
                let mut z = first;
                let mut count = zero;
                let mut within = V::every_lane();
                let iterations = if lanes.any() { iterations } else { 0 };
                for _ in 0..iterations {
                    if !within.any() {
                        break;
                    }
                    z = iterate(self.rule, z, c);
                    within = within.and(is_within(z));
                    count = V::select(within, count + V::splat(1.0), count);
                }
                V::select(within, V::splat(INSIDE), count).store(&mut counts[row..]);

                let id = V::counting_from(row);
                let going = lanes & within.lanes();
                if goes_past_the_escape && lanes != going {
                    Self::push_escaped(escaped, lanes & !going, first, id, c, zero);
                }
                if going.any() {
                    let has_far_c = !norm(c).at_most(ONE_WAY_NORM);
                    far = far | (going & has_far_c);
                    Self::push(live, going, z, id, c);
                }
            }
            far.any()
        })
    }

    /// Adds the chosen `lanes` of some orbits to a table.
    #[inline(always)]
    fn push(points: &mut Points, lanes: Lanes, z: [V; 2], id: V, c: [V; 2]) {
        points.put_pair(Z, lanes, z);
        points.put(ID, lanes, id);
        if !P::IS_JULIA {
            points.put_pair(C, lanes, c);
        }
        points.len += lanes.count();
    }

    /// Adds orbits that are at `z` after `done` iterations to the table of escaped points.
    #[inline(always)]
    fn push_escaped(escaped: &mut Points, lanes: Lanes, z: [V; 2], id: V, c: [V; 2], done: V) {
        escaped.put(ITERATIONS, lanes, done);
        Self::push(escaped, lanes, z, id, c);
    }

    /// Takes the `live` points through one round, and moves those that escape to `escaped`.
    pub fn advance(&self, round: Round, live: &mut Points, escaped: &mut Points) {
        // The survivors are written over the rows that have been read.
        let len = std::mem::take(&mut live.len);
        vectorized!(V, {
            for row in (0..len).step_by(V::LANES) {
                let c = self.c(live, row);
                let mut z = live.pair::<V>(Z, row);
                let mut last = z;
                let stride = V::splat(round.stride as f64);
                let mut done = V::splat(round.done as f64) - stride;
                for _ in 0..round.strides {
                    // The test shares its squares with the iteration that follows it.
                    let within = is_within(z);
                    if !within.any() {
                        break; // neighbours often escape together
                    }
                    last = V::select_pair(within, z, last);
                    done = V::select(within, done + stride, done);
                    z = iterate(self.rule, z, c);
                    if round.stride > 1 {
                        z = iterate_times(self.rule, z, c, round.stride - 1);
                    } else {
                        // An orbit that has been outside must not pass the test again.
                        z[0] = V::select(within, z[0], V::splat(f64::NAN));
                    }
                }
                let within = is_within(z);
                let earlier = if round.has_saved { SAVED } else { Z };
                let earlier = live.pair::<V>(earlier, row);
                let cycling = z[0].equals(earlier[0]).and(z[1].equals(earlier[1]));
                let present = present::<V>(row, len);
                let gone = present & !within.lanes();
                let mut going = present & within.lanes();
                if round.drops_cycles {
                    going = going & !cycling.lanes();
                }

                let id = live.get(ID, row);
                if gone.any() {
                    Self::push_escaped(escaped, gone, last, id, c, done);
                }
                if round.saves || round.has_saved {
                    live.put_pair(SAVED, going, if round.saves { z } else { earlier });
                }
                Self::push(live, going, z, id, c);
            }
        });
    }

    /// Replays the escaped points iteration by iteration, and records their whole counts.
    pub fn find_whole_counts(&self, batch: &mut Batch, monitor: &Monitor) {
        let escaped = &mut batch.escaped;
        vectorized!(V, {
            for row in (0..escaped.len).step_by(V::LANES) {
                let mut orbits = EscapedOrbits::load(escaped, row, self.c(escaped, row));
                orbits.advance(self.rule, orbits.present, ESCAPE_NORM, None, monitor);
                // A count numbers the iterations from 0.
                escaped.set(RESULT, row, orbits.iterations - V::splat(1.0));
            }
        });
        escaped.scatter(RESULT, &mut batch.counts);
    }
}

/// The lanes whose z is within radius 2. A NaN counts as outside.
#[inline(always)]
fn is_within<V: Vector>(z: [V; 2]) -> V::Mask {
    norm(z).le(V::splat(ESCAPE_NORM))
}
