//! `specsc_nr_front`, with all that it has: rate recovery, and the construction of each frame's code.

use super::context::List;
use super::control::LEVEL_BITS;
use super::nr::BUFFERS;
use crate::blocks::block::Block;
use crate::blocks::names;
use crate::blocks::path::{LogicPath, levels};
use crate::blocks::value::Value;
use crate::inventory::{Element, Part, Ram, Rom, Store};
use crate::list_core::KINDS;
use crate::list_core::nr::{INPUT_BITS, LONGEST_LEVEL, levels_of, splits_of};

pub const POSITION_BITS: u64 = LONGEST_LEVEL as u64;
/// Those of a count of positions, of E, and of the longest CRC.
const COUNT_BITS: u64 = POSITION_BITS + 1;
const SENT_BITS: u64 = 15;
const CRC_BITS: u64 = 24;
/// A position has at most 32 copies.
const SUM_BITS: u64 = INPUT_BITS as u64 + 5;
/// The three parity-check bits lie in a code of at most 256 bits.
const PARITY_BITS: u64 = 3 * 8;
/// An index of the input interleaver, or of a code's runs of information bits.
const SHORT_BITS: u64 = 8;
const INTERLEAVED: u64 = 164;
/// What rate matching leaves out: the first sent, the first shortened, and the weakened positions.
const UNSENT_BITS: u64 = 2 * POSITION_BITS + COUNT_BITS;

pub fn front(list: &List<'_>) -> Block {
    /// Five flags of the layout, and which pass is read.
    const FLAGS: u64 = 6;
    let passes = list.core.passes().map(|(number, _)| leaves(list, number == 1));
    Block::of_module("nr_front", Part::Control)
        .named(names::CONSTRUCTION)
        .parameter("SUM_BITS", SUM_BITS)
        .holding(FLAGS + LEVEL_BITS + UNSENT_BITS + POSITION_BITS + PARITY_BITS + 2 * COUNT_BITS)
        .logic(CRC_BITS + COUNT_BITS + list.leaf_bits(), Element::SelectBit)
        .children([
            intake(),
            sizes(list),
            scan(),
            order(list),
            recovery(list),
            roles(),
            loader(list),
            columns(list),
        ])
        .children(passes)
}

/// A block of so many flip-flops, and of adders and comparators of so many bits in all.
fn counting(module: &'static str, flip_flops: u64, arithmetic: u64) -> Block {
    Block::of_module(module, Part::Control)
        .holding(flip_flops)
        .logic(arithmetic, Element::FoldSumBit)
}

/// A table of the standard, with its output register.
fn table(module: &'static str, name: &'static str, words: u64, width: u64) -> Block {
    let rom = Rom {
        shape: Ram::new(words, width).used_for(name, 0),
        as_logic: Element::FrozenBit * (words * width) as f64,
    };
    Block::of_module(module, Part::Control).state(width).rom(rom)
}

/// Adds a `specsc_nr_unsent`: a move between sub-blocks, and three comparisons.
fn with_unsent(block: Block) -> Block {
    block
        .holding(POSITION_BITS + 3)
        .logic(UNSENT_BITS, Element::ComparatorBit)
        .logic(POSITION_BITS * POSITION_BITS, Element::SelectBit)
}

fn intake() -> Block {
    const HEADER_BITS: u64 = 53;
    /// Its state, and six flags.
    const CONTROL_BITS: u64 = 3 + 6;
    counting("nr_intake", HEADER_BITS + CONTROL_BITS + SENT_BITS, 2 * SENT_BITS).named(names::PORTS)
}

fn sizes(list: &List<'_>) -> Block {
    /// Eight flags, five levels, and the search for the triangle's side.
    const WORKING_BITS: u64 = 8 + 5 * LEVEL_BITS + 9 + 7;
    /// Its additions and comparisons of about the width of E, with the rows of one multiplier.
    const OPERATIONS: u64 = 24;
    let product = levels(Element::FoldSumNs, SHORT_BITS.ilog2()) + list.comparing(SENT_BITS);
    counting(
        "nr_sizes",
        WORKING_BITS + COUNT_BITS + SENT_BITS + UNSENT_BITS,
        OPERATIONS * SENT_BITS,
    )
    .timed(list.stages("sizes of a 5G frame", LogicPath::of(product)))
}

fn scan() -> Block {
    /// Whether it is busy, three valid bits, and the least weight.
    const CONTROL_BITS: u64 = 1 + 3 + 4;
    with_unsent(counting(
        "nr_scan",
        CONTROL_BITS + 4 * POSITION_BITS + COUNT_BITS + PARITY_BITS,
        5 * COUNT_BITS,
    ))
    .child(table("nr_sequence", "reliability sequences", 1 << COUNT_BITS, POSITION_BITS))
}

