//! Light and shadow, from how a sample's smooth count differs from those around it.
//!
//! A count changes by about 1 / (d ln N) across a pixel that is d pixels from the set. So
//! neighbours give both a distance and a slope, for any formula and at any depth.

use std::ops::Range;

use super::light::{self, Light, RUN, SHIFT, larger, smaller};
use crate::engine::{Channel, CountGrid};

/// The largest difference between two neighbours' counts that shading uses, in iterations. The
/// infinite difference to a point inside the set is clamped to it.
const CLIFF: f32 = 1e4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shading {
    None,
    /// Lit as a surface that rises toward the set, from the upper left.
    Relief,
    /// Darkened toward the set's boundary.
    Distance,
}

/// The slope of the smooth counts at one sample, packed in four bytes. From the top, two hold the
/// steepness, one the share of it that faces the light, and one the sideways share or the ridge.
#[derive(Clone, Copy, Default)]
pub struct Slope(u32);

impl Slope {
    /// Packs the slope at a sample, given how far each of its four neighbours' counts lies above
    /// its own.
    #[inline(always)]
    fn new([left, right, above, below]: [f32; 4], shading: Shading) -> Slope {
        // Each side counts by itself, or a ridge between two samples would seem flat.
        let steepness =
            (((left * left + right * right) + (above * above + below * below)) / 2.0).sqrt();
        let weight = 127.0 / (steepness + 1e-20);
        let byte = |rise: f32| (rise * weight + (SHIFT + 128.0)).to_bits() & 255;
        let facing = byte(0.3 * (right - left) + 0.4 * (below - above));
        // The last byte holds whichever of these the shading reads.
        let ridge = -0.35 * ((left + right) + (above + below));
        let sideways = 0.4 * (right - left) - 0.3 * (below - above);
        let last = byte(if shading == Shading::Relief {
            sideways
        } else {
            ridge
        });
        Slope(steepness.to_bits() >> 15 << 16 | facing << 8 | last)
    }

    /// The change of the count from one sample to the next, in iterations.
    #[inline(always)]
    pub fn steepness(self) -> f32 {
        f32::from_bits(self.0 >> 16 << 15)
    }

    /// The share of the steepness that faces the light, from -1 to 1, after the samples are turned
    /// clockwise by the angle with this cosine and sine.
    #[inline(always)]
    fn facing(self, [cos, sin]: [f32; 2]) -> f32 {
        cos * share(self.0 >> 8) + sin * share(self.0)
    }

    /// How far the sample stands above its neighbours, as a share of the steepness. It is high on a
    /// filament.
    #[inline(always)]
    fn ridge(self) -> f32 {
        share(self.0)
    }
}

/// The number from -1 to 1 that the low byte stands for.
#[inline(always)]
fn share(byte: u32) -> f32 {
    ((byte & 255) as i32 - 128) as f32 * (1.0 / 127.0)
}

/// Appends the slopes of these `columns` of a `row` to `slopes`. `counts` must reach one sample
/// further on every side.
pub fn push_slopes(
    shading: Shading,
    counts: &CountGrid,
    columns: &Range<i64>,
    row: i64,
    slopes: &mut Vec<Slope>,
) {
    let start = slopes.len();
    let len = (columns.end - columns.start) as usize;
    let shifted = |across: i64, down: i64| {
        let columns = columns.start + across..columns.end + across;
        &counts.row(Channel::Smooth, &columns, row + down)[..len]
    };
    let here = shifted(0, 0);
    let left = shifted(-1, 0);
    let right = shifted(1, 0);
    let above = shifted(0, -1);
    let below = shifted(0, 1);
    slopes.resize(start + len, Slope::default());
    for (index, slope) in slopes[start..][..len].iter_mut().enumerate() {
        let rise =
            |other: &[f64]| larger(-CLIFF, -larger(-CLIFF, (here[index] - other[index]) as f32));
        *slope = Slope::new([rise(left), rise(right), rise(above), rise(below)], shading);
    }
}

impl Shading {
    /// Shades each light by its slope. `samples` is the number of samples along a pixel: the slopes
    /// are scaled by it, so that the look does not depend on it. `turn` is the cosine and the sine
    /// of the clockwise angle by which the samples are turned.
    #[inline(always)]
    pub fn apply(self, slopes: &[Slope], samples: f32, turn: [f32; 2], lights: &mut [Light]) {
        let mut factors = [1.0; RUN];
        let mut whites = [0.0; RUN];
        for (slopes, lights) in slopes.chunks(RUN).zip(lights.chunks_mut(RUN)) {
            let places = slopes.iter().zip(factors.iter_mut().zip(&mut whites));
            match self {
                Shading::None => {}
                Shading::Distance => {
                    for (&slope, (factor, _)) in places {
                        *factor = distance(slope, samples);
                    }
                }
                Shading::Relief => {
                    for (&slope, (factor, white)) in places {
                        Lighting {
                            factor: *factor,
                            white: *white,
                        } = relief(slope, samples, turn);
                    }
                }
            }
            for (light, (&factor, &white)) in lights.iter_mut().zip(factors.iter().zip(&whites)) {
                *light = light::shaded(*light, factor, white);
            }
        }
    }
}

/// How far a sample is from the set, from 0 to 1. It is 1 where the count is flat, and 1/2 where
/// the `steepness` is `half`. Both are in iterations per pixel.
#[inline(always)]
fn openness(steepness: f32, half: f32) -> f32 {
    half * half / (half * half + steepness * steepness)
}

/// The factor by which distance shading multiplies the light of a sample.
#[inline(always)]
fn distance(slope: Slope, samples: f32) -> f32 {
    let steepness = slope.steepness() * samples;
    let ridge = slope.ridge();
    // A quick fall draws the lines, and a slow one keeps the pattern where they crowd.
    let line = openness(steepness, 2.4);
    let crowd = openness(steepness, 600.0).sqrt().sqrt();
    let floor = larger(0.01, 0.24 - 0.4 * ridge);
    (floor + (1.0 - floor) * line * line) * crowd
}

/// The effect of relief shading on one sample.
struct Lighting {
    /// The factor by which the sample's light is multiplied.
    factor: f32,
    /// The share of white that is then added.
    white: f32,
}

/// The lighting of a sample under relief shading. The arguments are as for [`Shading::apply`].
#[inline(always)]
fn relief(slope: Slope, samples: f32, turn: [f32; 2]) -> Lighting {
    let steepness = slope.steepness() * samples;
    let facing = slope.facing(turn);
    let tilt = steepness / (steepness + 0.25);
    let lit = 1.0 + tilt.sqrt() * facing;
    let diffuse = 0.04 + 0.52 * lit + 0.3 * lit * lit;
    let shine = lit * lit * lit * lit / 16.0;
    let open = 0.55 + 0.45 * openness(steepness, 30.0);
    Lighting {
        factor: smaller(1.15, diffuse * open),
        white: 0.5 * tilt * shine * shine * open,
    }
}
