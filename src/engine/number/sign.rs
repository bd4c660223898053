//! Plus or minus.

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Sign {
    Plus,
    Minus,
}

impl Sign {
    /// The sign of a number in two's complement, whose most significant limb is `top`.
    #[inline(always)]
    pub fn of_limb(top: u64) -> Sign {
        if (top as i64) < 0 {
            Sign::Minus
        } else {
            Sign::Plus
        }
    }

    #[inline(always)]
    pub fn of(number: f64) -> Sign {
        if number < 0.0 {
            Sign::Minus
        } else {
            Sign::Plus
        }
    }

    /// The sign of a product.
    #[inline(always)]
    pub fn times(self, other: Sign) -> Sign {
        if self == other {
            Sign::Plus
        } else {
            Sign::Minus
        }
    }
}
