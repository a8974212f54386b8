use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use specsc_sim::{AttemptCounts, Cycle, PortCounts, Tally};

/// What was counted for one design. All of it is whole numbers, so the parts of a run add up to the
/// same bytes in any order, as long as each part starts at a multiple of 64 frames.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Measurement {
    pub frames: u64,
    pub frame_errors: u64,
    pub bit_errors: u128,
    /// The sum over frames of the square of each one's bit errors.
    pub bit_error_squares: u128,
    pub mismatched_frames: u64,
    #[serde(default)]
    pub false_accepts: u64,
    /// How many frames took each number of cycles.
    pub cycles: BTreeMap<Cycle, u64>,
    pub tally: Tally,
    /// By `CheckId`: the frames in which the check would accept, whether or not it ran.
    pub would_accept: Vec<u64>,
    #[serde(default)]
    pub counters: Counters,
}

/// The counts that only some designs have.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Counters {
    /// The decoded words that passed the link's CRC. Each segment is a word.
    pub crc_passes: u64,
    pub attempts: AttemptCounts,
    /// With several frames in flight: the sample that was run from port to port.
    #[serde(skip_serializing_if = "PortCounts::is_empty")]
    pub ports: PortCounts,
    /// For given LLRs: the cycles of each frame, by its block of 64.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub cycles_in_order: BTreeMap<u64, Vec<Cycle>>,
}

impl Counters {
    fn add(&mut self, other: &Self) {
        self.crc_passes += other.crc_passes;
        self.attempts.add(&other.attempts);
        self.ports.add(&other.ports);
        self.cycles_in_order.extend(other.cycles_in_order.clone());
    }
}

impl Measurement {
    pub fn add(&mut self, other: &Self) {
        self.frames += other.frames;
        self.frame_errors += other.frame_errors;
        self.bit_errors += other.bit_errors;
        self.bit_error_squares += other.bit_error_squares;
        self.mismatched_frames += other.mismatched_frames;
        self.false_accepts += other.false_accepts;
        for (&cycles, frames) in &other.cycles {
            *self.cycles.entry(cycles).or_default() += frames;
        }
        self.tally.add(&other.tally, 1);
        self.counters.add(&other.counters);
        self.count_acceptances(other.would_accept.iter().copied());
    }

    pub(crate) fn count_acceptances(&mut self, counts: impl ExactSizeIterator<Item = u64>) {
        self.would_accept.resize(self.would_accept.len().max(counts.len()), 0);
        self.would_accept.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
    }
}
