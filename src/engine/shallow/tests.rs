//! The plain loop in doubles, and the shortcuts against it.

use super::rounds::{ShallowScratch, ShallowTask};
use crate::engine::batch::{Batch, Channel, Channels, Counting, ESCAPE_NORM, INSIDE};
use crate::engine::formula::Set;
use crate::engine::number::norm;
use crate::engine::shortcuts::Shortcuts;
use crate::engine::simd::Backend;
use crate::engine::view::ShallowView;

/// The whole count of the point that is `offset` pixels from the centre of a Julia set, by the plain loop.
fn plain_count(view: &ShallowView, offset: [f64; 2], max_iter: usize) -> f64 {
    let point = [0, 1].map(|part| view.center[part] + offset[part] * view.pixel_size[part]);
    view.formula
        .orbit(point, view.c)
        .skip(1)
        .take(max_iter)
        .position(|z| norm(z) > ESCAPE_NORM)
        .map_or(INSIDE, |count| count as f64)
}

#[test]
fn the_shortcuts_keep_the_plain_loops_counts() {
    let view = &ShallowView {
        formula: Set::Julia.in_power(2),
        c: [-0.123, 0.745],
        center: [0.1, 0.2],
        pixel_size: [0.05, 0.05],
    };
    for backend in Backend::available() {
        let batch = &mut Batch::default();
        let scratch = &mut ShallowScratch::default();
        batch.push_pixels(0..2500, 50, [25.0, 25.0]);
        let counting = Counting {
            max_iter: 900,
            channels: Channels::of(&[Channel::Whole]),
            backend,
            shortcuts: Shortcuts::ALL,
            monitor: &Default::default(),
        };
        let task = ShallowTask {
            view,
            counting,
            batch,
            scratch,
        };
        task.count_assignment();
        for (offset, &count) in batch.offsets().zip(batch.counts()) {
            assert_eq!(count, plain_count(view, offset, 900));
        }
    }
}
