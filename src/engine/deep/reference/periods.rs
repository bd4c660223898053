//! What an orbit's returns to 0 tell about the views around it.
//!
//! - Where it can end. Once deltas have grown as large as Z, a point loses nothing by being
//!   rebased, so a view needs no iteration past that.
//! - Which minibrots it passes: one at each dip that is deeper than all before.
//! - Whether a view is all inside. It is, if a [`Lap`] from a dip takes a disc around the dip into itself.
//!
//! All of it is read from two BLAs: the one from the orbit's start, and the one from its deepest
//! recent dip. So it costs nothing at most iterations, only at the end of a leaf.

use super::lap::{Lap, Spread};
use crate::engine::deep::bla::{Bla, OrbitKind, Span};
use crate::engine::deep::orbit_point::OrbitPoint;
use crate::engine::formula::Set;
use crate::engine::number::{FloatExp, FloatExpComplex, FloatExpMatrix, next_radius, raised, size};
use crate::engine::view::View;

/// The fewest iterations after which an orbit may end early. On a shorter one, points would be
/// rebased too often.
const LEAST_ITERATIONS: usize = 256;

/// A dip shows a new period if it is this number of bits below all dips before it.
const NEW_PERIOD_BITS: f64 = 2.0;

/// The most pixels along a side of any view. A view's width over this is a lower bound on the size
/// of its pixels.
const MOST_PIXELS_ACROSS: f64 = 1e6;

/// An upper bound on `|re| + |im|` over the length of a complex number: √2, rounded up.
const SIZE_PER_LENGTH: f64 = 1.5;

/// What a reference orbit is the orbit of. That decides how the points that follow it differ from
/// it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The orbit of 0 for the centre's c. Points differ in c.
    Parameter,
    /// The orbit of a Julia set's centre. Points differ in their start.
    Central,
    /// The orbit of 0 in a Julia set. Points come to it when they are rebased.
    Critical,
}

impl Role {
    /// The matrix by which the iterations of `whole` magnify the difference between two points.
    fn sensitivity(self, whole: &Span) -> FloatExpMatrix {
        match self {
            Role::Parameter => whole.linear.bla.b,
            Role::Central | Role::Critical => whole.linear.bla.a,
        }
    }

    /// Bounds on dc and on u, the delta after the exact first iteration, for the points within `radius` of
    /// the centre. `start` is the orbit's first point.
    fn spread(self, radius: FloatExp, start: &OrbitPoint<FloatExp>, power: u32) -> Spread {
        let zero = FloatExp::from(0.0);
        let radius = radius * FloatExp::from(SIZE_PER_LENGTH);
        match self {
            Role::Parameter => Spread {
                u: zero,
                dc: radius,
            },
            Role::Central => Spread {
                u: next_radius(size(start.z), radius, power),
                dc: zero,
            },
            Role::Critical => Spread { u: zero, dc: zero },
        }
    }
}

/// An iteration at which the reference can end early, for views that are at least `width` wide.
#[derive(Clone, Copy)]
struct EarlyEnd {
    iteration: usize,
    /// The width, in the plane, of the narrowest view whose deltas have grown as large as Z by
    /// then. They lose no digits by being rebased. Near a minibrot, this is the centre's distance
    /// from the nucleus.
    width: FloatExp,
}

/// A dip at which the orbit of 0 is nearer to 0 than at all earlier dips. A minibrot of that period lies
/// nearby.
#[derive(Clone)]
pub struct Dip {
    pub period: usize,
    /// Z at the end of the period.
    pub z: FloatExpComplex,
    /// The BLA of the whole period.
    pub bla: Bla,
}

/// What one orbit has shown so far: its deepest dips, the iterations at which it can end, and its latest lap.
#[derive(Clone)]
pub struct Periods {
    orbit_kind: OrbitKind,
    role: Role,
    /// All the iterations so far, as one span. `None` before the first leaf.
    whole: Option<Span>,
    /// The lowest exponent of Z so far.
    lowest: f64,
    /// The longest period so far: the latest iteration at which `lowest` fell by more than
    /// [`NEW_PERIOD_BITS`].
    pub longest: usize,
    /// The base-2 exponent of the largest factor by which deltas have grown so far.
    pub growth: f64,
    /// The iterations at which the orbit can end, in order. Each serves narrower views than those
    /// before it.
    early_ends: Vec<EarlyEnd>,
    /// The dips that are deeper than all before, by rising period. Only the Mandelbrot set has them listed.
    pub dips: Vec<Dip>,
    /// The lap that is being measured.
    lap: Option<Lap>,
    /// The iteration at which the next lap starts at the latest. This doubles each time, so some
    /// lap will be long enough for any cycle.
    next_lap: usize,
}

impl Periods {
    pub fn new(orbit_kind: OrbitKind, role: Role) -> Periods {
        Periods {
            orbit_kind,
            role,
            whole: None,
            lowest: f64::INFINITY,
            longest: 0,
            growth: 0.0,
            early_ends: Vec::new(),
            dips: Vec::new(),
            lap: None,
            next_lap: 0,
        }
    }

    /// Records a finished `leaf` of the orbit. `next` is the orbit's point at the leaf's end.
    pub fn push(&mut self, leaf: &Span, next: &OrbitPoint<FloatExp>) {
        match &mut self.whole {
            None => self.whole = Some(leaf.clone()),
            Some(whole) => {
                let approach = whole.linear.usable();
                whole.append(leaf, self.orbit_kind);
                self.extend_or_restart_lap(leaf, approach);
            }
        }
        self.note_end_of_leaf(leaf.iterations.end as usize, next);
    }

