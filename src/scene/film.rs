//! The frames of a flight into a scene.

use super::framing::Framing;
use super::{Renderer, Scene, Settings, parse};
use crate::engine::number::{Decimal, Wide};
use crate::engine::simd::Real;
use crate::engine::{Counting, Survey};
use crate::error::{Error, Result};
use crate::paint::{short_offset, short_scale};

/// The camera turns from the middle of the set to the target within this many doublings,
/// so that all deep frames have one centre and share its reference orbit.
const TURN: f64 = 10.0;

/// The target is never further from the middle of a frame than this share of its sides.
const FURTHEST: f64 = 0.45;

/// A colour scale from this one up suits every depth, and is left alone.
const STEADY_SCALE: f64 = 0.25;

/// Smaller scales are fitted to one frame in so many, and glide in between.
const FRAMES_PER_KEY: usize = 24;
const MAX_KEYS: usize = 256;

/// A zoom at a steady rate, which ends on a given scene. All frames have one max-iter.
#[derive(Debug, Clone)]
pub struct Film {
    last: Scene,
    /// How often the zoom doubles from the first frame to the last.
    doublings: f64,
    /// From the target to the first frame's centre.
    detour: [f64; 2],
    /// Each frame's colour scale and offset.
    colors: Vec<(f64, f64)>,
}

impl Film {
    /// The most frames: their numbers have five digits.
    pub const MAX_FRAMES: usize = 100_000;

    /// Plans a flight to the scene of `settings`: from the whole set, or from `start_zoom`.
    /// Draw its frames with the same renderer, which now has their reference orbit.
    pub fn new(
        renderer: &Renderer,
        settings: &Settings,
        frames: usize,
        start_zoom: Option<&str>,
    ) -> Result<Film> {
        if !(1..=Film::MAX_FRAMES).contains(&frames) {
            return Err(Error::Failed(format!(
                "a film has from 1 to {} frames, not {frames}",
                Film::MAX_FRAMES
            )));
        }
        let start =
            |text| parse::zoom(text).map_err(|reason| Error::setting("start-zoom", text, reason));
        let start_zoom = start_zoom.map(start).transpose()?;
        let last = renderer.resolve(settings)?;
        let (middle, whole) = Framing::whole(last.set, &last.c);
        let target = last.framing().center();
        let mut film = Film {
            doublings: (last.framing().zoom().to_wide()
                / start_zoom.as_ref().unwrap_or(&whole).to_wide())
            .log2(),
            detour: [0, 1].map(|axis| {
                if start_zoom.is_some() {
                    0.0
                } else {
                    (&middle[axis] - &target[axis]).to_f64()
                }
            }),
            colors: vec![(last.color_scale, last.color_offset); frames],
            last,
        };

        let deepest = film
            .scene(if film.doublings < 0.0 { 0 } else { frames - 1 })
            .view();
        if film.doublings < 0.0 && !settings.max_iter.is_given() {
            let needed = Survey::new(&renderer.workshop, &deepest, None)?.max_iter();
            film.last.max_iter = film.last.max_iter.max(needed);
        }
        let counting = Counting {
            max_iter: film.last.max_iter,
            smooth: false,
        };
        renderer.workshop.sampler(&deepest, counting)?;
        film.fit_colors(renderer)?;
        Ok(film)
    }

    /// One frame, counted from 0.
    pub fn frame(&self, index: usize) -> Option<Scene> {
        (index < self.colors.len()).then(|| self.scene(index))
    }

    fn scene(&self, index: usize) -> Scene {
        let (mut scene, steps) = (self.last.clone(), self.colors.len() - 1);
        if index == steps {
            return scene;
        }
        let time = index as f64 / steps as f64;
        let widening = Wide::exp2(self.doublings * (1.0 - time));
        let turned = (time * (self.doublings / TURN).max(1.0)).min(1.0);
        let away = 1.0 - turned * turned * (3.0 - 2.0 * turned);

        let view = scene.view();
        let center = [0, 1].map(|axis| {
            let side = view.step[axis].abs() * Wide::splat(view.size[axis] as f64);
            let share =
                (Wide::splat(self.detour[axis]) / side / Wide::exp2(self.doublings)).narrow();
            let shift = Wide::splat(share.clamp(-FURTHEST, FURTHEST) * away) * side * widening;
            &view.center[axis] + &Decimal::rounded(shift, 8)
        });
        scene.reframe(scene.framing().moved(center, widening));
        (scene.color_scale, scene.color_offset) = self.colors[index];
        scene
    }

    /// A scale that gives a deep view contrast would turn the whole set into noise. So it widens
    /// towards the start, while the offset holds the colour of each frame's middle count still.
    fn fit_colors(&mut self, renderer: &Renderer) -> Result<()> {
        let (mut colors, steps) = (self.last.colors(), self.colors.len() - 1);
        if colors.scale >= STEADY_SCALE
            || colors.palette.fitting(self.last.framing().zoom().to_wide()) == 0.0
            || steps == 0
        {
            return Ok(());
        }
        let spans = (steps / FRAMES_PER_KEY).clamp(1, MAX_KEYS);
        let fit = |key: usize| {
            let scene = self.scene(key * steps / spans);
            let survey = Survey::new(&renderer.workshop, &scene.view(), Some(scene.max_iter))?;
            Ok(colors
                .palette
                .fit(&survey, scene.framing().zoom().to_wide()))
        };
        let keys: Vec<(f64, f64)> = (0..=spans).map(fit).collect::<Result<_>>()?;

        let last_scale = colors.scale;
        for index in (0..steps).rev() {
            let place = (index * spans) as f64 / steps as f64;
            let ([before, after], t) = (
                [0, 1].map(|next| keys[place as usize + next]),
                place.fract(),
            );
            let fitted = before.0 * (after.0 / before.0).powf(t);
            let scale = (last_scale * fitted / keys[spans].0).clamp(last_scale, 1.0);
            let scale = short_scale(scale, 6);
            let middle = before.1 + (after.1 - before.1) * t;
            colors.offset = short_offset(colors.offset + middle / colors.scale - middle / scale);
            colors.scale = scale;
            self.colors[index] = (colors.scale, colors.offset);
        }
        Ok(())
    }
}
