//! The keys of `fractals zoom`: their times, what they take from files, and messages that name them.
//!
//! A key's settings are *typed* among its options, or *brought* by its `--from`, which takes them from
//! those that are *stored* in the file. A setting is *said* if it has a value, or is asked to be automatic.

use julia::internal::{Conflict, Ending, TourError, is_said, only, parse, plan_tour};
use julia::{Error, Film, Key, Renderer, Settings};

use crate::Failure;
use crate::length::{MAX_SECONDS, frames_in};
use crate::options::Options;

/// The settings of a key that `--from` always brings, whatever was given for the whole film.
const VIEW: [&str; 5] = ["center", "zoom", "rotate", "stretch", "c"];

/// The settings that `--from` never brings to a key.
const SIZE: [&str; 5] = ["width", "height", "rows", "samples", "axes"];

/// The settings that decide whether a file's colour scale, offset and curve still apply.
const COLORS: [&str; 2] = ["palette", "mapping"];

/// What any file means by leaving a setting out. A key must not inherit these from the one before it.
const UNSAID_VIEW: [(&str, &str); 3] = [("rotate", "0"), ("stretch", "none"), ("power", "2")];

/// What one of our PNGs means by leaving a setting out. Another program's file says nothing about these.
const UNSAID_LOOK: [(&str, &str); 5] = [
    ("inside", "black"),
    ("mapping", "auto"),
    ("color-curve", "auto"),
    ("shading", "none"),
    ("texture", "none"),
];

/// A film through keys, as the options describe it.
pub struct Tour {
    keys: Vec<TypedKey>,
    /// The options before the first key.
    film: Options,
    /// The settings of those options, with those of their `--from`.
    settings: Settings,
    ending: Ending,
}

/// A key, with the options that it came from.
struct TypedKey {
    options: Options,
    seconds: f64,
    frame: usize,
    /// The settings among its options.
    typed: Settings,
    /// The settings that it takes from its `--from`, apart from those that are typed.
    brought: Settings,
    /// The angle in its file, if another turn of that angle was brought.
    stored_angle: Option<f64>,
}

impl Tour {
    /// `film` has the options of the whole film, which gave `settings`. Each of `keys` has one `--at`
    /// or `--after`, and the options that follow it.
    pub fn new(
        film: &Options,
        keys: &[Options],
        settings: &Settings,
        fps: f64,
        ending: Ending,
    ) -> Result<Tour, Failure> {
        let mut tour = Tour {
            keys: Vec::new(),
            film: film.clone(),
            settings: settings.clone(),
            ending,
        };
        let for_whole_film = film.given_settings()?;
        let mut angle = angle_in(settings).unwrap_or(0.0);
        for (index, options) in keys.iter().enumerate() {
            let mut key = tour
                .read_key(options, &for_whole_film, fps, index + 1 == keys.len())
                .map_err(|error| options.locate(error.into()))?;
            if let Some(stored) = angle_in(&key.brought).filter(|_| index > 0) {
                let nearest = nearest_turn(stored, angle);
                key.brought.set("rotate", nearest)?;
                key.stored_angle = Some(stored).filter(|&stored| stored != nearest);
            }
            angle = angle_in(&key.changes()).unwrap_or(angle);
            tour.keys.push(key);
        }
        Ok(tour)
    }

    /// Gives each key the very angle that its file stores, in place of the nearest turn. Earlier releases did so,
    /// and their folders of frames must still be finished. Returns whether any key has changed.
    pub fn take_stored_angles(&mut self) -> Result<bool, Error> {
        let mut has_changed = false;
        for key in &mut self.keys {
            if let Some(stored) = key.stored_angle.take() {
                key.brought.set("rotate", stored)?;
                has_changed = true;
            }
        }
        Ok(has_changed)
    }

