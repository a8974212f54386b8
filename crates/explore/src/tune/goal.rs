//! What a schedule costs beyond its cycles: its clock and its area.

use serde::Serialize;
use specsc_bind::BoundDesign;
use specsc_cost::{Area, clock_mhz};

/// What the search minimizes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    Cycles,
    /// Cycles times the period of the schedule's own clock.
    Time,
    /// The time between two frames at the ports, times area: the inverse of throughput per area.
    TimeAndArea,
}

/// One schedule on the model's target.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Priced {
    pub schedule: String,
    pub clock_mhz: f64,
    pub area: Area,
    /// On the held-out frames at the tuned Eb/N0.
    pub mean_ns: f64,
    /// Coded, with loading counted.
    pub port_mbps: f64,
}

fn area(design: &BoundDesign<'_>) -> Area {
    Area::of(&design.inventory(&design.most_units()), &design.hardware.prices())
}

impl Goal {
    /// What one cycle of a design counts for. Whole, so that costs compare exactly.
    pub(super) fn weight(self, design: &BoundDesign<'_>, mean_cycles: f64) -> u128 {
        let period_fs = || 1e9 / clock_mhz(design);
        match self {
            Self::Cycles => 1,
            Self::Time => period_fs() as u128,
            Self::TimeAndArea => {
                let with_loading = design.port_cycles(mean_cycles) / mean_cycles.max(1.0);
                (period_fs() * with_loading * area(design).total) as u128
            }
        }
    }
}

impl Priced {
    pub(super) fn new(design: &BoundDesign<'_>, mean_cycles: f64) -> Self {
        let clock_mhz = clock_mhz(design);
        Self {
            schedule: design.graph.algorithm().name.clone(),
            clock_mhz,
            area: area(design),
            mean_ns: 1000.0 * mean_cycles / clock_mhz,
            port_mbps: design.graph.tree().code().n() as f64 * clock_mhz
                / design.port_cycles(mean_cycles),
        }
    }
}