    /// Adds a `leaf` to the lap that is being measured. The leaf starts a new lap instead if it begins at a
    /// deeper dip, or if the orbit has doubled in length. `approach` is the BLA of all iterations before it.
    fn extend_or_restart_lap(&mut self, leaf: &Span, approach: Option<Bla>) {
        let end = leaf.iterations.end as usize;
        let has_doubled = end >= self.next_lap;
        match &mut self.lap {
            Some(lap) if !has_doubled && !lap.is_shallower_than(leaf) => {
                lap.since.append(leaf, self.orbit_kind);
            }
            _ => {
                self.lap = Some(Lap {
                    approach,
                    since: leaf.clone(),
                })
            }
        }
        if has_doubled {
            self.next_lap = 2 * end;
        }
    }

    /// Records what the orbit's `point` at the end of a leaf shows: a dip, the growth of deltas, or an
    /// iteration at which the orbit can end.
    fn note_end_of_leaf(&mut self, iteration: usize, point: &OrbitPoint<FloatExp>) {
        if point.is_zero() {
            // From here on it is the orbit of 0, in any view.
            self.early_ends.push(EarlyEnd {
                iteration,
                width: FloatExp::from(0.0),
            });
            return;
        }
        let Some(whole) = &self.whole else {
            return;
        };
        let z = FloatExpComplex::new(point.z);
        let width = self.narrowest_view_that_can_end(whole, z);
        self.growth = self.growth.max(self.role.sensitivity(whole).exponent);
        if z.exponent() < self.lowest {
            self.note_deepest_dip(iteration, z, whole.linear.usable());
        }
        if let Some(width) = width {
            self.note_early_end(iteration, width);
        }
    }

    /// Records a point `z` that is nearer to 0 than all before it. `bla` leads there from the orbit's start.
    fn note_deepest_dip(&mut self, iteration: usize, z: FloatExpComplex, bla: Option<Bla>) {
        if z.exponent() < self.lowest - NEW_PERIOD_BITS {
            self.longest = iteration;
        }
        self.lowest = z.exponent();
        // Period 1 is the set itself.
        let is_minibrot = self.orbit_kind.formula.set == Set::Mandelbrot && iteration > 1;
        if is_minibrot && let Some(bla) = bla {
            self.dips.push(Dip {
                period: iteration,
                z,
                bla,
            });
        }
    }

    /// The width, in the plane, of the narrowest view whose deltas have grown as large as the point `z` at the
    /// end of `whole`. `None` if the orbit is still too short to end, or if some deltas have shrunk to 0.
    fn narrowest_view_that_can_end(&self, whole: &Span, z: FloatExpComplex) -> Option<FloatExp> {
        let [least_stretch, _] = self.role.sensitivity(whole).stretches();
        if whole.iterations.len() < LEAST_ITERATIONS || least_stretch.mantissa == 0.0 {
            return None;
        }
        // The size that dc needs, or in a Julia set the size that u needs.
        let needed = z.abs() / least_stretch;
        let power = self.orbit_kind.formula.power;
        let start = size(whole.start.z);
        Some(match self.role {
            Role::Parameter => needed,
            // The first iteration multiplies a delta by about Zᴺ⁻¹, or raises it to the power.
            Role::Central if raised(start, power) > needed => needed / raised(start, power - 1),
            Role::Central => needed.rough_root(power),
            // A rebased point may be as near to 0 as one pixel of the view.
            Role::Critical => needed.rough_root(power) * FloatExp::from(MOST_PIXELS_ACROSS),
        })
    }

    /// Records that the orbit can end at `iteration` for views at least `width` wide. The entry is left out
    /// unless `width` is under half that of the previous entry.
    fn note_early_end(&mut self, iteration: usize, width: FloatExp) {
        if self
            .early_ends
            .last()
            .is_none_or(|last| width + width < last.width)
        {
            self.early_ends.push(EarlyEnd { iteration, width });
        }
    }

    /// The first iteration at which the orbit can end for a view of this width, if it has come that
    /// far. It is the same on the longer orbit of a deeper view, so no picture depends on those
    /// drawn before it.
    pub fn end(&self, view_width: FloatExp) -> Option<usize> {
        let place = self
            .early_ends
            .partition_point(|entry| entry.width > view_width);
        self.early_ends.get(place).map(|entry| entry.iteration)
    }

    /// Whether the orbit, which is now at `point`, has settled on a cycle that holds all points
    /// within `radius` of the centre for ever.
    pub fn traps(&self, point: &OrbitPoint<FloatExp>, radius: FloatExp) -> bool {
        let (Some(lap), Some(whole)) = (&self.lap, &self.whole) else {
            return false;
        };
        lap.settled_at(point).is_some_and(|cycle| {
            let formula = self.orbit_kind.formula;
            let spread = self.role.spread(radius, &whole.start, formula.power);
            cycle.traps(spread, formula)
        })
    }
}

/// What the reference tells a survey about whether a higher max-iter would let more of a view's points
/// escape.
#[derive(Clone, Copy, Default)]
pub struct Outlook {
    /// The number of iterations of the reference that the view uses.
    pub iterations: usize,
    /// The longest period that the orbit has shown.
    pub period: usize,
    /// The base-2 exponent of the largest factor by which deltas have grown.
    pub growth: f64,
    /// Whether the reference shows that no point of the view ever escapes.
    pub is_all_inside: bool,
    /// Whether a higher max-iter would need no more of the reference.
    pub is_complete: bool,
}

/// The width, in the plane, that decides where a view's orbits can end: its shorter side, rounded
/// up to a power of 2.
pub fn width_of(view: &View) -> FloatExp {
    FloatExp::new(1.0, -(view.depth() as f64))
}
