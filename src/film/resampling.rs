//! From a level's samples to a frame's pixels, by a box filter.

use super::level::Level;
use crate::engine::number::{minus, plus};
use crate::engine::{Area, Transform};
use crate::paint::light::{self, Light, larger, smaller, weighted_sum};
use crate::paint::{Painter, Viewing};

/// The least side of a footprint, in samples. Toward a frame's edge a pixel covers fewer samples, and
/// would sparkle. The wider footprint lowers a film's mean square error by up to a fifth.
const LEAST_FOOTPRINT: f64 = 2.0;

/// Where a frame lies on a level.
#[derive(Clone, Copy)]
pub struct Placement {
    /// Where the level's centre is in the frame, in pixels from its top left corner.
    pub anchor: [f64; 2],
    /// The number of the level's samples along one side of a pixel.
    pub ratio: f64,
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
        // Sample i stands for the square from i to i + 1.
        let shift = -self.footprint() / 2.0;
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

    /// The shares of a footprint's side that its `taps` samples cover. The footprint begins at the
    /// fraction `start` of the first sample.
    #[inline(always)]
    fn shares(&self, start: f32, taps: usize) -> impl Iterator<Item = f32> {
        let side = self.footprint() as f32;
        let covered = move |near: f32| larger(0.0, smaller(1.0, near + side) - larger(0.0, near));
        (0..taps).map(move |tap| covered(start - tap as f32) * (1.0 / side))
    }

    /// The mean over the footprint with this `corner`, among `lights` that are in rows of `width`.
    #[inline(always)]
    fn mean(&self, corner: [f32; 2], lights: &[Light], width: usize, taps: usize) -> Light {
        let [column, row] = corner.map(|place| place as u16);
        let across = || self.shares(corner[0] - f32::from(column), taps);
        let down = self.shares(corner[1] - f32::from(row), taps);
        let firsts = (usize::from(row)..).map(|row| row * width + usize::from(column));
        let row_sum =
            |first: usize| weighted_sum(lights[first..][..taps].iter().copied(), across());
        weighted_sum(firsts.take(taps).map(row_sum), down)
    }
}

/// Runs `work` with `taps` as a constant, if it is a usual number. Loops of a known length are much quicker.
macro_rules! unrolled {
    ($taps:ident, $work:block) => { unrolled!($taps, $work, 3 4 5) };
    ($taps:ident, $work:block, $($usual:literal)*) => {
        match $taps {
            $($usual => { let $taps: usize = $usual; $work })*
            _ => $work,
        }
    };
}

/// A function that receives a row's number and the mean lights of its pixels.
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

    /// Resamples for a frame that is not turned. All the pixels of a row then have the same rows of
    /// samples, so those are summed first, and then the columns under each pixel.
    fn resample_upright(&self, pixels: &Area, placement: Placement, painter: &Painter, put: Put) {
        let samples = placement.covered(pixels);
        let taps = placement.taps();
        let viewing = placement.viewing();
        let mut firsts = Vec::new();
        let mut shares = Vec::new();
        for x in pixels.columns.clone() {
            let start = placement.corner([x, 0])[0] - samples.columns.start as f64;
            firsts.push(start as usize);
            shares.extend(placement.shares((start - start as usize as f64) as f32, taps));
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
            let down = placement.shares((top - top.floor()) as f32, taps);
            for (row, share) in rows.zip(down).filter(|&(_, share)| share > 0.0) {
                if painted.replace(row) != Some(row) {
                    self.paint_row([samples.columns.start, row], viewing, painter, &mut line);
                }
                light::add(&mut column_sums, &line, share);
            }
            unrolled!(taps, {
                let footprints = firsts.iter().zip(shares.chunks_exact(taps));
                for (mean, (&first, shares)) in means.iter_mut().zip(footprints) {
                    let columns = column_sums[first..][..taps].iter().copied();
                    *mean = weighted_sum(columns, shares.iter().copied());
                }
            });
            put(y, &means);
        }
    }

    /// Resamples for a turned frame. It paints the samples under one block of pixels at a time, and sums
    /// each pixel's footprint by itself.
    fn resample_turned(&self, pixels: &Area, placement: Placement, painter: &Painter, put: Put) {
        /// The width of a block, in pixels. A square block paints the fewest samples that it does not
        /// use.
        const BLOCK: usize = 32;
        let taps = placement.taps();
        let viewing = placement.viewing();
        let mut means = vec![Light::default(); pixels.size().iter().product()];
        let mut lights = Vec::new();
        // The way from one pixel to the next across the frame, in samples.
        let step = placement.turn.undo([placement.ratio, 0.0]);
        for left in pixels.columns.clone().step_by(BLOCK) {
            let end = pixels.columns.end.min(left + BLOCK as i64);
            let block = Area::new(left..end, pixels.rows.clone());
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
                let origin = [samples.columns.start as f64, samples.rows.start as f64];
                let mut corner = minus(placement.corner([left, y]), origin);
                unrolled!(taps, {
                    for mean in line {
                        *mean =
                            placement.mean(corner.map(|part| part as f32), &lights, width, taps);
                        corner = plus(corner, step);
                    }
                });
            }
        }
        for y in pixels.rows.clone() {
            put(y, &means[pixels.indices(&pixels.columns, y)]);
        }
    }
}
