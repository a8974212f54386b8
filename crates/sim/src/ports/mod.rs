//! The whole decoder, from its input port to its output port.
//!
//! [`system`] has the rules by which frames are loaded, wait for a slot, and leave in order. It is
//! told when each frame's decoding ends. Where a core decodes one frame at a time, that follows
//! from the frame's own cycles ([`timed`]). Where frames share a core's units, an event engine for
//! each core runs beside the system ([`coupled`]).

mod counts;
mod coupled;
mod output;
mod passage;
mod system;
mod timed;

pub use counts::PortCounts;
pub(crate) use coupled::Coupled;
pub use passage::{Pace, Passage};
pub(crate) use system::System;
pub use timed::{Durations, FullPace, Ports};
