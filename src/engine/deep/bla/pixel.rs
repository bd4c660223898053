//! Following one point of the Mandelbrot set down the tree of skips, with its derivatives.

use super::run::Bla;
use super::tree::{Cover, NodeId};
use crate::engine::deep::delta::perturb;
use crate::engine::deep::reference::Reference;
use crate::engine::formula::{Higher, Square};
use crate::engine::number::{FloatExp, FloatExpComplex, next_radius, size};
use crate::engine::view::View;

/// Skips are taken with this share of their usual error, so that Newton's method can settle.
const STRICTNESS: f64 = 1e-6;

/// Orbits beside this one need only keep clear of 0, which they do with errors of a thousandth.
const NEIGHBOURS_ERROR_RATIO: f64 = 1e6;

/// Some steps as one: they take z to `a zᴺ`, plus what depends on c alone, and b times a change in c.
#[derive(Clone, Copy)]
pub struct Leap {
    pub a: FloatExpComplex,
    pub b: FloatExpComplex,
}

/// An orbit that is followed beside a reference, in wide numbers.
pub struct Tracer<'a> {
    reference: &'a Reference,
    cover: Cover,
    /// The nodes that are still to come in this pass. The next is last.
    ahead: Vec<NodeId>,
    /// The step of the reference, and the one up to which there is no skip.
    index: usize,
    plain_until: usize,
    delta: [FloatExp; 2],
    dc: [FloatExp; 2],
    /// The steps so far.
    pub iteration: usize,
    pub z: FloatExpComplex,
}

impl<'a> Tracer<'a> {
    pub fn new(reference: &'a Reference, view: &View) -> Tracer<'a> {
        let zero = [FloatExp::from(0.0); 2];
        Tracer {
            reference,
            cover: reference.critical().cover(view),
            ahead: Vec::new(),
            index: 0,
            plain_until: 0,
            delta: zero,
            dc: zero,
            iteration: 0,
            z: FloatExpComplex::new(zero),
        }
    }

    /// Goes to the start of the orbit of the point that is `dc` from the centre.
    pub fn start(&mut self, dc: FloatExpComplex) {
        self.dc = dc.parts();
        self.iteration = 0;
        self.z = FloatExpComplex::real(0.0);
        self.rebase();
    }

    fn rebase(&mut self) {
        self.delta = self.z.parts();
        self.index = 0;
        self.plain_until = 0;
        self.ahead.clear();
        self.ahead.extend(self.cover.nodes.iter().rev());
    }

    /// Takes one step, or a skip that does not pass step `last`. A skip is taken only if it also
    /// holds for orbits that are `spread` from this one, of points that are `reach` from this one.
    /// So none of those comes near 0 within it.
    pub fn advance(&mut self, last: usize, spread: FloatExp, reach: FloatExp) -> Leap {
        let points = &self.reference.critical().points;
        let exponent = FloatExpComplex::new(self.delta).exponent();
        if self.index == self.cover.end || self.z.exponent() < exponent {
            self.rebase();
        }
        let [x, y] = points.float_exp(self.index).z;
        let z = self.delta;
        let formula = self.reference.formula();
        let twice = [x + x, y + y];
        let no_dc = [FloatExp::from(0.0); 2];
        let u = match formula.power {
            2 => perturb(Square::PLAIN, twice, z, z, no_dc).next,
            _ => perturb(Higher(formula), twice, z, z, no_dc).next,
        };

        let beside = next_radius(size(self.z.parts()), spread, formula.power);
        let holds = |bla: &Bla| {
            bla.error_ratio(size(u), size(self.dc)) <= FloatExp::from(STRICTNESS)
                && bla.error_ratio(beside, reach) <= FloatExp::from(NEIGHBOURS_ERROR_RATIO)
        };
        let tree = &self.reference.critical().tree;
        let one = FloatExpComplex::real(1.0);
        let mut leap = Leap { a: one, b: one };
        let mut len = 1;
        while self.index >= self.plain_until
            && let Some(id) = self.ahead.pop()
        {
            let node = tree.node(id);
            match &node.bla {
                Some(bla) if self.iteration + node.iterations.len() <= last && holds(bla) => {
                    leap = Leap {
                        a: bla.a.as_complex(),
                        b: bla.b.as_complex(),
                    };
                    len = node.iterations.len();
                    break;
                }
                _ if id.stage == 0 => self.plain_until = node.iterations.end as usize,
                _ => self.ahead.extend(tree.parts(id).rev()),
            }
        }

        let delta = leap.a * FloatExpComplex::new(u) + leap.b * FloatExpComplex::new(self.dc);
        self.delta = delta.parts();
        self.index += len;
        self.iteration += len;
        self.z = FloatExpComplex::new(points.float_exp(self.index).z) + delta;
        leap
    }
}
