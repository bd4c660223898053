//! Reference orbits: computed at high precision, kept rounded.

use super::delta::{Scalar, Step};
use super::exact::ExactOrbit;
use super::minibrot::{MinibrotDetector, Renormalization};
use super::skip::Skips;
use super::trap::Trap;
use crate::engine::formula::norm;
use crate::engine::number::{Decimal, Wide, WideComplex};
use crate::engine::simd::Real;
use crate::engine::{Set, View};
use crate::support::Monitor;
use crate::support::error::{Error, Result};

/// Bits beyond the view's size: 20 for its pixels, and the rest for rounding along the orbit.
const GUARD_BITS: usize = 148;

/// No orbit is cut shorter than this. Up to here it costs little, and its long skips pay.
const LEAST_STEPS: usize = 1 << 16;

/// Nor is it cut unless Z is below 2 to this power. Elsewhere points would lose their skips.
const NEAR_ZERO: f64 = -16.0;

/// An orbit in one kind of number. Points are rebased when they reach its last step.
pub struct Track<S> {
    pub steps: Vec<Step<S>>,
    pub skips: Skips<S>,
}

impl<S: Scalar> Track<S> {
    /// Whether a disc around the orbit has stopped growing: then all of it is inside the set.
    fn traps(&self, view: &View, max_iter: usize) -> bool {
        let steps = self.steps.iter().take(max_iter);
        let sizes = steps.map(|step| norm(step.z.map(S::to_wide)).sqrt());
        let mut early = Wide::splat(0.0);
        let mut late = Wide::splat(0.0);
        for (index, radius) in view.spread(sizes).enumerate() {
            if radius > Wide::splat(1.0) {
                return false;
            }
            let peak = if index < max_iter / 4 {
                &mut early
            } else {
                &mut late
            };
            *peak = peak.max(radius);
        }
        late <= early * Wide::splat(1.001)
    }
}

/// An orbit in doubles and, for views that start too small for those, in wide numbers too.
pub struct Orbit {
    pub narrow: Track<f64>,
    pub wide: Track<Wide>,
    /// Steps at which the orbit is nearer to 0 than ever, measured by how far c would have to move
    /// to bring it there, and the logarithm of that distance.
    returns: Vec<(usize, f64)>,
    /// Whether it ends by itself, so that no max-iter needs more of it.
    is_complete: bool,
}

impl Orbit {
    /// The orbit of `start`, or of 0, until it is well outside, trapped, back at 0 as far as `view`
    /// can tell, or one step past `max_iter`. In the Mandelbrot set, `detector` is shown each step.
    fn new(
        view: &View,
        start: Option<&[Decimal; 2]>,
        max_iter: u64,
        trap: Option<&Trap>,
        detector: &mut MinibrotDetector,
        monitor: &Monitor,
    ) -> Result<Orbit> {
        // Near 0 a Julia set's differences are squared, with no dc to hold them up.
        let bits = view.depth() * if view.set.is_julia() { 2 } else { 1 } + GUARD_BITS;
        let mut orbit = ExactOrbit::new(
            start.unwrap_or(&Default::default()),
            view.constant(),
            view.set.folds(),
            bits,
        );
        let mut narrow = Vec::new();
        let mut wide = Vec::new();
        let keep_wide = view.starts_wide();
        let mut slope = (view.set == Set::Mandelbrot).then(|| WideComplex::real(0.0));
        let mut returns = Vec::<(usize, f64)>::new();
        let mut is_complete = false;
        let reach = reach(view);
        for index in 0..=max_iter as usize + 1 {
            let earlier_slope = slope;
            let mut step = orbit.advance(slope.as_mut());
            if index == 0 && start.is_some() {
                step.margin = Wide::splat(1e100); // a pixel's own start is not tested
            }
            push(&mut narrow, step)?;
            if keep_wide {
                push(&mut wide, step)?;
            }
            if let Some(slope) = earlier_slope.filter(|_| index > 0) {
                let z = WideComplex::new(step.z);
                detector.visit(index, z, slope);
                let distance = z.exponent() - slope.exponent();
                // A cut changes the rounding, so it is made only where many or long steps are saved.
                let pays = !detector.found.is_empty() || slope.exponent() > 100.0;
                if pays
                    && index >= LEAST_STEPS
                    && z.exponent() < NEAR_ZERO
                    && returns.last().is_none_or(|last| distance < last.1)
                {
                    returns.push((index, distance));
                    is_complete = distance <= reach;
                }
            }
            let is_trapped = |trap: &Trap| trap.holds(step.z.map(Wide::narrow), 0.5);
            is_complete |= step.margin.narrow() < -12.0
                || index == LEAST_STEPS && trap.is_some_and(is_trapped);
            if is_complete {
                break;
            }
            monitor.check()?;
        }
        let skips = Skips::new(&narrow, view.set, |_| None).ok_or_else(out_of_memory)?;
        let wide_skips = Skips::new(&wide, view.set, |leaf| skips.widened(leaf, &narrow));
        Ok(Orbit {
            wide: Track {
                skips: wide_skips.ok_or_else(out_of_memory)?,
                steps: wide,
            },
            narrow: Track {
                skips,
                steps: narrow,
            },
            returns,
            is_complete,
        })
    }

