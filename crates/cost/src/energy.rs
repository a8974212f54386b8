//! Energy from counted activity. Memories are taken to be clock-gated.

use specsc_bind::BoundDesign;
use specsc_bind::inventory::{BuiltUnit, Terms};

use crate::Activity;
use crate::prices::priced;

/// The mean energy of a frame, in a decoder of `gates`.
pub(crate) fn frame_pj(
    design: &BoundDesign<'_>,
    units: &[BuiltUnit],
    gates: f64,
    activity: Activity<'_>,
) -> f64 {
    let Activity { tally, frames, interval_cycles, clock_mhz } = activity;
    let table = &design.hardware.cost;
    let a_frame = |total: f64| total / frames.max(1) as f64;
    let write_fj = table.memory_gates_per_bit * table.active_fj_per_gate + table.clock_fj_per_bit;
    let input_bits = design.widths.channel << design.top_level();

    // A PE-cycle reads two LLRs, works on them and writes one.
    let pe_gates = table.pe_gates_per_bit + 2.0 * table.read_port_gates_per_bit;
    let pe_bit_fj = pe_gates * table.active_fj_per_gate + write_fj;
    let work = a_frame((tally.main_work + tally.speculative_work) as f64);

    let (mut checks, mut runs) = (Terms::ZERO, 0);
    for (check, counts) in design.graph.checks().iter().zip(&tally.checks) {
        // The exits within a branch are not counted, so each is charged whenever that branch is.
        if check.within.is_none() {
            runs = counts.taken + counts.unused + counts.rejected;
        }
        checks += design.check_activity(check) * runs as f64;
    }

    let register_bits: u64 =
        units.iter().map(|it| it.bill.register_bits * u64::from(it.count)).sum();
    let femtojoules = input_bits as f64 * write_fj
        + work * design.widths.internal as f64 * pe_bit_fj
        + a_frame(priced(checks, table)) * table.active_fj_per_gate
        + interval_cycles * register_bits as f64 * table.clock_fj_per_bit
        + interval_cycles / clock_mhz * gates * table.leakage_nw_per_gate;
    femtojoules / 1000.0
}
