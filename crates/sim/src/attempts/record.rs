//! Traces of frames with several attempts.

use specsc_attempts::Attempt;
use specsc_bind::internal::Host;
use specsc_compiler::{Graph, OpId};

use super::plan::{Planned, Program, is_same_round, round_cycles};
use super::{AttemptBlock, AttemptMachine};
use crate::{Cause, Cycle, FrameTiming, FrameTrace, Lane, Outcome, Span, Stall, Trace};

/// One frame's attempts, in order. Times count from its start.
#[derive(Debug, Clone, PartialEq)]
pub struct AttemptTrace {
    pub attempts: Vec<TracedAttempt>,
    pub cycles: Cycle,
}

#[derive(Debug, Clone, PartialEq)]
pub struct TracedAttempt {
    pub attempt: Attempt,
    pub host: Host,
    /// Whether it is the list of an adaptive design.
    pub is_list: bool,
    /// If not, it is cancelled where the frame ends.
    pub is_needed: bool,
    /// When it took its unit.
    pub began: Cycle,
    /// Whole, even if it was cancelled.
    pub pass: FrameTrace,
    pub judged: Cycle,
}

impl AttemptMachine {
    /// What [`AttemptMachine::run`] counts. `first_passes` is the main machine's trace of the block.
    pub fn trace(&self, block: AttemptBlock<'_>, first_passes: Trace) -> Vec<AttemptTrace> {
        let mut plans: Vec<_> = block.frames.iter().map(|frame| self.plan(block, frame)).collect();
        for (plan, first) in plans.iter_mut().zip(first_passes.frames) {
            plan[0].timing = FrameTiming { cycles: first.cycles, main_nodes: first.main_nodes };
            plan[0].trace = Some(first);
        }
        self.time_passes(block, &mut plans, true);
        plans.iter_mut().map(|plan| frame_trace(plan)).collect()
    }
}

fn frame_trace(plan: &mut [Planned<'_>]) -> AttemptTrace {
    let (mut attempts, mut began) = (Vec::new(), 0);
    for round in plan.chunk_by_mut(is_same_round) {
        let cycles = round_cycles(round);
        attempts.extend(round.iter_mut().map(|planned| TracedAttempt {
            attempt: planned.attempt(),
            host: planned.host,
            is_list: planned.program == Program::List,
            is_needed: planned.is_needed,
            began,
            pass: moved(planned.trace.take().expect("every pass is traced"), began + planned.lead),
            judged: began + planned.cycles(),
        }));
        began += cycles;
    }
    AttemptTrace { attempts, cycles: began }
}

fn moved(mut frame: FrameTrace, to: Cycle) -> FrameTrace {
    let from = std::mem::replace(&mut frame.began, to);
    let of_spans = frame
        .spans
        .iter_mut()
        .flat_map(|span| [&mut span.held_from, &mut span.start, &mut span.end]);
    let of_stalls = frame.stalls.iter_mut().flat_map(|stall| [&mut stall.start, &mut stall.end]);
    of_spans.chain(of_stalls).for_each(|cycle| *cycle = *cycle - from + to);
    frame
}

/// The same as plain traces. Each frame begins where `first_passes` has it, later by what the
/// attempts of the frames before it have added.
///
/// A list's operations are numbered after the graph's. Another slot or core shows as a speculative
/// unit of a pool after the model's `pools`, without its side work.
pub fn flatten(
    graph: &Graph,
    pools: usize,
    frames: &[AttemptTrace],
    first_passes: &Trace,
) -> Trace {
    let mut delay = 0;
    let flat = frames.iter().zip(&first_passes.frames).map(|(frame, first)| {
        let flat = moved(flatten_frame(graph, pools as u16, frame), first.began + delay);
        delay += frame.cycles.saturating_sub(first.cycles);
        flat
    });
    Trace { frames: flat.collect() }
}

fn flatten_frame(graph: &Graph, pools: u16, frame: &AttemptTrace) -> FrameTrace {
    let mut flat = FrameTrace { cycles: frame.cycles, ..FrameTrace::default() };
    let on_main: Vec<&TracedAttempt> =
        frame.attempts.iter().filter(|traced| traced.host == Host::Main).collect();
    for (index, traced) in on_main.iter().enumerate() {
        let (pass, round_end) =
            (&traced.pass, on_main.get(index + 1).map_or(frame.cycles, |next| next.began));
        let first_op = if traced.is_list { graph.op_count() as OpId } else { 0 };
        flat.spans.extend(pass.spans.iter().map(|span| Span { op: span.op + first_op, ..*span }));
        flat.main_nodes += pass.main_nodes;
        let stall = |cause, start, end| (start < end).then_some(Stall { cause, start, end });
        flat.stalls.extend(stall(Cause::Control, traced.began, pass.began));
        flat.stalls.extend(&pass.stalls);
        flat.stalls.extend(stall(Cause::Verifying, pass.began + pass.cycles, traced.judged));
        flat.stalls.extend(stall(Cause::WaitingForCandidate, traced.judged, round_end));
    }
    for traced in &frame.attempts {
        let lane = match traced.host {
            Host::Main => continue,
            Host::Unit { pool, unit } => Lane::Speculative { pool, unit },
            Host::Slot(unit) | Host::Core(unit) => Lane::Speculative { pool: pools, unit },
        };
        let ran = traced
            .pass
            .spans
            .iter()
            .filter(|span| span.lane == Lane::Main && span.start < frame.cycles);
        flat.spans.extend(ran.map(|span| Span {
            lane,
            end: span.end.min(frame.cycles),
            outcome: if span.end > frame.cycles { Outcome::Cancelled } else { span.outcome },
            dropped: span.dropped || !traced.is_needed,
            ..*span
        }));
    }
    flat.spans.sort_by_key(|span| span.start);
    flat
}
