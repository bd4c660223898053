//! Choosing a kind of vector at run time.

use super::Vector;
#[cfg(target_arch = "aarch64")]
use super::neon::{self, Neon};
use super::pack::Pack;
#[cfg(target_arch = "x86_64")]
use super::{avx2, avx512};

/// Work that can be done on any kind of vector.
pub trait Task {
    /// Whether the task keeps many values in registers at once. AVX2, which has 16 registers, then
    /// runs it on a pack of three vectors. In a deep view, that is about 5% faster than two or
    /// four.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    const NEEDS_REGISTERS: bool = false;

    /// Whether the task is mostly `mul_add`. The portable back end then runs it on one lane: there
    /// `mul_add` is a function call, so more lanes gain nothing.
    const FUSES: bool = false;

    /// Does the work, with a choice of two vector types.
    ///
    /// `V` is a pack of several registers, for long chains of operations: each operation must wait
    /// for the one before it, and independent registers fill that time. `S` is a single register,
    /// which is far quicker to compile.
    fn run<V: Vector, S: Vector>(self);
}

/// A kind of vector that this CPU has.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Backend(InstructionSet);

#[derive(Debug, Clone, Copy, PartialEq)]
enum InstructionSet {
    Avx512,
    Avx2,
    Neon,
    Portable,
}

/// Every instruction set with its name in `JULIA_SIMD`, the fastest first.
const INSTRUCTION_SETS: [(&str, InstructionSet); 4] = [
    ("avx512", InstructionSet::Avx512),
    ("avx2", InstructionSet::Avx2),
    ("neon", InstructionSet::Neon),
    ("portable", InstructionSet::Portable),
];

impl Backend {
    /// The back end for `set`, if this CPU supports it. A back end that needs a CPU feature is made
    /// nowhere else.
    fn detect(set: InstructionSet) -> Option<Backend> {
        let supported = match set {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => avx512::is_supported(),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => avx2::is_supported(),
            #[cfg(target_arch = "aarch64")]
            InstructionSet::Neon => neon::is_supported(),
            other => other == InstructionSet::Portable,
        };
        supported.then_some(Backend(set))
    }

    /// The back ends that this CPU supports, the fastest first.
    pub fn available() -> impl Iterator<Item = Backend> {
        INSTRUCTION_SETS
            .into_iter()
            .filter_map(|(_, set)| Backend::detect(set))
    }

    pub fn best() -> Backend {
        Backend::available()
            .next()
            .unwrap_or(Backend(InstructionSet::Portable))
    }

    pub fn named(name: &str) -> Result<Backend, String> {
        let &(name, set) = INSTRUCTION_SETS
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .ok_or("use avx512, avx2, neon or portable")?;
        Backend::detect(set).ok_or(format!("this CPU does not have {name}"))
    }

    pub fn run<T: Task>(self, task: T) {
        #[cfg(target_arch = "x86_64")]
        use {avx2::Avx2, avx512::Avx512};
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => task.run::<Pack<Avx512, 4>, Avx512>(),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 if T::NEEDS_REGISTERS => task.run::<Pack<Avx2, 3>, Avx2>(),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => task.run::<Pack<Avx2, 4>, Avx2>(),
            #[cfg(target_arch = "aarch64")]
            InstructionSet::Neon => task.run::<Pack<Neon, 4>, Neon>(),
            _ if T::FUSES => task.run::<f64, f64>(),
            _ => task.run::<Pack<f64, 8>, Pack<f64, 2>>(),
        }
    }
}
