//! From arguments to named values, and from those to settings and a renderer.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::path::Path;

use julia::internal::{MAX_THREADS, open_under, parse, quoted, suggestion};
use julia::{Error, Renderer, Settings};

use crate::{Failure, warn};

/// What every command takes besides the settings.
const COMMON: [&str; 4] = ["from", "threads", "help", "version"];

/// The flags that need no value.
const SWITCHES: [&str; 5] = ["axes", "json", "no-open", "help", "version"];

/// Other programs' flags, and what to give in their place.
const FOREIGN: [(&str, &str); 8] = [
    (
        "size resolution res dimensions geometry",
        "--width and --height",
    ),
    (
        "iterations iters maxiter max-iterations max_iterations limit",
        "--max-iter",
    ),
    ("radius", "--zoom, which is 1.5 divided by the radius"),
    ("magnification mag scale", "--zoom"),
    (
        "re im real imag x y centre-x centre-y center-x center-y",
        "--center RE,IM",
    ),
    (
        "supersample supersampling ssaa aa antialias oversample",
        "--samples",
    ),
    ("colormap cmap gradient", "--palette"),
    ("fractal formula type", "--set"),
];

/// The flags whose value may arrive as several words, as in `--center -0.75 0.1`.
const LISTS: [&str; 4] = ["center", "c", "bounds", "stretch"];

pub struct Command {
    pub name: &'static str,
    /// The flags that only some commands take.
    pub flags: &'static [&'static str],
    /// The parts of the text of `--help`.
    pub help: &'static [&'static str],
    /// The text of `-h`.
    pub short_help: &'static str,
    pub run: fn(&Options) -> Result<(), Failure>,
}

impl Command {
    fn all_flags(&self) -> impl Iterator<Item = &'static str> {
        [Settings::NAMES, &COMMON, self.flags].concat().into_iter()
    }

    /// The flag that `word` spells.
    fn flag(&self, word: &str) -> Option<&'static str> {
        let name = match word {
            "-o" => "output",
            "-h" => "help",
            "-V" => "version",
            _ => word.strip_prefix("--")?,
        };
        self.all_flags()
            .find(|flag| flag.eq_ignore_ascii_case(name))
    }

    fn unknown(&self, word: &str) -> Failure {
        let bare = word.trim_start_matches(|c: char| !c.is_alphanumeric());
        let is_known = |names: &str| {
            bare != word && names.split(' ').any(|name| name.eq_ignore_ascii_case(bare))
        };
        let foreign = FOREIGN.iter().find(|(theirs, _)| is_known(theirs));
        let advice = match (foreign, suggestion(bare, self.all_flags())) {
            (Some((_, ours)), _) => format!("use {ours}"),
            (_, Some(flag)) => format!("did you mean --{flag}?"),
            _ => format!("see fractals {} --help", self.name),
        };
        let what = if bare.len() < word.len() && bare.starts_with(char::is_alphabetic) {
            "unknown option"
        } else {
            "unexpected argument"
        };
        Failure::Usage(format!("{what} {}: {advice}", quoted(word)))
    }
}

