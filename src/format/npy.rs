//! NumPy's `.npy`, version 1.0, for a grid of escape counts. A point inside is -1, or NaN.

use std::io::{self, Write};

/// The type of the numbers, which are little-endian.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Number {
    I32,
    I64,
    /// For smooth counts.
    F64,
}

impl Number {
    /// The smaller integer type that holds every count up to `max_iter`.
    pub fn holding(max_iter: u64) -> Number {
        match i32::try_from(max_iter) {
            Ok(_) => Number::I32,
            Err(_) => Number::I64,
        }
    }

    /// The size of one number, in bytes.
    pub fn bytes(self) -> usize {
        match self {
            Number::I32 => 4,
            Number::I64 | Number::F64 => 8,
        }
    }

    /// Encodes `counts` as numbers of this type. An infinite count means a point inside the set.
    pub fn encode(self, counts: &[f64]) -> Vec<u8> {
        let inside = if self == Number::F64 { f64::NAN } else { -1.0 };
        let numbers = counts
            .iter()
            .map(|&count| if count.is_finite() { count } else { inside });
        match self {
            Number::I32 => numbers.flat_map(|n| (n as i32).to_le_bytes()).collect(),
            Number::I64 => numbers.flat_map(|n| (n as i64).to_le_bytes()).collect(),
            Number::F64 => numbers.flat_map(f64::to_le_bytes).collect(),
        }
    }
}

/// Writes a header, and then bands of encoded counts. The header is padded to 128 bytes.
pub fn write(
    out: &mut dyn Write,
    [width, height]: [usize; 2],
    number: Number,
    mut bands: impl Iterator<Item = Vec<u8>>,
) -> io::Result<()> {
    let bytes = number.bytes();
    let kind = if number == Number::F64 { 'f' } else { 'i' };
    let shape = format!("({height}, {width})");
    let layout =
        format!("{{'descr': '<{kind}{bytes}', 'fortran_order': False, 'shape': {shape}, }}");
    let text = format!("{layout:<117}\n");
    let length = (text.len() as u16).to_le_bytes();
    out.write_all(&[b"\x93NUMPY\x01\x00", &length[..], text.as_bytes()].concat())?;
    bands.try_for_each(|band| out.write_all(&band))
}
