//! Linear light, in which colours are shaded and averaged.

use std::array;
use std::sync::LazyLock;

use super::Rgb;

/// The levels of linear light: enough that the darkest sRGB values stay apart.
pub const LEVELS: usize = 1 << 13;

/// sRGB values as linear light, from 0 to `LEVELS - 1`.
pub static LINEAR: LazyLock<[u64; 256]> =
    LazyLock::new(|| array::from_fn(|value| linear(value as f64).round() as u64));

/// The nearest sRGB value to each level of light.
pub static ENCODED: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut table = Vec::new();
    for value in 0..=255 {
        table.resize(linear(f64::from(value) + 0.5) as usize + 1, value);
    }
    table
});

fn linear(value: f64) -> f64 {
    let v = value / 255.0;
    let light = if v <= 0.04045 {
        v / 12.92
    } else {
        ((v + 0.055) / 1.055).powf(2.4)
    };
    light * (LEVELS - 1) as f64
}

/// Red, green and blue in levels of light. A fourth number makes it one vector on any CPU.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub struct Light([f32; 4]);

impl Light {
    pub fn of([r, g, b]: Rgb) -> Light {
        // The fourth says whether white can be added: the set itself stays black.
        let [r, g, b] = [r, g, b].map(|value| LINEAR[usize::from(value)] as f32);
        Light([r, g, b, (LEVELS - 1) as f32])
    }

    /// Multiplied by the first number, and with the second's share of white added.
    #[inline]
    pub fn shaded(self, [factor, white]: [f32; 2]) -> Light {
        let (white, most) = (white * self.0[3], (LEVELS - 1) as f32);
        Light(
            self.0
                .map(|level| level * factor + white)
                .map(|level| if level < most { level } else { most }),
        )
    }

    #[inline]
    pub fn add(&mut self, other: Light, weight: f32) {
        self.0 = array::from_fn(|channel| self.0[channel] + other.0[channel] * weight);
    }

    pub fn encode(lights: &[Light], pixels: &mut [Rgb]) {
        let encoded = &ENCODED[..LEVELS];
        for (pixel, light) in pixels.iter_mut().zip(lights) {
            // Adding 2^23 leaves the rounded level in the low bits.
            let levels = light
                .0
                .map(|level| (level + 8_388_608.0).to_bits() as usize % LEVELS);
            *pixel = array::from_fn(|channel| encoded[levels[channel]]);
        }
    }
}
