//! The sets and their powers, and one iteration of each.

mod rule;
mod trap;

pub use rule::{
    Fold, Formula, Higher, MAX_POWER, Rule, Set, Square, Symmetry, derivative, in_main_components,
    iterate, iterate_times, least_radius, length, minus, monomial, next_radius, norm, norm_around,
    plus, raised, times,
};
pub use trap::Trap;
