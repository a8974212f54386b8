//! `specsc_list_core`, with its tables, and `specsc_list_engine`.

use super::context::List;
use super::{control, leaves, llrs, paths, sums};
use crate::blocks::block::Block;
use crate::blocks::formulas::in_logic;
use crate::blocks::names;
use crate::blocks::path::{LogicPath, levels};
use crate::blocks::pipelined::{operands, ports};
use crate::inventory::{Element, Part};
use crate::list_core::FIXED_BITS;

/// The flags and the two counters of `specsc_list_verdicts`.
const VERDICT_BITS: u64 = 8 + 2 * 3;

pub fn decoder(list: &List<'_>) -> Block {
    let decoder = &list.decoder;
    let verdicts = list.core.check_bits.map(|_| {
        Block::of_module("list_verdicts", Part::Control).named(names::PORTS).holding(VERDICT_BITS)
    });
    let core = Block::of_module("list_core", Part::Control)
        .holding(decoder.buffer_bits)
        .registers(decoder.buffer_bits, decoder.read_cycles)
        .children([0, 1].map(|half| operands::channel(decoder, half)))
        .child(leaf_table(list))
        .children(columns(list))
        .child(engine(list));
    ports::top(decoder).child(list.with_sizes(core)).children(verdicts)
}

pub fn engine(list: &List<'_>) -> Block {
    let (decoder, paths) = (&list.decoder, list.paths);
    let (beat, levels) = (decoder.beat_bits, u64::from(decoder.levels));
    // It keeps the last leaf's word without its splits. Only a check needs `forced_by`, and the offset.
    let for_check = list.core.check_bits.map_or(0, |_| u64::from(list.core.forced_bits) + levels);
    Block::of_module("list_engine", Part::Control)
        .named(names::PIPELINE_CONTROL)
        .holding(u64::from(FIXED_BITS) - control::SPLIT_BITS + levels + for_check)
        // Its level and three flags, and the number of a word.
        .registers(control::LEVEL_BITS + 3 + beat, decoder.data_stage)
        .registers(2 + 2 * beat, decoder.read_cycles)
        .logic(paths * decoder.lanes, Element::SelectBit)
        .children([control::walker(list), control::sequencer(list), llrs::llrs(list)])
        .children([leaves::leaves(list), paths::paths(list), sums::words(list), sums::sums(list)])
        .children(sums::signs(list))
        .children(leaves::first_leaves(list))
        .children(paths::syndromes(list))
}

fn leaf_table(list: &List<'_>) -> Block {
    let words: u64 = list.core.passes().map(|(_, leaves)| leaves.len() as u64).sum();
    let lookup = levels(Element::FetchLevelNs, (words as f64).log2());
    // A leaf's word is far shorter than an instruction.
    let share = f64::from(FIXED_BITS) / f64::from(list.decoder.format.bits());
    Block::of_module("list_leaf_table", Part::Control)
        .named(names::SEQUENCER)
        .state(list.leaf_bits())
        .logic(1, Element::Instruction * (share * in_logic(&list.decoder.prices, words)))
        .timed(list.stages("table of leaves", LogicPath::of(lookup + Element::IssueNs)))
}

/// A frozen position needs no column.
fn columns(list: &List<'_>) -> Option<Block> {
    let (bits, decoder) = (u64::from(list.core.check_bits?), &list.decoder);
    let entries = (list.core.passes().count() * decoder.design.graph.tree().code().k()) as u64;
    let block = Block::of_module("list_columns", Part::Tests)
        .named(names::CRCS)
        .registers_of(Part::Tests, bits * decoder.lanes)
        .logic(entries * bits, Element::ColumnBit);
    Some(block)
}
