//! The first step of colouring: from an escape count to a *position*, in cycles of the palette.

use std::f64::consts::LN_2;

use super::Curve;
use super::curve::Spline;
use crate::engine::simd::Vector;

/// The logarithmic mappings are nearly linear for counts well below the inverse of this rate.
const LOG_RATE: f64 = 0.021;

/// The mapping `classic` adds this to each count: log₂(ln 128) - 1. That gives the smooth count as it is
/// defined for an escape radius of 128.
const CLASSIC_COUNT_SHIFT: f64 = 1.278588549113;

/// The position of a count of 0 under `classic`, in cycles, apart from the shift of the count. Stored
/// pictures depend on it.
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
    /// The logarithm of the palette `classic`. It differs from `Log` by under a tenth of a cycle, and
    /// both are kept because stored pictures depend on them.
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

    /// The mapping with a name that an old spelling may hold: the prefix in `--palette gray:#fff,#000`,
    /// or the comment "spaced like gray" in a palette file.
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
    /// The position of a count on the palette: in cycles, or under `fitted` as a share of one pass.
    pub fn position(&self, count: f64) -> f64 {
        match self.mapping {
            Mapping::Fitted => Spline::new(&self.curve).share_at(count),
            _ => self.height(count) / self.heights_per_cycle(),
        }
    }

    /// The *height* of a count is the mapping's value before any curve is applied: the count itself for
    /// `fitted` and `gray`, and the position for the cyclic mappings.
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
                // With 1e-4 added, a count exactly on a step of the gradient does not round to the step
                // below.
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