    /// Whether `view` needs no more of it, whatever its max-iter.
    fn suffices(&self, view: &View) -> bool {
        self.is_complete || self.end(view) < self.narrow.steps.len() - 1
    }

    /// The step at which the points of `view` are rebased. It is the same on the longer orbit of a
    /// deeper view, so a picture does not depend on what was drawn before it.
    pub fn end(&self, view: &View) -> usize {
        let reach = reach(view);
        let first = self.returns.iter().find(|(_, distance)| *distance <= reach);
        first.map_or(self.narrow.steps.len() - 1, |&(step, _)| step)
    }
}

/// When moving c by 2 to this power would bring Z to 0, the view's differences are as large as Z.
/// They lose no digits by being rebased, and the rest of the orbit would only repeat its start.
fn reach(view: &View) -> f64 {
    1.0 - view.depth() as f64
}

fn push<S: Scalar>(steps: &mut Vec<Step<S>>, step: Step<Wide>) -> Result<()> {
    steps.try_reserve(1).map_err(|_| out_of_memory())?;
    steps.push(Step {
        z: step.z.map(S::from_wide),
        margin: S::from_wide(step.margin),
    });
    Ok(())
}

fn out_of_memory() -> Error {
    Error::Failed("not enough memory for the reference orbit; try a lower --max-iter".into())
}

/// What all views with one centre share, down to a certain depth.
pub struct Reference {
    view: View,
    max_iter: u64,
    /// The reference's constant, rounded.
    pub(super) c: [f64; 2],
    /// The orbit of 0, onto which points are rebased.
    pub(super) critical: Orbit,
    /// In a Julia set, the centre's orbit, on which points start.
    pub(super) central: Option<Orbit>,
    /// In a Julia set, where its inner points end up.
    pub(super) trap: Option<Trap>,
    /// In the Mandelbrot set, those that the orbit passes, by rising period.
    pub(super) minibrots: Vec<Renormalization>,
}

impl Reference {
    pub fn new(view: &View, max_iter: u64, monitor: &Monitor) -> Result<Reference> {
        let c = view.constant().each_ref().map(Decimal::to_f64);
        let trap = Trap::new(view.set, c);
        let mut detector = MinibrotDetector::new();
        let mut orbit =
            |start| Orbit::new(view, start, max_iter, trap.as_ref(), &mut detector, monitor);
        Ok(Reference {
            view: view.clone(),
            max_iter,
            c,
            critical: orbit(None)?,
            central: view
                .set
                .is_julia()
                .then(|| orbit(Some(&view.center)))
                .transpose()?,
            trap,
            minibrots: detector.found,
        })
    }

    /// Whether this is long and precise enough for `view`.
    pub fn serves(&self, view: &View, max_iter: u64) -> bool {
        let own = &self.view;
        (own.set, &own.center, own.constant()) == (view.set, &view.center, view.constant())
            && own.depth() >= view.depth()
            && (self.max_iter >= max_iter
                || self.critical.suffices(view) && self.first().suffices(view))
    }

    pub fn steps(&self) -> u64 {
        self.critical.narrow.steps.len() as u64
    }

    pub(super) fn set(&self) -> Set {
        self.view.set
    }

    /// The orbit on which points start.
    pub(super) fn first(&self) -> &Orbit {
        self.central.as_ref().unwrap_or(&self.critical)
    }

    /// Whether all of `view` seems to be inside the set, judging by `max_iter` steps.
    pub fn traps(&self, view: &View, max_iter: u64) -> bool {
        self.first().end(view) >= max_iter as usize
            && match view.starts_wide() {
                true => self.first().wide.traps(view, max_iter as usize),
                false => self.first().narrow.traps(view, max_iter as usize),
            }
    }
}
