//! From a level's samples to a frame's pixels, by a box filter.

use super::level::Level;
use crate::engine::{Area, Transform};
use crate::paint::light::{self, Light};
use crate::paint::{Painter, Viewing};

/// The least side of a footprint, in samples. Toward a frame's edge a pixel has fewer, which would
/// sparkle. This lowers a film's mean square error by up to a fifth.
const LEAST_FOOTPRINT: f64 = 2.0;

/// Where a frame lies on a level.
#[derive(Clone, Copy)]
pub struct Placement {
    /// Where the level's centre is in the frame, in pixels from its top left corner.
    pub anchor: [f64; 2],
    /// The samples along a pixel.
    pub ratio: f64,
    /// The level's [`sample_offset`](super::level::sample_offset).
    pub offset: f64,
    /// How the level is turned in the frame.
    pub turn: Transform,
}

impl Placement {
    /// The side, in samples, of a pixel's *footprint*: the square around its centre that is averaged.
    /// It stays upright when the frame is turned, which blurs no more and no less.
    fn footprint(&self) -> f64 {
        self.ratio.max(LEAST_FOOTPRINT)
    }

    /// The top left corner of a pixel's footprint.
    fn corner(&self, pixel: [i64; 2]) -> [f64; 2] {
        let center = [0, 1].map(|axis| pixel[axis] as f64 + 0.5 - self.anchor[axis]);
        // A sample stands for the square around it.
        let shift = 0.5 - self.offset - self.footprint() / 2.0;
        self.turn.undo(center).map(|part| part * self.ratio + shift)
    }

    /// The samples under the footprints of these pixels.
    pub fn covered(&self, pixels: &Area) -> Area {
        let Area { columns, rows } = pixels;
        let corners = [columns.start, columns.end - 1]
            .map(|x| [rows.start, rows.end - 1].map(|y| self.corner([x, y])));
        let [columns, rows] = [0, 1].map(|axis| {
            let places = corners.as_flattened().iter().map(|corner| corner[axis]);
            let least = places.clone().fold(f64::MAX, f64::min);
            let most = places.fold(f64::MIN, f64::max);
            least.floor() as i64..(most + self.footprint()).ceil() as i64
        });
        Area { columns, rows }
    }

    fn viewing(&self) -> Viewing {
        Viewing {
            samples: self.ratio as f32,
            turn: self.turn.apply([1.0, 0.0]).map(|part| part as f32),
        }
    }

    /// The most samples under one side of a footprint.
    fn taps(&self) -> usize {
        self.footprint().ceil() as usize + 1
    }

    /// The shares of a footprint's side that its samples cover. It starts `start` into the first.
    fn shares(&self, start: f32) -> impl Iterator<Item = f32> + Clone {
        let side = self.footprint() as f32;
        let weight = 1.0 / side;
        (0..self.taps()).map(move |tap| {
            let near = start - tap as f32;
            ((near + side).min(1.0) - near.max(0.0)).max(0.0) * weight
        })
    }
}

/// Gives each pixel the weighted sum of `taps` columns, from its first on.
#[inline(always)]
fn sum_columns(
    columns: &[Light],
    firsts: &[usize],
    shares: &[f32],
    taps: usize,
    means: &mut [Light],
) {
    for ((mean, &first), shares) in means.iter_mut().zip(firsts).zip(shares.chunks_exact(taps)) {
        *mean = light::weighted_sum(&columns[first..][..taps], shares);
    }
}

/// Takes the mean lights of a row of pixels, with the row's number.
type Put<'a> = &'a mut dyn FnMut(i64, &[Light]);

impl Level {
    /// Hands `put` the mean light over each of these `pixels`, a row at a time.
    pub fn resample(&self, pixels: &Area, placement: Placement, painter: &Painter, put: Put) {
        if placement.turn == Transform::NONE {
            self.resample_upright(pixels, placement, painter, put);
        } else {
            self.resample_turned(pixels, placement, painter, put);
        }
    }

