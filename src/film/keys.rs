//! The keys of a tour: from what each one changes to its whole scene, and what they must agree on.

use std::fmt;

use crate::paint::Mapping;
use crate::render::Renderer;
use crate::settings::motion::{Around, Moment};
use crate::settings::{Choice, Scene, Settings, is_said};
use crate::support::error::{Error, Result, quoted};

/// The most keys in a film.
pub const MAX_KEYS: usize = 1000;

/// The settings that cannot move. The mapping cannot either, but [`fill_in_mapping`] handles it, because a
/// palette may imply it.
const FIXED: [&str; 11] = [
    "set", "power", "width", "height", "im-axis", "coloring", "samples", "axes", "rows", "shading",
    "texture",
];

/// The settings of [`FIXED`] that a PNG omits at their default, so that a later key must not fill them in.
const LEFT_OUT_AT_DEFAULT: [&str; 3] = ["power", "shading", "texture"];

/// The settings that must be equal in the first and the last key of a loop. The rotation and the
/// numbers of the colours have rules of their own.
const SAME_AT_SEAM: [&str; 6] = ["c", "center", "zoom", "stretch", "palette", "inside"];

/// A number of turns or cycles counts as whole if it is this near to a whole number.
const WHOLE_TOLERANCE: f64 = 1e-6;

/// A frame of a film whose settings are given. The frames between two keys move from one to the other.
#[derive(Debug, Clone)]
pub struct Key {
    pub(super) frame: usize,
    changes: Settings,
}

/// What follows the last key of a tour.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Ending {
    /// The film ends on that key.
    Stop,
    /// That key is the first one again, and the film starts over in its place.
    Loop,
}

/// A setting in which two keys differ, although they must agree.
#[derive(Debug)]
pub struct Conflict {
    /// The setting's name.
    pub name: &'static str,
    /// The indices of the two keys.
    pub keys: [usize; 2],
    /// The setting's value in each key. `None` is a default that pictures do not store.
    pub values: [Option<String>; 2],
    /// Whether the keys are the ends of a loop. If not, they are neighbours, and the setting cannot move.
    pub is_at_seam: bool,
}

/// Why a tour cannot be planned.
#[derive(Debug)]
pub enum TourError {
    /// Two keys disagree. A caller that knows where their values came from can say so.
    Conflict(Conflict),
    /// Any other cause.
    Other(Error),
}

impl From<Error> for TourError {
    fn from(error: Error) -> TourError {
        TourError::Other(error)
    }
}

impl Ending {
    /// The number of frames in a film whose last key is at the frame `last`.
    pub fn frames(self, last: usize) -> usize {
        match self {
            Ending::Stop => last.saturating_add(1),
            Ending::Loop => last,
        }
    }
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
        // When the view moves, the earlier key's automatic colours are chosen again.
        // Those of `gray` stay: beside the stored max-iter, a new scale would not be fitted to the view.
        if self.changes.moves_from(&earlier) && earlier_mapping != Mapping::Gray {
            earlier.reopen_automatic_colors();
        }
        let mut settings = self.changes.clone().over(earlier);
        // `classic` blends into the other palettes, although its own mapping is a slightly different one.
        if are_alike(earlier_mapping, settings.mapping()) && self.changes.mapping == Choice::Open {
            settings.mapping = Choice::Given(earlier_mapping);
        }
        settings
    }
}

fn are_alike(one: Mapping, other: Mapping) -> bool {
    one.is_logarithm() && other.is_logarithm()
}

impl Conflict {
    fn new(name: &'static str, keys: [usize; 2], scenes: &[Scene]) -> Conflict {
        let value = |key: usize| match name {
            "mapping" => Some(scenes[key].mapping.name().into()),
            _ => scenes[key].settings().get(name),
        };
        Conflict {
            name,
            keys,
            values: keys.map(value),
            is_at_seam: false,
        }
    }

