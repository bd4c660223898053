//! Numbers that doubles cannot hold.

mod complex;
mod decimal;
pub mod elementary;
mod fixed;
mod float_exp;
pub mod fourier;
pub mod limbs;
mod matrix;
mod pair;
mod sign;
#[cfg(test)]
mod tests;

pub use complex::FloatExpComplex;
pub use decimal::Decimal;
pub use fixed::Fixed;
pub use float_exp::{FloatExp, exponent_of, two_to_the};
pub use matrix::{FloatExpMatrix, IDENTITY, Rows, applied, growth, product};
pub use pair::{
    derivative, dot, length, minus, monomial, next_radius, norm, plus, raised, scaled, size, times,
};
pub use sign::Sign;
