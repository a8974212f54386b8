//! What a list adds to a decoder: more lanes, the crossbars between them, the metrics and the sorter.
//! No generated circuit has these, so they are counted in the elements fitted to the SC decoder.

use specsc_arch::{Leaf, Sorter};
use specsc_compiler::NodeKind;

use super::circuits::Circuits;
use super::cuts::leaf_inputs;
use super::decoder::{datapath, frame_state};
use super::{Element, Part, Stage, Store, Terms};
use crate::{BoundDesign, Circuit, Workload};

/// The design does not know its CRC, so it has room for the longest of 5G.
const CRC_BITS: u64 = 24;

/// `main` has one lane already.
pub(super) fn add_list(main: &mut Circuits) {
    let (design, fallback) = (main.design, main.design.fallback());
    if fallback.is_some() {
        main.crc(design.top_level(), CRC_BITS);
    }
    let list = fallback.as_ref().map_or(design, |it| &it.list);
    let paths = list.graph.paths();
    if paths == 1 {
        return;
    }
    let (work, frames) = (list.needs().main, design.control.frames_in_flight);
    let (mut lane, mut memory) = (Circuits::new(list, &list.main), Circuits::new(list, &list.main));
    frame_state(&mut memory, &work, |_| 1.0);
    datapath(&mut lane, &work);
    lane.bill.include(&memory.bill, frames);
    // The lanes share one sequencer. An adaptive decoder has a second program.
    let control = lane.bill.logic(Part::Control);
    let programs = f64::from(u8::from(fallback.is_some()));
    main.bill.include(&lane.bill, paths - 1);
    main.bill.add(Part::Control, control * (programs - f64::from(paths - 1)));

    let mut path = Circuits::new(list, &list.main);
    path_logic(&mut path, &work);
    let mut state = Circuits::new(list, &list.main);
    path_state(&mut state, memory.bill.stored_bits(Store::PartialSums));
    path.bill.include(&state.bill, frames);
    main.bill.include(&path.bill, paths);

    let (paths, bits) = (u64::from(paths), metric_bits(list));
    let comparators = match list.hardware.paths.sorter {
        Sorter::Full => paths * (2 * paths - 1),
        Sorter::Pruned => (paths - 1).pow(2),
    };
    main.add(Part::Leaves, comparators * bits, Element::MinimumTreeBit);
    main.add(Part::Leaves, paths * 2 * paths * bits, Element::ReadPortBit);
    main.registers(2 * paths * bits, list.hardware.paths.sort_cycles - 1);
}

fn metric_bits(list: &BoundDesign<'_>) -> u64 {
    list.hardware.metric_bits().unwrap_or(32).into()
}

/// What each lane has beyond an SC decoder's datapath.
fn path_logic(path: &mut Circuits, work: &Workload) {
    let Circuits { design: list, unit, .. } = *path;
    let (paths, bits) = (u64::from(list.graph.paths()), list.widths.internal);
    // LLRs are never copied: a lane reads those of any other, through a crossbar.
    let operand_bits = unit.lanes_at(work.top.saturating_sub(1)) * bits;
    path.add(Part::Memory, operand_bits * paths, Element::ReadPortBit);
    path.add(Part::Leaves, 2 * metric_bits(list), Element::DecisionBit);
    path.crc(work.leaf_level(), CRC_BITS);

    // R0 and R1 need the trees of REP and SPC, even under a schedule without those.
    let borrowed = [
        (Leaf::R0, Circuit::Sum, Element::SumTreeBit),
        (Leaf::R1, Circuit::Minimum, Element::MinimumTreeBit),
    ];
    for (leaf, circuit, tree) in borrowed {
        let nodes = list.graph.tree().nodes().iter().filter(|it| it.kind == NodeKind::Leaf(leaf));
        let level = nodes.map(|node| node.level).max();
        if let Some(level) = level.filter(|_| work.on(circuit).next().is_none()) {
            path.add(Part::Leaves, leaf_inputs(unit, level.max(1)) * bits, tree);
        }
    }
}

/// A path's metric and its pointers to the LLRs of each level; and the crossbar that copies those,
/// its CRC and its partial sums from any other path.
fn path_state(state: &mut Circuits, partial_sums: u64) {
    let (list, paths) = (state.design, u64::from(state.design.graph.paths()));
    let pointers = u64::from(list.top_level()) * u64::from(paths.next_power_of_two().ilog2());
    state.registers(metric_bits(list) + pointers, 1);
    state.add(Part::Memory, (partial_sums + pointers + CRC_BITS) * paths, Element::ReadPortBit);
}

/// The delay that a lane's crossbar adds to each read.
pub(super) fn crossbar(design: &BoundDesign<'_>) -> Terms {
    Element::ReadLevelNs * f64::from(design.lanes()).log2().ceil()
}

/// An addition, a comparison, counting each path's wins, picking the survivors, and copying them.
pub(super) fn sorter(design: &BoundDesign<'_>) -> Option<Stage> {
    let keys = design.hardware.paths;
    let rivals = match (design.lanes(), keys.sorter) {
        (1, _) => return None,
        (paths, Sorter::Full) => 2 * paths,
        (paths, Sorter::Pruned) => paths,
    };
    let (levels, scale) = (f64::from(rivals).log2(), (metric_bits(design) as f64).log(6.0));
    let mut delay = Element::TreeLevelNs * (2.0 * scale + levels) + Element::ReadLevelNs * levels;
    if keys.copy_cycles == 0 {
        delay += crossbar(design);
    }
    let delay = delay * (1.0 / f64::from(keys.sort_cycles)) + Element::RegisterNs;
    Some(Stage { name: "path sorter".into(), delay })
}
