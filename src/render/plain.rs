//! A scene's counts by plain perturbation, which tests hold the engine to.

use crate::engine::Plain;
use crate::engine::number::Wide;
use crate::engine::simd::Real;
use crate::settings::Scene;

/// A function from a column and a row, which may have fractions, to the whole count there.
pub fn plain_counter(scene: &Scene) -> impl Fn([f64; 2]) -> Option<u64> {
    let view = scene.view();
    let plain = Plain::new(&view, scene.max_iter);
    move |pixel| {
        let from_center = [0, 1].map(|axis| pixel[axis] - view.origin()[axis]);
        let pixels = view.transform.undo(from_center);
        let offset = [0, 1].map(|axis| Wide::splat(pixels[axis]) * view.step[axis]);
        plain.count(offset, scene.max_iter)
    }
}
