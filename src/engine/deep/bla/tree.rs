//! The tree of BLAs over an orbit, which follows its periods.
//!
//! A BLA is valid only for far smaller deltas if a dip lies within it than if it begins there. So a node ends
//! when Z dips well below all the node's points, or else when the node is full. Leaves are runs of
//! iterations, and each higher *stage* of the tree is made of nodes of the stage below. Where a node ends
//! depends only on the iterations up to there, so the tree of a longer orbit has all the nodes of a shorter
//! one.
//!
//! Dips are measured in bits: a point is d bits below another if its |Z| is the other's divided by 2ᵈ.

use std::ops::Range;

use super::run::{Bla, BlaBuilder, Escape, LinearMap, OrbitKind};
use crate::engine::deep::orbit_point::{OrbitPoint, OrbitPoints};
use crate::engine::number::FloatExp;

/// The rule that decides where a node ends.
///
/// The validity radius of an iteration is proportional to |Z|. So for deltas of one size, an iteration
/// d bits below the others adds as much error as 2ᵈ of them. Each rule's `dip` is therefore near the
/// base-2 logarithm of its number of parts: a deeper dip would outweigh all the rest of the node.
///
/// These are rules of thumb, and they decide only the speed: a BLA is tested before it is taken.
#[derive(Clone, Copy)]
struct NodeRule {
    /// A node with fewer parts than this ends only at a dip that is also `dip` bits below its own start.
    least_parts: usize,
    /// A node with this number of parts is full, and ends.
    most_parts: usize,
    /// A node ends before a point that is more than this number of bits below its lowest point. The
    /// node's first point does not count, since its iteration is exact.
    dip: f64,
}

/// The number of iterations, from the orbit's start, that get short leaves. Rebased points start again at
/// iteration 0, so these are used far more than the later ones, which get long leaves to save memory.
const EARLY_ITERATIONS: usize = 1 << 16;

/// The rule for leaves within [`EARLY_ITERATIONS`]. A dip of 4 bits weighs as much as a full leaf of 2⁴
/// iterations.
const EARLY_LEAF: NodeRule = NodeRule {
    least_parts: 8,
    most_parts: 16,
    dip: 4.0,
};

/// The rule for later leaves, of 2⁷ to 2⁹ iterations. It takes a dip of 8 bits to outweigh one of those,
/// and ending at shallower dips would give up the memory that long leaves save.
const LATE_LEAF: NodeRule = NodeRule {
    least_parts: 128,
    most_parts: MAX_LEAF,
    dip: 8.0,
};

/// The rule for nodes above the leaves. A dip of 2 bits weighs as much as the lowest points of 2² parts.
const BRANCH: NodeRule = NodeRule {
    least_parts: 2,
    most_parts: 4,
    dip: 2.0,
};

/// A node gathers its stragglers if its first point is more than this number of bits below all its
/// others.
///
/// Gathering costs a point a rebase and some of its allowance, and pays only at the dip of a
/// period. So the threshold must be well clear of the 1.5 bits by which an exponent may miss |Z|.
/// Its exact value is a rule of thumb.
const GATHERING_DIP: f64 = 3.0;

/// The first iteration at which a node may gather its stragglers. A gathered point waits for the next
/// pass, so gathering at an earlier dip could cut its orbit into passes of only a few iterations.
const GATHERING_FROM: usize = 64;

/// The most iterations in a leaf.
pub const MAX_LEAF: usize = 512;

/// A run of iterations of the reference, with its BLA.
#[derive(Clone)]
pub struct Node {
    pub iterations: Range<u32>,
    /// The indices of the node's children in the stage below. A leaf has none.
    pub parts: Range<u32>,
    /// The BLA of all the iterations. `None` if no delta is small enough to take it.
    pub bla: Option<Bla>,
    pub stragglers: Stragglers,
}

/// What becomes of the points for which a node's BLA is not valid.
#[derive(Clone, Copy, PartialEq)]
pub enum Stragglers {
    /// The points go through the node's parts.
    Descend,
    /// The points are rebased, so that those from all laps of a period go on together. The node
    /// starts at a dip and ends before the next one that is as deep, so its stragglers are leaving
    /// that period for good.
    Gathered,
}

