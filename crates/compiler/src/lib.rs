//! Compiles a polar code and a schedule into a dataflow graph.

mod build;
mod check_type;
mod crc;
mod dot;
mod exit;
mod general;
mod graph;
mod list;
mod program;
mod select;
mod summary;
mod tree;
mod word_check;

pub use build::{compile, compile_algorithm, compile_with_forced_bits};
pub use crc::CrcSegment;
pub use exit::{ExitRule, Flips, Role};
pub use general::{GeneralLeaf, Search};
pub use graph::{Check, CheckId, CheckKind, Edge, Graph, Op, OpId, OpKind};
pub use program::{Launch, Step, StepKind};
pub use summary::{CriticalPath, LeafCount, Summary};
pub use tree::{Node, NodeIndex, NodeKind, Tree};

/// Plumbing between the crates of this workspace. It may change in any version.
#[doc(hidden)]
pub mod internal {
    pub use crate::check_type::CheckType;
    pub use crate::word_check::{ForcedBit, WordCheck};
}
