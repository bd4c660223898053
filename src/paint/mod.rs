//! From escape counts to colours.
//!
//! Colouring has three steps, and each is a setting of its own:
//!
//! 1. A [`Mapping`] turns a count into a position.
//! 2. A [`Scaling`], which is a scale and an offset, places that position on a cycle.
//! 3. A [`Palette`] gives the colour there.
//!
//! A [`ScaleFit`] tells which scaling suits the counts of a view. The [`Painter`] takes all three steps
//! for each sample, and then adds texture and shading.

mod axes;
mod bar_scale;
mod colors;
mod curve;
mod fit;
mod font;
pub mod light;
mod lookup;
mod mapping;
mod painter;
mod palette;
mod palette_file;
mod quantiles;
mod scaling;
mod shading;
mod surface;
mod texture;
mod ticks;

pub use axes::{Axes, Margins};
pub use colors::Colors;
pub use curve::{Curve, cubic};
pub use fit::ScaleFit;
pub use mapping::{CountMap, Mapping};
pub use painter::{MAX_SAMPLES, Painter, Viewing};
pub use palette::Palette;
pub use quantiles::Quantiles;
pub use scaling::{LEAST_SCALE, MOST_SCALE, Scaling, short_offset, short_scale};
pub use shading::Shading;
pub use surface::Surface;
pub use texture::Texture;

/// Red, green and blue, in sRGB.
pub type Rgb = [u8; 3];

pub const BLACK: Rgb = [0; 3];
