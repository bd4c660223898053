//! `fractals explore`: a page and its pictures, served on loopback.

mod jobs;
mod page;
mod reply;
mod request;
mod routes;
mod semaphore;

use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::process::{self, Stdio};
use std::thread;
use std::time::Duration;

use julia::internal::{is_said, parse};
use julia::{Error, Settings};

use crate::options::{Command, Options};
use crate::{Failure, say};
use reply::{Refusal, Reply};
use routes::Site;
use semaphore::Semaphore;

pub const COMMAND: Command = Command {
    name: "explore",
    flags: &["port", "no-open"],
    help: &[
        include_str!("../help/explore.txt"),
        include_str!("../help/sets.txt"),
        include_str!("../help/picture.txt"),
    ],
    short_help: include_str!("../help/explore-short.txt"),
    run,
};

/// The port unless another is given. It is fixed, so that bookmarks keep working.
const DEFAULT_PORT: u16 = 7878;
const MAX_CONNECTIONS: usize = 64;

/// The settings of a file that may suit its own view only.
const BORROWED: [&str; 4] = ["max-iter", "color-scale", "color-offset", "color-curve"];

fn run(options: &Options) -> Result<(), Failure> {
    let port = options
        .parsed("port", |text| parse::whole(text, 0..=65535))?
        .map_or(DEFAULT_PORT, |port| port as u16);
    let mut borrowed = BORROWED.to_vec();
    borrowed.retain(|name| options.has("from") && !options.has(name));
    let site = Site::new(options.renderer()?, first_view(options)?, borrowed)?;
    let cannot_listen = |cause: io::Error| {
        let cause = match cause.kind() {
            ErrorKind::AddrInUse => "it is in use".into(), // each system has its own words
            _ => cause.to_string(),
        };
        let advice = "Choose another with --port; 0 takes a free one";
        Error::Failed(format!("cannot listen on port {port}: {cause}. {advice}"))
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(cannot_listen)?;
    let port = listener.local_addr().map_err(cannot_listen)?.port();

    let address = format!("http://127.0.0.1:{port}/");
    say(&address)?;
    let _ = say("Press Ctrl-C to stop."); // a script may read the first line only
    let connections = Semaphore::new(MAX_CONNECTIONS);
    let too_many = Refusal::new(503, format!("the limit is {MAX_CONNECTIONS} connections"));
    thread::scope(|scope| {
        if !options.has("no-open") {
            scope.spawn(|| open_browser(&address));
        }
        for stream in listener.incoming() {
            match (stream, connections.try_acquire()) {
                (Ok(stream), Some(permit)) => {
                    let site = &site;
                    let _ = thread::Builder::new().spawn_scoped(scope, move || {
                        serve(site, &stream);
                        drop(permit);
                    });
                }
                (Ok(stream), None) => Reply::new(&stream).refuse_at_once(&too_many),
                (Err(_), _) => thread::sleep(Duration::from_millis(10)), // out of file handles, say
            }
        }
    });
    Ok(())
}

/// The settings of the first view. Its mapping is `fitted`, unless its colours were meant for another.
fn first_view(options: &Options) -> Result<Settings, Error> {
    let mut settings = options.settings()?;
    let has_a_mapping = is_said(&settings, "mapping") || settings.get("mapping").is_some();
    let has_a_scaling = is_said(&settings, "color-scale") || settings.get("color-offset").is_some();
    if !has_a_mapping && !has_a_scaling {
        settings.set("mapping", "fitted")?;
    }
    Ok(settings)
}

/// Answers one request.
fn serve(site: &Site, stream: &TcpStream) {
    let mut reply = Reply::new(stream);
    let request = site.read(&mut reply);
    if let Err(refusal) = request.and_then(|request| site.answer(&request, reply)) {
        reply.refuse(&refusal);
    }
}

/// Opens the address in the user's browser. A failure is ignored, since the address has been printed.
fn open_browser(address: &str) {
    let opener = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    let _ = process::Command::new(opener)
        .arg(address)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status();
}
