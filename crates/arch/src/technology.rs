//! Logic delays, from which the clock and the extra cycles of wide operations follow.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use specsc_files::yaml::number;

use crate::values::is_default;
use crate::{Operation, Verify};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Technology {
    /// Delay through one PE with its multiplexers, before pipelining.
    #[serde(deserialize_with = "number")]
    pub logic_delay_ns: f64,
    /// Clock-to-output plus setup time of a register.
    #[serde(deserialize_with = "number")]
    pub register_overhead_ns: f64,
    /// Delay of one level of an adder or comparator tree. Default 0: wide leaves are free.
    #[serde(default, deserialize_with = "number", skip_serializing_if = "is_default")]
    pub adder_level_ns: f64,
    /// Delay of one level of an XOR or AND tree. Default 0: wide checks are free.
    #[serde(default, deserialize_with = "number", skip_serializing_if = "is_default")]
    pub gate_level_ns: f64,
}

impl Technology {
    pub(crate) fn period_ns(&self, pipeline_depth: u32) -> f64 {
        self.logic_delay_ns / f64::from(pipeline_depth) + self.register_overhead_ns
    }

    /// Delay of the trees that reduce one beat of `width` values.
    pub(crate) fn tree_delay_ns(&self, operation: Operation, test: Verify, width: usize) -> f64 {
        let levels = f64::from(width.ilog2());
        match (operation, test) {
            (
                Operation::F | Operation::G | Operation::Combine | Operation::R0 | Operation::R1,
                _,
            ) => 0.0,
            (Operation::Verify, Verify::Ideal) => 0.0,
            (Operation::Verify, Verify::Sign) => (levels + 1.0) * self.gate_level_ns,
            // A sorting network's depth.
            (Operation::Verify, Verify::Distance) => {
                levels * (levels + 1.0) / 2.0 * self.adder_level_ns
            }
            // The polar transform, then a tree over its outputs.
            (Operation::Syndrome | Operation::Crc, _) => 2.0 * levels * self.gate_level_ns,
            _ => levels * self.adder_level_ns,
        }
    }
}
