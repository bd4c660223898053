//! The plain loop in doubles, and the shortcuts against it.

use super::rounds::ShallowScratch;
use crate::engine::batch::{Batch, Channel, Channels, Counting, ESCAPE_NORM, INSIDE};
use crate::engine::formula::{Formula, Set};
use crate::engine::number::norm;
use crate::engine::shortcuts::Shortcuts;
use crate::engine::simd::Backend;
use crate::engine::view::ShallowView;

impl ShallowView {
    /// The whole count of the point that is `offset` pixels from the centre, by the plain loop.
    fn plain_count(&self, offset: [f64; 2], max_iter: usize) -> Option<usize> {
        let point = [0, 1].map(|part| self.center[part] + offset[part] * self.pixel_size[part]);
        let orbit = if self.formula.set.is_julia() {
            self.formula.orbit(point, self.c)
        } else {
            self.formula.orbit([0.0; 2], point)
        };
        let mut iterations = orbit.skip(1).take(max_iter);
        iterations.position(|z| norm(z) > ESCAPE_NORM)
    }
}

#[test]
fn the_shortcuts_keep_the_plain_loops_counts() {
    let view = ShallowView {
        formula: Formula {
            set: Set::Julia,
            power: 2,
        },
        c: [-0.123, 0.745],
        center: [0.1, 0.2],
        pixel_size: [0.05, 0.05],
    };
    for backend in Backend::available() {
        let mut batch = Batch::default();
        batch.push_pixels(0..2500, 50, [25.0, 25.0]);
        let counting = Counting {
            max_iter: 900,
            channels: Channels::of(&[Channel::Whole]),
            backend,
            shortcuts: Shortcuts::ALL,
            monitor: &Default::default(),
        };
        view.count_assignment(counting, &mut batch, &mut ShallowScratch::default());
        for (offset, &count) in batch.offsets().zip(batch.counts()) {
            let plain = view.plain_count(offset, 900);
            assert_eq!(count, plain.map_or(INSIDE, |count| count as f64));
        }
    }
}
