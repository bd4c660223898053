//! `fractals`: pictures, zoom videos and a browser explorer. A thin layer over the library.

mod explore;
mod find;
mod frame_folder;
mod options;
mod progress;
mod render;
mod timeline;
mod video;
mod zoom;

use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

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
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Library(error)
    }
}

fn main() -> ExitCode {
    let (code, message) = match run(std::env::args_os().skip(1).collect()) {
        Ok(()) => return ExitCode::SUCCESS,
        // The reader has all that it wants.
        Err(Failure::Library(Error::Io(cause))) if cause.kind() == ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Usage(message)) => (2, message),
        Err(Failure::Library(error @ Error::Setting { .. })) => (2, error.to_string()),
        Err(Failure::Library(error)) => (1, error.to_string()),
    };
    warn(&message);
    ExitCode::from(code)
}

fn run(args: Vec<OsString>) -> Result<(), Failure> {
    let named = |word: &OsStr| {
        let is_named = |command: &&Command| word.eq_ignore_ascii_case(command.name);
        COMMANDS.iter().find(is_named)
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
            options => (command.run)(&options),
        };
    }
    match first.to_string_lossy().to_lowercase().as_str() {
        "help" | "--help" | "-h" => match rest.first().and_then(|word| named(word)) {
            Some(command) => say(&command.help.concat()),
            None => say(HELP),
        },
        "--version" | "-v" => say(&version),
        word => {
            let names = COMMANDS.iter().map(|command| command.name);
            let advice = match suggestion(word, names.chain(["--help", "--version"])) {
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
    let text = text.trim_end().replace("\r\n", "\n"); // the help is as it was checked out
    Ok(writeln!(io::stdout(), "{text}").map_err(stdout_error)?)
}

fn warn(message: &str) {
    let _ = writeln!(io::stderr(), "fractals: {message}");
}

fn stdout_error(cause: io::Error) -> Error {
    let message = format!("cannot write to stdout: {cause}");
    Error::Io(io::Error::new(cause.kind(), message))
}
