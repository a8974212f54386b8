//! What a design has to work with, and how long its counted work keeps that busy.

use specsc_arch::Layout;
use specsc_bind::BoundDesign;
use specsc_cost::units_in_use;
use specsc_sim::{Cause, Tally};

use crate::PerUnit;

/// In all cores. `units` has a core's speculative units of each pool.
pub(crate) fn all_pes(bound: &BoundDesign<'_>, units: &[u32]) -> PerUnit<u64> {
    let (n, cores) = (bound.graph.tree().code().n(), u64::from(bound.hardware.cores()));
    let for_attempts = bound.attempt_units();
    let units =
        units.iter().zip(for_attempts).map(|(for_jobs, for_attempts)| for_jobs + for_attempts);
    let pools = bound.hardware.pools().zip(units);
    let speculative: u64 =
        pools.map(|(pool, units)| pool.pes_for(n) as u64 * u64::from(units)).sum();
    PerUnit { main: cores * bound.main_pes(), speculative: cores * speculative }
}

/// The cycles that the busiest resource needs for this work. The interval of frames in flight is
/// estimated from their mean latency, and a sample's error must not take it below these.
pub(crate) fn busiest_cycles(bound: &BoundDesign<'_>, tally: &Tally) -> f64 {
    let pes = all_pes(bound, &units_in_use(bound, tally));
    let has_one_stage = bound.main.keys.layout == Layout::Shared;
    let beats = if has_one_stage { tally.cycles_by_cause[Cause::Useful as usize] } else { 0 };
    let demands = [
        (beats, bound.hardware.cores().into()),
        (tally.main_work, pes.main),
        (tally.speculative_work, pes.speculative),
    ];
    let cycles = demands.map(|(work, capacity)| work as f64 / capacity.max(1) as f64);
    cycles.into_iter().fold(0.0, f64::max)
}
