//! Proving points of the Mandelbrot set inside, long before their orbits repeat bit for bit.
//!
//! If `z -> zᴺ + c` has a cycle that attracts, the orbit of 0 is drawn to it (Fatou). Newton's
//! method finds a cycle, and its *multiplier*, the derivative over one period, tells whether it
//! attracts. The proof keeps a wide margin over rounding, so the plain loop could not escape
//! either. A point that is not proved is simply followed on, so no count depends on this file.

use crate::engine::batch::{C, Points, Z, present};
use crate::engine::formula::{Rule, Set, iterate};
use crate::engine::number::{derivative, minus, monomial, norm, plus, times};
use crate::engine::simd::{Lanes, Mask, Vector, vectorized};

/// An upper bound on the rounding error of one complex product, as a distance in the plane.
const ROUNDING: f64 = 1e-15;

/// The safety factor of a proof: `1 - |multiplier|²` must be this many times the error that
/// rounding could cause in the multiplier.
const MARGIN: f64 = 256.0;

/// The most rounds of Newton's method in one attempt.
const NEWTON_ROUNDS: usize = 10;

/// The number of periods that a [`Prover`] remembers. One is not enough, since the two sides of a
/// valley have different periods.
const KEPT_PERIODS: usize = 4;

/// The first iteration at which a proof may be tried.
const FIRST_TRY: u64 = 512;

/// The share of the plain iterations that may be spent on proofs that fail.
const ALLOWANCE: f64 = 1.0 / 32.0;

/// The most credit that one batch leaves to the next, in iterations of one vector.
const INHERITANCE: f64 = 50_000.0;

/// A proof is credited with saving at most this multiple of the iterations that came before it.
const MOST_SAVING: u64 = 64;

/// A search for a period may take the number of iterations so far, divided by this number.
const SEARCH_PART: u64 = 4;

/// A return of an orbit to its start is tried as a period only if it is twice as near as any
/// before. This is that factor, squared.
const NEARER: f64 = 4.0;

/// The limit on `|dz/dz₀|²` below which a return to the start is tried as a period.
const MOST_STRETCH: f64 = 4.0;

/// The `|dz/dz₀|²` above which an orbit is taken to be escaping, so that the search for a period
/// ends.
const HOPELESS_STRETCH: f64 = 1e60;

/// A cycle has closed once its squared distance from its start is below this share of the squared
/// distance at the orbit's own return.
const CLOSED: f64 = 1e-10;

/// The number of early rounds of Newton's method, in which the multiplier is only a rough estimate.
const ROUGH_ROUNDS: usize = 3;

/// The `|multiplier|²` above which Newton's method is given up in its first [`ROUGH_ROUNDS`].
const MOST_ROUGH_NORM: f64 = 4.0;

/// The `|multiplier|²` above which Newton's method is given up in its later rounds.
const MOST_NORM: f64 = 1.1;

/// The multiplier has settled once `1 - |multiplier|²` is 4 times its change in a round. This is
/// that factor, squared.
const SETTLED: f64 = 16.0;

/// The least distance of `|multiplier|²` from 1 that is trusted at all.
const LEAST_ROOM: f64 = 1e-9;

/// The cost of each iteration of the period in a round of Newton's method, in plain iterations.
const NEWTON_ITERATION_COST: f64 = 2.0;

/// The fixed cost of a round of Newton's method, in plain iterations.
const NEWTON_ROUND_COST: f64 = 10.0;

/// The cost of each iteration of the final check, in plain iterations.
const CHECK_ITERATION_COST: f64 = 4.0;

/// Decides when proofs are worth trying, and with which period.
#[derive(Default)]
pub struct Prover {
    /// The iteration at which proofs are next tried.
    next_try: u64,
    /// The work that may still be spent on proofs, in plain iterations of one vector.
    credit: f64,
    /// The periods of the latest cycles that were found, the shortest first. Neighbours often share
    /// them.
    periods: Vec<Known>,
}

/// A period that has been seen.
#[derive(Clone, Copy)]
struct Known {
    period: u64,
    /// The work spent on this period since it last proved a point inside, in plain iterations of
    /// one vector.
    wasted: f64,
}

impl Prover {
    /// Starts on another batch, which is most likely a neighbour of the last.
    pub fn restart(&mut self) {
        self.next_try = 0;
        self.credit = self.credit.clamp(0.0, INHERITANCE);
    }

    /// Whether proofs might save time on points that have taken `done` of their `max_iter`
    /// iterations.
    #[inline]
    pub fn might_pay(done: u64, max_iter: u64) -> bool {
        done >= FIRST_TRY && max_iter >= 2 * done + 4 * FIRST_TRY
    }

