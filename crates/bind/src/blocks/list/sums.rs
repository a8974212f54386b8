//! `specsc_list_signs`, `specsc_list_words`, and `specsc_list_sums` with its `wide_sums`.

use super::context::List;
use super::control::LEVEL_BITS;
use crate::blocks::block::Block;
use crate::blocks::names;
use crate::blocks::path::{LogicPath, levels};
use crate::inventory::{Element, Part, Ram, Store};

/// The signs of the largest leaf that takes them, for one lane.
fn sign_ram(list: &List<'_>) -> Option<Ram> {
    let (core, row) = (&list.core, 2 * list.decoder.lanes);
    let signed =
        || core.first_shapes.iter().chain(&core.list_shapes).filter(|shape| shape.takes_signs());
    let rows = |level: u8| (1u64 << level).div_ceil(row);
    let ram = Ram::new(signed().map(|shape| rows(shape.level)).max()?, row);
    // Each row is written once, and each of its halves is read.
    Some(ram.used_for("signs of a leaf", signed().map(|shape| 3 * rows(shape.level)).sum()))
}

pub fn signs(list: &List<'_>) -> Option<Block> {
    let decoder = &list.decoder;
    let block = Block::of_module("list_signs", Part::Memory)
        .named(names::HARD_DECISIONS)
        .registers(1, decoder.data_stage)
        .logic(
            list.paths * decoder.lanes * (u64::from(decoder.lanes.ilog2()) + 3),
            Element::SelectBit,
        )
        .child(
            decoder.operand_memory(Store::PartialSums, sign_ram(list)?).times(list.paths as u32),
        );
    Some(block)
}

/// From the start of an operation to the word of the last leaf.
pub fn leaf_word(list: &List<'_>) -> LogicPath {
    let fetched = sign_ram(list).map(|ram| list.decoder.access(ram) + Element::SelectNs);
    LogicPath::of(fetched.unwrap_or_default() + list.decoder.crossbar + Element::FlipNs)
}

pub fn words(list: &List<'_>) -> Block {
    let (lanes, places) = (list.decoder.lanes, list.weakest * list.place_bits());
    Block::of_module("list_words", Part::Memory)
        .named(names::HARD_DECISIONS)
        .logic(1, list.crossbars(sign_ram(list).map_or(0, |_| lanes) + places))
        .logic(list.paths * (lanes * (list.weakest + 1) + places), Element::GateBit)
}

pub fn sums(list: &List<'_>) -> Block {
    let (decoder, word) = (&list.decoder, list.paths * list.decoder.lanes);
    let (tree_levels, narrow) = (u64::from(decoder.levels), decoder.lanes - 1);
    let climb = levels(Element::CoreClimbLevelNs, decoder.levels);
    let path = leaf_word(list).then(climb).cut(list.operand_stages()).then(Element::PeChoiceNs);
    let block = Block::of_module("list_sums", Part::Memory)
        .named(names::PARTIAL_SUMS)
        .keeping(Store::PartialSums, list.paths * narrow)
        .logic(word * tree_levels, Element::GateBit)
        .registers(2 * tree_levels, decoder.data_stage)
        .registers(decoder.beat_bits + LEVEL_BITS + 1, decoder.read_cycles)
        .registers(word, list.operand_stages())
        .children(
            (decoder.lanes.ilog2()..decoder.levels.into()).map(|level| wide_sums(list, level)),
        )
        .timed(list.stages("partial sums of the paths", path));
    list.inheriting(block, narrow)
}

fn wide_sums(list: &List<'_>, level: u32) -> Block {
    let (decoder, lanes) = (&list.decoder, list.decoder.lanes);
    // A frame writes half its words at each level, and reads each of them twice.
    let ram = Ram::new((1 << level) / lanes, list.paths * lanes)
        .used_for("partial sums of a level", 3 * decoder.rows() / 2);
    let block = Block::of_module("list_wide_sums", Part::Memory)
        .parameter("LEVEL", level)
        .logic(1, list.crossbars(lanes))
        .child(decoder.operand_memory(Store::PartialSums, ram));
    list.inheriting(block, list.path_bits)
}
