//! From keys to frames and videos.
//!
//! `keys` completes and checks the keys, and `path` and `flight` give each frame its scene. `plan` puts
//! those steps together. A dive is a film of two keys.
//! Some frames are surveyed as `stops`, from which `limits` chooses max-iter and `grading` the colours.
//!
//! A folder draws each of those scenes, and `resume` joins on to the frames that it already has. A
//! `video` is cut from shared samples instead: each `shot` has a `level` for each doubling of the zoom,
//! and `resampling` turns those into pixels.

mod flight;
mod grading;
mod joining;
mod keys;
mod level;
mod limits;
mod opening;
mod path;
mod plan;
mod resampling;
mod resume;
mod shot;
mod speed;
mod steadying;
mod stops;
mod video;

pub use keys::{Conflict, Ending, Key, TourError};
pub use plan::{Film, dive_doublings, plan_tour, prepare_frame};
pub use resume::{Stranger, resume};
pub use speed::{LegSpeed, leg_speeds};
