//! `julia`, as students and the grader run it.

#[path = "../common/mod.rs"]
mod common;

mod exactness;
#[cfg(target_os = "linux")]
mod faults;
mod first_build;
mod hand_in;
mod imports;
mod messages;
