//! Points and lists of coordinates, as people type and paste them.

use super::framing::Bounds;
use super::numeral::{self, SoFar};
use super::parse::{self, decimal, is_between};
use crate::engine::number::{Decimal, FloatExp};

type Result<T> = std::result::Result<T, String>;

const EXPECTED: &str = "expected RE,IM such as -0.8,0.156, or -0.8+0.156i";

const EXPECTED_PLAIN_SHAPE: &str = "expected RE/IM/MAGNIFICATION, and after that only /1/0/0: \
    a stretch belongs in --stretch, and a rotation in --rotate";

/// A point's text, without the size that followed it.
pub struct Place<'a> {
    pub point: &'a str,
    /// The zoom at which a picture has the size that followed the point.
    pub zoom: Option<Decimal>,
}

/// Takes the size off Fractint's `RE/IM/MAGNIFICATION`, or Mu-Ency's `POINT @ SIZE`.
pub fn place(text: &str) -> Result<Place<'_>> {
    let text = without_plain_shape(text.trim().trim_start_matches("center-mag="));
    let positive = |text: &str, what: &str| {
        decimal(text)?
            .filter(Decimal::is_positive)
            .ok_or(format!("expected a positive number as the {what}"))
    };
    let (point, zoom) = match (text.split_once('@'), text.matches('/').count()) {
        (Some((point, size)), _) => {
            let size = positive(size, "size")?.to_float_exp();
            (point, Decimal::rounded(FloatExp::from(3.0) / size, 10))
        }
        (None, 2) => {
            // Fractint's pictures are 2 / magnification high.
            let (point, magnification) = text.rsplit_once('/').unwrap_or_default();
            let magnification = positive(magnification, "magnification")?;
            (point, &magnification * &Decimal::scaled(15, -1))
        }
        (None, 3..) => return Err(EXPECTED_PLAIN_SHAPE.into()),
        (None, _) => {
            return Ok(Place {
                point: text,
                zoom: None,
            });
        }
    };
    let zoom = parse::zoom(&zoom.to_string())
        .map_err(|why| format!("for the zoom of that size, {why}"))?;
    Ok(Place {
        point,
        zoom: Some(zoom),
    })
}

/// Fractint's `center-mag` may go on with a stretch, a rotation and a skew. This drops them if they
/// change nothing.
fn without_plain_shape(text: &str) -> &str {
    const PLAIN: [f64; 3] = [1.0, 0.0, 0.0];
    let Some((end, _)) = text.match_indices('/').nth(2) else {
        return text;
    };
    let shape: Vec<Option<f64>> = text[end + 1..]
        .split('/')
        .map(|part| part.trim().parse().ok())
        .collect();
    let is_plain = PLAIN.map(Some).starts_with(&shape);
    if is_plain { &text[..end] } else { text }
}

/// The point in `c = …`, or `RE;IM` for `Re = …, Im = …` and `x: … y: …`, in either order.
fn without_labels(text: &str) -> Result<String> {
    const WHOLE: [&str; 6] = ["c", "z", "center", "centre", "point", "location"];
    const REAL: [&str; 5] = ["re", "real", "x", "cx", "cr"];
    const IMAGINARY: [&str; 6] = ["im", "imag", "imaginary", "y", "cy", "ci"];
    let text = text.to_lowercase().replace("(c)", "").replace("(z)", "");
    let pieces: Vec<&str> = text.split(['=', ':']).collect();
    // Each piece but the last ends with the label of the next value.
    let mut labels = Vec::new();
    let mut values = Vec::new();
    for piece in &pieces[..pieces.len() - 1] {
        let piece = piece.trim_end();
        let value = piece.trim_end_matches(|c: char| c.is_ascii_alphabetic());
        labels.push(&piece[value.len()..]);
        values.push(value);
    }
    values.extend(pieces.last());
    let is_filler = |c: char| c.is_whitespace() || ",;()".contains(c);
    let bare = |value: &str| value.trim_matches(is_filler).to_owned();
    let starts_with_a_label = bare(values[0]).is_empty();
    match (&labels[..], &values[1..]) {
        ([], _) => Ok(text),
        _ if !starts_with_a_label => Err(EXPECTED.into()),
        ([label], [point]) if WHOLE.contains(label) => Ok((*point).into()),
        ([a, b], [re, im]) | ([b, a], [im, re]) if REAL.contains(a) && IMAGINARY.contains(b) => {
            Ok(format!("{};{}", bare(re), bare(im)))
        }
        _ => Err(format!(
            "{EXPECTED}, or the two labels of Re = -0.8, Im = 0.156"
        )),
    }
}