    /// Reads the next key. `for_whole_film` has the settings that were typed before the first key.
    fn read_key(
        &self,
        options: &Options,
        for_whole_film: &Settings,
        fps: f64,
        is_last: bool,
    ) -> Result<TypedKey, Error> {
        let flag = if options.has("after") { "after" } else { "at" };
        let time = options.parsed(flag, |text| {
            let seconds = self.seconds_of_next(flag, text)?;
            Ok((seconds, self.frame_of_next(seconds, fps, is_last)?))
        })?;
        let (seconds, frame) = time.unwrap_or_default();
        if let Some(max_iter) = options.text("max-iter").filter(|_| frame > 0) {
            let reason =
                "a film has one max-iter for all its frames. Give it before the first --at";
            return Err(Error::setting("max-iter", max_iter, reason));
        }
        let typed = options.given_settings()?;
        let brought = match options.stored_settings(&typed)? {
            Some(stored) => brought_by(stored, &typed, for_whole_film)?,
            None => Settings::default(),
        };
        Ok(TypedKey {
            stored_angle: None,
            options: options.clone(),
            seconds,
            frame,
            typed,
            brought,
        })
    }

    /// The time of the next key, whose `flag` is `at` or `after`, and has the value `text`.
    fn seconds_of_next(&self, flag: &str, text: &str) -> Result<f64, String> {
        /// A sum of times is rounded to this part of a second, so that 0.1 after 0.2 is 0.3.
        const STEPS_PER_SECOND: f64 = 1e9;
        let given = parse::seconds(text, 0.0..=MAX_SECONDS)?;
        let Some(earlier) = self.keys.last().map(|key| key.seconds) else {
            if given > 0.0 {
                return Err("the first key must be --at 0".into());
            }
            return Ok(0.0);
        };
        if flag == "after" {
            Ok(((earlier + given) * STEPS_PER_SECOND).round() / STEPS_PER_SECOND)
        } else if given > earlier {
            Ok(given)
        } else {
            Err(format!(
                "keys must be in order of time, and this one follows the key at {earlier} s"
            ))
        }
    }

    /// The frame of the next key, which is at this time.
    fn frame_of_next(&self, seconds: f64, fps: f64, is_last: bool) -> Result<usize, String> {
        let mut frame = frames_in(seconds, fps)?;
        // The last key's time is the film's length, so the last frame comes just before it.
        if is_last && self.ending == Ending::Stop {
            frame = frame.saturating_sub(1);
        }
        match self.keys.last() {
            _ if self.keys.len() == Film::MAX_KEYS => {
                Err(format!("the limit is {} keys", Film::MAX_KEYS))
            }
            None if is_last => Err("a second key must give the film's length".into()),
            Some(earlier) if frame <= earlier.frame => Err(format!(
                "at --fps {fps} it falls on the same frame as the key at {} s",
                earlier.seconds
            )),
            _ => Ok(frame),
        }
    }

    /// The number of frames in the film.
    pub fn frames(&self) -> usize {
        self.ending.frames(self.keys[self.keys.len() - 1].frame)
    }

    /// The time of each key, in seconds.
    pub fn times(&self) -> Vec<f64> {
        self.keys.iter().map(|key| key.seconds).collect()
    }

    /// The first value that the film or any key has for a setting.
    pub fn first_value(&self, name: &str) -> Option<String> {
        self.all_changes()
            .iter()
            .find_map(|changes| changes.get(name))
    }

    pub fn plan(&self, renderer: &Renderer) -> Result<Film, Error> {
        let keys: Vec<Key> = self
            .keys
            .iter()
            .zip(self.all_changes())
            .map(|(key, changes)| Key::new(key.frame, changes))
            .collect();
        plan_tour(renderer, &keys, self.ending).map_err(|error| match error {
            TourError::Conflict(conflict) => self.refusal(&conflict),
            TourError::Other(error) => error,
        })
    }

