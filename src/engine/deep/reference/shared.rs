//! What all the deep views with one centre share.

use std::sync::Arc;

use super::orbit::Orbit;
use super::periods::Role;
use super::squaring::Squaring;
use crate::engine::batch::{ESCAPE_NORM, Work};
use crate::engine::formula::Trap;
use crate::engine::number::{Decimal, FloatExp};
use crate::engine::view::View;
use crate::support::Monitor;
use crate::support::budget::{Budget, Charge};
use crate::support::error::{Error, Result};

/// The reference serves points up to this multiple of a view's radius, since videos and the
/// explorer also count some points beside a view.
const REACH: f64 = 4.0;

/// A circle at which points leave the reference for plain doubles.
#[derive(Clone, Copy, PartialEq)]
pub enum Circle {
    /// The circle of radius 2, which decides the whole counts.
    RadiusTwo,
    /// A larger circle, for a set that reaches radius 2. See [`View::outer_norm`].
    AroundTheSet,
}

/// The reference orbits that points follow until they cross one [`Circle`].
#[derive(Clone)]
pub struct OrbitPair {
    /// The orbit of 0, onto which points are rebased.
    pub critical: Orbit,
    /// In a Julia set, the centre's orbit, on which points start.
    central: Option<Orbit>,
}

impl OrbitPair {
    fn new(view: &View, escape_norm: f64, squaring: Squaring) -> OrbitPair {
        let orbit = |role| Orbit::new(view, role, escape_norm, squaring);
        if view.formula.set.is_julia() {
            OrbitPair {
                critical: orbit(Role::Critical),
                central: Some(orbit(Role::Central)),
            }
        } else {
            OrbitPair {
                critical: orbit(Role::Parameter),
                central: None,
            }
        }
    }

    /// The orbit on which points start.
    pub fn first(&self) -> &Orbit {
        self.central.as_ref().unwrap_or(&self.critical)
    }

    fn iter(&self) -> impl Iterator<Item = &Orbit> {
        [&self.critical].into_iter().chain(&self.central)
    }

    fn iter_mut(&mut self) -> impl Iterator<Item = &mut Orbit> {
        [&mut self.critical].into_iter().chain(&mut self.central)
    }
}

/// The reference orbits of a view. They also serve wider views with the same centre.
pub struct Reference {
    pub view: View,
    /// The reference's constant, rounded.
    pub c: [f64; 2],
    /// The orbits for each [`Circle`] that the view has, in the order of that enum.
    circles: Vec<OrbitPair>,
    /// In a Julia set, the trap in which its inner points end up.
    pub trap: Option<Trap>,
    /// The share of the memory budget that the orbits take.
    charge: Charge,
}

impl Reference {
    /// A reference with no iterations yet.
    pub fn new(view: &View, squaring: Squaring, budget: &Arc<Budget>) -> Reference {
        let c = view.constant().each_ref().map(Decimal::to_f64);
        let circles = [ESCAPE_NORM]
            .into_iter()
            .chain(view.outer_norm())
            .map(|escape_norm| OrbitPair::new(view, escape_norm, squaring))
            .collect();
        Reference {
            view: view.clone(),
            c,
            circles,
            trap: Trap::new(view.formula, c),
            charge: Charge::empty(budget),
        }
    }

    /// A clone of this reference, which can grow while the original is in use. `None` if the memory
    /// budget has no room for it.
    pub fn copy(&self) -> Option<Reference> {
        let mut charge = Charge::empty(self.charge.budget());
        charge.grow(self.bytes()).then(|| Reference {
            view: self.view.clone(),
            c: self.c,
            circles: self.circles.clone(),
            trap: self.trap.clone(),
            charge,
        })
    }

    pub fn orbits(&self, circle: Circle) -> &OrbitPair {
        &self.circles[circle as usize]
    }

    fn all_orbits(&self) -> impl Iterator<Item = &Orbit> {
        self.circles.iter().flat_map(OrbitPair::iter)
    }

    /// The orbit of 0, as far as radius 2.
    pub fn critical(&self) -> &Orbit {
        &self.orbits(Circle::RadiusTwo).critical
    }

    /// Whether the reference has the formula and the centre of `view`, and enough digits for it.
    pub fn suits(&self, view: &View) -> bool {
        self.view.formula == view.formula
            && self.view.center == view.center
            && self.view.constant() == view.constant()
            && self.view.depth() >= view.depth()
    }

    /// Whether the reference, which must suit `view`, is long enough for `max_iter`.
    pub fn suffices(&self, view: &View, max_iter: u64) -> bool {
        self.all_orbits()
            .all(|orbit| orbit.suffices(view, max_iter))
    }

    /// Whether `view` needs no more iterations, whatever its max-iter.
    pub fn is_complete(&self, view: &View) -> bool {
        self.all_orbits().all(|orbit| orbit.is_complete(view))
    }

    /// Adds the iterations that `view` needs. After an error, those that were added are still good.
    pub fn extend(&mut self, view: &View, max_iter: u64, monitor: &Monitor) -> Result<()> {
        let radius = view.radius() * FloatExp::from(REACH);
        // A ship whose orbit runs along a fold has no BLAs, so its periods cannot show that it is inside.
        let center = view.center.each_ref().map(Decimal::to_f64);
        let is_inside = view.formula.set.folds()
            && Trap::holds_around(view.formula, center, self.c, radius.to_f64());
        let mut bytes = self.bytes();
        for orbit in self.circles.iter_mut().flat_map(OrbitPair::iter_mut) {
            let others = bytes - orbit.bytes();
            while !orbit.suffices(view, max_iter) {
                let before = orbit.last();
                if !self.charge.grow(bytes) {
                    let megabytes = self.charge.budget().limit / 1_000_000;
                    return Err(Error::Failed(format!(
                        "at a max-iter of {max_iter}, the reference orbit of this view has no more room within the limit of {megabytes} MB, after {before} steps"
                    )));
                }
                if !orbit.grow(radius, self.trap.as_ref()) {
                    let message =
                        "not enough memory for the reference orbit; try a lower --max-iter";
                    return Err(Error::Failed(message.into()));
                }
                if is_inside && orbit.role != Role::Critical {
                    orbit.trap(radius);
                }
                bytes = others + orbit.bytes();
                monitor.add_steps(orbit.last() - before);
                monitor.check()?;
            }
        }
        Ok(())
    }

    /// The total length of the reference's orbits, in iterations.
    pub fn iterations(&self) -> u64 {
        self.all_orbits().map(|orbit| orbit.last() as u64).sum()
    }

    /// The work that the reference's orbits have taken so far.
    pub fn work(&self) -> Work {
        let mut work = Work {
            reference_iterations: self.iterations(),
            ..Work::default()
        };
        for orbit in self.all_orbits() {
            work += orbit.exact.work();
        }
        work
    }

    pub fn bytes(&self) -> usize {
        self.all_orbits().map(Orbit::bytes).sum()
    }
}
