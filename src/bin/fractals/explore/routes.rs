//! What the server answers. Bodies are settings in their text form, unless it says otherwise here.
//! No route touches a file.
//!
//! | route | answer |
//! |---|---|
//! | `GET /` and the page's files | |
//! | `GET /start` | the settings of the first view, and `color-shift=` for an offset of `auto+X` |
//! | `GET /borrowed` | `max-iter`, if the first view has it only from a file |
//! | `GET /borrowed-colors` | the same for `color-scale`, `color-offset` and `color-curve`, one a line |
//! | `GET /palettes` | `name=colours` lines |
//! | `POST /check` | the settings, checked and completed, but with automatic ones left automatic |
//! | `POST /resolve` | the settings, checked and completed with numbers |
//! | `POST /survey` | the same, and a line `pivot=` with the position that a new scale should keep |
//! | `POST /fit` | the same as that, and `auto-scale=`, `auto-offset=` and `own-mapping=` |
//! | `POST /ppm`, `POST /png` | their picture |
//! | `POST /progress` | `rows=` of the picture whose header `Job` had the name in the body |
//! | `POST /automatic` | which of their `color-scale` and `color-offset` their `intent` calls automatic |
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

use julia::internal::exploring;
use julia::{Error, Format, Minibrot, Renderer, Scene, Settings};

use super::jobs::Jobs;
use super::page::FILES;
use super::reply::{Refusal, Reply, TEXT};
use super::request::Request;
use super::semaphore::Semaphore;

/// The bytes for counts, reference orbits and work in flight. The rest of the 768 MB that `--help`
/// promises is for
/// what the allocator holds on to.
const BUDGET: usize = 480_000_000;

/// The most requests that survey or draw at one time.
const MAX_DRAWING: usize = 8;
/// The most pixels along a side of a picture.
const MAX_SIDE: u64 = 16384;
/// The most samples in a picture.
const MAX_SAMPLES: u64 = 1_000_000_000;

const METHODS: [&str; 9] = [
    "GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "TRACE", "CONNECT",
];

/// The limit on a body of settings, in bytes.
const MAX_TEXT: usize = 2_000_000;

/// How one path is answered.
enum Route {
    /// `GET`: a file of the page.
    File(&'static str),
    /// `GET`: text about the site.
    Get(fn(&Site, &Request) -> String),
    /// `POST`: text that is made at once, from a body of up to the given number of bytes.
    Read(usize, fn(&Site, &Request) -> Result<String, String>),
    /// `POST`: text that needs a look at the view of the posted settings.
    Look(fn(&Renderer, &Settings) -> Result<String, Error>),
    /// `POST`: the picture of the posted settings.
    Draw(Format),
}

impl Route {
    fn of(path: &str) -> Option<Route> {
        Some(match path {
            "/" => return Route::of("/index.html"),
            "/start" => Route::Get(Site::first_view),
            "/borrowed" => Route::Get(|site, _| site.borrowed(|name| !name.starts_with("color"))),
            "/borrowed-colors" => {
                Route::Get(|site, _| site.borrowed(|name| name.starts_with("color")))
            }
            "/palettes" => Route::Get(|_, _| exploring::palettes()),
            "/progress" => Route::Read(MAX_TEXT, |site, request| {
                Ok(format!("rows={}\n", site.jobs.rows_done(text_of(request)?)))
            }),
            "/number" => Route::Read(MAX_TEXT, |_, request| exploring::number(text_of(request)?)),
            "/map" => Route::Read(16_000_000, |_, request| {
                Ok(exploring::from_map(&request.body)?.to_string())
            }),
            "/open" => Route::Read(64_000_000, |_, request| open(request)),
            "/resolve" => {
                Route::Look(|renderer, settings| Ok(renderer.resolve(settings)?.to_string()))
            }
            "/check" => Route::Look(exploring::checked),
            "/automatic" => Route::Look(|_, settings| {
                let mut names = exploring::automatic_numbers(settings);
                names.retain(|name| name.starts_with("color"));
                Ok(names.join("\n"))
            }),
            "/survey" => Route::Look(exploring::surveyed),
            "/fit" => Route::Look(exploring::fitted),
            "/find" => Route::Look(find),
            "/png" => Route::Draw(Format::Png),
            "/ppm" => Route::Draw(Format::Ppm),
            _ => Route::File(FILES.iter().find(|(name, _)| *name == path)?.1),
        })
    }
}

/// The most bytes in the body of a request to this `path`.
fn max_body(path: &str) -> usize {
    match Route::of(path) {
        Some(Route::Read(limit, _)) => limit,
        _ => MAX_TEXT,
    }
}

/// Names of settings.
type Names = Vec<&'static str>;

/// The server's state, which all connections share.
pub struct Site {
    /// Keeps the latest reference orbit and counts from one request to the next.
    renderer: Renderer,
    start: Settings,
    /// The settings that `start` has only from a file.
    borrowed: Names,
    drawing: Semaphore,
    jobs: Jobs,
}

impl Site {
    pub fn new(renderer: Renderer, start: Settings, borrowed: Names) -> Result<Site, Error> {
        exploring::outline(&start)?;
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
        Request::read(reply, max_body, |length| {
            exploring::reserve(&self.renderer, 4 * length)
        })
    }

