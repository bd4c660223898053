//! `a * b + c` with one rounding, for one number. `f64::mul_add` may call the C library for this,
//! and MinGW's is not exact.

/// `a * b + c` with one rounding, by the CPU's instruction where there is one.
#[inline(always)]
pub fn mul_add(a: f64, b: f64, c: f64) -> f64 {
    if cfg!(any(target_arch = "aarch64", target_feature = "fma")) {
        return a.mul_add(b, c);
    }
    without_a_known_instruction(a, b, c)
}

#[inline(never)]
fn without_a_known_instruction(a: f64, b: f64, c: f64) -> f64 {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("fma") {
        #[target_feature(enable = "fma")]
        fn instruction(a: f64, b: f64, c: f64) -> f64 {
            a.mul_add(b, c)
        }
        // SAFETY: the feature has just been detected.
        return unsafe { instruction(a, b, c) };
    }
    in_whole_numbers(a, b, c)
}

/// A binary number with a long mantissa: `digits * 2^exponent`.
#[derive(Clone, Copy)]
struct Binary {
    digits: i128,
    exponent: i32,
}

impl Binary {
    /// Converts `x`, which must be finite and not 0. The mantissa gets exactly 53 bits.
    fn of(x: f64) -> Binary {
        let field = (x.abs().to_bits() >> 52) as i32;
        let fraction = x.to_bits() & ((1 << 52) - 1);
        let is_normal = field != 0;
        let digits = fraction | u64::from(is_normal) << 52;
        let shift = digits.leading_zeros() as i32 - 11;
        Binary {
            digits: i128::from(digits << shift) * x.signum() as i128,
            exponent: field.max(1) - 1075 - shift,
        }
    }

    /// The mantissa, shifted right to match a larger `exponent`. Its last bit is a sticky bit: it
    /// is set if any bit was lost.
    fn aligned(self, exponent: i32) -> i128 {
        let shift = (exponent - self.exponent).min(127);
        let kept = self.digits >> shift;
        kept | i128::from(kept << shift != self.digits)
    }

    /// The nearest double, with ties rounded to even.
    fn rounded(self) -> f64 {
        let size = self.digits.unsigned_abs();
        let bits = 128 - size.leading_zeros() as i32;
        let shift = (bits - 53).max(-1074 - self.exponent).max(0);
        let kept = match shift {
            0 => size,
            128.. => 0,
            _ => (size + (1 << (shift - 1)) - 1 + (size >> shift & 1)) >> shift,
        };
        let power = self.exponent + shift;
        let two_to = |power: i32| f64::from_bits(((power + 1023) as u64) << 52);
        let size = kept as u64 as f64 * two_to(power / 2) * two_to(power - power / 2);
        if self.digits < 0 { -size } else { size }
    }
}

/// `a * b + c` with one rounding, in integer arithmetic.
fn in_whole_numbers(a: f64, b: f64, c: f64) -> f64 {
    if a == 0.0 || b == 0.0 || !a.is_finite() || !b.is_finite() {
        return a * b + c;
    } else if c == 0.0 {
        return a * b;
    } else if !c.is_finite() {
        return c;
    }
    // Both terms get about 126 bits, so that digits are lost only where little cancels.
    let [a, b, c] = [a, b, c].map(Binary::of);
    let product = Binary {
        digits: (a.digits * b.digits) << 20,
        exponent: a.exponent + b.exponent - 20,
    };
    let term = Binary {
        digits: c.digits << 73,
        exponent: c.exponent - 73,
    };
    let exponent = product.exponent.max(term.exponent);
    let digits = product.aligned(exponent) + term.aligned(exponent);
    Binary { digits, exponent }.rounded()
}

/// On a CPU without FMA, the loop compares the software with itself, and only the last assertion
/// can fail.
#[test]
fn whole_numbers_round_as_the_instruction_does() {
    let mut seed = 1u64;
    let mut random = || {
        seed = seed
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        seed ^ seed >> 32
    };
    for round in 0..1_000_000 {
        // Short fractions make ties, and sums that cancel.
        let [a, b, c] = [(); 3].map(|()| f64::from_bits(random() & u64::MAX << (random() % 53)));
        let nearby = f64::from_bits(
            (-a * b)
                .to_bits()
                .wrapping_add((random() % 5) << (random() % 60)),
        );
        let c = if round % 3 == 0 { c } else { nearby };
        let found = in_whole_numbers(a, b, c);
        let wanted = mul_add(a, b, c);
        assert!(
            found.to_bits() == wanted.to_bits() || found.is_nan() && wanted.is_nan(),
            "{a:e} * {b:e} + {c:e}"
        );
    }
    assert_eq!(in_whole_numbers(0.1, 10.0, -1.0), 5.551_115_123_125_783e-17);
}
