//! The options of `fractals zoom` that say what happens when: a dive's, or the keys of `--at`.

use julia::internal::{dive_doublings, is_said, only, parse};
use julia::{Error, Film, Key, Renderer, Settings};

use crate::Failure;
use crate::options::Options;

/// The options that shape a plain dive. A film with keys has no use for them.
const DIVE_FLAGS: [&str; 4] = ["seconds", "speed", "ease", "start-zoom"];

/// The longest film, in seconds.
const MAX_SECONDS: f64 = 1e6;

/// The settings of a key that `--from` always brings, whatever was given for the whole film.
const VIEW: [&str; 5] = ["center", "zoom", "rotate", "stretch", "c"];

/// The settings that `--from` never brings to a key.
const SIZE: [&str; 5] = ["width", "height", "rows", "samples", "axes"];

/// What a file means by leaving a setting out. A key must not inherit these from the one before it.
const UNSAID: [(&str, &str); 8] = [
    ("inside", "black"),
    ("mapping", "auto"),
    ("color-curve", "auto"),
    ("rotate", "0"),
    ("stretch", "none"),
    ("power", "2"),
    ("shading", "none"),
    ("texture", "none"),
];

pub struct Timeline {
    pub frames: usize,
    story: Story,
}

enum Story {
    Dive {
        start_zoom: Option<String>,
        /// As a share of the film.
        ease: f64,
    },
    Keys(Vec<Key>),
}

impl Timeline {
    /// `film` has the options before the first `--at`, which gave `settings`. Each of `keys` has one `--at`
    /// and the options after it.
    pub fn new(
        film: &Options,
        keys: &[Options],
        settings: &Settings,
        fps: f64,
    ) -> Result<Timeline, Failure> {
        if keys.is_empty() {
            Ok(Timeline::dive(film, settings, fps)?)
        } else if let Some(flag) = DIVE_FLAGS.iter().find(|flag| film.has(flag)) {
            Err(Failure::Usage(format!(
                "--{flag} is for a plain dive. With --at, the keys give the times and the views"
            )))
        } else {
            Ok(Timeline::keyed(film, keys, settings, fps)?)
        }
    }

    fn dive(options: &Options, settings: &Settings, fps: f64) -> Result<Timeline, Error> {
        let start_zoom = options.text("start-zoom").map(String::from);
        let given = options.parsed("seconds", |text| parse::seconds(text, 0.001..=MAX_SECONDS))?;
        let speed = options.parsed("speed", |text| parse::number(text, 0.001..=1000.0))?;
        let (flag, seconds) = match (given, speed) {
            (Some(_), Some(speed)) => {
                let reason = "give either --speed or --seconds";
                return Err(Error::setting("speed", speed, reason));
            }
            (None, Some(speed)) => {
                // Gathering speed and coming to rest each lose half of their time.
                let ease =
                    options.parsed("ease", |text| parse::seconds(text, 0.0..=MAX_SECONDS))?;
                let doublings = dive_doublings(settings, start_zoom.as_deref())?;
                ("speed", doublings / speed + ease.unwrap_or(0.0))
            }
            (given, None) => ("seconds", given.unwrap_or(10.0)),
        };
        let refusal = |why| Error::setting(flag, speed.unwrap_or(seconds), why);
        let frames = frames_in(seconds, fps).map_err(refusal)?;
        let ease = options.parsed("ease", |text| {
            parse::seconds(text, 0.0..=seconds / 2.0)
                .map_err(|why| why + ", which is half of --seconds")
        })?;
        let ease = ease.filter(|&ease| ease > 0.0);
        let ease = ease.map_or(0.0, |ease| ease / seconds);
        Ok(Timeline {
            frames: frames.max(if speed.is_some() { 2 } else { 1 }),
            story: Story::Dive { start_zoom, ease },
        })
    }

