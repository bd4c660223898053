//! The sets and their powers, and one iteration of each.

mod rule;
mod set;
mod trap;

pub(crate) use rule::with_rule;
pub use rule::{Higher, Rule, Square, iterate, iterate_times};
pub use set::{
    Fold, Formula, MAX_POWER, Set, Symmetry, in_main_components, least_radius, norm_around,
};
pub use trap::Trap;
