//! Questions about a view: its max-iter, its stretch and its nearest minibrot.

mod cost;
mod find;
mod limit;
mod scattered;
mod squeeze;
mod survey;

pub use find::{FIND_PROGRESS, Nucleus, lowest_minibrot};
pub use limit::bare_recurrence;
pub use scattered::scattered_counts;
pub use squeeze::unsqueezing;
pub use survey::Survey;
