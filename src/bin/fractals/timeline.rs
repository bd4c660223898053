//! The options of `fractals zoom` that say what happens when: those of a dive, or the keys of a tour.

use julia::internal::{Ending, dive_doublings, leg_speeds, parse};
use julia::{Error, Film, Renderer, Settings};

use crate::length::{MAX_SECONDS, frames_in};
use crate::options::Options;
use crate::pace::TimedBy;
use crate::tour::Tour;
use crate::{Failure, pace};

/// The options that shape a plain dive. A film with keys has no use for them.
const DIVE_FLAGS: [&str; 4] = ["seconds", "speed", "ease", "start-zoom"];

/// The length of a dive, in seconds, if no option gives it.
const DEFAULT_SECONDS: f64 = 10.0;

/// A film as its options describe it, before any view has been looked at.
pub enum Timeline {
    Dive(Dive),
    Tour(Box<Tour>),
}

/// A flight into one picture.
pub struct Dive {
    frames: usize,
    start_zoom: Option<String>,
    /// The share of the duration that is spent gathering speed. The same share is spent coming to rest.
    ease: f64,
    timed_by: TimedBy,
}

impl Timeline {
    /// `film` has the options of the whole film, which gave `settings`. Each of `keys` has one `--at`
    /// or `--after`, and the options that follow it.
    pub fn new(
        film: &Options,
        keys: &[Options],
        settings: &Settings,
        fps: f64,
    ) -> Result<Timeline, Failure> {
        let ending = film.parsed("loop", |text| {
            match parse::choice(text, &[("yes", Ending::Loop), ("no", Ending::Stop)])? {
                Ending::Loop if keys.is_empty() => {
                    Err("a loop needs keys, such as --at 0 --at 8 --rotate 360".into())
                }
                ending => Ok(ending),
            }
        })?;
        if keys.is_empty() {
            return Ok(Timeline::Dive(Dive::new(film, settings, fps)?));
        }
        if let Some(flag) = DIVE_FLAGS.iter().find(|flag| film.has(flag)) {
            let message = format!(
                "--{flag} is for a plain dive. With --at, the keys give the times and the views"
            );
            return Err(Failure::Usage(message).at(film.place_of(flag)));
        }
        let tour = Tour::new(film, keys, settings, fps, ending.unwrap_or(Ending::Stop))?;
        Ok(Timeline::Tour(Box::new(tour)))
    }

    /// The number of frames in the film.
    pub fn frames(&self) -> usize {
        match self {
            Timeline::Dive(dive) => dive.frames,
            Timeline::Tour(tour) => tour.frames(),
        }
    }

    /// Plans the film. `settings` are those that the timeline was made with.
    pub fn plan(&self, renderer: &Renderer, settings: &Settings) -> Result<Film, Error> {
        match self {
            Timeline::Dive(dive) => dive.plan(renderer, settings),
            Timeline::Tour(tour) => tour.plan(renderer),
        }
    }

    /// A warning with advice, if the planned `film` is too fast to watch.
    pub fn speed_warning(&self, film: &Film, fps: f64) -> Option<String> {
        if (self.frames() as f64) < pace::MIN_SECONDS_TO_WARN * fps {
            return None;
        }
        let legs = leg_speeds(film);
        match self {
            Timeline::Dive(dive) => pace::of_dive(legs.first()?, fps, dive.timed_by),
            Timeline::Tour(tour) => pace::of_tour(&legs, &tour.times(), fps),
        }
    }
}

impl Dive {
    fn new(options: &Options, settings: &Settings, fps: f64) -> Result<Dive, Error> {
        let start_zoom = options.text("start-zoom").map(String::from);
        let given = options.parsed("seconds", |text| parse::seconds(text, 0.001..=MAX_SECONDS))?;
        let speed = options.parsed("speed", |text| parse::number(text, 0.001..=1000.0))?;
        let ease_up_to = |most: f64, why: &str| {
            let ease = options.parsed("ease", |text| {
                parse::seconds(text, 0.0..=most).map_err(|expected| format!("{expected}, {why}"))
            })?;
            Ok::<_, Error>(ease.unwrap_or(0.0))
        };
        let (flag, seconds, ease) = match (given, speed) {
            (Some(_), Some(speed)) => {
                let reason = "give either --speed or --seconds";
                return Err(Error::setting("speed", speed, reason));
            }
            (None, Some(speed)) => {
                let steady = dive_doublings(settings, start_zoom.as_deref())? / speed;
                let ease = ease_up_to(
                    steady,
                    "which is the time of the whole dive at this --speed",
                )?;
                // Gathering speed and coming to rest each lose half of their time.
                ("speed", steady + ease, ease)
            }
            (given, None) => {
                let seconds = given.unwrap_or(DEFAULT_SECONDS);
                (
                    "seconds",
                    seconds,
                    ease_up_to(seconds / 2.0, "which is half of --seconds")?,
                )
            }
        };
        let frames = frames_in(seconds, fps)
            .map_err(|why| Error::setting(flag, speed.unwrap_or(seconds), why))?;
        Ok(Dive {
            frames: frames.max(if speed.is_some() { 2 } else { 1 }),
            start_zoom,
            ease: if ease > 0.0 { ease / seconds } else { 0.0 },
            timed_by: if speed.is_some() {
                TimedBy::Speed
            } else {
                TimedBy::Seconds
            },
        })
    }

    /// Plans the flight to the picture of `settings`, and refuses one that goes nowhere.
    fn plan(&self, renderer: &Renderer, settings: &Settings) -> Result<Film, Error> {
        let start_zoom = self.start_zoom.as_deref();
        let film = Film::eased(renderer, settings, self.frames, start_zoom, self.ease)?;
        let view = |index| {
            let settings = film
                .frame(index)
                .map(|scene| scene.settings().centered())
                .unwrap_or_default();
            ["center", "zoom"].map(|name| settings.get(name).unwrap_or_default())
        };
        if self.frames > 1 && view(0) == view(self.frames - 1) {
            let [_, zoom] = view(0);
            let reason = "the film would start where it ends. \
                Say where to fly, with --center and --zoom or with --from";
            return Err(Error::setting("zoom", zoom, reason));
        }
        Ok(film)
    }
}
