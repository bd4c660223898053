//! The one HTTP response on a connection (RFC 9110 and 9112).

use std::io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use julia::Monitor;

/// How long a client may take over its whole request, or leave a part of the response unread.
pub const TIMEOUT: Duration = Duration::from_secs(10);

/// The headers of every response. The page may load only its own files, and no other site may load or
/// frame them.
const FIXED_HEADERS: &str = "Connection: close\r\n\
    Cache-Control: no-store\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    Content-Security-Policy: default-src 'self'; frame-ancestors 'none'\r\n";

pub const TEXT: &str = "text/plain; charset=utf-8";

const PHRASES: [(u16, &str); 13] = [
    (200, "OK"),
    (400, "Bad Request"),
    (403, "Forbidden"),
    (404, "Not Found"),
    (405, "Method Not Allowed"),
    (408, "Request Timeout"),
    (411, "Length Required"),
    (413, "Content Too Large"),
    (422, "Unprocessable Content"),
    (431, "Request Header Fields Too Large"),
    (501, "Not Implemented"),
    (503, "Service Unavailable"),
    (505, "HTTP Version Not Supported"),
];

/// The way back to a client. If the client has gone, there is nobody to tell, so failures are ignored.
#[derive(Clone, Copy)]
pub struct Reply<'a> {
    pub stream: &'a TcpStream,
    /// Whether the client wants no body.
    pub is_head: bool,
    /// Whether the client knows nothing of chunks.
    pub is_http_1_0: bool,
}

impl<'a> Reply<'a> {
    pub fn new(stream: &'a TcpStream) -> Self {
        let _ = stream.set_nodelay(true);
        let _ = stream.set_write_timeout(Some(TIMEOUT));
        Reply {
            stream,
            is_head: false,
            is_http_1_0: false,
        }
    }

    pub fn invite_body(mut self) {
        let _ = self.stream.write_all(b"HTTP/1.1 100 Continue\r\n\r\n");
    }

    /// Sends a whole response.
    pub fn send(self, kind: &str, body: &str) {
        self.send_as(200, kind, "", body);
    }

    fn send_as(mut self, status: u16, kind: &str, headers: &str, body: &str) {
        let headers = format!("{headers}Content-Length: {}\r\n", body.len());
        let response = head(status, kind, &headers) + if self.is_head { "" } else { body };
        let _ = self.stream.write_all(response.as_bytes());
    }

    /// Starts a response that is sent as it is made.
    pub fn streamed(self, kind: &str) -> Streamed<'a> {
        const CHUNKED: &str = "Transfer-Encoding: chunked\r\n";
        let framing = if self.is_http_1_0 { "" } else { CHUNKED };
        Streamed {
            reply: self,
            pending: head(200, kind, framing).into_bytes(),
            started: false,
        }
    }

    /// Runs `work` with a monitor that is cancelled when the client hangs up.
    pub fn while_connected(
        self,
        work: impl FnOnce(&Monitor) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let monitor = &Monitor::default();
        let is_done = &AtomicBool::new(false);
        let mut stream = self.stream;
        let watch = move || {
            // The request is complete, so a read ends only with the connection or its misuse.
            // It needs a time limit on Windows, where a shutdown does not wake it.
            let _ = stream.set_read_timeout(Some(Duration::from_millis(100)));
            let is_quiet =
                |cause: io::Error| matches!(cause.kind(), TimedOut | WouldBlock | Interrupted);
            while !is_done.load(Relaxed) && stream.read(&mut [0]).is_err_and(is_quiet) {}
            monitor.cancel();
        };
        thread::scope(|scope| {
            thread::Builder::new()
                .spawn_scoped(scope, watch)
                .map_err(|cause| Refusal::new(503, cause))?;
            let result = work(monitor);
            is_done.store(true, Relaxed);
            let _ = self.stream.shutdown(Shutdown::Read);
            result
        })
    }

    /// Sends a refusal, and reads on for a moment. Closing with input unread would reset the connection,
    /// and could lose the message.
    pub fn refuse(self, refusal: &Refusal) {
        self.refuse_at_once(refusal);
        let mut rest = DeadlineReader::new(self.stream, Duration::from_secs(1));
        let _ = io::copy(&mut rest, &mut io::sink());
    }

    /// Sends a refusal, and never waits for the client.
    pub fn refuse_at_once(self, refusal: &Refusal) {
        self.send_as(refusal.status, TEXT, &refusal.headers, &refusal.message);
        let _ = self.stream.shutdown(Shutdown::Write);
    }
}

