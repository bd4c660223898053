//! Linear light, in which colours are shaded and averaged.

use std::array;
use std::iter::repeat;
use std::sync::LazyLock;

use super::Rgb;

/// The levels of linear light: enough that the darkest sRGB values stay apart.
pub const LEVELS: usize = 1 << 13;

/// sRGB values as linear light, from 0 to `LEVELS - 1`.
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

fn linear(value: f64) -> f64 {
    let v = value / 255.0;
    let light = if v <= 0.04045 {
        v / 12.92
    } else {
        ((v + 0.055) / 1.055).powf(2.4)
    };
    light * (LEVELS - 1) as f64
}

/// Red, green and blue in levels of light. A fourth number makes it one vector on any CPU.
pub type Light = [f32; 4];

pub const WHITE: f32 = (LEVELS - 1) as f32;

/// Lights are worked on in runs of this length, one step at a time, so that the compiler can use vectors.
pub const RUN: usize = 64;

/// Adding this leaves a level, rounded, in the low bits of the sum.
pub const SHIFT: f32 = (1 << 23) as f32;

/// The fourth number is the white that shading may add, of which the set itself has none.
pub fn of(color: Rgb) -> Light {
    let [r, g, b] = color.map(|value| LINEAR[usize::from(value)] as f32);
    [r, g, b, WHITE]
}

/// `least` if the other is NaN. Unlike `f32::max`, this is one instruction.
#[inline(always)]
pub fn larger(least: f32, other: f32) -> f32 {
    if other > least { other } else { least }
}

/// `most` if the other is NaN.
#[inline(always)]
pub fn smaller(most: f32, other: f32) -> f32 {
    if other < most { other } else { most }
}

/// Multiplied by `factor`, and with a share of `white` added.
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

/// Adds whole levels, whose sums are exact in any order, as that of a mirrored row.
pub fn add_rounded(sums: &mut [Light], lights: &[Light]) {
    let sums = sums.as_flattened_mut();
    for (sum, level) in sums.iter_mut().zip(lights.as_flattened()) {
        *sum += level + SHIFT - SHIFT;
    }
}

/// Turns the sums of columns of `side` samples into the means of pixels, at the list's start.
pub fn average(sums: &mut [Light], side: usize) {
    for pixel in (0..sums.len() / side).filter(|_| side > 1) {
        let total = weighted_sum(sums[pixel * side..][..side].iter().copied(), repeat(1.0));
        sums[pixel] = total.map(|level| level * (1.0 / (side * side) as f32));
    }
}

pub fn encode(lights: &[Light], pixels: &mut [Rgb]) {
    let encoded = &ENCODED[..LEVELS];
    for (pixel, light) in pixels.iter_mut().zip(lights) {
        let levels = light.map(|level| (level + SHIFT).to_bits() as usize % LEVELS);
        *pixel = array::from_fn(|channel| encoded[levels[channel]]);
    }
}
