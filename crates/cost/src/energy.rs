//! Energy from counted activity. Memories are taken to be clock-gated.

use specsc_arch::{Model, Verify};
use specsc_compiler::{Check, CheckKind, Graph};
use specsc_sim::{Machine, Tally};

use crate::bill::Bill;
use crate::circuits::check_xors;
use crate::pipeline::Pipeline;

/// The mean energy of a frame.
pub(crate) fn frame_pj(
    graph: &Graph,
    model: &Model,
    machine: &Machine,
    bill: &Bill,
    tally: &Tally,
    frames: u64,
) -> f64 {
    let (pipeline, table) = (Pipeline::main(graph, model), &model.cost);
    let a_frame = |total: f64| total / frames.max(1) as f64;
    let write_fj = table.memory_gates_per_bit * table.active_fj_per_gate + table.clock_fj_per_bit;
    let input_bits = graph.tree().code().n() as u64 * pipeline.channel_bits();

    // A PE-cycle reads two LLRs, works on them and writes one.
    let pe_gates = table.pe_gates_per_bit + 2.0 * table.read_port_gates_per_bit;
    let pe_cycle_fj = pipeline.bits() as f64 * (pe_gates * table.active_fj_per_gate + write_fj);
    let work = a_frame((tally.main_work + tally.speculative_work) as f64);

    let (mut check_gates, mut runs) = (0.0, 0);
    for (check, counts) in graph.checks().iter().zip(&tally.checks) {
        // The exits within a branch are not counted, so each is charged whenever that branch is.
        if check.within.is_none() {
            runs = counts.taken + counts.unused + counts.rejected;
        }
        check_gates += runs as f64 * gates_used(pipeline, check);
    }

    let interval = machine.interval(a_frame(tally.cycles_by_cause.iter().sum::<u128>() as f64));
    let interval_us = interval / model.effective_clock_mhz();
    let femtojoules = input_bits as f64 * write_fj
        + work * pe_cycle_fj
        + a_frame(check_gates) * table.active_fj_per_gate
        + interval * bill.register_bits as f64 * table.clock_fj_per_bit
        + interval_us * bill.area.total * table.leakage_nw_per_gate;
    femtojoules / 1000.0
}

/// Gate-cycles of one check. The search of `parity` is counted as PE work.
fn gates_used(pipeline: Pipeline, check: &Check) -> f64 {
    let table = &pipeline.model.cost;
    let size = pipeline.graph.tree()[check.node].size() as u64;
    let transform = |size: u64| check_xors(size, size) as f64 * table.check_gates_per_xor;
    let child = size / 2;
    match check.kind {
        CheckKind::Syndrome | CheckKind::Parity => transform(size),
        CheckKind::Verify(Verify::Crc) => transform(child),
        CheckKind::Verify(Verify::Ideal) => 0.0,
        CheckKind::Verify(Verify::Sign) => child as f64 * table.sign_test_gates_per_bit,
        CheckKind::Verify(Verify::Margin | Verify::Distance) => {
            (child * pipeline.bits()) as f64 * table.margin_gates_per_bit
        }
    }
}
