//! Light and shadow, from how a sample's smooth count differs from those around it.
//!
//! A count changes by about 1 / (d ln 2) across a pixel that is d pixels from the set. So
//! neighbours give both a distance and a slope, for any formula and at any depth.

use std::ops::Range;

use crate::engine::{Counts, SMOOTH};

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
pub struct Slope {
    /// The change from one sample to the next: the high half of an `f32`, less its sign.
    steepness: u16,
    /// The share of it that faces the light, from -1 to 1 in the range of the type.
    facing: i8,
    /// And how far the sample stands above its neighbours, as one on a filament does.
    ridge: i8,
}

/// Adds the slopes of some columns of a row. `counts` must have their neighbours all round.
pub fn push_slopes(counts: &Counts, columns: &Range<i64>, row: i64, slopes: &mut Vec<Slope>) {
    let shifted = |across: i64, down: i64| {
        counts.row(
            SMOOTH,
            &(columns.start + across..columns.end + across),
            row + down,
        )
    };
    let [here, left, right, above, below] =
        [(0, 0), (-1, 0), (1, 0), (0, -1), (0, 1)].map(|(x, y)| shifted(x, y));
    let sides = left.iter().zip(right).zip(above.iter().zip(below));
    slopes.extend(
        here.iter()
            .zip(sides)
            .map(|(here, ((left, right), (above, below)))| {
                let [left, right, above, below] = [left, right, above, below].map(|other| {
                    let rise = (other - here) as f32;
                    if rise.abs() < CLIFF {
                        rise
                    } else {
                        CLIFF.copysign(rise)
                    }
                });
                // Each side counts by itself, or a ridge between two samples would seem flat.
                let steepness = (((left * left + right * right) + (above * above + below * below))
                    / 2.0)
                    .sqrt();
                let facing = (0.3 * (right - left) + 0.4 * (below - above)) / (steepness + 1e-20);
                let ridge = -0.35 * ((left + right) + (above + below)) / (steepness + 1e-20);
                Slope {
                    steepness: (steepness.to_bits() >> 15) as u16,
                    facing: (facing * 127.0) as i8,
                    ridge: (ridge * 127.0) as i8,
                }
            }),
    );
}

impl Shading {
    /// What a colour is multiplied by, in linear light, and how much white is then added.
    /// `samples` is how many there are along a pixel, so that they do not change the look.
    #[inline]
    pub fn light(self, slope: Slope, samples: f32) -> [f32; 2] {
        let steepness = f32::from_bits(u32::from(slope.steepness) << 15) * samples;
        // 1 far from the set, and a half where the count changes this much in a pixel.
        let openness = |half: f32| 1.0 / (1.0 + steepness * steepness * (1.0 / (half * half)));
        match self {
            Shading::None => [1.0, 0.0],
            Shading::Distance => {
                // A quick fall draws the lines, and a slow one keeps the pattern where they crowd.
                let (line, crowd) = (openness(2.4), openness(600.0).sqrt().sqrt());
                let floor = (0.24 - f32::from(slope.ridge) * (0.4 / 127.0)).max(0.01);
                [(floor + (1.0 - floor) * line * line) * crowd, 0.0]
            }
            Shading::Relief => {
                let tilt = (steepness / (steepness + 0.25)).sqrt();
                let lit = 1.0 + tilt * f32::from(slope.facing) * (1.0 / 127.0);
                let (diffuse, gloss) = (
                    0.04 + 0.52 * lit + 0.3 * lit * lit,
                    tilt * tilt * (lit * lit * 0.25).powi(4),
                );
                let open = 0.55 + 0.45 * openness(30.0);
                [(diffuse * open).min(1.15), 0.5 * gloss * open]
            }
        }
    }
}
