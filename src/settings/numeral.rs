//! One number, as web pages, papers, Python and Mathematica write it.

use crate::engine::number::{Decimal, FloatExp};

type Result<T> = std::result::Result<T, String>;

/// The most digits that a power such as `2^100` may have.
const MAX_POWER_DIGITS: f64 = 200_000.0;

/// The most digits of a power that are worked out exactly.
const MAX_EXACT_DIGITS: f64 = 40_000.0;

/// The significant digits of a power that is not worked out exactly.
const ROUNDED_DIGITS: i64 = 10;

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";

/// A number with more characters than this was pasted, and may have been wrapped.
const LONGER_THAN_TYPED: usize = 20;

/// What a lone comma before three digits means, as in `1,500`.
#[derive(Clone, Copy, PartialEq)]
pub enum Comma {
    Thousands,
    Unclear,
}

/// Whether a power such as `3^-5`, whose digits do not end, may be rounded.
#[derive(Clone, Copy, PartialEq)]
pub enum Rounding {
    Allowed,
    Refused,
}

/// The number in `text`. `None` if there is none. An error explains a text that is ambiguous or past a
/// limit.
pub fn read(text: &str, comma: Comma, rounding: Rounding) -> Result<Option<Decimal>> {
    let text = plain(text);
    let mut joined = String::new();
    let mut number = SoFar::default();
    let mut rest = text.trim();
    while let Some((word, after)) = rest.split_once(char::is_whitespace) {
        joined.push_str(word);
        word.chars().for_each(|c| number.push(c));
        let gap = &rest[word.len()..rest.len() - after.trim_start().len()];
        let next = after.trim_start();
        let between_digits = word.ends_with(is_digit) && next.starts_with(is_digit);
        let is_thousands = !number.has_exponent && leading_digits(next) == 3;
        if between_digits && !number.continues(word, gap, next) && !is_thousands {
            return Ok(None);
        }
        rest = next;
    }
    joined.push_str(rest);

    let Some((left, exponent)) = joined.split_once('^') else {
        return simple(&joined, comma);
    };
    let (factor, base) = match (left.split_once('*'), left.strip_prefix('-')) {
        (Some(product), _) => product,
        (None, Some(base)) => ("-1", base),
        (None, None) => ("1", left),
    };
    let exponent = exponent
        .trim_start_matches(['(', '{'])
        .trim_end_matches([')', '}']);
    let [factor, base, exponent] = [factor, base, exponent].map(|part| simple(part, comma));
    match (factor?, base?, exponent?) {
        (Some(factor), Some(base), Some(exponent)) if base.is_positive() => {
            let product = &factor * &power(&base, &exponent, rounding)?;
            product.within_limits().map(Some)
        }
        _ => Ok(None),
    }
}

/// The length and the marks of the part of a number that has been read so far.
#[derive(Default)]
pub struct SoFar {
    len: usize,
    has_point: bool,
    has_exponent: bool,
}

impl SoFar {
    pub fn push(&mut self, c: char) {
        self.len += 1;
        self.has_point |= c == '.';
        self.has_exponent |= matches!(c, 'e' | '^' | '*');
    }

    /// Whether the digits at the start of `next` continue this number's fraction. `before` is the end of
    /// the number so far, and `gap` is the white space between the two.
    pub fn continues(&self, before: &str, gap: &str, next: &str) -> bool {
        let group = trailing_digits(before);
        let digits = leading_digits(next);
        let is_wrapped = gap.contains(['\n', '\r']) && (digits > 1 || group > 0);
        let is_grouped = group >= 3;
        let is_long_and_wrapped = is_wrapped && self.len > LONGER_THAN_TYPED;
        self.has_point
            && !self.has_exponent
            && digits > 0
            && !next[digits..].starts_with('.')
            && (is_grouped || is_long_and_wrapped)
    }
}

fn is_digit(c: char) -> bool {
    c.is_ascii_digit()
}

pub fn trailing_digits(text: &str) -> usize {
    text.bytes().rev().take_while(u8::is_ascii_digit).count()
}

