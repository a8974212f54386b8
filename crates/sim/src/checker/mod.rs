//! An independent check of a trace. It shares no logic with the simulator: it works out each
//! operation's length from the model again, executes it on real values with the plain reference
//! decoder, and follows every value from the cycle that writes it to the cycles that read it.

mod attempts;
mod job;
mod lengths;
mod list;
mod replay;
mod resources;
mod riders;
mod unrolled;

use specsc_arch::{Hardware, Model};
use specsc_compiler::{Graph, OpId};

use crate::{Cycle, Trace};
pub use attempts::{ExpectedFrame, check_attempts};
pub use resources::check_stream;

/// The first thing in a trace that hardware could not have done.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("operation {op} reads a value in cycle {at}, before it is written")]
    EarlyRead { op: OpId, at: Cycle },
    #[error("operation {op} reads a value that nothing writes")]
    MissingInput { op: OpId },
    #[error("operation {op} does not take the cycles that the model gives it")]
    WrongLength { op: OpId },
    #[error("operation {op} starts in cycle {at}, which the model's control rules do not allow")]
    WrongStart { op: OpId, at: Cycle },
    #[error("the verdict of operation {op} is not the one that its values give")]
    WrongVerdict { op: OpId },
    #[error("{resource} is booked beyond its capacity in cycle {at}")]
    DoubleBooked { resource: String, at: Cycle },
    #[error("frame {frame} ends with the wrong word")]
    WrongWord { frame: usize },
    #[error("frame {frame} does not end in the cycle in which its word is complete")]
    WrongEnd { frame: usize },
}

/// [`check_hardware_trace`] of a model.
pub fn check_trace(
    graph: &Graph,
    model: &Model,
    trace: &Trace,
    frames: &[(&[f32], &[bool])],
) -> Result<(), Fault> {
    check_hardware_trace(graph, &model.clone().into(), trace, frames)
}

/// `frames` gives each traced frame's channel LLRs and the word that it must end with. Under a
/// schedule with `attempts` it takes first passes only: `Experiment::check_llrs` checks the rest.
pub fn check_hardware_trace(
    graph: &Graph,
    model: &Hardware,
    trace: &Trace,
    frames: &[(&[f32], &[bool])],
) -> Result<(), Fault> {
    assert_eq!(trace.frames.len(), frames.len(), "one set of LLRs for each traced frame");
    if graph.list().is_some() {
        return list::check(graph, model, trace, frames);
    }
    if model.main.logic_per_stage.is_some() {
        return unrolled::check(graph, model, trace, frames);
    }
    resources::check_bookings(graph, model, trace)?;
    for (index, (frame, (llrs, word))) in trace.frames.iter().zip(frames).enumerate() {
        let (decoded, complete_at) = replay::replay(graph, model, frame, llrs)?;
        if decoded != *word {
            return Err(Fault::WrongWord { frame: index });
        }
        if complete_at != frame.began + frame.cycles {
            return Err(Fault::WrongEnd { frame: index });
        }
    }
    Ok(())
}
