//! Shorthand for the back ends that are made of intrinsics.

/// Defines methods that are each one expression of intrinsics.
macro_rules! intrinsics {
    ($(fn $name:ident($($parameters:tt)*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($($parameters)*) -> $result {
            // SAFETY: these touch no memory, and the CPU has them (see "Soundness" in mod.rs).
            unsafe { $body }
        }
    )*};
}

/// Implements `+`, `-`, `*` and `/` for a wrapped register.
macro_rules! operators {
    ($vector:ident: $($operator:ident $method:ident $intrinsic:ident),*) => {$(
        impl std::ops::$operator for $vector {
            type Output = Self;
            intrinsics! { fn $method(self, other: Self) -> Self = Self($intrinsic(self.0, other.0)); }
        }
    )*};
}

pub(super) use {intrinsics, operators};
