//! Linear light, in which colours are shaded and averaged.

use std::array;
use std::iter::repeat;
use std::sync::LazyLock;

use super::Rgb;

/// The number of levels of linear light: enough that the darkest sRGB values stay apart.
pub const LEVELS: usize = 1 << 13;

/// The level of linear light of each sRGB value, from 0 to `LEVELS - 1`.
pub static LINEAR: LazyLock<[u64; 256]> =
    LazyLock::new(|| array::from_fn(|value| linear(value as f64).round() as u64));

/// The nearest sRGB value to each level of light.
pub static ENCODED: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut table = Vec::new();
    for value in 0..=255 {
        table.resize(linear(f64::from(value) + 0.5) as usize + 1, value);
    }
    table
});

/// Decodes an sRGB `value`, from 0 to 255, to a level of linear light.
fn linear(value: f64) -> f64 {
    let v = value / 255.0;
    let light = if v <= 0.04045 {
        v / 12.92
    } else {
        ((v + 0.055) / 1.055).powf(2.4)
    };
    light * (LEVELS - 1) as f64
}

/// A colour as levels of linear light: red, green and blue. The fourth number is the white that
/// shading may add, which is 0 inside the set. Four numbers are also one vector on any CPU.
pub type Light = [f32; 4];

/// The highest level of light.
pub const WHITE: f32 = (LEVELS - 1) as f32;

/// The number of lights that are processed together. Each stage goes over a whole run before the
/// next begins, so that the compiler can use vectors.
pub const RUN: usize = 64;

/// 2^23. Added to a level, it leaves that level, rounded, in the low bits of the sum.
pub const SHIFT: f32 = (1 << 23) as f32;

/// The linear light of an sRGB colour, to which shading may add white.
pub fn of(color: Rgb) -> Light {
    let [r, g, b] = color.map(|value| LINEAR[usize::from(value)] as f32);
    [r, g, b, WHITE]
}

/// The larger of two numbers, or `least` if `other` is NaN. Unlike `f32::max`, this is one
/// instruction.
#[inline(always)]
pub fn larger(least: f32, other: f32) -> f32 {
    if other > least { other } else { least }
}

/// The smaller of two numbers, or `most` if `other` is NaN.
#[inline(always)]
pub fn smaller(most: f32, other: f32) -> f32 {
    if other < most { other } else { most }
}

/// `light` times `factor`, plus the share `white` of its fourth number. No level exceeds [`WHITE`].
#[inline(always)]
pub fn shaded(light: Light, factor: f32, white: f32) -> Light {
    let added = white * light[3];
    light.map(|level| smaller(WHITE, level * factor + added))
}

/// Adds each of `lights`, times `weight`, to its sum.
#[inline]
pub fn add(sums: &mut [Light], lights: &[Light], weight: f32) {
    let sums = sums.as_flattened_mut();
    for (sum, level) in sums.iter_mut().zip(lights.as_flattened()) {
        *sum += level * weight;
    }
}

/// The sum of `lights`, each times its weight.
#[inline(always)]
pub fn weighted_sum(
    lights: impl Iterator<Item = Light>,
    weights: impl Iterator<Item = f32>,
) -> Light {
    let mut total = Light::default();
    for (light, weight) in lights.zip(weights) {
        total = array::from_fn(|channel| total[channel] + light[channel] * weight);
    }
    total
}

/// Adds each of `lights` to its sum, rounded to whole levels. The sums are then exact in any order,
/// so a mirrored row gets the same pixels.
pub fn add_rounded(sums: &mut [Light], lights: &[Light]) {
    let sums = sums.as_flattened_mut();
    for (sum, level) in sums.iter_mut().zip(lights.as_flattened()) {
        *sum += level + SHIFT - SHIFT;
    }
}

/// Averages the samples of a row of pixels. Each item of `sums` is the sum of a column of `side`
/// samples, and `side` columns make a pixel. The pixels' means are written to the start of `sums`.
pub fn average(sums: &mut [Light], side: usize) {
    for pixel in (0..sums.len() / side).filter(|_| side > 1) {
        let total = weighted_sum(sums[pixel * side..][..side].iter().copied(), repeat(1.0));
        sums[pixel] = total.map(|level| level * (1.0 / (side * side) as f32));
    }
}

/// Converts linear `lights` to sRGB `pixels`.
pub fn encode(lights: &[Light], pixels: &mut [Rgb]) {
    let encoded = &ENCODED[..LEVELS];
    for (pixel, light) in pixels.iter_mut().zip(lights) {
        let levels = light.map(|level| (level + SHIFT).to_bits() as usize % LEVELS);
        *pixel = array::from_fn(|channel| encoded[levels[channel]]);
    }
}