    fn keyed(
        film: &Options,
        keys: &[Options],
        settings: &Settings,
        fps: f64,
    ) -> Result<Timeline, Error> {
        let numbers = frame_numbers(keys, fps)?;
        let given = film.given_settings()?;
        let mut list = Vec::new();
        for (key, &frame) in keys.iter().zip(&numbers) {
            let mut changes = key.given_settings()?;
            if let Some(max_iter) = key.text("max-iter").filter(|_| frame > 0) {
                let reason = "all frames have one. Give it before the first --at";
                return Err(Error::setting("max-iter", max_iter, reason));
            }
            if let Some(stored) = key.stored_settings(&changes)? {
                // The file's colours may not suit the film's mapping, or the key's own view.
                let stored = only(given.clone(), |name| name == "mapping").over(stored);
                let stored = only(changes.clone(), |name| {
                    name == "mapping" || VIEW.contains(&name)
                })
                .over(stored);
                changes = changes.over(view_and_colors(stored, &given)?);
            }
            if frame == 0 {
                changes = changes.over(settings.clone());
            }
            list.push(Key::new(frame, changes));
        }
        Ok(Timeline {
            frames: numbers[numbers.len() - 1] + 1,
            story: Story::Keys(list),
        })
    }

    pub fn is_dive(&self) -> bool {
        matches!(self.story, Story::Dive { .. })
    }

    pub fn plan(&self, renderer: &Renderer, settings: &Settings) -> Result<Film, Error> {
        match &self.story {
            Story::Dive { start_zoom, ease } => {
                let start_zoom = start_zoom.as_deref();
                Film::eased(renderer, settings, self.frames, start_zoom, *ease)
            }
            Story::Keys(keys) => Film::from_keys(renderer, keys),
        }
    }
}

/// The number of frames in a film of this length.
fn frames_in(seconds: f64, fps: f64) -> Result<usize, String> {
    let frames = (seconds * fps).round() as usize;
    if frames > Film::MAX_FRAMES {
        let limit = format!("the limit is {}", Film::MAX_FRAMES);
        return Err(format!(
            "at --fps {fps} that is {frames} frames, and {limit}"
        ));
    }
    Ok(frames)
}

/// The frame of each key. The last key's time is the film's length, so it gets the frame just before that.
fn frame_numbers(keys: &[Options], fps: f64) -> Result<Vec<usize>, Error> {
    let mut numbers: Vec<usize> = Vec::new();
    let mut earlier = 0.0;
    for (place, key) in keys.iter().enumerate() {
        let is_last = place + 1 == keys.len();
        let read = |text: &str| {
            let seconds = parse::seconds(text, 0.0..=MAX_SECONDS)?;
            let frame = frames_in(seconds, fps)?.saturating_sub(usize::from(is_last));
            match numbers.last() {
                _ if place == Film::MAX_KEYS => {
                    Err(format!("the limit is {} keys", Film::MAX_KEYS))
                }
                None if seconds > 0.0 => Err("the first key must be --at 0".into()),
                None if is_last => Err("a second key must give the film's length".into()),
                Some(_) if seconds <= earlier => Err(format!(
                    "keys must be in order of time, and this one follows --at {earlier}"
                )),
                Some(&before) if frame <= before => Err(format!(
                    "at --fps {fps} it falls on the same frame as --at {earlier}"
                )),
                _ => Ok((seconds, frame)),
            }
        };
        if let Some((seconds, frame)) = key.parsed("at", read)? {
            earlier = seconds;
            numbers.push(frame);
        }
    }
    Ok(numbers)
}

/// What a key takes from the `stored` settings of its `--from`. What was `given` for the whole film stays.
fn view_and_colors(stored: Settings, given: &Settings) -> Result<Settings, Error> {
    let mut unsaid = Settings::default();
    for (name, value) in UNSAID {
        unsaid.set(name, value)?;
    }
    let is_brought =
        |name: &str| VIEW.contains(&name) || !SIZE.contains(&name) && !is_said(given, name);
    Ok(only(stored.centered().over(unsaid), is_brought))
}
