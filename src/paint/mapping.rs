//! The first step of colouring: from an escape count to a *position*, in cycles of the palette.

use std::f64::consts::LN_2;

use super::Curve;
use super::curve::Spline;
use crate::engine::simd::Vector;

/// The logarithmic mappings are nearly linear for counts well below the inverse of this rate.
const LOG_RATE: f64 = 0.021;

/// `classic` adds this to each count: log2(ln 128) - 1.
const CLASSIC_COUNT_SHIFT: f64 = 1.278588549113;

/// `classic` adds this number of cycles to each position.
const CLASSIC_START: f64 = -29.0 / 400.0;

/// The counts in one cycle of `cosine`.
const COSINE_PERIOD: f64 = 128.0;

/// A rule that turns escape counts into positions on the palette.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mapping {
    /// Once through the palette, along a curve that is fitted to the counts of the view.
    Fitted,
    /// The logarithm of the count, so that the palette repeats ever more slowly.
    Log,
    /// Like `Log`, but shifted a little.
    Classic,
    /// Linear, with a cycle of 128 counts.
    Cosine,
    /// Linear, and once through the palette: the assignment's gradient.
    Gray,
}

impl Mapping {
    pub const NAMES: [(&str, Mapping); 5] = [
        ("fitted", Mapping::Fitted),
        ("log", Mapping::Log),
        ("classic", Mapping::Classic),
        ("cosine", Mapping::Cosine),
        ("gray", Mapping::Gray),
    ];

    pub fn name(self) -> &'static str {
        Mapping::NAMES
            .into_iter()
            .find(|&(_, own)| own == self)
            .map_or("", |(name, _)| name)
    }

    /// The mapping that a palette names in an old spelling: `gray:#fff,#000`, or "spaced like gray".
    pub fn of_old_spelling(name: &str) -> Option<Mapping> {
        match name {
            "classic" => Some(Mapping::Classic),
            "cosine" => Some(Mapping::Cosine),
            "gray" => Some(Mapping::Gray),
            _ => None,
        }
    }

    /// Whether positions go round the palette without end. The other mappings pass it once, from its
    /// first colour to its last, along a [`Curve`].
    pub fn is_cyclic(self) -> bool {
        matches!(self, Mapping::Log | Mapping::Classic | Mapping::Cosine)
    }

    /// Whether this is one of the two logarithms, which differ by under a tenth of a cycle.
    pub fn is_logarithm(self) -> bool {
        matches!(self, Mapping::Log | Mapping::Classic)
    }

    /// The curve of a picture with this mapping and max-iter, unless the picture stores another.
    pub fn usual_curve(self, max_iter: u64) -> Curve {
        match self {
            Mapping::Gray => Curve::up_to(max_iter as f64),
            _ => Curve::default(),
        }
    }
}

/// A mapping together with the numbers that it depends on, and so a function of the count alone.
#[derive(Debug, Clone, PartialEq)]
pub struct CountMap {
    pub mapping: Mapping,
    pub curve: Curve,
    pub max_iter: u64,
}

impl CountMap {
    /// The position of a count on the palette, in cycles.
    pub fn position(&self, count: f64) -> f64 {
        match self.mapping {
            Mapping::Fitted => Spline::new(&self.curve).share_at(count),
            _ => self.height(count) / self.heights_per_cycle(),
        }
    }

    /// The *heights* of counts: the part of their positions that stays the same all through a film.
    /// A video keeps heights, and each of its frames applies its own curve to them.
    #[inline(always)]
    pub(super) fn height<V: Vector>(&self, count: V) -> V {
        match self.mapping {
            Mapping::Fitted => count,
            Mapping::Log => logarithm(count),
            Mapping::Classic => {
                logarithm(count + V::splat(CLASSIC_COUNT_SHIFT)) + V::splat(CLASSIC_START)
            }
            Mapping::Cosine => count * V::splat(1.0 / COSINE_PERIOD) + V::splat(0.5),
            Mapping::Gray => {
                // A smooth count can be a little outside the range, and must not wrap round.
                let count = count.max(V::splat(0.0));
                let last = V::splat(self.max_iter as f64 - 0.01);
                // The small lead keeps rounding from falling short of a step of the gradient.
                V::select(count.le(last), count, last) + V::splat(1e-4)
            }
        }
    }

    /// The rise in height that makes one cycle of the palette, in a mapping other than `fitted`.
    pub fn heights_per_cycle(&self) -> f64 {
        match self.mapping {
            Mapping::Gray => *self.curve.knots().last().unwrap_or(&(self.max_iter as f64)),
            _ => 1.0,
        }
    }
}

/// ln(1 + [`LOG_RATE`] count).
#[inline(always)]
fn logarithm<V: Vector>(count: V) -> V {
    (V::splat(1.0) + V::splat(LOG_RATE) * count).log2() * V::splat(LN_2)
}