/// Flags and their values, in the order in which they were given.
pub struct Options(Vec<(&'static str, OsString)>);

impl Options {
    pub fn parse(command: &Command, args: &[OsString]) -> Result<Options, Failure> {
        let mut args = args.iter().peekable();
        let mut options = Vec::new();
        while let Some(arg) = args.next() {
            let text = arg.to_string_lossy();
            let (word, attached) = match text.split_once('=') {
                Some((word, value)) => (word, Some(value)),
                None => (&*text, None),
            };
            let flag = command.flag(word).ok_or_else(|| command.unknown(word))?;
            let mut value: OsString = match attached {
                Some(value) if arg.to_str().is_none() => {
                    let reason = "this is not UTF-8; put a space in place of the =";
                    return Err(Error::setting(flag, value, reason).into());
                }
                Some(value) => value.into(),
                None if SWITCHES.contains(&flag) => "yes".into(),
                None => match args.next() {
                    Some(value) if command.flag(&value.to_string_lossy()).is_none() => {
                        value.clone()
                    }
                    _ => return Err(Failure::Usage(format!("--{flag} needs a value"))),
                },
            };
            while let Some(more) = args.next_if(|next| LISTS.contains(&flag) && is_numeric(next)) {
                value.extend([" ".as_ref(), more.as_os_str()]);
            }
            options.push((flag, value));
        }
        Ok(Options(options))
    }

    /// The options of a whole film, and those of each key, which start with an `--at`. A key holds
    /// only settings and `--from`: any other option belongs to the film, wherever it stands.
    pub fn split_at_keys(&self) -> (Options, Vec<Options>) {
        let mut film = Options(Vec::new());
        let mut keys = Vec::new();
        for option @ (flag, _) in &self.0 {
            if *flag == "at" {
                keys.push(Options(Vec::new()));
            }
            let fits_a_key = ["at", "from"].contains(flag) || Settings::NAMES.contains(flag);
            let owner = keys.last_mut().filter(|_| fits_a_key).unwrap_or(&mut film);
            owner.0.push(option.clone());
        }
        (film, keys)
    }

    /// The last value that `flag` was given.
    fn raw(&self, flag: &str) -> Option<&OsStr> {
        let (_, value) = self.0.iter().rfind(|(name, _)| *name == flag)?;
        Some(value)
    }

    pub fn has(&self, flag: &str) -> bool {
        self.raw(flag).is_some()
    }

    pub fn text(&self, flag: &str) -> Option<Cow<'_, str>> {
        self.raw(flag).map(OsStr::to_string_lossy)
    }

    pub fn path(&self, flag: &str) -> Option<&Path> {
        self.raw(flag).map(Path::new)
    }

    pub fn parsed<T>(
        &self,
        flag: &str,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>, Error> {
        let value =
            |text: Cow<str>| parse(&text).map_err(|reason| Error::setting(flag, text, reason));
        self.text(flag).map(value).transpose()
    }

    /// The settings on the command line, over those of `--from`.
    pub fn settings(&self) -> Result<Settings, Error> {
        let given = self.given_settings()?;
        Ok(match self.stored_settings(&given)? {
            Some(stored) => given.over(stored),
            None => given,
        })
    }

    /// The settings on the command line alone.
    pub fn given_settings(&self) -> Result<Settings, Error> {
        let mut settings = Settings::default();
        let mut given = self.0.clone();
        given.retain(|(flag, _)| Settings::NAMES.contains(flag));
        given.sort_by_key(|(flag, _)| *flag == "zoom"); // it overrides a size in --center
        for (flag, value) in &given {
            match settings.set(flag, value.to_string_lossy()) {
                Err(_) if *flag == "palette" && is_file_name(value.as_ref()) => {
                    settings.load_palette(value)?
                }
                result => result?,
            };
        }
        Ok(settings)
    }

    /// The settings in the file of `--from`, which those that were `given` will be laid over.
    pub fn stored_settings(&self, given: &Settings) -> Result<Option<Settings>, Error> {
        let Some(path) = self.path("from") else {
            return Ok(None);
        };
        let stored = open_under(path, given)?;
        for warning in stored.warnings() {
            warn(&format!("in {}, {warning}", path.display()));
        }
        Ok(Some(stored))
    }

    pub fn renderer(&self) -> Result<Renderer, Error> {
        match self.parsed("threads", |text| parse::whole(text, 1..=MAX_THREADS))? {
            Some(threads) => Ok(Renderer::new()?.with_threads(threads)),
            None => Renderer::new(),
        }
    }

    /// An output named after the set, unless that is the file of `--from`.
    pub fn default_name(&self, settings: &Settings, extension: &str) -> String {
        let set = settings.get("set").unwrap_or("mandelbrot".into());
        let source = self.path("from").and_then(|path| path.canonicalize().ok());
        let is_source =
            |name: &String| source.is_some() && Path::new(name).canonicalize().ok() == source;
        let name = format!("{set}.{extension}");
        if !is_source(&name) {
            return name;
        }
        let mut others = (2..).map(|number| format!("{set}-{number}.{extension}"));
        let is_free = |name: &String| Path::new(name).symlink_metadata().is_err();
        others.find(is_free).unwrap_or_default()
    }
}

/// Whether a word can be a further part of a point.
fn is_numeric(word: &OsStr) -> bool {
    let word = word.to_string_lossy();
    const MARKS: [char; 8] = ['-', '+', '−', '–', ',', ';', '/', '@'];
    let rest = word.strip_prefix(MARKS).unwrap_or(&word);
    let rest = rest.strip_prefix(['i', 'I', 'j']).unwrap_or(rest);
    rest.is_empty() || rest.starts_with(|c: char| c.is_ascii_digit() || ".*)]}".contains(c))
}

/// A list of colours is no file name, even with a stray point in it.
fn is_file_name(path: &Path) -> bool {
    let text = path.to_string_lossy();
    let ending = path.extension().unwrap_or_default();
    const PALETTES: [&str; 5] = ["map", "gpl", "pal", "kfp", "kfr"];
    let is_palette = PALETTES.iter().any(|own| ending.eq_ignore_ascii_case(own));
    let is_list = text.trim_start().starts_with(['#', '['])
        || text.contains(',') && !text.contains(['/', '\\']);
    path.exists() || is_palette || !is_list && text.contains(['.', '/', '\\'])
}
