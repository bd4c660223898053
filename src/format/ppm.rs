//! Binary PPM (P6): a header, and then three bytes for each pixel.

use std::io::{self, Write};

/// Writes a picture whose rows arrive in `bands`.
pub fn write(
    out: &mut dyn Write,
    [width, height]: [usize; 2],
    mut bands: impl Iterator<Item = Vec<u8>>,
) -> io::Result<()> {
    out.write_all(format!("P6\n{width} {height}\n255\n").as_bytes())?;
    bands.try_for_each(|band| out.write_all(&band))
}
