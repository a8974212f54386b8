//! An unrolled pipeline: hardware for each operation, and registers for each value in flight.

use specsc_arch::Leaf;
use specsc_compiler::{Edge, Graph, OpId, OpKind};
use specsc_decoder::Verdicts;
use specsc_sim::{Cycle, Machine};

use crate::bill::{Part, Store};
use crate::circuits::Circuits;
use crate::needs::SUMMED;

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

pub(crate) fn build(circuits: &mut Circuits, machine: &Machine) {
    let Circuits { pipeline, table, .. } = *circuits;
    let (graph, bits) = (pipeline.graph, pipeline.bits());
    let interval = Cycle::from(pipeline.unit.initiation_interval.unwrap_or(1));
    let trace = machine.trace(&Verdicts::default(), 1);
    let mut busy = vec![Busy::default(); graph.op_count()];
    for span in &trace.frames[0].spans {
        let beats = Cycle::from(span.beats);
        busy[span.op as usize] = Busy {
            first_result: span.end - beats.saturating_sub(1),
            reads_end: span.start + beats,
            stages: (span.end - span.start - beats) as u32,
        };
    }
    // A register that loads in every cycle needs no write enable.
    let gates_each =
        if interval == 1 { table.register_gates_per_bit } else { table.memory_gates_per_bit };
    // A new frame comes every interval, so a value needs a copy for each interval that it lives.
    let keep = |circuits: &mut Circuits, store, bits: u64, from: Cycle, until: Cycle| {
        let copies = until.saturating_sub(from).div_ceil(interval);
        circuits.store(store, bits * copies, gates_each);
        circuits.bill.register_bits += bits * copies / interval;
    };

    let top = graph.tree()[0].level;
    let channel_read = last_llr_read(graph, &busy, 0).max(1);
    keep(circuits, Store::Channel, pipeline.channel_bits() << top, 0, channel_read);
    for op in 0..graph.op_count() as OpId {
        let (kind, level) = (graph.op(op).kind, graph.tree()[graph.op(op).node].level);
        let Busy { first_result, stages, .. } = busy[op as usize];
        let (pes, lanes) = (pipeline.pes(level), pipeline.lanes(level));
        match kind {
            OpKind::F | OpKind::G => {
                // Only one of the two functions, so half a PE.
                circuits.add(Part::Pes, pes * bits, table.pe_gates_per_bit / 2.0);
                circuits.registers(pes * bits, stages);
                let readers = graph.targets(op, Edge::Llrs);
                let until = readers.map(|it| last_llr_read(graph, &busy, it)).fold(0, Cycle::max);
                keep(circuits, Store::Llr, bits << (level - 1), first_result, until);
                continue;
            }
            OpKind::Start | OpKind::Leaf(Leaf::R0) => continue,
            OpKind::Combine => {
                circuits.add(Part::Memory, 1 << (level - 1), table.check_gates_per_xor)
            }
            OpKind::Bit | OpKind::Leaf(Leaf::R1) => {}
            OpKind::Leaf(leaf) if SUMMED.contains(&leaf) => {
                circuits.add(Part::Leaves, lanes * bits, table.sum_tree_gates_per_bit);
            }
            _ => circuits.add(Part::Leaves, lanes * bits, table.minimum_tree_gates_per_bit),
        }
        circuits.registers(lanes, stages);
        let readers = graph.targets(op, Edge::Left).chain(graph.targets(op, Edge::Right));
        // Nothing reads the root's word, which is offered for one cycle.
        let until = readers.map(|it| busy[it as usize].reads_end).max().unwrap_or(first_result + 1);
        keep(circuits, Store::PartialSums, 1 << level, first_result, until);
    }
    circuits.add(Part::Control, 1, table.controller_gates);
}

/// When the node that `entry` enters has last read its LLRs.
fn last_llr_read(graph: &Graph, busy: &[Busy], entry: OpId) -> Cycle {
    let reads_end = |op: OpId| busy[op as usize].reads_end;
    match graph.op(entry).kind {
        OpKind::Start => graph.targets(entry, Edge::Llrs).map(reads_end).fold(0, Cycle::max),
        _ => reads_end(entry),
    }
}
