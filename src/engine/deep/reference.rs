//! Reference orbits: computed at high precision, kept rounded.

use super::delta::{Scalar, Step};
use super::skip::Skips;
use crate::engine::formula::norm;
use crate::engine::number::{Decimal, Fixed, Wide};
use crate::engine::simd::Real;
use crate::engine::{Monitor, Set, View};
use crate::error::{Error, Result};

/// Bits beyond the view's size: 20 for its pixels, and the rest for rounding along the orbit.
const GUARD_BITS: usize = 148;

/// An orbit in one kind of number. Points are rebased when they reach its last step.
pub struct Track<S> {
    pub steps: Vec<Step<S>>,
    pub skips: Skips<S>,
}

impl<S: Scalar> Track<S> {
    fn new(steps: Vec<Step<S>>, set: Set) -> Result<Self> {
        let skips = Skips::new(&steps, set).ok_or_else(out_of_memory)?;
        Ok(Track { steps, skips })
    }

    /// Whether a disc around the orbit has stopped growing: then all of it is inside the set.
    fn traps(&self, view: &View, max_iter: usize) -> bool {
        let steps = self.steps.iter().take(max_iter);
        let sizes = steps.map(|step| norm(step.z.map(S::to_wide)).sqrt());
        let (mut early, mut late) = (Wide::splat(0.0), Wide::splat(0.0));
        for (index, radius) in view.spread(sizes).enumerate() {
            if radius.at_most(1.0) == 0 {
                return false;
            }
            let peak = if index < max_iter / 4 {
                &mut early
            } else {
                &mut late
            };
            *peak = peak.max(radius);
        }
        self.steps.len() > max_iter && late.le(early * Wide::splat(1.001)) != 0
    }
}

/// An orbit in doubles and, for views that start too small for those, in wide numbers too.
pub struct Orbit {
    pub narrow: Track<f64>,
    pub wide: Track<Wide>,
}

impl Orbit {
    /// The orbit of `start`, or of 0, until it is well outside or one step past `max_iter`.
    fn new(
        view: &View,
        start: Option<&[Decimal; 2]>,
        max_iter: u64,
        monitor: &Monitor,
    ) -> Result<Orbit> {
        // Near 0 a Julia set's differences are squared, with no dc to hold them up.
        let depth = view.depth() * if view.set.is_julia() { 2 } else { 1 };
        let mut orbit = ExactOrbit::new(
            view,
            start.unwrap_or(&Default::default()),
            depth + GUARD_BITS,
        );
        let (mut narrow, mut wide, keep_wide) = (Vec::new(), Vec::new(), view.starts_wide());
        for index in 0..=max_iter + 1 {
            let mut step = orbit.advance();
            if index == 0 && start.is_some() {
                step.margin = Wide::splat(1e100); // a pixel's own start is not tested
            }
            push(&mut narrow, step)?;
            if keep_wide {
                push(&mut wide, step)?;
            }
            if step.margin.narrow() < -12.0 {
                break;
            }
            monitor.check()?;
        }
        Ok(Orbit {
            narrow: Track::new(narrow, view.set)?,
            wide: Track::new(wide, view.set)?,
        })
    }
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
}

impl Reference {
    pub fn new(view: &View, max_iter: u64, monitor: &Monitor) -> Result<Reference> {
        let orbit = |start| Orbit::new(view, start, max_iter, monitor);
        Ok(Reference {
            view: view.clone(),
            max_iter,
            c: view.constant().each_ref().map(Decimal::to_f64),
            critical: orbit(None)?,
            central: view
                .set
                .is_julia()
                .then(|| orbit(Some(&view.center)))
                .transpose()?,
        })
    }

    /// Whether this is long and precise enough for `view`.
    pub fn serves(&self, view: &View, max_iter: u64) -> bool {
        let own = &self.view;
        (own.set, &own.center, own.constant()) == (view.set, &view.center, view.constant())
            && own.depth() >= view.depth()
            && self.max_iter >= max_iter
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
        match view.starts_wide() {
            true => self.first().wide.traps(view, max_iter as usize),
            false => self.first().narrow.traps(view, max_iter as usize),
        }
    }
}

/// `z -> z² + c` in fixed point.
struct ExactOrbit {
    z: [Fixed; 2],
    c: [Fixed; 2],
    squares: [Fixed; 2],
    four: Fixed,
    spare: Fixed,
    fold: bool,
}

impl ExactOrbit {
    fn new(view: &View, start: &[Decimal; 2], bits: usize) -> ExactOrbit {
        let fixed = |value| Fixed::new(value, bits);
        let four = Fixed::new(&Decimal::scaled(4, 0), bits);
        ExactOrbit {
            z: start.each_ref().map(fixed),
            c: view.constant().each_ref().map(fixed),
            squares: [four.clone(), four.clone()],
            spare: four.clone(),
            four,
            fold: view.set.folds(),
        }
    }

    /// Returns the present point, rounded, and moves on to the next.
    fn advance(&mut self) -> Step<Wide> {
        let z = self.z.each_mut().map(Fixed::take_sign);
        let ([x, y], [xx, yy], spare) = (&mut self.z, &mut self.squares, &mut self.spare);
        xx.set_square(x);
        yy.set_square(y);

        // 2|xy| = (|x| + |y|)² - x² - y², since a square costs half a product.
        *x += y;
        y.set_square(x);
        *y -= xx;
        *y -= yy;
        if !self.fold && z[0].mantissa * z[1].mantissa < 0.0 {
            y.negate();
        }
        *y += &self.c[1];
        x.set(xx);
        *x -= yy;
        *x += &self.c[0];

        spare.set(&self.four);
        *spare -= xx;
        *spare -= yy;
        let margin = spare.take_sign();
        Step { z, margin }
    }
}
