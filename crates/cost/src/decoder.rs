//! Which circuits and memories a whole decoder has.

use specsc_arch::{Layout, Leaf, Model, Operation};
use specsc_compiler::Graph;
use specsc_sim::Machine;

use crate::bill::{Bill, MemoryBits, Part, Store, UnitMemory};
use crate::circuits::Circuits;
use crate::needs::{Needs, Workload};
use crate::pipeline::Pipeline;
use crate::unrolled;

pub(crate) struct Decoder {
    pub bill: Bill,
    units: Vec<UnitMemory>,
}

impl Decoder {
    pub fn memory_bits(&self) -> MemoryBits {
        self.bill.memory_bits(self.units.clone())
    }

    fn include(&mut self, name: String, unit: &Bill, count: u32) {
        self.bill.include(unit, count);
        self.units.push(unit.unit_memory(name, count));
    }
}

pub(crate) fn build(graph: &Graph, model: &Model, machine: &Machine, units: &[u32]) -> Decoder {
    let all_units: u32 = units.iter().sum();
    let needs = if all_units > 0 { Needs::of(graph) } else { Needs::of(graph).without_jobs() };
    let pipeline = Pipeline::main(graph, model);
    let mut main = Circuits::new(pipeline);
    match model.main.layout {
        Layout::Unrolled => unrolled::build(&mut main, machine),
        _ => main_unit(&mut main, &needs, all_units),
    }
    input_buffer(&mut main);

    let mut decoder = Decoder { bill: Bill::default(), units: Vec::new() };
    decoder.include("main".into(), &main.bill, 1);
    for (index, (unit, &count)) in model.pools().zip(units).enumerate().filter(|it| *it.1.1 > 0) {
        let bill = speculative_unit(Pipeline { unit, ..pipeline }, &needs);
        decoder.include(format!("speculative.{index}"), &bill, count);
    }
    decoder
}

fn main_unit(main: &mut Circuits, needs: &Needs, units: u32) {
    let Circuits { pipeline, table, .. } = *main;
    let top = needs.main.top;
    datapath(main, &needs.main);
    main.add(Part::Control, needs.syndrome_starts + needs.job_starts, table.program_gates_per_step);
    let input_bits = pipeline.pes(top) * pipeline.channel_bits();
    main.add(Part::Control, input_bits, table.routing_gates_per_bit);

    // Each frame in flight has its own memory, sequencer and side logic.
    let mut frame = Circuits::new(pipeline);
    let ports = |level: u8| own_ports(pipeline, level) + unit_ports(pipeline, needs, units, level);
    let words = (1 << top) / pipeline.pes(top);
    frame.bank(Store::Channel, pipeline.channel_bits() << top, words, ports(top));
    frame_state(&mut frame, &needs.main, ports);
    for level in needs.syndromes.iter() {
        frame.codeword_check(level);
        side_control(&mut frame, level, 1);
    }
    for level in needs.branches.iter() {
        frame.test(level);
        let gates_each =
            table.memory_gates_per_bit + f64::from(units) * table.read_port_gates_per_bit;
        frame.store(Store::Candidate, 1 << level, gates_each);
        side_control(&mut frame, level, 1);
    }
    if let Some(level) = needs.parities.highest() {
        side_control(&mut frame, level, units);
        // The unit is free before the word is taken, so the word travels with its verdict.
        frame.registers(1 << level, pipeline.model.commit_cycles);
    }
    main.bill.include(&frame.bill, pipeline.model.frames_in_flight);
}

/// Starts and ends one level's check, and routes the words of its `sources` to the main unit.
fn side_control(circuits: &mut Circuits, level: u8, sources: u32) {
    circuits.add(Part::Control, 1, circuits.table.side_control_gates);
    circuits.add(Part::Control, u64::from(sources) << level, circuits.table.routing_gates_per_bit);
}

/// A level's own array is wired straight to a bank that it reads in one beat.
fn own_ports(pipeline: Pipeline, level: u8) -> f64 {
    let wired = pipeline.unit.layout == Layout::Tree && pipeline.lanes(level) == 1 << level;
    if wired { 0.0 } else { 1.0 }
}

/// The speculative units' ports on one level of the main unit's memory.
fn unit_ports(pipeline: Pipeline, needs: &Needs, units: u32, level: u8) -> f64 {
    let ports = pipeline.model.read_ports.map_or(units, |all| units.min(all - 1));
    let parity = needs.parities.highest().is_some_and(|top| level <= top);
    // A branch is decoded from the second half of its parent's LLRs.
    let branch = needs.branches.highest().is_some_and(|top| level <= top + 1);
    f64::from(ports) * (f64::from(parity) + f64::from(branch) / 2.0)
}

