//! What the event engine tells its listeners.

use std::ops::Range;

use crate::program::{Check, Instruction};

pub type Cycle = u64;

/// A cycle that is not known yet.
pub(crate) const NEVER: Cycle = Cycle::MAX;

/// What one cycle of a frame on the main unit is spent on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Cause {
    /// Issuing a beat whose result is used.
    Useful,
    /// Anything inside a node that an accepted word then finished.
    Dropped,
    /// Waiting for the pipeline, extra cycles included.
    PipelineFill,
    WaitingForCandidate,
    Verifying,
    /// `commit_cycles` and `flush_cycles`.
    Control,
    WaitingForPort,
    /// The unit is issuing for another frame.
    OtherFrame,
}

impl Cause {
    pub const ALL: [Self; 8] = [
        Self::Useful,
        Self::Dropped,
        Self::PipelineFill,
        Self::WaitingForCandidate,
        Self::Verifying,
        Self::Control,
        Self::WaitingForPort,
        Self::OtherFrame,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Useful => "useful",
            Self::Dropped => "dropped",
            Self::PipelineFill => "pipeline fill",
            Self::WaitingForCandidate => "waiting for a candidate",
            Self::Verifying => "verifying",
            Self::Control => "commit and flush",
            Self::WaitingForPort => "waiting for a port",
            Self::OtherFrame => "other frames",
        }
    }
}

/// How a piece of work ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// A main-unit operation ran to its end.
    Done,
    /// The check accepted, and its word finished the node.
    Taken,
    /// The check accepted, but the node was finished some other way first.
    Unused,
    Rejected,
    /// Stopped before its end, or before its verdict.
    Cancelled,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct JobEnded {
    pub pool: u16,
    pub unit: u16,
    pub held_from: Cycle,
    /// After dispatch and any wait for a port.
    pub from: Cycle,
    pub until: Cycle,
    pub port_wait: Cycle,
    pub read_beats: u32,
    pub work: u64,
    pub outcome: Outcome,
}

/// The main unit's work is reported when it begins, and a later drop cuts it short. Side work is
/// reported once its end is known. `slot` tells the frames in flight apart.
pub(crate) trait Listener {
    /// If not, it works out the instructions that ran from those skipped, and may be spared the
    /// issue of any that no event cuts short.
    const NEEDS_EVERY_ISSUE: bool;

    fn begin(&mut self, slot: usize, at: Cycle);

    fn issue(&mut self, slot: usize, instruction: &Instruction, at: Cycle);

    /// The main unit enters a node whose first instruction is then skipped.
    fn enter(&mut self, slot: usize);

    /// An accepted word stands in for these instructions, which never start.
    fn skip(&mut self, _slot: usize, _addresses: Range<usize>) {}

    fn stall(&mut self, slot: usize, cause: Cause, level: u8, cycles: Range<Cycle>);

    /// The check's word may drop work later, and would reach back to here.
    fn checkpoint(&mut self, slot: usize, check: &Check, pc: usize);

    /// It does. `undone` is what remained of the latest operation or stall.
    fn drop_work(&mut self, slot: usize, check: &Check, pc: usize, undone: Range<Cycle>);

    /// A check's time on side logic.
    fn side_logic(&mut self, _slot: usize, _: &Check, _cycles: Range<Cycle>, _: Outcome) {}

    fn job(&mut self, slot: usize, check: &Check, job: JobEnded);

    /// The one report on each check that a frame gets to. `None`: it never got a unit.
    fn verdict(&mut self, _: &Check, _: Option<Outcome>) {}

    fn end(&mut self, slot: usize, frame: usize, at: Cycle);
}
