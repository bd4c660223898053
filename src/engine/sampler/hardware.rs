//! The vectors and cores to work on.

use std::sync::OnceLock;
use std::{env, thread};

use crate::engine::simd::Backend;

/// The most threads that can be asked for.
pub const MAX_THREADS: usize = 1024;

/// The vector back end and the number of threads to count with.
#[derive(Debug, Clone, Copy)]
pub struct Hardware {
    pub backend: Backend,
    pub threads: usize,
}

impl Hardware {
    /// The widest vectors of this CPU, and all its cores.
    pub fn detect() -> Hardware {
        static CORES: OnceLock<usize> = OnceLock::new(); // asking reads several files
        let cores = *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from));
        Hardware {
            backend: Backend::best(),
            threads: cores.min(MAX_THREADS),
        }
    }

    /// Like [`detect`](Self::detect), but the environment variables `JULIA_SIMD` and
    /// `JULIA_THREADS` override what is detected.
    pub fn from_environment() -> Result<Hardware, String> {
        let mut hardware = Hardware::detect();
        override_from("JULIA_SIMD", &mut hardware.backend, Backend::named)?;
        override_from("JULIA_THREADS", &mut hardware.threads, |text| {
            text.parse()
                .ok()
                .filter(|threads| (1..=MAX_THREADS).contains(threads))
                .ok_or(format!("use a whole number from 1 to {MAX_THREADS}"))
        })?;
        Ok(hardware)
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
