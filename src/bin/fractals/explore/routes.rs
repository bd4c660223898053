//! What the server answers. Bodies are settings in their text form, and no route touches a file.
//!
//! | route | answer |
//! |---|---|
//! | `GET /` and the page's files | |
//! | `GET /start` | the settings of the first view |
//! | `POST /resolve` | the settings, checked and completed |
//! | `POST /ppm`, `POST /png` | their picture |
//!
//! A bad setting gets status 422 and the text `name: reason`.

use std::io::Read;
use std::net::{Shutdown, TcpStream};
use std::thread;

use julia::{Error, Format, Monitor, Renderer, Scene, Settings};

use super::Seats;
use super::reply::{Refusal, Reply, TEXT};
use super::request::Request;

const MAX_DRAWING: usize = 8;
const MAX_SIDE: f64 = 16384.0;
const MAX_SAMPLES: f64 = 1e9;
const MAX_WORK: f64 = 1e14;

macro_rules! files {
    ($($name:literal)*) => { &[$((concat!("/", $name), include_str!(concat!("page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = files! {
    "index.html" "style.css" "icon.svg"
    "main.js" "decimal.js" "view.js" "server.js" "stage.js" "gestures.js" "panel.js" "inset.js" "share.js" "address.js"
};

const METHODS: [&str; 9] = [
    "GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE", "CONNECT",
];

pub fn max_body(_path: &str) -> usize {
    2_000_000
}

pub struct Site {
    /// Keeps the latest reference orbit from one request to the next.
    renderer: Renderer,
    start: Settings,
    drawing: Seats,
}

impl Site {
    pub fn new(renderer: Renderer, start: Settings) -> Result<Site, Error> {
        outline(&renderer, &start)?;
        let drawing = Seats::new(MAX_DRAWING);
        Ok(Site {
            renderer,
            start: start.centered(),
            drawing,
        })
    }

    pub fn answer(&self, request: &Request, reply: Reply) -> Result<(), Refusal> {
        let path = if request.path == "/" {
            "/index.html"
        } else {
            &request.path
        };
        let file = FILES.iter().find(|file| file.0 == path);
        let text = || {
            str::from_utf8(&request.body).map_err(|_| Refusal::new(400, "the body is not UTF-8"))
        };
        match (request.method.as_str(), path, file) {
            (method, ..) if !METHODS.contains(&method) => {
                return Err(Refusal::new(501, "there is no such method"));
            }
            ("GET" | "HEAD", _, Some((name, text))) => reply.send(media_type(name), text),
            ("GET" | "HEAD", "/start", _) => reply.send(TEXT, &self.start.to_string()),
            ("POST", "/resolve", _) => self.draw(text()?, None, reply)?,
            ("POST", "/ppm", _) => self.draw(text()?, Some(Format::Ppm), reply)?,
            ("POST", "/png", _) => self.draw(text()?, Some(Format::Png), reply)?,
            (_, "/resolve" | "/ppm" | "/png", _) => return Err(Refusal::allowing("POST")),
            (_, "/start", _) | (_, _, Some(_)) => return Err(Refusal::allowing("GET, HEAD")),
            _ => return Err(Refusal::new(404, "there is no such page")),
        }
        Ok(())
    }

    /// Resolves the settings, and sends the picture or, without a format, the settings.
    fn draw(&self, text: &str, format: Option<Format>, reply: Reply) -> Result<(), Refusal> {
        let settings: Settings = text.parse()?;
        check_limits(
            &settings
                .clone()
                .over(outline(&self.renderer, &settings)?.settings()),
        )?;
        let busy = || {
            Refusal::new(
                503,
                format!("the limit is {MAX_DRAWING} pictures at a time"),
            )
        };
        let _seat = self.drawing.take().ok_or_else(busy)?;

        while_connected(reply.stream, |monitor| {
            let renderer = self.renderer.clone().with_monitor(monitor);
            let scene = renderer.resolve(&settings)?;
            check_limits(&scene.settings())?;
            let Some(format) = format else {
                reply.send(TEXT, &scene.to_string());
                return Ok(());
            };
            let mut out = reply.streamed(if format == Format::Png {
                "image/png"
            } else {
                "image/x-portable-pixmap"
            });
            match renderer.write(&scene, format, &mut out) {
                Ok(()) => drop(out.finish()),
                Err(error) if !out.started => return Err(error.into()),
                Err(_) => {} // the client has gone
            }
            Ok(())
        })
    }
}

/// Checks settings at once, by leaving nothing that needs a look at the view.
fn outline(renderer: &Renderer, settings: &Settings) -> Result<Scene, Error> {
    renderer.resolve(settings.clone().set("max-iter", 1)?.set("color-scale", 1)?)
}

fn check_limits(settings: &Settings) -> Result<(), Error> {
    let number = |name| {
        settings
            .get(name)
            .and_then(|value| value.parse().ok())
            .unwrap_or(1.0)
    };
    let samples: f64 = number("width") * number("height") * number("samples") * number("samples");
    let limits = [
        ("width", number("width"), MAX_SIDE, "pixels"),
        ("height", number("height"), MAX_SIDE, "pixels"),
        ("samples", samples, MAX_SAMPLES, "samples in a picture"),
        (
            "max-iter",
            samples * number("max-iter"),
            MAX_WORK,
            "for samples times max-iter",
        ),
    ];
    match limits
        .into_iter()
        .find(|(_, amount, limit, _)| amount > limit)
    {
        Some((name, _, limit, unit)) => {
            let limit = if limit > 1e6 {
                format!("{limit:e}")
            } else {
                limit.to_string()
            };
            Err(Error::setting(
                name,
                number(name),
                format!("the explorer's limit is {limit} {unit}"),
            ))
        }
        None => Ok(()),
    }
}

/// Runs `work` with a monitor that is cancelled when the client hangs up.
fn while_connected(
    mut stream: &TcpStream,
    work: impl FnOnce(&Monitor) -> Result<(), Refusal>,
) -> Result<(), Refusal> {
    let monitor = &Monitor::default();
    let watch = move || {
        // The request is complete, so this returns only when the connection ends or is misused.
        let _ = stream
            .set_read_timeout(None)
            .and_then(|()| stream.read(&mut [0]));
        monitor.cancel();
    };
    thread::scope(|scope| {
        thread::Builder::new()
            .spawn_scoped(scope, watch)
            .map_err(|cause| Refusal::new(503, cause))?;
        let result = work(monitor);
        let _ = stream.shutdown(Shutdown::Read);
        result
    })
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        match error {
            Error::Setting { name, reason, .. } => {
                Refusal::new(422, format!("{name:.40}: {reason}"))
            }
            other => Refusal::new(400, other),
        }
    }
}
