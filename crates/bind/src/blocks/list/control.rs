//! `specsc_list_walker` and `specsc_list_sequencer`.

use super::context::List;
use crate::blocks::block::Block;
use crate::blocks::formulas::index_bits;
use crate::blocks::names;
use crate::blocks::path::{LogicPath, levels};
pub use crate::blocks::pipelined::context::LEVEL_BITS;
use crate::blocks::value::Value;
use crate::inventory::{Element, Part};
use crate::list_core::{closing_wait, waits};

/// Those of a count of splits, of a leaf's kind and of the sequencer's operation.
pub const SPLIT_BITS: u64 = 3;
const KIND_BITS: u64 = 3;
/// A wait in the sequencer's table.
const WAIT_BITS: u64 = 8;

pub fn walker(list: &List<'_>) -> Block {
    let tree_levels = u64::from(list.decoder.levels);
    // Three flags, the level, the leaf's number and offset, and the last leaf with its own offset.
    let walk = 3 + LEVEL_BITS + u64::from(list.core.index_bits) + tree_levels;
    let last_leaf = list.leaf_bits() - SPLIT_BITS + tree_levels;
    let next_level =
        levels(Element::CheckLevelNs, (tree_levels as f64).log2()) + list.adding(tree_levels);
    Block::of_module("list_walker", Part::Control)
        .named(names::SEQUENCER)
        .logic(tree_levels, Element::Sequencer)
        .state(walk)
        .holding(last_leaf)
        .timed(list.stages("walk of the tree", LogicPath::of(next_level + Element::IssueNs)))
}

pub fn sequencer(list: &List<'_>) -> Block {
    /// Running, the pass, issuing, waiting, splitting, narrow, deciding and inheriting.
    const FLAGS: u64 = 8;
    let (decoder, design) = (&list.decoder, list.decoder.design);
    let split_cycles = design.hardware.paths.sort_cycles + design.hardware.paths.copy_cycles;
    let (wait_bits, waits) = (WAIT_BITS.max(decoder.beat_bits) + 1, waits(design));
    let counters = 2 * decoder.beat_bits + wait_bits + index_bits(u64::from(split_cycles) + 1);
    let lookup = levels(Element::FetchLevelNs, (KIND_BITS + LEVEL_BITS) as f64);
    Block::of_module("list_sequencer", Part::Control)
        .named(names::SEQUENCER)
        .parameter("WAIT_BITS", wait_bits)
        .parameter("SPLIT_CYCLES", split_cycles)
        .parameter("IS_ADAPTIVE", design.graph.fallback().is_some())
        .parameter("CLOSING_WAIT", closing_wait(design))
        .parameter("WAITS", Value::table(waits.len(), waits))
        .logic(decoder.levels.into(), Element::Sequencer)
        .state(FLAGS + LEVEL_BITS + 2 * (KIND_BITS + SPLIT_BITS) + counters)
        .timed(list.stages("list's sequencer", LogicPath::of(lookup + Element::IssueNs)))
}
