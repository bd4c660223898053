//! The margin of a plot: a frame, ticks, labels and a colour bar.

use std::ops::Range;

use super::bar_scale::BarScale;
use super::font::{self, ADVANCE, Stroke};
use super::ticks::{MAX_LABEL, Ticks, ticks};
use super::{Painter, Rgb};
use crate::engine::{Channel, Survey, View};

const PAPER: Rgb = [255; 3];
const INK: u8 = 24;

/// How a picture is divided between its plot and the margins.
#[derive(Debug, Clone, Copy)]
pub struct Margins {
    /// The height of a digit in pixels. The margins are multiples of it.
    unit: f64,
    /// The plot's top left corner.
    pub corner: [usize; 2],
    /// The pixels across and down that are not plot.
    pub total: [usize; 2],
}

impl Margins {
    /// The smallest picture with room for a plot.
    pub const MIN_SIZE: [usize; 2] = [200, 100];

    pub fn of([width, height]: [usize; 2]) -> Margins {
        let fitting = f64::min(width as f64 / 90.0, height as f64 / 56.0);
        let unit = fitting.max(8.0).round();
        let pixels = |units: [f64; 2]| units.map(|units| (units * unit) as usize);
        Margins {
            unit,
            corner: pixels([9.5, 2.0]),
            total: pixels([20.0, 7.5]),
        }
    }
}

/// The point of a text that is put at the given position.
#[derive(Clone, Copy)]
enum Anchor {
    Start,
    Middle,
    End,
    /// The text runs from bottom to top.
    MiddleUpwards,
}

/// Everything in a picture but its plot. Its lengths are in the `unit` of its [`Margins`].
pub struct Axes {
    width: usize,
    unit: f64,
    /// The lines to draw, each with its thickness in pixels.
    strokes: Vec<(Stroke, f64)>,
    bar_columns: Range<usize>,
    bar_rows: Range<usize>,
    /// The colour bar's colours, from the top.
    bar: Vec<Rgb>,
}

impl Axes {
    /// Lays out a picture of `size` around `view`. The colour bar covers the surveyed counts, or those of
    /// a fitted curve.
    pub fn new(size: [usize; 2], view: &View, survey: &Survey, painter: &Painter) -> Axes {
        let Margins { unit, corner, .. } = Margins::of(size);
        let [left, top] = corner.map(|pixels| pixels as f64);
        let right = left + view.size[0] as f64;
        let bottom = top + view.size[1] as f64;
        let [bar_left, bar_right] = [1.5, 2.7].map(|units| (right + units * unit).round());
        let mut axes = Axes {
            width: size[0],
            unit,
            strokes: Vec::new(),
            bar_columns: bar_left as usize..bar_right as usize,
            bar_rows: corner[1]..corner[1] + view.size[1],
            bar: Vec::new(),
        };
        axes.frame([left, top], [right, bottom]);
        axes.frame([bar_left, top], [bar_right, bottom]);
        axes.real_axis(view, (left + right) / 2.0, bottom);
        axes.imaginary_axis(view, left, (top + bottom) / 2.0);
        axes.color_bar(survey, painter);
        axes
    }

    fn real_axis(&mut self, view: &View, middle: f64, edge: f64) {
        let unit = self.unit;
        let length = view.size[0] as f64;
        let room = |characters: usize| (ADVANCE * characters as f64 + 2.0).max(5.0) * unit;
        let ticks = ticks(&view.center[0], view.pixel_size[0], length, room);
        for (offset, label) in &ticks.labels {
            let x = middle + offset;
            self.line([x, edge + self.pen()], [x, edge + 0.6 * unit]);
            self.text(label, [x, edge + 1.7 * unit], Anchor::Middle);
        }
        let title = self.title("Re", view, 0, &ticks);
        self.text(&title, [middle, edge + 3.9 * unit], Anchor::Middle);
    }

    fn imaginary_axis(&mut self, view: &View, edge: f64, middle: f64) {
        let unit = self.unit;
        let length = view.size[1] as f64;
        let ticks = ticks(&view.center[1], view.pixel_size[1], length, |_| 3.5 * unit);
        for (offset, label) in &ticks.labels {
            let y = middle + offset;
            self.line([edge - 0.6 * unit, y], [edge - self.pen(), y]);
            self.text(label, [edge - 0.9 * unit, y], Anchor::End);
        }
        let title = self.title("Im", view, 1, &ticks);
        self.text(&title, [1.3 * unit, middle], Anchor::MiddleUpwards);
    }

    /// The title of an axis: its name, and if its labels are offsets, as many digits of the centre as
    /// fit.
    fn title(&self, name: &str, view: &View, axis: usize, ticks: &Ticks) -> String {
        if !ticks.relative {
            return name.into();
        }
        let title = format!("{name} offset from ");
        let center = view.center[axis].to_string();
        let (digits, exponent) = center.split_at(center.find('e').unwrap_or(center.len()));
        let fits = (view.size[axis] as f64 / self.unit / ADVANCE) as usize;
        let taken = title.len() + exponent.len();
        let room = fits.saturating_sub(taken).clamp(MAX_LABEL, 36);
        if digits.len() > room {
            format!("{title}{}...{exponent}", &digits[..room - 3])
        } else {
            title + &center
        }
    }

