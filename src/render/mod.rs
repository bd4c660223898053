//! From settings to a scene, and from a scene to a picture.

pub mod assignment;
mod cache;
pub mod exploring;
mod layout;
mod minibrot;
mod mirror;
mod plot;
mod renderer;
mod resolve;

pub use layout::PageLayout;
pub use minibrot::Minibrot;
pub use renderer::{Renderer, bands, write_raw};
