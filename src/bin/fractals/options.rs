//! From arguments to named values, and from those to settings and a renderer.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::iter::Peekable;
use std::path::{Path, PathBuf};
use std::vec;

use julia::internal::{MAX_THREADS, open_under, parse, quoted, suggestion};
use julia::{Error, Renderer, Settings};

use crate::argument_file::{self, Argument, Place};
use crate::{Failure, warn};

/// The flags that every command takes besides the settings.
const COMMON: [&str; 4] = ["from", "threads", "help", "version"];

/// The flags that need no value.
const SWITCHES: [&str; 6] = ["axes", "json", "loop", "no-open", "help", "version"];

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

/// The flags whose value may name a file to read.
const INPUTS: [&str; 2] = ["from", "palette"];

/// The flags that start a key of a film.
const KEY_STARTS: [&str; 2] = ["at", "after"];

/// One of the commands of `fractals`, such as `render`.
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
        Settings::NAMES
            .iter()
            .chain(&COMMON)
            .chain(self.flags)
            .copied()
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

    /// The flag that `argument` spells, and its value, which may come from the `rest` of the arguments.
    fn option(
        &self,
        argument: &OsStr,
        rest: &mut Arguments,
    ) -> Result<(&'static str, OsString), Failure> {
        let text = argument.to_string_lossy();
        let (word, attached) = match text.split_once('=') {
            Some((word, value)) => (word, Some(value)),
            None => (&*text, None),
        };
        let flag = self.flag(word).ok_or_else(|| self.unknown(word))?;
        let mut value: OsString = match attached {
            Some(value) if argument.to_str().is_none() => {
                let reason = "this is not UTF-8; put a space in place of the =";
                return Err(Error::setting(flag, value, reason).into());
            }
            Some(value) => value.into(),
            None if SWITCHES.contains(&flag) => "yes".into(),
            None => match rest.next() {
                Some(next) if self.flag(&next.text.to_string_lossy()).is_none() => next.text,
                _ => return Err(Failure::Usage(format!("--{flag} needs a value"))),
            },
        };
        while let Some(more) = rest.next_if(|next| LISTS.contains(&flag) && is_numeric(&next.text))
        {
            value.push(" ");
            value.push(more.text);
        }
        Ok((flag, value))
    }

    /// The failure for a `word` that is no flag of this command, with advice.
    fn unknown(&self, word: &str) -> Failure {
        let bare = word.trim_start_matches(|c: char| !c.is_alphanumeric());
        let is_known = |names: &str| {
            bare != word && names.split(' ').any(|name| name.eq_ignore_ascii_case(bare))
        };
        let foreign = FOREIGN.iter().find(|(theirs, _)| is_known(theirs));
        let advice = match (foreign, suggestion(bare, self.all_flags())) {
            _ if word.starts_with('#') => {
                "put a list of colours in quotes, or a space after the # of a comment".into()
            }
            (Some((_, ours)), _) => format!("use {ours}"),
            (_, Some(flag)) => format!("did you mean --{flag}?"),
            _ => format!("see fractals {} --help", self.name),
        };
        let what = if bare.len() < word.len()
            && !word.starts_with('#')
            && bare.starts_with(char::is_alphabetic)
        {
            "unknown option"
        } else {
            "unexpected argument"
        };
        Failure::Usage(format!("{what} {}: {advice}", quoted(word)))
    }
}

/// A flag with its value.
#[derive(Clone)]
struct Given {
    flag: &'static str,
    value: OsString,
    /// `None` for an option on the command line itself.
    place: Option<Place>,
}

impl Given {
    /// The value as the path of a file to read.
    fn input_path(&self) -> PathBuf {
        match &self.place {
            Some(place) => place.beside(self.value.as_ref()),
            None => PathBuf::from(&self.value),
        }
    }
}

/// The arguments that are still to be parsed.
type Arguments = Peekable<vec::IntoIter<Argument>>;

/// Flags and their values, in the order in which they were given.
#[derive(Clone, Default)]
pub struct Options(Vec<Given>);

