//! One piece of a frame's work.

use specsc_sim::{Cycle, Outcome, Span};

/// An operation or a stall that takes time. Cycles count from the start of the frame.
#[derive(Debug, Clone, Copy)]
pub(super) struct Item {
    pub name: &'static str,
    /// The heap id and the size; a stall has none.
    pub node: Option<(u32, usize)>,
    /// When it took its unit.
    pub start: Cycle,
    /// After dispatch and any wait for a port.
    pub working_from: Cycle,
    pub end: Cycle,
    pub fate: Fate,
    pub place: Place,
    /// The cycles that it adds to the frame, if it is on the chain that decides the frame's length.
    pub decides: Cycle,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Main,
    /// On a speculative unit.
    Job,
    /// On side logic.
    Test,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Useful,
    Accepted,
    Rejected,
    /// Cancelled, accepted too late, or inside a node that an accepted word finished.
    Dropped,
    Stalled,
}

impl Fate {
    pub const ALL: [Self; 5] =
        [Self::Useful, Self::Accepted, Self::Rejected, Self::Dropped, Self::Stalled];

    pub fn of(span: &Span) -> Self {
        match span.outcome {
            Outcome::Rejected => Self::Rejected,
            Outcome::Done if !span.dropped => Self::Useful,
            Outcome::Taken if !span.dropped => Self::Accepted,
            _ => Self::Dropped,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Useful => "useful",
            Self::Accepted => "accepted",
            Self::Rejected => "rejected",
            Self::Dropped => "dropped",
            Self::Stalled => "stalled",
        }
    }
}
