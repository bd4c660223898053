//! A shot: a run of frames that are cut from one set of nested grids of samples.
//!
//! All the grids are centred on one key, the *anchor*. Each *level* is twice as wide as the one
//! below it, and has as many samples. A frame takes its border from the first level that is as wide
//! as itself, at 1 to 2 samples along a pixel. It takes its middle from the level below, at 2 to 4.
//!
//! ```text
//! ┌───────────────────────────┐ level k
//! │    ┌─────────────────┐    │
//! │    │  ┌───────────┐  │ ←──┼── the frame
//! │    │  │level k - 1│  │    │
//! ```
//!
//! As the camera dives, the middle grows until it is the whole frame, and the next level fades in
//! within it. The middle's edge is feathered, so no change of level shows.

use std::collections::BTreeMap;

use super::Film;
use super::level::Level;
use super::resampling::Placement;
use crate::engine::number::FloatExp;
use crate::engine::{Area, Context, Precision, Shortcut, Stretch, Transform, View};
use crate::paint::Painter;
use crate::paint::light::Light;
use crate::settings::Scene;
use crate::support::error::Result;

/// The share of a doubling over which a new level fades in.
const FADE: f64 = 0.25;

/// The width of the middle's feathered edge, as a share of the picture's shorter side.
const FEATHER: f64 = 0.015;

/// The most bytes that one level may take. Two levels exist at a time.
const MAX_LEVEL_BYTES: usize = 800_000_000;

/// A shot is used only if its levels have fewer than this share of the samples of its frames drawn one by
/// one. Resampling costs about the rest.
const WORTHWHILE: f64 = 0.8;

/// A run of frames, and the levels that are computed for the frame being cut.
pub struct Shot<'a> {
    film: &'a Film,
    anchor: &'a Scene,
    view: View,
    /// What the shot's frames need of each level.
    needs: BTreeMap<i64, Need>,
    levels: BTreeMap<i64, Level>,
}

/// The samples and the iterations that the frames of a shot need of one level.
struct Need {
    area: Area,
    /// The most iterations that any frame cut from the level needs.
    max_iter: u64,
}

/// How one frame is cut from the levels.
pub struct Cut {
    /// The number of the level that covers the whole frame.
    level: i64,
    placement: Placement,
    /// The part that comes from the level below, unless that has not begun to fade in.
    middle: Option<Middle>,
}

/// The part of a frame that is cut from the finer of its two levels.
struct Middle {
    placement: Placement,
    /// The pixels that the middle covers, with its feathered edge.
    pixels: Area,
    /// The left and right edge within the feather, and then the top and bottom, in pixels.
    edges: [[f64; 2]; 2],
    /// The feather's width, in pixels.
    feather: f64,
    /// How far the middle has faded in, from 0 to 1.
    opacity: f64,
}

impl Middle {
    /// The weight of the middle in a column or a row of pixels, apart from its opacity.
    fn weight(&self, axis: usize, pixel: i64) -> f32 {
        let [low, high] = self.edges[axis];
        let center = pixel as f64 + 0.5;
        let outside = (low - center).max(center - high);
        (1.0 - outside / self.feather).clamp(0.0, 1.0) as f32
    }

    /// The pixels in which nothing of the coarser level shows.
    fn opaque(&self) -> Option<Area> {
        let within = |[low, high]: [f64; 2]| low.ceil() as i64..high.floor() as i64;
        let [columns, rows] = self.edges.map(within);
        (self.opacity >= 1.0).then_some(Area { columns, rows })
    }
}

/// The number of the level that covers a frame which is `2^doublings` times as wide as its anchor.
fn level_of(doublings: f64) -> i64 {
    /// The doublings that are forgiven, so that a frame exactly as wide as a level does not round up to
    /// the next.
    const SLACK: f64 = 1e-9;
    (doublings - SLACK).ceil() as i64
}

/// Whether the samples around `anchor` can serve a `frame`. With another c or another stretch, they
/// do not line up.
pub fn lines_up(frame: &Scene, anchor: &Scene) -> bool {
    let turns_freely = anchor.stretch == Stretch::NONE;
    frame.c == anchor.c
        && frame.stretch == anchor.stretch
        && (turns_freely || frame.rotate == anchor.rotate)
}

