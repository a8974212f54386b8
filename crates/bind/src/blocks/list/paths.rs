//! `specsc_list_paths` with its `sorter`, and `specsc_list_syndromes`.

use super::context::List;
use super::sums;
use crate::blocks::block::Block;
use crate::blocks::names;
use crate::blocks::path::{LogicPath, levels, when};
use crate::inventory::{Element, Part};
use crate::list_core::split_cuts;

/// From a leaf's penalty on: it is added, and the least metric is found and subtracted.
pub fn settle(list: &List<'_>, penalty: LogicPath) -> LogicPath {
    let (bits, crossbar) = (list.metric_bits, list.decoder.crossbar);
    penalty
        .then(list.adding(bits))
        .cut(list.cuts.least)
        .then(list.comparing(bits) + crossbar + list.adding(bits))
}

pub fn paths(list: &List<'_>) -> Block {
    let (paths, metric, crossbar) = (list.paths, list.metric_bits, list.decoder.crossbar);
    let (cuts, copy) = (split_cuts(list.decoder.design), metric + list.path_bits + list.flips());
    let pairs = paths * (paths - 1) / 2;
    let ranking =
        levels(Element::CheckLevelNs, list.path_bits as f64) + list.comparing(list.path_bits + 1);
    let split = LogicPath::of(crossbar + Element::SelectNs + list.adding(metric))
        .cut(cuts.add)
        .then(list.adding(metric))
        .cut(cuts.compare)
        .then(ranking)
        .cut(cuts.choice)
        .then(crossbar + Element::SelectNs);
    let sorter = Block::of_module("list_sorter", Part::Leaves)
        .named(names::SORTER)
        .parameter("COMPARE_STAGES", cuts.compare)
        .parameter("CHOICE_STAGES", cuts.choice)
        .logic((2 * pairs + paths * paths) * metric, Element::ComparatorBit)
        // Three counts for each place, and each copy's rank against each place's.
        .logic(3 * paths * (paths - 1), Element::FoldSumBit)
        .logic(paths * paths * list.path_bits, Element::GateBit)
        .registers(2 * pairs + paths * paths, cuts.compare)
        .registers(paths * (list.path_bits + 1), cuts.choice)
        .timed(list.stages("path sorter", split));
    Block::of_module("list_paths", Part::Leaves)
        .named(names::METRICS)
        .parameter("ADD_STAGES", cuts.add)
        // The penalty, the least metric, and the cost of a split.
        .logic(3 * paths * metric, Element::FoldSumBit)
        .logic(pairs * (metric + 1), Element::ComparatorBit)
        .logic(paths * (4 * metric + copy), Element::SelectBit)
        .logic(1, list.crossbars(2 * metric + copy))
        .holding(paths * (copy + 1) + list.path_bits + 1)
        .registers(paths * metric, cuts.add)
        .child(sorter)
        .timed(list.stages("metrics of a bit", settle(list, LogicPath::of(Element::SelectNs))))
}

pub fn syndromes(list: &List<'_>) -> Option<Block> {
    let (decoder, bits) = (&list.decoder, u64::from(list.core.check_bits?));
    let of_message = decoder.design.takes_nr_frames();
    let xors = levels(Element::CheckLevelNs, decoder.lanes.ilog2() + 1);
    let path = sums::leaf_word(list).cut(list.operand_stages()).then(xors + Element::SelectNs);
    let block = Block::of_module("list_syndromes", Part::Tests)
        .named(names::CRCS)
        .parameter("OF_MESSAGE", of_message)
        .logic(list.paths * decoder.lanes * bits, Element::CheckProductBit)
        .logic(
            list.paths * decoder.lanes / 2 * u64::from(decoder.lanes.ilog2()),
            when(of_message, Element::TransformXor),
        )
        .registers(1, decoder.read_cycles)
        .registers(decoder.lanes, decoder.data_stage)
        .registers(list.paths * decoder.lanes, list.operand_stages())
        .registers(decoder.row_bits() + 1, decoder.read_cycles - 1)
        .timed(list.stages("CRCs of the paths", path));
    Some(list.inheriting(block, bits))
}
