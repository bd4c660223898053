//! What the server answers. Bodies are settings in their text form, unless it says otherwise here.
//! No route touches a file.
//!
//! | route | answer |
//! |---|---|
//! | `GET /` and the page's files | |
//! | `GET /start` | the settings of the first view |
//! | `GET /borrowed` | `max-iter`, if the first view has it only from a file |
//! | `GET /borrowed-colors` | the same for `color-scale` and `color-offset`, one a line |
//! | `GET /palettes` | `name=colours` lines |
//! | `POST /resolve` | the settings, checked and completed |
//! | `POST /survey` | the same, and a line `pivot=` with the position that a new scale should keep |
//! | `POST /ppm`, `POST /png` | their picture |
//! | `POST /progress` | `rows=` of the picture whose header `Job` had the name in the body |
//! | `POST /automatic` | which of their `color-scale` and `color-offset` we would choose ourselves |
//! | `POST /find` | the `center`, `zoom`, `period` and `size` of the view's minibrot |
//! | `POST /open`, `POST /map` | the settings in the bytes of a location or a palette, and any `warning=` |
//! | `POST /number` | a number in its standard spelling |
//!
//! `/ppm` keeps its counts, unless the request has `Cache-Control: no-store`. With the header
//! `Window: LEFT,TOP,WIDTH,HEIGHT` it draws those pixels, which may lie beside the picture.
//! `/start` and `/open` fit another program's zoom to the header `Screen: WIDTH,HEIGHT`.
//!
//! A bad setting gets status 422 and the text `name: reason`.

use std::io::Write;

use julia::internal::{automatic_colors, exploring};
use julia::{Error, Format, Renderer, Scene, Settings};

use super::jobs::Jobs;
use super::reply::{Refusal, Reply, TEXT};
use super::request::Request;
use super::semaphore::Semaphore;

/// For counts, references and work in flight. The rest of the 768 MB that `--help` promises is for
/// what the allocator holds on to.
const BUDGET: usize = 480_000_000;

const MAX_DRAWING: usize = 8;
const MAX_SIDE: u64 = 16384;
const MAX_SAMPLES: u64 = 1_000_000_000;

const METHODS: [&str; 9] = [
    "GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE", "CONNECT",
];
const POSTS: [&str; 10] = [
    "/progress",
    "/automatic",
    "/resolve",
    "/survey",
    "/ppm",
    "/png",
    "/find",
    "/open",
    "/map",
    "/number",
];

macro_rules! files {
    ($($name:literal)*) => { &[$((concat!("/", $name), include_str!(concat!("page/", $name)))),*] };
}

const FILES: &[(&str, &str)] = files! {
    "index.html" "style.css" "icon.svg"
    "actions.js" "address.js" "changes.js" "colors.js" "decimal.js" "dom.js" "explorer.js"
    "fields.js" "files.js" "flight.js" "focus.js" "gestures.js" "grid.js" "hint.js"
    "inset.js" "layers.js" "main.js" "mapping.js" "names.js" "notice.js" "places.js"
    "server.js" "share.js" "sheet.js" "stage.js" "state.js" "status.js"
};

fn max_body(path: &str) -> usize {
    match path {
        "/open" => 64_000_000,
        "/map" => 16_000_000,
        _ => 2_000_000,
    }
}

pub struct Site {
    /// Keeps the latest reference orbit and counts from one request to the next.
    renderer: Renderer,
    start: Settings,
    /// The settings that `start` has only from a file.
    borrowed: Vec<&'static str>,
    drawing: Semaphore,
    jobs: Jobs,
}

impl Site {
    pub fn new(
        renderer: Renderer,
        start: Settings,
        borrowed: Vec<&'static str>,
    ) -> Result<Site, Error> {
        outline(&renderer, &start)?;
        let renderer = exploring::within(renderer, BUDGET);
        Ok(Site {
            start: exploring::with_chosen_stretch(&renderer, start)?.centered(),
            renderer,
            borrowed,
            jobs: Jobs::default(),
            drawing: Semaphore::new(MAX_DRAWING),
        })
    }

    pub fn read(&self, reply: &mut Reply) -> Result<Request, Refusal> {
        // Parsing a body makes a few copies of it.
        let reserve = |length: usize| exploring::reserve(&self.renderer, 4 * length);
        Request::read(reply, max_body, reserve)
    }

    pub fn answer(&self, request: &Request, reply: Reply) -> Result<(), Refusal> {
        let method = request.method.as_str();
        let path = request.path.as_str();
        match (method, self.page(path, request)) {
            _ if !METHODS.contains(&method) => {
                return Err(Refusal::new(501, "there is no such method"));
            }
            ("GET" | "HEAD", Some((kind, text))) => reply.send(kind, &text),
            (_, Some(_)) => return Err(Refusal::allowing("GET, HEAD")),
            _ if !POSTS.contains(&path) => return Err(Refusal::new(404, "there is no such page")),
            ("POST", _) => self.post(request, reply)?,
            _ => return Err(Refusal::allowing("POST")),
        }
        Ok(())
    }

