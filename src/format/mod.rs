//! Bytes in and out: PNG, deflate, NPY, PPM and TOML.

mod checksum;
mod deflate;
mod huffman;
mod inflate;
mod kind;
pub mod npy;
mod output;
pub mod png;
pub mod png_text;
pub mod ppm;
pub mod text;
pub mod toml;

pub use kind::Format;
pub use output::OutputFile;