fn order(list: &List<'_>) -> Block {
    let ram =
        Ram::new(BUFFERS << SHORT_BITS, SHORT_BITS).used_for("order of the CRC", 2 * INTERLEAVED);
    counting("nr_order", 1 + CRC_BITS + 2 * SHORT_BITS, 3 * SHORT_BITS)
        .child(table("nr_pattern", "input interleaver", INTERLEAVED, SHORT_BITS))
        .child(list.decoder.memory(Store::Program, ram))
}

fn recovery(list: &List<'_>) -> Block {
    /// Three valid bits and three flags; and the index, the column and the row of the triangle.
    const CONTROL_BITS: u64 = 6 + (SENT_BITS - 1) + 2 * SHORT_BITS;
    let ram = Ram::new(1 << POSITION_BITS, SUM_BITS)
        .used_for("sums of received LLRs", 2 * list.frame.positions);
    let flip_flops = CONTROL_BITS + 3 * u64::from(INPUT_BITS) + 4 * POSITION_BITS + SUM_BITS;
    let path = LogicPath::of(list.decoder.access(ram) + Element::SelectNs + list.adding(SUM_BITS));
    counting("nr_recovery", flip_flops, 4 * SENT_BITS + 2 * SUM_BITS)
        .named(names::RATE_RECOVERY)
        .logic(POSITION_BITS * POSITION_BITS + 4 * (POSITION_BITS + SUM_BITS), Element::SelectBit)
        .child(list.decoder.memory(Store::Channel, ram).times(BUFFERS as u32))
        .timed(list.stages("rate recovery", path))
}

fn roles() -> Block {
    /// Running, four valid bits, reliable, and two flags for each parity-check bit.
    const FLAGS: u64 = 6 + 2 * 3;
    with_unsent(counting("nr_roles", FLAGS + 3 * COUNT_BITS, 3 * COUNT_BITS + 3 * PARITY_BITS))
        .child(table("nr_ranks", "ranks of the positions", 1 << COUNT_BITS, POSITION_BITS))
}

fn loader(list: &List<'_>) -> Block {
    let word = list.decoder.lanes * list.decoder.design.widths.channel;
    counting(
        "nr_loader",
        SUM_BITS + 2 + list.decoder.row_bits() + word,
        2 * SUM_BITS + POSITION_BITS,
    )
    .named(names::RATE_RECOVERY)
}

fn columns(list: &List<'_>) -> Block {
    /// Two stages of a valid bit, two flags and the parity-check flags; padding; and the write.
    const FLAGS: u64 = 2 * (3 + 2 * 3) + 2;
    const UPLINK_CRC_BITS: u64 = 11;
    let (decoder, word) = (&list.decoder, list.check_bits() * list.decoder.lanes);
    let ram = Ram::new(BUFFERS * decoder.rows(), word)
        .used_for("columns of the check", 2 * decoder.rows());
    let flip_flops =
        FLAGS + 3 * POSITION_BITS + 2 * COUNT_BITS + UPLINK_CRC_BITS + decoder.row_bits();
    counting("nr_columns", flip_flops, 4 * COUNT_BITS)
        .named(names::CRCS)
        .registers_of(Part::Control, word)
        .child(table("nr_powers", "powers of the CRC", INTERLEAVED, CRC_BITS))
        .child(decoder.memory(Store::Program, ram))
}

fn leaves(list: &List<'_>, is_list: bool) -> Block {
    /// Open, single, busy, has a run, and writes.
    const FLAGS: u64 = 5;
    let (decoder, core, algorithm) =
        (&list.decoder, &list.core, list.decoder.design.graph.algorithm());
    let (forced, index) = (u64::from(core.forced_bits), u64::from(core.index_bits));
    let runs = Ram::new(1 << SHORT_BITS, 1 + forced + 2 * COUNT_BITS)
        .used_for("runs of information bits", list.frame.leaves);
    let table = Ram::new(BUFFERS << index, list.leaf_bits())
        .used_for("leaves of the frame", 2 * list.frame.leaves);
    let flip_flops =
        FLAGS + 2 * COUNT_BITS + forced + 2 * SHORT_BITS + LEVEL_BITS + list.leaf_bits() + index;
    let search = decoder.access(runs)
        + list.comparing(COUNT_BITS)
        + list.comparing(LEVEL_BITS)
        + Element::SelectNs;
    counting("nr_leaves", flip_flops, 12 * COUNT_BITS)
        .parameter("IS_LIST", is_list)
        .parameter("IS_FIRST", !is_list)
        .parameter(
            "LEVELS_OF",
            Value::table(KINDS.len(), KINDS.map(|kind| levels_of(algorithm, kind, is_list).into())),
        )
        .parameter(
            "SPLITS_OF",
            Value::table(KINDS.len(), KINDS.map(|kind| splits_of(algorithm, kind, is_list))),
        )
        .child(decoder.memory(Store::Program, runs).as_instance("runs"))
        .child(decoder.memory(Store::Program, table).as_instance("table"))
        .timed(list.stages("search for the leaves", LogicPath::of(search)))
}
