//! Memory, area and energy estimates of a polar decoder.

use serde::{Deserialize, Serialize};
use specsc_arch::{Leaf, LlrFormat, Model, Units};
use specsc_compiler::{CheckKind, Graph, NodeKind};
use specsc_sim::{Machine, Tally};

/// Stored bits, over all units and frames in flight.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct MemoryBits {
    pub channel: u64,
    pub llr: u64,
    pub partial_sums: u64,
    pub candidate: u64,
    pub input_buffer: u64,
    pub total: u64,
}

/// Area in gate equivalents.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct AreaGates {
    pub pes: f64,
    pub leaves: f64,
    pub tests: f64,
    pub exits: f64,
    pub memory: f64,
    pub pipeline_registers: f64,
    pub control: f64,
    pub total: f64,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub memory_bits: MemoryBits,
    pub area_gates: AreaGates,
    /// For each payload bit.
    pub energy_pj_per_bit: f64,
}

/// For each pool: 0 if the schedule needs no unit, the tally's peak for `unlimited`, else the count.
pub fn built_units(graph: &Graph, model: &Model, tally: &Tally) -> Vec<u32> {
    let needed = graph.checks().iter().any(|check| check.kind != CheckKind::Syndrome);
    let built = model.pools().enumerate().map(|(index, pool)| match pool.units {
        _ if !needed => 0,
        Some(Units::Count(count)) => count,
        _ => tally.peak_units.get(index).copied().unwrap_or(0),
    });
    built.collect()
}

/// `units`: speculative units that are built, for each of `model.pools()`.
pub fn estimate(
    graph: &Graph,
    model: &Model,
    machine: &Machine,
    units: &[u32],
    tally: &Tally,
    frames: u64,
) -> Estimate {
    let (table, tree) = (&model.cost, graph.tree());
    let n = tree.code().n() as u64;
    let (channel_bits, bits) = match model.llr {
        LlrFormat::Float => (32, 32),
        LlrFormat::Fixed(it) => (u64::from(it.channel_bits), u64::from(it.internal_bits)),
    };
    let slots = u64::from(model.frames_in_flight);
    let branch_units = units.iter().map(|&count| u64::from(count)).sum::<u64>()
        * u64::from(graph.schedule().test().is_some());
    let mut memory = MemoryBits {
        channel: slots * n * channel_bits,
        llr: (slots + branch_units) * (n - 1) * bits,
        partial_sums: slots * n + branch_units * n / 2,
        candidate: slots * (n - 1) * branch_units.min(1),
        input_buffer: model.streaming.map_or(0, |it| it.buffer_frames.into()) * n * channel_bits,
        total: 0,
    };
    memory.total =
        memory.channel + memory.llr + memory.partial_sums + memory.candidate + memory.input_buffer;

    let pools = || model.pools().zip(units);
    let pool_pes = pools().map(|(pool, &count)| pool.pes_for(n as usize) as u64 * u64::from(count));
    let lane_bits = ((machine.main_pes() + pool_pes.sum::<u64>()) * bits) as f64;
    let has_trees = tree
        .nodes()
        .iter()
        .any(|it| matches!(it.kind, NodeKind::Leaf(leaf) if !matches!(leaf, Leaf::R0 | Leaf::R1)));
    let side = |verify: bool| {
        let mut checks = graph.checks().iter();
        let used = checks.any(|it| matches!(it.kind, CheckKind::Verify(_)) == verify);
        (u64::from(used) * slots * 2 * n) as f64 * table.bit_gates
    };
    let trees = table.adder_gates_per_bit + table.comparator_gates_per_bit;
    let controllers = f64::from(1 + units.iter().sum::<u32>());
    let mut area = AreaGates {
        pes: lane_bits * table.pe_gates_per_bit,
        leaves: if has_trees { 2.0 * lane_bits * trees } else { 0.0 },
        tests: side(true),
        exits: side(false),
        memory: memory.total as f64 * (table.memory_gates_per_bit + table.read_port_gates_per_bit),
        pipeline_registers: lane_bits
            * f64::from(model.main.pipeline_depth - 1)
            * table.register_gates_per_bit,
        control: controllers
            * (table.controller_gates + graph.op_count() as f64 * table.program_gates_per_step),
        total: 0.0,
    };
    area.total = area.pes
        + area.leaves
        + area.tests
        + area.exits
        + area.memory
        + area.pipeline_registers
        + area.control;

    let work = (tally.main_work + tally.speculative_work) as f64;
    let gates = bits as f64 * (table.pe_gates_per_bit + 3.0 * table.memory_gates_per_bit);
    let payload = (frames as f64 * graph.payload_bits() as f64).max(1.0);
    let energy_pj_per_bit = work * gates * table.active_fj_per_gate / 1000.0 / payload;
    Estimate { memory_bits: memory, area_gates: area, energy_pj_per_bit }
}
