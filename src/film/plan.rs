//! Planning a film, from one scene or from keys.

use super::flight::Flight;
use super::grading::{Grading, Leeway, grade};
use super::joining::Grade;
use super::keys::{self, Ending, Key, TourError};
use super::limits::Limits;
use super::opening::color_opening;
use super::path::Path;
use crate::engine::number::Decimal;
use crate::render::Renderer;
use crate::settings::{Scene, Settings, parse};
use crate::support::error::{Error, Result};

/// A sequence of scenes: a dive into one, or a tour through [`Key`]s. All have one max-iter,
/// except that each frame of a ship takes its own if that is automatic.
#[derive(Debug, Clone)]
pub struct Film {
    pub(super) path: Path,
    pub(super) limits: Limits,
    /// The colours of each frame.
    pub(super) grades: Vec<Grade>,
    /// For each leg, what the settings leave open about its colours.
    pub(super) leeways: Vec<Leeway>,
}

impl Film {
    /// The most frames in a film. Their numbers have five digits.
    pub const MAX_FRAMES: usize = 100_000;

    /// The most keys in a film.
    pub const MAX_KEYS: usize = keys::MAX_KEYS;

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
            let reason = "expected a share from 0 to 0.5";
            return Err(Error::setting("ease", ease, reason));
        }
        check_length(frames)?;
        let start_zoom = read_start_zoom(start_zoom)?;
        let last = renderer.resolve(settings)?;
        let mut path = Path::dive(last, frames, start_zoom.as_ref(), ease);
        color_opening(renderer, &mut path, settings)?;
        let limits = Limits::new(std::slice::from_ref(settings), frames);
        Film::along(renderer, path, limits, &[0.0; 2])
    }

    /// Plans a film through two or more `keys`. The first is at frame 0, and the last ends the film.
    ///
    /// The centre, zoom, rotation, stretch, c and colours can move, and one palette blends into
    /// another. Between distant views the camera zooms out, crosses and dives again. The film gets
    /// the highest max-iter that any key gives or needs. Any other setting takes its value from the
    /// first key that has one, and a later key with another value is refused.
    ///
    /// ```
    /// use julia::{Film, Key, Renderer, Settings};
    ///
    /// let mut turned = Settings::default();
    /// turned.set("rotate", 720)?;
    /// let keys = [Key::new(0, Settings::default()), Key::new(8, turned)];
    /// let film = Film::from_keys(&Renderer::new()?, &keys)?;
    /// assert_eq!(film.frame(6).unwrap().settings().get("rotate").unwrap(), "540");
    /// assert!(film.frame(9).is_none());
    /// # Ok::<(), julia::Error>(())
    /// ```
    pub fn from_keys(renderer: &Renderer, keys: &[Key]) -> Result<Film> {
        plan_tour(renderer, keys, Ending::Stop).map_err(|error| by_frames(error, keys))
    }

    /// Like [`from_keys`](Self::from_keys), but for a film that repeats. The last key must be the first
    /// one again, apart from whole turns and whole cycles of colour. Its frame is left out, and the
    /// motion passes through it as through any other key.
    ///
    /// ```
    /// use julia::{Film, Key, Renderer, Settings};
    ///
    /// let mut turned = Settings::default();
    /// turned.set("rotate", 360)?;
    /// let keys = [Key::new(0, Settings::default()), Key::new(8, turned)];
    /// let film = Film::looped(&Renderer::new()?, &keys)?;
    /// assert_eq!(film.frame(7).unwrap().settings().get("rotate").unwrap(), "315");
    /// assert!(film.frame(8).is_none());
    /// # Ok::<(), julia::Error>(())
    /// ```
    pub fn looped(renderer: &Renderer, keys: &[Key]) -> Result<Film> {
        plan_tour(renderer, keys, Ending::Loop).map_err(|error| by_frames(error, keys))
    }

    /// Chooses the max-iter and each frame's colours for a `path`. `palette_shifts` has, for each key, the
    /// cycles by which it asks for the palette to be shifted.
    fn along(
        renderer: &Renderer,
        mut path: Path,
        mut limits: Limits,
        palette_shifts: &[f64],
    ) -> Result<Film> {
        let Grading { grades, leeways } = grade(renderer, &mut path, &mut limits, palette_shifts)?;
        let film = Film {
            path,
            limits,
            grades,
            leeways,
        };
        film.prepare_reference(renderer, 0)?;
        Ok(film)
    }

    /// Computes the reference orbit of the deep key on which a frame is centred. That orbit serves all the
    /// frames on the way there, which would otherwise each need one with more digits.
    pub(super) fn prepare_reference(&self, renderer: &Renderer, index: usize) -> Result<()> {
        let deepest = self.path.deepest_key(index);
        let context = &renderer.context;
        context.sampler(&deepest.view(), deepest.max_iter).map(drop)
    }

    /// The number of frames.
    pub fn frame_count(&self) -> usize {
        self.path.frames()
    }

    /// One frame, counted from 0.
    pub fn frame(&self, index: usize) -> Option<Scene> {
        if index >= self.frame_count() {
            return None;
        }
        let grade = &self.grades[index];
        let mut scene = self.path.scene(index);
        grade.apply_to(&mut scene);
        scene.max_iter = self.limits.of_frame(&self.path, index);
        Some(scene)
    }
}

