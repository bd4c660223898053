//! Plus or minus.

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Sign {
    Plus,
    Minus,
}

impl Sign {
    #[inline(always)]
    pub fn minus_if(is_negative: bool) -> Sign {
        if is_negative { Sign::Minus } else { Sign::Plus }
    }

    /// The sign of a number in two's complement, whose most significant limb is `top`.
    #[inline(always)]
    pub fn of_limb(top: u64) -> Sign {
        Sign::minus_if((top as i64) < 0)
    }
}
