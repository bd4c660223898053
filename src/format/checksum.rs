//! The two checksums in a PNG: CRC-32 on its chunks, and Adler-32 on its pixels.

/// The polynomial of CRC-32, with its lowest power in the highest bit.
const CRC_POLYNOMIAL: u32 = 0xEDB8_8320;

/// `CRC_TABLES[k][byte]` is the remainder of `byte` followed by `k` zero bytes.
static CRC_TABLES: [[u32; 256]; 8] = {
    let mut tables = [[0; 256]; 8];
    let mut byte = 0;
    while byte < 256 {
        let mut crc = byte as u32;
        let mut bit = 0;
        while bit < 64 {
            crc = (crc >> 1) ^ ((crc & 1) * CRC_POLYNOMIAL);
            tables[bit / 8][byte] = crc;
            bit += 1;
        }
        byte += 1;
    }
    tables
};

/// The CRC-32 of `data`, computed eight bytes at a time.
pub fn crc32(data: &[u8]) -> u32 {
    let (words, rest) = data.as_chunks();
    let crc = words.iter().fold(u32::MAX, |crc, &word| {
        let bytes = (u64::from_le_bytes(word) ^ u64::from(crc)).to_le_bytes();
        (0..8).fold(0, |sum, i| sum ^ CRC_TABLES[7 - i][usize::from(bytes[i])])
    });
    !rest.iter().fold(crc, |crc, &byte| {
        (crc >> 8) ^ CRC_TABLES[0][usize::from(crc as u8 ^ byte)]
    })
}

/// Adler-32's sums are taken modulo this prime.
const MODULUS: u64 = 65521;

/// The Adler-32 of a piece of data, in a form that can be joined to the next piece's.
#[derive(Debug, Clone, Copy, Default)]
pub struct Adler {
    len: u64,
    sum: u64,
    /// The sum of the bytes, each times its distance from the end.
    weighted: u64,
}

impl Adler {
    /// The Adler-32 of one piece of data.
    pub fn of(data: &[u8]) -> Adler {
        // Weights of 16 bits let the compiler use vector multiply-adds.
        const RUN: usize = 1024;
        let weights: [i16; RUN] = std::array::from_fn(|i| (RUN - i) as i16);
        data.chunks(RUN)
            .map(|run| {
                let weighted: i32 = run
                    .iter()
                    .zip(&weights[RUN - run.len()..])
                    .map(|(&byte, &weight)| i32::from(byte) * i32::from(weight))
                    .sum();
                Adler {
                    len: run.len() as u64,
                    sum: run.iter().map(|&byte| u32::from(byte)).sum::<u32>().into(),
                    weighted: weighted as u64,
                }
            })
            .fold(Adler::default(), Adler::then)
    }

    /// The Adler-32 of this piece followed by the `next` one.
    pub fn then(self, next: Adler) -> Adler {
        Adler {
            len: (self.len + next.len) % MODULUS,
            sum: (self.sum + next.sum) % MODULUS,
            weighted: (self.weighted + self.sum * next.len + next.weighted) % MODULUS,
        }
    }

    /// The checksum as zlib stores it.
    pub fn value(self) -> u32 {
        let low = (self.sum + 1) % MODULUS;
        let high = (self.weighted + self.len) % MODULUS;
        ((high << 16) | low) as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn published_check_values() {
        assert_eq!(crc32(b"123456789"), 0xCBF4_3926);
        assert_eq!(Adler::of(b"Wikipedia").value(), 0x11E6_0398);
        let joined = Adler::of(b"Wiki").then(Adler::of(b"pedia"));
        assert_eq!(joined.value(), 0x11E6_0398);
    }
}