    /// The media type and text of what can be got.
    fn page(&self, path: &str, request: &Request) -> Option<(&'static str, String)> {
        let borrowed = |is_color: bool| {
            let names = self
                .borrowed
                .iter()
                .filter(|name| name.starts_with("color") == is_color);
            Some((TEXT, names.copied().collect::<Vec<_>>().join("\n")))
        };
        match path {
            "/" => self.page("/index.html", request),
            "/start" => Some((TEXT, on_screen(self.start.clone(), request).to_string())),
            "/borrowed" => borrowed(false),
            "/borrowed-colors" => borrowed(true),
            "/palettes" => Some((TEXT, exploring::palettes())),
            _ => FILES
                .iter()
                .find(|(name, _)| *name == path)
                .map(|&(_, text)| (media_type(path), text.into())),
        }
    }

    fn post(&self, request: &Request, reply: Reply) -> Result<(), Refusal> {
        let text = || {
            str::from_utf8(&request.body).map_err(|_| Refusal::new(400, "the body is not UTF-8"))
        };
        let answer = match request.path.as_str() {
            "/progress" => Ok(format!("rows={}\n", self.jobs.rows_done(text()?))),
            "/number" => exploring::number(text()?),
            "/map" => exploring::from_map(&request.body).map(|settings| settings.to_string()),
            "/open" => exploring::from_location(&request.body).map(|settings| {
                let warnings = settings.warnings().iter();
                let lines: String = warnings.map(|text| format!("warning={text}\n")).collect();
                on_screen(settings, request).centered().to_string() + &lines
            }),
            _ => return self.work(request, &text()?.parse()?, reply),
        };
        reply.send(TEXT, &answer.map_err(|cause| Refusal::new(400, cause))?);
        Ok(())
    }

    /// Answers what may take long, for as long as the client waits.
    fn work(&self, request: &Request, settings: &Settings, reply: Reply) -> Result<(), Refusal> {
        let outline = outline(&self.renderer, settings)?;
        check_limits(settings, &outline)?;
        let busy = || {
            Refusal::new(
                503,
                format!("the limit is {MAX_DRAWING} pictures at a time"),
            )
        };
        let _permit = self.drawing.try_acquire().ok_or_else(busy)?;

        reply.while_connected(|monitor| {
            let renderer = self.renderer.clone().with_monitor(monitor);
            let _room = exploring::room_to_draw(&renderer, &outline)?;
            let job = request.values("job").first().copied();
            Ok(self
                .jobs
                .listing(job, monitor, || compute(renderer, request, settings, reply))?)
        })
    }
}

/// Answers the routes that look at a view.
fn compute(
    mut renderer: Renderer,
    request: &Request,
    settings: &Settings,
    reply: Reply,
) -> Result<(), Error> {
    let text = match request.path.as_str() {
        "/find" => {
            let found = renderer.find_minibrot(settings)?;
            format!(
                "{}period={}\nsize={}\n",
                found.view, found.period, found.size
            )
        }
        "/automatic" => automatic_colors(&renderer, settings)?.join("\n"),
        "/resolve" => renderer.resolve(settings)?.to_string(),
        "/survey" => {
            let scene = renderer.resolve(settings)?;
            format!(
                "{scene}pivot={}\n",
                exploring::pivot(&renderer, settings, &scene)?
            )
        }
        "/png" => {
            let scene = renderer.resolve(settings)?;
            return stream(reply, "image/png", |out| {
                renderer.write(&scene, Format::Png, out)
            });
        }
        _ => {
            let scene = renderer.resolve(settings)?;
            if !request.values("cache-control").contains(&"no-store") {
                renderer = exploring::keeping_counts(renderer);
            }
            return stream(reply, "image/x-portable-pixmap", |out| {
                match request.values("window").first() {
                    Some(window) => exploring::write_window(&renderer, &scene, window, out),
                    None => renderer.write(&scene, Format::Ppm, out),
                }
            });
        }
    };
    reply.send(TEXT, &text);
    Ok(())
}

fn on_screen(settings: Settings, request: &Request) -> Settings {
    exploring::on_screen(settings, request.values("screen").first().unwrap_or(&""))
}

/// Sends a picture as it is drawn.
fn stream(
    reply: Reply,
    kind: &str,
    draw: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut out = reply.streamed(kind);
    match draw(&mut out) {
        Ok(()) => drop(out.finish()),
        Err(error) if !out.started => return Err(error),
        Err(_) => {} // the client has gone
    }
    Ok(())
}

