//! Perturbation with BLA, for one pixel: the loop of `perturbation`, with BLAs added.
//!
//! The loop is the same, but before each iteration it looks for a node of the tree that starts there and
//! whose BLA holds. It tries the longest first, and then that node's parts. If not even a leaf holds, it
//! takes that leaf's iterations one by one.
//!
//! The finder follows its orbits with this. Pictures are drawn by `pixels`, which does the same in vectors.

use super::run::{Bla, RealAxis};
use super::tolerance::{ErrorLimits, SPENT_SHARE};
use super::tree::{NodeId, Pass};
use crate::engine::deep::delta::delta_of_powers;
use crate::engine::deep::orbit_point::OrbitPoint;
use crate::engine::formula::Formula;
use crate::engine::number::{FloatExp, FloatExpComplex, size};

/// One orbit `Z + delta` on its way along the reference.
pub struct BlaPixel<'a> {
    formula: Formula,
    /// The pass that the pixel is on.
    pass: Pass<'a>,
    /// The pass along the orbit of 0, which follows each rebase.
    later: Pass<'a>,
    /// The nodes that are still to come in this pass. The next is last.
    ahead: Vec<NodeId>,
    /// The reference's iteration at which the pixel is. A rebase sets it back to 0.
    index: usize,
    /// The reference's iteration up to which no BLA holds.
    plain_until: usize,
    delta: FloatExpComplex,
    dc: FloatExpComplex,
    /// The number of iterations that the pixel has taken in all.
    pub iteration: usize,
    /// The pixel's whole value after those iterations: `Z + delta`.
    pub z: FloatExpComplex,
}

/// A BLA that starts where a pixel is, which the caller of [`BlaPixel::advance`] may accept or
/// refuse.
pub struct Offer<'a> {
    pub bla: &'a Bla,
    /// The pixel's iteration at the end of the BLA.
    pub end: usize,
    /// Looks up the reference's point at the end of the BLA.
    end_point: &'a dyn Fn() -> OrbitPoint<FloatExp>,
    /// The exact first iteration, without dc: `(Z + delta)ᴺ - Zᴺ`.
    pub u: FloatExpComplex,
    pub dc: FloatExpComplex,
}

impl<'a> BlaPixel<'a> {
    /// The pixel at `offset` from the centre, at iteration 0 of the `first` pass.
    pub fn new(
        formula: Formula,
        first: Pass<'a>,
        later: Pass<'a>,
        offset: FloatExpComplex,
    ) -> BlaPixel<'a> {
        let zero = FloatExpComplex::real(0.0);
        let (delta, dc) = if formula.set.is_julia() {
            (offset, zero)
        } else {
            (zero, offset)
        };
        BlaPixel {
            formula,
            pass: first,
            later,
            ahead: first.cover.nodes.iter().rev().copied().collect(),
            index: 0,
            plain_until: 0,
            delta,
            dc,
            iteration: 0,
            z: FloatExpComplex::new(first.points.float_exp(0).z) + delta,
        }
    }

    /// The number, from 0, of the first iteration that takes the pixel outside the escape circle.
    pub fn count(mut self, max_iter: usize, limits: ErrorLimits) -> Option<usize> {
        let mut allowance = limits.allowance;
        while self.iteration < max_iter {
            if self.index == self.pass.cover.end {
                allowance = limits.allowance;
            }
            self.advance(|offer| {
                let ratio = offer.error_ratio().to_f64();
                let is_affordable = ratio <= allowance.min(limits.most_ratio);
                let accepts = is_affordable && offer.end <= max_iter && offer.stays_in_bounds();
                if accepts {
                    allowance -= SPENT_SHARE * ratio;
                }
                accepts
            });
            let reference = self.pass.points.float_exp(self.index);
            if reference.has_escaped(self.delta) {
                return Some(self.iteration - 1);
            }
        }
        None
    }

    /// Moves the pixel over the longest BLA for which `accepts` is true, and returns that BLA. If
    /// there is none, the pixel takes one plain iteration.
    pub fn advance(&mut self, mut accepts: impl FnMut(&Offer) -> bool) -> Option<&'a Bla> {
        if self.index == self.pass.cover.end || self.z.exponent() < self.delta.exponent() {
            self.rebase();
        }
        let Pass { points, tree, .. } = self.pass;
        let reference = points.float_exp(self.index).z;
        let u = FloatExpComplex::new(delta_of_powers(self.formula, reference, self.delta.parts()));
        let dc = self.dc;

        let mut taken = None;
        let mut length = 1;
        while self.index >= self.plain_until
            && let Some(id) = self.ahead.pop()
        {
            let node = tree.node(id);
            let end_point = || points.float_exp(node.iterations.end as usize);
            taken = node.bla.as_ref().filter(|bla| {
                accepts(&Offer {
                    bla,
                    end: self.iteration + node.iterations.len(),
                    end_point: &end_point,
                    u,
                    dc,
                })
            });
            if taken.is_some() {
                length = node.iterations.len();
                break;
            } else if id.stage == 0 {
                self.plain_until = node.iterations.end as usize;
            } else {
                self.ahead.extend(tree.parts(id).rev());
            }
        }

        self.delta = taken.map_or(u + dc, |bla| bla.apply(u, dc));
        self.index += length;
        self.iteration += length;
        self.z = FloatExpComplex::new(points.float_exp(self.index).z) + self.delta;
        taken
    }

    /// Makes `Z + delta` the delta, at the start of a pass along the orbit of 0.
    fn rebase(&mut self) {
        self.pass = self.later;
        self.delta = self.z;
        self.index = 0;
        self.plain_until = 0;
        self.ahead.clear();
        self.ahead.extend(self.pass.cover.nodes.iter().rev());
    }
}

impl Offer<'_> {
    /// The BLA's estimated error for this pixel, over the tolerance.
    pub fn error_ratio(&self) -> FloatExp {
        self.bla
            .error_ratio(size(self.u.parts()), size(self.dc.parts()))
    }

    /// Whether the pixel neither crosses the real axis of a ship nor escapes on the way.
    fn stays_in_bounds(&self) -> bool {
        let after = self.bla.apply(self.u, self.dc);
        let is_above_the_axis = self.u.mantissa()[1] >= 0.0 && after.mantissa()[1] >= 0.0;
        (self.bla.real_axis == RealAxis::Off || is_above_the_axis)
            && !(self.end_point)().has_escaped(after)
    }
}
