//! `specsc_list_llrs`.

use super::context::List;
use super::control::LEVEL_BITS;
use crate::blocks::block::Block;
use crate::blocks::names;
use crate::blocks::path::LogicPath;
use crate::blocks::pipelined::context::Unit;
use crate::blocks::pipelined::pes::pes;
use crate::inventory::{Element, Part, Ram, Store};

/// One half of every level below the root, for one lane.
pub fn ram(list: &List<'_>) -> Ram {
    let decoder = &list.decoder;
    let words = decoder.rows() / 2 - 1 + u64::from(decoder.lanes.ilog2());
    // An `f` or a `g` writes each half in every other beat, and its result is read once or twice.
    Ram::new(words, decoder.lanes * decoder.llr_bits)
        .used_for("LLRs of a path", 3 * list.frame.beats / 2)
}

/// From the start of an operation to its operands.
pub fn read(list: &List<'_>) -> LogicPath {
    let decoder = &list.decoder;
    let fetched = decoder.access(ram(list)) + decoder.crossbar + Element::SelectNs;
    LogicPath::of(fetched).cut(list.operand_stages())
}

pub fn llrs(list: &List<'_>) -> Block {
    let (decoder, paths) = (&list.decoder, list.paths);
    let (word, pe_stages) = (decoder.lanes * decoder.llr_bits, decoder.core.main.pe_stages);
    let pes = pes(Unit::main(decoder)).map(|lane| lane.times(paths as u32));
    let block = Block::of_module("list_llrs", Part::Memory)
        .named(names::LLR_MEMORY)
        .parameter("PE_STAGES", pe_stages)
        // The level and the beat with a valid bit, and whether it is a `g` or reads the channel.
        .registers(LEVEL_BITS + decoder.beat_bits + 1, decoder.read_cycles + pe_stages)
        .registers(1, decoder.read_cycles + decoder.data_stage)
        .registers(paths * 2 * word, list.operand_stages())
        // The channel's LLRs in place of a lane's, and the second half of a small child.
        .logic(paths * 4 * word, Element::SelectBit)
        .logic(1, list.crossbars(2 * word))
        .children(pes)
        .child(decoder.operand_memory(Store::Llr, ram(list)).times(2 * paths as u32))
        .timed(list.stages("crossbar of the LLRs", read(list)));
    list.inheriting(block, u64::from(decoder.levels - 1) * list.path_bits)
}
