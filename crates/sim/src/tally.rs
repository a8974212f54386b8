//! What is counted over frames.

use serde::{Deserialize, Serialize};

use crate::Cycle;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct FrameTiming {
    pub cycles: Cycle,
    pub main_nodes: u32,
}

/// What became of one check, counted over the frames in which its node started.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CheckCounts {
    pub taken: u64,
    /// Accepted too late to matter.
    pub unused: u64,
    pub rejected: u64,
    pub cancelled: u64,
    /// It never got a unit.
    pub skipped: u64,
}

/// Sums over frames. They are whole numbers, so tallies add up alike in any order.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    pub main_nodes: u128,
    /// In the order of [`Cause::ALL`]; they add up to the frames' cycles.
    pub cycles_by_cause: [u128; 8],
    /// By log2 of the node's size; they add up to the frames' cycles too.
    pub cycles_by_level: Vec<u128>,
    /// PE-cycles.
    pub main_work: u128,
    pub main_work_dropped: u128,
    pub speculative_work: u128,
    /// The part that did not end up in the frame's word.
    pub speculative_work_wasted: u128,
    /// Cycles for which speculative units were held, and of those, spent waiting for a port.
    pub unit_cycles: u128,
    pub unit_port_wait_cycles: u128,
    /// The most units of each pool that were in use at once.
    pub peak_units: Vec<u32>,
    /// By `CheckId`.
    pub checks: Vec<CheckCounts>,
}

impl Tally {
    /// Adds `other`, as if its frames had run `times` times.
    pub fn add(&mut self, other: &Self, times: u64) {
        fn merge<T: Default + Clone>(into: &mut Vec<T>, from: &[T], add: impl Fn(&mut T, &T)) {
            into.resize(into.len().max(from.len()), T::default());
            into.iter_mut().zip(from).for_each(|(into, from)| add(into, from));
        }
        let add = |into: &mut u128, from: &u128| *into += from * u128::from(times);
        add(&mut self.main_nodes, &other.main_nodes);
        self.cycles_by_cause
            .iter_mut()
            .zip(&other.cycles_by_cause)
            .for_each(|(into, from)| add(into, from));
        merge(&mut self.cycles_by_level, &other.cycles_by_level, add);
        add(&mut self.main_work, &other.main_work);
        add(&mut self.main_work_dropped, &other.main_work_dropped);
        add(&mut self.speculative_work, &other.speculative_work);
        add(&mut self.speculative_work_wasted, &other.speculative_work_wasted);
        add(&mut self.unit_cycles, &other.unit_cycles);
        add(&mut self.unit_port_wait_cycles, &other.unit_port_wait_cycles);
        merge(&mut self.peak_units, &other.peak_units, |into, from| *into = *from.max(into));
        merge(&mut self.checks, &other.checks, |into, from| into.add(from, times));
    }
}

impl CheckCounts {
    pub fn add(&mut self, other: &Self, times: u64) {
        self.taken += other.taken * times;
        self.unused += other.unused * times;
        self.rejected += other.rejected * times;
        self.cancelled += other.cancelled * times;
        self.skipped += other.skipped * times;
    }

    /// The share of verdicts that accepted, if there were any.
    pub fn success_rate(&self) -> Option<f64> {
        let judged = self.taken + self.unused + self.rejected;
        (judged > 0).then(|| (self.taken + self.unused) as f64 / judged as f64)
    }
}
