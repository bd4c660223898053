//! Reading one HTTP request (RFC 9112), and refusing those of other sites.

use std::io::{BufRead, BufReader, Read};
use std::net::Ipv4Addr;
use std::str::FromStr;

use julia::internal::exploring::Charge;

use super::reply::{DeadlineReader, Refusal, Reply, TIMEOUT};

/// The most bytes in a request's first line and headers.
const MAX_HEAD: u64 = 16_000;

#[derive(Default)]
pub struct Request {
    pub method: String,
    /// The host, if the first line names one.
    authority: Option<String>,
    /// The request's path, without any query.
    pub path: String,
    /// The headers' names and values, in lower case.
    headers: Vec<(String, String)>,
    pub body: Vec<u8>,
    /// A long body's share of the memory budget.
    charge: Option<Charge>,
}

impl Request {
    /// Reads a request, which must come from our own page or from no page at all, and tells
    /// `reply` what form to take. `max_body` gives the limit for a path, and `reserve` the memory
    /// for a body of some length.
    pub fn read(
        reply: &mut Reply,
        max_body: fn(&str) -> usize,
        reserve: impl Fn(usize) -> Option<Charge>,
    ) -> Result<Request, Refusal> {
        let mut input = BufReader::new(DeadlineReader::new(reply.stream, TIMEOUT));
        let mut request = Request::read_head(&mut input, reply)?;
        request.check_sender(reply.is_http_1_0)?;
        let length = request.body_length(max_body(&request.path))?;
        if length > MAX_HEAD as usize {
            let busy = Refusal::new(503, "other requests have all the memory");
            request.charge = Some(reserve(length).ok_or(busy)?);
        }
        if request.values("expect") == ["100-continue"] && !reply.is_http_1_0 {
            reply.invite_body();
        }
        if input.take(length as u64).read_to_end(&mut request.body)? < length {
            return Err(Refusal::new(400, "the request is cut off"));
        }
        Ok(request)
    }

    fn read_head(input: &mut impl BufRead, reply: &mut Reply) -> Result<Request, Refusal> {
        let malformed = || Refusal::new(400, "this is not an HTTP request");
        let mut input = input.take(MAX_HEAD);
        let mut next_line = || {
            let mut line = Vec::new();
            input.read_until(b'\n', &mut line)?;
            if line.ends_with(b"\n") {
                Ok(String::from_utf8_lossy(line.trim_ascii_end()).into_owned())
            } else if input.limit() == 0 {
                let reason = format!("the limit for headers is {MAX_HEAD} bytes");
                Err(Refusal::new(431, reason))
            } else {
                Err(malformed())
            }
        };
        let mut first = next_line()?;
        if first.is_empty() {
            first = next_line()?; // old clients leave an empty line behind
        }
        let &[method, target, version] = &first.split(' ').collect::<Vec<_>>()[..] else {
            return Err(malformed());
        };
        reply.is_head = method == "HEAD";
        match version.strip_prefix("HTTP/").map(str::as_bytes) {
            Some([b'1', b'.', minor @ b'0'..=b'9']) => reply.is_http_1_0 = *minor == b'0',
            Some([b'0'..=b'9', b'.', b'0'..=b'9']) => {
                return Err(Refusal::new(505, "use HTTP/1.1"));
            }
            _ => return Err(malformed()),
        }

        let mut headers = Vec::new();
        while let Some(line) =
            Some(next_line()?.to_ascii_lowercase()).filter(|line| !line.is_empty())
        {
            let is_name =
                |name: &str| !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_graphic());
            let (name, value) = line
                .split_once(':')
                .filter(|(name, _)| is_name(name))
                .ok_or_else(malformed)?;
            headers.push((name.into(), value.trim().into()));
        }

        let target = target.split('?').next().unwrap_or("");
        let (authority, path) = match target.split_once("://") {
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("http") => {
                let (host, path) = rest.split_once('/').unwrap_or((rest, ""));
                (Some(host.to_ascii_lowercase()), format!("/{path}"))
            }
            _ => (None, target.into()),
        };
        Ok(Request {
            method: method.into(),
            authority,
            path,
            headers,
            ..Request::default()
        })
    }

    /// The values of all the headers with this `name`.
    pub fn values(&self, name: &str) -> Vec<&str> {
        self.headers
            .iter()
            .filter(|(own, _)| own == name)
            .map(|(_, value)| value.as_str())
            .collect()
    }

    /// The whole numbers in a header such as `Window: 0,0,40,30`. `None` if it does not hold just N of them.
    pub fn numbers<T: FromStr, const N: usize>(&self, name: &str) -> Option<[T; N]> {
        let words = self.values(name).first()?.split(',');
        let numbers: Option<Vec<T>> = words.map(|word| word.trim().parse().ok()).collect();
        numbers?.try_into().ok()
    }

    /// Refuses a request from another site. Such a site would pose as ours through a foreign host name
    /// that leads to 127.0.0.1. Any port is allowed, since a tunnel may bring the page from another
    /// machine.
    fn check_sender(&self, is_http_1_0: bool) -> Result<(), Refusal> {
        let authority = self.authority.as_deref();
        let host = match self.values("host")[..] {
            [host] => authority.or(Some(host)),
            [] if is_http_1_0 => authority,
            _ => return Err(Refusal::new(400, "a request needs exactly one Host")),
        };
        if !host.is_none_or(is_loopback) {
            let reason = "the Host must be localhost, 127.0.0.1 or [::1], on any port";
            return Err(Refusal::new(403, reason));
        }
        let own = host.map(|host| format!("http://{}", host.trim_end_matches(":80")));
        let is_own_origin = |origin: &str| Some(origin.trim_end_matches(":80")) == own.as_deref();
        let own_origin = self.values("origin").into_iter().all(is_own_origin);
        let own_site = self
            .values("sec-fetch-site")
            .into_iter()
            .all(|site| matches!(site, "same-origin" | "none"));
        if own_origin && own_site {
            return Ok(());
        }
        let reason =
            "requests from other sites are refused; paste the address into the address bar";
        Err(Refusal::new(403, reason))
    }

    fn body_length(&self, limit: usize) -> Result<usize, Refusal> {
        if !self.values("transfer-encoding").is_empty() {
            return Err(Refusal::new(411, "a body needs a Content-Length"));
        }
        match self.values("content-length")[..] {
            [] => Ok(0),
            [digits] if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                let length = digits.parse().ok().filter(|&length| length <= limit);
                let reason = format!("the limit for a body is {limit} bytes");
                length.ok_or(Refusal::new(413, reason))
            }
            _ => Err(Refusal::new(400, "the Content-Length is not one number")),
        }
    }
}

fn is_loopback(host: &str) -> bool {
    let is_port = |digits: &str| digits.bytes().all(|byte| byte.is_ascii_digit());
    let name = host
        .rsplit_once(':')
        .filter(|(_, port)| is_port(port))
        .map_or(host, |(name, _)| name);
    let address = name.parse::<Ipv4Addr>();
    matches!(name, "localhost" | "[::1]") || address.is_ok_and(|address| address.is_loopback())
}