    /// The error for this conflict. `describe` names the key with an index, as in "the key at frame 30".
    pub fn error<T: fmt::Display>(&self, describe: impl Fn(usize) -> T) -> Error {
        let keys = self.keys.map(describe);
        let name = self.name;
        // The message starts with the later key's value, if it has one.
        let blamed = usize::from(self.values[1].is_some());
        let other = 1 - blamed;
        let other_value = match &self.values[other] {
            Some(value) => format!("--{name} {}", quoted(value)),
            None => format!("no --{name}"),
        };
        let rule = match name {
            "rotate" if self.is_at_seam => {
                "A loop must end on its first key, or whole turns from it"
            }
            "color-offset" if self.is_at_seam => {
                "A loop must end on its first key, or whole cycles from it"
            }
            _ if self.is_at_seam => {
                "A loop must end on its first key: give the last key all of its values again"
            }
            "mapping" => {
                "A --palette can blend only within one mapping. Give one for the whole film, such as --mapping log"
            }
            "set" | "power" => "That cannot change within a film",
            _ => "That cannot change within a film. Give it once, for the whole film",
        };
        let reason = format!(
            "{} has this value, but {} has {other_value}. {rule}",
            keys[blamed], keys[other]
        );
        Error::setting(
            name,
            self.values[blamed].as_deref().unwrap_or_default(),
            reason,
        )
    }
}

/// Checks the number of keys, and their frames.
pub fn check_frames(keys: &[Key]) -> Result<()> {
    let count = keys.len();
    let problem = if !(2..=MAX_KEYS).contains(&count) {
        format!("a film has from 2 to {MAX_KEYS} keys, not {count}")
    } else if keys[0].frame != 0 {
        format!("the first key must be at frame 0, not {}", keys[0].frame)
    } else if let Some(pair) = keys.windows(2).find(|pair| pair[0].frame >= pair[1].frame) {
        format!(
            "keys must be in order, but one at frame {} follows one at frame {}",
            pair[1].frame, pair[0].frame
        )
    } else {
        return Ok(());
    };
    Err(Error::Failed(problem))
}

/// All the settings of each key. A setting that cannot move takes its value from the first key that has one.
pub fn settings_of(keys: &[Key]) -> Result<Vec<Settings>> {
    let mut first = keys[0].changes.clone();
    // A stored picture means the default by what it leaves out, its mapping included.
    let is_stored = first.is_whole_picture();
    for name in FIXED {
        if let Some(value) = keys.iter().find_map(|key| key.changes.get(name))
            && !is_said(&first, name)
            && !(is_stored && LEFT_OUT_AT_DEFAULT.contains(&name))
        {
            first.set(name, value)?;
        }
    }
    let mut all = vec![first];
    for key in &keys[1..] {
        all.push(key.settings_after(all[all.len() - 1].clone()));
    }

    if !is_stored {
        fill_in_mapping(keys, &mut all);
    }
    Ok(all)
}

/// Gives the earlier keys the mapping of the first key that says one. `all` has the settings of each key.
///
/// A mapping that is named applies to all earlier keys. One that a palette implies applies only to those
/// that have no palette, or whose palette has nearly the same mapping.
fn fill_in_mapping(keys: &[Key], all: &mut [Settings]) {
    let says_mapping = |key: &Key| key.changes.mapping != Choice::Open;
    if let Some(index) = keys.iter().position(says_mapping) {
        let mapping = all[index].mapping();
        let is_named = keys[index].changes.mapping.is_given();
        for earlier in &mut all[..index] {
            if is_named || !earlier.palette.is_given() || are_alike(earlier.mapping(), mapping) {
                earlier.mapping = Choice::Given(mapping);
            }
        }
    }
}