    /// What each key changes. The first key also gets the settings of the whole film.
    ///
    /// If a later key's `--from` is the first to give a palette, the first key takes that palette and the
    /// file's inside colour. If it is the first to give the set, the first key takes the file's c.
    fn all_changes(&self) -> Vec<Settings> {
        let mut all: Vec<Settings> = self.keys.iter().map(TypedKey::changes).collect();
        all[0] = all[0].clone().over(self.settings.clone());
        let first_to_say = |name: &str| all.iter().position(|changes| is_said(changes, name));
        let mut inherited = Settings::default();
        // The inside's colour comes only with the palette, and c only with the set.
        for (name, companion) in [("palette", "palette"), ("inside", "palette"), ("c", "set")] {
            if let Some(index @ 1..) = first_to_say(name)
                && first_to_say(companion) == Some(index)
            {
                inherited = only(self.keys[index].brought.clone(), |setting| setting == name)
                    .over(inherited);
            }
        }
        all[0] = inherited.over(all[0].clone());
        all
    }

    /// The error for a conflict, which names both keys, and any file that brought a value.
    fn refusal(&self, conflict: &Conflict) -> Error {
        conflict.error(|index| {
            let (origin, options) = self.source_of(conflict.name, index);
            // At a loop's seam, name the first and the last key. Otherwise name the key that gave the value.
            let named = if conflict.is_at_seam { index } else { origin };
            let key = format!("the key at {} s", self.keys[named].seconds);
            match options.source().filter(|_| !options.has(conflict.name)) {
                Some(file) => format!("{key} (from {})", file.display()),
                None => key,
            }
        })
    }

    /// The index of the key that gave the key `index` its value of a setting, and the options that did so.
    fn source_of(&self, name: &str, index: usize) -> (usize, &Options) {
        let says = |key: &TypedKey| {
            let changes = key.changes();
            is_said(&changes, name) || name == "mapping" && is_said(&changes, "palette")
        };
        match self.keys[..=index].iter().rposition(says) {
            Some(origin) => (origin, &self.keys[origin].options),
            None => (0, &self.film),
        }
    }
}

impl TypedKey {
    /// All that the key changes in the one before it.
    fn changes(&self) -> Settings {
        self.typed.clone().over(self.brought.clone())
    }
}

/// What a key takes from the `stored` settings of its `--from`, beside those that are `typed` in it.
/// The settings that were typed `for_whole_film` stay, apart from the view.
fn brought_by(
    stored: Settings,
    typed: &Settings,
    for_whole_film: &Settings,
) -> Result<Settings, Error> {
    // Of the files that hold a view, only our PNGs bring a palette.
    let is_our_png = is_said(&stored, "palette");
    let unsaid_look = if is_our_png { &UNSAID_LOOK[..] } else { &[] };
    let mut unsaid = Settings::default();
    for (name, value) in UNSAID_VIEW.iter().chain(unsaid_look) {
        unsaid.set(name, value)?;
    }
    // `over` discards the file's scale, offset or curve where another mapping or view outdates them.
    let film_colors = only(for_whole_film.clone(), |name| COLORS.contains(&name));
    let own_picture = only(typed.clone(), |name| {
        COLORS.contains(&name) || VIEW.contains(&name)
    });
    let stored = own_picture.over(film_colors.over(stored));

    let is_brought = |name: &str| {
        let is_left_to_keys = VIEW.contains(&name) || !is_said(for_whole_film, name);
        is_left_to_keys && !SIZE.contains(&name) && !is_said(typed, name)
    };
    Ok(only(stored.centered().over(unsaid), is_brought))
}

/// The rotation that some settings give, in degrees.
fn angle_in(settings: &Settings) -> Option<f64> {
    settings.get("rotate")?.parse().ok()
}

/// The angle that shows the same picture as `degrees`, and is nearest to `earlier`.
/// Of two that are equally near, it is the one nearer to `degrees`.
fn nearest_turn(degrees: f64, earlier: f64) -> f64 {
    let turns = (earlier - degrees) / 360.0;
    degrees + 360.0 * (turns.abs() - 0.5).ceil().copysign(turns)
}