    pub fn answer(&self, request: &Request, reply: Reply) -> Result<(), Refusal> {
        let method = request.method.as_str();
        if !METHODS.contains(&method) {
            return Err(Refusal::new(501, "there is no such method"));
        }
        let route = Route::of(&request.path).ok_or(Refusal::new(404, "there is no such page"))?;
        match (route, method) {
            (Route::File(text), "GET" | "HEAD") => reply.send(media_type(&request.path), text),
            (Route::Get(answer), "GET" | "HEAD") => reply.send(TEXT, &answer(self, request)),
            (Route::File(_) | Route::Get(_), _) => return Err(Refusal::allowing("GET, HEAD")),
            (Route::Read(_, answer), "POST") => reply.send(TEXT, &answer(self, request)?),
            (Route::Look(answer), "POST") => self.work(request, reply, |renderer, settings| {
                reply.send(TEXT, &answer(&renderer, settings)?);
                Ok(())
            })?,
            (Route::Draw(format), "POST") => self.work(request, reply, |renderer, settings| {
                draw(renderer, settings, format, request, reply)
            })?,
            _ => return Err(Refusal::allowing("POST")),
        }
        Ok(())
    }

    fn first_view(&self, request: &Request) -> String {
        let shift = exploring::automatic_shift(&self.start)
            .map_or(String::new(), |shift| format!("color-shift={shift}\n"));
        on_screen(self.start.clone(), request).to_string() + &shift
    }

    /// Those of the borrowed settings that are wanted, one a line.
    fn borrowed(&self, is_wanted: fn(&&str) -> bool) -> String {
        let names: Vec<&str> = self.borrowed.iter().copied().filter(is_wanted).collect();
        names.join("\n")
    }

