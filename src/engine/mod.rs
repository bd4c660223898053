//! From points to escape counts. Nothing here knows of colours or files.
//!
//! A point's count depends on that point alone: never on its neighbours in a batch, on the
//! number of threads or on the back end.

mod batch;
mod counts;
mod deep;
pub mod find;
mod formula;
pub mod limit;
mod monitor;
pub mod number;
pub mod parallel;
mod points;
mod shallow;
pub mod simd;
mod survey;
mod view;
mod workshop;

use std::sync::OnceLock;
use std::{env, thread};

pub use batch::Batch;
pub use counts::{Area, Counts, Lattice};
pub use formula::{Set, Symmetry};
pub use monitor::{Monitor, blankness};
pub use shallow::Shallow;
use simd::Backend;
pub use survey::Survey;
pub use view::{Turn, View};
pub use workshop::{MAX_DEEP_ITER, Sampler, Workshop};

/// The count of a point that does not escape.
pub const INSIDE: f64 = f64::INFINITY;

/// The two kinds of count, as indices: the first step outside radius 2, and a fractional count.
pub const WHOLE: usize = 0;
pub const SMOOTH: usize = 1;

/// The most threads that can be asked for.
pub const MAX_THREADS: usize = 1024;

/// How escapes are counted.
#[derive(Debug, Clone, Copy)]
pub struct Counting {
    /// A point that stays within radius 2 for this many steps is [`INSIDE`].
    pub max_iter: u64,
    /// Whether other points get a fractional count, or the index of their first step outside.
    pub smooth: bool,
}

/// The hardware to work on.
#[derive(Debug, Clone, Copy)]
pub struct Engine {
    pub backend: Backend,
    pub threads: usize,
}

impl Engine {
    /// The widest vectors of this CPU, and all its cores.
    pub fn detect() -> Engine {
        static CORES: OnceLock<usize> = OnceLock::new(); // asking reads several files
        let cores = *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from));
        Engine {
            backend: Backend::best(),
            threads: cores.min(MAX_THREADS),
        }
    }

    /// Like [`detect`](Self::detect), but `JULIA_SIMD` and `JULIA_THREADS` have the last word.
    pub fn from_environment() -> Result<Engine, String> {
        let mut engine = Engine::detect();
        override_from("JULIA_SIMD", &mut engine.backend, Backend::named)?;
        override_from("JULIA_THREADS", &mut engine.threads, |text| {
            let threads = text.parse().ok().filter(|n| (1..=MAX_THREADS).contains(n));
            threads.ok_or(format!("use a whole number from 1 to {MAX_THREADS}"))
        })?;
        Ok(engine)
    }
}

/// Reads the environment variable `name` into `setting`, unless it is unset or empty.
fn override_from<T>(
    name: &str,
    setting: &mut T,
    parse: impl Fn(&str) -> Result<T, String>,
) -> Result<(), String> {
    if let Some(value) = env::var_os(name).filter(|value| !value.is_empty()) {
        let text = value.to_string_lossy();
        *setting = parse(&text).map_err(|why| format!("Invalid {name} '{text}': {why}"))?;
    }
    Ok(())
}
