//! One frame's way through the decoder.

use crate::Cycle;
use crate::event::NEVER;

/// When the source offers the next frame. The output never waits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    /// At once. This gives the throughput.
    Full,
    /// Once fewer frames are inside than the cores decode at once. No frame then queues for a
    /// slot, so this gives the latency.
    Unqueued,
}

/// The cycles of a frame's steps, from the start of the run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Passage {
    /// Its first beat at the input port.
    pub entered: Cycle,
    /// The first cycle of its decoding, and the cycle in which its root is finished.
    pub began: Cycle,
    pub ended: Cycle,
    /// Its last beat at the output port.
    pub left: Cycle,
    /// From when its word can be sent, and its LLRs overwritten.
    pub(super) stored: Cycle,
    /// From when its place in the output buffer is free.
    pub(super) read_out: Cycle,
}

impl Passage {
    pub(super) fn entering(entered: Cycle) -> Self {
        Self { entered, began: NEVER, ended: NEVER, left: NEVER, stored: NEVER, read_out: NEVER }
    }

    /// From its first beat in to its last beat out.
    pub fn latency(&self) -> Cycle {
        self.left - self.entered
    }
}

/// Frames leave in bursts of up to `round`, so the time that `frames` of them take is summed over
/// that many starting points. It needs `frames + round` passages.
pub(super) fn span_sum(passages: &[Passage], frames: usize, round: usize) -> u128 {
    let spans = passages.iter().zip(&passages[frames..]).take(round);
    spans.map(|(first, last)| u128::from(last.left - first.left)).sum()
}