    /// Runs `compute` on the posted settings, and cancels it if the client hangs up.
    fn work(
        &self,
        request: &Request,
        reply: Reply,
        compute: impl FnOnce(Renderer, &Settings) -> Result<(), Error>,
    ) -> Result<(), Refusal> {
        let settings = &text_of(request)?.parse()?;
        let outline = exploring::outline(settings)?;
        check_limits(settings, &outline)?;
        let busy = format!("the limit is {MAX_DRAWING} pictures at a time");
        let _permit = self.drawing.try_acquire().ok_or(Refusal::new(503, busy))?;

        reply.while_connected(|monitor| {
            let renderer = self.renderer.clone().with_monitor(monitor);
            let _room = exploring::room_to_draw(&renderer, &outline)?;
            let job = request.values("job").first().copied();
            Ok(self
                .jobs
                .listing(job, monitor, || compute(renderer, settings))?)
        })
    }
}

fn text_of(request: &Request) -> Result<&str, String> {
    str::from_utf8(&request.body).map_err(|_| "the body is not UTF-8".into())
}

fn open(request: &Request) -> Result<String, String> {
    let settings = exploring::from_location(&request.body)?;
    let lines: String = settings
        .warnings()
        .iter()
        .map(|text| format!("warning={text}\n"))
        .collect();
    Ok(on_screen(settings, request).centered().to_string() + &lines)
}

fn find(renderer: &Renderer, settings: &Settings) -> Result<String, Error> {
    let Minibrot {
        view, period, size, ..
    } = renderer.find_minibrot(settings)?;
    Ok(format!("{view}period={period}\nsize={size}\n"))
}

fn draw(
    mut renderer: Renderer,
    settings: &Settings,
    format: Format,
    request: &Request,
    reply: Reply,
) -> Result<(), Error> {
    let scene = renderer.resolve(settings)?;
    let write = |renderer: &Renderer, out: &mut dyn Write| renderer.write(&scene, format, out);
    if format == Format::Png {
        return stream(reply, "image/png", |out| write(&renderer, out));
    }
    if !request.values("cache-control").contains(&"no-store") {
        renderer = exploring::keeping_counts(renderer);
    }
    let expected = "expected LEFT,TOP,WIDTH,HEIGHT";
    stream(reply, "image/x-portable-pixmap", |out| {
        match (request.values("window").first(), request.numbers("window")) {
            (None, _) => write(&renderer, out),
            (_, Some(window)) => exploring::write_window(&renderer, &scene, window, out),
            (Some(text), None) => Err(Error::setting("window", text, expected)),
        }
    })
}

fn on_screen(settings: Settings, request: &Request) -> Settings {
    match request.numbers::<u16, 2>("screen") {
        Some(size) => exploring::on_screen(settings, size.map(usize::from)),
        None => settings,
    }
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

/// Refuses a picture that is past the explorer's limits. `scene` is the outline of the `given` settings.
fn check_limits(given: &Settings, scene: &Scene) -> Result<(), Error> {
    let [width, height] = scene.whole_size().map(|side| side as u64);
    let samples = scene.samples() as u64;
    let sides = [("width", width), ("height", height)];
    if let Some((name, pixels)) = sides.into_iter().find(|&(_, pixels)| pixels > MAX_SIDE) {
        let reason = format!("the explorer's limit is {MAX_SIDE} pixels");
        let need = format!("they need a {name} of {pixels}, and {reason}");
        return Err(match given.get(name) {
            Some(value) => Error::setting(name, value, reason),
            None => Error::setting("bounds", "", need),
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
        Some("html" | "/") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    }
}

/// A body that cannot be read is the client's fault.
impl From<String> for Refusal {
    fn from(cause: String) -> Refusal {
        Refusal::new(400, cause)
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

    use julia::testing::work_done;

    use super::*;

    fn site() -> Site {
        let renderer = Renderer::new().unwrap().with_threads(2);
        Site::new(renderer, Settings::default(), Vec::new()).unwrap()
    }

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

        let before = work_done(&site.renderer).points;
        let (stream, _) = listener.accept().unwrap();
        let mut reply = Reply::new(&stream);
        let request = site.read(&mut reply);
        assert!(request.is_ok_and(|request| site.answer(&request, reply).is_ok()));
        work_done(&site.renderer).points - before
    }

    #[test]
    fn going_back_needs_no_reference_again() {
        let site = site();
        let views = ["0,1", "-2,0", "0,-1"].map(|center| format!("center={center}\nzoom=1e30"));
        for view in &views {
            points_counted(&site, "", view);
        }
        let iterations = || work_done(&site.renderer).reference_iterations;
        let before = iterations();
        let recolored = format!("{}\npalette=ember", views[0]);
        assert_eq!(points_counted(&site, "", &recolored), 0);
        assert_eq!(iterations(), before);
    }

    #[test]
    fn counts_give_way_to_work_and_a_reference_is_refused_past_the_budget() {
        let site = site();
        assert!(points_counted(&site, "", "") > 0);
        let all = exploring::reserve(&site.renderer, BUDGET).unwrap();
        assert!(exploring::reserve(&site.renderer, 1).is_none());
        let deep = "version=1\ncenter=0.25,0\nzoom=1e40\nmax-iter=1e9";
        let deep = deep.parse().unwrap();
        let refusal = site.renderer.resolve(&deep).unwrap_err();
        assert!(matches!(refusal, Error::Failed(why) if why.contains("limit of 480 MB")));
        drop(all);
        assert!(points_counted(&site, "", "") > 0);
    }

    #[test]
    fn kept_counts_are_not_computed_again() {
        let site = site();
        for view in ["center=0,1", "center=0,1\nzoom=1e30"] {
            let points = |headers, more| points_counted(&site, headers, &format!("{view}\n{more}"));
            assert_eq!(points("", ""), 42 * 32); // with a border, for shading
            assert_eq!(points("", "palette=ember"), 0);
            assert_eq!(points("", "shading=relief"), 0);
            assert_eq!(points("Window: 4,0,40,30\r\n", ""), 4 * 32);
            assert_eq!(points("Cache-Control: no-store\r\n", ""), 40 * 30);
        }
    }
}
