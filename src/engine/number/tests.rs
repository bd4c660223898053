use std::io::Write;
use std::process::{Command, Stdio};

use super::*;
use crate::engine::simd::Backend;

fn decimal(text: &str) -> Decimal {
    Decimal::read(text).unwrap().unwrap()
}

/// A seeded stream of 64 random bits at a time.
fn random_bits(mut seed: u64) -> impl FnMut() -> u64 {
    move || {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1);
        seed ^ seed >> 29
    }
}

#[test]
fn decimals_have_one_standard_spelling() {
    let spellings = [
        ("-0.000", "0"),
        ("+1.50", "1.5"),
        (".5", "0.5"),
        ("12.", "12"),
        ("1E3", "1000"),
        ("0.25e1000", "2.5e999"),
        ("-0.00000001230", "-1.23e-8"),
    ];
    for (typed, standard) in spellings {
        assert_eq!(decimal(typed).to_string(), standard);
        assert_eq!(decimal(typed), decimal(standard));
    }
    let malformed = ["", ".", "-", "1e", "e5", "1.2.3", "nan", "inf", "0x10"];
    let out_of_range = ["1e99999999999", "1e-250001"];
    for bad in malformed.into_iter().chain(out_of_range) {
        assert!(!matches!(Decimal::read(bad), Ok(Some(_))), "{bad}");
    }
}

#[test]
fn sums_keep_every_digit() {
    let one = decimal("1");
    let tiny = decimal("1e-40");
    assert_eq!((&one - &tiny).to_string(), format!("0.{}", "9".repeat(40)));
    assert_eq!(&(&tiny - &one) + &one, tiny);
    assert_eq!(decimal("-0.3").half(), decimal("-0.15"));
}

#[test]
fn float_exps_go_where_doubles_cannot() {
    let [small, large] = ["3e-5000", "2e4000"].map(|text| decimal(text).to_float_exp());
    let text = |value| Decimal::rounded(value, 9).to_string();
    assert_eq!(text(small * large), "6e-1000");
    assert_eq!(text(small - small * FloatExp::from(0.25)), "2.25e-5000");
    assert_eq!(text((small * small).sqrt() / large), "1.5e-9000");
    assert!(small < large);
    assert!(large > small);
    assert_eq!(small.to_f64(), 0.0);
}

/// A Python program that checks lines of
/// `a b a+b a*b a/2 bits fixed(a) fixed(a+b) fixed(a²) mantissa exponent` with exact fractions.
const PYTHON_CHECK: &str = "
import sys
sys.set_int_max_str_digits(0)
from fractions import Fraction as F
lines = [line.split() for line in sys.stdin]
for a, b, total, product, half, bits, fixed, fixed_total, square, mantissa, exponent in lines:
    a, b, one = F(a), F(b), 1 << int(bits)
    signed = lambda text: (int(text, 16) + (one << 63)) % (one << 64) - (one << 63)
    assert F(total) == a + b and F(product) == a * b and F(half) == a / 2
    assert abs(signed(fixed) - a * one) < 2 and abs(signed(fixed_total) - (a + b) * one) < 4
    assert abs(signed(square) - F(signed(fixed) ** 2, one)) <= int(bits) // 64 + 2
    if signed(fixed):
        assert abs(F(mantissa) * F(2) ** int(exponent) * one / signed(fixed) - 1) < 1e-15
print(len(lines))
";

