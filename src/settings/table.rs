//! The table of settings, and the two types that it makes: [`Settings`] and [`Scene`].

use std::ops::Range;

use super::framing::Bounds;
use super::intent::Intent;
use super::motion::{self, Around, Moment, by_the_film};
use super::{parse, point};
use crate::engine::number::Decimal;
use crate::engine::{Channel, MAX_POWER, Set, Stretch};
use crate::paint::{
    BLACK, Curve, LEAST_SCALE, MAX_SAMPLES, MOST_SCALE, Mapping, Palette, Rgb, Shading, Texture,
};

/// The most pixels along a side of a picture.
pub const MAX_SIDE: usize = 1_000_000;

const SETS: &[(&str, Set)] = &[
    ("mandelbrot", Set::Mandelbrot),
    ("julia", Set::Julia),
    ("burning-ship", Set::BurningShip),
    ("burning-ship-julia", Set::BurningShipJulia),
];
const IM_AXES: &[(&str, ImAxis)] = &[("up", ImAxis::Up), ("down", ImAxis::Down)];
const COLORINGS: &[(&str, Channel)] = &[("smooth", Channel::Smooth), ("bands", Channel::Whole)];
const SHADINGS: &[(&str, Shading)] = &[
    ("none", Shading::None),
    ("relief", Shading::Relief),
    ("distance", Shading::Distance),
];
const TEXTURES: &[(&str, Texture)] = &[("none", Texture::None), ("lines", Texture::Lines)];
const SWITCH: &[(&str, bool)] = &[
    ("yes", true),
    ("no", false),
    ("true", true),
    ("false", false),
];

/// Where the imaginary axis points in the picture.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ImAxis {
    Up,
    Down,
}

/// What has been said about one setting.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum Choice<T> {
    /// Nothing has been said, so a stored value may fill the setting.
    #[default]
    Open,
    /// The setting is to be automatic, whatever is stored.
    Auto,
    Given(T),
}

impl<T> Choice<T> {
    pub fn given(&self) -> Option<&T> {
        match self {
            Choice::Given(value) => Some(value),
            _ => None,
        }
    }

    pub fn is_given(&self) -> bool {
        self.given().is_some()
    }
}

