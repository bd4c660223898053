//! From keys to frames and videos.
//!
//! `plan` checks the keys, `path` and `flight` give each frame its scene. A dive is a film of two keys.
//! Some frames are surveyed as `stops`, from which `limits` chooses max-iter and `grading` the colours.
//!
//! A folder draws each of those scenes, and `resume` joins on to the frames that it already has. A
//! `video` is cut from shared samples instead: each `shot` has a `level` for each doubling of the zoom,
//! and `resampling` turns those into pixels.

mod flight;
mod grading;
mod joining;
mod level;
mod limits;
mod opening;
mod path;
mod plan;
mod resampling;
mod resume;
mod shot;
mod steadying;
mod stops;
mod video;

pub use plan::{Film, Key, dive_doublings, fastest_leg, prepare_frame};
pub use resume::{Stranger, resume};
