//! Memory, area, clock and energy estimates of a polar decoder.
//!
//! A bound design is a tree of blocks. This crate sums their prices, and finds the slowest stage.

mod area;
mod bill;
mod energy;
pub mod fit;
mod prices;
mod released;
mod storage;
mod trust;

use serde::{Deserialize, Serialize};
use specsc_bind::BoundDesign;
use specsc_bind::inventory::BuiltUnit;
use specsc_sim::Tally;

pub use area::{Area, BlockArea, macro_gates};
pub use bill::{AreaGates, MemoryBits, UnitMemory};
pub use prices::{Path, area_of, area_terms, slowest_path};
pub use released::{area, built_units, critical_path, estimate, most_units, paths};
pub use specsc_bind::inventory::Part;

/// Plumbing between the crates of this workspace. It may change in any version.
#[doc(hidden)]
pub mod internal {
    pub use crate::prices::slowest_stage;
    pub use crate::storage::{MemoryEstimate, ModuleBits};
    pub use crate::trust::beyond_checked;
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub memory_bits: MemoryBits,
    pub area_gates: AreaGates,
    /// For each payload bit.
    pub energy_pj_per_bit: f64,
}

/// What a decoder did over some frames.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Activity<'a> {
    pub tally: &'a Tally,
    pub frames: u64,
    /// Mean cycles between two finished frames.
    pub interval_cycles: f64,
    pub clock_mhz: f64,
}

impl<'a> Activity<'a> {
    pub fn new(tally: &'a Tally, frames: u64, interval_cycles: f64, clock_mhz: f64) -> Self {
        Self { tally, frames, interval_cycles, clock_mhz }
    }
}

/// The units of each pool that are built, where `unlimited` is the most that were in use at once.
pub fn units_in_use(design: &BoundDesign<'_>, tally: &Tally) -> Vec<u32> {
    design.built_units(|pool| tally.peak_units.get(pool).copied().unwrap_or(0))
}

/// The clock that the model states, or on a target or without one, the estimated clock.
pub fn clock_mhz(design: &BoundDesign<'_>) -> f64 {
    let estimated = || 1000.0 / slowest_path(design, &design.hardware.prices()).delay_ns;
    design.stated_clock.as_ref().map_or_else(estimated, |clock| clock.mhz)
}

impl Estimate {
    /// `units`: the speculative units that are built, for each pool.
    pub fn of(design: &BoundDesign<'_>, units: &[u32], activity: Activity<'_>) -> Self {
        Self::of_units(design, &design.inventory(units), activity)
    }

    /// [`Estimate::of`], from the design's inventory.
    #[doc(hidden)]
    pub fn of_units(design: &BoundDesign<'_>, units: &[BuiltUnit], activity: Activity<'_>) -> Self {
        let area_gates = area_of(units, &design.hardware.prices());
        let energy_pj = energy::frame_pj(design, units, activity);
        Self {
            energy_pj_per_bit: energy_pj / design.graph.payload_bits() as f64,
            memory_bits: MemoryBits::of(units),
            area_gates,
        }
    }
}
