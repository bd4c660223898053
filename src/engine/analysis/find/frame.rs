//! The coordinates in which a view is cut into cells.
//!
//! A cell is judged by the disc around it, so it should be about square in the plane. A stretched view
//! is a needle there. Its cells are cut along the needle and across it, not along the picture's sides.

use crate::engine::simd::Real;
use crate::engine::view::View;

/// A rectangle, by its middle and half its sides. Lengths are in radii of the view.
#[derive(Clone, Copy)]
pub struct Cell {
    pub middle: [f64; 2],
    pub reach: [f64; 2],
}

impl Cell {
    pub fn point(middle: [f64; 2]) -> Cell {
        let reach = [0.0; 2];
        Cell { middle, reach }
    }
}

pub struct Frame {
    /// The two axes, which are at a right angle and of length 1 in the plane.
    in_plane: [[f64; 2]; 2],
    /// The same two axes, in the picture's coordinates.
    in_picture: [[f64; 2]; 2],
    /// Half the picture's sides.
    reach: [f64; 2],
}

impl Frame {
    pub fn new(view: &View) -> Frame {
        let axes = view.transform.stretch_axes;
        let signs = view.pixel_size.map(|size| size.mantissa.signum());
        let half = |axis: usize| {
            (view.pixel_size[axis].abs() / view.radius()).to_f64() * view.size[axis] as f64 / 2.0
        };
        Frame {
            in_plane: axes.map(|[x, y]| [x * signs[0], y * signs[1]]),
            in_picture: axes.map(|axis| view.transform.apply(axis)),
            reach: [half(0), half(1)],
        }
    }

    /// The smallest cell that holds the whole view.
    pub fn whole(&self) -> Cell {
        // The axes are at a right angle in the picture too, but of other lengths.
        let reach_along = |axis: [f64; 2]| dot(axis.map(f64::abs), self.reach) / dot(axis, axis);
        let (middle, reach) = ([0.0; 2], self.in_picture.map(reach_along));
        Cell { middle, reach }
    }

    /// Whether any of a cell is in the picture.
    pub fn shows(&self, cell: Cell) -> bool {
        (0..2).all(|side| {
            let along_side = self.in_picture.map(|axis| axis[side]);
            let middle = dot(along_side, cell.middle);
            let reach = dot(along_side.map(f64::abs), cell.reach);
            middle.abs() <= self.reach[side] + reach
        })
    }

    /// The real and the imaginary part of a place.
    pub fn to_plane(&self, place: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|part| dot(self.in_plane.map(|axis| axis[part]), place))
    }

    /// The place of a point, from its real and imaginary parts.
    pub fn place_of(&self, point: [f64; 2]) -> [f64; 2] {
        self.in_plane.map(|axis| dot(axis, point))
    }
}

fn dot(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}
