//! From escape counts to colours.

mod axes;
mod colors;
mod font;
pub mod light;
mod painter;
mod palette;
mod palette_file;
mod shading;
mod surface;
mod texture;
mod ticks;

pub use axes::{Axes, Margins};
pub use colors::{Colors, Fit, LEAST_SCALE, Scaling, is_about, short_offset, short_scale};
pub use painter::{MAX_SAMPLES, Painter, Viewing};
pub use palette::Palette;
pub use shading::Shading;
pub use surface::Surface;
pub use texture::Texture;

/// Red, green and blue, in sRGB.
pub type Rgb = [u8; 3];
