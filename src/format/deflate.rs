//! Deflate (RFC 1951), in pieces that can be made on separate threads and then joined.

use super::huffman::{Bits, Code, LENGTH_ORDER, Symbol};

/// The furthest that a match may reach back, in bytes.
const WINDOW: usize = 1 << 15;
/// The number of bits in the hash of four bytes, which selects a chain of earlier places.
const HASH_BITS: u32 = 15;
/// The length of the longest match, in bytes.
const MAX_MATCH: usize = 258;
/// The symbol that ends a block. Lower symbols are literal bytes, and higher ones are lengths.
const END_OF_BLOCK: usize = 256;

/// How many earlier places are tried for a match.
const TRIES: usize = 24;
/// The furthest that a match of three bytes may reach back, in bytes. Beyond that it costs more than it
/// saves.
const NEAR: usize = 1 << 12;
/// After a match of fewer bytes than this, the next byte is tried as the start of a longer match.
const LAZY_BELOW: usize = 16;
/// The number of tokens after which a new block starts, with new Huffman codes.
const TOKENS_PER_BLOCK: usize = 1 << 15;

/// The most equal code lengths that one symbol of a block's header stands for.
const MAX_RUN: usize = 138;

/// An empty last block, which ends a stream of pieces.
pub const END: [u8; 2] = [3, 0];

/// A match or a literal. A match copies `length` bytes from `distance` bytes back. A literal has a
/// `distance` of 0, and its byte is in `length`.
#[derive(Clone, Copy, Default)]
struct Token {
    length: u16,
    distance: u16,
}

/// Compresses `data`, and adds the result to `out`. That piece refers to nothing before it, and ends on a
/// whole byte.
pub fn compress(data: &[u8], out: &mut Vec<u8>) {
    let mut matcher = Matcher::new(data);
    let mut bits = Bits::new(out);
    let mut tokens = Vec::with_capacity(TOKENS_PER_BLOCK + LAZY_BELOW);
    let mut at = 0;
    while at < data.len() {
        let literal = |at: usize| Token::new(data[at].into(), 0);
        let triple = matcher.find_triple(at);
        if let Some(mut best) = matcher.find(at, 3, TRIES).or(triple) {
            while usize::from(best.length) < LAZY_BELOW
                && let Some(better) = matcher.find(at + 1, best.length.into(), TRIES / 2)
            {
                tokens.push(literal(at));
                best = better;
                at += 1;
            }
            tokens.push(best);
            at += usize::from(best.length);
        } else {
            tokens.push(literal(at));
            at += 1;
        }
        if tokens.len() >= TOKENS_PER_BLOCK || at == data.len() {
            write_block(&tokens, &mut bits);
            tokens.clear();
        }
    }
    // An empty stored block ends the piece on a byte: its header, padding, and a length of 0 with its complement.
    bits.put(0, 3);
    bits.finish();
    out.extend([0, 0, 0xFF, 0xFF]);
}

/// Finds earlier copies of the bytes at a place, through chains of places with the same hash.
struct Matcher<'a> {
    data: &'a [u8],
    /// The latest place with each hash, plus `WINDOW` so that 0 is out of reach.
    heads: Box<[u32; 1 << HASH_BITS]>,
    /// For each place in the window, the head that it replaced.
    links: Box<[u32; WINDOW]>,
    /// The first place that has not been added to the chains.
    indexed: usize,
    /// The latest place at which a token began with each hash of three bytes, plus `WINDOW`.
    triples: Box<[u32; NEAR]>,
}

impl<'a> Matcher<'a> {
    fn new(data: &'a [u8]) -> Self {
        Matcher {
            data,
            heads: Box::new([0; 1 << HASH_BITS]),
            links: Box::new([0; WINDOW]),
            indexed: 0,
            triples: Box::new([0; NEAR]),
        }
    }

    /// A match of three bytes at `at`. The chains find only matches of four or more, but a noisy picture
    /// repeats no more than single pixels.
    #[inline(always)]
    fn find_triple(&mut self, at: usize) -> Option<Token> {
        let triple @ &[a, b, c] = self.data[at..].first_chunk()?;
        let hash = hash(u32::from_le_bytes([a, b, c, 0]), NEAR.ilog2());
        let latest = std::mem::replace(&mut self.triples[hash], (at + WINDOW) as u32);
        let distance = at + WINDOW - latest as usize;
        let is_match = distance <= NEAR && self.data[at - distance..].starts_with(triple);
        is_match.then_some(Token::new(3, distance))
    }

    /// The longest match at `at` among `tries` earlier places, if it is longer than `to_beat` bytes. `at`
    /// must rise from call to call.
    #[inline(always)]
    fn find(&mut self, at: usize, to_beat: usize, tries: usize) -> Option<Token> {
        let ahead = &self.data[at..self.data.len().min(at + MAX_MATCH)];
        if ahead.len() <= to_beat {
            return None;
        }
        let word = |place: usize| {
            self.data[place..]
                .first_chunk()
                .map_or(0, |&bytes| u32::from_le_bytes(bytes))
        };
        // Leaving out the start of a long match saves time, and costs hardly any space.
        for place in self.indexed.max(at.saturating_sub(64))..at + 1 {
            let head = &mut self.heads[hash(word(place), HASH_BITS)];
            self.links[place % WINDOW] = std::mem::replace(head, (place + WINDOW) as u32);
        }
        self.indexed = at + 1;

        let mut place = at;
        let mut length = to_beat;
        let mut distance = 0;
        for _ in 0..tries {
            let link = self.links[place % WINDOW] as usize;
            if link <= at {
                break;
            }
            place = link - WINDOW;
            // Only a match that has the four bytes up to one past the best can beat it.
            if word(place + length - 3) == word(at + length - 3) {
                let common = common_length(&self.data[place..], ahead);
                if common > length {
                    length = common;
                    distance = at - place;
                    if length == ahead.len() {
                        break;
                    }
                }
            }
        }
        (distance > 0).then_some(Token::new(length, distance))
    }
}

