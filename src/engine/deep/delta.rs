//! The two kinds of number that a difference from the reference can be: doubles, or wide ones.

use std::ops::Div;

use super::BASE;
use crate::engine::number::Wide;
use crate::engine::points::{C, ID, Points, Z};
use crate::engine::simd::{Lanes, Real, Vector};

/// One number, as a reference orbit stores it.
pub trait Scalar: Real<Mask = u64> + Div<Output = Self> + PartialOrd {
    fn from_wide(value: Wide) -> Self;
    fn to_wide(self) -> Wide;
    fn is_finite(self) -> bool;
}

impl Scalar for f64 {
    fn from_wide(value: Wide) -> f64 {
        value.narrow()
    }

    fn to_wide(self) -> Wide {
        Wide::splat(self)
    }

    fn is_finite(self) -> bool {
        f64::is_finite(self)
    }
}

impl Scalar for Wide {
    fn from_wide(value: Wide) -> Wide {
        value
    }

    fn to_wide(self) -> Wide {
        self
    }

    fn is_finite(self) -> bool {
        true
    }
}

/// One point Z of a reference orbit.
#[derive(Clone, Copy)]
pub struct Step<S> {
    pub z: [S; 2],
    /// `4 - |Z|²`, from the full digits: an orbit may pass closer to radius 2 than `z` can show.
    pub margin: S,
}

/// A vector of differences, and its place in a table of points.
pub trait Delta: Real {
    type Scalar: Scalar;
    type Lanes: Vector<Mask = Self::Mask>;
    /// How many columns a point takes.
    const COLUMNS: usize;

    fn broadcast(value: Self::Scalar) -> Self;
    fn from_doubles(value: Self::Lanes) -> Self;
    fn to_doubles(self) -> Self::Lanes;
    /// The complex numbers at column `Z` or `C`.
    fn get(points: &Points, column: usize, row: usize) -> [Self; 2];
    fn set(points: &mut Points, column: usize, row: usize, value: [Self; 2]);

    #[inline(always)]
    fn broadcast_pair([re, im]: [Self::Scalar; 2]) -> [Self; 2] {
        [Self::broadcast(re), Self::broadcast(im)]
    }

    /// The complex numbers at column `Z` or `C`, as doubles.
    #[inline(always)]
    fn get_doubles(points: &Points, column: usize, row: usize) -> [Self::Lanes; 2] {
        let [re, im] = Self::get(points, column, row);
        [re.to_doubles(), im.to_doubles()]
    }
}

impl<V: Vector> Delta for V {
    type Scalar = f64;
    type Lanes = V;
    const COLUMNS: usize = BASE + 1;

    #[inline(always)]
    fn broadcast(value: f64) -> V {
        V::splat(value)
    }

    #[inline(always)]
    fn from_doubles(value: V) -> V {
        value
    }

    #[inline(always)]
    fn to_doubles(self) -> V {
        self
    }

    #[inline(always)]
    fn get(points: &Points, column: usize, row: usize) -> [V; 2] {
        points.pair(column, row)
    }

    #[inline(always)]
    fn set(points: &mut Points, column: usize, row: usize, value: [V; 2]) {
        points.set_pair(column, row, value);
    }
}

/// Mantissas stand where doubles would, and exponents follow in four more columns.
const fn exponents(column: usize) -> usize {
    if column == Z { BASE + 1 } else { BASE + 3 }
}

impl<V: Vector> Delta for Wide<V> {
    type Scalar = Wide;
    type Lanes = V;
    const COLUMNS: usize = BASE + 5;

    #[inline(always)]
    fn broadcast(value: Wide) -> Self {
        Wide {
            mantissa: V::splat(value.mantissa),
            exponent: V::splat(value.exponent),
        }
    }

    #[inline(always)]
    fn from_doubles(value: V) -> Self {
        Wide::new(value, V::splat(0.0))
    }

    #[inline(always)]
    fn to_doubles(self) -> V {
        self.narrow()
    }

    #[inline(always)]
    fn get(points: &Points, column: usize, row: usize) -> [Self; 2] {
        let mantissas = points.pair(column, row);
        let exponents = points.pair(exponents(column), row);
        let wide = |mantissa, exponent| Wide { mantissa, exponent };
        [
            wide(mantissas[0], exponents[0]),
            wide(mantissas[1], exponents[1]),
        ]
    }

    #[inline(always)]
    fn set(points: &mut Points, column: usize, row: usize, [re, im]: [Self; 2]) {
        points.set_pair(column, row, [re.mantissa, im.mantissa]);
        points.set_pair(exponents(column), row, [re.exponent, im.exponent]);
    }
}

impl Points {
    /// Adds the chosen `lanes` of the vector at `row` of `source`, whose numbers are `D`s.
    #[inline(always)]
    pub fn append_as_doubles<D: Delta>(&mut self, source: &Points, row: usize, lanes: Lanes) {
        if lanes.any() {
            self.put_pair(Z, lanes, D::get_doubles(source, Z, row));
            self.put_pair(C, lanes, D::get_doubles(source, C, row));
            self.put(ID, lanes, source.get::<D::Lanes>(ID, row));
            self.put(BASE, lanes, source.get::<D::Lanes>(BASE, row));
            self.len += lanes.count();
        }
    }
}

/// `|re| + |im|`: a little over the magnitude, and it cannot underflow.
#[inline(always)]
pub fn size<R: Real>([re, im]: [R; 2]) -> R {
    re.abs() + im.abs()
}