/// A point: `RE,IM`, `RE IM`, `RE;IM`, `RE/IM`, `RE+IMi`, or one of its parts alone.
pub fn complex(text: &str) -> Result<[Decimal; 2]> {
    let Place { point: text, zoom } = place(text)?;
    if let Some(zoom) = zoom {
        return Err(format!(
            "it holds a size as well, which belongs in --zoom {zoom}"
        ));
    }
    let text = &without_labels(text)?;
    refuse_fraction(text)?;
    let has_separator = text.contains([',', ';', '/']);
    let mut parts = list(text);
    if let [only] = &parts[..] {
        parts = one_or_two(only)?;
    }
    let factors: Vec<_> = parts.iter().map(|part| imaginary(part)).collect();
    let (re, im) = match (&parts[..], &factors[..]) {
        ([re], [None]) if decimal(re)?.is_some() => (re.as_str(), "0"),
        (_, [Some(im)]) => ("0", im.as_str()),
        ([re, _], [None, Some(im)]) => (re.as_str(), im.as_str()),
        ([_, re], [Some(im), None]) if !has_separator => (re.as_str(), im.as_str()),
        // Without an i, `1+2` and `1 + 2` are no points.
        ([re, im], [None, None])
            if has_separator || re.ends_with(char::is_whitespace) && !im.starts_with("+ ") =>
        {
            (re.as_str(), im.as_str())
        }
        ([_, _, _, ..], _) if text.contains(',') => {
            let advice = "with one comma, and a point before the decimals";
            return Err(format!("{EXPECTED}, {advice}"));
        }
        _ => return Err(EXPECTED.into()),
    };
    let part = |text, name| {
        any_coordinate(text)
            .and_then(near_enough)
            .map_err(|why| format!("in the {name} part, {why}"))
    };
    Ok([part(re, "real")?, part(im, "imaginary")?])
}

/// Refuses a text such as `-3/4`, which may be a point or a fraction.
fn refuse_fraction(text: &str) -> Result<()> {
    let (top, bottom) = text.split_once('/').unwrap_or_default();
    let whole = |text: &str| numeral::plain(text).trim().parse::<i32>();
    match (whole(top), whole(bottom)) {
        (Ok(top), Ok(bottom @ 1..)) => {
            let value = f64::from(top) / f64::from(bottom);
            let readings = format!("{top},{bottom} or {value},0");
            Err(format!("the slash has two readings: write {readings}"))
        }
        _ => Ok(()),
    }
}

/// How the digits after the last space of a text can be read.
enum LastWord {
    MoreDigits,
    SecondNumber,
    Either,
}

/// Splits a text with spaces into one number in groups of digits, or into two numbers.
fn one_or_two(text: &str) -> Result<Vec<String>> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let [.., before, last] = words[..] else {
        return Ok(vec![text.into()]);
    };
    let group = numeral::trailing_digits(before);
    let digits = numeral::leading_digits(last);
    if group == 0 || digits == 0 {
        return Ok(vec![text.into()]);
    }
    // The last word is marked if it has an exponent or an i. An unmarked word of several digits is hardly
    // an imaginary part, since that would lie far outside any set.
    let is_marked = last.len() > digits;
    let fits_a_group = digits <= group && matches!(group, 3 | 5);
    let is_wrapped = text.contains('\n');
    let reading = match words.len() {
        _ if last == "0" => LastWord::MoreDigits,
        2 if is_marked && digits > 1 && (fits_a_group || is_wrapped) => LastWord::Either,
        2 if is_marked => LastWord::SecondNumber,
        2 if digits > 1 => LastWord::MoreDigits,
        2 if fits_a_group || is_wrapped => LastWord::Either,
        2 => LastWord::SecondNumber,
        _ if is_marked && digits < group => LastWord::Either,
        _ if matches!(last, "1" | "2") => LastWord::Either,
        _ => LastWord::MoreDigits,
    };
    let head = words[..words.len() - 1].concat();
    match reading {
        LastWord::MoreDigits => Ok(vec![text.into()]),
        LastWord::SecondNumber => Ok(vec![head + " ", last.into()]),
        LastWord::Either => Err(format!(
            "the {last} may be the last digits or the imaginary part: write {head}{last} or {head},{last}"
        )),
    }
}

