//! Planning a film, from one scene or from keys.

use super::flight::Flight;
use super::grading::{Leeway, LegColors};
use super::joining::Grade;
use super::limits::Limits;
use super::opening::color_opening;
use super::path::{Leg, Path};
use super::stops::Stops;
use crate::engine::number::Decimal;
use crate::paint::Mapping;
use crate::render::Renderer;
use crate::settings::motion::{Around, Moment};
use crate::settings::{Choice, Scene, Settings, parse};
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

    /// All the settings of this key, if the key before it has the `earlier` ones.
    fn settings_after(&self, mut earlier: Settings) -> Settings {
        let earlier_mapping = earlier.mapping();
        let has_earlier_key = self.frame > 0;
        // The stored numbers of a picture that is being left would not suit the new view.
        if self.changes.moves_from(&earlier) && earlier.mapping() != Mapping::Gray {
            earlier.reopen_automatic_colors();
        }
        let mut settings = self.changes.clone().over(earlier);
        // `classic` blends into the other palettes, although its own mapping is a slightly different one.
        let are_alike = earlier_mapping.is_logarithm() && settings.mapping().is_logarithm();
        if has_earlier_key && are_alike && settings.mapping == Choice::Open {
            settings.mapping = Choice::Given(earlier_mapping);
        }
        settings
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
        let mut path = Path::dive(last, frames, start_zoom.as_ref(), ease);
        color_opening(renderer, &mut path, settings)?;
        let limits = Limits::new(std::slice::from_ref(settings), frames);
        Film::along(renderer, path, limits, &[0.0; 2])
    }

    /// Plans a film through two or more `keys`. The first is at frame 0, and the last ends the film.
    ///
    /// The centre, zoom, rotation, stretch, c and colours can move, and one palette blends into
    /// another. Between distant views the camera zooms out, crosses and dives again. The film gets
    /// the highest max-iter that any key gives or needs. Any other change is refused, and so are keys
    /// whose mappings differ.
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
            settings.push(key.settings_after(earlier));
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
        let turns: Vec<f64> = scenes
            .iter()
            .map(|key| key.intent.offset_shift.unwrap_or(key.color_offset))
            .collect();
        let path = Path::through(scenes, &numbers);
        let limits = Limits::new(&settings, path.last_index() + 1);
        Film::along(renderer, path, limits, &turns)
    }

    /// Chooses the max-iter and each frame's colours for a `path`. `turns` has, for each key, the cycles
    /// by which it asks for the palette to be turned.
    fn along(
        renderer: &Renderer,
        mut path: Path,
        mut limits: Limits,
        turns: &[f64],
    ) -> Result<Film> {
        let mut surveyed = Vec::new();
        for (number, leg) in path.legs.iter().enumerate() {
            let is_needed =
                limits.is_automatic() || LegColors::new(&path, turns, number).need_stops();
            let mut stops = None;
            if is_needed && leg.duration() > 0 {
                let stops = stops.insert(Stops::survey(renderer, &path, number, limits.given())?);
                limits.add_leg(&path, number, stops);
            }
            surveyed.push(stops);
        }
        path.set_max_iter(limits.of_film(&path));

        let mut grades = Vec::new();
        let mut leeways = Vec::new();
        for (number, stops) in surveyed.iter().enumerate() {
            let colors = LegColors::new(&path, turns, number);
            let of_leg = colors.grades(stops.as_ref());
            leeways.push(colors.leeway(&of_leg));
            // The leg's first frame is the last of the leg before.
            grades.pop();
            grades.extend(of_leg);
        }
        let film = Film {
            path,
            limits,
            grades,
            leeways,
        };
        film.prepare_reference(renderer, 0)?;
        Ok(film)
    }

    /// Computes the reference orbit of the deepest view in line with a frame. That orbit serves all
    /// the frames on the way there, which would otherwise each need one with more digits.
    pub(super) fn prepare_reference(&self, renderer: &Renderer, index: usize) -> Result<()> {
        let deepest = self.path.deepest_key(index);
        let context = &renderer.context;
        context.sampler(&deepest.view(), deepest.max_iter).map(drop)
    }

    /// The number of frames.
    pub fn frame_count(&self) -> usize {
        self.grades.len()
    }

    /// One frame, counted from 0.
    pub fn frame(&self, index: usize) -> Option<Scene> {
        let grade = self.grades.get(index)?;
        let mut scene = self.path.scene(index);
        grade.apply_to(&mut scene);
        scene.max_iter = self.limits.of_frame(&self.path, index);
        Some(scene)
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
    if from.mapping != to.mapping {
        let reason = format!(
            "the key before it has the mapping {}, and a --palette can blend only within one mapping. \
            Give one --mapping for the whole film, before the first --at",
            from.mapping.name()
        );
        return Err(Error::setting("mapping", to.mapping.name(), reason));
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
    let reason = "it cannot change from one key to the next. Give it once, for the whole film";
    match Scene::between(keys, halfway) {
        Ok(_) => Ok(()),
        Err(name) => Err(refusal(name, reason)),
    }
}
