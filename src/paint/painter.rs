//! Colouring counts, and averaging the samples of a pixel.

use std::array;

use super::light::{self, ENCODED, LEVELS, LINEAR, Light};
use super::shading::{Shading, Slope, push_slopes};
use super::{Colors, Mapping, Rgb};
use crate::engine::simd::{Backend, MAX_LANES, Task, Vector, small_index};
use crate::engine::{Area, Counts, Kind, Kinds};

/// The most samples along each side of a pixel.
pub const MAX_SAMPLES: usize = 16;

/// A channel's share of a `u64`: room for the sum of all samples.
const CHANNEL_BITS: usize = (LEVELS * MAX_SAMPLES * MAX_SAMPLES).ilog2() as usize;

/// Turns counts into pixels for one scene.
pub struct Painter {
    colors: Colors,
    max_iter: f64,
    backend: Backend,
    /// The colours of equal parts of the palette's cycle, and then black for points inside.
    table: Vec<Rgb>,
    /// The same in linear light, packed so that one addition serves all three channels.
    packed: Vec<u64>,
    /// And unpacked, for shading and for weighted sums.
    lights: Vec<Light>,
}

impl Painter {
    pub fn new(colors: Colors, max_iter: u64, backend: Backend) -> Painter {
        let mut table = colors.palette.table();
        let lights = table
            .iter()
            .map(|&color| light::of(color))
            .chain([Light::default()])
            .collect();
        table.push([0; 3]);
        let pack = |packed, &value| packed << CHANNEL_BITS | LINEAR[usize::from(value)];
        let packed = table
            .iter()
            .map(|color| color.iter().rfold(0, pack))
            .collect();
        Painter {
            colors,
            max_iter: max_iter as f64,
            backend,
            table,
            packed,
            lights,
        }
    }

    /// Takes another scale and offset.
    pub fn recolor(&mut self, mapping: Mapping) {
        self.colors.mapping = mapping;
    }

    /// The kinds of count that it reads.
    pub fn kinds(&self) -> Kinds {
        let mut kinds = Kinds::of(&[self.kind()]);
        kinds[Kind::Smooth] |= self.is_shaded();
        kinds
    }

    /// Whether it reads the neighbours of a sample.
    pub fn is_shaded(&self) -> bool {
        self.colors.shading != Shading::None
    }

    /// The kind of count that chooses the colour.
    pub fn kind(&self) -> Kind {
        self.colors.kind
    }

    /// Colours an area of pixels, each with `side` x `side` samples, into one of `lines` a row.
    pub fn paint(
        &self,
        counts: &Counts,
        pixels: &Area,
        side: usize,
        lines: &mut dyn Iterator<Item = &mut [Rgb]>,
    ) {
        let samples = pixels.samples(side);
        let mut slots = Vec::new();
        let mut sums = Vec::new();
        let mut totals = Vec::new();
        let mut lights = Vec::new();
        let mut slopes = Vec::new();
        for (top, line) in samples.rows.step_by(side).zip(lines) {
            let rows = top..top + side as i64;
            let row = |row| counts.row(self.kind(), &samples.columns, row);
            if self.is_shaded() {
                totals.clear();
                totals.resize(line.len() * side, Light::default());
                for y in rows {
                    slopes.clear();
                    push_slopes(counts, &samples.columns, y, &mut slopes);
                    lights.clear();
                    lights.extend(
                        self.slots(row(y), &mut slots)
                            .iter()
                            .map(|&slot| self.lights[small_index(slot)]),
                    );
                    self.shade(&slopes, side as f32, &mut lights);
                    light::add_rounded(&mut totals, &lights);
                }
                light::average(&mut totals, side);
                light::encode(&totals, line);
            } else if side > 1 {
                sums.clear();
                sums.resize(line.len() * side, 0);
                for y in rows {
                    for (sum, &slot) in sums.iter_mut().zip(self.slots(row(y), &mut slots)) {
                        *sum += self.packed[small_index(slot)];
                    }
                }
                unpack_means(&sums, side, line);
            } else {
                self.paint_each(row(top), line, &mut slots);
            }
        }
    }

    /// Colours a pixel for each count, with no shading. `slots` is scratch space.
    pub fn paint_each(&self, counts: &[f64], pixels: &mut [Rgb], slots: &mut Vec<f64>) {
        for (pixel, &slot) in pixels.iter_mut().zip(self.slots(counts, slots)) {
            *pixel = self.table[small_index(slot)];
        }
    }

