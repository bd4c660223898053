//! The tree of skips over an orbit, which follows its periods.
//!
//! A skip holds for far less if a dip lies within it than if it begins there. So a node ends when
//! Z dips well below all that the node has passed, and else when it is full. Leaves are runs of
//! steps, and each higher stage is made of the one below. Where a node ends depends only on the
//! steps up to there, so the tree of a longer orbit has all the nodes of a shorter one.

use std::ops::Range;

use super::skip::{Run, Skip};
use super::step::{SAFE_BITS, Step};
use crate::engine::Formula;
use crate::engine::number::Wide;

/// When a node ends.
#[derive(Clone, Copy)]
struct Shape {
    /// With fewer parts, it ends only at a dip that is also well below its own start.
    least_parts: usize,
    most_parts: usize,
    /// How many bits lower a dip must be.
    dip: f64,
}

/// Rebased points start again at step 0, so the early steps are used far more than the late ones.
/// Those get long leaves, to save memory.
pub const EARLY_STEPS: usize = 1 << 16;
const EARLY_LEAF: Shape = Shape {
    least_parts: 8,
    most_parts: 16,
    dip: 4.0,
};
const LATE_LEAF: Shape = Shape {
    least_parts: 128,
    most_parts: MAX_LEAF,
    dip: 8.0,
};
const BRANCH: Shape = Shape {
    least_parts: 2,
    most_parts: 4,
    dip: 2.0,
};

/// Points are gathered at a dip of this many bits, from this step on.
const GATHERING_DIP: f64 = 3.0;
const GATHERING_FROM: usize = 64;

/// The most steps in a leaf.
pub const MAX_LEAF: usize = 512;

#[derive(Clone)]
pub struct Node {
    pub steps: Range<u32>,
    /// Its children's places in the stage below. A leaf has none.
    pub parts: Range<u32>,
    pub skip: Option<Skip>,
    /// Whether it starts at a dip, and ends before the next one that is as deep. A point that cannot
    /// skip it is leaving that period for good. Such points are rebased, so that those from all laps
    /// of the period go on together.
    pub gathers: bool,
}

/// Where a node is in its tree.
#[derive(Clone, Copy)]
pub struct NodeId {
    pub stage: usize,
    pub index: usize,
}

/// A node, and what its parent needs to know of it.
#[derive(Clone)]
pub struct Span {
    pub node: Node,
    /// Its first step.
    pub start: Step<Wide>,
    /// The lowest exponent of Z at its other steps.
    lowest: f64,
}

impl Span {
    fn new(index: usize, start: &Step<Wide>) -> Span {
        let index = index as u32;
        Span {
            node: Node {
                steps: index..index + 1,
                parts: 0..0,
                skip: None,
                gathers: false,
            },
            start: *start,
            lowest: f64::INFINITY,
        }
    }

    /// Adds the steps that come next.
    pub fn append(&mut self, next: &Span, formula: Formula) {
        self.node.steps.end = next.node.steps.end;
        self.node.skip = match (&self.node.skip, &next.node.skip) {
            (Some(first), Some(second)) => first.then(&next.start, second, formula),
            _ => None,
        };
        self.lowest = self.lowest.min(next.lowest).min(next.start.exponent());
    }

    /// Whether it ends before a step at which Z has this exponent.
    #[inline]
    fn ends_at(&self, exponent: f64, parts: usize, shape: Shape) -> bool {
        let is_dip = exponent < self.lowest - shape.dip;
        let is_below_start =
            exponent < self.start.exponent() - shape.dip && self.node.steps.start > 0;
        parts >= shape.most_parts || is_dip && (parts >= shape.least_parts || is_below_start)
    }
}

#[derive(Clone)]
pub struct Tree {
    formula: Formula,
    /// The finished nodes. Stage 0 has the leaves.
    stages: Vec<Vec<Node>>,
    /// The leaf that is growing, and its skip.
    leaf: Span,
    run: Run,
    /// The nodes that are growing, from stage 1 up.
    branches: Vec<Option<Span>>,
}

impl Tree {
    pub fn new(formula: Formula, start: &Step<Wide>) -> Tree {
        Tree {
            formula,
            stages: Vec::new(),
            leaf: Span::new(0, start),
            run: Run::new(formula),
            branches: Vec::new(),
        }
    }

    /// Takes the next step, in both kinds of number. If a leaf ends before it, returns that leaf.
    /// One does so before a step that `is_last`.
    #[inline]
    pub fn push(&mut self, step: &Step<Wide>, narrow: &Step<f64>, is_last: bool) -> Option<Span> {
        let steps = &self.leaf.node.steps;
        let index = steps.end as usize;
        let shape = if index < EARLY_STEPS {
            EARLY_LEAF
        } else {
            LATE_LEAF
        };
        let ends = self.leaf.ends_at(step.exponent(), steps.len(), shape);
        let is_flat = step.exponent() * f64::from(self.formula.power - 1) < -SAFE_BITS;
        if ends || is_last || is_flat || step.is_tiny() || step.is_zero() || self.run.is_full() {
            return Some(self.end_leaf(index, step));
        }
        self.run.push(narrow);
        self.leaf.node.steps.end += 1;
        self.leaf.lowest = self.leaf.lowest.min(step.exponent());
        None
    }

    fn end_leaf(&mut self, index: usize, next: &Step<Wide>) -> Span {
        let mut leaf = std::mem::replace(&mut self.leaf, Span::new(index, next));
        leaf.node.skip = self.run.finish();
        self.run = Run::new(self.formula);

        let mut finished = leaf.clone();
        for stage in 0.. {
            if stage == self.stages.len() {
                self.stages.push(Vec::new());
                self.branches.push(None);
            }
            let place = self.stages[stage].len() as u32;
            let is_at_dip = finished.start.exponent() < finished.lowest - GATHERING_DIP;
            finished.node.gathers =
                is_at_dip && finished.node.steps.start as usize >= GATHERING_FROM;
            self.stages[stage].push(finished.node.clone());
            let parent = match self.branches[stage].take() {
                Some(mut parent) => {
                    parent.append(&finished, self.formula);
                    parent.node.parts.end += 1;
                    parent
                }
                None => {
                    finished.node.parts = place..place + 1;
                    finished
                }
            };
            if !parent.ends_at(next.exponent(), parent.node.parts.len(), BRANCH) {
                self.branches[stage] = Some(parent);
                break;
            }
            finished = parent;
        }
        leaf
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

    /// The fewest nodes that cover the steps before `end`, where a leaf must end.
    pub fn cover(&self, end: usize) -> Vec<NodeId> {
        let mut cover = Vec::new();
        let mut covered = 0;
        for (stage, nodes) in self.stages.iter().enumerate().rev() {
            let first = nodes.partition_point(|node| node.steps.start < covered);
            for (index, node) in nodes.iter().enumerate().skip(first) {
                if node.steps.end as usize > end {
                    break;
                }
                cover.push(NodeId { stage, index });
                covered = node.steps.end;
            }
        }
        cover
    }

    pub fn bytes(&self) -> usize {
        self.stages
            .iter()
            .map(|nodes| size_of_val(&nodes[..]))
            .sum()
    }

    /// Whether there is memory for one more node in every stage.
    pub fn reserve(&mut self) -> bool {
        self.stages
            .iter_mut()
            .all(|nodes| nodes.try_reserve(1).is_ok())
    }
}