/// Where a node is in its tree.
#[derive(Clone, Copy)]
pub struct NodeId {
    /// The height of the node in the tree. Leaves are at stage 0.
    pub stage: usize,
    /// The place of the node among those of its stage.
    pub index: usize,
}

/// A node that is being built, and what its parent needs to know of it.
#[derive(Clone)]
pub struct Span {
    pub iterations: Range<u32>,
    parts: Range<u32>,
    pub linear: LinearMap,
    /// The orbit's point at the span's first iteration.
    pub start: OrbitPoint<FloatExp>,
    /// The lowest base-2 exponent of Z at the span's iterations after the first.
    lowest: f64,
}

impl Span {
    fn new(index: usize, start: &OrbitPoint<FloatExp>, one_iteration: LinearMap) -> Span {
        let index = index as u32;
        Span {
            iterations: index..index + 1,
            parts: 0..0,
            linear: one_iteration,
            start: *start,
            lowest: f64::INFINITY,
        }
    }

    /// Extends this span by `next`, which must start where this one ends.
    pub fn append(&mut self, next: &Span, orbit_kind: OrbitKind) {
        debug_assert_eq!(self.iterations.end, next.iterations.start);
        self.iterations.end = next.iterations.end;
        self.linear = self.linear.merge(&next.start, &next.linear, orbit_kind);
        self.lowest = self.lowest.min(next.lowest).min(next.start.exponent());
    }

    /// The finished node for this span.
    fn node(&self) -> Node {
        let is_at_dip = self.start.exponent() < self.lowest - GATHERING_DIP;
        let gathers = is_at_dip && self.iterations.start as usize >= GATHERING_FROM;
        Node {
            iterations: self.iterations.clone(),
            parts: self.parts.clone(),
            bla: self.linear.usable(),
            stragglers: if gathers {
                Stragglers::Gathered
            } else {
                Stragglers::Descend
            },
        }
    }

    /// Whether `rule` ends this span, which has `parts` parts, before a point whose Z has this base-2
    /// `exponent`.
    #[inline]
    fn ends_at(&self, exponent: f64, parts: usize, rule: NodeRule) -> bool {
        let is_dip = exponent < self.lowest - rule.dip;
        let is_below_start =
            exponent < self.start.exponent() - rule.dip && self.iterations.start > 0;
        let may_end = parts >= rule.least_parts || is_below_start;
        let is_full = parts >= rule.most_parts;
        is_full || (is_dip && may_end)
    }
}

/// The fewest nodes that cover the start of an orbit, in order.
pub struct Cover {
    pub nodes: Vec<NodeId>,
    /// The iteration at which the last node ends.
    pub end: usize,
}

/// One trip along a reference orbit: from its start to the end of `cover`, where all points are rebased.
#[derive(Clone, Copy)]
pub struct Pass<'a> {
    pub points: &'a OrbitPoints,
    pub tree: &'a Tree,
    pub cover: &'a Cover,
}

impl<'a> Pass<'a> {
    /// The nodes that contain the iteration `index`, from the longest down to a leaf.
    pub fn nodes_around(self, index: usize) -> impl Iterator<Item = &'a Node> {
        let tree = self.tree;
        let holds_it = move |id: &NodeId| tree.node(*id).iterations.end as usize > index;
        let longest = self.cover.nodes.iter().copied().find(holds_it);
        std::iter::successors(longest, move |&id| tree.parts(id).find(holds_it))
            .map(|id| tree.node(id))
    }
}

/// The tree of BLAs over one orbit. It grows with the orbit, one point at a time.
#[derive(Clone)]
pub struct Tree {
    orbit_kind: OrbitKind,
    /// The finished nodes. Stage 0 has the leaves.
    stages: Vec<Vec<Node>>,
    /// The leaf that is growing. Its BLA is in `builder` until the leaf ends.
    leaf: Span,
    builder: BlaBuilder,
    /// The nodes that are growing, from stage 1 up.
    branches: Vec<Option<Span>>,
}

