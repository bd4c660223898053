//! The Julia set: which points belong to it, and how it is drawn.

use crate::complex::Complex;
use crate::image::{Image, Pixel};

/// Chooses the colour of an escaped point from `(iterations, max_iter)`, and from nothing else.
pub type ColorFn = fn(usize, usize) -> Pixel;

/// Everything that is needed to draw one Julia set.
#[derive(Debug, Clone)]
pub struct Fractal {
    /// The width of the image in pixels.
    pub width: usize,
    /// The height of the image in pixels.
    pub height: usize,
    /// A point that has not escaped after this many steps belongs to the set.
    pub max_iter: usize,
    /// The constant that gives the set its shape.
    pub c: Complex,
    /// The magnification: the image spans `3 / zoom` in each direction.
    pub zoom: f64,
    /// The point in the middle of the image.
    pub center: Complex,
    /// The colouring of escaped points. `None` means [`default_color_fn`].
    pub color_fn: Option<ColorFn>,
}

impl Fractal {
    /// Draws the set in black, and every other point by how soon it escapes.
    #[allow(unknown_lints, unexpected_cfgs)] // only our own Cargo.toml has the feature `engine`
    pub fn render(&self) -> Image {
        let scale_x = 3.0 / self.zoom / self.width as f64;
        let scale_y = 3.0 / self.zoom / self.height as f64;
        let color_fn = self.color_fn.unwrap_or(default_color_fn);
        let color = |escape| match escape {
            Some(iter) => color_fn(iter, self.max_iter),
            None => Pixel::BLACK,
        };

        // The whole project has a faster way to the same pixels. The hand-in skips this.
        #[cfg(feature = "engine")]
        if let Some(data) = julia::internal::render(
            [self.width, self.height],
            [scale_x, scale_y],
            [self.center.re, self.center.im],
            [self.c.re, self.c.im],
            self.max_iter,
            Pixel::new,
            color,
        ) {
            return Image {
                width: self.width,
                height: self.height,
                data,
            };
        }

        let mut image = Image::new(self.width, self.height);
        for y in 0..self.height {
            for x in 0..self.width {
                let zx = self.center.re + (x as f64 - self.width as f64 / 2.0) * scale_x;
                let zy = self.center.im + (y as f64 - self.height as f64 / 2.0) * scale_y;
                if let Some(pixel) = image.get_mut(x, y) {
                    *pixel = color(self.check_pixel(Complex::new(zx, zy)));
                }
            }
        }
        image
    }

    /// Repeats `z = z * z + c`, starting from `z0`.
    ///
    /// Returns the number, from 0, of the first step that ends outside the circle of radius 2,
    /// or `None` if none of `max_iter` steps does: then `z0` belongs to the set.
    pub fn check_pixel(&self, z0: Complex) -> Option<usize> {
        let mut z = z0;
        for iter in 0..self.max_iter {
            z = z * z + self.c;
            let size = z.mag_squared();
            // A very distant point overflows to NaN, which is not greater than anything.
            if size > 4.0 || size.is_nan() {
                return Some(iter);
            }
        }
        None
    }
}

/// A grey gradient: white for points that escape at once, darker the longer they take.
pub fn default_color_fn(iter: usize, max_iter: usize) -> Pixel {
    let v = 255 - (255.0 * iter as f64 / max_iter as f64) as u8;
    Pixel::new(v, v, v)
}
