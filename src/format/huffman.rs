//! Huffman codes, and the stream of bits that deflate writes them to.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The order in which a block's header lists the word lengths of its third code, in which the other two are
/// written.
pub const LENGTH_ORDER: [usize; 19] = [
    16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15,
];

/// Bits packed into bytes, the least significant first.
pub struct Bits<'a> {
    bytes: &'a mut Vec<u8>,
    /// The bits that are not yet in `bytes`.
    pending: u64,
    /// The number of pending bits.
    count: u32,
}

impl<'a> Bits<'a> {
    pub fn new(bytes: &'a mut Vec<u8>) -> Self {
        Bits {
            bytes,
            pending: 0,
            count: 0,
        }
    }

    /// Writes `value` in `count` bits, 32 at most.
    pub fn put(&mut self, value: u32, count: u32) {
        self.pending |= u64::from(value) << self.count;
        self.count += count;
        if self.count >= 32 {
            self.bytes.extend((self.pending as u32).to_le_bytes());
            self.pending >>= 32;
            self.count -= 32;
        }
    }

    /// Writes the pending bits, and fills the last byte with zeros.
    pub fn finish(self) {
        let used = self.count.div_ceil(8) as usize;
        self.bytes.extend(&self.pending.to_le_bytes()[..used]);
    }
}

/// A symbol of a code, and the plain bits that follow its word.
#[derive(Clone, Copy)]
pub struct Symbol {
    pub number: usize,
    pub extra: u32,
    pub extra_bits: u32,
}

impl Symbol {
    #[inline(always)]
    pub fn new(number: usize, extra: u32, extra_bits: u32) -> Symbol {
        Symbol {
            number,
            extra,
            extra_bits,
        }
    }

    /// A symbol that no bits follow.
    #[inline(always)]
    pub fn bare(number: usize) -> Symbol {
        Symbol::new(number, 0, 0)
    }
}

/// A canonical prefix code.
pub struct Code {
    /// Each symbol's length in bits: 0 if it has no word.
    pub lengths: Vec<u8>,
    words: Vec<u16>,
}

impl Code {
    /// A short code for symbols with these frequencies, with no word longer than `limit`.
    pub fn new(frequencies: &[u32], limit: u8) -> Code {
        let mut frequencies = frequencies.to_vec();
        // Decoders insist on a complete code, and that takes two symbols.
        if frequencies.iter().filter(|&&f| f > 0).count() < 2 {
            frequencies[..2].iter_mut().for_each(|f| *f += 1);
        }
        let mut lengths = depths(&frequencies);
        while lengths.iter().any(|&length| length > limit) {
            frequencies.iter_mut().for_each(|f| *f = f.div_ceil(2)); // a flatter tree
            lengths = depths(&frequencies);
        }

        let mut words = vec![0; lengths.len()];
        let mut next = 0u32;
        for length in 1..=limit {
            next <<= 1;
            for symbol in (0..lengths.len()).filter(|&symbol| lengths[symbol] == length) {
                words[symbol] = (next.reverse_bits() >> (32 - length)) as u16;
                next += 1;
            }
        }
        Code { lengths, words }
    }

    /// Writes a symbol's word, and then its extra bits.
    pub fn put(&self, bits: &mut Bits, symbol: Symbol) {
        let length = u32::from(self.lengths[symbol.number]);
        let word = u32::from(self.words[symbol.number]);
        bits.put(word | symbol.extra << length, length + symbol.extra_bits);
    }
}

/// Each symbol's depth in a Huffman tree.
fn depths(frequencies: &[u32]) -> Vec<u8> {
    let mut roots: BinaryHeap<Reverse<(u32, usize)>> = frequencies
        .iter()
        .copied()
        .zip(0..)
        .filter(|&(frequency, _)| frequency > 0)
        .map(Reverse)
        .collect();
    let mut parents = vec![None; frequencies.len()];
    while let Some(Reverse((left_weight, left))) = roots.pop()
        && let Some(Reverse((right_weight, right))) = roots.pop()
    {
        let parent = parents.len();
        parents[left] = Some(parent);
        parents[right] = Some(parent);
        parents.push(None);
        roots.push(Reverse((left_weight + right_weight, parent)));
    }
    let ancestors = |symbol: usize| std::iter::successors(parents[symbol], |&node| parents[node]);
    (0..frequencies.len())
        .map(|symbol| ancestors(symbol).count() as u8)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_complete_and_within_their_limit() {
        let doubling: Vec<u32> = (0..19).map(|i| 1 << i).collect();
        for frequencies in [&doubling[..], &[0, 0, 0], &[5, 0, 0], &[0, 0, 5]] {
            for limit in [7, 15] {
                let lengths = Code::new(frequencies, limit).lengths;
                let room: u32 = lengths
                    .iter()
                    .filter(|&&length| length > 0)
                    .map(|length| 1 << (limit - length))
                    .sum();
                assert_eq!(room, 1 << limit);
                assert!(
                    frequencies
                        .iter()
                        .zip(&lengths)
                        .all(|(&frequency, &length)| frequency == 0 || length > 0)
                );
            }
        }
    }
}