/// A hash of `word` with this number of `bits`, by multiplication with the golden ratio.
#[inline(always)]
fn hash(word: u32, bits: u32) -> usize {
    (word.wrapping_mul(0x9E37_79B1) >> (32 - bits)) as usize
}

/// The number of bytes that are equal at the starts of two slices.
#[inline(always)]
fn common_length(earlier: &[u8], ahead: &[u8]) -> usize {
    let mut length = 0;
    for (&a, &b) in earlier.as_chunks().0.iter().zip(ahead.as_chunks().0) {
        let difference = u64::from_le_bytes(a) ^ u64::from_le_bytes(b);
        if difference != 0 {
            return length + difference.trailing_zeros() as usize / 8;
        }
        length += 8;
    }
    let in_last_word = earlier[length..]
        .iter()
        .zip(&ahead[length..])
        .take_while(|(a, b)| a == b)
        .count();
    length + in_last_word
}

/// Splits a length or a distance like a small float. The symbol holds its exponent and its top `precision`
/// bits, and the other bits follow the symbol.
#[inline(always)]
fn split(value: u32, precision: u32) -> Symbol {
    let extra_bits = (value | 1 << precision).ilog2() - precision;
    let symbol = (extra_bits << precision) + (value >> extra_bits);
    Symbol::new(symbol as usize, value & ((1 << extra_bits) - 1), extra_bits)
}

impl Token {
    #[inline(always)]
    fn new(length: usize, distance: usize) -> Token {
        Token {
            length: length as u16,
            distance: distance as u16,
        }
    }

    /// The token's symbol in the code of literals and lengths, and a match's symbol in the code of
    /// distances.
    #[inline(always)]
    fn symbols(self) -> (Symbol, Option<Symbol>) {
        if self.distance == 0 {
            return (Symbol::bare(self.length.into()), None);
        }
        let mut length = match usize::from(self.length) {
            MAX_MATCH => Symbol::bare(28),
            length => split(length as u32 - 3, 2),
        };
        let distance = split(u32::from(self.distance) - 1, 1);
        length.number += END_OF_BLOCK + 1;
        (length, Some(distance))
    }
}

/// Writes `tokens` as one block, in Huffman codes that are made for them.
fn write_block(tokens: &[Token], bits: &mut Bits) {
    let mut literals = [0; 286];
    let mut distances = [0; 30];
    literals[END_OF_BLOCK] = 1;
    for (literal, distance) in tokens.iter().map(|token| token.symbols()) {
        literals[literal.number] += 1;
        if let Some(distance) = distance {
            distances[distance.number] += 1;
        }
    }
    let literals = Code::new(&literals, 15);
    let distances = Code::new(&distances, 15);

    bits.put(0b100, 3); // not the last block; with codes of its own
    write_codes(&literals, &distances, bits);
    for (literal, distance) in tokens.iter().map(|token| token.symbols()) {
        literals.put(bits, literal);
        if let Some(distance) = distance {
            distances.put(bits, distance);
        }
    }
    literals.put(bits, Symbol::bare(END_OF_BLOCK));
}

/// Writes a block's header: the word lengths of both its codes, run-length encoded and then written in a
/// third code.
fn write_codes(literals: &Code, distances: &Code, bits: &mut Bits) {
    let lengths = [&literals.lengths[..], &distances.lengths].concat();
    let mut symbols = Vec::new();
    let mut frequencies = [0; 19];
    let mut at = 0;
    while let Some(&length) = lengths.get(at) {
        let run = lengths[at..]
            .iter()
            .take(MAX_RUN)
            .take_while(|&&next| next == length)
            .count() as u32;
        let (symbol, covered) = match (length, run) {
            (0, 11..) => (Symbol::new(18, run - 11, 7), run),
            (0, 3..) => (Symbol::new(17, run - 3, 3), run),
            (_, 3..) if lengths[..at].last() == Some(&length) => {
                (Symbol::new(16, run.min(6) - 3, 2), run.min(6))
            }
            _ => (Symbol::bare(length.into()), 1),
        };
        symbols.push(symbol);
        frequencies[symbol.number] += 1;
        at += covered as usize;
    }

    let code = Code::new(&frequencies, 7);
    bits.put(literals.lengths.len() as u32 - 257, 5);
    bits.put(distances.lengths.len() as u32 - 1, 5);
    bits.put(LENGTH_ORDER.len() as u32 - 4, 4);
    for symbol in LENGTH_ORDER {
        bits.put(code.lengths[symbol].into(), 3);
    }
    for symbol in symbols {
        code.put(bits, symbol);
    }
}
