//! `fractals explore`'s server, on a port of its own. The page is tested in tests/browser.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::thread::sleep;
use std::time::Duration;

use crate::common::{FRACTALS, Folder};
use crate::pictures::Picture;

const SMALL: &str = "version=1\nwidth=40\nheight=30\n";

/// Hours of work, within the limits: these orbits never escape and never repeat.
const SLOW: &str = "version=1\nset=julia\nc=0.25,0\nwidth=1000\nheight=1000\nmax-iter=1e8";

struct Server {
    child: Child,
    host: String,
}

impl Server {
    fn start(options: &str) -> Server {
        let mut command = std::process::Command::new(FRACTALS);
        command.args(format!("explore --port 0 --no-open {options}").split_whitespace());
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.take().unwrap())
            .read_line(&mut line)
            .unwrap();
        let port = line
            .strip_prefix("http://127.0.0.1:")
            .unwrap()
            .strip_suffix("/\n")
            .unwrap();
        Server {
            child,
            host: format!("127.0.0.1:{port}"),
        }
    }

    fn send(&self, request: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream
            .set_read_timeout(Some(Duration::from_secs(30)))
            .unwrap();
        stream
            .write_all(request.replace("HOST", &self.host).as_bytes())
            .unwrap();
        stream
    }

    fn post(&self, route: &str, body: &str) -> TcpStream {
        self.send(&format!(
            "POST {route} HTTP/1.1\r\nHost: HOST\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        ))
    }

    fn get(&self, route: &str, headers: &str) -> TcpStream {
        self.send(&format!(
            "GET {route} HTTP/1.1\r\nHost: HOST\r\n{headers}\r\n"
        ))
    }

    /// Asks for a small picture until the answer has this status.
    fn settles_on(&self, status: u16) {
        let found = (0..1000).any(|_| {
            sleep(Duration::from_millis(10));
            answer(self.post("/ppm", SMALL)).0 == status
        });
        assert!(found, "never {status}");
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = (self.child.kill(), self.child.wait());
    }
}

/// The status and the body.
fn answer(stream: TcpStream) -> (u16, Vec<u8>) {
    let mut input = BufReader::new(stream);
    let head: Vec<String> = input
        .by_ref()
        .lines()
        .map(Result::unwrap)
        .take_while(|line| !line.is_empty())
        .collect();
    let length = head
        .iter()
        .find_map(|line| line.strip_prefix("Content-Length: "));
    let mut body = vec![0; length.map_or(0, |digits| digits.parse().unwrap())];
    input.read_exact(&mut body).unwrap();
    let mut chunked = length.is_none();
    while chunked {
        let size = input
            .by_ref()
            .lines()
            .map(Result::unwrap)
            .find(|line| !line.is_empty())
            .unwrap();
        chunked = input
            .by_ref()
            .take(u64::from_str_radix(&size, 16).unwrap())
            .read_to_end(&mut body)
            .unwrap()
            > 0;
    }
    (head[0][9..12].parse().unwrap(), body)
}

#[track_caller]
fn expect(stream: TcpStream, status: u16, words: &str) {
    let (found, body) = answer(stream);
    let text = String::from_utf8_lossy(&body);
    assert!(found == status && text.contains(words), "{found}: {text}");
}

#[test]
fn it_serves_the_page_the_first_view_and_the_pixels_of_render() {
    let server = Server::start("--set julia --bounds -1,1,0,1");
    let folder = Folder::new();
    expect(server.get("/", ""), 200, "<canvas");
    expect(
        server.get("/start", ""),
        200,
        "set=julia\ncenter=0,0.5\nzoom=3\n",
    );
    expect(server.post("/resolve", SMALL), 200, "center=-0.75,0\n");
    assert!(
        Picture::parse(&answer(server.post("/ppm", SMALL)).1)
            == folder.picture("--width 40 --height 30")
    );
    folder
        .fractals("render --width 40 --height 30 -o a.png")
        .ok();
    assert!(answer(server.post("/png", SMALL)).1 == folder.read("a.png"));
}

#[test]
fn it_takes_an_intent_and_answers_with_numbers() {
    let server = Server::start("");
    let ask = |route: &str, lines: &str| {
        let body = format!("{SMALL}center=0,1\nzoom=1e20\n{lines}");
        String::from_utf8(answer(server.post(route, &body)).1).unwrap()
    };
    let value = |text: &str, name: &str| {
        let mut lines = text.lines();
        lines.find_map(|line| Some(line.strip_prefix(name)?.strip_prefix('=')?.to_string()))
    };
    let number = |text: &str, name: &str| value(text, name).unwrap().parse::<f64>().unwrap();

    let intent = "max-iter=5000+\ncolor-scale=auto*2\ncolor-offset=0.25";
    let surveyed = ask("/fit", intent);
    assert_eq!(number(&surveyed, "max-iter"), 5000.0);
    assert_eq!(
        number(&surveyed, "color-scale"),
        2.0 * number(&surveyed, "auto-scale")
    );
    assert_eq!(number(&surveyed, "color-offset"), 0.25);
    assert_eq!(
        value(&surveyed, "intent").unwrap(),
        "max-iter:5000+,color-scale:auto*2"
    );

    // A client may post all of this answer but its pivot, to draw it.
    let old_route = ask("/survey", intent);
    let (scene, pivot) = old_route.split_once("pivot=").unwrap();
    assert!(pivot.trim().parse::<f64>().is_ok());
    assert_eq!(answer(server.post("/ppm", scene)).0, 200);

    let checked = ask("/check", &format!("{intent}\nmapping=fitted"));
    assert!(
        intent.lines().all(|line| checked.contains(line)),
        "{checked}"
    );
    assert_eq!(value(&checked, "color-curve"), None);
    assert_eq!(value(&checked, "own-mapping").unwrap(), "classic");

    let stored = "color-scale=0.5\ncolor-offset=0.25";
    assert_eq!(ask("/automatic", stored), "");
    assert_eq!(
        ask("/automatic", &format!("{stored}\nintent=color-scale:auto")),
        "color-scale"
    );
}

#[test]
fn it_starts_with_fitted_colours_unless_others_are_given() {
    for (options, is_fitted) in [
        ("--palette moss", true),
        ("--mapping auto", false),
        ("--color-scale 2", false),
    ] {
        let server = Server::start(options);
        let start = String::from_utf8(answer(server.get("/start", "")).1).unwrap();
        assert_eq!(start.contains("mapping=fitted"), is_fitted, "{options}");
    }
}

#[test]
fn kept_counts_give_the_bytes_of_render() {
    let server = Server::start("");
    let folder = Folder::new();
    for view in ["zoom=1.2", "center=0,1 zoom=1e30"] {
        for look in [
            "",
            "palette=ember",
            "mapping=fitted inside=white",
            "shading=relief",
            "texture=lines",
            "coloring=bands shading=distance",
            "coloring=bands rows=7:30",
            "axes=yes",
            "max-iter=90",
            "rotate=9",
        ] {
            let pairs = format!("width=200 height=100 samples=2 {view} {look}");
            let served =
                answer(server.post("/ppm", &format!("version=1\n{}", pairs.replace(' ', "\n")))).1;
            let options: String = pairs
                .split_whitespace()
                .map(|pair| format!(" --{pair}"))
                .collect();
            assert!(
                Picture::parse(&served) == folder.picture(&options),
                "{pairs}"
            );
        }
    }
}

#[test]
fn a_window_shows_what_lies_beside_the_picture() {
    let server = Server::start("");
    let scene = "version=1\nwidth=40\nheight=30\nmax-iter=99\nshading=relief";
    let window = |window: &str| {
        server.send(&format!("POST /ppm HTTP/1.1\r\nHost: HOST\r\nWindow: {window}\r\nContent-Length: {}\r\n\r\n{scene}", scene.len()))
    };
    let large =
        Folder::new().picture("--width 80 --height 60 --zoom 0.5 --max-iter 99 --shading relief");
    // Later windows find parts of their counts kept.
    for [left, top, width, height] in [
        [0, 0, 40, 30],
        [-20, -15, 9, 30],
        [-13, 4, 40, 30],
        [35, 20, 25, 1],
    ] {
        let rows = large
            .pixels
            .chunks(80)
            .skip((top + 15) as usize)
            .take(height as usize);
        let expected = rows.flat_map(|row| &row[(left + 20) as usize..][..width as usize]);
        let served = Picture::parse(&answer(window(&format!("{left},{top},{width},{height}"))).1);
        assert!(served.pixels.iter().eq(expected), "{left},{top}");
    }
    for bad in ["0,0,41,1", "0,0,0,1", "9999999999,0,1,1", "1,2"] {
        expect(window(bad), 422, "window: expected");
    }
}

#[test]
fn other_hosts_and_sites_are_refused() {
    let server = Server::start("");
    for (hosts, status) in [
        ("", 400),
        ("Host: HOST\r\nHost: example.invalid\r\n", 400),
        ("Host : HOST\r\n", 400),
        ("Host: example.invalid\r\n", 403),
        ("Host: localhost.example.invalid:8080\r\n", 403),
        ("Host: localhost:1@example.invalid\r\n", 403),
        ("Host: localhost:8080\r\nOrigin: http://HOST\r\n", 403),
        (
            "Host: localhost:8080\r\nOrigin: http://localhost:8081\r\n",
            403,
        ),
        (
            "Host: LocalHost:8080\r\nOrigin: http://localhost:8080\r\n",
            200,
        ),
        ("Host: [::1]:8080\r\nOrigin: http://[::1]:8080\r\n", 200),
        ("Host: [::1]\r\n", 200),
    ] {
        expect(
            server.send(&format!("GET / HTTP/1.1\r\n{hosts}\r\n")),
            status,
            "",
        );
    }
    expect(server.get("http://example.invalid/", ""), 403, "Host");
    expect(server.get("http://HOST/start", ""), 200, "version=1");
    for header in [
        "Origin: http://example.invalid",
        "Origin: null",
        "Sec-Fetch-Site: cross-site",
        "Sec-Fetch-Site: same-site",
    ] {
        expect(
            server.get("/start", &format!("{header}\r\n")),
            403,
            "other sites",
        );
    }
    expect(
        server.get(
            "/start",
            "Origin: http://HOST\r\nSec-Fetch-Site: same-origin\r\n",
        ),
        200,
        "version=1",
    );
}

#[test]
fn head_allow_and_old_clients_follow_the_rfcs() {
    let server = Server::start("");
    let exchange = |request: &str| {
        let mut bytes = Vec::new();
        server.send(request).read_to_end(&mut bytes).unwrap();
        let end = bytes
            .windows(4)
            .position(|four| four == b"\r\n\r\n")
            .unwrap()
            + 4;
        (
            String::from_utf8_lossy(&bytes[..end]).into_owned(),
            bytes.split_off(end),
        )
    };
    let ask = |line: &str| exchange(&format!("{line} HTTP/1.1\r\nHost: HOST\r\n\r\n"));
    let length = format!("Content-Length: {}\r\n", ask("GET /").1.len());
    for (line, words) in [
        ("HEAD /", ["200 OK", &length]),
        ("HEAD /lost", ["404 Not Found", "Date: "]),
        ("HEAD /png", ["405 Method Not Allowed", "Allow: POST\r\n"]),
        ("POST /", ["405", "Allow: GET, HEAD\r\n"]),
        ("BREW /", ["501", "GMT"]),
    ] {
        let (head, body) = ask(line);
        assert!(words.iter().all(|word| head.contains(word)), "{head}");
        assert_eq!(body.is_empty(), line.starts_with("HEAD"));
    }
    let post = format!(
        "Content-Length: {}\r\nExpect: 100-continue\r\n\r\n{SMALL}",
        SMALL.len()
    );
    let (head, body) = exchange(&format!("POST /ppm HTTP/1.0\r\n{post}"));
    assert!(!head.contains("chunked") && body == answer(server.post("/ppm", SMALL)).1);
    assert!(
        exchange(&format!("POST /ppm HTTP/1.1\r\nHost: HOST\r\n{post}"))
            .0
            .contains("100 Continue")
    );
    expect(server.send("GET / HTTP/2.0\r\n\r\n"), 505, "1.1");
}

#[test]
fn a_request_cannot_name_a_file() {
    let server = Server::start("");
    let folder = Folder::new();
    folder.write("a.map", "1 2 3\n");
    for name in ["palette", "from", "output"] {
        expect(
            server.post(
                "/png",
                &format!("{SMALL}{name}={}", folder.path("a.map").display()),
            ),
            422,
            name,
        );
    }
    expect(server.get("/../Cargo.toml", ""), 404, "no such page");
}

#[test]
fn malformed_and_oversized_requests_are_refused() {
    let server = Server::start("");
    expect(
        server.send("\u{16}\u{3}\u{1}hello\n"),
        400,
        "not an HTTP request",
    );
    expect(server.get("/", "no colon\r\n"), 400, "not an HTTP request");
    expect(
        server.get("/", "Content-Length: -1\r\n"),
        400,
        "Content-Length",
    );
    expect(server.get("/png", ""), 405, "POST");
    expect(server.get(&"/a".repeat(9000), ""), 431, "16000");
    expect(
        server.get("/", "Content-Length: 99999999999999999999999\r\n"),
        413,
        "2000000",
    );
    expect(server.post("/png", "width=5"), 400, "version");
    for (settings, words) in [
        ("zoom=0", "zoom: expected"),
        ("width=16385", "16384"),
        ("width=16000\nheight=16000\nsamples=2", "1e9"),
        (
            "width=9000\nbounds=0,1,0,2",
            "bounds: they need a height of 18000",
        ),
        ("max-iter=2e12", "max-iter: expected"),
    ] {
        expect(
            server.post("/ppm", &format!("version=1\n{settings}")),
            422,
            words,
        );
    }
}

#[test]
#[ignore = "waits ten seconds"]
fn stalled_clients_hold_up_nobody_until_the_limit_and_are_dropped() {
    let server = Server::start("");
    let mut stalled: Vec<TcpStream> = (0..50).map(|_| server.send("GET / HT")).collect();
    expect(server.get("/", ""), 200, "<canvas");
    stalled.extend((0..20).map(|_| server.send("")));
    expect(server.send(""), 503, "64 connections");
    expect(stalled.remove(0), 408, "10s");
    drop(stalled);
    server.settles_on(200);
}

#[test]
fn hanging_up_stops_the_work() {
    let server = Server::start("--threads 1");
    let mut drawing: Vec<TcpStream> = (0..8).map(|_| server.post("/ppm", SLOW)).collect();
    for stream in &mut drawing {
        stream.read_exact(&mut [0; 100]).unwrap(); // it has started
    }
    expect(server.post("/ppm", SMALL), 503, "8 pictures");
    drop(drawing);
    server.settles_on(200);
}

#[test]
fn a_cut_png_does_not_look_whole() {
    let server = Server::start("--threads 1");
    let mut stream = server.post("/png", SLOW);
    stream.shutdown(std::net::Shutdown::Write).unwrap();
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes).unwrap();
    assert!(!bytes.windows(4).any(|word| word == b"IEND"));
    assert!(!bytes.ends_with(b"\r\n0\r\n\r\n"), "the last chunk came");
}

