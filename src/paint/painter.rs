//! Colouring counts, and averaging the samples of a pixel.

use std::array;

use super::light::{self, ENCODED, LEVELS, LINEAR, Light, RUN, larger, smaller};
use super::lookup::Lookup;
use super::surface::{Surface, SurfacePart, SurfaceTask};
use super::{BLACK, Colors, Mapping, Rgb, Scaling};
use crate::engine::simd::{Backend, MAX_LANES, Task, Vector, small_index, vectorized};
use crate::engine::{Area, CountGrid};

/// The most samples along each side of a pixel.
pub const MAX_SAMPLES: usize = 16;

/// The bits that red, green or blue has in a packed `u64`: enough for the sum of all of a pixel's
/// samples.
const CHANNEL_BITS: usize = (LEVELS * MAX_SAMPLES * MAX_SAMPLES).ilog2() as usize;

/// Adding this to an `f32` within 2^22 of 0 leaves it rounded in the low bits of the sum.
const ROUNDING_SHIFT: f32 = 1.5 * light::SHIFT;

/// The density and the angle of a grid of samples, relative to a picture's pixels.
#[derive(Clone, Copy)]
pub struct Viewing {
    /// The samples along a pixel.
    pub samples: f32,
    /// The cosine and the sine of the clockwise angle by which the grid is turned.
    pub turn: [f32; 2],
}

/// Turns counts into pixels for one scene.
pub struct Painter {
    colors: Colors,
    backend: Backend,
    /// The colours of equal parts of the palette's cycle, and then that of points inside. An index into
    /// this table is a *slot*.
    table: Vec<Rgb>,
    /// The table's colours in linear light, packed so that one addition serves red, green and blue.
    packed: Vec<u64>,
    /// The table's colours in linear light, for shading and for weighted sums.
    lights: Vec<Light>,
    /// The slots of counts, if the mapping is `fitted`.
    lookup: Option<Lookup>,
}

impl Painter {
    pub fn new(colors: Colors, backend: Backend) -> Painter {
        let mut table = colors.palette.table(colors.count_map.mapping);
        let mut lights: Vec<Light> = table.iter().copied().map(light::of).collect();
        // Shading leaves this light black. Another colour inside is put in afterwards.
        lights.push(Light::default());
        let lookup = lookup_for(&colors, table.len());
        table.push(colors.inside);
        Painter {
            colors,
            backend,
            packed: table.iter().copied().map(packed_light).collect(),
            table,
            lights,
            lookup,
        }
    }

    /// Replaces the painter's colours. The tables are made again only if the palette or the mapping
    /// differs.
    pub fn recolor(&mut self, colors: Colors) {
        if colors.palette != self.colors.palette
            || colors.count_map.mapping != self.colors.count_map.mapping
        {
            *self = Painter::new(colors, self.backend);
            return;
        }
        let inside = self.inside_slot();
        self.table[inside] = colors.inside;
        self.packed[inside] = packed_light(colors.inside);
        self.lookup = lookup_for(&colors, inside);
        self.colors = colors;
    }

    fn inside_slot(&self) -> usize {
        self.table.len() - 1
    }

    pub fn colors(&self) -> &Colors {
        &self.colors
    }

