//! The second step of colouring: a scale and an offset place each position on the palette's cycle.

use crate::engine::number::{Decimal, FloatExp};

/// The least colour scale that a scene may have.
pub const LEAST_SCALE: f64 = 1e-9;
/// The greatest colour scale that a scene may have.
pub const MOST_SCALE: f64 = 1e9;

/// How positions lie on the palette's cycle: a count's colour is at `position / scale + offset`.
///
/// Under `fitted`, one pass of the palette is a little less than a cycle: see
/// [`Lookup::new`](super::lookup::Lookup::new).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scaling {
    pub scale: f64,
    pub offset: f64,
}

impl Scaling {
    /// The scaling that leaves positions as they are.
    pub const PLAIN: Scaling = Scaling {
        scale: 1.0,
        offset: 0.0,
    };

    /// The *phase* of a position: the number of cycles along the palette at which its colour lies.
    pub fn phase(self, position: f64) -> f64 {
        self.offset + position / self.scale
    }

    /// The scaling with this `scale` in which `position` has this `phase`.
    pub fn through(scale: f64, position: f64, phase: f64) -> Scaling {
        Scaling {
            scale,
            offset: short_offset(phase - position / scale),
        }
    }
}

/// A scale within its limits, rounded to this number of significant digits.
pub fn short_scale(scale: f64, digits: i64) -> f64 {
    let scale = scale.clamp(LEAST_SCALE, MOST_SCALE);
    Decimal::rounded(FloatExp::from(scale), digits).to_f64()
}

/// An offset from 0 to 1, with four digits.
pub fn short_offset(cycles: f64) -> f64 {
    (cycles.rem_euclid(1.0) * 1e4).round() % 1e4 / 1e4
}
