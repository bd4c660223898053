//! Finding a text in a PNG, wherever and however an editor has saved it.

use std::fs::File;
use std::io::{self, BufReader, ErrorKind, Read};
use std::path::Path;

use super::checksum::crc32;
use super::inflate::inflate;
use super::png::{KEYWORD, SIGNATURE};
use super::text::{JPEG_SIGNATURE, read_up_to};

/// The most bytes in one text, before and after inflating.
const MAX_TEXT: usize = 4 << 20;

/// The most bytes of other programs' comments that are read, before and after inflating. Their other text
/// chunks have a separate limit of the same size.
const MAX_OTHERS: usize = 8 << 20;

/// The highest ratio of inflated to deflated size that deflate can reach.
const MAX_INFLATION: usize = 1032;

/// The texts in a PNG that may describe its picture.
pub enum Texts {
    /// The settings that `fractals` stored.
    Own(String),
    /// Other programs' texts, with their comments first.
    Foreign(Vec<String>),
}

/// A chunk as it is in the file.
struct Chunk {
    /// The chunk's type, and then up to [`MAX_TEXT`] bytes of its data.
    bytes: Vec<u8>,
    /// The full length of the chunk's data, in bytes.
    len: usize,
    crc: Vec<u8>,
}

/// Reads the settings that `fractals` stored in a PNG. A file that ends too soon gives
/// [`ErrorKind::UnexpectedEof`].
pub fn read_own(path: &Path) -> io::Result<String> {
    match read(&mut BufReader::new(File::open(path)?))? {
        Texts::Own(text) => Ok(text),
        Texts::Foreign(_) => Err(invalid("the PNG has no settings from fractals in it")),
    }
}

/// Reads a PNG to its end, and returns our settings, or else other programs' texts.
pub fn read(file: &mut dyn Read) -> io::Result<Texts> {
    let signature = read_up_to(file, 8)?;
    if signature.starts_with(JPEG_SIGNATURE) {
        return Err(invalid("it is a JPEG, not a PNG file"));
    } else if !SIGNATURE.starts_with(&signature) {
        return Err(invalid("it is not a PNG file"));
    }
    // Reads `len` bytes, and returns the first `keep` of them.
    let mut next = |len: usize, keep: usize| {
        let mut part = file.take(len as u64);
        let bytes = read_up_to(&mut part, keep as u64)?;
        while !read_up_to(&mut part, 1 << 16)?.is_empty() {}
        if part.limit() > 0 {
            return Err(io::Error::new(
                ErrorKind::UnexpectedEof,
                "the PNG is cut off",
            ));
        }
        Ok(bytes)
    };

    let mut own = None;
    let mut comments = Others::default();
    let mut others = Others::default();
    loop {
        let head = next(8, 8)?;
        let len = u32::from_be_bytes([head[0], head[1], head[2], head[3]]) as usize;
        let kind = &head[4..];
        if !kind.iter().all(u8::is_ascii_alphabetic) {
            return Err(invalid("the PNG is damaged"));
        }
        let is_text = matches!(kind, b"tEXt" | b"zTXt" | b"iTXt");
        let data = next(len, if is_text { MAX_TEXT } else { 0 })?;
        let crc = next(4, 4)?;
        let keyword = data.split(|&byte| byte == 0).next().unwrap_or_default();
        let chunk = Chunk {
            bytes: [kind, &data].concat(),
            len,
            crc,
        };
        if keyword.eq_ignore_ascii_case(KEYWORD.as_bytes()) {
            own = Some(chunk);
        } else if keyword.eq_ignore_ascii_case(b"Comment") {
            comments.push(chunk);
        } else if is_text {
            others.push(chunk);
        }
        if kind == b"IEND" {
            break;
        }
    }
    Ok(match own {
        Some(chunk) => Texts::Own(chunk.text()?),
        None => Texts::Foreign([comments.texts(), others.texts()].concat()),
    })
}

impl Chunk {
    /// The chunk's text, checked and inflated.
    fn text(&self) -> io::Result<String> {
        let damaged = || invalid("the settings in the PNG are damaged");
        let too_long = || invalid("the limit for the settings in a PNG is 4 MB");
        if self.len > MAX_TEXT {
            return Err(too_long());
        }
        if self.crc != crc32(&self.bytes).to_be_bytes() {
            return Err(damaged());
        }
        let text = contents(&self.bytes).ok_or_else(damaged)?;
        if text.len() > MAX_TEXT {
            return Err(too_long());
        }
        Ok(String::from_utf8_lossy(&text).into_owned())
    }
}

/// Other programs' text chunks, up to a total of [`MAX_OTHERS`] bytes.
#[derive(Default)]
struct Others {
    chunks: Vec<Chunk>,
    bytes: usize,
}

impl Others {
    fn push(&mut self, chunk: Chunk) {
        self.bytes += size_of::<Chunk>() + chunk.bytes.len();
        if self.bytes <= MAX_OTHERS {
            self.chunks.push(chunk);
        }
    }

    /// The texts of the undamaged chunks, until [`MAX_OTHERS`] bytes have been inflated.
    fn texts(&self) -> Vec<String> {
        let mut texts = Vec::new();
        let mut bytes = 0;
        for chunk in &self.chunks {
            let text = chunk.text();
            // A bad text may have been inflated as far as its length allows.
            let most = MAX_TEXT.min(MAX_INFLATION * chunk.len);
            bytes += text.as_ref().map_or(most, String::len);
            texts.extend(text);
            if bytes > MAX_OTHERS {
                break;
            }
        }
        texts
    }
}

/// The text in a `tEXt`, `zTXt` or `iTXt` chunk. `chunk` is the chunk's type and its data.
fn contents(chunk: &[u8]) -> Option<Vec<u8>> {
    fn after_zero(bytes: &[u8]) -> Option<&[u8]> {
        bytes.splitn(2, |&byte| byte == 0).nth(1)
    }
    match (&chunk[..4], after_zero(chunk)?) {
        (b"tEXt", text) => Some(text.to_vec()),
        (b"zTXt", [0, packed @ ..]) => inflate(packed, MAX_TEXT),
        // A language and a translated keyword come first.
        (b"iTXt", [0, _, rest @ ..]) => Some(after_zero(after_zero(rest)?)?.to_vec()),
        (b"iTXt", [_, _, rest @ ..]) => inflate(after_zero(after_zero(rest)?)?, MAX_TEXT),
        _ => None,
    }
}

fn invalid(message: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, message)
}
