//! The bound design: a graph on its hardware, worked out once.
//!
//! [`bind`] gives each step of the program its cycles, and each check its resource, its latency and
//! the steps that it finishes. From those follows the hardware, as one tree of blocks. The simulator
//! runs the design, the cost model prices that tree, and the generator prints it.

mod attempts;
mod blocks;
mod catalog;
mod checks;
mod core;
mod coverage;
mod design;
mod general;
pub mod inventory;
mod job;
mod list;
mod list_core;
mod needs;
mod ports;
mod timing;
mod unit;
mod unrolled;
mod used;

pub use catalog::{CheckForm, Circuit, Finishes, Resource};
pub use checks::BoundCheck;
pub use core::{Climb, Core, CoreUnit, Cuts, Instruction, LeafCircuit, Path, Wake};
pub use coverage::Refusal;
pub use design::{BoundDesign, Clock, Control, Widths, bind};
pub use job::{JobPlan, Pool};
pub use list::Fallback;
pub use needs::{Levels, Needs, Workload};
pub use timing::Cost;
pub use unit::BoundUnit;

/// Plumbing between the crates of this workspace. It may change in any version.
#[doc(hidden)]
pub mod internal {
    pub mod unrolled {
        pub use crate::blocks::unrolled::{Memories, Storage};
        pub use crate::unrolled::*;
    }
    pub use crate::attempts::{
        AttemptRules, Host, Place, attempt_rules, restarted_at, unit_alone, without_checks,
    };
    pub use crate::blocks::{
        Block, BuiltAs, Memory, Placed, Value, architecture, blocks, blocks_with_memories_of,
        units_of,
    };
    pub use crate::core::format::{Field, InstructionFormat, PATHS, four_groups_code, leaf_code};
    pub use crate::list_core::nr::{INPUT_BITS, LONGEST_LEVEL, SHORTEST_LEVEL};
    pub use crate::list_core::{FIXED_BITS, ListCore, TableLeaf, columns_of};
    pub use crate::ports::{Handover, PortTiming, StreamTiming};
}
