//! `fractals`: pictures, zoom videos and a browser explorer. A thin layer over the library.

mod argument_file;
mod explore;
mod find;
mod frame_folder;
mod length;
mod options;
mod pace;
mod progress;
mod render;
mod timeline;
mod tour;
mod video;
mod zoom;

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use argument_file::Place;
use julia::Error;
use julia::internal::{quoted, suggestion};
use options::{Command, Options};

const COMMANDS: [Command; 4] = [
    render::COMMAND,
    zoom::COMMAND,
    find::COMMAND,
    explore::COMMAND,
];
const HELP: &str = include_str!("help/fractals.txt");

/// Why the program stops early.
enum Failure {
    /// The command line makes no sense.
    Usage(String),
    Library(Error),
    /// A failure that a line of an `@FILE` caused.
    InFile(Place, Box<Failure>),
}

impl Failure {
    /// This failure with the `place` that caused it, unless it has one already.
    fn at(self, place: Option<&Place>) -> Failure {
        match (self, place) {
            (failure @ Failure::InFile(..), _) | (failure, None) => failure,
            (failure, Some(place)) => Failure::InFile(place.clone(), Box::new(failure)),
        }
    }

    /// The program's exit code: 2 after a mistake in the command line, and 1 after any other failure.
    fn exit_code(&self) -> u8 {
        match self {
            Failure::Usage(_) | Failure::Library(Error::Setting { .. }) => 2,
            Failure::Library(_) => 1,
            Failure::InFile(_, failure) => failure.exit_code(),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Failure::Usage(message) => f.write_str(message),
            Failure::Library(error) => error.fmt(f),
            Failure::InFile(place, failure) => write!(f, "{place}: {failure}"),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Library(error)
    }
}

fn main() -> ExitCode {
    match run(std::env::args_os().skip(1).collect()) {
        Ok(()) => ExitCode::SUCCESS,
        // The program that reads our output has all that it wants.
        Err(Failure::Library(Error::Io(cause))) if cause.kind() == ErrorKind::BrokenPipe => {
            ExitCode::SUCCESS
        }
        Err(failure) => {
            warn(&failure.to_string());
            ExitCode::from(failure.exit_code())
        }
    }
}

/// Runs the command that `args` name, or prints the help or the version.
fn run(args: Vec<OsString>) -> Result<(), Failure> {
    let named = |word: &OsStr| {
        COMMANDS
            .iter()
            .find(|command| word.eq_ignore_ascii_case(command.name))
    };
    let Some((first, rest)) = args.split_first() else {
        let message = format!("a command is missing\n\n{}", HELP.trim_end());
        return Err(Failure::Usage(message));
    };
    let version = format!("fractals {}", env!("CARGO_PKG_VERSION"));
    if let Some(command) = named(first) {
        return match Options::parse(command, rest)? {
            _ if rest.iter().any(|word| word == "-h") => say(command.short_help),
            options if options.has("help") => say(&command.help.concat()),
            options if options.has("version") => say(&version),
            options => (command.run)(&options).map_err(|failure| options.locate(failure)),
        };
    }
    match first.to_string_lossy().to_lowercase().as_str() {
        "help" | "--help" | "-h" => match rest.first().and_then(|word| named(word)) {
            Some(command) => say(&command.help.concat()),
            None => say(HELP),
        },
        "--version" | "-v" => say(&version),
        word if word.starts_with('@') => Err(Failure::Usage(
            "a command is missing: put it before the file, as in fractals zoom \"@tour.txt\""
                .into(),
        )),
        word => {
            let names = COMMANDS
                .iter()
                .map(|command| command.name)
                .chain(["--help", "--version"]);
            let advice = match suggestion(word, names) {
                Some(name) => format!("did you mean {name}?"),
                None => "start with render, zoom, find or explore".into(),
            };
            let word = quoted(word);
            Err(Failure::Usage(format!("unknown command {word}: {advice}")))
        }
    }
}

/// Prints a line. Unlike `println!`, it does not panic when stdout is closed or full.
fn say(text: &str) -> Result<(), Failure> {
    let text = text.trim_end().replace("\r\n", "\n"); // Git on Windows may give the help CRLFs
    Ok(writeln!(io::stdout(), "{text}").map_err(stdout_error)?)
}

/// Prints a line on stderr, after the name of the program.
fn warn(message: &str) {
    let _ = writeln!(io::stderr(), "fractals: {message}");
}

/// An error that names stdout as the file that could not be written.
fn stdout_error(cause: io::Error) -> Error {
    let message = format!("cannot write to stdout: {cause}");
    Error::Io(io::Error::new(cause.kind(), message))
}
