//! `fractals`, as people who make pictures run it.

#[path = "../common/mod.rs"]
mod common;

mod argument_files;
mod colors;
mod command_line;
mod counts;
mod deep;
mod dive;
mod encoders;
mod exact;
#[cfg(target_os = "linux")]
mod examples;
#[cfg(target_os = "linux")]
mod faults;
mod find;
mod fitted;
mod formats;
mod gallery;
mod intent;
mod keys;
mod library;
mod lines;
mod locations;
mod looks;
mod palette_files;
mod palettes;
mod pasted;
mod pictures;
mod plain;
mod powers;
mod released;
mod scripts;
mod server;
mod stored;
mod stretch;
mod sweep;
mod symmetry;
mod tiles;
mod tours;
mod video;
mod waits;
mod work;
mod zoom;
