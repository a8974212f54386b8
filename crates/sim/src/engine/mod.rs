//! The event loop and the state that it works on.

mod dispatch;
mod main_unit;
mod queue;
mod side_work;

use std::cmp::Reverse;

use specsc_compiler::CheckId;

use crate::event::{Event, Listener};
use crate::machine::{JobKind, Side};
use crate::per_slot::PerSlot;
use crate::{Cause, Cycle, Machine};
use queue::{Due, NodeRef, Queue, Requester};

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

/// The side work of a node that the main unit is inside.
#[derive(Clone, Copy, Default)]
struct OpenNode {
    site: u32,
    /// When the node's LLRs are complete.
    llrs_ready: Cycle,
    syndrome_running: bool,
    jobs: [Job; 2],
    /// When the main unit had what the candidate's test needs.
    joined: Option<Cycle>,
    /// When the test starts, once that is known.
    verify_from: Option<Cycle>,
    /// The main unit waited for the verdict, and took the candidate.
    candidate_taken: bool,
    /// The queue may hold events of this node.
    has_events: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum JobState {
    #[default]
    Absent,
    Queued,
    WaitingForPort,
    /// Its start and end are known.
    Started,
}

#[derive(Clone, Copy, Default)]
struct Job {
    state: JobState,
    unit: u16,
    port: Option<u16>,
    held_from: Cycle,
    /// When it could start, given a port.
    ready: Cycle,
    from: Cycle,
    cycles: Cycle,
}

/// `ALONE` is `Machine::is_alone`, and only lets the compiler leave out what cannot happen then.
struct Engine<'a, L, const ALONE: bool> {
    machine: &'a Machine,
    accepted: &'a [u64],
    listener: L,
    queue: Queue,
    slots: PerSlot<Slot, ALONE>,
    /// By level.
    nodes: PerSlot<[OpenNode; 32], ALONE>,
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

impl<'a, L: Listener, const ALONE: bool> Engine<'a, L, ALONE> {
    fn begin_frame(&mut self, slot: usize, now: Cycle) {
        let frame = self.frames_begun;
        self.frames_begun += 1;
        let (lane, counted) = ((frame % self.frames) as u32, frame < self.frames);
        self.slots[slot] =
            Slot { frame, lane, counted, began: now, wake: now, settled: now, ..Slot::default() };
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
    fn node(&mut self, node: NodeRef) -> &mut OpenNode {
        &mut self.nodes[node.slot()][usize::from(node.level.0) % 32]
    }

    #[inline(always)]
    fn job(&mut self, node: NodeRef, kind: JobKind) -> &mut Job {
        &mut self.node(node).jobs[kind as usize]
    }

    #[inline(always)]
    fn side(&mut self, node: NodeRef, kind: JobKind) -> &'a Side {
        let site = &self.machine.sites[self.node(node).site as usize];
        site.jobs[kind as usize].as_ref().expect("only a job that the node lists is ever launched")
    }

    #[inline(always)]
    fn schedule(&mut self, node: NodeRef, at: Cycle, due: Due) {
        self.node(node).has_events = true;
        self.queue.push(at, due);
    }

    /// The first port that is free now, or else the cycle in which one will be.
    fn free_port(&self, now: Cycle) -> Result<Option<usize>, Cycle> {
        match self.ports.iter().position(|&free_at| free_at <= now) {
            None => self.ports.iter().min().map_or(Ok(None), |&soonest| Err(soonest)),
            free => Ok(free),
        }
    }
}
