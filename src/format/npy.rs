//! NumPy's `.npy`, version 1.0, for a grid of escape counts. A point inside is -1.

use std::io::{self, Write};

/// The type of the numbers, which are little-endian.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Integer {
    I32,
    I64,
}

impl Integer {
    /// The smaller type that holds every count up to `max_iter`.
    pub fn holding(max_iter: u64) -> Integer {
        match i32::try_from(max_iter) {
            Ok(_) => Integer::I32,
            Err(_) => Integer::I64,
        }
    }

    pub fn bytes(self) -> usize {
        match self {
            Integer::I32 => 4,
            Integer::I64 => 8,
        }
    }

    /// The bytes of whole counts, of which the infinite ones are inside.
    pub fn encode(self, counts: &[f64]) -> Vec<u8> {
        let numbers = counts
            .iter()
            .map(|&count| if count.is_finite() { count as i64 } else { -1 });
        match self {
            Integer::I32 => numbers.flat_map(|n| (n as i32).to_le_bytes()).collect(),
            Integer::I64 => numbers.flat_map(i64::to_le_bytes).collect(),
        }
    }
}

/// Writes bands of encoded counts. The header is padded so that they start at byte 128.
pub fn write(
    out: &mut dyn Write,
    [width, height]: [usize; 2],
    integer: Integer,
    mut bands: impl Iterator<Item = Vec<u8>>,
) -> io::Result<()> {
    let bytes = integer.bytes();
    let layout =
        format!("{{'descr': '<i{bytes}', 'fortran_order': False, 'shape': ({height}, {width}), }}");
    let text = format!("{layout:<117}\n");
    let length = (text.len() as u16).to_le_bytes();
    out.write_all(&[b"\x93NUMPY\x01\x00", &length[..], text.as_bytes()].concat())?;
    bands.try_for_each(|band| out.write_all(&band))
}
