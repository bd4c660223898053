//! Colouring batches of counts, and averaging the samples of a pixel.

use std::array;
use std::sync::LazyLock;

use super::{Colors, Rgb};
use crate::engine::simd::{Backend, MAX_LANES, Task, Vector, small_index};

/// The levels of linear light: enough that the darkest sRGB values stay apart.
const LEVELS: usize = 1 << 13;

/// The most samples along each side of a pixel.
pub const MAX_SAMPLES: usize = 16;

/// A channel's share of a `u64`: room for the sum of all samples.
const CHANNEL_BITS: usize = (LEVELS * MAX_SAMPLES * MAX_SAMPLES).ilog2() as usize;

/// sRGB values as linear light, from 0 to `LEVELS - 1`.
static LINEAR: LazyLock<[u64; 256]> =
    LazyLock::new(|| array::from_fn(|value| linear(value as f64).round() as u64));

/// The nearest sRGB value to each level of light.
static ENCODED: LazyLock<Vec<u8>> = LazyLock::new(|| {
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

/// Turns counts into pixels for one scene.
pub struct Painter {
    colors: Colors,
    max_iter: f64,
    backend: Backend,
    /// The colours of equal parts of the palette's cycle, and then black for points inside.
    table: Vec<Rgb>,
    /// The same in linear light, packed so that one addition serves all three channels.
    light: Vec<u64>,
}

impl Painter {
    pub fn new(colors: &Colors, max_iter: u64, backend: Backend) -> Painter {
        let mut table = colors.palette.table();
        table.push([0; 3]);
        let pack = |packed, &value| packed << CHANNEL_BITS | LINEAR[usize::from(value)];
        let light = table.iter().map(|color| color.iter().rfold(0, pack));
        Painter {
            colors: colors.clone(),
            max_iter: max_iter as f64,
            backend,
            light: light.collect(),
            table,
        }
    }

    /// Colours `pixels`. `counts` has a first sample of each, then a second of each, and so on.
    /// `slots` is scratch space.
    pub fn paint(&self, counts: &[f64], pixels: &mut [Rgb], slots: &mut Vec<f64>) {
        slots.clear();
        slots.extend_from_slice(counts);
        slots.resize(counts.len() + MAX_LANES, 0.0);
        self.backend.run(FindSlots {
            painter: self,
            slots,
        });

        if counts.len() == pixels.len() {
            for (pixel, &slot) in pixels.iter_mut().zip(&*slots) {
                *pixel = self.table[small_index(slot)];
            }
            return;
        }
        let mut sums = vec![0; pixels.len()];
        for sample in slots[..counts.len()].chunks(pixels.len()) {
            for (sum, &slot) in sums.iter_mut().zip(sample) {
                *sum += self.light[small_index(slot)];
            }
        }
        let (weight, encoded) = (pixels.len() as f64 / counts.len() as f64, &ENCODED[..]);
        for (pixel, sum) in pixels.iter_mut().zip(sums) {
            *pixel = array::from_fn(|channel| {
                let sum = sum >> (channel * CHANNEL_BITS) & ((1 << CHANNEL_BITS) - 1);
                encoded[small_index(f64::from(sum as u32) * weight)]
            });
        }
    }
}

/// Replaces counts by their places in the painter's table.
struct FindSlots<'a> {
    painter: &'a Painter,
    slots: &'a mut [f64],
}

impl Task for FindSlots<'_> {
    fn run<Long: Vector, V: Vector>(self) {
        let Painter {
            colors,
            max_iter,
            table,
            ..
        } = self.painter;
        let parts = (table.len() - 1) as f64;
        V::enter(
            #[inline(always)]
            || {
                let (stretch, offset) = (V::splat(1.0 / colors.scale), V::splat(colors.offset));
                let (last, black) = (V::splat(parts - 1.0), V::splat(parts));
                for slots in self.slots.chunks_exact_mut(V::LANES) {
                    let count = V::load(slots);
                    let cycles = colors.palette.position(count, *max_iter) * stretch + offset;
                    let slot = ((cycles - cycles.round_down()) * black).round_down();
                    let slot = V::select(slot.le(last), slot.max(V::splat(0.0)), last);
                    V::select(count.le(V::splat(f64::MAX)), slot, black).store(slots);
                }
            },
        );
    }
}
