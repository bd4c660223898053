//! Planning a film, from one scene or from keys.

use super::flight::{Flight, zoom_of};
use super::grading::{Grades, grade};
use super::path::{Leg, Path};
use crate::engine::number::Decimal;
use crate::render::Renderer;
use crate::settings::motion::{Around, Moment};
use crate::settings::{Choice, Scene, Settings, parse};
use crate::support::error::{Error, Result};

/// A sequence of scenes: a dive into one, or a tour through [`Key`]s. All have one max-iter.
#[derive(Debug, Clone)]
pub struct Film {
    pub(super) path: Path,
    pub(super) grades: Grades,
}

/// A frame of a film whose settings are given. The frames between two keys move from one to the other.
#[derive(Debug, Clone)]
pub struct Key {
    frame: usize,
    changes: Settings,
}

impl Key {
    /// The key at this `frame`, counted from 0. It is the key before it, with `changes` laid
    /// [`over`](Settings::over) that. So a key with no changes is a hold.
    pub fn new(frame: usize, changes: Settings) -> Key {
        Key { frame, changes }
    }
}

impl Film {
    /// The most frames: their numbers have five digits.
    pub const MAX_FRAMES: usize = 100_000;

    /// The most keys.
    pub const MAX_KEYS: usize = 1000;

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
        let path = Path::dive(last, frames, start_zoom.as_ref(), ease);
        Film::graded(renderer, path, &[settings.clone(), settings.clone()])
    }

    /// Plans a film through two or more `keys`. The first is at frame 0, and the last ends the film.
    ///
    /// The centre, zoom, rotation, stretch, c, colour scale and colour offset can move, and one list
    /// of colours blends into another. Between distant views the camera zooms out, crosses and dives
    /// again. All frames get the highest max-iter that any key gives or needs. Any other change is
    /// refused.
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
        let numbers: Vec<usize> = keys.iter().map(|key| key.frame).collect();
        check_numbers(&numbers)?;
        let mut settings: Vec<Settings> = Vec::new();
        for key in keys {
            let earlier = settings.last().cloned().unwrap_or_default();
            settings.push(key.changes.clone().over(earlier));
        }
        let outlines = settings.iter().map(Settings::outline);
        let outlines: Vec<Scene> = outlines.collect::<Result<_>>()?;
        for leg in outlines.windows(2) {
            check_leg(&leg[0], &leg[1])?;
        }

        let mut scenes: Vec<Scene> = Vec::new();
        for (key, own) in settings.iter().enumerate() {
            scenes.push(match scenes.last() {
                Some(held) if *own == settings[key - 1] => held.clone(),
                _ => renderer.resolve(own)?,
            });
        }
        let max_iter = scenes.iter().fold(0, |most, key| key.max_iter.max(most));
        let differs = |own: &Settings| own.max_iter != settings[0].max_iter;
        if settings.iter().any(differs) {
            // The frames between the keys may need more than either.
            for own in &mut settings {
                own.max_iter = Choice::Auto;
            }
        }
        for scene in &mut scenes {
            scene.keep_colors_at(max_iter);
        }
        Film::graded(renderer, Path::through(scenes, &numbers), &settings)
    }

    /// `settings` are those of the path's keys.
    fn graded(renderer: &Renderer, mut path: Path, settings: &[Settings]) -> Result<Film> {
        let grades = grade(&renderer.context, &mut path, settings)?;
        let film = Film { path, grades };
        film.prepare_reference(renderer, 0)?;
        Ok(film)
    }

    /// Computes the reference orbit of the deepest view in line with a frame. That orbit serves all
    /// the frames on the way there, which would otherwise each need one with more digits.
    pub(super) fn prepare_reference(&self, renderer: &Renderer, index: usize) -> Result<()> {
        let (_, anchor) = self.path.camera(index);
        let mut deepest = &self.path.keys[anchor];
        if self.path.is_dive() && zoom_of(&self.path.keys[0]) > zoom_of(deepest) {
            deepest = &self.path.keys[0];
        }
        let context = &renderer.context;
        context.sampler(&deepest.view(), deepest.max_iter).map(drop)
    }

    /// One frame, counted from 0.
    pub fn frame(&self, index: usize) -> Option<Scene> {
        let scaling = self.grades.colors.get(index)?.scaling;
        Some(Scene {
            color_scale: scaling.scale,
            color_offset: scaling.offset,
            ..self.path.scene(index)
        })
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

/// How often the zoom doubles or halves in a dive to the scene of `settings`.
pub fn dive_doublings(settings: &Settings, start_zoom: Option<&str>) -> Result<f64> {
    let start_zoom = read_start_zoom(start_zoom)?;
    Ok(Flight::dive(&settings.outline()?, start_zoom.as_ref()).length())
}

/// The mean speed of a film's fastest leg, in doublings a frame.
pub fn fastest_leg(film: &Film) -> f64 {
    film.path.legs.iter().map(Leg::speed).fold(0.0, f64::max)
}

fn read_start_zoom(text: Option<&str>) -> Result<Option<Decimal>> {
    let read = |text| parse::zoom(text).map_err(|why| Error::setting("start-zoom", text, why));
    text.map(read).transpose()
}

fn check_length(frames: usize) -> Result<()> {
    if (1..=Film::MAX_FRAMES).contains(&frames) {
        return Ok(());
    }
    let most = Film::MAX_FRAMES;
    let problem = format!("a film has from 1 to {most} frames, not {frames}");
    Err(Error::Failed(problem))
}

/// Checks the frame numbers of the keys.
fn check_numbers(numbers: &[usize]) -> Result<()> {
    let count = numbers.len();
    let problem = if !(2..=Film::MAX_KEYS).contains(&count) {
        format!("a film has from 2 to {} keys, not {count}", Film::MAX_KEYS)
    } else if numbers[0] != 0 {
        format!("the first key must be at frame 0, not {}", numbers[0])
    } else if let Some(&[earlier, later]) = numbers.windows(2).find(|pair| pair[0] >= pair[1]) {
        format!("keys must be in order, but one at frame {later} follows one at frame {earlier}")
    } else {
        return check_length(numbers[count - 1].saturating_add(1));
    };
    Err(Error::Failed(problem))
}

/// Refuses a setting that differs between two neighbouring keys, and cannot move.
fn check_leg(from: &Scene, to: &Scene) -> Result<()> {
    let refusal = |name: &str, reason: &str| {
        let value = [to, from].iter().find_map(|key| key.settings().get(name));
        Error::setting(name, value.unwrap_or_default(), reason)
    };
    if from.bounds.is_some() || to.bounds.is_some() {
        return Err(refusal("bounds", "a key needs --center and --zoom instead"));
    }
    if from.axes && from.rotate != to.rotate {
        let reason = "--axes needs a picture that is not turned";
        return Err(refusal("rotate", reason));
    }
    let keys = Around {
        earlier: from,
        from,
        to,
        later: to,
    };
    let halfway = Moment {
        time: 0.5,
        earlier: None,
        later: None,
    };
    Scene::between(keys, halfway).map(drop).map_err(|name| {
        let reason = match name {
            "palette" => "classic, cosine and gray cannot blend into another palette; lists of colours and the other named palettes can",
            _ => "it cannot change from one key to the next. Give it once, for the whole film",
        };
        refusal(name, reason)
    })
}
