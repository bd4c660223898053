//! A point as it sets out, at step 0 of the first orbit.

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
    pub steps: f64,
    /// It is to be multiplied by 2 to the power `exponent`.
    pub z: [f64; 2],
    pub exponent: f64,
}