#[test]
fn a_port_in_use() {
    let server = Server::start("");
    let port = server.host.rsplit(':').next().unwrap();
    Folder::new()
        .fractals(&format!("explore --no-open --port {port}"))
        .fails(1, &[port, "in use", "--port"]);
}

/// Each picture fits the budget, so that all drive each other out.
#[test]
#[cfg(target_os = "linux")]
#[ignore = "takes ten seconds"]
fn many_large_pictures_at_once_stay_within_the_memory_of_the_help() {
    let server = Server::start("--threads 2");
    for round in 0..6 {
        std::thread::scope(|scope| {
            for client in 0..8 {
                let view = format!(
                    "version=1\nwidth=3000\nheight=2000\nsamples=2\nmax-iter=2\ncolor-scale=1\ncenter=0.{round},0.{client}"
                );
                let mut answer = server.post("/ppm", &view);
                scope.spawn(move || {
                    assert!(std::io::copy(&mut answer, &mut std::io::sink()).unwrap() > 18_000_000);
                });
            }
        });
        sleep(Duration::from_millis(200)); // for the server to free its places
    }
    let status = std::fs::read_to_string(format!("/proc/{}/status", server.child.id())).unwrap();
    let (_, peak) = status.split_once("VmHWM:").unwrap();
    let kilobytes: usize = peak.split_whitespace().next().unwrap().parse().unwrap();
    assert!((300_000..640_000).contains(&kilobytes), "{kilobytes}");
}
