//! What was asked for: the table of settings, numbers as typed, and other programs' files.

mod choosing;
pub mod framing;
mod intent;
pub mod location;
pub mod motion;
mod numeral;
mod outline;
mod overlay;
pub mod parse;
mod point;
mod scene;
mod table;
mod text;

pub use intent::Intent;
pub use overlay::{is_said, only, with_automatic_colors};
pub use table::{Choice, ImAxis, Scene, Settings};
