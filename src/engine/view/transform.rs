//! Turning and stretching a picture.

use crate::engine::number::{IDENTITY, Rows, applied, elementary, product};

/// The largest ratio of a stretch. Past it, doubles could not place a pixel along the short axis.
pub const MAX_STRETCH: f64 = 1e9;

/// A stretch of the picture, which draws a circle as an ellipse of the same area.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stretch {
    /// The ellipse's length over its width: 1 or more.
    pub ratio: f64,
    /// The angle of the ellipse's long axis, in degrees clockwise from the picture's horizontal.
    pub degrees: f64,
}

impl Stretch {
    pub const NONE: Stretch = Stretch {
        ratio: 1.0,
        degrees: 0.0,
    };

    /// A stretch with its long axis at `degrees`. A `ratio` of 1 has no axis, so it gives
    /// [`NONE`](Self::NONE) at any angle.
    pub fn new(ratio: f64, degrees: f64) -> Stretch {
        if ratio == 1.0 {
            Stretch::NONE
        } else {
            Stretch { ratio, degrees }
        }
    }

    /// The matrix that multiplies lengths along the long axis by `along`, and keeps areas.
    fn scaling(self, along: f64) -> Rows {
        let [cos, sin] = cos_sin(self.degrees);
        let across = 1.0 / along;
        let shear = (along - across) * cos * sin;
        [
            [along * cos * cos + across * sin * sin, shear],
            [shear, along * sin * sin + across * cos * cos],
        ]
    }
}

/// What is done to a picture: a clockwise turn, and then a stretch. Offsets are across and down.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Transform {
    undoing: Rows,
    doing: Rows,
    /// The stretch's length over its width.
    pub ratio: f64,
    /// The directions that the stretch's long and short axes had before the transform, as unit
    /// vectors.
    pub stretch_axes: Rows,
}

impl Transform {
    pub const NONE: Transform = Transform {
        undoing: IDENTITY,
        doing: IDENTITY,
        ratio: 1.0,
        stretch_axes: IDENTITY,
    };

    pub fn new(turn: f64, stretch: Stretch) -> Transform {
        let [cos, sin] = cos_sin(turn);
        let mut transform = Transform {
            undoing: [[cos, sin], [-sin, cos]],
            doing: [[cos, -sin], [sin, cos]],
            ratio: stretch.ratio,
            stretch_axes: IDENTITY,
        };
        let [cos, sin] = cos_sin(stretch.degrees);
        transform.stretch_axes = [[cos, sin], [-sin, cos]].map(|axis| transform.undo(axis));
        if stretch.ratio != 1.0 {
            let shrinking = stretch.scaling(1.0 / transform.distortion());
            transform.undoing = product(transform.undoing, shrinking);
            transform.doing = product(stretch.scaling(transform.distortion()), transform.doing);
        }
        transform
    }

    /// Maps an offset in the transformed picture to the offset that it had before the transform.
    #[inline]
    pub fn undo(&self, offset: [f64; 2]) -> [f64; 2] {
        applied(self.undoing, offset)
    }

    /// Maps an offset from before the transform to its offset in the transformed picture.
    pub fn apply(&self, offset: [f64; 2]) -> [f64; 2] {
        applied(self.doing, offset)
    }

    /// The largest factor by which the transform lengthens or shortens an offset.
    pub fn distortion(&self) -> f64 {
        self.ratio.sqrt()
    }
}

/// The cosine and the sine of an angle in degrees. They are exact for multiples of 90.
fn cos_sin(degrees: f64) -> [f64; 2] {
    let degrees = degrees.rem_euclid(360.0);
    let within = elementary::cos_sin((degrees % 90.0).to_radians());
    (0..(degrees / 90.0) as u8).fold(within, |[cos, sin], _| [-sin, cos])
}

/// The angle of a line through 0 and `[x, y]`, from 0 to 180 degrees, by bisection.
pub fn slant([x, y]: [f64; 2]) -> f64 {
    const HALVINGS: usize = 60; // from a right angle to below the last bit
    let [x, y] = if y < 0.0 { [-x, -y] } else { [x, y] };
    let mut degrees = 0.0;
    let mut step = 90.0;
    for _ in 0..HALVINGS {
        let [cos, sin] = cos_sin(degrees + step);
        if y * cos >= x * sin {
            degrees += step;
        }
        step /= 2.0;
    }
    degrees
}