impl Options {
    /// Parses the arguments after the command's name.
    pub fn parse(command: &Command, args: &[OsString]) -> Result<Options, Failure> {
        let arguments = args.iter().map(|text| Argument {
            text: text.clone(),
            place: None,
        });
        let mut options = Options::default();
        options.add(command, arguments.collect())?;
        Ok(options)
    }

    /// Adds the options of the command line or of a file, with those of each `@FILE` in its place.
    fn add(&mut self, command: &Command, arguments: Vec<Argument>) -> Result<(), Failure> {
        let mut arguments = arguments.into_iter().peekable();
        while let Some(Argument { text, place }) = arguments.next() {
            let word = text.to_string_lossy();
            match word.strip_prefix('@') {
                Some(_) if place.is_some() => {
                    let message =
                        format!("{}: a file of options cannot name another", quoted(&word));
                    return Err(Failure::Usage(message).at(place.as_ref()));
                }
                Some("") => {
                    let message = "@ needs the name of a file directly after it";
                    return Err(Failure::Usage(message.into()));
                }
                Some(name) => self.add(command, argument_file::read(Path::new(name))?)?,
                None => {
                    let (flag, value) = command
                        .option(&text, &mut arguments)
                        .map_err(|failure| failure.at(place.as_ref()))?;
                    self.0.push(Given { flag, value, place });
                }
            }
        }
        Ok(())
    }

    /// Adds a file and a line to a failure, if an option from an `@FILE` caused it.
    pub fn locate(&self, failure: Failure) -> Failure {
        let latest_first = || self.0.iter().rev();
        let message = failure.to_string();
        let with_file = latest_first().find(|given| {
            let path = given.input_path();
            let is_named = |end| message.contains(&format!(" {}{end}", path.display()));
            INPUTS.contains(&given.flag) && [':', ')'].into_iter().any(is_named)
        });
        let cause = match &failure {
            Failure::Library(Error::Setting { name, value, .. }) => {
                let with_flag = || latest_first().filter(|given| given.flag == name);
                // A message may have the value in its standard spelling, and not as it was typed.
                with_flag()
                    .find(|given| given.value == value.as_str())
                    .or(with_file)
                    .or_else(|| with_flag().next())
            }
            _ => with_file,
        };
        failure.at(cause.and_then(|given| given.place.as_ref()))
    }

    /// The options of a whole film, and those of each key, which start with `--at` or `--after`. A key holds
    /// only settings and `--from`: any other option belongs to the film, wherever it stands.
    pub fn split_at_keys(&self) -> (Options, Vec<Options>) {
        let mut film = Options::default();
        let mut keys: Vec<Options> = Vec::new();
        for given in &self.0 {
            let starts_key = KEY_STARTS.contains(&given.flag);
            if starts_key {
                keys.push(Options::default());
            }
            let fits_a_key =
                starts_key || given.flag == "from" || Settings::NAMES.contains(&given.flag);
            let owner = keys
                .last_mut()
                .filter(|key| fits_a_key && key.is_open_to(given))
                .unwrap_or(&mut film);
            owner.0.push(given.clone());
        }
        (film, keys)
    }

    /// Whether these options of a key go on as far as `given`. A key that starts in an `@FILE` ends with that file.
    fn is_open_to(&self, given: &Given) -> bool {
        match self.0.first().and_then(|start| start.place.as_ref()) {
            Some(start) => given
                .place
                .as_ref()
                .is_some_and(|place| place.is_in_file_of(start)),
            None => true,
        }
    }

    /// The last occurrence of `flag`.
    fn last(&self, flag: &str) -> Option<&Given> {
        self.0.iter().rfind(|given| given.flag == flag)
    }

    /// The last value that `flag` was given.
    fn raw(&self, flag: &str) -> Option<&OsStr> {
        Some(&self.last(flag)?.value)
    }

    /// The line of an `@FILE` on which `flag` was last given.
    pub fn place_of(&self, flag: &str) -> Option<&Place> {
        self.last(flag)?.place.as_ref()
    }