/// What multiplies the `i` (or `j`, or `im`) in `term`, if it has one.
fn imaginary(term: &str) -> Option<String> {
    let is_filler = |c: char| c == '*' || c.is_whitespace();
    let unsigned = term.trim().trim_start_matches(['+', '-']);
    let sign = term.trim().strip_suffix(unsigned)?;
    let unsigned = unsigned.trim();
    let digits = unsigned
        .strip_suffix("im")
        .or(unsigned.strip_suffix(['i', 'j']))
        .or(unsigned.strip_prefix(['i', 'j']))?
        .trim_matches(is_filler);
    // A program may print `1+-2i`.
    let is_negative = sign.matches('-').count() % 2 == 1;
    let sign = if is_negative { "-" } else { "" };
    Some([sign, if digits.is_empty() { "1" } else { digits }].concat())
}

/// Reads the four edges of a view. Only their middle must be within the limit for a coordinate, because
/// the early frames of a film to a thin strip are very long.
pub fn bounds(text: &str) -> Result<Bounds> {
    let text = text.trim().trim_start_matches("corners=");
    let mut parts = list(text);
    if parts.len() < 4 && !text.contains([',', ';', '/']) {
        // With fewer than four numbers, the spaces cannot lie between groups of digits.
        let joined = parts.join(" ");
        parts = joined.split_whitespace().map(String::from).collect();
    }
    let [a, b, c, d] = &parts[..] else {
        return Err("expected four numbers: RE_MIN,RE_MAX,IM_MIN,IM_MAX".into());
    };
    let side = |low, high, name| {
        let ends = [any_coordinate(low)?, any_coordinate(high)?];
        near_enough((&ends[0] + &ends[1]).half())?;
        match &ends[1] - &ends[0] {
            span if is_between(&span, -100_000, 200_020) => Ok(ends),
            span if span.is_positive() => {
                Err("a side must be from 1e-100000 to 1e200020 long".into())
            }
            _ => Err(format!("{name}_MIN must be less than {name}_MAX")),
        }
    };
    Ok([side(a, b, "RE")?, side(c, d, "IM")?])
}

fn any_coordinate(text: &str) -> Result<Decimal> {
    parse::exact(text)?.ok_or("expected a number, such as -0.75 or 1e-20".into())
}

fn near_enough(x: Decimal) -> Result<Decimal> {
    if x.to_f64().abs() <= 1e9 {
        Ok(x)
    } else {
        Err("the limit for a coordinate is 1e9".into())
    }
}

/// The numbers of a list in any brackets, parted by one kind of mark or else by spaces and signs.
fn list(text: &str) -> Vec<String> {
    let text = numeral::plain(text);
    let mut text = text.trim().trim_start_matches(&numeral::plain("complex"));
    while let Some(inner) = ["()", "[]", "{}"]
        .iter()
        .find_map(|pair| text.strip_prefix(&pair[..1])?.strip_suffix(&pair[1..]))
    {
        text = inner.trim();
    }
    // Where there are semicolons or slashes, a comma is a decimal point.
    if let Some(mark) = ";/,".chars().find(|&mark| text.contains(mark)) {
        return text.split(mark).map(|part| part.trim().into()).collect();
    }
    let mut parts = Vec::new();
    let mut start = 0;
    let mut number = SoFar::default();
    for (at, c) in text.char_indices().filter(|(_, c)| !c.is_whitespace()) {
        let before = text[start..at].trim_end();
        let gap = &text[start + before.len()..at];
        let follows_digits =
            !gap.is_empty() && before.ends_with(|c: char| c.is_ascii_digit() || c == '.');
        let is_new = match c {
            '+' | '-' => !before.ends_with(['e', '^', '(', '{', '+', '-']),
            '0'..='9' | '.' if follows_digits => !number.continues(before, gap, &text[at..]),
            _ => false,
        };
        if is_new && !before.is_empty() {
            parts.push(text[start..at].into());
            start = at;
            number = SoFar::default();
        }
        number.push(c);
    }
    parts.push(text[start..].into());
    parts
}
