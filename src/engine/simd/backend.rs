//! Choosing a kind of vector at run time.

use super::Vector;
#[cfg(target_arch = "aarch64")]
use super::neon::{self, Neon};
use super::pack::Pack;
#[cfg(target_arch = "x86_64")]
use super::{avx2, avx512};

/// Work that can be done on any kind of vector.
pub trait Task {
    /// Whether the work holds so many values at once that AVX2's 16 registers suit a pack of three.
    /// In a deep view, that is about 5% faster than one of two or four.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    const NEEDS_REGISTERS: bool = false;

    /// Whether it is mostly `mul_add`. On the portable back end that is a call, so lanes gain nothing.
    const FUSES: bool = false;

    /// `V` is several registers, for long chains of steps: a step must wait for the one before it,
    /// and independent registers fill that time. `S` is one, which is far quicker to compile.
    fn run<V: Vector, S: Vector>(self);
}

/// A kind of vector that this CPU has.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Backend(Kind);

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Avx512,
    Avx2,
    Neon,
    Portable,
}

/// Fastest first.
const KINDS: [(&str, Kind); 4] = [
    ("avx512", Kind::Avx512),
    ("avx2", Kind::Avx2),
    ("neon", Kind::Neon),
    ("portable", Kind::Portable),
];

impl Backend {
    /// The only way to make a back end.
    fn detect(kind: Kind) -> Option<Backend> {
        let supported = match kind {
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => avx512::is_supported(),
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => avx2::is_supported(),
            #[cfg(target_arch = "aarch64")]
            Kind::Neon => neon::is_supported(),
            other => other == Kind::Portable,
        };
        supported.then_some(Backend(kind))
    }

    /// All that this CPU has, fastest first.
    pub fn available() -> impl Iterator<Item = Backend> {
        KINDS.iter().filter_map(|&(_, kind)| Backend::detect(kind))
    }

    pub fn best() -> Backend {
        Backend::available()
            .next()
            .unwrap_or(Backend(Kind::Portable))
    }

    pub fn named(name: &str) -> Result<Backend, String> {
        let known = KINDS.iter().find(|kind| kind.0.eq_ignore_ascii_case(name));
        let &(name, kind) = known.ok_or("use avx512, avx2, neon or portable")?;
        Backend::detect(kind).ok_or(format!("this CPU does not have {name}"))
    }

    pub fn run<T: Task>(self, task: T) {
        #[cfg(target_arch = "x86_64")]
        use {avx2::Avx2, avx512::Avx512};
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => task.run::<Pack<Avx512, 4>, Avx512>(),
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 if T::NEEDS_REGISTERS => task.run::<Pack<Avx2, 3>, Avx2>(),
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => task.run::<Pack<Avx2, 4>, Avx2>(),
            #[cfg(target_arch = "aarch64")]
            Kind::Neon => task.run::<Pack<Neon, 4>, Neon>(),
            _ if T::FUSES => task.run::<f64, f64>(),
            _ => task.run::<Pack<f64, 8>, Pack<f64, 2>>(),
        }
    }
}
