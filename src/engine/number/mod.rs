//! Numbers that doubles cannot hold.

mod complex;
mod decimal;
pub mod digits;
pub mod elementary;
mod fixed;
pub mod fourier;
pub mod limbs;
mod matrix;
mod sign;
#[cfg(test)]
mod tests;
mod wide;

pub use complex::FloatExpComplex;
pub use decimal::Decimal;
pub use fixed::Fixed;
pub use matrix::{FloatExpMatrix, IDENTITY, Rows, growth, product};
pub use sign::Sign;
pub use wide::FloatExp;
