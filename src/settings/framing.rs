//! The two ways to say which part of the plane a picture shows.

use crate::engine::number::{Decimal, FloatExp, length, raised};
use crate::engine::simd::Real;
use crate::engine::{Formula, Set, least_radius};

/// The length of a picture's shorter side at a zoom of 1.
const SIDE: f64 = 3.0;

/// The significant digits of a zoom that is computed from bounds or from a factor.
const ZOOM_DIGITS: i64 = 10;

/// A whole set fills at most this share of the picture's shorter side.
const FILLED: f64 = 0.96;
/// The highest zoom at which a whole set is shown, in powers above 2.
const MOST_ZOOM: f64 = 1.2;

/// The least and greatest real part, and the same for the imaginary part.
pub type Bounds = [[Decimal; 2]; 2];

/// The part of the plane that a picture shows.
#[derive(Debug, Clone, PartialEq)]
pub enum Framing {
    Centered { center: [Decimal; 2], zoom: Decimal },
    Bounds(Bounds),
}

impl Framing {
    /// The centre and zoom that show all of a set.
    pub fn whole(formula: Formula, c: &[Decimal; 2]) -> ([Decimal; 2], Decimal) {
        let hundredths = |n| Decimal::scaled(n, -2);
        let power = formula.power;
        let size_of_c = length(c.each_ref().map(Decimal::to_f64));
        // The set lies within the radius beyond which zᴺ outgrows z + c.
        let radius = match (formula.set, power) {
            (Set::Mandelbrot, 2) => return ([-75, 0].map(hundredths), hundredths(100)),
            (Set::BurningShip, 2) => return ([-45, -50].map(hundredths), hundredths(85)),
            (Set::Mandelbrot | Set::BurningShip, _) => least_radius(|z| raised(z, power) >= z + z),
            (Set::Julia | Set::BurningShipJulia, _) => formula.reach(size_of_c),
        };
        let most = if power == 2 { 1.0 } else { MOST_ZOOM };
        let zoom = FloatExp::from((FILLED * SIDE / 2.0 / radius).min(most));
        (Default::default(), Decimal::rounded(zoom, 2))
    }

    /// The length in the plane of a picture's shorter side at this zoom.
    pub fn shorter_side(zoom: FloatExp) -> FloatExp {
        FloatExp::from(SIDE) / zoom
    }

    pub fn center(&self) -> [Decimal; 2] {
        match self {
            Framing::Centered { center, .. } => center.clone(),
            Framing::Bounds(bounds) => bounds.each_ref().map(|[low, high]| (low + high).half()),
        }
    }

    /// The zoom. For bounds, it is that of their shorter side.
    pub fn zoom(&self) -> Decimal {
        match self {
            Framing::Centered { zoom, .. } => zoom.clone(),
            Framing::Bounds(bounds) => {
                let [re, im] = spans(bounds).map(|span| FloatExp::from(SIDE) / span);
                Decimal::rounded(re.max(im), ZOOM_DIGITS)
            }
        }
    }

    /// The width and height of a pixel in the plane.
    pub fn pixel(&self, size: [usize; 2]) -> [FloatExp; 2] {
        let per = |length: FloatExp, pixels: usize| length / FloatExp::from(pixels as f64);
        match self {
            Framing::Centered { zoom, .. } => {
                let side = Framing::shorter_side(zoom.to_float_exp());
                [per(side, size[0].min(size[1])); 2]
            }
            Framing::Bounds(bounds) => [0, 1].map(|axis| per(spans(bounds)[axis], size[axis])),
        }
    }

    /// The framing of the same shape around another `center`, and `factor` times as wide.
    pub fn moved(&self, center: [Decimal; 2], factor: FloatExp) -> Framing {
        match self {
            Framing::Centered { zoom, .. } => Framing::Centered {
                center,
                zoom: Decimal::rounded(zoom.to_float_exp() / factor, ZOOM_DIGITS),
            },
            Framing::Bounds(bounds) => Framing::Bounds([0, 1].map(|axis| {
                let reach = Decimal::rounded(spans(bounds)[axis] * factor, ZOOM_DIGITS).half();
                [&center[axis] - &reach, &center[axis] + &reach]
            })),
        }
    }
}

/// The width and the height of bounds in the plane.
pub fn spans(bounds: &Bounds) -> [FloatExp; 2] {
    bounds
        .each_ref()
        .map(|[low, high]| (high - low).to_float_exp())
}
