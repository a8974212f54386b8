//! The event loop and the state that it works on.

mod dispatch;
mod main_unit;
mod queue;
mod side_work;

use std::cmp::Reverse;
use std::hint::select_unpredictable;

use specsc_compiler::CheckId;

use crate::event::{Event, Listener};
use crate::machine::{JobKind, Side};
use crate::per_slot::PerSlot;
use crate::program::{Instruction, NO_STOP};
use crate::{Cause, Cycle, Machine, Outcome};
use queue::{Due, NodeRef, Queue, Requester};
use specsc_bind::JobPlan;

/// A frame in flight.
#[derive(Clone, Default)]
struct Slot {
    /// Its place in the run. Those past the last only keep the pipeline full.
    frame: usize,
    lane: u32,
    counted: bool,
    began: Cycle,
    /// Its next instruction.
    pc: usize,
    /// When that instruction may run.
    wake: Cycle,
    /// When its latest result is complete; later than `wake` only with chaining.
    settled: Cycle,
    /// Bit l is set while its node at level l has side work to account for.
    open_levels: u32,
    /// By level: the address of that node's next action.
    stops: [u32; 32],
    blocked: Option<Blocked>,
    /// The issue stage and port that its latest operation took, and until when.
    holds: Option<(usize, Option<usize>, Cycle)>,
}

#[derive(Clone, Copy)]
struct Blocked {
    cause: Cause,
    /// When it first asked, which is its priority.
    since: Cycle,
}

/// A cycle that is not known yet.
const NEVER: Cycle = Cycle::MAX;

/// The side work of a node that the main unit is inside.
#[derive(Clone, Copy, Default)]
struct OpenNode<'a> {
    /// When the node's LLRs are complete.
    llrs_ready: Cycle,
    syndrome: Option<Check<'a>>,
    /// Indexed by `JobKind`.
    jobs: [Option<Job<'a>>; 2],
}

/// A check in one frame.
#[derive(Clone, Copy)]
struct Check<'a> {
    side: &'a Side,
    accepts: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum JobState {
    Queued,
    WaitingForPort,
    /// Its start and end are known.
    Started,
}

#[derive(Clone, Copy)]
struct Job<'a> {
    check: Check<'a>,
    plan: &'a JobPlan,
    state: JobState,
    unit: u16,
    port: Option<u16>,
    held_from: Cycle,
    /// When it could start, given a port.
    ready: Cycle,
    from: Cycle,
    until: Cycle,
    /// When the main unit had what a candidate's test needs.
    joined: Cycle,
    /// When that test ends.
    verdict_at: Cycle,
    /// The main unit has gone on with the candidate.
    taken: bool,
}

/// `ALONE` is `Machine::is_alone`, and only lets the compiler leave out what cannot happen then.
struct Engine<'a, L, const ALONE: bool> {
    machine: &'a Machine,
    program: &'a [Instruction],
    accepted: &'a [u64],
    listener: L,
    queue: Queue,
    slots: PerSlot<Slot, ALONE>,
    /// By level.
    nodes: PerSlot<[OpenNode<'a>; 32], ALONE>,
    /// When each resource is next free.
    issue_stages: [Cycle; 32],
    ports: Vec<Cycle>,
    units: Vec<Cycle>,
    /// The latest job of each unit.
    unit_jobs: Vec<(NodeRef, JobKind)>,
    waiting_jobs: Vec<(NodeRef, JobKind)>,
    frames: usize,
    frames_begun: usize,
    frames_left: usize,
}

