//! The technology table behind area and energy estimates.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Invalid;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct CostTable {
    /// Gate equivalents of a PE, for each bit of LLR width.
    pub pe_gates_per_bit: f64,
}

impl Default for CostTable {
    fn default() -> Self {
        Self { pe_gates_per_bit: 29.0 }
    }
}

impl CostTable {
    pub(crate) fn validate(&self) -> Result<(), Invalid> {
        Invalid::unless_within("cost.pe_gates_per_bit", self.pe_gates_per_bit, 0.0..=1e6)
    }
}
