//! What is counted at the ports of cores with several frames in flight.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::Cycle;

/// Sums over the frames that were run from port to port. They are whole numbers, so they add up
/// alike in any order.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PortCounts {
    pub frames: u64,
    /// At full pace: the cycles in which they passed, times the frames that are decoded at once.
    pub span: u128,
    /// At full pace: their cycles from port to port.
    pub full_latency: u128,
    /// Unqueued: how many took each number of cycles from port to port.
    pub latency: BTreeMap<Cycle, u64>,
}

impl PortCounts {
    pub fn is_empty(&self) -> bool {
        self.frames == 0
    }

    pub fn add(&mut self, other: &Self) {
        self.frames += other.frames;
        self.span += other.span;
        self.full_latency += other.full_latency;
        for (&cycles, frames) in &other.latency {
            *self.latency.entry(cycles).or_default() += frames;
        }
    }
}
