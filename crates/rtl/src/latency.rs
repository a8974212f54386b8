//! How many pipeline registers a model asks of each circuit.

use specsc_arch::{Invalid, Model, Operation, Unit, Verify};
use specsc_compiler::Graph;

use crate::coverage::MAX_LATENCY;

/// A unit of a model, for one graph.
#[derive(Clone, Copy)]
pub(crate) struct Pipeline<'a> {
    pub graph: &'a Graph,
    pub model: &'a Model,
    pub unit: &'a Unit,
    /// The unit's key in the model.
    pub key: &'a str,
}

impl Pipeline<'_> {
    /// The PEs that a node of 2^level values can keep busy.
    pub fn pes(self, level: u8) -> usize {
        self.unit.pes_for(self.graph.tree().code().n()).min(1 << level.saturating_sub(1))
    }

    /// The cycles from an operation's last beat to its result.
    pub fn stages(self, operation: Operation, level: u8) -> Result<u32, Invalid> {
        let size = 1 << level;
        let test = self.graph.schedule().test().unwrap_or(Verify::Sign);
        let width = size.min(2 * self.pes(level));
        let extra = self.unit.extra_cycles_for(operation, size);
        let stages = self.unit.pipeline_depth - 1
            + extra
            + self.model.depth_cycles(self.unit, operation, test, width);
        if stages <= MAX_LATENCY {
            return Ok(stages);
        }
        let key = match extra {
            0 => "technology".into(),
            _ => format!("{}.extra_cycles.{operation}", self.key),
        };
        let cause = format!(
            "`{operation}` on {size} values ends {stages} cycles after its last beat, beyond the limit of {MAX_LATENCY} for generated hardware"
        );
        Err(Invalid::new(key, cause))
    }
}
