//! Places the plot in the picture, and draws the axes around it.

use std::ops::Range;

use crate::engine::{Area, Context, Survey};
use crate::paint::{Axes, Margins, Painter, Rgb};
use crate::settings::Scene;
use crate::support::error::Result;

/// The plot of a picture, and the axes around it if it has any.
pub struct PageLayout {
    axes: Option<Axes>,
    size: [usize; 2],
    plot_size: [usize; 2],
}

impl PageLayout {
    pub fn new(context: &Context, scene: &Scene, painter: &Painter) -> Result<PageLayout> {
        let view = scene.view();
        let size = scene.whole_size();
        let mut axes = None;
        if scene.axes {
            let survey = Survey::new(context, &view, Some(scene.max_iter))?;
            axes = Some(Axes::new(size, &view, &survey, painter));
        }
        Ok(PageLayout {
            axes,
            size,
            plot_size: view.size,
        })
    }

    /// These `rows` of the picture, with three bytes for each pixel. `plot` must draw an area of the
    /// plot.
    pub fn draw(&self, rows: Range<usize>, plot: &mut dyn FnMut(Area) -> Vec<Rgb>) -> Vec<u8> {
        let [width, height] = self.plot_size;
        let area = |first: usize, end: usize| Area::new(0..width as i64, first as i64..end as i64);
        let Some(axes) = &self.axes else {
            return plot(area(rows.start, rows.end)).into_flattened();
        };
        let [left, top] = Margins::of(self.size).corner;
        let [first, end] = [rows.start, rows.end].map(|row| row.saturating_sub(top).min(height));
        let plot = plot(area(first, end));
        let mut page = axes.draw(rows.clone());
        let margin_rows = top.saturating_sub(rows.start);
        let lines = page.chunks_mut(self.size[0]).skip(margin_rows);
        for (line, plot) in lines.zip(plot.chunks(width)) {
            line[left..left + width].copy_from_slice(plot);
        }
        page.into_flattened()
    }
}
