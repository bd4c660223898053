//! The escape loop in doubles, with exactly the counts of the plain loop.
//!
//! All points of a batch advance together, in rounds of a few dozen steps. After a round the
//! survivors close ranks, so lanes stay full. A point that has escaped is set aside as it was a few
//! steps earlier, and [`EscapeLoop::finish`] replays it to find the exact step.

use super::formula::{Formula, Higher, Rule, Set, Square, in_main_components, norm, step, steps};

use super::points::{C, ID, Points, Z, first_lanes};
use super::simd::{Backend, Lanes, Mask, Task, Vector};
use super::{Batch, Counting, INSIDE};
use crate::support::Monitor;

/// Smooth counts follow an orbit to this `|z|²`, where c is too small to leave visible steps.
const SMOOTH_NORM: f64 = 65536.0;

/// Up to this `|c|²`, an orbit that has left radius 2 grows, and cannot come back.
const ONE_WAY_NORM: f64 = 3.99;

/// A view that doubles can resolve.
#[derive(Debug, Clone, Copy)]
pub struct Shallow {
    pub formula: Formula,
    /// The constant of a Julia set.
    pub c: [f64; 2],
    pub center: [f64; 2],
    /// How the real part changes from column to column, and the imaginary from row to row.
    pub step: [f64; 2],
}

/// The steps between two looks at whether a point is still within radius 2.
const STRIDE: u64 = 12;

/// From this step on, points carry a z from long ago, in which long cycles show. Until then only
/// the start of the round is compared.
const LONG_CYCLES_FROM: u64 = 256;

impl Shallow {
    /// Counts the points of `batch`. The counts mean nothing once `monitor` is cancelled.
    #[inline] // see `Kernels`
    pub fn count(
        &self,
        backend: Backend,
        counting: Counting,
        batch: &mut Batch,
        monitor: &Monitor,
    ) {
        backend.run(ShallowTask::<true> {
            view: self,
            counting,
            batch,
            monitor,
        });
    }

    /// The same for whole counts of a Julia set alone: the only kernel that `julia` needs.
    pub fn count_assignment(&self, backend: Backend, max_iter: u64, batch: &mut Batch) {
        let smooth = false;
        backend.run(ShallowTask::<false> {
            view: self,
            counting: Counting { max_iter, smooth },
            batch,
            monitor: &Monitor::default(),
        });
    }
}

/// Counts one batch. Without `ALL_KERNELS`, only whole counts of a Julia set of power 2
/// are compiled.
struct ShallowTask<'a, const ALL_KERNELS: bool> {
    view: &'a Shallow,
    counting: Counting,
    batch: &'a mut Batch,
    monitor: &'a Monitor,
}

impl<const ALL_KERNELS: bool> Task for ShallowTask<'_, ALL_KERNELS> {
    fn run<V: Vector, S: Vector>(self) {
        if !ALL_KERNELS {
            return self.count::<V, S, _, true>(Square::<false>);
        }
        let formula = self.view.formula;
        match (formula.set, formula.power) {
            (Set::Mandelbrot, 2) => self.count::<V, S, _, false>(Square::<false>),
            (Set::Julia, 2) => self.count::<V, S, _, true>(Square::<false>),
            (Set::BurningShip, 2) => self.count::<V, S, _, false>(Square::<true>),
            (Set::BurningShipJulia, 2) => self.count::<V, S, _, true>(Square::<true>),
            (Set::Mandelbrot | Set::BurningShip, _) => {
                self.count::<V, S, _, false>(Higher(formula))
            }
            (Set::Julia | Set::BurningShipJulia, _) => self.count::<V, S, _, true>(Higher(formula)),
        }
    }
}

impl<const ALL_KERNELS: bool> ShallowTask<'_, ALL_KERNELS> {
    fn count<V: Vector, S: Vector, R: Rule, const JULIA: bool>(self, rule: R) {
        let escape_loop = EscapeLoop::<V, _, JULIA>::new(rule, self.view.c, self.monitor);
        let batch = self.batch;
        let Counting { max_iter, smooth } = self.counting;
        let mut done = STRIDE.min(max_iter);
        let mut steps = 2 * STRIDE;
        let can_return = escape_loop.start(self.view, done, smooth, batch);

        let mut next_save = LONG_CYCLES_FROM;
        let mut has_saved = false;
        batch.prover.restart();
        while batch.live.len > 0 && done < max_iter && !self.monitor.is_cancelled() {
            let left = max_iter - done;
            let stride = if can_return || left < STRIDE {
                1
            } else {
                STRIDE
            };
            let strides = steps.min(left) / stride;
            let save = done + stride * strides >= next_save;
            let round = Round {
                done,
                stride,
                strides,
                has_saved,
                save,
            };
            let before = batch.live.len;
            let escaped_before = batch.escaped.len;
            if ALL_KERNELS && !JULIA && before <= 2 * S::LANES {
                // The last few points may go on for long, and need no wide pack.
                EscapeLoop::<S, _, JULIA>::new(rule, self.view.c, self.monitor)
                    .advance(round, batch);
            } else {
                escape_loop.advance(round, batch);
            }
            done += stride * strides;
            batch.steps += before as u64 * stride * strides;
            if save {
                next_save = 2 * done;
                has_saved = true;
            }
            steps = next_length(steps, before, batch.escaped.len - escaped_before);
            if !JULIA && !R::ALWAYS_FOLDS && !rule.folds() {
                batch.prover.after_round::<R::Seldom<V, S>>(
                    rule,
                    &mut batch.live,
                    stride * strides,
                    done,
                    max_iter,
                );
            }
        }
        if ALL_KERNELS && smooth {
            escape_loop.finish::<ALL_KERNELS>(max_iter, batch)
        } else {
            escape_loop.finish::<false>(max_iter, batch)
        }
    }
}

