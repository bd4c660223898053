//! Stretching and shifting a palette, so that a view's counts show contrast.

use super::{Palette, Shading, Texture};
use crate::engine::number::{Decimal, FloatExp};
use crate::engine::{Channel, Channels, Survey};

/// The least scale that a scene may have.
pub const LEAST_SCALE: f64 = 1e-9;

/// The log₁₀ of the zoom up to which colours are not fitted to the view. They are fitted fully from
/// twice that.
const UNFITTED_DIGITS: f64 = 4.0;

/// A fit leaves out this share of the counts at each end, and lets the rest cover so much of a cycle.
const OUTLIERS: f64 = 0.05;
const COVERED: f64 = 0.7;

/// Counts that are closer together than this are not spread further: each step would be a stripe.
const LEAST_SPREAD: f64 = 8.0;

// `gray` spans the counts up to a high quantile, or up to a few times the way to a usual one.
// It starts a little before them, and ends a little after. All of these were chosen by eye.
const GRAY_HIGH: f64 = 0.97;
const GRAY_USUAL: f64 = 0.7;
const GRAY_TAIL: f64 = 3.0;
const GRAY_LEAST_SPAN: f64 = 4.0;
const GRAY_LEAD: f64 = 0.03;
const GRAY_ROOM: f64 = 1.1;

/// The surveys of one view at two sizes give scales whose logarithms differ by less than this.
const ALIKE: f64 = 0.2;

/// How positions lie on the palette's cycle: a count's colour is at `position / scale + offset`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scaling {
    pub scale: f64,
    pub offset: f64,
}

impl Scaling {
    pub const PLAIN: Scaling = Scaling {
        scale: 1.0,
        offset: 0.0,
    };

    /// Takes the fit's scale, with the offset that keeps the colour of its pivot.
    pub fn rescaled(self, Fit { scale, pivot }: Fit) -> Scaling {
        let offset = short_offset(self.offset + pivot / self.scale - pivot / scale);
        Scaling { scale, offset }
    }
}

/// The scale that suits a view.
#[derive(Debug, Clone, Copy)]
pub struct Fit {
    pub scale: f64,
    /// The position whose colour matters most: that of the middle count, or for `gray` that of white.
    pub pivot: f64,
}

impl Fit {
    /// The scaling in which the palette starts at the pivot.
    pub fn starting_at_pivot(self) -> Scaling {
        let Fit { scale, pivot } = self;
        let offset = short_offset(-pivot / scale);
        Scaling { scale, offset }
    }
}

/// A palette as a scene uses it.
#[derive(Debug, Clone, PartialEq)]
pub struct Colors {
    pub palette: Palette,
    pub scaling: Scaling,
    /// The channel that chooses the colour.
    pub channel: Channel,
    pub shading: Shading,
    pub texture: Texture,
    /// The samples along a pixel. Lines that are finer than those fade out.
    pub samples: usize,
    /// The formula's. A higher one makes the counts less steep.
    pub power: u32,
}

impl Colors {
    /// The kinds of count that they are made from.
    pub fn channels(&self) -> Channels {
        let mut channels = Channels::of(&[self.channel]);
        channels[Channel::Smooth] |= self.has_surface();
        channels[Channel::Lines] = self.texture == Texture::Lines;
        channels
    }

    /// Whether a sample's light depends on the counts of its neighbours too.
    pub fn has_surface(&self) -> bool {
        self.shading != Shading::None || self.texture != Texture::None
    }
}

impl Palette {
    /// How far colours are fitted to the view: not at all up to a zoom of 1e4, and fully from 1e8.
    pub fn fitting(&self, zoom: FloatExp) -> f64 {
        if self.is_gray() {
            return 0.0;
        }
        (zoom.log10() / UNFITTED_DIGITS - 1.0).clamp(0.0, 1.0)
    }

    /// The scale at which most of a view's counts cover most of a cycle, if that is below 1.
    /// Deep counts are so alike that they would be one colour.
    pub fn fit(&self, survey: &Survey, zoom: FloatExp) -> Fit {
        let [low, middle, high] =
            [OUTLIERS, 0.5, 1.0 - OUTLIERS].map(|share| survey.quantile(share).unwrap_or(0.0));
        let position = |count: f64| self.position(count, 1.0);
        let spread = position(high.max(low + LEAST_SPREAD)) - position(low);
        let fitted = (spread / COVERED).clamp(LEAST_SCALE, 1.0);
        let scale = short_scale(fitted.powf(self.fitting(zoom)), 3);
        let pivot = position(middle);
        Fit { scale, pivot }
    }

    /// The fit with which `gray` is white just before a view's quickest counts, and has
    /// nearly reached black where most have escaped.
    pub fn fit_gray(survey: &Survey, max_iter: u64) -> Fit {
        let (Some(least), Some(high)) = (survey.quantile(0.0), survey.quantile(GRAY_HIGH)) else {
            return Fit {
                scale: 1.0,
                pivot: 0.0,
            };
        };
        // Counts near the set have a long tail, which is left to go round the palette again.
        let usual = survey.quantile(GRAY_USUAL).unwrap_or(high);
        let span = f64::min(high - least, GRAY_TAIL * (usual - least)).max(GRAY_LEAST_SPAN);
        let first = (least - GRAY_LEAD * span - 1.0).max(0.0);
        let share = (least - first + GRAY_ROOM * span) / max_iter as f64;
        let scale = short_scale(share.clamp(LEAST_SCALE, 1.0), 3);
        let pivot = first / max_iter as f64;
        Fit { scale, pivot }
    }
}

/// Whether a scale is as good as the one that would have been chosen, as one from a PNG is.
pub fn is_about(scale: f64, chosen: f64) -> bool {
    (scale / chosen).ln().abs() < ALIKE
}

/// A scale with this many digits.
pub fn short_scale(scale: f64, digits: i64) -> f64 {
    Decimal::rounded(FloatExp::from(scale), digits).to_f64()
}

/// An offset from 0 to 1, with four digits.
pub fn short_offset(cycles: f64) -> f64 {
    (cycles.rem_euclid(1.0) * 1e4).round() % 1e4 / 1e4
}
