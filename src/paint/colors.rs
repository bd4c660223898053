//! All that decides the colour of a sample, once its counts are known.

use super::{CountMap, Palette, Rgb, Scaling, Shading, Texture};
use crate::engine::{Channel, Channels};

/// The settings of a scene that a [`Painter`](super::Painter) needs.
#[derive(Debug, Clone, PartialEq)]
pub struct Colors {
    pub count_map: CountMap,
    pub scaling: Scaling,
    pub palette: Palette,
    /// The colour of points that do not escape.
    pub inside: Rgb,
    /// The channel that chooses the colour.
    pub channel: Channel,
    pub shading: Shading,
    pub texture: Texture,
    /// The samples along each side of a pixel. Lines that are finer than the samples fade out.
    pub samples: usize,
    /// The formula's exponent. Counts rise more slowly at a higher power, and shading makes up for that.
    pub power: u32,
}

impl Colors {
    /// The channels of counts that the painter reads.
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
