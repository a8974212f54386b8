//! What the simulator tells its listeners.

use specsc_compiler::{CheckId, OpId};

use specsc_bind::Cost;

pub type Cycle = u64;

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

/// A stretch of main-unit work that an accepted word may drop.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Scope {
    pub level: u8,
    /// The node's right child only, not the whole node.
    pub right_only: bool,
}

impl Scope {
    /// Enough for every level of the longest code.
    pub const COUNT: usize = 64;

    pub fn index(self) -> usize {
        (2 * usize::from(self.level) + usize::from(self.right_only)) % Self::COUNT
    }
}

/// Main-unit events come when they begin, and a later `Drop` cuts them short. Side work is
/// reported once its end is known.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Event {
    Begin {
        at: Cycle,
    },
    /// The main unit enters a node whose first instruction is then skipped.
    Enter,
    Issue {
        op: OpId,
        level: u8,
        at: Cycle,
        cost: Cost,
        enters_node: bool,
    },
    /// An accepted word stands in for these instructions, which never start.
    Skip {
        from: usize,
        to: usize,
    },
    Stall {
        cause: Cause,
        level: u8,
        from: Cycle,
        until: Cycle,
    },
    /// A `Drop` of this scope may follow, and would reach back to here.
    Checkpoint {
        scope: Scope,
        pc: usize,
    },
    Drop {
        scope: Scope,
        at: Cycle,
        pc: usize,
        /// Cycles of the latest operation or stall that now do not happen.
        cut_short: Cycle,
    },
    /// `syndrome` or `verify` on side logic.
    SideCheck {
        op: OpId,
        level: u8,
        is_verify: bool,
        from: Cycle,
        until: Cycle,
        outcome: Outcome,
    },
    Job(JobEnded),
    /// The one report on each check that a started node lists. `None`: it never got a unit.
    Verdict {
        check: CheckId,
        outcome: Option<Outcome>,
    },
    End {
        frame: usize,
        at: Cycle,
    },
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct JobEnded {
    pub op: OpId,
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

pub(crate) trait Listener {
    /// If not, it works out the instructions that ran from those skipped, and may be spared the
    /// `Issue` of any that no event cuts short.
    const NEEDS_EVERY_ISSUE: bool;

    /// `slot` tells the frames in flight apart.
    fn on(&mut self, slot: usize, event: Event);
}
