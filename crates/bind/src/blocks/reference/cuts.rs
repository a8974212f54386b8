//! Where the reference core puts a circuit's pipeline registers.

use crate::BoundUnit;

/// The inputs of a shared leaf circuit's tree: four groups, from each half of the node.
pub fn leaf_inputs(unit: &BoundUnit<'_>, level: u8) -> u64 {
    unit.lanes_at(level).max(8)
}

/// The memory read before a tree takes about as long as this many of its layers.
pub(super) const READ_LAYERS: u32 = 3;

/// The registers after each layer of a tree, from its input on, when `stages` are spread evenly
/// over the tree and the `before` layers that lead to it.
pub(super) fn cuts(before: u32, layers: u32, stages: u32) -> impl Iterator<Item = u32> {
    let so_far = move |layer: u32| (before + layer) * stages / (before + layers).max(1);
    (0..=layers).map(move |layer| so_far(layer) - layer.checked_sub(1).map_or(0, so_far))
}

/// A leaf's stages as those of its tree, and those after its decision.
pub(super) fn split_leaf(stages: u32) -> (u32, u32) {
    (stages - stages / 3, stages / 3)
}

/// `margin`'s stages as those of its trees, and those after its verdict.
pub(super) fn split_margin(stages: u32) -> (u32, u32) {
    let after = u32::from(stages > 1);
    (stages - after, after)
}

/// The flip-flops of a tree in which each layer halves the values, down to `outputs`, and widens them
/// by a bit.
pub(super) fn tree_register_bits(inputs: u64, outputs: u64, bits: u64, stages: u32) -> u64 {
    let layers = cuts(READ_LAYERS, (inputs / outputs).max(1).ilog2(), stages);
    (0..).zip(layers).map(|(layer, cut)| (inputs >> layer) * (bits + layer) * u64::from(cut)).sum()
}
