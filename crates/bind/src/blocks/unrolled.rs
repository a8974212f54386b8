//! An unrolled pipeline: hardware for each operation, and registers for each value in flight.

use specsc_arch::Leaf;
use specsc_compiler::{Edge, Graph, OpId, OpKind};

use super::block::Block;
use super::names;
use super::reference::Unit;
use crate::inventory::{Element, Part, Store, Terms};
use crate::{BoundDesign, Circuit};

type Cycle = u64;

/// When an operation runs.
#[derive(Clone, Copy, Default)]
struct Busy {
    /// The first cycle in which a part of its result is there.
    first_result: Cycle,
    /// The cycle after its last read.
    reads_end: Cycle,
    /// Its cycles beyond its beats.
    stages: u32,
}

pub(super) fn decoder(design: &BoundDesign<'_>) -> Block {
    let (graph, unit, bits) = (design.graph, &design.main, design.widths.internal);
    let interval = Cycle::from(design.control.initiation_interval.unwrap_or(1));
    let (mut busy, mut start) = (vec![Busy::default(); graph.op_count()], 0);
    for (step, cost) in design.steps.iter().zip(&unit.program) {
        let beats = Cycle::from(cost.beats);
        busy[step.op as usize] = Busy {
            first_result: start + Cycle::from(cost.latency) - beats.saturating_sub(1),
            reads_end: start + beats,
            stages: cost.latency - cost.beats,
        };
        start += Cycle::from(cost.gap);
    }
    // A register that loads in every cycle needs no write enable.
    let gates_each = if interval == 1 { Element::RegisterBit } else { Element::MemoryBit };
    // A new frame comes every interval, so a value needs a copy for each interval that it lives.
    let keep = |block: Block, store, bits: u64, from: Cycle, until: Cycle| {
        let all = bits * until.saturating_sub(from).div_ceil(interval);
        let mut block =
            block.keeping(store, all).state(all).logic_of(Part::Memory, all, gates_each);
        block.bill.register_bits += all / interval;
        block
    };

    let [mut llrs, mut sums, channel] =
        [names::LLR_MEMORY, names::PARTIAL_SUMS, names::CHANNEL_MEMORY]
            .map(|name| Block::new(Part::Memory).named(name));
    let (mut pes, mut leaves) =
        (Block::new(Part::Pes).named(names::PES), Block::new(Part::Leaves).named(names::LEAVES));
    let channel_read = last_llr_read(graph, &busy, 0).max(1);
    let channel =
        keep(channel, Store::Channel, design.widths.channel << design.top_level(), 0, channel_read);
    for op in 0..graph.op_count() as OpId {
        let (kind, level) = (graph.op(op).kind, graph.tree()[graph.op(op).node].level);
        let Busy { first_result, stages, .. } = busy[op as usize];
        let (pe_bits, lanes) = (unit.pes_at(level) * bits, unit.lanes_at(level));
        match kind {
            OpKind::F | OpKind::G => {
                // Only one of the two functions, so half a PE.
                pes = pes.logic(pe_bits, Element::PeBit * 0.5).registers(pe_bits, stages);
                let readers = graph.targets(op, Edge::Llrs);
                let until = readers.map(|it| last_llr_read(graph, &busy, it)).fold(0, Cycle::max);
                llrs = keep(llrs, Store::Llr, bits << (level - 1), first_result, until);
                continue;
            }
            OpKind::Start | OpKind::Leaf(Leaf::R0) => continue,
            OpKind::Combine => sums = sums.logic(1 << (level - 1), Element::CheckXor),
            OpKind::Bit => {}
            OpKind::Leaf(leaf) => match Circuit::of(leaf.into()) {
                Some((Circuit::Sum, _)) => leaves = leaves.logic(lanes * bits, Element::SumTreeBit),
                Some((Circuit::Minimum, _)) => {
                    leaves = leaves.logic(lanes * bits, Element::MinimumTreeBit)
                }
                _ => {}
            },
            // Binding refuses an unrolled pipeline with checks.
            OpKind::Join | OpKind::Branch => continue,
            OpKind::Verify(_) | OpKind::Syndrome(_) | OpKind::Parity(_) => continue,
        }
        let readers = graph.targets(op, Edge::Left).chain(graph.targets(op, Edge::Right));
        // Nothing reads the root's word, which is offered for one cycle.
        let until = readers.map(|it| busy[it as usize].reads_end).max().unwrap_or(first_result + 1);
        sums = keep(
            sums.registers(lanes, stages),
            Store::PartialSums,
            1 << level,
            first_result,
            until,
        );
    }
    let prices = design.hardware.prices();
    let shared =
        Unit::new(design, unit, &prices).datapath(&design.needs().main, Terms::ZERO, Terms::ZERO);
    Block::new(Part::Control)
        .lacking("main.layout")
        .logic(1, Element::Controller)
        .timed(shared.into_iter().flat_map(|block| block.stages))
        .children([pes, leaves, channel, llrs, sums])
}

/// When the node that `entry` enters has last read its LLRs.
fn last_llr_read(graph: &Graph, busy: &[Busy], entry: OpId) -> Cycle {
    let reads_end = |op: OpId| busy[op as usize].reads_end;
    match graph.op(entry).kind {
        OpKind::Start => graph.targets(entry, Edge::Llrs).map(reads_end).fold(0, Cycle::max),
        _ => reads_end(entry),
    }
}
