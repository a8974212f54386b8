//! Frame error rates of SC polar decoders by density evolution.
//!
//! While every decision before a node is right, its LLRs are independent. So the law of one LLR can
//! be carried down the tree through `f` and `g`, with saturation and ties, and gives the chance that
//! each part of the tree is the first to fail. No frame is simulated, so 10⁻¹⁵ costs no more than 10⁻³.

mod channel;
mod evolution;
mod floor;
mod grid;
mod law;
mod predictor;
mod ranking;
mod root;

pub use channel::Unsound;
pub use floor::ErrorFloor;
pub use grid::Impairment;
pub use predictor::{LEAST_FER, Predictor};
pub use ranking::construct_by_density;

/// Plumbing between the crates of `specsc`. It may change in any version.
#[doc(hidden)]
pub mod internal {
    pub use crate::grid::quantized_channel;
}