    /// The file of `--from`.
    pub fn source(&self) -> Option<PathBuf> {
        self.last("from").map(Given::input_path)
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

    /// The last value of `flag`, as `parse` reads it. A refusal names the flag and the value.
    pub fn parsed<T>(
        &self,
        flag: &str,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>, Error> {
        self.text(flag)
            .map(|text| parse(&text).map_err(|reason| Error::setting(flag, text, reason)))
            .transpose()
    }

    /// The settings among the options, laid over those of `--from`.
    pub fn settings(&self) -> Result<Settings, Error> {
        let given = self.given_settings()?;
        Ok(match self.stored_settings(&given)? {
            Some(stored) => given.over(stored),
            None => given,
        })
    }

    /// The settings among the options, without those of `--from`.
    pub fn given_settings(&self) -> Result<Settings, Error> {
        let mut settings = Settings::default();
        let mut all: Vec<&Given> = self
            .0
            .iter()
            .filter(|given| Settings::NAMES.contains(&given.flag))
            .collect();
        all.sort_by_key(|given| given.flag == "zoom"); // it overrides a size in --center
        for given in all {
            match settings.set(given.flag, given.value.to_string_lossy()) {
                Err(_) if given.flag == "palette" && names_file(given) => {
                    settings.load_palette(given.input_path())?
                }
                result => result?,
            };
        }
        Ok(settings)
    }

    /// The settings in the file of `--from`. A bad value in the file is passed over if `given` has another
    /// for it.
    pub fn stored_settings(&self, given: &Settings) -> Result<Option<Settings>, Error> {
        let Some(path) = self.source() else {
            return Ok(None);
        };
        let stored = open_under(&path, given)?;
        for warning in stored.warnings() {
            warn(&format!("in {}, {warning}", path.display()));
        }
        Ok(Some(stored))
    }

    /// A renderer with the threads of `--threads`.
    pub fn renderer(&self) -> Result<Renderer, Error> {
        match self.parsed("threads", |text| parse::whole(text, 1..=MAX_THREADS))? {
            Some(threads) => Ok(Renderer::new()?.with_threads(threads)),
            None => Renderer::new(),
        }
    }

    /// The output's name if `-o` is missing: the set's name, with a number if that would replace the file
    /// of `--from`.
    pub fn default_name(&self, settings: &Settings, extension: &str) -> String {
        let set = settings.get("set").unwrap_or("mandelbrot".into());
        let source = self.source().and_then(|path| path.canonicalize().ok());
        let is_source =
            |name: &String| source.is_some() && Path::new(name).canonicalize().ok() == source;
        let name = format!("{set}.{extension}");
        if !is_source(&name) {
            return name;
        }
        let is_free = |name: &String| Path::new(name).symlink_metadata().is_err();
        (2..)
            .map(|number| format!("{set}-{number}.{extension}"))
            .find(is_free)
            .unwrap_or_default()
    }
}

/// Whether an argument can continue the value of one of the [`LISTS`], as `0.1i` does in `--center -0.75 +
/// 0.1i`.
fn is_numeric(word: &OsStr) -> bool {
    let word = word.to_string_lossy();
    const MARKS: [char; 8] = ['-', '+', '−', '–', ',', ';', '/', '@'];
    // In `@0.005` a size follows, and in `@2.txt` the name of a file.
    let is_in_name = |c: char| c.is_alphabetic() && !"eEx".contains(c);
    if word.starts_with('@') && word.contains(is_in_name) {
        return false;
    }
    let rest = word.strip_prefix(MARKS).unwrap_or(&word);
    let rest = rest.strip_prefix(['i', 'I', 'j']).unwrap_or(rest);
    rest.is_empty() || rest.starts_with(|c: char| c.is_ascii_digit() || ".*)]}".contains(c))
}

/// Whether the value of `--palette` is meant as a file. A list of colours is none, even with a stray point in it.
fn names_file(palette: &Given) -> bool {
    let text = palette.value.to_string_lossy();
    let path = palette.input_path();
    let ending = path.extension().unwrap_or_default();
    const PALETTES: [&str; 6] = ["map", "gpl", "pal", "lut", "kfp", "kfr"];
    let is_palette = PALETTES.iter().any(|own| ending.eq_ignore_ascii_case(own));
    let is_list = text.trim_start().starts_with(['#', '['])
        || text.contains(',') && !text.contains(['/', '\\']);
    path.exists() || is_palette || !is_list && text.contains(['.', '/', '\\'])
}
