//! Complex numbers as pairs `[re, im]` of any kind of real number, vectors included.

use std::ops::Mul;

use crate::engine::simd::Real;

/// The complex product.
#[inline(always)]
pub fn times<R: Real>([a, b]: [R; 2], [c, d]: [R; 2]) -> [R; 2] {
    [a * c - b * d, a * d + b * c]
}

/// `factor * z^power`
#[inline(always)]
pub fn monomial<R: Real>(factor: u32, z: [R; 2], power: u32) -> [R; 2] {
    let factor = R::splat(factor.into());
    if power == 0 {
        return [factor, R::splat(0.0)];
    }
    let mut result = [factor * z[0], factor * z[1]];
    for _ in 1..power {
        result = times(result, z);
    }
    result
}

/// The derivative of `zᴺ`.
#[inline(always)]
pub fn derivative<R: Real>(z: [R; 2], power: u32) -> [R; 2] {
    monomial(power, z, power - 1)
}

/// `base` to a `power` of 1 or more, for any kind of number. Unlike `powi`, this rounds alike on
/// every system.
#[inline(always)]
pub fn raised<T: Copy + Mul<Output = T>>(base: T, power: u32) -> T {
    let mut product = base;
    for _ in 1..power {
        product = product * base;
    }
    product
}

/// `(size + radius)ᴺ - sizeᴺ`: the radius after one iteration of a disc whose centre is `size` from 0.
#[inline(always)]
pub fn next_radius<R: Real>(size: R, radius: R, power: u32) -> R {
    let mut quotient = size + size + radius;
    for lower in 2..power {
        quotient = quotient * (size + radius) + raised(size, lower);
    }
    quotient * radius
}

/// The product with a real factor.
#[inline(always)]
pub fn scaled<R: Real>([x, y]: [R; 2], factor: R) -> [R; 2] {
    [x * factor, y * factor]
}

/// The complex sum.
#[inline(always)]
pub fn plus<R: Real>([a, b]: [R; 2], [c, d]: [R; 2]) -> [R; 2] {
    [a + c, b + d]
}

/// The complex difference.
#[inline(always)]
pub fn minus<R: Real>([a, b]: [R; 2], [c, d]: [R; 2]) -> [R; 2] {
    [a - c, b - d]
}

/// `|z|²`
#[inline(always)]
pub fn norm<R: Real>([x, y]: [R; 2]) -> R {
    x * x + y * y
}

/// `|z|`. Unlike `hypot`, it does not depend on the C library.
#[inline]
pub fn length(z: [f64; 2]) -> f64 {
    norm(z).sqrt()
}

/// The dot product, with one fused multiply-add.
#[inline(always)]
pub fn dot<R: Real>(a: [R; 2], b: [R; 2]) -> R {
    a[0].mul_add(b[0], a[1] * b[1])
}

/// The 1-norm `|re| + |im|`. It is at most √2 times the magnitude, and unlike [`norm`] it cannot
/// underflow.
#[inline(always)]
pub fn size<R: Real>([re, im]: [R; 2]) -> R {
    re.abs() + im.abs()
}
