//! A fast, exact fractal renderer: the library behind the programs `julia` and `fractals`.
//!
//! To make a picture, give some [`Settings`], let a [`Renderer`] resolve them into a [`Scene`],
//! and save that:
//!
//! ```
//! use julia::{Renderer, Settings};
//!
//! let mut settings = Settings::default();
//! settings.set("set", "julia")?.set("c", "-0.8+0.156i")?;
//! settings.set("width", 800)?.set("height", 450)?;
//! let renderer = Renderer::new()?;
//! let scene = renderer.resolve(&settings)?; // chooses whatever was left out
//! let path = std::env::temp_dir().join("dragon.png");
//! renderer.save(&scene, &path)?;
//! # assert_eq!(renderer.resolve(&Settings::from_png(&path)?)?, scene);
//! # std::fs::remove_file(path)?;
//! # Ok::<(), julia::Error>(())
//! ```
//!
//! **Build with `--release`.** A debug build draws over a hundred times more slowly. The vector loops are
//! compiled in the crate that calls [`Renderer::new`], so for quick debug builds, optimise both that
//! crate and this one in your `Cargo.toml`:
//!
//! ```toml
//! [profile.dev]
//! opt-level = 1
//! ```
//!
//! | To | Use |
//! |---|---|
//! | read a stored view | [`Settings::open`] |
//! | get pixels in memory | [`Renderer::rgb`] |
//! | get escape counts | [`Renderer::counts`], [`Renderer::smooth_counts`] |
//! | fly into a scene, or through several | [`Film`] |
//! | show progress, or cancel | [`Monitor`] |
//! | learn that a picture is blank, or may need a higher max-iter | [`Monitor::blank`], [`Monitor::stopped_short`] |
//!
//! # A map of the source
//!
//! The modules [`client`], [`fractal`], [`image`], [`pixel`] and [`complex`] are the assignment.
//! The rest is private, and `cargo doc --document-private-items` shows it. Each folder imports only
//! from those above it:
//!
//! | Folder | Its job |
//! |---|---|
//! | `support` | Errors, threads, progress and memory budgets. |
//! | `engine` | From points to escape counts. `engine::deep` explains deep zoom. |
//! | `format` | Bytes in and out: PNG, PPM, NPY, and other programs' files. |
//! | `paint` | From counts to colours, and the axes of a plot. |
//! | `settings` | What was asked for, and the `Scene` that it resolves to. |
//! | `render` | From a scene to a picture, in bands. |
//! | `film` | From keys to frames and videos. |
//! | `bin/fractals` | The command line, and the explorer's server and page. |

#![cfg(feature = "engine")]
#![warn(missing_docs)]

// So that fractal.rs reaches the engine by one path, here and in the program `julia`.
extern crate self as julia;

pub mod client;
pub mod complex;
pub mod fractal;
pub mod image;
pub mod pixel;

mod engine;
mod film;
mod format;
mod paint;
mod render;
mod settings;
mod support;

pub use film::{Film, Key};
pub use format::Format;
pub use render::assignment::check_environment;
pub use render::{Blank, Counts, Minibrot, Renderer, SmoothCounts};
pub use settings::{Scene, Settings};
pub use support::Monitor;
pub use support::error::Error;

/// What our two programs share with the library. It is not part of the API, and may change.
#[doc(hidden)]
pub mod internal {
    pub use crate::engine::FIND_PROGRESS;
    pub use crate::engine::MAX_THREADS;
    pub use crate::film::{
        Conflict, Ending, LegSpeed, Stranger, TourError, dive_doublings, leg_speeds, plan_tour,
        prepare_frame, resume,
    };
    pub use crate::format::OutputFile;
    pub use crate::format::png_text::read_own as read_png_text;
    pub use crate::format::text::read_text;
    pub use crate::render::assignment::render;
    pub use crate::render::{exploring, note_sample, write_smooth_counts};
    pub use crate::settings::location::open_under;
    pub use crate::settings::{is_said, only, parse, with_automatic_colors};
    pub use crate::support::error::{quoted, suggestion};
    pub use crate::support::parallel::lock;
    pub use crate::support::progress_of;
}

/// What the tests and the benchmark need to compare the engine with its plain paths. It is not part of
/// the API either.
#[doc(hidden)]
pub mod testing {
    pub use crate::engine::{Precision, Shortcut, Work, bare_recurrence};
    pub use crate::render::{
        bla_counter, plain_counter, smooth_counts_at, without_shortcuts, work_done,
    };
}