    /// Colours an area of pixels, each with `side` x `side` samples, and writes each row into the next of
    /// the `lines`.
    pub fn paint(
        &self,
        counts: &CountGrid,
        pixels: &Area,
        side: usize,
        lines: &mut dyn Iterator<Item = &mut [Rgb]>,
    ) {
        let samples = pixels.samples(side);
        let mut slots = Vec::new();
        let mut sums = Vec::new();
        let mut totals = Vec::new();
        let mut lights = Vec::new();
        let mut surface = Surface::default();
        let upright = Viewing {
            samples: side as f32,
            turn: [1.0, 0.0],
        };
        for (top, line) in samples.rows.step_by(side).zip(lines) {
            let rows = top..top + side as i64;
            let row = |row| counts.row(self.colors.channel, &samples.columns, row);
            if self.colors.has_surface() {
                totals.clear();
                totals.resize(line.len() * side, Light::default());
                for y in rows {
                    surface.clear();
                    surface.push(&self.colors, counts, &samples.columns, y);
                    lights.clear();
                    let slots = self.slots(row(y), &mut slots);
                    lights.extend(slots.iter().map(|&slot| self.lights[small_index(slot)]));
                    self.finish(surface.from(0), upright, &mut lights);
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

    /// The slots of these counts. `slots` is scratch space.
    fn slots<'a>(&self, counts: &[f64], slots: &'a mut Vec<f64>) -> &'a [f64] {
        let Some(lookup) = &self.lookup else {
            return self.convert(counts, slots, Target::Slots);
        };
        slots.resize(counts.len(), 0.0);
        let mut bins = [0; RUN];
        for (counts, slots) in counts.chunks(RUN).zip(slots.chunks_mut(RUN)) {
            for (bin, &count) in bins.iter_mut().zip(counts) {
                *bin = lookup.bin(lookup.above_origin(count));
            }
            for (slot, &bin) in slots.iter_mut().zip(&bins) {
                *slot = lookup.slot(bin).into();
            }
        }
        slots
    }

    /// The heights of these counts, which [`relight`](Self::relight) turns into colours. A point inside
    /// has an infinite height.
    pub fn heights<'a>(&self, counts: &[f64], heights: &'a mut Vec<f64>) -> &'a [f64] {
        self.convert(counts, heights, Target::Heights)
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

    /// Finds the light of samples, whose `heights` are given as differences from `base`.
    pub fn relight(
        &self,
        base: f64,
        heights: &[f32],
        surface: SurfacePart,
        viewing: Viewing,
        lights: &mut [Light],
    ) {
        let heights = &heights[..lights.len()];
        match &self.lookup {
            Some(lookup) => self.light_by_lookup(lookup, base, heights, lights),
            None => self.light_by_scaling(base, heights, lights),
        }
        self.finish(surface, viewing, lights);
    }

    /// The unshaded lights of `heights` above `base`, under the mapping `fitted`.
    fn light_by_lookup(&self, lookup: &Lookup, base: f64, heights: &[f32], lights: &mut [Light]) {
        let base = lookup.above_origin(base);
        let mut bins = [0; RUN];
        for (heights, lights) in heights.chunks(RUN).zip(lights.chunks_mut(RUN)) {
            for (bin, &height) in bins.iter_mut().zip(heights) {
                *bin = lookup.bin(base + height);
            }
            for (light, &bin) in lights.iter_mut().zip(&bins) {
                *light = self.lights[usize::from(lookup.slot(bin))];
            }
        }
    }

    /// The unshaded lights of `heights` above `base`, under any other mapping.
    fn light_by_scaling(&self, base: f64, heights: &[f32], lights: &mut [Light]) {
        let parts = self.inside_slot() as f32;
        let Scaling { scale, offset } = self.colors.scaling;
        let heights_per_cycle = scale * self.colors.count_map.heights_per_cycle();
        // With half a cycle subtracted, `cycles - round(cycles)` is the distance from the middle of the
        // palette.
        let start = ((base / heights_per_cycle + offset).rem_euclid(1.0) - 0.5) as f32;
        let gain = (1.0 / heights_per_cycle) as f32;
        let mut slots = [0; RUN];
        for (heights, lights) in heights.chunks(RUN).zip(lights.chunks_mut(RUN)) {
            for (slot, &height) in slots.iter_mut().zip(heights) {
                let cycles = height * gain + start;
                let from_middle = cycles - (cycles + ROUNDING_SHIFT - ROUNDING_SHIFT);
                let place = larger(0.0, (from_middle + 0.5) * parts - 0.5);
                let place = smaller(parts - 1.0, place);
                let place = if height < f32::MAX { place } else { parts };
                *slot = (place + light::SHIFT).to_bits() - light::SHIFT.to_bits();
            }
            for (light, &slot) in lights.iter_mut().zip(&slots) {
                *light = self.lights[slot as usize];
            }
        }
    }

    /// Draws the texture and then shades. Slopes are scaled by the samples along a pixel and by log₂ of
    /// the power, so that neither changes the look. Points inside get their own colour, unshaded.
    fn finish(&self, surface: SurfacePart, viewing: Viewing, lights: &mut [Light]) {
        if self.colors.has_surface() {
            let samples = viewing.samples * Vector::log2(f64::from(self.colors.power)) as f32;
            self.backend.run(SurfaceTask {
                surface,
                shading: self.colors.shading,
                samples,
                stripe_spacing: samples / self.colors.samples as f32,
                turn: viewing.turn,
                lights,
            });
        }
        if self.colors.inside != BLACK {
            // The fourth number of a light is 0 only for points inside.
            let inside = light::of(self.colors.inside);
            for light in lights.iter_mut().filter(|light| light[3] == 0.0) {
                *light = inside;
            }
        }
    }
}

/// The lookup for a table with this number of `parts` of a cycle, if the mapping needs one.
fn lookup_for(colors: &Colors, parts: usize) -> Option<Lookup> {
    (colors.count_map.mapping == Mapping::Fitted)
        .then(|| Lookup::new(&colors.count_map.curve, colors.scaling, parts))
}

/// A colour in linear light, with [`CHANNEL_BITS`] for each channel.
fn packed_light(color: Rgb) -> u64 {
    color.iter().rfold(0, |packed, &value| {
        packed << CHANNEL_BITS | LINEAR[usize::from(value)]
    })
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
    /// The heights of the counts.
    Heights,
    /// Indices into the painter's table.
    Slots,
}

/// The vector task that replaces each count in `values` by its height or its slot.
struct Convert<'a> {
    painter: &'a Painter,
    values: &'a mut [f64],
    target: Target,
}

impl Task for Convert<'_> {
    fn run<V: Vector, S: Vector>(self) {
        let colors = &self.painter.colors;
        let heights_per_cycle = colors.count_map.heights_per_cycle();
        let parts = (self.painter.table.len() - 1) as f64;
        vectorized!(V, {
            let stretch = V::splat(1.0 / colors.scaling.scale);
            let offset = V::splat(colors.scaling.offset);
            let last = V::splat(parts - 1.0);
            let inside = V::splat(parts);
            for values in self.values.chunks_exact_mut(V::LANES) {
                let count = V::load(values);
                let height = colors.count_map.height(count);
                let escapes = count.le(V::splat(f64::MAX));
                if self.target == Target::Heights {
                    V::select(escapes, height, count).store(values);
                    continue;
                }
                // Most mappings need no division, which is slow.
                let position = if heights_per_cycle == 1.0 {
                    height
                } else {
                    height / V::splat(heights_per_cycle)
                };
                let cycles = position * stretch + offset;
                let slot = ((cycles - cycles.round_down()) * V::splat(parts)).round_down();
                let slot = V::select(slot.le(last), slot.max(V::splat(0.0)), last);
                V::select(escapes, slot, inside).store(values);
            }
        });
    }
}
