//! Deep zoom by perturbation.
//!
//! # The theory
//!
//! Doubles cannot tell neighbouring pixels apart past a zoom of about 1e13. So only one orbit is
//! computed with all the digits that it needs: the *reference* Z, of the view's centre C. The pixel
//! at C + dc has the orbit Z + z, and follows only its small *delta* z. In power 2:
//!
//! ```text
//! Z → Z² + C                 in fixed point, once
//! z → (2Z + z) z + dc        in doubles, for each pixel
//! ```
//!
//! Nothing in the second line cancels, so z keeps its 53 bits however small it is. Below the range
//! of doubles it carries an exponent of its own: it is a `FloatExp`.
//!
//! When |Z + z| is far smaller than |Z|, the sum does lose the digits that matter. Renderers that
//! ignore this show flat blobs, called *glitches*. We *rebase* such a pixel instead: Z + z becomes
//! its delta from the start of the orbit of 0, and it goes on from there. So one reference serves a
//! whole view, and there are no glitches to correct.
//!
//! While z is far smaller than Z, the term z² does not matter, and a run of iterations is one map
//! that is linear in z and dc. That is a *BLA*. Beside a minibrot the reference *dips* towards 0
//! once in each period, and a BLA holds far longer if it starts at a dip than if it passes one. So
//! BLAs end at the dips, and merge into a tree in which a whole period is one BLA, and so is a
//! period of periods.
//!
//! When BLAs no longer hold, neighbouring pixels still do nearly the same for most of their
//! iterations. Over a small *tile* of the view, z is a polynomial of low degree in dc. So the tile is
//! iterated as one, and splits when the polynomial no longer holds. The pixels of the smallest tiles
//! take only their last iterations alone.
//!
//! The theory is in Claude Heiland-Allen's [Deep Zoom](https://mathr.co.uk/web/deep-zoom.html),
//! which credits rebasing and BLA to Zhuoran. BLAs that follow the periods, and periods as single
//! iterations, are ideas of the renderer Imagina. Fractint tried tiles as "synchronous orbit iteration".
//!
//! # The order in which to read
//!
//! 1. [`perturbation`] is the whole method for one pixel, one iteration at a time.
//! 2. [`plain_tile`] is the same for a tile of pixels, and bounds its error.
//! 3. [`delta`] is one iteration for any kind of number, and [`orbit_point`] is one point of Z.
//! 4. [`bla`] derives the approximation, and its `pixel` is the loop of `perturbation` with BLAs.
//! 5. [`error_budget`] bounds how far all approximations may move a pixel.
//! 6. [`reference`](mod@reference) computes Z, and finds its periods.
//! 7. [`pixels`] is the loop with BLAs in vectors, for a batch of pixels.
//! 8. [`tiles`] is the plain tile in vectors, with BLAs, over a whole view.
//! 9. [`minibrot`] takes a whole period as one iteration.
//! 10. [`view`] puts them together for one view.
//!
//! Each loop is tested against `perturbation`.
//!
//! # Glossary
//!
//! | Term | Meaning |
//! |---|---|
//! | reference, Z | The orbit of the view's centre, or of 0, with all its digits. |
//! | delta, z and dc | A pixel's difference from the reference's Z, and from its C. |
//! | `FloatExp` | A double with an exponent of its own ("floatexp"). |
//! | glitch | A wrong count from lost digits. Rebasing prevents them. |
//! | rebase | To go on from the start of the orbit of 0, with Z + z as the delta. |
//! | BLA | Bilinear approximation: many iterations as one linear map. |
//! | u | A delta after a BLA's first iteration, without dc: (Z + z)ᴺ - Zᴺ, where N is the formula's power. |
//! | error ratio | A BLA's estimated error over its tolerance. A still picture allows up to 1. |
//! | allowance | The highest error ratio that a pixel can still afford. Each BLA uses some of it. |
//! | gathering | Rebasing early at a dip, so that pixels from different laps go on together. |
//! | squeeze | A ship's distortion of a view, which turns circles into thin ellipses. A *stretch* undoes it. |
//! | still | A picture that is not a frame of a video. |
//! | sample | A point that is counted. A pixel is the mean of one or more. |
//! | ship | The Burning Ship, or one of its Julia sets. |
//! | dip | An iteration at which Z comes much nearer to 0 than just before. |
//! | node, leaf | A run of iterations with its BLA. Its *parts* are shorter nodes, or in a leaf single iterations. |
//! | pass | One trip along the reference. All pixels are rebased at its end. |
//! | cover | The fewest nodes that make up a pass. |
//! | lap | One trip of an orbit round a period, from one dip to the next that is as deep. |
//! | straggler | A pixel for which a node's BLA does not hold. |
//! | lane | One of the numbers in a vector. Each lane holds one pixel, or one tile. |
//! | cohort | Pixels that are at the same iteration of the reference. |
//! | minibrot | A small copy of the whole set. Its centre is its *nucleus*. |
//! | copy | A minibrot in its own units, in which it is the whole set again. |
//! | w, W, c′ | A pixel's value, the reference's value and the constant c, in a copy's units. |
//! | renormalization | A minibrot's period as one iteration (Imagina's "AT"). |
//! | tile | A square of neighbouring samples, whose deltas are one polynomial. |
//! | family | The 4 x 4 tiles into which one splits. They are iterated together, one in each lane. |
//! | slope | The least change of a tile's z over one radius of the tile. |
//! | stride | The BLA or the few iterations that a family takes between two tests. |
//! | head start | The iterations that a pixel gets from its tile or from a copy, before its first pass. |
//! | lever | \|z\| / \|dz/dc\|. A relative error ε in a delta moves its point by ε times this length. |
//! | margin | How far the reference is from escaping: 4 - \|Z\|². |
//! | fold | The absolute value in the Burning Ship's formula, or the axis where it bends. |
//!
//! # The shortcuts
//!
//! They are listed in the order in which a pixel meets them.
//!
//! | Shortcut | Where | It pays |
//! |---|---|---|
//! | Half squares, unrolled or by FFT | `reference::squaring` | wherever the reference is long |
//! | Fewer bits as dZ/dc grows | `reference::exact` | past 1e300, and at centres such as `0,1` |
//! | An early end of the reference | `reference::periods` | beside minibrots, and inside the set |
//! | Tiles | `tiles` | in most views of some size, but not in ships: `sampler::trial` decides |
//! | Renormalization | `minibrot` | in and beside deep minibrots |
//! | Cohorts, in vectors | `pixels::cohort` | everywhere |
//! | BLAs | `bla` | everywhere, and more at depth |
//! | BLAs that follow the periods | `bla::tree` | beside minibrots |
//! | A size test before a BLA | `pixels::jump` | where pixels take many plain iterations |
//! | Late rebasing, at \|Z + z\|² < \|Z\|² / 1024 in power 2 | `pixels::jump` | everywhere: cohorts stay whole |
//! | Gathering: early rebasing at a dip | `bla::tree` | beside nested minibrots |
//! | f64 in place of `FloatExp` | `pixels::in_f64` | as soon as a delta is large enough |
//! | Traps, repeated passes and proofs in doubles | the table in [`super`] | inside Julia sets, small ships and valleys |
//!
//! Two of these change the rule for rebasing. The plain loop rebases as soon as |Z + z| < |z|.
//! Rebasing is exact at any iteration, so it may come sooner: pixels that leave a period on
//! different laps are *gathered* at its dip, and go on as one cohort. It may also come later, at
//! the cost of a few of a delta's 53 bits, which keeps a cohort together for far longer.

mod bla;
mod delta;
mod error_budget;
mod minibrot;
mod orbit_point;
mod perturbation;
mod pixels;
#[cfg(any(test, doc))]
mod plain_tile;
mod reference;
mod tiles;
mod view;

pub use bla::{BlaPixel, Pass};
pub use error_budget::{Precision, Request};
pub use minibrot::DeepKernels;
pub use perturbation::Plain;
pub use reference::{
    ExactOrbit, Outlook, Reference, ReferenceCache, Squaring, reference_iteration_cost,
};
pub use tiles::{TileGrid, TileKernels};
pub use view::{DeepScratch, DeepView};