impl Tree {
    pub fn new(orbit_kind: OrbitKind, start: &OrbitPoint<FloatExp>) -> Tree {
        Tree {
            orbit_kind,
            stages: Vec::new(),
            leaf: Span::new(0, start, BlaBuilder::new(orbit_kind).finish()),
            builder: BlaBuilder::new(orbit_kind),
            branches: Vec::new(),
        }
    }

    /// Adds the next `point` of the orbit, which `in_f64` repeats in doubles. If a leaf ends before
    /// that point, returns the leaf.
    #[inline]
    pub fn push(&mut self, point: &OrbitPoint<FloatExp>, in_f64: &OrbitPoint<f64>) -> Option<Span> {
        let iterations = &self.leaf.iterations;
        let index = iterations.end as usize;
        let rule = if index < EARLY_ITERATIONS {
            EARLY_LEAF
        } else {
            LATE_LEAF
        };
        let ends = self.leaf.ends_at(point.exponent(), iterations.len(), rule);
        let needs_exponent = self.orbit_kind.needs_exponent(point) || self.builder.is_full();
        if ends || needs_exponent {
            return Some(self.end_leaf(point));
        }
        self.builder.push(in_f64);
        self.leaf.iterations.end += 1;
        self.leaf.lowest = self.leaf.lowest.min(point.exponent());
        None
    }

    /// Ends the growing leaf before the point `next`, and returns the leaf. Branches that end there
    /// are finished too.
    pub fn end_leaf(&mut self, next: &OrbitPoint<FloatExp>) -> Span {
        // A growing leaf's `linear` is only a placeholder, until the builder finishes it.
        let fresh = Span::new(self.leaf.iterations.end as usize, next, self.leaf.linear);
        let mut leaf = std::mem::replace(&mut self.leaf, fresh);
        leaf.linear = self.builder.finish();
        self.builder = BlaBuilder::new(self.orbit_kind);

        let mut finished = leaf.clone();
        for stage in 0.. {
            if stage == self.stages.len() {
                self.stages.push(Vec::new());
                self.branches.push(None);
            }
            let place = self.stages[stage].len() as u32;
            self.stages[stage].push(finished.node());
            let parent = match self.branches[stage].take() {
                Some(mut parent) => {
                    parent.append(&finished, self.orbit_kind);
                    parent.parts.end += 1;
                    parent
                }
                None => {
                    finished.parts = place..place + 1;
                    finished
                }
            };
            if !parent.ends_at(next.exponent(), parent.parts.len(), BRANCH) {
                self.branches[stage] = Some(parent);
                break;
            }
            finished = parent;
        }
        leaf
    }

    /// Whether an orbit that has left this tree's escape circle can come back.
    #[inline]
    pub fn escape(&self) -> Escape {
        self.orbit_kind.escape
    }

    #[inline]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.stages[id.stage][id.index]
    }

    /// The children of a node. A leaf has none.
    #[inline]
    pub fn parts(&self, id: NodeId) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        self.node(id).parts.clone().map(move |index| NodeId {
            stage: id.stage - 1,
            index: index as usize,
        })
    }

    /// The fewest nodes that cover the iterations before `end`. A leaf must end at `end`.
    pub fn cover(&self, end: usize) -> Cover {
        let mut found = Vec::new();
        let mut covered = 0;
        for (stage, nodes) in self.stages.iter().enumerate().rev() {
            let first = nodes.partition_point(|node| node.iterations.start < covered);
            for (index, node) in nodes.iter().enumerate().skip(first) {
                if node.iterations.end as usize > end {
                    break;
                }
                found.push(NodeId { stage, index });
                covered = node.iterations.end;
            }
        }
        debug_assert_eq!(covered as usize, end, "a leaf must end there");
        Cover { nodes: found, end }
    }

    pub fn bytes(&self) -> usize {
        self.stages.iter().map(Vec::len).sum::<usize>() * size_of::<Node>()
    }

    /// Makes room for one more node in every stage. Returns `false` if memory has run out.
    pub fn reserve(&mut self) -> bool {
        self.stages
            .iter_mut()
            .all(|nodes| nodes.try_reserve(1).is_ok())
    }
}