pub(crate) fn run<L: Listener, const ALONE: bool>(
    machine: &Machine,
    accepted: &[u64],
    frames: usize,
    listener: L,
) -> L {
    assert!(frames <= 64, "a block has at most 64 frames");
    let mut engine = Engine::<L, ALONE> {
        machine,
        program: &machine.instructions,
        accepted,
        listener,
        queue: Queue::new(),
        slots: PerSlot::new(Slot::default(), machine.slots),
        nodes: PerSlot::new([OpenNode::default(); 32], machine.slots),
        issue_stages: [0; 32],
        ports: vec![0; machine.read_ports.unwrap_or(0)],
        units: vec![0; machine.units.len()],
        unit_jobs: vec![(NodeRef::default(), JobKind::Branch); machine.units.len()],
        waiting_jobs: Vec::new(),
        frames,
        frames_begun: 0,
        frames_left: frames,
    };
    for slot in (0..machine.slots).filter(|_| frames > 0) {
        engine.begin_frame(slot, 0);
        engine.request_turn(slot);
    }
    while engine.frames_left > 0 {
        let (now, due) = engine.queue.pop().expect("a frame in flight always waits for some event");
        match due {
            Due::Accept(node, source) => {
                engine.accept(node, source, now);
                if engine.slots[node.slot()].wake < engine.queue.horizon {
                    engine.run_frame(node.slot(), now);
                } else {
                    engine.request_turn(node.slot());
                }
            }
            Due::UnitFree => engine.serve_waiting_jobs(now),
            Due::Request { by: Requester::Frame(slot), .. } => engine.run_frame(slot.into(), now),
            Due::Request { by: Requester::Job(node, kind), .. } => {
                engine.read_input(node, kind, now)
            }
        }
    }
    engine.listener
}

impl NodeRef {
    fn new(slot: usize, level: u8) -> Self {
        Self { slot: slot as u8, level: Reverse(level) }
    }

    fn slot(self) -> usize {
        self.slot.into()
    }
}

impl Check<'_> {
    #[inline(always)]
    fn outcome(self, judged: bool, taken: bool) -> Outcome {
        let if_accepted = select_unpredictable(taken, Outcome::Taken, Outcome::Unused);
        let if_judged = select_unpredictable(self.accepts, if_accepted, Outcome::Rejected);
        select_unpredictable(judged, if_judged, Outcome::Cancelled)
    }
}

impl<'a, L: Listener, const ALONE: bool> Engine<'a, L, ALONE> {
    fn begin_frame(&mut self, slot: usize, now: Cycle) {
        let frame = self.frames_begun;
        self.frames_begun += 1;
        let (lane, counted) = ((frame % self.frames) as u32, frame < self.frames);
        let fresh = Slot { stops: [NO_STOP; 32], ..Slot::default() };
        self.slots[slot] =
            Slot { frame, lane, counted, began: now, wake: now, settled: now, ..fresh };
        self.emit(slot, Event::Begin { at: now });
    }

    #[inline(always)]
    fn emit(&mut self, slot: usize, event: Event) {
        if ALONE || self.slots[slot].counted {
            self.listener.on(slot, event);
        }
    }

    #[inline(always)]
    fn verdicts(&self, slot: usize) -> impl Fn(CheckId) -> bool + use<'a, L, ALONE> {
        let (accepted, lane) = (self.accepted, self.slots[slot].lane);
        move |check| accepted.get(check as usize).is_some_and(|lanes| lanes >> lane & 1 == 1)
    }

    #[inline(always)]
    fn check(&self, slot: usize, side: &'a Side) -> Check<'a> {
        Check { side, accepts: self.verdicts(slot)(side.check) }
    }

    #[inline(always)]
    fn node(&mut self, node: NodeRef) -> &mut OpenNode<'a> {
        &mut self.nodes[node.slot()][usize::from(node.level.0) % 32]
    }

    #[inline(always)]
    fn job(&mut self, node: NodeRef, kind: JobKind) -> &mut Job<'a> {
        self.node(node).jobs[kind as usize].as_mut().expect("a job's events end with it")
    }

    #[inline(always)]
    fn mark_open(&mut self, node: NodeRef) {
        self.slots[node.slot()].open_levels |= 1 << node.level.0;
    }

    #[inline(always)]
    fn mark_closed(&mut self, node: NodeRef) {
        self.slots[node.slot()].open_levels &= !(1 << node.level.0);
    }

    /// When the frame's latest result is complete, or `now` if that is later.
    #[inline(always)]
    fn settled(&self, slot: usize, now: Cycle) -> Cycle {
        if ALONE { now } else { self.slots[slot].settled.max(now) }
    }

    /// The first port that is free now, or else the cycle in which one will be.
    fn free_port(&self, now: Cycle) -> Result<Option<usize>, Cycle> {
        match self.ports.iter().position(|&free_at| free_at <= now) {
            None => self.ports.iter().min().map_or(Ok(None), |&soonest| Err(soonest)),
            free => Ok(free),
        }
    }
}
