//! Plumbing between this workspace's crates. It may change in any version.

mod causes;
mod contrast;
mod fill;
mod introduction;

pub use crate::timeline::comparison::Compared;
pub use causes::{Pace, where_time_goes};
pub use contrast::{Stake, differences, relative};
pub use fill::{FillCauses, fill_table};
pub use introduction::{introduced, introduced_once};
