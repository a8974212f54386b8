//! The values of decoders that make several attempts at a frame: flips, perturbation and ensembles.
//!
//! A [`Kind`] says which [`Attempt`] comes next, in plain code for one frame. The plain reference
//! and the vector decoder both run any kind, so a new one is a file under `kinds`.

mod attempt;
mod automorphisms;
mod block;
mod decisions;
mod kinds;
mod passes;
mod reference;
mod steps;
mod strategy;

pub use attempt::{Attempt, Decision, Kind, Tried};

/// Plumbing between the crates of this workspace. It may change in any version.
#[doc(hidden)]
pub mod internal {
    pub use crate::automorphisms::find_automorphisms;
    pub use crate::block::{FrameAttempts, Made, RunAhead};
    pub use crate::decisions::{flip_leaf, is_ignored, leaf_at};
    pub use crate::passes::{Job, Pass, VectorPasses};
    pub use crate::reference::plain_pass;
    pub use crate::strategy::Strategy;
}