/// Long rounds waste steps on points that have escaped, and short ones waste time closing ranks.
/// The sum is least near the square root of the time that a point has left.
fn next_length(steps: u64, points: usize, escaped: usize) -> u64 {
    let time_left = steps as f64 * points as f64 / (escaped as f64 + 0.5);
    let best = ((12.0 * time_left).sqrt() as u64).min(3 * steps);
    // Multiples of 24 show the commonest cycles within one round.
    let unit = if best > 40 { 24 } else { STRIDE };
    best.next_multiple_of(unit).clamp(STRIDE, 120)
}

#[derive(Clone, Copy)]
struct Round {
    /// The steps that every live point has behind it.
    done: u64,
    /// The steps between two tests: 1 where an orbit might leave radius 2 and come back.
    stride: u64,
    strides: u64,
    /// Whether points carry an earlier z. An orbit that comes back to it exactly never escapes.
    has_saved: bool,
    /// Whether the z after this round takes its place.
    save: bool,
}

/// The orbits of one set, on one kind of vector.
pub(super) struct EscapeLoop<'a, V, R, const JULIA: bool> {
    rule: R,
    c: [f64; 2],
    monitor: &'a Monitor,
    lanes: std::marker::PhantomData<V>,
}

impl<'a, V: Vector, R: Rule, const JULIA: bool> EscapeLoop<'a, V, R, JULIA> {
    /// The first column after those of an orbit. From here on, live points have their saved z,
    /// and escaped points the number of steps behind them.
    const EXTRA: usize = if JULIA { C } else { C + 2 };

    pub(super) fn new(rule: R, c: [f64; 2], monitor: &'a Monitor) -> Self {
        let lanes = std::marker::PhantomData;
        EscapeLoop {
            rule,
            c,
            monitor,
            lanes,
        }
    }

    #[inline(always)]
    fn c(&self, points: &Points, row: usize) -> [V; 2] {
        if JULIA {
            [V::splat(self.c[0]), V::splat(self.c[1])]
        } else {
            points.pair(C, row)
        }
    }

    /// Takes the batch's points through their first `steps` steps, in which most escape.
    /// Returns whether any of the others might leave radius 2 and come back.
    fn start(&self, view: &Shallow, steps: u64, smooth: bool, batch: &mut Batch) -> bool {
        let len = batch.begin();
        self.begin_escaped(batch);
        let live = &mut batch.live;
        let escaped = &mut batch.escaped;
        let counts = &mut batch.counts;
        let [across, down] = &batch.offsets;
        live.reset(Self::EXTRA + 2, len);
        V::enter(
            #[inline(always)]
            || {
                let zero = V::splat(0.0);
                let mut far = Lanes::NONE;
                for row in (0..len).step_by(V::LANES) {
                    let point = [
                        V::splat(view.center[0]) + V::load(&across[row..]) * V::splat(view.step[0]),
                        V::splat(view.center[1]) + V::load(&down[row..]) * V::splat(view.step[1]),
                    ];
                    let (first, c) = if JULIA {
                        (point, self.c(live, row))
                    } else {
                        ([zero; 2], point)
                    };
                    let mut lanes = first_lanes::<V>(len - row);
                    if !JULIA && R::IS_SQUARE && !self.rule.folds() {
                        lanes = lanes & !in_main_components(point);
                    }
                    let mut z = first;
                    let mut count = zero;
                    let mut within = V::every_lane();
                    let steps = if lanes.any() { steps } else { 0 };
                    for _ in 0..steps {
                        if !within.any() {
                            break;
                        }
                        z = step(self.rule, z, c);
                        within = within.and(norm(z).le(V::splat(4.0)));
                        count = V::select(within, count + V::splat(1.0), count);
                    }
                    V::select(within, V::splat(INSIDE), count).store(&mut counts[row..]);

                    let id = V::counting_from(row);
                    let going = lanes & within.lanes();
                    if smooth && lanes != going {
                        Self::push_escaped(escaped, lanes & !going, first, id, c, zero);
                    }
                    if going.any() {
                        far = far | going & !norm(c).at_most(ONE_WAY_NORM);
                        Self::push(live, going, z, id, c);
                    }
                }
                far.any()
            },
        )
    }