    /// Adds to the credit for this number of plain `iterations`, each of one vector.
    #[inline]
    pub fn earn(&mut self, iterations: u64) {
        self.credit += ALLOWANCE * iterations as f64;
    }

    /// Earns credit for a round of `iterations`, after which the `live` points have taken `done` in
    /// all. Each time `done` has doubled, removes the points that can be proved inside.
    #[inline(always)]
    pub fn after_round<V: Vector>(
        &mut self,
        rule: impl Rule,
        live: &mut Points,
        iterations: u64,
        done: u64,
        max_iter: u64,
    ) {
        self.earn(iterations * live.len.div_ceil(V::LANES) as u64);
        if done >= self.next_try && Prover::might_pay(done, max_iter) {
            self.next_try = 2 * done;
            self.remove_proved::<V>(rule, live, done, max_iter);
        }
    }

    /// Removes the `live` points that can be proved inside. They have taken `done` iterations so
    /// far.
    #[inline(always)]
    pub fn remove_proved<V: Vector>(
        &mut self,
        rule: impl Rule,
        live: &mut Points,
        done: u64,
        max_iter: u64,
    ) {
        // A proof earns back some of the iterations that it saves.
        let reward = (max_iter - done).min(MOST_SAVING * done) as f64 / (2 * V::LANES) as f64;
        vectorized!(V, {
            let len = std::mem::take(&mut live.len);
            // The credit is paid out vector by vector, so that the first cannot use it up.
            let share = std::mem::take(&mut self.credit) / len.div_ceil(V::LANES).max(1) as f64;
            for row in (0..len).step_by(V::LANES) {
                self.credit += share;
                let present = present::<V>(row, len);
                let proved = self.prove::<V>(rule, live, row, present, done);
                self.credit += reward * proved.count() as f64;
                live.keep::<V>(row, present & !proved);
            }
        });
    }

    /// Returns the lanes of the vector at `row` that are proved inside. Tries the known periods
    /// first, and then searches one of the remaining points for a new period.
    #[inline(always)]
    fn prove<V: Vector>(
        &mut self,
        rule: impl Rule,
        live: &Points,
        row: usize,
        present: Lanes,
        done: u64,
    ) -> Lanes {
        let mut proved = Lanes::NONE;
        let known = self.periods.len();
        for attempt in 0..=known {
            let open = present & !proved;
            if self.credit < 0.0 || !open.any() {
                break;
            }
            if attempt == known {
                let own = row + another_lane(open, done);
                let z = live.pair(Z, own);
                let c = live.pair(C, own);
                let found = find_period(rule, z, c, done / SEARCH_PART, &mut self.credit);
                let Some(period) = found else {
                    break;
                };
                if self.periods.iter().any(|known| known.period == period) {
                    break;
                }
                self.periods.push(Known {
                    period,
                    wasted: 0.0,
                });
            }
            let before = self.credit;
            let Known { period, wasted } = &mut self.periods[attempt];
            let z = live.pair::<V>(Z, row);
            let c = live.pair(C, row);
            let found = attracting_cycle(rule, z, c, *period, open, &mut self.credit).lanes;
            *wasted += before - self.credit;
            if found.any() {
                *wasted = 0.0;
            }
            proved = proved | found;
        }
        self.forget_periods(done);
        proved
    }

    /// Drops each period that has wasted more work than a new search would cost, and keeps the
    /// shortest [`KEPT_PERIODS`] of the rest.
    fn forget_periods(&mut self, done: u64) {
        let search_cost = done as f64 / SEARCH_PART as f64;
        self.periods.retain(|known| known.wasted < search_cost);
        self.periods.sort_by_key(|known| known.period);
        self.periods.truncate(KEPT_PERIODS);
    }
}

/// Picks one of the `open` lanes. The choice changes with `iterations`, so that a point that shows
/// no period is not picked every time. Iterations come in multiples of 4, so their low bits are
/// left out.
fn another_lane(open: Lanes, iterations: u64) -> usize {
    open.nth((iterations >> 3) as usize % open.count())
}

