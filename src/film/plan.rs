//! The frames of a flight into a scene.

use super::grading::{Grades, grade};
use super::path::Path;
use crate::render::Renderer;
use crate::settings::{Scene, Settings, parse};
use crate::support::error::{Error, Result};

/// A survey misses the slowest points, so a key frame takes this many times the steps that it advises.
const ROOM: u64 = 4;

/// A zoom that ends on a given scene. All frames have one max-iter.
#[derive(Debug, Clone)]
pub struct Film {
    pub(super) path: Path,
    pub(super) grades: Grades,
}

impl Film {
    /// The most frames: their numbers have five digits.
    pub const MAX_FRAMES: usize = 100_000;

    /// Plans a steady flight to the scene of `settings`: from the whole set, or from `start_zoom`.
    /// Draw its frames with the same renderer, which now has their reference orbit.
    pub fn new(
        renderer: &Renderer,
        settings: &Settings,
        frames: usize,
        start_zoom: Option<&str>,
    ) -> Result<Film> {
        Film::eased(renderer, settings, frames, start_zoom, 0.0)
    }

    /// Like [`new`](Self::new), but the flight gathers speed over a first share of its frames, and
    /// comes to rest over a last one. `ease` is that share, from 0 to 0.5.
    ///
    /// ```
    /// let mut settings = julia::Settings::default();
    /// settings.set("zoom", 256)?.set("max-iter", 100)?;
    /// let film = julia::Film::eased(&julia::Renderer::new()?, &settings, 5, None, 0.5)?;
    /// let zoom = |index| film.frame(index)?.settings().get("zoom");
    /// assert_eq!([1, 2, 3].map(|index| zoom(index).unwrap()), ["2", "16", "128"]);
    /// # Ok::<(), julia::Error>(())
    /// ```
    pub fn eased(
        renderer: &Renderer,
        settings: &Settings,
        frames: usize,
        start_zoom: Option<&str>,
        ease: f64,
    ) -> Result<Film> {
        if !(0.0..=0.5).contains(&ease) {
            return Err(Error::setting(
                "ease",
                ease,
                "expected a share from 0 to 0.5",
            ));
        }
        if !(1..=Film::MAX_FRAMES).contains(&frames) {
            return Err(Error::Failed(format!(
                "a film has from 1 to {} frames, not {frames}",
                Film::MAX_FRAMES
            )));
        }
        let start =
            |text| parse::zoom(text).map_err(|reason| Error::setting("start-zoom", text, reason));
        let start_zoom = start_zoom.map(start).transpose()?;
        let mut path = Path::new(renderer.resolve(settings)?, frames, start_zoom, ease);
        let grades = grade(&renderer.context, &mut path, settings)?;
        // The deepest frame's reference orbit serves all the others.
        renderer
            .context
            .sampler(&path.scene(path.deepest()).view(), path.last.max_iter)?;
        Ok(Film { path, grades })
    }

    /// The max-iter of a video's key frame, whose frames are 2 to this power times as wide as the last,
    /// or up to twice that. Early keys need far fewer steps than the end of a deep film does.
    /// A max-iter that was given is never lowered.
    pub(super) fn max_iter_of_level(&self, doublings: f64) -> u64 {
        let needs = &self.grades.needs;
        let place_among_needs = |doublings: f64| {
            let progress = 1.0 - doublings / self.path.doublings;
            self.path.time(progress) * (needs.len() as f64 - 1.0)
        };
        // A key fades into the next, so it is seen a little beyond its own frames.
        let narrowest = place_among_needs(doublings - 0.5);
        let widest = place_among_needs(doublings + 1.0);
        let first = narrowest.min(widest) as usize;
        let last = narrowest.max(widest).ceil() as usize;
        let around = needs.iter().take(last + 1).skip(first);
        let need = around.max().map_or(u64::MAX, |need| ROOM * need);
        need.min(self.path.last.max_iter)
    }

    /// One frame, counted from 0.
    pub fn frame(&self, index: usize) -> Option<Scene> {
        let mapping = self.grades.colors.get(index)?.mapping;
        Some(Scene {
            color_scale: mapping.scale,
            color_offset: mapping.offset,
            ..self.path.scene(index)
        })
    }
}