    fn color_bar(&mut self, survey: &Survey, painter: &Painter) {
        let scale = BarScale::new(survey, &painter.colors().count_map);
        let unit = self.unit;
        let rows = self.bar_rows.len() as f64;
        let mut counts: Vec<f64> = (0..self.bar_rows.len())
            .rev()
            .map(|row| scale.count_at(row as f64 + 0.5, rows))
            .collect();
        let mut labelled = scale.labelled_counts();
        if painter.colors().channel != Channel::Smooth {
            counts.iter_mut().for_each(|count| *count = count.round());
            labelled.retain(|count| count.fract() == 0.0);
        }
        self.bar = vec![PAPER; counts.len()];
        painter.paint_each(&counts, &mut self.bar, &mut Vec::new());

        let edge = self.bar_columns.end as f64;
        let bottom = self.bar_rows.end as f64;
        let mut free_above = f64::INFINITY;
        for count in labelled {
            let y = bottom - scale.distance_of(count, rows);
            if y <= free_above {
                self.line([edge + self.pen(), y], [edge + 0.5 * unit, y]);
                self.text(&count.to_string(), [edge + 0.8 * unit, y], Anchor::Start);
                free_above = y - 2.0 * unit;
            }
        }
        let title_at = [self.bar_columns.start as f64, bottom + 3.9 * unit];
        self.text("iterations", title_at, Anchor::Start);
    }

    /// The thickness of lines: an odd number of pixels, so that they are crisp.
    fn pen(&self) -> f64 {
        2.0 * (self.unit / 24.0).floor() + 1.0
    }

    fn line(&mut self, from: [f64; 2], to: [f64; 2]) {
        let ends = [from, to].map(|end| end.map(|x| x.floor() + 0.5));
        self.strokes.push((ends, self.pen()));
    }

    /// Draws a frame just outside the rectangle with these corners.
    fn frame(&mut self, first: [f64; 2], last: [f64; 2]) {
        let [left, top] = first.map(|x| x - self.pen() / 2.0);
        let [right, bottom] = last.map(|x| x + self.pen() / 2.0);
        let corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
        for side in 0..corners.len() {
            self.line(corners[side], corners[(side + 1) % corners.len()]);
        }
    }

    fn text(&mut self, text: &str, at: [f64; 2], anchor: Anchor) {
        let unit = self.unit;
        let length = ADVANCE * text.len() as f64;
        let place = |[x, y]: [f64; 2]| {
            let [across, down] = match anchor {
                Anchor::Start => [x, y],
                Anchor::Middle => [x - length / 2.0, y],
                Anchor::End => [x - length, y],
                Anchor::MiddleUpwards => [y, length / 2.0 - x],
            };
            [at[0] + across * unit, at[1] + down * unit]
        };
        let thickness = (0.12 * unit).max(1.15);
        for stroke in font::strokes(text) {
            self.strokes.push((stroke.map(place), thickness));
        }
    }

    /// These rows of the picture, with blank paper where the plot goes.
    pub fn draw(&self, rows: Range<usize>) -> Vec<Rgb> {
        let mut pixels = vec![PAPER; rows.len() * self.width];
        for (row, y) in pixels.chunks_mut(self.width).zip(rows.clone()) {
            if self.bar_rows.contains(&y) {
                row[self.bar_columns.clone()].fill(self.bar[y - self.bar_rows.start]);
            }
        }
        for &([from, to], thickness) in &self.strokes {
            let reach = thickness / 2.0 + 0.5;
            let near = |axis: usize, within: Range<usize>| {
                let low = from[axis].min(to[axis]) - reach;
                let high = from[axis].max(to[axis]) + reach;
                within.start.max(low as usize)..within.end.min(high as usize + 1)
            };
            for y in near(1, rows.clone()) {
                for x in near(0, 0..self.width) {
                    let cover = (reach - distance([x as f64 + 0.5, y as f64 + 0.5], from, to))
                        .clamp(0.0, 1.0);
                    let shade = 255 - (cover * f64::from(255 - INK)) as u8;
                    let pixel = &mut pixels[(y - rows.start) * self.width + x];
                    *pixel = pixel.map(|channel| channel.min(shade));
                }
            }
        }
        pixels
    }
}

/// The distance from a point to the nearest point of a stroke, in pixels.
fn distance(point: [f64; 2], from: [f64; 2], to: [f64; 2]) -> f64 {
    let [x, y] = [0, 1].map(|i| point[i] - from[i]);
    let [dx, dy] = [0, 1].map(|i| to[i] - from[i]);
    let along = ((x * dx + y * dy) / (dx * dx + dy * dy).max(1e-12)).clamp(0.0, 1.0);
    ((x - along * dx).powi(2) + (y - along * dy).powi(2)).sqrt()
}
