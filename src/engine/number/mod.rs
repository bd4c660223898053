//! Numbers that doubles cannot hold.

mod complex;
mod decimal;
mod fixed;
#[cfg(test)]
mod tests;
mod wide;

pub use complex::WideComplex;
pub use decimal::Decimal;
pub use fixed::Fixed;
pub use wide::Wide;
