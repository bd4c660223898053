//! A deep minibrot as a copy of the whole set, in which its inner points are found quickly.
//!
//! Let p be its period, l the product of 2Z over the steps 1 to p - 1, and D = dZ/dc at step p.
//! For w = l z, a whole period is the one step `w -> w² + l (Z + D dc)`, but for the squares of
//! the differences on the way. Those are bounded, and a point counts as inside only if it stays so
//! when it is moved by that bound.

use crate::engine::number::{Wide, WideComplex};
use crate::engine::simd::Real;
use crate::engine::{Batch, INSIDE, View};

/// A copy that is distorted by more than this, in its own units, is not used.
const MAX_ERROR: f64 = 2e-3;

/// One whose centre is further from the reference than this, in its own units, is not kept.
const MAX_DISTANCE: f64 = 1e4;

#[derive(Clone, Copy)]
pub struct Renormalization {
    period: usize,
    /// The reference's place in the copy.
    origin: [f64; 2],
    /// What multiplies a difference from the reference there.
    scale: WideComplex,
    /// The bound on the error of one step of w.
    error: f64,
}

/// Looks for minibrots along the orbit of 0. Each step that is nearer to 0 than all before it
/// may be a period.
pub struct MinibrotDetector {
    pub found: Vec<Renormalization>,
    nearest: Wide,
    /// l so far.
    product: WideComplex,
    /// The sums of l² and of D², each over the next l: the squares, as the last step feels them.
    squares: [Wide; 2],
}

impl MinibrotDetector {
    pub fn new() -> MinibrotDetector {
        MinibrotDetector {
            found: Vec::new(),
            nearest: Wide::splat(4.0),
            product: WideComplex::real(1.0),
            squares: [Wide::splat(0.0); 2],
        }
    }

    /// Takes the steps from 1 on, each with its dZ/dc.
    pub fn visit(&mut self, index: usize, z: WideComplex, slope: WideComplex) {
        if self.nearest.mantissa == 0.0 {
            return; // the orbit repeats exactly
        }
        let size = z.abs();
        let product = self.product.abs();
        if size < self.nearest {
            self.nearest = size;
            self.found.extend(self.minibrot(index, z, slope));
        }
        self.product = self.product * (z + z);
        if size.mantissa != 0.0 {
            let weight = Wide::splat(0.5) / (product * size);
            let slope = slope.abs();
            let [first, second] = self.squares;
            self.squares = [
                first + product * product * weight,
                second + slope * slope * weight,
            ];
        }
    }

    fn minibrot(
        &self,
        period: usize,
        z: WideComplex,
        slope: WideComplex,
    ) -> Option<Renormalization> {
        let origin = self.product * z;
        let reach = Some(origin.abs().narrow() + 2.0).filter(|&reach| reach < MAX_DISTANCE)?;
        // A difference is at most 4 |l so far| / |l|² + |D so far| |dc|, and |l D dc| <= reach.
        let [from_z, from_c] =
            [(4.0, self.product), (reach, slope)].map(|(most, by)| Wide::splat(most) / by.abs());
        let squares = self.squares[0] * from_z * from_z + self.squares[1] * from_c * from_c;
        let error = 2.0 * squares.narrow() + 1e-15 * period as f64 * reach;
        (period > 1 && error < MAX_ERROR).then(|| Renormalization {
            period,
            origin: origin.parts().map(Wide::narrow),
            scale: self.product * slope,
            error,
        })
    }
}

/// A minibrot as one view shows it.
pub struct MinibrotInView {
    minibrot: Renormalization,
    /// What one pixel across, and one down, add to a place in the copy.
    steps: [[f64; 2]; 2],
}

impl MinibrotInView {
    /// The last of these minibrots that `view` shows as more than a dot, within `steps` steps.
    /// Its error must be far below a pixel, or a visible crack could pass between the moved points.
    pub fn choose(
        minibrots: &[Renormalization],
        view: &View,
        steps: usize,
    ) -> Option<MinibrotInView> {
        let zero = Wide::splat(0.0);
        let [across, down] = view.step;
        minibrots.iter().rev().find_map(|&minibrot| {
            let [pixel, radius] = [across.abs(), view.radius()]
                .map(|length| (length * minibrot.scale.abs()).narrow());
            let [x, y] = minibrot.origin;
            (minibrot.period <= steps
                && (8.0 * minibrot.error..1.0).contains(&pixel)
                && x.hypot(y) < radius + 2.0)
                .then(|| MinibrotInView {
                    minibrot,
                    steps: [[across, zero], [zero, down]].map(|step| {
                        (WideComplex::new(step) * minibrot.scale)
                            .parts()
                            .map(Wide::narrow)
                    }),
                })
        })
    }

    /// Takes out of `batch` the points that stay inside for `max_iter` steps. `count` must count
    /// the offsets of a batch as points of the Mandelbrot set, up to a number of steps.
    pub fn remove_inside(&self, batch: &mut Batch, max_iter: u64, count: impl Fn(&mut Batch, u64)) {
        let Renormalization {
            period,
            origin,
            error,
            ..
        } = self.minibrot;
        let [across, down] = self.steps;
        let place =
            |[x, y]: [f64; 2]| [0, 1].map(|part| origin[part] + x * across[part] + y * down[part]);
        let mut points: Vec<(usize, [f64; 2])> = batch.offsets().map(place).enumerate().collect();
        let mut trial = batch.spare.take().unwrap_or_default();
        for corner in [
            [0.0, 0.0],
            [1.0, 1.0],
            [-1.0, -1.0],
            [1.0, -1.0],
            [-1.0, 1.0],
        ] {
            trial.clear();
            for (_, place) in &points {
                trial.push([0, 1].map(|part| place[part] + 2.0 * error * corner[part]));
            }
            count(&mut trial, max_iter / period as u64 + 2);
            let mut counts = trial.counts().iter();
            points.retain(|_| counts.next() == Some(&INSIDE));
        }
        batch.spare = Some(trial);
        points
            .into_iter()
            .for_each(|(index, _)| batch.mark_inside(index));
    }
}
