//! The simulator of a polar decoder, and its trace checker.
//!
//! A [`Machine`] is a graph on a model. Its event engine replays the decoder's verdicts, and a
//! [`Tally`] and a [`Trace`] are what two listeners make of the events. Its lane engine gets the
//! same tally for 64 frames at once, on the designs that allow it.

mod attempts;
mod checker;
mod engine;
mod event;
mod kept;
mod lanes;
mod machine;
mod ports;
mod program;
mod stream;
mod tallier;
mod tally;
mod trace;

pub use attempts::AttemptCounts;
pub use checker::{Fault, check_hardware_trace, check_stream, check_trace};
pub use event::{Cause, Cycle, Outcome};
pub use machine::Machine;
pub use ports::PortCounts;
pub use stream::{Stream, StreamResult, StreamedFrame};
pub use tally::{CheckCounts, FrameTiming, Tally};
pub use trace::{FrameTrace, Lane, Span, Stall, Trace};

/// Plumbing between the crates of this workspace. It may change in any version.
#[doc(hidden)]
pub mod internal {
    pub use crate::attempts::{AttemptBlock, AttemptMachine, AttemptTrace, TracedAttempt, flatten};
    pub use crate::checker::{ExpectedFrame, check_attempts};
    pub use crate::ports::{Durations, FullPace, Pace, Passage, Ports};
}