/// Checks settings at once, by leaving nothing that needs a look at the view.
fn outline(renderer: &Renderer, settings: &Settings) -> Result<Scene, Error> {
    let mut settings = settings.clone();
    if settings.get("stretch").is_none() {
        settings.set("stretch", "none")?;
    }
    renderer.resolve(settings.set("max-iter", 1)?.set("color-scale", 1)?)
}

/// `scene` is what the `given` settings resolve to.
fn check_limits(given: &Settings, scene: &Scene) -> Result<(), Error> {
    let [width, height] = scene.whole_size().map(|side| side as u64);
    let samples = scene.samples() as u64;
    let sides = [("width", width), ("height", height)];
    if let Some((name, pixels)) = sides.into_iter().find(|&(_, pixels)| pixels > MAX_SIDE) {
        let reason = format!("the explorer's limit is {MAX_SIDE} pixels");
        return Err(match given.get(name) {
            Some(value) => Error::setting(name, value, reason),
            None => Error::setting(
                "bounds",
                "",
                format!("they need a {name} of {pixels}, and {reason}"),
            ),
        });
    }
    if width * height * samples * samples > MAX_SAMPLES {
        let reason = format!(
            "{samples} x {samples} in each of {width} x {height} pixels pass the explorer's limit of 1e9"
        );
        return Err(Error::setting("samples", samples, reason));
    }
    Ok(())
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

#[cfg(test)]
mod tests {
    use std::net::{TcpListener, TcpStream};

    use super::*;

    /// Asks for a small picture, and returns how many points the site counted for it.
    fn points_counted(site: &Site, headers: &str, settings: &str) -> u64 {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mut client = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        let body =
            format!("version=1\nwidth=40\nheight=30\nmax-iter=300\ncolor-scale=1\n{settings}");
        let length = body.len();
        let head =
            format!("POST /ppm HTTP/1.1\r\nHost: localhost\r\n{headers}Content-Length: {length}");
        write!(client, "{head}\r\n\r\n{body}").unwrap();

        let before = exploring::work_done(&site.renderer).points;
        let (stream, _) = listener.accept().unwrap();
        let mut reply = Reply::new(&stream);
        let request = site.read(&mut reply);
        assert!(
            request
                .and_then(|request| site.answer(&request, reply))
                .is_ok()
        );
        exploring::work_done(&site.renderer).points - before
    }

    #[test]
    fn going_back_needs_no_reference_again() {
        let site = Site::new(Renderer::new().unwrap(), Settings::default(), Vec::new()).unwrap();
        let views = ["0,1", "-2,0", "0,-1"].map(|center| format!("center={center}\nzoom=1e30"));
        for view in &views {
            points_counted(&site, "", view);
        }
        let steps = exploring::work_done(&site.renderer).reference_iterations;
        assert_eq!(
            points_counted(&site, "", &format!("{}\npalette=ember", views[0])),
            0
        );
        assert_eq!(
            exploring::work_done(&site.renderer).reference_iterations,
            steps
        );
    }

    #[test]
    fn counts_give_way_to_work_and_a_reference_is_refused_past_the_budget() {
        let site = Site::new(
            Renderer::new().unwrap().with_threads(2),
            Settings::default(),
            Vec::new(),
        )
        .unwrap();
        assert!(points_counted(&site, "", "") > 0);
        let all = exploring::reserve(&site.renderer, BUDGET).unwrap();
        assert!(exploring::reserve(&site.renderer, 1).is_none());
        let deep = "version=1\ncenter=0.25,0\nzoom=1e40\nmax-iter=1e9"
            .parse()
            .unwrap();
        let refusal = site.renderer.resolve(&deep).unwrap_err().to_string();
        assert!(refusal.contains("limit of 480 MB"), "{refusal}");
        drop(all);
        assert!(points_counted(&site, "", "") > 0);
    }

    #[test]
    fn kept_counts_are_not_computed_again() {
        let site = Site::new(Renderer::new().unwrap(), Settings::default(), Vec::new()).unwrap();
        for view in ["center=0,1", "center=0,1\nzoom=1e30"] {
            assert_eq!(points_counted(&site, "", view), 42 * 32); // with a border, for shading
            assert_eq!(
                points_counted(&site, "", &format!("{view}\npalette=ember")),
                0
            );
            assert_eq!(
                points_counted(&site, "", &format!("{view}\nshading=relief")),
                0
            );
            assert_eq!(points_counted(&site, "Window: 4,0,40,30\r\n", view), 4 * 32);
            assert_eq!(
                points_counted(&site, "Cache-Control: no-store\r\n", view),
                40 * 30
            );
        }
    }
}
