//! From settings to a scene, and from a scene to a picture.

pub mod assignment;
mod blank;
mod cache;
mod counts;
pub mod exploring;
mod layout;
mod minibrot;
mod mirror;
mod plain;
mod plot;
mod renderer;
mod resolve;

pub use blank::Blank;
pub use counts::{Counts, SmoothCounts, write_smooth_counts};
pub use layout::PageLayout;
pub use minibrot::Minibrot;
pub use plain::{bla_counter, plain_counter, smooth_counts_at, without_shortcuts, work_done};
pub use renderer::{Renderer, bands};
pub use resolve::note_sample;