fn head(status: u16, kind: &str, headers: &str) -> String {
    let phrase = PHRASES
        .iter()
        .find(|(code, _)| *code == status)
        .map_or("", |(_, phrase)| phrase);
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    let date = date(now.as_secs());
    format!(
        "HTTP/1.1 {status} {phrase}\r\nDate: {date}\r\nContent-Type: {kind}\r\n{headers}{FIXED_HEADERS}\r\n"
    )
}

/// A time in seconds since 1970, as HTTP writes it.
fn date(seconds: u64) -> String {
    let mut days = seconds / 86400;
    let mut year = 1970;
    let mut month = 0;
    let weekday = &"ThuFriSatSunMonTueWed"[days as usize % 7 * 3..][..3];
    loop {
        let leap = u64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
        let length = [31, 28 + leap, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month];
        if days < length {
            break;
        }
        days -= length;
        year += (month + 1) / 12;
        month = (month + 1) % 12;
    }
    let month = &"JanFebMarAprMayJunJulAugSepOctNovDec"[3 * month..][..3];
    let hour = seconds / 3600 % 24;
    let minute = seconds / 60 % 60;
    let second = seconds % 60;
    let day = days + 1;
    format!("{weekday}, {day:02} {month} {year} {hour:02}:{minute:02}:{second:02} GMT")
}

/// A body of unknown length. Until the first write, it can still give way to a refusal.
pub struct Streamed<'a> {
    reply: Reply<'a>,
    /// The response's head, until it has been sent with the first chunk.
    pending: Vec<u8>,
    pub started: bool,
}

impl Streamed<'_> {
    /// Ends the body. Without that end, an HTTP/1.1 client knows that the response was cut off.
    pub fn finish(mut self) -> io::Result<()> {
        self.chunk(&[])
    }

    fn chunk(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.started = true;
        let mut message = std::mem::take(&mut self.pending);
        if self.reply.is_http_1_0 {
            message.extend(bytes);
        } else {
            let size = format!("{:x}\r\n", bytes.len());
            message = [&message, size.as_bytes(), bytes, b"\r\n"].concat();
        }
        self.reply.stream.write_all(&message)
    }
}

impl Write for Streamed<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !bytes.is_empty() {
            self.chunk(bytes)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Reads until a deadline, which a trickle of bytes cannot put off.
pub struct DeadlineReader<'a> {
    stream: &'a TcpStream,
    deadline: Instant,
}

impl DeadlineReader<'_> {
    pub fn new(stream: &TcpStream, time: Duration) -> DeadlineReader<'_> {
        DeadlineReader {
            stream,
            deadline: Instant::now() + time,
        }
    }
}

impl Read for DeadlineReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.deadline.checked_duration_since(Instant::now());
        self.stream.set_read_timeout(Some(left.ok_or(TimedOut)?))?;
        self.stream.read(buffer)
    }
}

/// An error status, and its cause in words.
pub struct Refusal {
    status: u16,
    headers: String,
    message: String,
}

impl Refusal {
    pub fn new(status: u16, message: impl ToString) -> Refusal {
        Refusal {
            status,
            headers: String::new(),
            message: message.to_string() + "\n",
        }
    }

    /// The refusal of a method, for a route that takes only these `methods`.
    pub fn allowing(methods: &str) -> Refusal {
        Refusal {
            headers: format!("Allow: {methods}\r\n"),
            ..Refusal::new(405, format!("use {methods}"))
        }
    }
}

impl From<io::Error> for Refusal {
    fn from(cause: io::Error) -> Refusal {
        match cause.kind() {
            TimedOut | WouldBlock => Refusal::new(
                408,
                format!("the limit for sending a request is {TIMEOUT:?}"),
            ),
            _ => Refusal::new(400, "the request is cut off"),
        }
    }
}

#[test]
fn dates_are_those_of_the_calendar() {
    assert_eq!(date(784_111_777), "Sun, 06 Nov 1994 08:49:37 GMT"); // RFC 9110's example
    assert_eq!(date(951_868_799), "Tue, 29 Feb 2000 23:59:59 GMT");
}
