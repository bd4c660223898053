//! All that a walk reads. It comes from a view's reference, or from that reference as a minibrot sees it.

use crate::engine::deep::bla::{NodeId, Tree};
use crate::engine::deep::orbit_point::OrbitPoints;
use crate::engine::formula::{Formula, Trap};

pub struct Way<'a> {
    pub formula: Formula,
    /// The reference's.
    pub c: [f64; 2],
    pub trap: Option<&'a Trap>,
    /// The first pass, and those of rebased points.
    pub first: Pass<'a>,
    pub later: Pass<'a>,
    pub spacing: Spacing,
    /// The bits by which skips may pass their tolerance, or must stay under it.
    pub tolerance_bits: f64,
}

/// An orbit, and how far a pass goes along it.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub points: &'a OrbitPoints,
    pub tree: &'a Tree,
    pub route: &'a Route,
}

pub struct Route {
    pub nodes: Vec<NodeId>,
    /// The step at which they end, and the points are rebased.
    pub end: usize,
}

impl Route {
    /// A leaf of the tree must end at `end`.
    pub fn new(tree: &Tree, end: usize) -> Route {
        Route {
            nodes: tree.cover(end),
            end,
        }
    }
}

/// From the offsets of points to their differences from the reference.
#[derive(Clone, Copy)]
pub struct Spacing {
    /// What an offset of 1 adds to the real part, and to the imaginary. Both are to be multiplied by 2
    /// to the power `exponent`.
    pub pixel_size: [f64; 2],
    pub exponent: f64,
    /// Whether differences start too small for doubles.
    pub needs_float_exp: bool,
}
