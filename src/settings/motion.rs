//! How each kind of setting moves between two keys of a film. The table of settings names one of
//! these functions for each setting that can move.

use crate::engine::Stretch;
use crate::engine::number::{Decimal, FloatExp, norm};
pub use crate::paint::cubic;
use crate::paint::{Curve, Rgb, short_scale};

/// The significant digits that are kept of a value's change between two keys.
const DIGITS: i64 = 8;

/// A setting's values at the two keys of a leg, and at the keys on either side of those.
/// Where the film has no further key, the leg's own is repeated.
#[derive(Clone, Copy)]
pub struct Around<T> {
    pub earlier: T,
    pub from: T,
    pub to: T,
    pub later: T,
}

impl<T> Around<T> {
    pub fn map<U>(self, change: impl Fn(T) -> U) -> Around<U> {
        Around {
            earlier: change(self.earlier),
            from: change(self.from),
            to: change(self.to),
            later: change(self.later),
        }
    }
}

/// A time between two keys.
#[derive(Debug, Clone, Copy)]
pub struct Moment {
    /// The share of the leg's time that has passed.
    pub time: f64,
    /// The duration of the leg before this one, over this one's. `None` in the first leg.
    pub earlier: Option<f64>,
    /// The duration of the leg after this one, over this one's. `None` in the last leg.
    pub later: Option<f64>,
}

impl Moment {
    /// The share of its change in this leg that a value has made. `earlier` and `later` are its changes in
    /// the two neighbouring legs, over its change in this one.
    fn progress(self, earlier: f64, later: f64) -> f64 {
        let rate = |change: f64, duration: Option<f64>| {
            duration.map_or(1.0, |duration| rate_at_key(1.0, change / duration))
        };
        cubic(
            self.time,
            [rate(earlier, self.earlier), rate(later, self.later)],
        )
    }

    /// The share of a blend that has been made, for values whose changes have no size.
    pub fn blend_share<T: PartialEq>(self, values: Around<T>) -> f64 {
        let changes_earlier = values.earlier != values.from;
        let changes_later = values.to != values.later;
        self.progress(f64::from(changes_earlier), f64::from(changes_later))
    }

    /// The value at this moment, on a cubic through the values at the keys.
    fn glide(self, values: Around<f64>) -> f64 {
        let change = values.to - values.from;
        if change == 0.0 {
            return values.from;
        }
        let earlier = (values.from - values.earlier) / change;
        let later = (values.later - values.to) / change;
        values.from + change * self.progress(earlier, later)
    }
}

/// The rate at which a value passes a key, from its mean rates in the legs on either side.
///
/// It is their harmonic mean, which never lets a [`cubic`] overshoot (Fritsch and Butland, 1984).
/// It is 0 where the value turns back, and beside a hold.
pub fn rate_at_key(before: f64, after: f64) -> f64 {
    if before * after > 0.0 {
        2.0 / (1.0 / before + 1.0 / after)
    } else {
        0.0
    }
}

/// Moves a number by equal amounts in equal times. An angle or an offset is not reduced to one turn.
pub fn evenly(values: Around<&f64>, moment: Moment) -> Option<f64> {
    let change = moment.glide(values.map(|value| value - values.from));
    let change = Decimal::rounded(FloatExp::from(change), DIGITS);
    Some(values.from + change.to_f64())
}

/// Moves a positive number by equal factors in equal times.
pub fn by_factors(values: Around<&f64>, moment: Moment) -> Option<f64> {
    let logarithms = values.map(|&value| FloatExp::from(value).log2());
    let value = FloatExp::exp2(moment.glide(logarithms));
    Some(short_scale(value.to_f64(), DIGITS))
}

/// Moves each coordinate of a point by itself, so that the point passes a key on a curve.
pub fn point(values: Around<&[Decimal; 2]>, moment: Moment) -> Option<[Decimal; 2]> {
    let offsets =
        values.map(|point| [0, 1].map(|axis| (&point[axis] - &values.from[axis]).to_float_exp()));
    // The offsets may be too small for doubles, but their ratios to the leg's length are not.
    let length = norm(offsets.to).sqrt();
    Some([0, 1].map(|axis| {
        let share = moment.glide(offsets.map(|offset| (offset[axis] / length).to_f64()));
        &values.from[axis] + &Decimal::rounded(FloatExp::from(share) * length, DIGITS)
    }))
}

/// Moves a stretch: its ratio by factors, and its axis by the shorter way. A key without a stretch takes
/// the other key's axis.
pub fn stretch(values: Around<&Stretch>, moment: Moment) -> Option<Stretch> {
    const HALF_TURN: f64 = 180.0;
    let ratio = by_factors(values.map(|stretch| &stretch.ratio), moment)?;
    let turn = |from: &Stretch, to: &Stretch| {
        let degrees = to.degrees - from.degrees;
        let has_axes = *from != Stretch::NONE && *to != Stretch::NONE;
        f64::from(has_axes) * (degrees - HALF_TURN * (degrees / HALF_TURN).round())
    };
    let start = match *values.from {
        Stretch::NONE => values.to.degrees,
        from => from.degrees,
    };
    let end = start + turn(values.from, values.to);
    let degrees = Around {
        earlier: &(start - turn(values.earlier, values.from)),
        from: &start,
        to: &end,
        later: &(end + turn(values.to, values.later)),
    };
    Some(Stretch::new(ratio, evenly(degrees, moment)?))
}

/// Moves each channel of a colour by itself.
pub fn color(values: Around<&Rgb>, moment: Moment) -> Option<Rgb> {
    Some([0, 1, 2].map(|channel| {
        let level = moment.glide(values.map(|color| f64::from(color[channel])));
        level.round() as u8
    }))
}

/// Moves a colour curve: each gap between its knots changes by equal factors in equal times.
pub fn curve(values: Around<&Curve>, moment: Moment) -> Option<Curve> {
    Some(values.from.blended(values.to, moment.blend_share(values)))
}

/// Keeps the value, because the film sets it or has no use for it. The camera's flight gives the centre
/// and the zoom, all frames get one max-iter, and a blend of palettes depends on the mapping too.
pub fn by_the_film<T: Clone>(values: Around<&T>, _: Moment) -> Option<T> {
    Some(values.from.clone())
}
