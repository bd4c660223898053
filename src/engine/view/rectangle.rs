//! A rectangle of the plane at any depth, and the choice of numbers for it.

use super::transform::Transform;
use crate::engine::formula::{Formula, norm_around};
use crate::engine::number::{Decimal, FloatExp, length, norm};
use crate::engine::simd::Real;

/// The range of a delta that is held in doubles, in bits: it must stay above `2^-F64_DELTA_BITS`,
/// since the test for rebasing squares it.
pub const F64_DELTA_BITS: f64 = 440.0;

/// The distance from radius 2 within which a set counts as reaching it. A set that keeps further
/// away leaves doubles six good digits for the orbits outside.
const NEAR_RADIUS_TWO: f64 = 1e-10;

/// log₂ of the most pixels along a picture's side.
pub const PIXEL_BITS: f64 = 20.0;

/// The largest ratio between the two sides of a pixel. Both parts of a delta share one exponent,
/// and the smaller must stay within the range of doubles when the larger is down to
/// [`F64_DELTA_BITS`].
pub const MAX_PIXEL_RATIO: f64 = 1e150;

/// The least binary exponent at which a delta can be held in plain doubles. It allows for a pass
/// near 0, which raises the delta to the `power`.
#[inline]
pub fn least_f64_exponent(power: u32) -> f64 {
    -(F64_DELTA_BITS / f64::from(power)).floor()
}

/// A grid of pixels on one of the sets.
#[derive(Debug, Clone, PartialEq)]
pub struct View {
    pub formula: Formula,
    /// The constant of a Julia set.
    pub c: [Decimal; 2],
    pub center: [Decimal; 2],
    /// How the real part changes from column to column, and the imaginary from row to row.
    pub pixel_size: [FloatExp; 2],
    /// The number of columns and of rows.
    pub size: [usize; 2],
    /// How the picture is turned and stretched. `pixel_size` is the size before that.
    pub transform: Transform,
}

/// A view that doubles can resolve.
#[derive(Debug, Clone, Copy)]
pub struct ShallowView {
    pub formula: Formula,
    /// The constant of a Julia set.
    pub c: [f64; 2],
    pub center: [f64; 2],
    /// How the real part changes from column to column, and the imaginary from row to row.
    pub pixel_size: [f64; 2],
}

impl View {
    /// The column and row at the centre. Pixels are sampled at their middles.
    pub fn origin(&self) -> [f64; 2] {
        self.size.map(|pixels| (pixels as f64 - 1.0) / 2.0)
    }

    /// The constant c in the orbit of the view's centre.
    pub fn constant(&self) -> &[Decimal; 2] {
        if self.formula.set.is_julia() {
            &self.c
        } else {
            &self.center
        }
    }

    /// The squared radius of a second escape circle, well outside the set. It is a whole number. `None`
    /// unless the set reaches radius 2.
    ///
    /// In such a set, orbits can leave radius 2 and still linger beside the set, where doubles cannot tell
    /// them apart. That is so around c = -2, and in the Julia sets of a larger |c|.
    pub fn outer_norm(&self) -> Option<f64> {
        let c = self.constant().each_ref().map(Decimal::to_f64);
        let reach = self.formula.reach(length(c));
        let is_blank = !self.formula.set.is_julia() && reach > 2.0 + NEAR_RADIUS_TWO;
        (reach > 2.0 - NEAR_RADIUS_TWO && !is_blank).then(|| norm_around(reach))
    }

    /// An upper bound on the distance in the plane from the view's centre to any of its points.
    pub fn radius(&self) -> FloatExp {
        let half =
            |axis: usize| self.pixel_size[axis] * FloatExp::from(self.size[axis] as f64 / 2.0);
        norm([half(0), half(1)]).sqrt() * FloatExp::from(self.transform.distortion())
    }

    /// The least distance in the plane between two neighbouring pixels, across and down.
    pub fn finest_pixel_size(&self) -> [FloatExp; 2] {
        let distortion = FloatExp::from(self.transform.distortion());
        self.pixel_size.map(|size| size.abs() / distortion)
    }

    /// The view's depth, in bits: how many times its shorter side must be doubled to reach a length
    /// of about 1.
    pub fn depth(&self) -> usize {
        let doublings = |axis: usize| {
            let FloatExp { mantissa, exponent } = self.finest_pixel_size()[axis];
            let side = FloatExp::new(mantissa * self.size[axis] as f64, exponent);
            -side.exponent - f64::from(side.mantissa > 1.0)
        };
        f64::max(doublings(0), doublings(1)) as usize
    }

    /// Whether deltas from the centre start too small for doubles.
    pub fn needs_float_exp(&self) -> bool {
        // Where there is a dc, z never falls far below it, and so is not raised to the power.
        let limit = if self.formula.set.is_julia() {
            -least_f64_exponent(self.formula.power)
        } else {
            F64_DELTA_BITS
        };
        self.depth() as f64 + PIXEL_BITS > limit
    }

    /// The same view with its centre moved onto the real axis, if it is a ship's and the axis is within its
    /// radius. Also returns how many rows the old centre lies below the new one.
    ///
    /// The axis is a fold. Beside a reference just off it, nearly every delta crosses the fold, and no BLA holds.
    pub fn moved_onto_the_fold(&self) -> Option<(View, f64)> {
        let zero = Decimal::default();
        let distance = self.center[1].to_float_exp();
        let has_a_real_orbit = !self.formula.set.is_julia() || self.c[1] == zero;
        let is_near = self.center[1] != zero && distance.abs() <= self.radius();
        (self.formula.set.folds() && has_a_real_orbit && is_near).then(|| {
            let mut view = self.clone();
            view.center[1] = zero;
            (view, (distance / self.pixel_size[1]).to_f64())
        })
    }

    pub fn shallow(&self) -> ShallowView {
        ShallowView {
            formula: self.formula,
            c: self.c.each_ref().map(Decimal::to_f64),
            center: self.center.each_ref().map(Decimal::to_f64),
            pixel_size: self.pixel_size.map(FloatExp::to_f64),
        }
    }
}

/// Point `i` of a low-discrepancy sequence in the unit square: however many points are taken from
/// its start, they are spread evenly. It is the additive sequence on the plastic number.
pub fn spread_evenly(i: usize) -> [f64; 2] {
    const PLASTIC: f64 = 1.324_717_957_244_746;
    [1.0 / PLASTIC, 1.0 / (PLASTIC * PLASTIC)].map(|stride| (0.3 + i as f64 * stride).fract())
}
