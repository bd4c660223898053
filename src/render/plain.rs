//! The plain ways to a scene's counts, which the tests and the benchmark compare the engine with.

use super::Renderer;
use crate::engine::number::{FloatExp, FloatExpComplex, minus};
use crate::engine::{Channel, Channels, Plain, Precision, Shortcut, View, Work, Workspace};
use crate::settings::Scene;
use crate::support::error::Result;

/// A function from a column and a row, which may have fractions, to the whole count there.
pub fn plain_counter(scene: &Scene) -> impl Fn([f64; 2]) -> Option<u64> {
    let view = scene.view();
    let plain = Plain::new(&view, scene.max_iter);
    move |pixel| plain.count(offset_in_plane(&view, pixel), scene.max_iter)
}

/// A function like that of [`plain_counter`], which uses the loop for one pixel with BLA.
pub fn bla_counter(
    renderer: &Renderer,
    scene: &Scene,
) -> Result<impl Fn([f64; 2]) -> Option<u64> + use<>> {
    let view = scene.view();
    let max_iter = scene.max_iter;
    let deep = renderer
        .context
        .deep_view(&view, max_iter, Precision::Exact)?;
    let offset = move |pixel| FloatExpComplex::new(offset_in_plane(&view, pixel));
    Ok(move |pixel| deep.count_one(offset(pixel), max_iter))
}

fn offset_in_plane(view: &View, pixel: [f64; 2]) -> [FloatExp; 2] {
    let pixels = view.transform.undo(minus(pixel, view.origin()));
    [0, 1].map(|axis| FloatExp::from(pixels[axis]) * view.pixel_size[axis])
}

/// The same renderer, with these shortcuts switched off.
pub fn without_shortcuts(mut renderer: Renderer, shortcuts: &[Shortcut]) -> Renderer {
    for &shortcut in shortcuts {
        renderer.context = renderer.context.without(shortcut);
    }
    renderer
}

/// The work that a renderer and its clones have done so far.
pub fn work_done(renderer: &Renderer) -> Work {
    renderer.context.work()
}

/// The engine's smooth counts at up to a batch of columns and rows, which may have fractions.
pub fn smooth_counts_at(
    renderer: &Renderer,
    scene: &Scene,
    precision: Precision,
    pixels: &[[f64; 2]],
) -> Result<Vec<f64>> {
    let view = scene.view();
    let sampler = renderer
        .context
        .grid_sampler(&view, scene.max_iter, precision, scene.samples)?;
    let mut workspace = Workspace::default();
    for &pixel in pixels {
        workspace.batch.push(minus(pixel, view.origin()));
    }
    let channels = Channels::of(&[Channel::Smooth]);
    sampler.count(&mut workspace, channels, &mut |_, _| {});
    Ok(workspace.batch.counts().to_vec())
}
