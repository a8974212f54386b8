//! A unit's widths, and where its pipeline registers go. Both follow the generated Verilog.

use specsc_arch::{Leaf, LlrFormat, Model, Operation, Unit, Verify};
use specsc_compiler::Graph;

/// A unit of a model, for one graph.
#[derive(Clone, Copy)]
pub(crate) struct Pipeline<'a> {
    pub graph: &'a Graph,
    pub model: &'a Model,
    pub unit: &'a Unit,
}

impl<'a> Pipeline<'a> {
    pub fn main(graph: &'a Graph, model: &'a Model) -> Self {
        Self { graph, model, unit: &model.main }
    }

    /// The width of an LLR inside the decoder.
    pub fn bits(self) -> u64 {
        self.widths().1
    }

    pub fn channel_bits(self) -> u64 {
        self.widths().0
    }

    fn widths(self) -> (u64, u64) {
        match self.model.llr {
            LlrFormat::Float => (32, 32),
            LlrFormat::Fixed(it) => (it.channel_bits.into(), it.internal_bits.into()),
        }
    }

    /// The PEs that a node of this level can keep busy.
    pub fn pes(self, level: u8) -> u64 {
        (self.unit.pes_for(self.graph.tree().code().n()) as u64).min(1 << level.saturating_sub(1))
    }

    /// The values that one beat takes from a node of this level.
    pub fn lanes(self, level: u8) -> u64 {
        (2 * self.pes(level)).min(1 << level)
    }

    /// The inputs of a shared leaf circuit's tree: four groups, from each half of the node.
    pub fn leaf_inputs(self, level: u8) -> u64 {
        self.lanes(level).max(8)
    }

    pub fn test(self) -> Verify {
        self.graph.schedule().test().unwrap_or(Verify::Sign)
    }

    /// The cycles from an operation's last beat to its result.
    pub fn stages(self, operation: Operation, level: u8) -> u32 {
        if self.unit.fuses(operation) {
            return 0;
        }
        let width = self.lanes(level) as usize;
        self.unit.pipeline_depth - 1
            + self.unit.extra_cycles_for(operation, 1 << level)
            + self.model.depth_cycles(self.unit, operation, self.test(), width)
    }

    /// The stages of each `f` and `g` at these levels.
    pub fn pe_stages(self, levels: impl Iterator<Item = u8>) -> impl Iterator<Item = u32> {
        levels.flat_map(move |level| [Operation::F, Operation::G].map(|it| self.stages(it, level)))
    }

    pub fn leaf_stages(self, leaves: &[(Leaf, u8)]) -> impl Iterator<Item = u32> {
        leaves.iter().map(move |&(leaf, level)| self.stages(leaf.into(), level))
    }
}

/// The memory read before a tree takes about as long as this many of its layers.
pub(crate) const READ_LAYERS: u32 = 3;

/// The registers after each layer of a tree, from its input on, when `stages` are spread evenly
/// over the tree and the `before` layers that lead to it.
pub(crate) fn cuts(before: u32, layers: u32, stages: u32) -> impl Iterator<Item = u32> {
    let so_far = move |layer: u32| (before + layer) * stages / (before + layers).max(1);
    (0..=layers).map(move |layer| so_far(layer) - layer.checked_sub(1).map_or(0, so_far))
}

/// A leaf's stages as those of its tree, and those after its decision.
pub(crate) fn split_leaf(stages: u32) -> (u32, u32) {
    (stages - stages / 3, stages / 3)
}

/// `margin`'s stages as those of its trees, and those after its verdict.
pub(crate) fn split_margin(stages: u32) -> (u32, u32) {
    let after = u32::from(stages > 1);
    (stages - after, after)
}
