//! Unpacking zlib data (RFC 1950 and 1951), a bit at a time: our texts are short.

use std::sync::LazyLock;

use super::checksum::Adler;
use super::huffman::LENGTH_ORDER;

/// The type of a block that is not compressed.
const STORED_BLOCK: usize = 0;
/// The type of a block that uses [`FIXED_CODES`].
const FIXED_BLOCK: usize = 1;
/// The type of a block that starts with codes of its own.
const DYNAMIC_BLOCK: usize = 2;

/// Unpacks zlib data, or returns `None` if it is damaged. Unpacking stops soon after the output is longer
/// than `limit` bytes.
pub fn inflate(zlib: &[u8], limit: usize) -> Option<Vec<u8>> {
    let [method, flags, bytes @ ..] = zlib else {
        return None;
    };
    let is_deflate = method & 15 == 8;
    let needs_dictionary = flags & 32 != 0;
    if !is_deflate || needs_dictionary {
        return None;
    }
    let mut input = Input { bytes, bit: 0 };
    let mut out = Vec::new();
    let mut is_last = false;
    while !is_last {
        is_last = input.take(1)? == 1;
        match input.take(2)? {
            STORED_BLOCK => {
                // The block's length is followed by the complement of that length.
                let header = input.bytes(4)?;
                let len = u16::from_le_bytes([header[0], header[1]]);
                out.extend(input.bytes(len.into())?);
            }
            FIXED_BLOCK => input.block(&FIXED_CODES, &mut out, limit)?,
            DYNAMIC_BLOCK => {
                let codes = input.codes()?;
                input.block(&codes, &mut out, limit)?;
            }
            _ => return None,
        }
        if out.len() > limit {
            return Some(out);
        }
    }
    (input.bytes(4)? == Adler::of(&out).value().to_be_bytes()).then_some(out)
}

/// A canonical prefix code, as the list of symbols for each length of word.
struct Decoder([Vec<usize>; 16]);

impl Decoder {
    fn new(lengths: &[usize]) -> Decoder {
        let mut code = Decoder(Default::default());
        for symbol in (0..lengths.len()).filter(|&symbol| lengths[symbol] > 0) {
            code.0[lengths[symbol]].push(symbol);
        }
        code
    }
}

/// Deflate's predefined codes: for literals and lengths, and for distances.
static FIXED_CODES: LazyLock<[Decoder; 2]> = LazyLock::new(|| {
    let lengths = [&[8; 144][..], &[9; 112], &[7; 24], &[8; 8]].concat();
    [Decoder::new(&lengths), Decoder::new(&[5; 30])]
});

/// Compressed data, and the position of the next bit in it.
struct Input<'a> {
    bytes: &'a [u8],
    bit: usize,
}

impl<'a> Input<'a> {
    /// Reads a number of `count` bits, the least significant first.
    fn take(&mut self, count: usize) -> Option<usize> {
        (0..count).try_fold(0, |value, place| {
            let bit = self.bytes.get(self.bit / 8)? >> (self.bit % 8) & 1;
            self.bit += 1;
            Some(value | usize::from(bit) << place)
        })
    }

    /// Skips to the next whole byte, and reads `count` bytes.
    fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        let start = self.bit.div_ceil(8);
        self.bit = 8 * (start + count);
        self.bytes.get(start..start + count)
    }

    /// Reads one word of a `code`, and returns its symbol.
    fn symbol(&mut self, code: &Decoder) -> Option<usize> {
        let mut rank = 0; // among the words of this length
        for symbols in &code.0[1..] {
            rank = 2 * rank + self.take(1)?;
            match symbols.get(rank) {
                Some(&symbol) => return Some(symbol),
                None => rank -= symbols.len(),
            }
        }
        None
    }

    /// Reads the codes in a block's header: for literals and lengths, and for distances.
    fn codes(&mut self) -> Option<[Decoder; 2]> {
        let literals = 257 + self.take(5)?;
        let distances = 1 + self.take(5)?;
        let mut own = [0; 19];
        for &symbol in &LENGTH_ORDER[..4 + self.take(4)?] {
            own[symbol] = self.take(3)?;
        }
        let code = Decoder::new(&own);
        let mut lengths = Vec::new();
        while lengths.len() < literals + distances {
            let (length, times) = match self.symbol(&code)? {
                16 => (*lengths.last()?, 3 + self.take(2)?),
                17 => (0, 3 + self.take(3)?),
                18 => (0, 11 + self.take(7)?),
                length => (length, 1),
            };
            lengths.resize(lengths.len() + times, length);
        }
        Some([&lengths[..literals], &lengths[literals..]].map(Decoder::new))
    }

    /// Unpacks the rest of a block into `out`, or stops once `out` is longer than `limit` bytes.
    fn block(&mut self, codes: &[Decoder; 2], out: &mut Vec<u8>, limit: usize) -> Option<()> {
        let [literals, distances] = codes;
        while out.len() <= limit {
            let length = match self.symbol(literals)? {
                byte @ ..256 => {
                    out.push(byte as u8);
                    continue;
                }
                256 => break,
                285 => 258,
                symbol => 3 + self.value(symbol - 257, 4)?,
            };
            let symbol = self.symbol(distances)?;
            let start = out.len().checked_sub(1 + self.value(symbol, 2)?)?;
            (start..start + length).for_each(|index| out.push(out[index]));
        }
        Some(())
    }

    /// Reads the extra bits of a length or a distance, and returns its excess over the smallest one. The
    /// first `2 * group` symbols have no extra bits, and each further `group` has one more.
    fn value(&mut self, symbol: usize, group: usize) -> Option<usize> {
        match (symbol / group).checked_sub(1) {
            None => Some(symbol),
            Some(extra) => Some(((group + symbol % group) << extra) + self.take(extra)?),
        }
    }
}
