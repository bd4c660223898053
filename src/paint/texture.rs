//! Drawing the field lines, which the engine's `escaped::lines` finds, by making the light a little
//! brighter or darker.

use std::ops::Range;

use super::light::{Light, RUN, WHITE, larger};
use super::shading::Slope;
use crate::engine::{Channel, CountGrid};

// The constants below were chosen by eye.

/// The share by which a stripe changes a colour channel that is dark. It is above [`FULL_DEPTH`],
/// so that a colour grows deeper between the lines, and does not turn grey.
const DARK_DEPTH: f32 = 0.95;

/// The share by which a stripe changes a colour channel that is at full brightness.
const FULL_DEPTH: f32 = 0.14;

/// The strength of the light that is added on a line, as a share of white. Without it, the darkest
/// colours would show no lines.
const SHEEN: f32 = 0.16;

/// The gain on a sample's value in [`Channel::Lines`], before that value is compressed into the
/// range from -1 to 1.
const CONTRAST: f32 = 1.5;

/// The steepness at which the stripes fade to half their depth, in iterations per sample. The
/// finest stripes that matter are then about two samples apart.
const FADING_STEEPNESS: f32 = 0.18;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Texture {
    None,
    /// Stripes that flow outward from the set.
    Lines,
}

/// A sample's place between two lines, from -1 to 1, in one byte.
#[derive(Clone, Copy)]
pub struct Stripe(i8);

impl Stripe {
    const MOST: f32 = i8::MAX as f32;

    #[inline(always)]
    fn new(sum: f64) -> Stripe {
        let steep = CONTRAST * sum as f32;
        let bent = steep / (1.0 + (steep * steep) * (steep * steep)).sqrt().sqrt();
        Stripe((bent * Stripe::MOST) as i8)
    }

    #[inline(always)]
    fn value(self) -> f32 {
        f32::from(self.0) * (1.0 / Stripe::MOST)
    }
}

/// Appends the stripes of these `columns` of a `row` to `stripes`.
pub fn push_stripes(counts: &CountGrid, columns: &Range<i64>, row: i64, stripes: &mut Vec<Stripe>) {
    let sums = counts.row(Channel::Lines, columns, row);
    stripes.extend(sums.iter().map(|&sum| Stripe::new(sum)));
}

/// Draws each stripe on its light. Stripes fade where the count is steep, since the lines crowd
/// together there. `spacing` turns a slope's steepness into iterations of power 2 per sample of the
/// picture.
#[inline(always)]
pub fn draw_stripes(stripes: &[Stripe], slopes: &[Slope], spacing: f32, lights: &mut [Light]) {
    // Each sample's two numbers are found first, and written once for each channel. The channels of a run
    // are then one plain list, which fills the widest vectors.
    let mut values = [Light::default(); RUN];
    let mut visible_shares = [Light::default(); RUN];
    for ((stripes, slopes), lights) in stripes
        .chunks(RUN)
        .zip(slopes.chunks(RUN))
        .zip(lights.chunks_mut(RUN))
    {
        let len = lights.len().min(stripes.len());
        for (value, stripe) in values[..len].iter_mut().zip(stripes) {
            *value = [stripe.value(); 4];
        }
        for (share, slope) in visible_shares[..len].iter_mut().zip(slopes) {
            let crowding = slope.steepness() * spacing / FADING_STEEPNESS;
            let visible = 1.0 / (1.0 + (crowding * crowding) * (crowding * crowding));
            // A light's fourth number is no colour, and must stay as it is.
            *share = [visible, visible, visible, 0.0];
        }
        let levels = lights[..len].as_flattened_mut().iter_mut();
        for ((level, &value), &visible) in levels
            .zip(values.as_flattened())
            .zip(visible_shares.as_flattened())
        {
            *level = WHITE * striped(*level * (1.0 / WHITE), value, visible);
        }
    }
}

/// The new `level` of one colour channel, from 0 to 1, under a `stripe` from -1 to 1 of which the
/// share `visible` shows.
#[inline(always)]
fn striped(level: f32, stripe: f32, visible: f32) -> f32 {
    let depth = visible * (DARK_DEPTH + (FULL_DEPTH - DARK_DEPTH) * level);
    let sheen = visible * SHEEN * level.sqrt() * (1.0 - level);
    // A pale channel is dimmed until its lines have room.
    let brightest = level * (1.0 + depth) + sheen;
    let crest = larger(0.0, stripe);
    (level * (1.0 + depth * stripe) + sheen * crest * crest) / larger(1.0, brightest)
}
