//! A point as it sets out, at step 0 of the first orbit.

use crate::engine::number::{FloatExpComplex, times};

#[derive(Clone, Copy)]
pub struct Entry {
    /// Its place in its batch.
    pub id: usize,
    /// How far it is from the centre of the view, in pixels.
    pub offset: [f64; 2],
    pub head_start: Option<HeadStart>,
}

/// Steps that a point of the Mandelbrot set has already taken, and the z that they led to.
#[derive(Clone, Copy)]
pub struct HeadStart {
    pub iterations: f64,
    /// It is to be multiplied by 2 to the power `exponent`.
    pub z: [f64; 2],
    pub exponent: f64,
}

impl HeadStart {
    /// The same in other units: so many `iterations`, and z times `factor`.
    pub fn mapped(self, iterations: f64, factor: FloatExpComplex) -> HeadStart {
        HeadStart {
            iterations,
            z: times(self.z, factor.mantissa()),
            exponent: self.exponent + factor.exponent(),
        }
    }
}
