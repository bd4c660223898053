//! Light and shadow, from how a sample's smooth count differs from those around it.
//!
//! A count changes by about 1 / (d ln N) across a pixel that is d pixels from the set. So
//! neighbours give both a distance and a slope, for any formula and at any depth.

use std::ops::Range;

use super::light::{self, Light, RUN, SHIFT, larger, smaller};
use crate::engine::{Channel, CountGrid};

/// No difference counts for more than this, as that to a point inside would.
const CLIFF: f32 = 1e4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shading {
    None,
    /// Lit as a surface that rises toward the set, from the upper left.
    Relief,
    /// Darkened toward the set's boundary.
    Distance,
}

/// The surface of counts at one sample, in four bytes.
#[derive(Clone, Copy, Default)]
pub struct Slope(u32);

impl Slope {
    /// From the rises to the neighbours.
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

    /// The change from one sample to the next.
    #[inline(always)]
    pub fn steepness(self) -> f32 {
        f32::from_bits(self.0 >> 16 << 15)
    }

    /// The share of the steepness that faces the light, once the samples are turned clockwise.
    #[inline(always)]
    fn facing(self, [cos, sin]: [f32; 2]) -> f32 {
        cos * share(self.0 >> 8) + sin * share(self.0)
    }

    /// The share by which the sample stands above its neighbours, as one on a filament does.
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

/// Adds the slopes of some columns of a row. `counts` must have their neighbours all round.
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
    /// Shades each light by its slope. `samples` is how many there are along a pixel, so that they
    /// do not change the look. `turn` is as in a `Viewing`.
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

/// 1 far from the set, and a half where the count changes by `half` in a pixel.
#[inline(always)]
fn openness(steepness: f32, half: f32) -> f32 {
    half * half / (half * half + steepness * steepness)
}

/// What the light is multiplied by.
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

struct Lighting {
    /// What the light is multiplied by.
    factor: f32,
    /// The share of white that is then added.
    white: f32,
}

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
