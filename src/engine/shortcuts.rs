//! Every shortcut by name, and one value that switches each of them off.
//!
//! The programs always take them all. Tests compare a picture with and without one, in its counts and in
//! its [`Work`](super::Work), and the benchmark compares the times.

/// Declares the enum [`Shortcut`] together with [`Shortcut::ALL`], so that the tests cannot miss a
/// variant.
macro_rules! shortcuts {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// A way to get the plain method's counts sooner.
        #[derive(Debug, Clone, Copy, PartialEq)]
        pub enum Shortcut {
            $($(#[$doc])* $name,)*
        }

        impl Shortcut {
            /// Every shortcut.
            pub const ALL: &[Shortcut] = &[$(Shortcut::$name),*];
        }
    };
}

shortcuts! {
    /// Half of a symmetric shallow view is copied.
    Mirroring,
    /// A formula recognises the main cardioid and the bulb of period 2.
    Cardioid,
    /// The shallow loop tests for escape only once in several iterations.
    Strides,
    /// A shallow orbit stops when it repeats bit for bit.
    ExactCycles,
    /// Newton's method proves in doubles that an orbit has an attracting cycle.
    AttractingCycles,
    /// The reference is squared by unrolled loops, or by a Fourier transform.
    FastSquares,
    /// The reference drops the bits that no pixel depends on.
    FewerBits,
    /// The reference ends where no pixel needs more of it.
    EarlyEnd,
    /// A minibrot's period is one iteration of its copy of the set.
    Renormalization,
    /// Discs prove points inside a copy that is too distorted for renormalization.
    DiscProof,
    /// Neighbouring samples are iterated as one polynomial, until they part.
    Tiles,
    /// A view goes without tiles, if a trial on a few of its points shows that they would not pay.
    TileTrial,
    /// Bilinear approximation: many iterations as one linear map.
    Bla,
    /// A cohort whose deltas are all too large for a BLA is not judged point by point.
    QuickRejection,
    /// Points that leave a period on different laps are rebased, and go on together.
    Gathering,
    /// A point of a deep Julia set stops in a disc that no orbit can leave.
    Traps,
    /// A deep point stops if it starts a pass exactly as it started an earlier one.
    RepeatedPasses,
    /// The samples of a video have a larger error budget than those of a still.
    VideoTolerance,
    /// The early samples of a video get a lower max-iter than its end needs.
    VideoMaxIter,
}

/// The shortcuts that may be taken.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shortcuts {
    /// One bit for each shortcut, which is set if that shortcut is switched off.
    off: u32,
}

impl Shortcuts {
    pub const ALL: Shortcuts = Shortcuts { off: 0 };

    pub fn without(self, shortcut: Shortcut) -> Shortcuts {
        Shortcuts {
            off: self.off | 1 << shortcut as u32,
        }
    }

    #[inline(always)]
    pub fn has(self, shortcut: Shortcut) -> bool {
        self.off & 1 << shortcut as u32 == 0
    }
}