/// Declares [`Settings`] and [`Scene`] from one table. An entry is `name => field: type = default,
/// reader, writer`, and then perhaps:
/// - `or` and the words that leave the choice to us;
/// - `if` and the test for the scenes that store it. A new setting is stored only where it differs
///   from its default, so that other pictures keep their bytes;
/// - `=>` and the function with which it moves between two keys of a film. Without one, it cannot move.
macro_rules! settings {
    ($($name:literal => $field:ident: $kind:ty = $default:expr, $read:expr, $write:expr
       $(, or $($auto:literal)+)? $(, if $stored:expr)? $(=> $motion:expr)?;)*) => {
        /// What somebody has chosen about a picture. A [`Renderer`](crate::Renderer) chooses the rest.
        ///
        /// Names and values are those of the options in `fractals render --help`. The text form, which
        /// `Display` writes and `FromStr` reads, is the line `version=1` and then `name=value` lines.
        #[derive(Debug, Clone, Default, PartialEq)]
        pub struct Settings {
            $(pub(crate) $field: Choice<$kind>,)*
            pub(crate) warnings: Vec<String>,
            /// Whether the zoom is another program's, which measures the height whatever the shape.
            pub(crate) zoom_sets_height: bool,
        }

        /// One picture, described completely. It is displayed as the text that a PNG stores.
        #[derive(Debug, Clone)]
        pub struct Scene {
            $(pub(crate) $field: $kind,)*
        }

        /// Two scenes are equal if their numbers are, whether those were given or automatic.
        impl PartialEq for Scene {
            fn eq(&self, other: &Scene) -> bool {
                $(($name == "intent" || self.$field == other.$field))&&*
            }
        }

        impl Settings {
            /// The names of all settings.
            pub const NAMES: &[&str] = &[$($name),*];

            /// The value that has been given for a setting, in its standard spelling.
            pub(super) fn written(&self, name: &str) -> Option<String> {
                match name {
                    $($name => self.$field.given().map($write),)*
                    _ => None,
                }
            }

            /// Whether nothing has been said about a setting.
            pub(super) fn is_open(&self, name: &str) -> bool {
                match name {
                    $($name => self.$field == Choice::Open,)*
                    _ => true,
                }
            }

            /// Forgets whatever has been said about a setting.
            pub(crate) fn reopen(&mut self, name: &str) {
                match name {
                    $($name => self.$field = Choice::Open,)*
                    _ => {}
                }
                self.state_intent(name, Intent::NUMBERS);
            }

            pub(super) fn read(&mut self, name: &str, text: &str) -> Result<(), String> {
                match name {
                    $($name => self.$field = choose(text, $read, &[$($($auto),+)?])?,)*
                    _ => return Err("there is no such setting".into()),
                }
                Ok(())
            }

            /// Takes the value of each open setting from `base`.
            pub(super) fn fill_from(&mut self, base: Settings) {
                $(if let Choice::Open = self.$field {
                    self.$field = base.$field;
                })*
                self.warnings.extend(base.warnings);
            }

            /// A scene with the table's defaults for all that is not given.
            pub(crate) fn with_defaults(&self) -> Scene {
                Scene { $($field: self.$field.given().cloned().unwrap_or_else(|| $default),)* }
            }
        }

        impl Scene {
            /// Settings that leave nothing to choose, and resolve to this scene again.
            pub fn settings(&self) -> Settings {
                let mut settings = Settings {
                    $($field: Choice::Given(self.$field.clone()),)*
                    ..Settings::default()
                };
                $($(let stored: fn(&Scene) -> bool = $stored;
                if !stored(self) {
                    settings.$field = Choice::Open;
                })?)*
                settings
            }

            /// Moves each setting as the table says. The error is the name of one that cannot move.
            pub(super) fn moved(keys: Around<&Scene>, moment: Moment) -> Result<Scene, &'static str> {
                let mut scene = keys.from.clone();
                $(if keys.from.$field != keys.to.$field {
                    let moved = None$(.or($motion(keys.map(|key| &key.$field), moment)))?;
                    scene.$field = moved.ok_or($name)?;
                })*
                Ok(scene)
            }
        }
    };
}

