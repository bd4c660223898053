//! Every operation of every back end, against one lane of the scalar one.

use super::{Backend, Lanes, MAX_LANES, Mask, Task, Vector, vectorized};

/// The operands that are tested, in every combination. There are 17, a prime, so that each falls in
/// every lane.
const NUMBERS: [f64; 17] = [
    0.0,
    -0.0,
    1.0,
    -1.0,
    0.1,
    -2.5,
    3.000_000_000_000_000_4,
    1023.0,
    -1023.0,
    1e-160,
    -1e160,
    5e-324,
    f64::MIN_POSITIVE,
    f64::MAX,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::NAN,
];

/// The result of each operation on `a`, `b` and `c`, by name.
#[inline(always)]
fn operations<V: Vector>(a: V, b: V, c: V) -> Vec<(&'static str, V)> {
    let as_number = |mask| V::select(mask, V::splat(1.0), V::splat(0.0));
    // Some operations are defined only for moderate numbers.
    let moderate = V::select(a.abs().le(V::splat(1023.0)), a, V::splat(7.0));
    vec![
        ("add", a + b),
        ("sub", a - b),
        ("mul", a * b),
        ("div", a / b),
        ("mul_add", a.mul_add(b, c)),
        ("double_add", moderate.double_add(b)),
        ("sqrt", a.sqrt()),
        ("abs", a.abs()),
        ("max", a.max(b)),
        ("le", as_number(a.le(b))),
        ("equals", as_number(a.equals(b))),
        ("and", as_number(a.le(b).and(b.le(c)))),
        ("or", as_number(a.le(b).or(b.le(c)))),
        ("every_lane", as_number(V::every_lane())),
        ("select", V::select(a.le(b), b, c)),
        ("exponent", a.exponent()),
        ("round_down", moderate.round_down()),
        ("power_of_two", moderate.round_down().power_of_two()),
        ("log2", (moderate.abs() + V::splat(1e-9)).log2()),
    ]
}

/// Whether two doubles have the same bits, or are both NaN. So -0 differs from 0.
fn is_same(a: f64, b: f64) -> bool {
    a.to_bits() == b.to_bits() || a.is_nan() && b.is_nan()
}

#[inline(always)]
fn check_arithmetic<V: Vector>() {
    let count = NUMBERS.len();
    let column = |period: usize| -> Vec<f64> {
        (0..count.pow(3) + MAX_LANES)
            .map(|row| NUMBERS[row / period % count])
            .collect()
    };
    let [a, b, c] = [1, count, count * count].map(column);
    let mut stored = [0.0; MAX_LANES];
    for row in (0..count.pow(3)).step_by(V::LANES) {
        let results = operations(V::load(&a[row..]), V::load(&b[row..]), V::load(&c[row..]));
        for lane in 0..V::LANES {
            let [a, b, c] = [&a, &b, &c].map(|column| column[row + lane]);
            for ((name, vector), (_, scalar)) in results.iter().zip(operations(a, b, c)) {
                vector.store(&mut stored);
                let found = stored[lane];
                assert!(is_same(found, scalar), "{name}({a}, {b}, {c}) is {found}");
            }
        }
    }
}

#[inline(always)]
fn check_choices_of_lanes<V: Vector>() {
    let mut stored = [0.0; MAX_LANES];
    for pattern in (0..256u64).flat_map(|byte| [byte, byte.wrapping_mul(0x9e37_79b9_7f4a_7c15)]) {
        let lanes = Lanes(pattern) & Lanes::first(V::LANES);
        let is_chosen = |lane: &usize| pattern >> lane & 1 == 1;
        let flags: Vec<f64> = (0..V::LANES).map(|lane| is_chosen(&lane).into()).collect();
        let mask = V::load(&flags).equals(V::splat(1.0));
        assert_eq!(mask.lanes(), lanes);
        assert_eq!(mask.any(), lanes.any());

        V::counting_from(0).compress(lanes, &mut stored);
        let chosen = (0..V::LANES).filter(is_chosen).map(|lane| lane as f64);
        assert_eq!(stored[..lanes.count()], chosen.collect::<Vec<_>>());
    }
}

struct Suite;

impl Task for Suite {
    fn run<V: Vector, S: Vector>(self) {
        vectorized!(V, {
            check_arithmetic::<V>();
            check_arithmetic::<S>();
            check_choices_of_lanes::<V>();
            check_choices_of_lanes::<S>();
        });
    }
}

#[test]
fn every_back_end_agrees_with_the_scalar_one() {
    Backend::available().for_each(|backend| backend.run(Suite));
}
