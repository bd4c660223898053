//! Questions about a view: its max-iter, its stretch and its nearest minibrot.

mod find;
mod limit;
mod squeeze;
mod survey;

pub use find::{Nucleus, PROGRESS, lowest_minibrot};
pub use limit::bare_recurrence;
pub use squeeze::unsqueezing;
pub use survey::{Survey, scattered_counts};
