//! Reading text files, from whatever system and editor.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::png;

/// The size of the largest text file that is read.
const MAX_BYTES: u64 = 16 << 20;

/// The first bytes of a JPEG, which is the kind of file that is most often given by mistake.
pub const JPEG_SIGNATURE: &[u8] = b"\xFF\xD8\xFF";

/// Reads the next `most` bytes of a file, or fewer if it ends first.
pub fn read_up_to(file: &mut dyn Read, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Reads a whole text file, and refuses one over [`MAX_BYTES`].
pub fn read(mut file: impl Read) -> io::Result<Vec<u8>> {
    let bytes = read_up_to(&mut file, MAX_BYTES + 1)?;
    match bytes.len() as u64 {
        ..=MAX_BYTES => Ok(bytes),
        _ if bytes.starts_with(JPEG_SIGNATURE) => Err(io::Error::other("it is a JPEG, not a text")),
        _ => Err(io::Error::other("the limit for a text file is 16 MB")),
    }
}

/// Reads and decodes a whole text file, and refuses a binary one.
pub fn read_text(path: &Path) -> io::Result<String> {
    let bytes = read(File::open(path)?)?;
    let text = decode(&bytes);
    // Decoding ends at the Ctrl-Z in a PNG's signature, before any other control character.
    if bytes.starts_with(png::SIGNATURE) || has_control_characters(&text) {
        return Err(io::Error::other("it is not a text file"));
    }
    Ok(text)
}

/// Whether a decoded text has control characters other than white space, as a binary file does.
pub fn has_control_characters(text: &str) -> bool {
    text.contains(|c: char| c.is_control() && !c.is_whitespace())
}

/// Decodes UTF-8 or UTF-16, and ends every line with `\n`. The letters of an old code page become U+FFFD,
/// which does no harm in names and comments.
pub fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=127, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=127, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    // DOS editors end a file with Ctrl-Z. Joined files have byte-order marks in the middle.
    let text = text.split('\x1a').next().unwrap_or("");
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    text.replace('\u{feff}', "")
}
