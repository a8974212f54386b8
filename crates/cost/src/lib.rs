//! Memory, area, clock and energy estimates of a polar decoder.
//!
//! The circuits are those of the generated Verilog, counted by formula and priced by the model's
//! [`specsc_arch::CostTable`]. Only what the schedule uses is counted.

mod bill;
mod circuits;
mod clock;
mod decoder;
mod energy;
mod needs;
mod pipeline;
mod unrolled;

use serde::{Deserialize, Serialize};
use specsc_arch::{Model, Units};
use specsc_compiler::{CheckKind, Graph};
use specsc_sim::{Machine, Tally};

pub use bill::{AreaGates, MemoryBits, Part, UnitMemory};
pub use clock::{Path, critical_path, paths};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub memory_bits: MemoryBits,
    pub area_gates: AreaGates,
    /// For each payload bit.
    pub energy_pj_per_bit: f64,
}

/// For each pool: 0 if the schedule needs no unit, the tally's peak for `unlimited`, else the count.
pub fn built_units(graph: &Graph, model: &Model, tally: &Tally) -> Vec<u32> {
    units(graph, model, |pool| tally.peak_units.get(pool).copied().unwrap_or(0))
}

/// Like [`built_units`], but `unlimited` is a unit for every job that could ever run at once, as in
/// the generated Verilog.
pub fn most_units(graph: &Graph, model: &Model) -> Vec<u32> {
    let needs = needs::Needs::of(graph);
    let most_jobs = (needs.parities.count() + needs.branches.count()) * model.frames_in_flight;
    units(graph, model, |_| most_jobs)
}

fn units(graph: &Graph, model: &Model, unlimited: impl Fn(usize) -> u32) -> Vec<u32> {
    let needed = graph.checks().iter().any(|check| check.kind != CheckKind::Syndrome);
    let built = model.pools().enumerate().map(|(index, pool)| match pool.units {
        _ if !needed => 0,
        Some(Units::Count(count)) => count,
        _ => unlimited(index),
    });
    built.collect()
}

/// The area alone, which needs no frames. `units` is as for [`estimate`].
pub fn area(graph: &Graph, model: &Model, machine: &Machine, units: &[u32]) -> AreaGates {
    decoder::build(graph, model, machine, units).bill.area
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
    let decoder = decoder::build(graph, model, machine, units);
    let energy_pj = energy::frame_pj(graph, model, machine, &decoder.bill, tally, frames);
    Estimate {
        energy_pj_per_bit: energy_pj / graph.payload_bits() as f64,
        memory_bits: decoder.memory_bits(),
        area_gates: decoder.bill.area,
    }
}
