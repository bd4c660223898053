//! What all the deep views with one centre share.

use std::sync::Arc;

use super::orbit::Orbit;
use super::periods::Role;
use super::squaring::Squaring;
use super::step::Step;
use super::trap::Trap;
use crate::engine::number::{Decimal, Wide};
use crate::engine::simd::Real;
use crate::engine::{Formula, View};
use crate::support::Monitor;
use crate::support::budget::{Budget, Charge};
use crate::support::error::{Error, Result};

/// The reference orbits of a view. They also serve wider views with the same centre.
pub struct Reference {
    view: View,
    /// The reference's constant, rounded.
    pub(super) c: [f64; 2],
    /// The orbit of 0, onto which points are rebased.
    pub(super) critical: Orbit,
    /// In a Julia set, the centre's orbit, on which points start.
    central: Option<Orbit>,
    /// In a Julia set, where its inner points end up.
    pub(super) trap: Option<Trap>,
    charge: Charge,
}

impl Reference {
    /// A reference with no steps yet.
    pub fn new(view: &View, squaring: Squaring, budget: &Arc<Budget>) -> Reference {
        let c = view.constant().each_ref().map(Decimal::to_f64);
        let is_julia = view.formula.set.is_julia();
        let role = if is_julia {
            Role::Critical
        } else {
            Role::Parameter
        };
        Reference {
            view: view.clone(),
            c,
            critical: Orbit::new(view, role, squaring),
            central: is_julia.then(|| Orbit::new(view, Role::Central, squaring)),
            trap: Trap::new(view.formula, c),
            charge: Charge::empty(budget),
        }
    }

    /// A copy that can grow while this one is in use. `None` if there is no room for it.
    pub fn copy(&self) -> Option<Reference> {
        let mut charge = Charge::empty(self.charge.budget());
        charge.grow(self.bytes()).then(|| Reference {
            view: self.view.clone(),
            c: self.c,
            critical: self.critical.clone(),
            central: self.central.clone(),
            trap: self.trap.clone(),
            charge,
        })
    }

    fn orbits(&self) -> impl Iterator<Item = &Orbit> {
        [&self.critical].into_iter().chain(&self.central)
    }

    /// Whether this has the centre of `view`, and enough digits for it.
    pub fn suits(&self, view: &View) -> bool {
        let own = &self.view;
        own.formula == view.formula
            && own.center == view.center
            && own.constant() == view.constant()
            && own.depth() >= view.depth()
    }

    /// Whether this has the centre of `other`, and at least its digits.
    pub fn replaces(&self, other: &Reference) -> bool {
        self.suits(&other.view)
    }

    /// Whether it is long enough, too.
    pub fn suffices(&self, view: &View, max_iter: u64) -> bool {
        self.orbits().all(|orbit| orbit.suffices(view, max_iter))
    }

    /// Whether `view` needs no more steps, whatever its max-iter.
    pub fn is_complete(&self, view: &View) -> bool {
        self.orbits().all(|orbit| orbit.is_complete(view))
    }

    /// Adds the steps that `view` needs. After an error, those that were added are still good.
    pub fn extend(&mut self, view: &View, max_iter: u64, monitor: &Monitor) -> Result<()> {
        // Videos and the explorer also count some points beside a view.
        let radius = view.radius() * Wide::splat(4.0);
        // The periods cannot show this of a ship whose orbit runs along a fold, and so has no skips.
        let center = view.center.each_ref().map(Decimal::to_f64);
        let is_inside = view.formula.set.folds()
            && Trap::holds_around(view.formula, center, self.c, radius.narrow());
        let mut bytes = self.bytes();
        for orbit in [&mut self.critical].into_iter().chain(&mut self.central) {
            let others = bytes - orbit.bytes();
            while !orbit.suffices(view, max_iter) {
                let before = orbit.last();
                if !self.charge.grow(bytes) {
                    let megabytes = self.charge.budget().limit / 1_000_000;
                    let reason = format!(
                        "the reference orbit of this view has no more room within the limit of {megabytes} MB, after {before} steps"
                    );
                    return Err(Error::setting("max-iter", max_iter, reason));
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

    pub fn steps(&self) -> u64 {
        self.orbits().map(|orbit| orbit.last() as u64).sum()
    }

    /// The steps of the orbit of 0, from this one on.
    pub fn steps_from(&self, first: usize) -> impl Iterator<Item = Step<Wide>> {
        let steps = &self.critical.steps;
        (first..steps.len()).map(|index| steps.wide(index))
    }

    pub fn bytes(&self) -> usize {
        self.orbits().map(Orbit::bytes).sum()
    }

    pub(super) fn formula(&self) -> Formula {
        self.view.formula
    }

    /// The orbit on which points start.
    pub(super) fn first(&self) -> &Orbit {
        self.central.as_ref().unwrap_or(&self.critical)
    }
}
