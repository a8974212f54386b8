//! The listener that records every operation.

use specsc_compiler::OpId;

use crate::event::{Event, Listener, Scope};
use crate::{Cause, Cycle, Outcome};
use specsc_bind::Cost;

/// Where a piece of work runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Lane {
    Main,
    Speculative {
        pool: u16,
        unit: u16,
    },
    /// Side logic, by log2 of the node's size (the parent's, for `verify`).
    Syndrome {
        level: u8,
    },
    Verify {
        level: u8,
    },
}

/// One operation of the graph, in time. Those that take none have `start == end`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub op: OpId,
    pub lane: Lane,
    /// When a job took its unit, before dispatch and any wait for a port; otherwise `start`.
    pub held_from: Cycle,
    pub start: Cycle,
    /// When its result was complete, or it was cancelled.
    pub end: Cycle,
    /// Cycles from `start` in which it read the main unit's memory.
    pub beats: u32,
    pub outcome: Outcome,
    /// It lies inside a node that an accepted word then finished.
    pub dropped: bool,
}

/// Cycles in which a frame's next operation could not start.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stall {
    pub cause: Cause,
    pub start: Cycle,
    pub end: Cycle,
}

/// Times count from the start of the run, so a frame ends at `began + cycles`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct FrameTrace {
    pub began: Cycle,
    pub cycles: Cycle,
    pub main_nodes: u32,
    /// By start; the main unit's are in program order.
    pub spans: Vec<Span>,
    pub stalls: Vec<Stall>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Trace {
    pub frames: Vec<FrameTrace>,
}

pub(crate) struct Recorder {
    trace: Trace,
    /// For each slot: its frame so far, and how many spans it had at each checkpoint.
    slots: Vec<(FrameTrace, [usize; Scope::COUNT])>,
}

impl Recorder {
    pub fn new(slots: usize, frames: usize) -> Self {
        let trace = Trace { frames: vec![FrameTrace::default(); frames] };
        Self { trace, slots: vec![(FrameTrace::default(), [0; Scope::COUNT]); slots] }
    }

    pub fn finish(self) -> Trace {
        self.trace
    }
}

impl Span {
    fn new(op: OpId, lane: Lane, start: Cycle, end: Cycle, outcome: Outcome) -> Self {
        Self { op, lane, held_from: start, start, end, beats: 0, outcome, dropped: false }
    }
}

impl FrameTrace {
    fn drop_from(&mut self, first_span: usize, at: Cycle) {
        for span in &mut self.spans[first_span..] {
            span.dropped = true;
            if span.end > at {
                (span.end, span.outcome) = (at, Outcome::Cancelled);
                span.beats = span.beats.min((at - span.start) as u32);
            }
        }
        while self.stalls.pop_if(|stall| stall.start >= at).is_some() {}
        if let Some(stall) = self.stalls.last_mut() {
            stall.end = stall.end.min(at);
        }
    }
}

impl Listener for Recorder {
    const NEEDS_EVERY_ISSUE: bool = true;

    fn on(&mut self, slot: usize, event: Event) {
        let (frame, checkpoints) = &mut self.slots[slot];
        match event {
            Event::Begin { at } => frame.began = at,
            Event::Enter => frame.main_nodes += 1,
            Event::Issue { op, at, cost: Cost { beats, latency, .. }, enters_node, .. } => {
                frame.main_nodes += u32::from(enters_node);
                frame.spans.push(Span {
                    beats,
                    ..Span::new(op, Lane::Main, at, at + Cycle::from(latency), Outcome::Done)
                });
            }
            Event::Stall { cause, from, until, .. } if until > from => {
                frame.stalls.push(Stall { cause, start: from, end: until })
            }
            Event::Stall { .. } | Event::Skip { .. } | Event::Verdict { .. } => {}
            Event::Checkpoint { scope, .. } => checkpoints[scope.index()] = frame.spans.len(),
            Event::Drop { scope, at, .. } => frame.drop_from(checkpoints[scope.index()], at),
            Event::SideCheck { op, level, is_verify, from, until, outcome } => {
                let lane =
                    if is_verify { Lane::Verify { level } } else { Lane::Syndrome { level } };
                frame.spans.push(Span::new(op, lane, from, until, outcome));
            }
            Event::Job(job) => {
                let span = Span::new(
                    job.op,
                    Lane::Speculative { pool: job.pool, unit: job.unit },
                    job.from,
                    job.until,
                    job.outcome,
                );
                frame.spans.push(Span { held_from: job.held_from, beats: job.read_beats, ..span });
            }
            Event::End { frame: index, at } => {
                frame.cycles = at - frame.began;
                frame.spans.sort_by_key(|span| span.start);
                self.trace.frames[index] = std::mem::take(frame);
            }
        }
    }
}
