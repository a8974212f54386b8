//! A list that the list core is no model of, as it has no RAM, or checks in its first pass: a datapath for each path, the crossbars between them, the metrics and the sorter.
//! Its datapaths are those of the SC decoder that the same model gives.

use specsc_arch::{Fabric, Leaf, Prices, Sorter};
use specsc_compiler::NodeKind;

use crate::blocks::block::Block;
use crate::blocks::formulas::delay_scale;
use crate::blocks::path::{levels, when};
use crate::blocks::reference::cuts::leaf_inputs;
use crate::blocks::reference::{self, Unit};
use crate::blocks::{pipelined, unbuilt};
use crate::inventory::{Element, Part, Stage, Store, Terms};
use crate::{BoundDesign, Circuit, Workload};

const KEY: &str = "list";
/// The design does not know its CRC, so it has room for the longest of 5G.
const CRC_BITS: u64 = 24;

pub(super) fn decoder(design: &BoundDesign<'_>, units: &[u32], fabric: Fabric) -> Block {
    let (fallback, prices) = (design.fallback(), design.hardware.prices());
    let list = fallback.as_ref().map_or(design, |fallback| &fallback.list);
    let (paths, frames, work) =
        (list.graph.paths(), design.control.frames_in_flight, list.needs().main);
    let crossbar = levels(Element::ReadLevelNs, f64::from(paths).log2().ceil());

    // The first path is a whole SC decoder, and an adaptive schedule's first pass runs on it.
    let (first, further) = if design.needs_core() {
        (
            pipelined::with_crossbar(design, units, fabric, crossbar),
            pipelined::further_path(list, fabric, crossbar),
        )
    } else {
        (
            reference::with_crossbar(design, units, crossbar),
            further_path(list, &prices, &work, crossbar),
        )
    };
    let partial_sums = further.stored_bits(Store::PartialSums) / u64::from(frames);
    let second_pass = fallback.as_ref().map(|_| {
        let program = work.instructions(&list.main);
        let crc = unbuilt::crc(&design.main, design.top_level(), CRC_BITS);
        crc.logic_of(Part::Control, program, Element::ProgramStep).lacking("adaptive")
    });
    let each_path = path_logic(list, &work).child(path_state(list, partial_sums).times(frames));
    first
        .child(further.lacking(KEY).times(paths - 1))
        .children(second_pass)
        .child(each_path.times(paths))
        .child(sorter(list, &prices, crossbar))
}

/// A datapath of the reference core with its memory. The paths share one sequencer.
fn further_path(
    list: &BoundDesign<'_>,
    prices: &Prices,
    work: &Workload,
    crossbar: Terms,
) -> Block {
    let unit = Unit::new(list, &list.main, prices);
    let is_own = |block: &Block| block.part != Part::Control;
    let memory = unit.frame_state(work, |_| 1.0).into_iter().filter(is_own);
    Block::new(Part::Control)
        .children(unit.datapath(work, crossbar, Terms::ZERO).into_iter().filter(is_own))
        .children(memory.map(|block| block.times(list.control.frames_in_flight)))
}

fn metric_bits(list: &BoundDesign<'_>) -> u64 {
    list.hardware.metric_bits().unwrap_or(32).into()
}

/// What each path has beyond an SC decoder's datapath.
fn path_logic(list: &BoundDesign<'_>, work: &Workload) -> Block {
    let (unit, paths, bits) = (&list.main, u64::from(list.graph.paths()), list.widths.internal);
    // LLRs are never copied: a path reads those of any other, through a crossbar.
    let operand_bits = unit.lanes_at(work.top.saturating_sub(1)) * bits;
    let mut path = Block::without_circuit("crossbars and path metrics", KEY, Part::Leaves)
        .logic_of(Part::Memory, operand_bits * paths, Element::ReadPortBit)
        .logic(2 * metric_bits(list), Element::DecisionBit)
        .child(unbuilt::crc(unit, work.leaf_level(), CRC_BITS));

    // R0 and R1 need the trees of REP and SPC, even under a schedule without those.
    let borrowed = [
        (Leaf::R0, Circuit::Sum, Element::SumTreeBit),
        (Leaf::R1, Circuit::Minimum, Element::MinimumTreeBit),
    ];
    for (leaf, circuit, tree) in borrowed {
        let nodes =
            list.graph.tree().nodes().iter().filter(|node| node.kind == NodeKind::Leaf(leaf));
        let level = nodes.map(|node| node.level).max();
        if let Some(level) = level.filter(|_| work.on(circuit).next().is_none()) {
            path = path.logic(leaf_inputs(unit, level.max(1)) * bits, tree);
        }
    }
    path
}

/// A path's metric and its pointers to the LLRs of each level; and the crossbar that copies those,
/// its CRC and its partial sums from any other path.
fn path_state(list: &BoundDesign<'_>, partial_sums: u64) -> Block {
    let paths = u64::from(list.graph.paths());
    let pointers = u64::from(list.top_level()) * u64::from(paths.next_power_of_two().ilog2());
    Block::new(Part::Memory)
        .registers(metric_bits(list) + pointers, 1)
        .logic((partial_sums + pointers + CRC_BITS) * paths, Element::ReadPortBit)
}

fn sorter(list: &BoundDesign<'_>, prices: &Prices, crossbar: Terms) -> Block {
    let (keys, paths, bits) =
        (list.hardware.paths, u64::from(list.graph.paths()), metric_bits(list));
    let (rivals, comparators) = match keys.sorter {
        Sorter::Full => (2 * paths, paths * (2 * paths - 1)),
        Sorter::Pruned => (paths, (paths - 1).pow(2)),
    };
    // An addition, a comparison, counting each path's wins, picking the survivors, and copying them.
    let (doublings, scale) = ((rivals as f64).log2(), delay_scale(prices, bits));
    let delay = levels(Element::TreeLevelNs, 2.0 * scale + doublings)
        + levels(Element::ReadLevelNs, doublings)
        + when(keys.copy_cycles == 0, crossbar);
    let delay = delay * (1.0 / f64::from(keys.sort_cycles)) + Element::RegisterNs;
    Block::without_circuit("path sorter", KEY, Part::Leaves)
        .logic(comparators * bits, Element::MinimumTreeBit)
        .logic(paths * 2 * paths * bits, Element::ReadPortBit)
        .registers(2 * paths * bits, keys.sort_cycles - 1)
        .timed([Stage { name: "path sorter".into(), delay }])
}