// A default of nothing or 0 depends on other settings, and `resolve` chooses it.
settings! {
    "set" => set: Set = Set::Mandelbrot, one_of(SETS), name_in(SETS);
    "power" => power: u32 = 2, |text| Ok(parse::whole(text, 2..=MAX_POWER as usize)? as u32), u32::to_string,
        if |s| s.power != 2;
    "c" => c: [Decimal; 2] = Default::default(), point::complex, pair, if |s| s.set.is_julia()
        => motion::point;
    "width" => width: usize = 1920, up_to(MAX_SIDE), usize::to_string;
    "height" => height: usize = 1080, up_to(MAX_SIDE), usize::to_string;
    "center" => center: [Decimal; 2] = Default::default(), point::complex, pair,
        if |s| s.bounds.is_none() => by_the_film;
    "zoom" => zoom: Decimal = Decimal::default(), parse::zoom, Decimal::to_string,
        if |s| s.bounds.is_none() => by_the_film;
    "bounds" => bounds: Option<Bounds> = None, |text| point::bounds(text).map(Some), edges,
        if |s| s.bounds.is_some() => by_the_film;
    "im-axis" => im_axis: ImAxis = ImAxis::Up, one_of(IM_AXES), name_in(IM_AXES);
    "max-iter" => max_iter: u64 = 0, parse::max_iter, u64::to_string,
        or "auto" => by_the_film;
    "coloring" => coloring: Channel = Channel::Smooth, one_of(COLORINGS), name_in(COLORINGS);
    "palette" => palette: Palette = Palette::Classic, parse::palette, Palette::to_string
        => by_the_film;
    "mapping" => mapping: Mapping = Mapping::Log, one_of(&Mapping::NAMES), name_in(&Mapping::NAMES),
        or "auto", if |s| s.mapping != s.palette.own_mapping();
    "color-curve" => color_curve: Curve = Curve::default(), parse::curve, knots, or "auto",
        if |s| s.color_curve != s.mapping.usual_curve(s.max_iter) => motion::curve;
    "color-scale" => color_scale: f64 = 1.0, between(LEAST_SCALE, MOST_SCALE), shortest, or "auto"
        => motion::by_factors;
    "color-offset" => color_offset: f64 = 0.0, between(-1e9, 1e9), shortest, or "auto"
        => motion::evenly;
    "inside" => inside: Rgb = BLACK, parse::color, hex, if |s| s.inside != BLACK => motion::color;
    "samples" => samples: usize = 1, up_to(MAX_SAMPLES), usize::to_string;
    "axes" => axes: bool = false, one_of(SWITCH), name_in(SWITCH), if |s| s.axes;
    "rows" => rows: Range<usize> = 0..0, parse::range, |rows| format!("{}:{}", rows.start, rows.end),
        or "all" "auto", if |s| s.rows.len() < s.height;
    "rotate" => rotate: f64 = 0.0, parse::degrees, shortest, if |s| s.rotate != 0.0
        => motion::evenly;
    "stretch" => stretch: Stretch = Stretch::NONE, parse::stretch, ellipse, or "auto",
        if |s| s.stretch != Stretch::NONE => motion::stretch;
    "shading" => shading: Shading = Shading::None, one_of(SHADINGS), name_in(SHADINGS),
        if |s| s.shading != Shading::None;
    "texture" => texture: Texture = Texture::None, one_of(TEXTURES), name_in(TEXTURES),
        if |s| s.texture != Texture::None;
    "intent" => intent: Intent = Intent::NUMBERS, Intent::read, Intent::to_string,
        if |s| s.intent != Intent::NUMBERS => by_the_film;
}

/// The choice that `text` spells: automatic if it is one of the words in `auto`, and else what `read`
/// makes of it.
fn choose<T>(
    text: &str,
    read: impl Fn(&str) -> Result<T, String>,
    auto: &[&str],
) -> Result<Choice<T>, String> {
    if auto
        .iter()
        .any(|word| word.eq_ignore_ascii_case(text.trim()))
    {
        return Ok(Choice::Auto);
    }
    let refusal = |why: String| match auto.first() {
        Some(word) if why.starts_with("expected") => format!("{why}, or {word}"),
        _ => why,
    };
    read(text).map(Choice::Given).map_err(refusal)
}

fn up_to(most: usize) -> impl Fn(&str) -> Result<usize, String> {
    move |text| parse::whole(text, 1..=most)
}

fn between(low: f64, high: f64) -> impl Fn(&str) -> Result<f64, String> {
    move |text| parse::number(text, low..=high)
}

fn one_of<T: Clone>(choices: &[(&str, T)]) -> impl Fn(&str) -> Result<T, String> {
    move |text| parse::choice(text, choices)
}

fn name_in<T: PartialEq>(choices: &[(&str, T)]) -> impl Fn(&T) -> String {
    move |value| {
        choices
            .iter()
            .find(|(_, named)| named == value)
            .map_or("", |(name, _)| name)
            .into()
    }
}

fn shortest(value: &f64) -> String {
    parse::shortest(*value)
}

fn pair([a, b]: &[Decimal; 2]) -> String {
    format!("{a},{b}")
}

fn hex(color: &Rgb) -> String {
    Palette::List(vec![*color]).to_string()
}

fn knots(curve: &Curve) -> String {
    let knots: Vec<String> = curve.knots().iter().map(shortest).collect();
    knots.join(",")
}

fn ellipse(stretch: &Stretch) -> String {
    shortest(&stretch.ratio) + "," + &shortest(&stretch.degrees)
}

fn edges(bounds: &Option<Bounds>) -> String {
    let sides: Vec<String> = bounds.iter().flatten().map(pair).collect();
    sides.join(",")
}