pub fn leading_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// The text in lower-case ASCII, with one spelling for signs, products and powers.
pub fn plain(text: &str) -> String {
    let mut result = String::new();
    let is_in_a_precision = |&c: &char| is_digit(c) || c == '.';
    let mut is_in_a_superscript = false;
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        let superscript = SUPERSCRIPTS
            .chars()
            .zip("0123456789-+".chars())
            .find(|&(raised, _)| raised == c);
        if superscript.is_some() && !is_in_a_superscript {
            result.push('^');
        }
        is_in_a_superscript = superscript.is_some();
        match superscript.map_or(c, |(_, plain)| plain) {
            '\u{2212}' | '\u{2010}'..='\u{2014}' => result.push('-'),
            '×' | '·' | '⋅' | 'x' | 'X' => result.push('*'),
            'ⅈ' | '𝑖' => result.push('i'),
            '_' | '…' | '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}' => {}
            // Mathematica ends a wrapped line with a backslash, and a number with its precision.
            '\\' if chars.peek().is_some_and(|next| next.is_whitespace()) => {
                while chars.next_if(|next| next.is_whitespace()).is_some() {}
            }
            '`' => while chars.next_if(is_in_a_precision).is_some() {},
            other => result.push(other.to_ascii_lowercase()),
        }
    }
    result
        .replace("**", "^")
        .replace("*^", "e")
        .replace("...", "")
}

/// Reads a number without a `^`. Its commas may separate thousands, or stand for the decimal point.
fn simple(text: &str, comma: Comma) -> Result<Option<Decimal>> {
    let mut groups = text.trim_start_matches(['-', '+']).split(',');
    let first = groups.next().unwrap_or("");
    let others = groups.collect::<Vec<_>>();
    let Some((last, middle)) = others.split_last() else {
        return Decimal::read(text);
    };
    let is_a_group = |group: &&str| group.len() == 3 && leading_digits(group) == 3;
    let may_be_thousands = (1..=3).contains(&first.len())
        && leading_digits(first) == first.len()
        && !first.starts_with('0')
        && middle.iter().all(is_a_group)
        && leading_digits(last) == 3;
    let thousands = Decimal::read(&text.replace(',', ""))?.filter(|_| may_be_thousands);
    match (thousands, Decimal::read(&text.replace(',', "."))?) {
        (Some(large), Some(small)) if comma == Comma::Unclear => Err(format!(
            "the comma has two readings: write {large} or {small}"
        )),
        (thousands, fraction) => Ok(thousands.or(fraction)),
    }
}

/// `base` to the power `exponent`: exactly if possible, and else rounded if that is allowed.
fn power(base: &Decimal, exponent: &Decimal, rounding: Rounding) -> Result<Decimal> {
    const NOT_EXACT: &str =
        "a coordinate must be exact, and this power would be rounded: write out its digits";
    let times = exponent.to_f64();

    let size = (times * base.to_float_exp().log10()).abs();
    if size.is_nan() || size > MAX_POWER_DIGITS || times.abs() > 1e9 {
        return Err(format!(
            "the limit for a power is {MAX_POWER_DIGITS} digits"
        ));
    }
    let exact = exponent.is_whole().then(|| whole_power(base, times as i64));
    match (exact.flatten(), rounding) {
        (Some(exact), _) => Ok(exact),
        (None, Rounding::Allowed) => {
            let rough = FloatExp::exp2(times * base.to_float_exp().log2());
            Ok(Decimal::rounded(rough, ROUNDED_DIGITS))
        }
        (None, Rounding::Refused) => Err(NOT_EXACT.into()),
    }
}

/// `base` to a whole `exponent`, exactly. `None` if the result has no end of digits, or too many.
fn whole_power(base: &Decimal, exponent: i64) -> Option<Decimal> {
    let one = Decimal::scaled(1, 0);
    if *base == Decimal::scaled(10, 0) {
        return Some(Decimal::scaled(1, exponent));
    }
    let factor = if exponent < 0 {
        let rough = FloatExp::from(1.0) / base.to_float_exp();
        let reciprocal = Decimal::rounded(rough, f64::DIGITS.into());
        (&reciprocal * base == one).then_some(reciprocal)?
    } else {
        base.clone()
    };
    let times = exponent.unsigned_abs();
    let digits = factor.to_string().trim_start_matches(['0', '.']).len();
    if times as f64 * digits as f64 > MAX_EXACT_DIGITS {
        return None;
    }
    // Each binary digit of the exponent squares, and a 1 also multiplies.
    let mut result = one;
    for bit in (0..u64::BITS - times.leading_zeros()).rev() {
        result = &result * &result;
        if times >> bit & 1 == 1 {
            result = &result * &factor;
        }
    }
    Some(result)
}