    /// All the pixels of a row have the same rows of samples. So those are summed first, and then
    /// the columns under each pixel.
    fn resample_upright(&self, pixels: &Area, placement: Placement, painter: &Painter, put: Put) {
        let samples = placement.covered(pixels);
        let (taps, viewing) = (placement.taps(), placement.viewing());
        let mut firsts = Vec::new();
        let mut shares = Vec::new();
        for x in pixels.columns.clone() {
            let start = placement.corner([x, 0])[0] - samples.columns.start as f64;
            firsts.push(start as usize);
            shares.extend(placement.shares((start - start as usize as f64) as f32));
        }

        let mut line = vec![Light::default(); samples.size()[0]];
        // Every pixel reads as many columns, so the last may read some that weigh nothing.
        let mut column_sums = vec![Light::default(); line.len() + taps];
        let mut means = vec![Light::default(); firsts.len()];
        let mut painted = None;
        for y in pixels.rows.clone() {
            column_sums.fill(Light::default());
            let top = placement.corner([0, y])[1];
            let rows = top.floor() as i64..samples.rows.end;
            let down = placement.shares((top - top.floor()) as f32);
            for (row, share) in rows.zip(down).filter(|&(_, share)| share > 0.0) {
                if painted.replace(row) != Some(row) {
                    self.paint_row([samples.columns.start, row], viewing, painter, &mut line);
                }
                light::add(&mut column_sums, &line, share);
            }
            // Loops of a known length are much quicker, and nearly all videos have one of these.
            match taps {
                3 => sum_columns(&column_sums, &firsts, &shares, 3, &mut means),
                4 => sum_columns(&column_sums, &firsts, &shares, 4, &mut means),
                5 => sum_columns(&column_sums, &firsts, &shares, 5, &mut means),
                _ => sum_columns(&column_sums, &firsts, &shares, taps, &mut means),
            }
            put(y, &means);
        }
    }

    /// Paints the samples under a block of pixels at a time, and sums each pixel's by themselves.
    fn resample_turned(&self, pixels: &Area, placement: Placement, painter: &Painter, put: Put) {
        /// The columns of a block. A square one has the fewest samples around it that it does not use.
        const BLOCK: usize = 32;
        let (taps, viewing) = (placement.taps(), placement.viewing());
        let mut means = vec![Light::default(); pixels.size().iter().product()];
        let mut lights = Vec::new();
        let mut across = Vec::new();
        for left in pixels.columns.clone().step_by(BLOCK) {
            let right = pixels.columns.end.min(left + BLOCK as i64);
            let block = Area::new(left..right, pixels.rows.clone());
            // Rounding may add a row or a column that weighs nothing, and that the level lacks.
            let Some(samples) = placement.covered(&block).overlap(&self.area) else {
                continue;
            };
            let [width, height] = samples.size();
            lights.resize(width * (height + taps) + taps, Light::default());
            for (row, line) in samples.rows.clone().zip(lights.chunks_mut(width)) {
                self.paint_row([samples.columns.start, row], viewing, painter, line);
            }
            for y in block.rows.clone() {
                let line = &mut means[pixels.indices(&block.columns, y)];
                for (x, mean) in block.columns.clone().zip(line) {
                    let corner = placement.corner([x, y]);
                    let left = (corner[0] - samples.columns.start as f64) as f32;
                    let top = (corner[1] - samples.rows.start as f64) as f32;
                    let [column, row] = [left, top].map(|place| place as u32);
                    across.clear();
                    across.extend(placement.shares(left - column as f32));
                    let mut first = row as usize * width + column as usize;
                    for share in placement.shares(top - row as f32) {
                        let sum = light::weighted_sum(&lights[first..], &across);
                        light::add(std::slice::from_mut(mean), &[sum], share);
                        first += width;
                    }
                }
            }
        }
        for y in pixels.rows.clone() {
            put(y, &means[pixels.indices(&pixels.columns, y)]);
        }
    }
}
