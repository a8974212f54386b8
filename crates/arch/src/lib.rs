//! Hardware models and decoding schedules, read from YAML and validated.
//!
//! A model file is a [`Hardware`] and a schedule file an [`Algorithm`]. A [`Library`] loads either
//! as a [`Described`], which can name the line that a wrong value came from.

mod algorithm;
mod algorithm_text;
mod attempts;
mod cost_table;
mod custom_leaf;
mod described;
mod elements;
mod hardware;
mod hardware_rules;
mod leaves;
mod library;
mod list;
mod llr_format;
mod macro_table;
mod macros;
mod precision;
mod prices;
mod processor;
mod ram;
mod released;
mod target;
mod technology;
mod unrolled;
mod values;

pub use algorithm::{
    Algorithm, Crc, Exit, ExitNodes, Late, Leaf, MergedStep, Speculation, Verify, Zeros,
};
pub use attempts::{Ahead, AttemptKind, AttemptNeeds, Attempts};
pub use cost_table::CostTable;
pub use custom_leaf::{CustomLeaf, LeafDecision};
pub use described::{Described, Description, Invalid, Override};
pub use elements::{Element, Terms};
pub use hardware::{Arrivals, Dispatch, Hardware, Streaming};
pub use leaves::{LeafFamily, LeafName, LeafSet};
pub use library::{Library, apply_overrides};
pub use list::{MAX_LIST, Paths, Sorter};
pub use llr_format::{FixedPoint, LlrFormat};
pub use macros::Macro;
pub use precision::{BitsBySize, Precision};
pub use prices::{CostOverrides, Entries, Prices};
pub use processor::{ExtraCycles, Layout, Merge, Operation, Processor};
pub use ram::{Ports, Programmable, RamKeys, RamStyle};
pub use released::{Exits, Model, Schedule, Unit};
pub use target::{Accuracy, Architecture, Checked, Fabric, NamedTarget, RelativeError, Target};
pub use technology::Technology;
pub use values::{NodeSet, Pes, StageLogic, Table, Units};

/// Plumbing between the crates of this workspace. It may change in any version.
#[doc(hidden)]
pub mod internal {
    pub use crate::macro_table::MacroTable;
}
