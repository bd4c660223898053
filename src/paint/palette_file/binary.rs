//! Files that are not text. The only one that is read is ImageJ's `.lut`.

use super::{READABLE, Result};
use crate::format::{png, text};
use crate::paint::Rgb;

/// The number of colours in a `.lut`. It has that many bytes of red, then of green, then of blue.
const LUT_COLORS: usize = 256;

/// The colours of a binary file, or `None` if it is text. `text` is what the bytes decode to.
pub fn colors(bytes: &[u8], text: &str) -> Option<Result<Vec<Rgb>>> {
    let refusal = |kind: &str| Some(Err(format!("it is {kind}. {READABLE}")));
    let has_lut_size = bytes.len() == 3 * LUT_COLORS;
    let has_control = text::has_control_characters(text);
    let ascii_len = text.chars().filter(char::is_ascii).count();
    if bytes.starts_with(text::JPEG_SIGNATURE) && !has_lut_size {
        refusal("a JPEG")
    } else if bytes.starts_with(png::SIGNATURE) {
        refusal("a PNG")
    } else if has_lut_size && (has_control || ascii_len < LUT_COLORS) {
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

/// Whether the bytes look like one colour after another: they are far smoother that way, or all gray,
/// or only the first colours are used.
fn is_interleaved(bytes: &[u8]) -> bool {
    let roughness = |stride: usize| -> u32 {
        let pairs = bytes.iter().zip(&bytes[stride..]);
        pairs.map(|(a, &b)| u32::from(a.abs_diff(b))).sum()
    };
    let is_gray = |color: &[u8]| color.iter().all(|&channel| channel == color[0]);
    // Within a smooth channel, bytes that are three apart differ three times as much as neighbours.
    let is_rough = roughness(3) < 2 * roughness(1);
    let has_padding = bytes[2 * LUT_COLORS..]
        .iter()
        .all(|&byte| byte == bytes[2 * LUT_COLORS]);
    2 * roughness(3) < roughness(1)
        || roughness(1) > 0 && bytes.chunks(3).all(is_gray)
        || is_rough && has_padding
}
