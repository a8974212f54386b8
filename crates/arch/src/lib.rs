//! Hardware models and decoding schedules, read from YAML and validated.

mod cost_table;
mod described;
mod library;
mod llr_format;
mod model;
mod model_rules;
mod schedule;
mod schedule_text;
mod technology;
mod unit;
mod values;

pub use cost_table::CostTable;
pub use described::{Described, Description, Invalid, Override};
pub use library::{Library, apply_overrides};
pub use llr_format::{FixedPoint, LlrFormat};
pub use model::{Arrivals, Dispatch, Model, Streaming};
pub use schedule::{Crc, Exit, Exits, Late, Leaf, Schedule, Speculation, Verify};
pub use technology::Technology;
pub use unit::{ExtraCycles, Layout, Merge, Operation, Unit};
pub use values::{NodeSet, Pes, Table, Units};
