//! The listener that records every operation.

use std::ops::Range;

use specsc_compiler::OpId;

use crate::event::{JobEnded, Listener};
use crate::program::{Check, Instruction, Program};
use crate::{Cause, Cycle, Outcome};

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

impl Trace {
    /// With its times counted from the cycle in which its first frame began.
    pub(crate) fn rebased(mut self) -> Self {
        let origin = self.frames.iter().map(|frame| frame.began).min().unwrap_or(0);
        for frame in &mut self.frames {
            let spans = frame.spans.iter_mut();
            let of_spans =
                spans.flat_map(|span| [&mut span.held_from, &mut span.start, &mut span.end]);
            let of_stalls =
                frame.stalls.iter_mut().flat_map(|stall| [&mut stall.start, &mut stall.end]);
            of_spans.chain(of_stalls).chain([&mut frame.began]).for_each(|cycle| *cycle -= origin);
        }
        self
    }
}

pub(crate) struct Recorder {
    trace: Trace,
    /// By slot: its frame so far.
    frames: Vec<FrameTrace>,
    /// By slot, then place: how many spans the frame had at that checkpoint.
    checkpoints: Vec<Vec<usize>>,
}

impl Recorder {
    pub fn new(program: &Program, frames: usize) -> Self {
        Self {
            trace: Trace { frames: vec![FrameTrace::default(); frames] },
            frames: vec![FrameTrace::default(); program.slots()],
            checkpoints: vec![vec![0; program.places]; program.slots()],
        }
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

    fn begin(&mut self, slot: usize, at: Cycle) {
        self.frames[slot].began = at;
    }

    fn issue(&mut self, slot: usize, instruction: &Instruction, at: Cycle) {
        let (frame, cost) = (&mut self.frames[slot], instruction.cost);
        let end = at + Cycle::from(cost.latency);
        let span = Span::new(instruction.op, Lane::Main, at, end, Outcome::Done);
        frame.spans.push(Span { beats: cost.beats, ..span });
        frame.main_nodes += u32::from(instruction.enters_node);
    }

    fn enter(&mut self, slot: usize) {
        self.frames[slot].main_nodes += 1;
    }

    fn stall(&mut self, slot: usize, cause: Cause, _level: u8, cycles: Range<Cycle>) {
        if !cycles.is_empty() {
            self.frames[slot].stalls.push(Stall { cause, start: cycles.start, end: cycles.end });
        }
    }

    fn checkpoint(&mut self, slot: usize, check: &Check, _pc: usize) {
        self.checkpoints[slot][check.place] = self.frames[slot].spans.len();
    }

    fn drop_work(&mut self, slot: usize, check: &Check, _pc: usize, undone: Range<Cycle>) {
        self.frames[slot].drop_from(self.checkpoints[slot][check.place], undone.start);
    }

    fn side_logic(&mut self, slot: usize, check: &Check, cycles: Range<Cycle>, outcome: Outcome) {
        let (op, lane) = match check.is_branch {
            true => (check.judge, Lane::Verify { level: check.level }),
            false => (check.op, Lane::Syndrome { level: check.level }),
        };
        self.frames[slot].spans.push(Span::new(op, lane, cycles.start, cycles.end, outcome));
    }

    fn job(&mut self, slot: usize, check: &Check, job: JobEnded) {
        let lane = Lane::Speculative { pool: job.pool, unit: job.unit };
        let span = Span::new(check.op, lane, job.from, job.until, job.outcome);
        let span = Span { held_from: job.held_from, beats: job.read_beats, ..span };
        self.frames[slot].spans.push(span);
    }

    fn end(&mut self, slot: usize, index: usize, at: Cycle) {
        let mut frame = std::mem::take(&mut self.frames[slot]);
        frame.cycles = at - frame.began;
        frame.spans.sort_by_key(|span| span.start);
        self.trace.frames[index] = frame;
    }
}
