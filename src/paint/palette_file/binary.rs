//! Files that are not text. The only one that is read is ImageJ's `.lut`.

use super::refusal::{Result, SUPPORTED_FORMATS};
use crate::format::{png, text};
use crate::paint::Rgb;

/// The number of colours in a `.lut`. It has that many bytes of red, then of green, then of blue.
const LUT_COLORS: usize = 256;

/// The colours of a binary file, or `None` if it is text. `text` is what the bytes decode to.
pub fn colors(bytes: &[u8], text: &str) -> Option<Result<Vec<Rgb>>> {
    let refusal = |kind: &str| Some(Err(format!("it is {kind}. {SUPPORTED_FORMATS}")));
    let has_lut_size = bytes.len() == 3 * LUT_COLORS;
    let has_control = text::has_control_characters(text);
    let ascii_len = text.chars().filter(char::is_ascii).count();
    let is_mostly_not_ascii = 3 * ascii_len < bytes.len();
    if bytes.starts_with(text::JPEG_SIGNATURE) && !has_lut_size {
        refusal("a JPEG")
    } else if bytes.starts_with(png::SIGNATURE) {
        refusal("a PNG")
    } else if has_lut_size && (has_control || is_mostly_not_ascii) {
        if is_interleaved(bytes) {
            return refusal("most likely Adobe's .act, which has the size of a .lut");
        }
        let color = |index| [0, 1, 2].map(|channel| bytes[channel * LUT_COLORS + index]);
        Some(Ok((0..LUT_COLORS).map(color).collect()))
    } else if has_control || text.matches(char::REPLACEMENT_CHARACTER).count() > ascii_len {
        refusal("a binary file")
    } else {
        None
    }
}

/// Whether the bytes look like `RGBRGB...`, as in Adobe's `.act`, and not like one channel after another.
fn is_interleaved(bytes: &[u8]) -> bool {
    let total_difference = |distance: usize| -> u32 {
        bytes
            .iter()
            .zip(&bytes[distance..])
            .map(|(a, &b)| u32::from(a.abs_diff(b)))
            .sum()
    };
    // In a smooth `.lut`, bytes that are three apart differ three times as much as neighbours do.
    let of_neighbours = total_difference(1);
    let of_triples = total_difference(3);
    let is_constant = |bytes: &[u8]| bytes.iter().all(|&byte| byte == bytes[0]);

    let is_smoother_as_triples = 2 * of_triples < of_neighbours;
    let is_all_gray = !is_constant(bytes) && bytes.chunks(3).all(is_constant);
    let is_smooth_lut = of_triples >= 2 * of_neighbours;
    let is_padded_act = !is_smooth_lut && is_constant(&bytes[2 * LUT_COLORS..]);
    is_smoother_as_triples || is_all_gray || is_padded_act
}