fn input_buffer(main: &mut Circuits) {
    let pipeline = main.pipeline;
    let Some(streaming) = pipeline.model.streaming else { return };
    let top = pipeline.graph.tree()[0].level;
    let values = u64::from(streaming.buffer_frames) << top;
    let bits = values * pipeline.channel_bits();
    main.bank(Store::InputBuffer, bits, values / pipeline.pes(top), 1.0);
}

fn speculative_unit(pipeline: Pipeline, needs: &Needs) -> Bill {
    let mut unit = Circuits::new(pipeline);
    let (table, top) = (unit.table, needs.branch.top);
    // The candidate of a single bit is a sign in the main unit's memory, and needs no decoder.
    if top > 0 {
        datapath(&mut unit, &needs.branch);
        let ports = |level: u8| 1.0 + f64::from(needs.inner_parities.contains(level));
        frame_state(&mut unit, &needs.branch, ports);
        if let Some(inner) =
            needs.branch.inner.highest().filter(|_| pipeline.model.read_ports.is_some())
        {
            // It has a shared port only for its first operation, so it copies what it reads.
            let words = (1 << inner) / pipeline.pes(inner);
            unit.bank(Store::Llr, pipeline.bits() << inner, words, ports(inner));
        }
    }
    if let Some(segment) = pipeline.graph.crc_segments().first() {
        unit.crc(top, segment.crc.bits() as u64);
    }
    for level in needs.inner_syndromes.iter() {
        unit.codeword_check(level);
        side_control(&mut unit, level, 1);
    }
    for level in needs.inner_parities.iter() {
        unit.parity(level);
        side_control(&mut unit, level, 1);
    }
    needs.parities.highest().into_iter().for_each(|level| unit.parity(level));
    // Its share of the dispatcher.
    unit.add(Part::Control, 1, table.side_control_gates);
    unit.bill
}

/// What a unit's frames share: PEs, leaves and the program.
fn datapath(circuits: &mut Circuits, work: &Workload) {
    let pipeline = circuits.pipeline;
    let leaves = work.leaves(Leaf::ALL);
    if pipeline.unit.layout == Layout::Tree {
        for level in 1..=work.top {
            let own: Vec<_> = leaves.iter().copied().filter(|it| it.1 == level).collect();
            circuits.leaves(&own, level, pipeline.lanes(level));
        }
        for level in work.inner.iter() {
            let stages = pipeline.pe_stages([level].into_iter()).fold(0, u32::max);
            circuits.pe_array(pipeline.pes(level), stages);
        }
    } else {
        let operand_bits = pipeline.lanes(work.top) * pipeline.bits();
        circuits.add(Part::Memory, operand_bits, circuits.table.operand_gates_per_bit);
        let level = work.leaf_level();
        circuits.leaves(&leaves, level, pipeline.leaf_inputs(level));
        if let Some(level) = work.inner.highest() {
            let stages = pipeline.pe_stages(work.inner.iter()).fold(0, u32::max);
            circuits.pe_array(pipeline.pes(level), stages);
        }
    }
    circuits.merges();

    // Hard decisions, and a `combine` that takes time, go through the pipeline too.
    let fused = pipeline.unit.fuses(Operation::Combine);
    let bit_lanes = pipeline.lanes(if fused { work.leaf_level() } else { work.top });
    circuits.registers(bit_lanes, pipeline.unit.pipeline_depth - 1);
    let steps = work.steps + if fused { 0 } else { work.combines };
    circuits.add(Part::Control, steps, circuits.table.program_gates_per_step);
}

/// What a unit keeps for one frame: a bank of LLRs for each level below its largest inner node,
/// the word in hand, a left sibling's word for each level, and its place in the program.
fn frame_state(circuits: &mut Circuits, work: &Workload, ports: impl Fn(u8) -> f64) {
    let Circuits { pipeline, table, .. } = *circuits;
    let inner = work.inner.highest().unwrap_or(0);
    for level in 1..inner {
        let bits = circuits.results_stored() * (pipeline.bits() << level);
        circuits.bank(Store::Llr, bits, (1 << level) / pipeline.pes(level + 1), ports(level));
    }
    circuits.store(Store::PartialSums, 1 << work.top, table.word_gates_per_bit);
    let left_gates = table.memory_gates_per_bit + table.read_port_gates_per_bit;
    circuits.store(Store::PartialSums, (1 << inner) - 1, left_gates);
    circuits.add(Part::Control, 1, table.controller_gates);
}
