//! Writing a PNG with a text inside.

use std::io::{self, Write};

use super::checksum::{Adler, crc32};
use super::deflate;
use crate::support::parallel;

/// The first bytes of every PNG.
pub const SIGNATURE: &[u8; 8] = b"\x89PNG\r\n\x1a\n";

/// The keyword of the text chunk that holds our settings.
pub const KEYWORD: &str = "fractals";

/// Rows are compressed in pieces of about this many bytes, whatever the number of threads.
const PIECE: usize = 1 << 19;

/// The end of the header: 8 bits a channel, RGB, deflate, the standard filters, and no interlacing.
const PIXEL_FORMAT: [u8; 5] = [8, 2, 0, 0, 0];

/// The rendering intent for pictures: other screens keep the look rather than the exact colours.
const PERCEPTUAL: u8 = 0;

/// Writes an sRGB picture whose rows arrive in `bands`, compressing on `threads` threads.
/// If rows are missing, the file is left without its end, so that it cannot pass for whole.
pub fn write(
    out: &mut dyn Write,
    [width, height]: [usize; 2],
    text: &str,
    bands: impl Iterator<Item = Vec<u8>> + Send,
    threads: usize,
) -> io::Result<()> {
    let size = [width, height].map(|side| (side as u32).to_be_bytes());
    let header = chunk(b"IHDR", |data| {
        data.extend(size.concat().iter().chain(&PIXEL_FORMAT))
    });
    let text = chunk(b"tEXt", |data| {
        data.extend([KEYWORD, text].join("\0").bytes())
    });
    let color_space = chunk(b"sRGB", |data| data.push(PERCEPTUAL));
    out.write_all(&[&SIGNATURE[..], &header, &color_space, &text].concat())?;

    let stride = 3 * width;
    let mut received = 0;
    let bands = bands.inspect(|band| received += band.len());
    let compress = |filtered: &mut Vec<u8>, (index, rows): (usize, Vec<u8>)| {
        filter(&rows, stride, filtered);
        let chunk = chunk(b"IDAT", |data| {
            if index == 0 {
                data.extend([0x78, 0x9C]); // zlib's header
            }
            deflate::compress(filtered, data);
        });
        (chunk, Adler::of(filtered))
    };
    let mut adler = Adler::default();
    let threads = threads.min((stride * height).div_ceil(PIECE));
    let pieces = pieces(bands, stride).enumerate();
    parallel::ordered(threads, pieces, compress, |mut chunks| {
        (&mut chunks).try_for_each(|(chunk, sum)| {
            adler = adler.then(sum);
            out.write_all(&chunk)
        })
    })?;

    if received < stride * height {
        return Err(io::Error::other("the picture was cut short"));
    }
    let last = chunk(b"IDAT", |data| {
        data.extend(deflate::END.into_iter().chain(adler.value().to_be_bytes()))
    });
    out.write_all(&[last, chunk(b"IEND", |_| {})].concat())
}

/// A whole chunk of this `kind`, with its length and its CRC. `fill` appends its data.
fn chunk(kind: &[u8; 4], fill: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut chunk = [[0; 4], *kind].concat();
    fill(&mut chunk);
    let len = chunk.len() as u32 - 8;
    chunk[..4].copy_from_slice(&len.to_be_bytes());
    chunk.extend(crc32(&chunk[4..]).to_be_bytes());
    chunk
}

/// Regroups bands of rows into pieces of about [`PIECE`] bytes. Each piece begins with the row above it,
/// which its first filter refers to. `stride` is the number of bytes in a row.
fn pieces(
    mut bands: impl Iterator<Item = Vec<u8>>,
    stride: usize,
) -> impl Iterator<Item = Vec<u8>> {
    let full = stride + PIECE.next_multiple_of(stride);
    let mut waiting = vec![0; stride];
    std::iter::from_fn(move || {
        while waiting.len() < full
            && let Some(band) = bands.next()
        {
            waiting.extend_from_slice(&band);
        }
        let len = waiting.len().min(full);
        let mut rest = Vec::with_capacity(2 * full);
        rest.extend_from_slice(&waiting[len - stride..]);
        waiting.truncate(len);
        let piece = std::mem::replace(&mut waiting, rest);
        (len > stride).then_some(piece)
    })
}

/// Applies PNG's filters to each row but the first. A row is stored as its difference from the pixels to
/// the left, or from those above, whichever is smaller.
fn filter(rows: &[u8], stride: usize, filtered: &mut Vec<u8>) {
    const SUB: u8 = 1;
    const UP: u8 = 2;
    fn differences<'a>(row: &'a [u8], guess: &'a [u8]) -> impl Iterator<Item = u8> + 'a {
        std::iter::zip(row, guess).map(|(byte, guess)| byte.wrapping_sub(*guess))
    }
    let size = |difference: u8| u32::from((difference as i8).unsigned_abs());
    let cost = |row, guess| differences(row, guess).map(size).sum::<u32>();

    filtered.clear();
    for (above, row) in rows.chunks(stride).zip(rows.chunks(stride).skip(1)) {
        if cost(&row[3..], row) <= cost(row, above) {
            filtered.extend([SUB, row[0], row[1], row[2]]);
            filtered.extend(differences(&row[3..], row));
        } else {
            filtered.push(UP);
            filtered.extend(differences(row, above));
        }
    }
}