#[test]
#[ignore = "needs python3"]
fn big_numbers_agree_with_python() {
    let mut random = random_bits(7);
    let mut below = |limit: u64| (random() >> 33) % limit;
    let hex = |number: &Fixed| -> String {
        number
            .limbs()
            .iter()
            .rev()
            .map(|limb| format!("{limb:016x}"))
            .collect()
    };
    let mut lines = String::new();
    for round in 0..400 {
        let [a, b] = [(); 2].map(|()| {
            let (lowest, choices) = [(0, 10), (9, 1), (0, 1), (0, 10)][below(4) as usize]; // long carries too
            let digits: String = (0..below([300, 700, 9000][round % 3]))
                .map(|_| (lowest + below(choices)).to_string())
                .collect();
            let sign = ["", "-"][below(2) as usize];
            format!("{sign}{}.{digits}1e-{}", below(1000), below(3) * below(200))
        });
        let x = decimal(&a);
        let y = decimal(&b);
        let bits = 64 * (1 + below([14, 50, 450][round % 3]) as usize);
        let fixed = Fixed::new(&x, bits);
        let mut sum = fixed.clone();
        let mut size = fixed.clone();
        let len = fixed.limbs().len();
        limbs::add(sum.top_mut(len), Fixed::new(&y, bits).limbs());
        let FloatExp { mantissa, exponent } = limbs::take_sign(size.top_mut(len));
        let mut squares = [(); 3].map(|()| size.clone());
        limbs::long_squares(squares.each_mut().map(|own| own.top_mut(len)));
        let square = &squares[round % 3];
        let limbs = [&fixed, &sum, square].map(hex).join(" ");
        let decimals = format!("{a} {b} {} {} {}", &x + &y, &x * &y, x.half());
        lines += &format!("{decimals} {bits} {limbs} {mantissa} {exponent}\n");
    }

    let mut python = Command::new("python3")
        .args(["-c", PYTHON_CHECK])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let input = python.stdin.as_mut().unwrap();
    input.write_all(lines.as_bytes()).unwrap();
    assert_eq!(python.wait_with_output().unwrap().stdout, b"400\n");
}

#[test]
fn unrolled_squares_are_the_plain_ones() {
    fn check<const LEN: usize>() {
        let mut short = ["9876543", "1", "999"].map(|digits| {
            let number = decimal(&format!("1.{}", digits.repeat(300)));
            Fixed::new(&number, 64 * (LEN - 1)).limbs().to_vec()
        });
        let mut long = short.clone();
        limbs::short_squares::<LEN>(short.each_mut().map(Vec::as_mut_slice));
        limbs::long_squares(long.each_mut().map(Vec::as_mut_slice));
        assert_eq!(short, long);
    }
    check::<3>();
    check::<8>();
    check::<14>();
}

#[test]
fn a_transform_gives_the_squares_of_long_multiplication() {
    let mut random = random_bits(5);
    let mut fourier = fourier::Fourier::default();
    for len in [2, 3, 48, 77, 136, 137, 471, 544, 1560, 1800, 5200] {
        let number = |limb: &mut dyn FnMut(usize) -> u64| {
            let mut number = Fixed::new(&Decimal::default(), 64 * (len - 1));
            for (index, own) in number.top_mut(len).iter_mut().enumerate() {
                *own = limb(index);
            }
            number.top_mut(1)[0] &= 7;
            number
        };
        // Every digit is as far from 0 as it can be: 0111…1 and then 1000…0, or each of those alone.
        let bits = fourier::Cutting::new(len).digit_bits;
        let extreme = |is_set: fn(usize, bool) -> bool| {
            let bit = |place: usize| u64::from(is_set(place / bits, place % bits == bits - 1));
            number(&mut |limb| (0..64).map(|low| bit(64 * limb + low) << low).sum())
        };
        let highest = extreme(|_, is_top| !is_top);
        let lowest = extreme(|_, is_top| is_top);
        let alternating = extreme(|digit, is_top| is_top == digit.is_multiple_of(2));
        let first = number(&mut |_| random());
        let second = number(&mut |_| random());
        let ones = number(&mut |_| u64::MAX);
        for [x, y] in [
            [&highest, &highest],
            [&lowest, &highest],
            [&alternating, &lowest],
            [&first, &second],
            [&ones, &first],
        ] {
            let expected = [&(x + y) * &(x - y), &(x + x) * y];
            for backend in Backend::available() {
                let mut real = x.clone();
                let mut imaginary = x.clone();
                let parts = [real.top_mut(len), imaginary.top_mut(len)];
                fourier.square(backend, [x.limbs(), y.limbs()], parts);
                // The transform rounds down, and the plain product towards 0.
                if real.sign() == Sign::Minus && real != expected[0] {
                    real = &real + &number(&mut |limb| u64::from(limb == 0));
                }
                assert!([real, imaginary] == expected, "{len} limbs, {backend:?}");
            }
        }
    }
}