impl<'a> Shot<'a> {
    /// The shot of some `frames` that line up with one anchor, of which none repeats the one before.
    /// `None` if they are quicker to draw one by one, or if a level would be too large.
    pub fn new(film: &'a Film, frames: &[usize]) -> Option<Shot<'a>> {
        let (_, anchor) = film.path.camera(*frames.first()?);
        let scene = &film.path.keys[anchor];
        let mut shot = Shot {
            film,
            anchor: scene,
            view: scene.view(),
            needs: BTreeMap::new(),
            levels: BTreeMap::new(),
        };
        for &index in frames {
            let cut = shot.cut(index, &film.path.scene(index));
            shot.include(cut.level, cut.placement.covered(&shot.pixels()), index);
            if let Some(middle) = cut.middle {
                let area = middle.placement.covered(&middle.pixels);
                shot.include(cut.level - 1, area, index);
            }
        }
        let count = |area: &Area| area.size().iter().map(|&side| side as f64).product::<f64>();
        let samples = shot.needs.values().map(|need| count(&need.area));
        let most = MAX_LEVEL_BYTES / Level::sample_bytes(&scene.colors());
        let one_by_one = count(&shot.pixels()) * (scene.samples.pow(2) * frames.len()) as f64;
        let fits = samples.clone().all(|samples| samples <= most as f64);
        let is_quicker = samples.sum::<f64>() < WORTHWHILE * one_by_one;
        (fits && is_quicker).then_some(shot)
    }

    /// Takes note that the frame `index` shows this area of a level.
    fn include(&mut self, level: i64, mut area: Area, index: usize) {
        let mut max_iter = self.film.limits.enough_for(&self.film.path, index);
        if let Some(earlier) = self.needs.get(&level) {
            area = area.enclosing(&earlier.area);
            max_iter = max_iter.max(earlier.max_iter);
        }
        self.needs.insert(level, Need { area, max_iter });
    }

    /// The pixels of the plot that are written.
    fn pixels(&self) -> Area {
        let [width, height] = self.view.size;
        // Axes take some rows above the plot.
        let rows = match self.anchor {
            scene if scene.axes => 0..height,
            scene => scene.rows(),
        };
        Area::new(0..width as i64, rows.start as i64..rows.end as i64)
    }

    /// The number of a level's samples along one pixel of the widest frame that the level covers.
    fn density(&self) -> f64 {
        self.anchor.samples.max(2) as f64
    }

    /// How the frame `index`, which has this `scene`, is cut.
    pub fn cut(&self, index: usize, scene: &Scene) -> Cut {
        let doublings = self.film.path.camera(index).0.doublings;
        let level = level_of(doublings);
        let view = scene.view();
        let size = view.size.map(|side| side as f64);
        // The offset from the anchor's centre to the frame's, in the frame's pixels before any turn.
        let offset = [0, 1].map(|axis| {
            let way = (&view.center[axis] - &self.view.center[axis]).to_float_exp();
            (way / view.pixel_size[axis]).to_f64()
        });
        let turned = view.transform.apply(offset);
        let anchor = [0, 1].map(|axis| size[axis] / 2.0 - turned[axis]);

        // The frame's width over the level's is from 1/2 to 1. The middle is the frame, shrunk toward
        // the anchor until it is as wide as the level below.
        let width = FloatExp::exp2(doublings - level as f64).to_f64();
        let shrinking = 0.5 / width;
        let edges = [0, 1].map(|axis| {
            [0.0, size[axis]].map(|edge| anchor[axis] + (edge - anchor[axis]) * shrinking)
        });
        let feather = (FEATHER * size[0].min(size[1])).max(1.0) * shrinking;
        let [columns, rows] =
            edges.map(|[low, high]| (low - feather).floor() as i64..(high + feather).ceil() as i64);
        let opacity = ((level as f64 - doublings) / FADE).min(1.0);
        let is_visible = opacity > 1e-3;
        let pixels = Area { columns, rows }.overlap(&self.pixels());
        let placement = |ratio: f64| Placement {
            anchor,
            ratio,
            turn: Transform::new(scene.rotate - self.anchor.rotate, Stretch::NONE),
        };
        Cut {
            level,
            placement: placement(self.density() * width),
            middle: pixels.filter(|_| is_visible).map(|pixels| Middle {
                placement: placement(2.0 * self.density() * width),
                pixels,
                edges,
                feather,
                opacity,
            }),
        }
    }

    /// Computes the levels that a cut needs, and drops the others.
    pub fn prepare(&mut self, cut: &Cut, context: &Context, painter: &Painter) -> Result<()> {
        let lowest = cut.level - i64::from(cut.middle.is_some());
        let kept = cut.level - 1..=cut.level;
        self.levels.retain(|level, _| kept.contains(level));
        for number in (lowest..=cut.level).rev() {
            if !self.levels.contains_key(&number) {
                let level = self.level(number, context, painter)?;
                self.levels.insert(number, level);
            }
        }
        Ok(())
    }

    fn level(&self, number: i64, context: &Context, painter: &Painter) -> Result<Level> {
        let density = self.density();
        let scale = FloatExp::new(1.0 / density, number as f64);
        let view = View {
            pixel_size: self.view.pixel_size.map(|size| size * scale),
            size: self.view.size.map(|pixels| density as usize * pixels),
            ..self.view.clone()
        };
        let need = &self.needs[&number];
        let mut max_iter = self.anchor.max_iter;
        if context.shortcuts.has(Shortcut::VideoMaxIter) {
            max_iter = max_iter.min(need.max_iter);
        }
        let sampler = context.grid_sampler(&view, max_iter, Precision::Rough, 1)?;
        let level = Level::new(context, &sampler, need.area.clone(), painter);
        context.monitor.check().map(|()| level)
    }

    /// The mean light over each of these `pixels` of a frame, row by row. The cut must be prepared.
    pub fn draw(&self, cut: &Cut, pixels: &Area, painter: &Painter) -> Vec<Light> {
        let mut lights = vec![Light::default(); pixels.size().iter().product()];
        let middle = cut.middle.as_ref();
        let border = match middle.and_then(Middle::opaque) {
            Some(opaque) => pixels.without(&opaque),
            None => vec![pixels.clone()],
        };
        for part in border {
            let mut put = |row, means: &[Light]| {
                lights[pixels.indices(&part.columns, row)].copy_from_slice(means);
            };
            self.levels[&cut.level].resample(&part, cut.placement, painter, &mut put);
        }
        if let Some(middle) = middle
            && let Some(part) = middle.pixels.overlap(pixels)
        {
            let across: Vec<f32> = part.columns.clone().map(|x| middle.weight(0, x)).collect();
            let mut blend = |row, means: &[Light]| {
                let down = middle.weight(1, row) * middle.opacity as f32;
                let line = &mut lights[pixels.indices(&part.columns, row)];
                for ((light, mean), across) in line.iter_mut().zip(means).zip(&across) {
                    for (old, new) in light.iter_mut().zip(mean) {
                        *old += (new - *old) * (across * down);
                    }
                }
            };
            self.levels[&(cut.level - 1)].resample(&part, middle.placement, painter, &mut blend);
        }
        lights
    }
}
