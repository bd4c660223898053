//! The coordinates in which a view is cut into cells.
//!
//! A cell is judged by the disc around it, so it should be about square in the plane. A stretched view
//! is a needle there. Its cells are cut along the needle and across it, not along the picture's sides.

use crate::engine::simd::Real;
use crate::engine::view::View;

/// A rectangle whose sides lie along the axes of a [`Frame`]. Lengths are in radii of the view.
#[derive(Clone, Copy)]
pub struct Cell {
    pub middle: [f64; 2],
    /// Half the length of each side.
    pub reach: [f64; 2],
}

impl Cell {
    /// The cell that holds only this point.
    pub fn point(middle: [f64; 2]) -> Cell {
        Cell {
            middle,
            reach: [0.0; 2],
        }
    }

    /// The index of the axis along which the cell is longer.
    pub fn longer_axis(self) -> usize {
        usize::from(self.reach[1] > self.reach[0])
    }

    /// The two cells that result from cutting the longer sides in the middle.
    pub fn halves(self) -> [Cell; 2] {
        let axis = self.longer_axis();
        [-1.0, 1.0].map(|side| {
            let mut half = self;
            half.reach[axis] /= 2.0;
            half.middle[axis] += side * half.reach[axis];
            half
        })
    }
}

/// Two axes through a view's centre, along its stretch and across it. A point's coordinates on these
/// axes, in radii of the view, are called its *place*.
pub struct Frame {
    /// The two axes, which are at a right angle and of length 1 in the plane.
    in_plane: [[f64; 2]; 2],
    /// The same two axes, in the picture's coordinates.
    in_picture: [[f64; 2]; 2],
    /// Half the picture's width and height, in radii of the view.
    reach: [f64; 2],
}

impl Frame {
    pub fn new(view: &View) -> Frame {
        let axes = view.transform.stretch_axes;
        let signs = view.pixel_size.map(|size| size.mantissa.signum());
        let half_side = |axis: usize| {
            (view.pixel_size[axis].abs() / view.radius()).to_f64() * view.size[axis] as f64 / 2.0
        };
        Frame {
            in_plane: axes.map(|[x, y]| [x * signs[0], y * signs[1]]),
            in_picture: axes.map(|axis| view.transform.apply(axis)),
            reach: [half_side(0), half_side(1)],
        }
    }

    /// The smallest cell that holds the whole view.
    pub fn whole(&self) -> Cell {
        // The axes are at a right angle in the picture too, but of other lengths.
        let reach_along = |axis: [f64; 2]| dot(axis.map(f64::abs), self.reach) / dot(axis, axis);
        Cell {
            middle: [0.0; 2],
            reach: self.in_picture.map(reach_along),
        }
    }

    /// Whether any part of a cell is in the picture.
    pub fn shows(&self, cell: Cell) -> bool {
        (0..2).all(|side| {
            let along_side = self.in_picture.map(|axis| axis[side]);
            let middle = dot(along_side, cell.middle);
            let reach = dot(along_side.map(f64::abs), cell.reach);
            middle.abs() <= self.reach[side] + reach
        })
    }

    /// Converts a place to its real and imaginary offset from the view's centre, in radii of the view.
    pub fn to_plane(&self, place: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|part| dot(self.in_plane.map(|axis| axis[part]), place))
    }

    /// Converts a real and imaginary offset to a place. This is the inverse of [`Frame::to_plane`].
    pub fn place_of(&self, point: [f64; 2]) -> [f64; 2] {
        self.in_plane.map(|axis| dot(axis, point))
    }
}

fn dot(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}
