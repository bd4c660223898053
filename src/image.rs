//! A picture, stored as one vector of pixels.

pub use crate::pixel::Pixel;

/// A grid of pixels. `(0, 0)` is the top left corner.
#[derive(Debug, Clone, PartialEq)]
pub struct Image {
    /// The number of pixels in a row.
    pub width: usize,
    /// The number of rows.
    pub height: usize,
    /// The `width * height` pixels, row after row.
    pub data: Vec<Pixel>,
}

impl Image {
    /// Makes a black image.
    pub fn new(width: usize, height: usize) -> Self {
        Image {
            width,
            height,
            data: vec![Pixel::BLACK; width * height],
        }
    }

    /// The pixel in column `x` of row `y`, or `None` outside the image.
    #[allow(dead_code)] // only tests read single pixels
    pub fn get(&self, x: usize, y: usize) -> Option<&Pixel> {
        if x < self.width && y < self.height {
            self.data.get(y * self.width + x)
        } else {
            None
        }
    }

    /// Like [`get`](Self::get), but the pixel can be changed.
    pub fn get_mut(&mut self, x: usize, y: usize) -> Option<&mut Pixel> {
        if x < self.width && y < self.height {
            self.data.get_mut(y * self.width + x)
        } else {
            None
        }
    }

    /// Counts the pixels whose three channels are all 0.
    pub fn get_black_pixel_count(&self) -> u32 {
        self.data.iter().filter(|p| **p == Pixel::BLACK).count() as u32
    }
}
