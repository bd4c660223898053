//! The frames of a flight into a scene.

use super::grading;
use super::path::Path;
use crate::engine::Context;
use crate::paint::Mapping;
use crate::render::Renderer;
use crate::settings::{Scene, Settings, parse};
use crate::support::error::{Error, Result};

/// Chooses a path's max-iter, and returns each frame's colour scale and offset.
type Grading = fn(&Context, &mut Path, &Settings) -> Result<Vec<Mapping>>;

/// A zoom at a steady rate, which ends on a given scene. All frames have one max-iter.
#[derive(Debug, Clone)]
pub struct Film {
    pub(super) path: Path,
    /// Each frame's colour scale and offset.
    colors: Vec<Mapping>,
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
        Film::plan(
            renderer,
            settings,
            frames,
            start_zoom,
            grading::suit_all_frames,
        )
    }

    /// The film that the first release planned, whose max-iter and colours suit the last frame
    /// only. It serves to finish a folder of its frames.
    #[doc(hidden)]
    pub fn as_first_released(
        renderer: &Renderer,
        settings: &Settings,
        frames: usize,
        start_zoom: Option<&str>,
    ) -> Result<Film> {
        Film::plan(
            renderer,
            settings,
            frames,
            start_zoom,
            grading::suit_last_frame,
        )
    }

    fn plan(
        renderer: &Renderer,
        settings: &Settings,
        frames: usize,
        start_zoom: Option<&str>,
        grade: Grading,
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
        let mut path = Path::new(renderer.resolve(settings)?, frames, start_zoom);
        let colors = grade(&renderer.context, &mut path, settings)?;
        // The deepest frame's reference orbit serves all the others.
        renderer
            .context
            .sampler(&path.scene(path.deepest()).view(), path.last.max_iter)?;
        Ok(Film { path, colors })
    }

    /// One frame, counted from 0.
    pub fn frame(&self, index: usize) -> Option<Scene> {
        let mapping = self.colors.get(index)?;
        Some(Scene {
            color_scale: mapping.scale,
            color_offset: mapping.offset,
            ..self.path.scene(index)
        })
    }
}
