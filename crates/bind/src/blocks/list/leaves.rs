//! `specsc_list_leaves` with its `masses`, `weakest` and `offer`, and `specsc_list_first_leaves`.

use specsc_arch::Operation;

use super::context::List;
use super::{llrs, paths};
use crate::blocks::block::Block;
use crate::blocks::names;
use crate::blocks::path::{LogicPath, when};
use crate::blocks::pipelined::context::{GROUPS, Unit};
use crate::blocks::pipelined::leaves::{circuit_of, spread, stages};
use crate::blocks::value::Value;
use crate::core::format::leaf_code;
use crate::inventory::{Element, Part, Terms};
use crate::list_core::KINDS;

fn has_slices(list: &List<'_>) -> bool {
    2 * list.decoder.lanes > list.leaf_lanes
}

/// The registers of the trees' inputs and of each layer. The totals take as long as one more layer.
fn cuts(list: &List<'_>) -> Vec<u32> {
    let (layers, stages) = (list.leaf_lanes.ilog2(), list.cuts.tree);
    spread(layers, stages, |layer| (layer + 1) * (stages + 1) / (layers + 2))
}

/// From the start of a leaf to its totals.
fn through_tree(list: &List<'_>, gather: Element, layer: Terms, total: Terms) -> LogicPath {
    let cuts = cuts(list);
    llrs::read(list)
        .then(when(has_slices(list), Element::SliceNs) + gather)
        .cut(cuts[0])
        .layers(layer, cuts[1..].iter().copied())
        .then(total + Element::JoinNs)
        .cut(list.cuts.totals)
}

pub fn leaves(list: &List<'_>) -> Block {
    let (decoder, paths) = (&list.decoder, list.paths as u32);
    let operands = list.paths * 2 * decoder.lanes * decoder.llr_bits;
    let trees = masses(list).into_iter().chain(weakest(list));
    Block::of_module("list_leaves", Part::Leaves)
        .named(names::LEAVES)
        .parameter("TREE_STAGES", list.cuts.tree)
        .parameter("TOTAL_STAGES", list.cuts.totals)
        .parameter("CUTS", Value::by_level(cuts(list)))
        .registers(1 + decoder.beat_bits, list.cuts.tree)
        .logic(
            operands,
            when(has_slices(list) && list.core.folded().count() > 0, Element::SelectBit),
        )
        .children(trees.chain([offer(list)]).map(|lane| lane.times(paths)))
}

fn masses(list: &List<'_>) -> Option<Block> {
    list.largest(Operation::Rep)?;
    let (magnitude, mass) = (list.decoder.llr_bits - 1, list.mass_bits());
    let mut block = Block::of_module("list_masses", Part::Leaves)
        .logic(2 * list.leaf_lanes * magnitude, Element::SelectBit)
        .logic(2 * mass, Element::FoldSumBit)
        .holding(2 * mass);
    for (layer, registers) in (0..).zip(cuts(list)) {
        let (count, bits) = ((2 * list.leaf_lanes) >> layer, magnitude + layer);
        block = block
            .logic(count * (bits - 1), when(layer > 0, Element::FoldSumBit))
            .registers(count * bits, registers);
    }
    let totals = through_tree(list, Element::GatherNs, list.adding(magnitude), list.adding(mass));
    Some(block.timed(
        list.stages(
            "sums of a list's leaf",
            paths::settle(list, totals.then(list.comparing(mass))),
        ),
    ))
}

/// A `specsc_list_merge` of two runs of `count` entries.
fn merge(count: u64, kept: u64, key_bits: u64, width: u64) -> Terms {
    let comparators: u64 = (0..count).map(|first| count.min(kept - first)).sum();
    let inputs: u64 = (0..count).map(|first| 2 * (count + 1).min(kept - first)).sum();
    Element::ComparatorBit * (comparators * key_bits) as f64
        + Element::SelectBit * (inputs * width) as f64
}

fn weakest(list: &List<'_>) -> Option<Block> {
    list.largest(Operation::Spc)?;
    let (key, entry) = (list.decoder.llr_bits, list.decoder.llr_bits + list.place_bits());
    let kept = |layer: u64| list.weakest.min(1 << layer);
    let mut block = Block::of_module("list_weakest", Part::Leaves)
        .parameter("WEAKEST", list.weakest)
        .logic(list.leaf_lanes * key + 2 * list.weakest * entry, Element::SelectBit)
        .logic(1, merge(list.weakest, list.weakest, entry, entry))
        .holding(list.weakest * entry + 1);
    for (layer, registers) in (0..).zip(cuts(list)) {
        let (runs, width) = (list.leaf_lanes >> layer, key + layer);
        let merges =
            layer.checked_sub(1).map(|below| merge(kept(below), kept(layer), key, width - 1));
        block = block
            .logic(runs, merges.unwrap_or_default())
            .registers(runs * (kept(layer) * width + 1), registers);
    }
    let totals = through_tree(list, Element::GatherNs, list.comparing(key), list.comparing(entry));
    Some(block.timed(list.stages(
        "weakest LLRs of a list's leaf",
        paths::settle(list, totals.then(Element::SelectNs)),
    )))
}

fn offer(list: &List<'_>) -> Block {
    let (llr, metric) = (list.decoder.llr_bits, list.metric_bits);
    let sums = u64::from(list.largest(Operation::Rep).is_some()) * list.mass_bits();
    let minima = u64::from(list.weakest > 0) * llr;
    Block::of_module("list_offer", Part::Leaves)
        .named(names::METRICS)
        // A difference each way, and for SPC a sum and a difference.
        .logic(2 * (sums + minima), Element::FoldSumBit)
        .logic(4 * sums + list.weakest * llr + 3 * (llr + metric), Element::SelectBit)
        .holding(llr + 2 * metric)
}

pub fn first_leaves(list: &List<'_>) -> Option<Block> {
    let (decoder, unit) = (&list.decoder, Unit::main(&list.decoder));
    let circuit = list.core.first_leaves(unit.timing)?;
    let kept = GROUPS * (1 + decoder.place_bits());
    let block = Block::of_module("list_first_leaves", Part::Leaves)
        .named(names::FIRST_PASS)
        .parameter("PLACE_BITS", decoder.place_bits())
        .parameter("STAGES", circuit.cuts.total())
        .parameter("CODES", Value::table(KINDS.len(), KINDS.map(|kind| leaf_code(kind.into()))))
        .registers(1, circuit.cuts.total())
        .holding(kept)
        .logic(decoder.lanes + kept, Element::GateBit)
        .child(circuit_of(unit, &circuit, false))
        .timed(stages(unit, &circuit, "leaves of the first pass", Terms::ZERO));
    Some(block)
}
