//! An unrolled pipeline: hardware for each operation, and registers for each value in flight.

use specsc_arch::Leaf;
use specsc_compiler::{Edge, Graph, OpId, OpKind};

use super::circuits::{Circuits, tree_element};
use super::{Element, Part, Store};
use crate::Circuit;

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

pub(super) fn build(circuits: &mut Circuits) {
    let Circuits { design, unit, .. } = *circuits;
    let (graph, bits) = (design.graph, design.widths.internal);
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
    let keep = |circuits: &mut Circuits, store, bits: u64, from: Cycle, until: Cycle| {
        let copies = until.saturating_sub(from).div_ceil(interval);
        circuits.store(store, bits * copies, gates_each);
        circuits.bill.register_bits += bits * copies / interval;
    };

    let top = graph.tree()[0].level;
    let channel_read = last_llr_read(graph, &busy, 0).max(1);
    keep(circuits, Store::Channel, design.widths.channel << top, 0, channel_read);
    for op in 0..graph.op_count() as OpId {
        let (kind, level) = (graph.op(op).kind, graph.tree()[graph.op(op).node].level);
        let Busy { first_result, stages, .. } = busy[op as usize];
        let (pes, lanes) = (unit.pes_at(level), unit.lanes_at(level));
        match kind {
            OpKind::F | OpKind::G => {
                // Only one of the two functions, so half a PE.
                circuits.add(Part::Pes, pes * bits, Element::PeBit * 0.5);
                circuits.registers(pes * bits, stages);
                let readers = graph.targets(op, Edge::Llrs);
                let until = readers.map(|it| last_llr_read(graph, &busy, it)).fold(0, Cycle::max);
                keep(circuits, Store::Llr, bits << (level - 1), first_result, until);
                continue;
            }
            OpKind::Start | OpKind::Leaf(Leaf::R0) => continue,
            OpKind::Combine => circuits.add(Part::Memory, 1 << (level - 1), Element::CheckXor),
            OpKind::Bit => {}
            OpKind::Leaf(leaf) => {
                if let Some(tree) = Circuit::of(leaf.into()).and_then(|it| tree_element(it.0)) {
                    circuits.add(Part::Leaves, lanes * bits, tree);
                }
            }
            // Binding refuses an unrolled pipeline with checks.
            OpKind::Join | OpKind::Branch => continue,
            OpKind::Verify(_) | OpKind::Syndrome(_) | OpKind::Parity(_) => continue,
        }
        circuits.registers(lanes, stages);
        let readers = graph.targets(op, Edge::Left).chain(graph.targets(op, Edge::Right));
        // Nothing reads the root's word, which is offered for one cycle.
        let until = readers.map(|it| busy[it as usize].reads_end).max().unwrap_or(first_result + 1);
        keep(circuits, Store::PartialSums, 1 << level, first_result, until);
    }
    circuits.add(Part::Control, 1, Element::Controller);
}

/// When the node that `entry` enters has last read its LLRs.
fn last_llr_read(graph: &Graph, busy: &[Busy], entry: OpId) -> Cycle {
    let reads_end = |op: OpId| busy[op as usize].reads_end;
    match graph.op(entry).kind {
        OpKind::Start => graph.targets(entry, Edge::Llrs).map(reads_end).fold(0, Cycle::max),
        _ => reads_end(entry),
    }
}