    /// The places of these counts in the table.
    fn slots<'a>(&self, counts: &[f64], slots: &'a mut Vec<f64>) -> &'a [f64] {
        self.convert(counts, slots, Target::Slots)
    }

    /// The positions of these counts on the palette, before scale and offset. Inside is infinite.
    pub fn positions<'a>(&self, counts: &[f64], positions: &'a mut Vec<f64>) -> &'a [f64] {
        self.convert(counts, positions, Target::Positions)
    }

    fn convert<'a>(&self, counts: &[f64], values: &'a mut Vec<f64>, target: Target) -> &'a [f64] {
        values.clear();
        values.extend_from_slice(counts);
        values.resize(counts.len() + MAX_LANES, 0.0);
        self.backend.run(Convert {
            painter: self,
            values,
            target,
        });
        &values[..counts.len()]
    }

    /// Finds the light of samples, whose positions are given as differences from `base`. There are
    /// `samples` of them along a pixel. `slopes` is empty without shading.
    pub fn relight(
        &self,
        base: f64,
        positions: &[f32],
        slopes: &[Slope],
        samples: f32,
        lights: &mut [Light],
    ) {
        let parts = self.lights.len() - 1;
        // A cycle has 2^24 parts. Adding 1.5 x 2^52 leaves the number of a part in a double's low bits.
        const CYCLE: f64 = (1 << 24) as f64;
        let start = (base / self.colors.mapping.scale + self.colors.mapping.offset).rem_euclid(1.0)
            * CYCLE
            + (3u64 << 51) as f64;
        let stretch = CYCLE / self.colors.mapping.scale;
        for (light, &position) in lights.iter_mut().zip(positions) {
            let part = (f64::from(position) * stretch + start).to_bits() % (1 << 24);
            let slot = ((part * parts as u64) >> 24) as usize;
            *light = self.lights[std::hint::select_unpredictable(position < f32::MAX, slot, parts)];
        }
        self.shade(slopes, samples, lights);
    }

    /// Shades so that neither the samples along a pixel nor the power change the look.
    fn shade(&self, slopes: &[Slope], samples: f32, lights: &mut [Light]) {
        let steepening = Vector::log2(f64::from(self.colors.power)) as f32;
        self.colors
            .shading
            .apply(slopes, samples * steepening, lights);
    }
}

/// Turns the packed sums of columns of `side` samples into pixels.
fn unpack_means(sums: &[u64], side: usize, pixels: &mut [Rgb]) {
    let weight = 1.0 / (side * side) as f64;
    let encoded = &ENCODED[..];
    for (pixel, columns) in pixels.iter_mut().zip(sums.chunks_exact(side)) {
        let sum: u64 = columns.iter().sum();
        *pixel = array::from_fn(|channel| {
            let sum = sum >> (channel * CHANNEL_BITS) & ((1 << CHANNEL_BITS) - 1);
            encoded[small_index(f64::from(sum as u32) * weight)]
        });
    }
}

/// What counts are turned into.
#[derive(Clone, Copy, PartialEq)]
enum Target {
    /// On the palette, before scale and offset.
    Positions,
    /// In the painter's table.
    Slots,
}

struct Convert<'a> {
    painter: &'a Painter,
    values: &'a mut [f64],
    target: Target,
}

impl Task for Convert<'_> {
    const NEEDS_REGISTERS: bool = true;

    fn run<V: Vector, S: Vector>(self) {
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
                let stretch = V::splat(1.0 / colors.mapping.scale);
                let offset = V::splat(colors.mapping.offset);
                let last = V::splat(parts - 1.0);
                let black = V::splat(parts);
                for values in self.values.chunks_exact_mut(V::LANES) {
                    let count = V::load(values);
                    let position = colors.palette.position(count, *max_iter);
                    let escapes = count.le(V::splat(f64::MAX));
                    if self.target == Target::Positions {
                        V::select(escapes, position, count).store(values);
                        continue;
                    }
                    let cycles = position * stretch + offset;
                    let slot = ((cycles - cycles.round_down()) * black).round_down();
                    let slot = V::select(slot.le(last), slot.max(V::splat(0.0)), last);
                    V::select(escapes, slot, black).store(values);
                }
            },
        );
    }
}