/// The period of a cycle that attracts the orbit at `start`, if one shows within `most` iterations.
fn find_period(
    rule: impl Rule,
    start: [f64; 2],
    c: [f64; 2],
    most: u64,
    credit: &mut f64,
) -> Option<u64> {
    let mut z = start;
    let mut nearest = f64::INFINITY;
    let mut stretch = 1.0;
    for iterations in 1..=most {
        stretch *= norm(derivative(z, rule.power()));
        z = iterate(rule, z, c);
        *credit -= 1.0;
        let distance = norm(minus(z, start));
        if distance < nearest / NEARER {
            nearest = distance;
            if stretch >= MOST_STRETCH || stretch.is_nan() {
                continue;
            }
            let cycle = attracting_cycle(rule, start, c, iterations, Lanes::first(1), credit);
            if cycle.lanes.any() {
                // An orbit that spirals in comes closest after several laps.
                let formula = Set::Mandelbrot.in_power(rule.power());
                let period = formula
                    .orbit(cycle.z, c)
                    .zip(0..iterations)
                    .skip(1)
                    .find(|&(z, _)| norm(minus(z, cycle.z)) < CLOSED * distance)
                    .map_or(iterations, |(_, period)| period);
                return Some(period);
            }
        }
        if stretch > HOPELESS_STRETCH {
            break;
        }
    }
    None
}

/// The result of a search for cycles: in each of the `lanes`, `z` is a point on an attracting
/// cycle.
struct Cycle<V> {
    z: [V; 2],
    lanes: Lanes,
}

/// Looks near `z`, in the chosen `lanes`, for a cycle whose period divides `period`.
#[inline(always)]
fn attracting_cycle<V: Vector>(
    rule: impl Rule,
    mut z: [V; 2],
    c: [V; 2],
    period: u64,
    mut lanes: Lanes,
    credit: &mut f64,
) -> Cycle<V> {
    let zero = V::splat(0.0);
    let one = V::splat(1.0);
    let mut earlier_dz_dz = [V::splat(9.0), zero]; // far from any that could settle
    for round in 0..NEWTON_ROUNDS {
        let mut end = z;
        let mut dz_dz = [one, zero];
        for _ in 0..period {
            dz_dz = times(derivative(end, rule.power()), dz_dz);
            end = iterate(rule, end, c);
        }
        *credit -= NEWTON_ITERATION_COST * period as f64 + NEWTON_ROUND_COST;
        let gap = [one - dz_dz[0], dz_dz[1]]; // the conjugate of 1 - slope
        let [x, y] = times(minus(end, z), gap);
        z = [z[0] + x / norm(gap), z[1] + y / norm(gap)];

        // dz/dz₀ over a period becomes the multiplier. Once it has settled, it is clear on which
        // side of 1.
        let room = one - norm(dz_dz);
        let change = norm(minus(dz_dz, earlier_dz_dz));
        let settled = (change * V::splat(SETTLED)).le(room * room).lanes();
        let most = if round < ROUGH_ROUNDS {
            MOST_ROUGH_NORM
        } else {
            MOST_NORM
        };
        let repels = settled & room.at_most(0.0);
        lanes = lanes & norm(dz_dz).at_most(most) & !repels;
        earlier_dz_dz = dz_dz;
        if !(lanes & !settled).any() {
            break;
        }
    }
    if lanes.any() {
        *credit -= CHECK_ITERATION_COST * period as f64;
        lanes = lanes & attracts_firmly(rule, z, c, period);
    }
    Cycle { z, lanes }
}

/// The lanes in which `start` is on an attracting cycle, even allowing for rounding.
#[inline(always)]
fn attracts_firmly<V: Vector>(rule: impl Rule, start: [V; 2], c: [V; 2], period: u64) -> Lanes {
    let zero = V::splat(0.0);
    let one = V::splat(1.0);
    let mut z = start;
    // The first and second derivatives of z by its start.
    let mut dz_dz = [one, zero];
    let mut bend = [zero, zero];
    // The sum of the squares of each iteration's rounding, as the last iteration feels it.
    let mut noise = zero;
    let power = rule.power();
    let rounding = ROUNDING * f64::from(power - 1);
    for _ in 0..period {
        let first = derivative(z, power);
        let second = monomial(power * (power - 1), z, power - 2);
        bend = plus(times(first, bend), times(times(second, dz_dz), dz_dz));
        dz_dz = times(first, dz_dz);
        noise = norm(first) * noise + V::splat(rounding * rounding);
        z = iterate(rule, z, c);
    }
    // An error e in closing the cycle moves it by e / (1 - multiplier), and its multiplier by the
    // second derivative times that. All of these are squared.
    let error = norm(minus(z, start)) + noise * V::splat(period as f64);
    let doubt = norm(bend) * error / norm([one - dz_dz[0], dz_dz[1]]);
    let room = one - norm(dz_dz);
    let is_firm = (doubt * V::splat(MARGIN * MARGIN)).le(room * room);
    is_firm.and(V::splat(LEAST_ROOM).le(room)).lanes()
}