/// The scene of each key, which has these `settings`. The keys are checked before any view is surveyed.
pub fn scenes_of(
    renderer: &Renderer,
    settings: &[Settings],
) -> std::result::Result<Vec<Scene>, TourError> {
    let outlines: Vec<Scene> = settings
        .iter()
        .map(Settings::outline)
        .collect::<Result<_>>()?;
    for (index, leg) in outlines.windows(2).enumerate() {
        check_view(&leg[0], &leg[1])?;
        if let Some(name) = immovable_difference(&leg[0], &leg[1]) {
            let conflict = Conflict::new(name, [index, index + 1], &outlines);
            return Err(TourError::Conflict(conflict));
        }
    }

    let mut scenes: Vec<Scene> = Vec::new();
    for (index, own) in settings.iter().enumerate() {
        scenes.push(match scenes.last() {
            Some(held) if *own == settings[index - 1] => held.clone(),
            _ => renderer.resolve(own)?,
        });
    }
    Ok(scenes)
}

/// Refuses a leg whose view the camera cannot move.
fn check_view(from: &Scene, to: &Scene) -> Result<()> {
    let refusal = |name: &str, reason: &str| {
        let value = [to, from].iter().find_map(|key| key.settings().get(name));
        Err(Error::setting(name, value.unwrap_or_default(), reason))
    };
    if from.bounds.is_some() || to.bounds.is_some() {
        refusal("bounds", "a key needs --center and --zoom instead")
    } else if from.axes && from.rotate != to.rotate {
        refusal("rotate", "--axes needs a picture that is not turned")
    } else {
        Ok(())
    }
}

/// The name of a setting that differs between two neighbouring keys, and cannot move.
fn immovable_difference(from: &Scene, to: &Scene) -> Option<&'static str> {
    // `Scene::between` names the first setting that it cannot move, at any moment.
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
    Scene::between(keys, halfway).err()
}

/// Makes the last of a loop's `scenes` an exact copy of the first, apart from whole turns and whole cycles
/// of colour. Fails if it is another picture. `settings` are those that the scenes were made from.
pub fn close_loop(
    scenes: &mut [Scene],
    settings: &[Settings],
) -> std::result::Result<(), TourError> {
    let last_index = scenes.len() - 1;
    let first = &scenes[0];
    let last = &scenes[last_index];
    let degrees = last.rotate - first.rotate;
    let cycles = match (first.intent.offset_shift, last.intent.offset_shift) {
        (Some(from), Some(to)) => to - from,
        _ => last.color_offset - first.color_offset,
    };
    let have_one_scale = first.color_scale == last.color_scale
        || first.intent.scale_factor.is_some()
            && first.intent.scale_factor == last.intent.scale_factor;

    // A stored picture's curve was fitted automatically, so it stands for the automatic one of the first key.
    let is_curve_chosen = settings[last_index].color_curve.is_given()
        && (settings[0].color_curve.is_given() || !settings[last_index].is_whole_picture());
    let have_one_curve = !is_curve_chosen || first.color_curve == last.color_curve;

    let is_whole = |number: f64| (number - number.round()).abs() < WHOLE_TOLERANCE;
    let [at_start, at_end] = [first, last].map(Scene::settings);
    let difference = SAME_AT_SEAM
        .into_iter()
        .find(|name| at_start.get(name) != at_end.get(name))
        .or((!is_whole(degrees / 360.0)).then_some("rotate"))
        .or((!have_one_curve).then_some("color-curve"))
        .or((!have_one_scale).then_some("color-scale"))
        .or((!is_whole(cycles)).then_some("color-offset"));
    if let Some(name) = difference {
        return Err(TourError::Conflict(Conflict {
            is_at_seam: true,
            ..Conflict::new(name, [0, last_index], scenes)
        }));
    }
    scenes[last_index] = after_laps(first, degrees, cycles.round());
    Ok(())
}

/// A loop's key as it comes round again: rotated by further `degrees`, and with its palette shifted by
/// further `cycles`.
pub fn after_laps(scene: &Scene, degrees: f64, cycles: f64) -> Scene {
    let mut scene = scene.clone();
    scene.rotate += degrees;
    scene.color_offset += cycles;
    if let Some(shift) = &mut scene.intent.offset_shift {
        *shift += cycles;
    }
    scene
}
