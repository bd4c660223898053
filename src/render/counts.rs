//! A scene's escape counts, as a value for other programs.

use super::renderer::{Content, Renderer, Window};
use crate::format::npy::Integer;
use crate::settings::Scene;
use crate::support::error::{Error, Result};

/// Some systems promise any amount of memory, and fail only when it is used.
const MAX_COUNTS: u64 = 4_000_000_000;

/// The escape count at the centre of each pixel, as an `.npy` holds them.
///
/// A count is the number, from 0, of the first step that ends outside radius 2. It is `None` for a
/// point that is still within that radius after max-iter steps.
#[derive(Debug, Clone, PartialEq)]
pub struct Counts {
    size: [usize; 2],
    /// Row by row, and -1 inside.
    values: Vec<i64>,
}

impl Counts {
    /// The width and height.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// All the counts, row by row from the top.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<u64>> {
        self.values.iter().map(|&value| value.try_into().ok())
    }

    /// The count in column `x` of row `y`.
    ///
    /// # Panics
    /// If that pixel is outside [`size`](Self::size).
    pub fn at(&self, x: usize, y: usize) -> Option<u64> {
        let [width, height] = self.size;
        assert!(x < width && y < height, "there is no pixel {x}, {y}");
        self.values[y * width + x].try_into().ok()
    }
}

impl Renderer {
    /// Counts the pixels of a scene, whatever its colours, samples and axes. They take 8 bytes each,
    /// and more than 4e9 of them are refused.
    ///
    /// ```
    /// let renderer = julia::Renderer::new()?;
    /// let mut settings = julia::Settings::default();
    /// settings.set("width", 30)?.set("height", 20)?;
    /// let counts = renderer.counts(&renderer.resolve(&settings)?)?;
    /// assert_eq!(counts.at(0, 0), Some(0)); // the corner escapes at once
    /// assert_eq!(counts.at(19, 10), None); // this is in the cardioid
    /// assert_eq!(counts.iter().len(), 600);
    /// # Ok::<(), julia::Error>(())
    /// ```
    pub fn counts(&self, scene: &Scene) -> Result<Counts> {
        let size @ [width, height] = scene.size();
        let mut values = Vec::new();
        let pixels = width.saturating_mul(height);
        if pixels as u64 > MAX_COUNTS || values.try_reserve_exact(pixels).is_err() {
            let message =
                format!("not enough memory for {width} x {height} counts; the limit is 4e9");
            return Err(Error::Failed(message));
        }
        let content = Content::Counts(Integer::I64);
        self.draw(scene, Window::whole(scene), content, &mut |bands| {
            for band in bands {
                let (numbers, _) = band.as_chunks();
                values.extend(numbers.iter().copied().map(i64::from_le_bytes));
            }
            Ok(())
        })?;
        Ok(Counts { size, values })
    }
}
