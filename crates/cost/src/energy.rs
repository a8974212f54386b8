//! Energy from counted activity. Memories are taken to be clock-gated.

use specsc_bind::BoundDesign;
use specsc_bind::inventory::{BuiltUnit, Element, Terms};

use crate::{Activity, Area};

/// The mean energy of a frame.
pub(crate) fn frame_pj(
    design: &BoundDesign<'_>,
    units: &[BuiltUnit],
    activity: Activity<'_>,
) -> f64 {
    let Activity { tally, frames, interval_cycles, clock_mhz } = activity;
    let prices = design.hardware.prices();
    let area = Area::of(units, &prices);
    let a_frame = |total: f64| total / frames.max(1) as f64;
    let write_fj =
        prices.of(Element::MemoryBit) * prices.of(Element::ActiveFj) + prices.of(Element::ClockFj);
    let input_bits = design.widths.channel << design.top_level();

    // A PE-cycle reads two LLRs, works on them and writes one.
    let pe_gates = prices.of(Element::PeBit) + 2.0 * prices.of(Element::ReadPortBit);
    let pe_bit_fj = pe_gates * prices.of(Element::ActiveFj) + write_fj;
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
    // A memory's accesses are those of a whole frame, so they shrink with the work that checks save.
    let whole_work: u64 = design.main.program.iter().map(|cost| u64::from(cost.work)).sum();
    let share_done = a_frame(tally.main_work as f64) / whole_work.max(1) as f64;
    let memories = units.iter().flat_map(|unit| unit.bill.memories(&prices));
    let macros_fj: f64 = memories.map(|memory| prices.of(memory.energy)).sum();

    let femtojoules = share_done * macros_fj
        + input_bits as f64 * write_fj
        + work * design.widths.internal as f64 * pe_bit_fj
        + a_frame(prices.of(checks)) * prices.of(Element::ActiveFj)
        // Buses and multiplexers toggle well beyond the gates that do the work.
        + interval_cycles * area.logic * prices.of(Element::IdleFj)
        + interval_cycles * register_bits as f64 * prices.of(Element::ClockFj)
        + interval_cycles / clock_mhz * area.total * prices.of(Element::LeakageNw);
    femtojoules / 1000.0
}