/// Plans a film through `keys`, as [`Film::from_keys`] or [`Film::looped`] does.
pub fn plan_tour(
    renderer: &Renderer,
    keys: &[Key],
    ending: Ending,
) -> std::result::Result<Film, TourError> {
    keys::check_frames(keys)?;
    let numbers: Vec<usize> = keys.iter().map(|key| key.frame).collect();
    check_length(ending.frames(numbers[numbers.len() - 1]))?;
    let settings = keys::settings_of(keys)?;
    let mut scenes = keys::scenes_of(renderer, &settings)?;
    if ending == Ending::Loop {
        keys::close_loop(&mut scenes, &settings)?;
    }
    let path = Path::through(scenes, &numbers, ending);
    // An automatic offset follows the counts, so only its shift says how far the palette is to move.
    let palette_shifts: Vec<f64> = path
        .keys
        .iter()
        .map(|key| key.intent.offset_shift.unwrap_or(key.color_offset))
        .collect();
    let limits = Limits::new(&settings, path.last_index() + 1);
    Ok(Film::along(renderer, path, limits, &palette_shifts)?)
}

/// The error for a library's caller, which knows its `keys` by their frames.
fn by_frames(error: TourError, keys: &[Key]) -> Error {
    match error {
        TourError::Conflict(conflict) => {
            conflict.error(|index| format!("the key at frame {}", keys[index].frame))
        }
        TourError::Other(error) => error,
    }
}

/// Gets `renderer` ready to draw the frame `index` of a film, after the frame `previous`.
pub fn prepare_frame(
    film: &Film,
    renderer: &Renderer,
    previous: Option<usize>,
    index: usize,
) -> Result<()> {
    // The anchor's orbit serves only the frames that have its centre and its c.
    let served_by = |index| {
        let (_, anchor) = film.path.camera(index);
        let [frame, key] = [film.path.scene(index).view(), film.path.keys[anchor].view()];
        (frame.center == key.center && frame.c == key.c).then_some(anchor)
    };
    match served_by(index) {
        Some(anchor) if previous.and_then(served_by) != Some(anchor) => {
            film.prepare_reference(renderer, index)
        }
        _ => Ok(()),
    }
}

/// The number of times that the zoom doubles or halves in a dive to the scene of `settings`.
pub fn dive_doublings(settings: &Settings, start_zoom: Option<&str>) -> Result<f64> {
    let start_zoom = read_start_zoom(start_zoom)?;
    Ok(Flight::dive(&settings.outline()?, start_zoom.as_ref()).length())
}

fn read_start_zoom(text: Option<&str>) -> Result<Option<Decimal>> {
    text.map(|text| parse::zoom(text).map_err(|why| Error::setting("start-zoom", text, why)))
        .transpose()
}

fn check_length(frames: usize) -> Result<()> {
    if (1..=Film::MAX_FRAMES).contains(&frames) {
        return Ok(());
    }
    let most = Film::MAX_FRAMES;
    let problem = format!("a film has from 1 to {most} frames, not {frames}");
    Err(Error::Failed(problem))
}
