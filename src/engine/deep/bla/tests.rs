//! Merging BLAs, and the tree of them, on reference orbits in doubles.

use super::run::{Bla, BlaBuilder, LinearMap, OrbitKind};
use super::tolerance::TOLERANCE;
use super::tree::{NodeId, Tree};
use crate::engine::deep::delta::delta_of_powers;
use crate::engine::deep::orbit_point::OrbitPoint;
use crate::engine::formula::{Formula, Set};
use crate::engine::number::{FloatExp, minus, plus, size};

const IN_SEAHORSE_VALLEY: [f64; 2] = [-0.743_643_887_037_158_9, 0.131_825_904_205_312_3];

/// Orbits that stay within radius 2: one beside a nucleus of period 3, and three others.
const ORBITS: [(Set, u32, [f64; 2]); 4] = [
    (Set::Mandelbrot, 2, [-1.754_877_666_3, 1e-9]),
    (Set::Mandelbrot, 2, IN_SEAHORSE_VALLEY),
    (Set::Mandelbrot, 3, [0.001, 0.7698]),
    (Set::BurningShip, 2, [-1.02, 0.01]),
];

fn orbits(len: usize) -> impl Iterator<Item = (Formula, Vec<OrbitPoint<f64>>)> {
    ORBITS.into_iter().map(move |(set, power, c)| {
        let formula = Formula { set, power };
        let points = formula.orbit([0.0; 2], c).map(|z| OrbitPoint::at(z, 4.0));
        (formula, points.take(len).collect())
    })
}

fn built(formula: Formula, points: &[OrbitPoint<f64>]) -> LinearMap {
    let mut builder = BlaBuilder::new(OrbitKind::ordinary(formula));
    points[1..].iter().for_each(|point| builder.push(point));
    builder.finish()
}

fn tree_of(formula: Formula, points: &[OrbitPoint<f64>]) -> Tree {
    let mut tree = Tree::new(OrbitKind::ordinary(formula), &points[0].to_float_exp());
    for point in &points[1..points.len() - 1] {
        tree.push(&point.to_float_exp(), point);
    }
    tree.end_leaf(&points[points.len() - 1].to_float_exp());
    tree
}

/// The delta `z` after one perturbed iteration at `point`.
fn next_delta(formula: Formula, point: &OrbitPoint<f64>, z: [f64; 2], dc: [f64; 2]) -> [f64; 2] {
    let delta = delta_of_powers(formula, point.to_float_exp().z, z.map(FloatExp::from));
    plus(delta.map(FloatExp::to_f64), dc)
}

/// The entries of a BLA's `a` and `b`, then its `u_weight` and `c_weight`.
fn numbers(bla: &Bla) -> [Vec<f64>; 4] {
    let [a, b] = [bla.a, bla.b].map(|matrix| matrix.to_f64().as_flattened().to_vec());
    [
        a,
        b,
        vec![bla.u_weight.to_f64()],
        vec![bla.c_weight.to_f64()],
    ]
}

#[test]
fn merging_two_runs_gives_the_map_of_one_long_run_and_no_wider_a_radius() {
    for (formula, points) in orbits(41) {
        let points = &points[1..];
        let whole = numbers(&built(formula, points).usable().unwrap());
        for joint in [1, 7, 20, 39] {
            let first = built(formula, &points[..joint]);
            let second = built(formula, &points[joint..]);
            let kind = OrbitKind::ordinary(formula);
            let merged = first.merge(&points[joint].to_float_exp(), &second, kind);
            let merged = numbers(&merged.usable().unwrap());
            let case = format!("{formula:?} at {joint}");
            for matrix in 0..2 {
                let scale: f64 = whole[matrix].iter().map(|entry| entry.abs()).sum();
                let mut pairs = merged[matrix].iter().zip(&whole[matrix]);
                assert!(pairs.all(|(a, b)| (a - b).abs() < 1e-9 * scale), "{case}");
            }
            for weight in 2..4 {
                assert!(merged[weight][0] > 0.999 * whole[weight][0], "{case}");
            }
        }
    }
}

#[test]
fn no_bla_passes_over_0() {
    let formula = Set::Mandelbrot.in_power(2);
    let points = [0.0, -1.0, 0.0, -1.0].map(|re| OrbitPoint::at([re, 0.0], 4.0));
    let period = built(formula, &points[..2]);
    assert!(period.usable().is_some());
    let twice = period.merge(
        &points[2].to_float_exp(),
        &period,
        OrbitKind::ordinary(formula),
    );
    assert!(twice.usable().is_none());
    assert!(built(formula, &points).usable().is_none());
}

/// Calls `check` on a node and on all below it.
fn each_node(tree: &Tree, id: NodeId, check: &mut impl FnMut(NodeId)) {
    check(id);
    if id.stage > 0 {
        tree.parts(id).for_each(|part| each_node(tree, part, check));
    }
}

#[test]
fn every_bla_of_a_tree_is_within_its_tolerance_at_the_edge_of_its_radius() {
    for (formula, points) in orbits(600) {
        let tree = tree_of(formula, &points);
        let mut checked = 0;
        let mut check = |id| {
            let node = tree.node(id);
            let run = &points[node.iterations.start as usize..node.iterations.end as usize];
            let Some(bla) = node.bla.filter(|_| run.len() > 1) else {
                return;
            };
            // Each of u and dc takes half of what is allowed.
            let [u, dc] = [(bla.u_weight, [0.3, -0.2]), (bla.c_weight, [-0.1, 0.4])]
                .map(|(weight, way)| way.map(|part| part / weight.to_f64()));
            let exact = run[1..]
                .iter()
                .fold(plus(u, dc), |z, point| next_delta(formula, point, z, dc));
            let [from_u, from_dc] = [(bla.a, u), (bla.b, dc)]
                .map(|(matrix, [x, y])| matrix.to_f64().map(|[a, b]| a * x + b * y));
            let error = size(minus(plus(from_u, from_dc), exact));
            let most = TOLERANCE * (size(from_u) + size(from_dc));
            assert!(error <= most, "{formula:?}: {:?}", node.iterations);
            checked += 1;
        };
        for root in tree.cover(599).nodes {
            each_node(&tree, root, &mut check);
        }
        assert!(checked > 30, "{formula:?}: {checked}");
    }
}

#[test]
fn the_parts_of_a_node_cover_it_and_a_longer_orbit_keeps_every_node() {
    for (formula, points) in orbits(900) {
        let short = tree_of(formula, &points[..500]);
        let long = tree_of(formula, &points);
        let mut covered = 0;
        for root in short.cover(499).nodes {
            each_node(&short, root, &mut |id| {
                let node = short.node(id);
                if node.iterations.end < 499 {
                    assert_eq!(long.node(id).iterations, node.iterations);
                }
                assert_eq!(node.iterations.start, covered);
                if id.stage == 0 {
                    covered = node.iterations.end;
                }
            });
            assert_eq!(short.node(root).iterations.end, covered);
        }
        assert_eq!(covered, 499);
    }
}

#[test]
fn a_deep_dip_starts_a_node_and_its_period_is_one_node() {
    let (formula, points) = orbits(1100).nth(1).unwrap();
    assert_eq!(tree_of(formula, &points).cover(998).nodes.len(), 1);
}
