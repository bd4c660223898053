//! The plain ways to a scene's counts, which the tests and the benchmark compare the engine with.

use super::Renderer;
use crate::engine::number::Wide;
use crate::engine::simd::Real;
use crate::engine::{Plain, Shortcut};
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

/// The same renderer, with these shortcuts switched off.
pub fn without_shortcuts(mut renderer: Renderer, shortcuts: &[Shortcut]) -> Renderer {
    for &shortcut in shortcuts {
        renderer.context = renderer.context.without(shortcut);
    }
    renderer
}