    /// Adds the chosen `lanes` of some orbits to a table.
    #[inline(always)]
    fn push(points: &mut Points, lanes: Lanes, z: [V; 2], id: V, c: [V; 2]) {
        points.put_pair(Z, lanes, z);
        points.put(ID, lanes, id);
        if !JULIA {
            points.put_pair(C, lanes, c);
        }
        points.len += lanes.count();
    }

    /// Empties the table of escaped points.
    pub(super) fn begin_escaped(&self, batch: &mut Batch) {
        let len = batch.counts().len();
        batch.escaped.reset(Self::EXTRA + 1, len);
    }

    /// Adds orbits that are at `z` after `done` steps to the table of escaped points.
    #[inline(always)]
    pub(super) fn push_escaped(
        escaped: &mut Points,
        lanes: Lanes,
        z: [V; 2],
        id: V,
        c: [V; 2],
        done: V,
    ) {
        escaped.put(Self::EXTRA, lanes, done);
        Self::push(escaped, lanes, z, id, c);
    }

    /// Runs one round.
    fn advance(&self, round: Round, batch: &mut Batch) {
        let live = &mut batch.live;
        let escaped = &mut batch.escaped;
        // The survivors are written over the rows that have been read.
        let len = std::mem::take(&mut live.len);
        V::enter(
            #[inline(always)]
            || {
                for row in (0..len).step_by(V::LANES) {
                    let c = self.c(live, row);
                    let mut z = live.pair::<V>(Z, row);
                    let mut last = z;
                    let stride = V::splat(round.stride as f64);
                    let mut done = V::splat(round.done as f64) - stride;
                    for _ in 0..round.strides {
                        // The test shares its squares with the step that follows it.
                        let within = norm(z).le(V::splat(4.0));
                        if !within.any() {
                            break; // neighbours often escape together
                        }
                        last = V::select_pair(within, z, last);
                        done = V::select(within, done + stride, done);
                        z = step(self.rule, z, c);
                        if round.stride > 1 {
                            z = steps(self.rule, z, c, round.stride - 1);
                        } else {
                            // An orbit that has been outside must not pass the test again.
                            z[0] = V::select(within, z[0], V::splat(f64::NAN));
                        }
                    }
                    let within = norm(z).le(V::splat(4.0));
                    let earlier = if round.has_saved { Self::EXTRA } else { Z };
                    let earlier = live.pair::<V>(earlier, row);
                    let cycling = z[0].equals(earlier[0]).and(z[1].equals(earlier[1]));
                    let present = first_lanes::<V>(len - row);
                    let gone = present & !within.lanes();
                    let going = present & within.lanes() & !cycling.lanes();

                    let id = live.get(ID, row);
                    if gone.any() {
                        Self::push_escaped(escaped, gone, last, id, c, done);
                    }
                    if round.save || round.has_saved {
                        live.put_pair(Self::EXTRA, going, if round.save { z } else { earlier });
                    }
                    Self::push(live, going, z, id, c);
                }
            },
        );
    }

    /// Follows the escaped points step by step to the escape radius, and records their counts.
    pub(super) fn finish<const SMOOTH: bool>(&self, max_iter: u64, batch: &mut Batch) {
        let escaped = &mut batch.escaped;
        V::enter(
            #[inline(always)]
            || {
                for row in (0..escaped.len).step_by(V::LANES) {
                    let count = self.replay::<SMOOTH>(max_iter, escaped, row);
                    escaped.set(Self::EXTRA, row, count);
                }
            },
        );
        escaped.scatter(Self::EXTRA, &mut batch.counts);
    }

    #[inline(always)]
    fn replay<const SMOOTH: bool>(&self, max_iter: u64, points: &Points, row: usize) -> V {
        let radius = V::splat(if SMOOTH { SMOOTH_NORM } else { 4.0 });
        // With |c| > 2 an orbit can stay for ever between the two radii.
        let limit = max_iter as f64 + 64.0;
        let c = self.c(points, row);
        let mut count = points.get::<V>(Self::EXTRA, row);
        let mut z = step(self.rule, points.pair(Z, row), c);
        let mut size = norm(z);
        let present = V::counting_from(row).le(V::splat((points.len - 1) as f64));
        let mut within = size.le(radius).and(present);
        loop {
            let in_time = count.le(V::splat(limit));
            let going = if SMOOTH { within.and(in_time) } else { within };
            if !going.any() || SMOOTH && self.monitor.is_cancelled() {
                break;
            }
            z = step(self.rule, z, c);
            count = V::select(within, count + V::splat(1.0), count);
            size = if SMOOTH {
                V::select(within, norm(z), size)
            } else {
                norm(z)
            };
            within = within.and(size.le(radius));
        }
        if !SMOOTH {
            return count;
        }
        // n + 1 - log(ln |z|), to the base of the power, where an overflow counts as merely huge.
        let size = V::select(size.le(V::splat(1e300)), size, V::splat(1e300));
        let ln_z = size.log2() * V::splat(std::f64::consts::LN_2 / 2.0);
        let per_doubling = 1.0 / Vector::log2(f64::from(self.rule.power()));
        let smooth = count + V::splat(1.0) - ln_z.log2() * V::splat(per_doubling);
        V::select(count.le(V::splat(limit)), smooth, V::splat(limit))
    }
}
