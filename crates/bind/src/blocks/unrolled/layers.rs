//! The area and the delay of each layer of logic: the modules in `crates/rtl/core/unrolled`.

use std::collections::BTreeMap;

use crate::blocks::block::Block;
use crate::blocks::names;
use crate::blocks::path::{Stage, levels, when};
use crate::inventory::{Element, Part, Terms};
use crate::unrolled::{Layer, Logic, Pipeline, difference_bits};

/// A block for all layers of each kind.
pub(super) fn by_module(pipeline: &Pipeline) -> Vec<Block> {
    let mut kinds = BTreeMap::new();
    for (layer, _) in pipeline.layers() {
        let (_, sum) = kinds.entry(layer.logic.name()).or_insert((&layer.logic, Terms::ZERO));
        *sum += area(layer);
    }
    let block = |(logic, area): (&Logic, Terms)| {
        let (name, part) = match logic {
            Logic::F { .. }
            | Logic::Adders { .. }
            | Logic::Choice { .. }
            | Logic::G { .. }
            | Logic::BothSigns { .. }
            | Logic::SignChoice { .. } => (names::PES, Part::Pes),
            Logic::Xor => (names::PARTIAL_SUMS, Part::Memory),
            Logic::Magnitudes { .. } | Logic::Information { .. } | Logic::Output => {
                (names::PORTS, Part::Control)
            }
            _ => (names::LEAVES, Part::Leaves),
        };
        Block::new(part).named(name).logic(1, area)
    };
    kinds.into_values().map(block).collect()
}

fn area(layer: &Layer) -> Terms {
    use Element::{UnrolledAddersBit, UnrolledMinimumBit, UnrolledSumBit, UnrolledXor};
    let (lanes, xor) = (f64::from(layer.lanes), Terms::from(UnrolledXor));
    let so_many = |count: u32, element: Element| element * f64::from(count);
    let saturation =
        |bits: u32, out_bits: u32| when(out_bits < bits, so_many(bits, Element::SelectBit));
    let adders = |bits: u32, out_bits: u32| {
        so_many(bits, UnrolledAddersBit)
            + saturation(bits + 1, out_bits)
            + saturation(bits, out_bits)
            + xor
    };
    // A multiplexer is about an XOR. The sign takes two more.
    let choice = |bits, out_bits| so_many(difference_bits(bits, out_bits) + 2, UnrolledXor);
    let each_lane = match layer.logic {
        Logic::Magnitudes { bits } | Logic::Complement { bits } => {
            so_many(bits, Element::UnrolledNegationBit)
        }
        Logic::F { bits, out_bits } => {
            so_many(out_bits, UnrolledMinimumBit) + saturation(bits, out_bits) * 2.0 + xor
        }
        Logic::Adders { bits, out_bits } => adders(bits, out_bits),
        Logic::Choice { bits, out_bits, .. } => choice(bits, out_bits),
        Logic::G { bits, out_bits } => adders(bits, out_bits) + choice(bits, out_bits),
        Logic::BothSigns { bits } => so_many(bits, UnrolledMinimumBit) + so_many(2, UnrolledXor),
        Logic::SignChoice { .. } | Logic::Xor | Logic::Parity { .. } => xor,
        Logic::Hard { bits } => so_many(bits, Element::SelectBit),
        Logic::Sums { bits } => so_many(bits, UnrolledSumBit),
        Logic::Minima { bits, index_bits, .. } => {
            so_many(bits, UnrolledMinimumBit) + so_many(index_bits, UnrolledXor)
        }
        Logic::Flip { .. } => so_many(2, UnrolledXor),
        Logic::Information { .. } => return so_many(layer.logic.xors_by_bit().sum(), UnrolledXor),
        Logic::Output => Terms::ZERO,
    };
    let gathered = layer.inputs.iter().filter(|_| layer.beats > 1).map(|(_, wires)| wires.width());
    each_lane * lanes + so_many(gathered.sum(), Element::SelectBit)
}

fn delay(layer: &Layer) -> Terms {
    let own = match layer.logic {
        Logic::F { .. }
        | Logic::Adders { .. }
        | Logic::G { .. }
        | Logic::BothSigns { .. }
        | Logic::Sums { .. }
        | Logic::Minima { .. } => Element::UnrolledCarryNs,
        Logic::Xor | Logic::Parity { .. } | Logic::Information { .. } => Element::UnrolledXorNs,
        _ => Element::UnrolledGateNs,
    };
    levels(own, layer.logic.levels(layer.lanes))
        + levels(Element::UnrolledGateNs, layer.multiplexer_levels())
}

/// Of stages that are alike in their delay, only the first is listed.
pub(super) fn stages(pipeline: &Pipeline) -> Vec<Stage> {
    // A register that keeps its value for an interval has a multiplexer.
    let overhead = when(pipeline.interval > 1, Element::SelectNs) + Element::UnrolledStageNs;
    let mut seen = BTreeMap::new();
    for (number, path) in pipeline.deepest_paths() {
        let logic = path.iter().fold(Terms::ZERO, |all, layer| all + delay(layer));
        let counts: Vec<(Element, u64)> =
            logic.iter().map(|(of, count)| (of, count as u64)).collect();
        seen.entry(counts).or_insert_with(|| {
            let name = format!("the pipeline at node {}, stage {}", path[0].node, number + 1);
            Stage { name, delay: logic + overhead + Element::RegisterNs }
        });
    }
    seen.into_values().collect()
}
