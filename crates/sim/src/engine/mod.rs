//! The event engine, which defines the timing of every design: its loop and its state.

mod dispatch;
mod main_unit;
mod queue;
mod side_work;

use specsc_compiler::CheckId;

use crate::event::Listener;
use crate::program::{Check, Program, verdicts};
use crate::{Cause, Cycle};
use dispatch::Job;
use queue::{CheckRef, Due, Queue};

/// A cycle that is not known yet.
const NEVER: Cycle = Cycle::MAX;

/// A frame in flight.
#[derive(Clone, Default)]
struct Slot {
    /// Its place in the run. Those past the last only keep the pipeline full.
    frame: usize,
    lane: usize,
    counted: bool,
    began: Cycle,
    /// Its next instruction.
    pc: usize,
    /// When that instruction may run.
    wake: Cycle,
    /// When its latest result is complete; later than `wake` only if operations overlap.
    settled: Cycle,
    blocked: Option<Blocked>,
    /// The issue stage and port that its latest operation took, and until when.
    holds: Option<(usize, Option<usize>, Cycle)>,
    /// The next to end is last.
    live: Vec<Live>,
}

#[derive(Clone, Copy)]
struct Live {
    check: CheckRef,
    start: u32,
    resume: u32,
}

#[derive(Clone, Copy)]
struct Blocked {
    cause: Cause,
    /// When it first asked, which is its priority.
    since: Cycle,
}

/// A check in one frame.
#[derive(Clone, Copy, Default)]
struct Attempt {
    /// False once it has been reported, which may be before it ends.
    open: bool,
    accepts: bool,
    /// When the LLRs that it reads are complete.
    inputs_ready: Cycle,
    /// When the main unit had what a branch's test needs.
    joined: Cycle,
    verdict_at: Cycle,
    /// The main unit has waited for its word, and goes on with it.
    awaited: bool,
    /// Of a check that needs a unit.
    job: Job,
}

/// Which frames run, and when they begin.
#[derive(Clone, Copy)]
pub(crate) enum Feed<'a> {
    /// This many, each as soon as a slot is free, and then the same again, uncounted.
    Saturating(usize),
    /// Each in a given slot and cycle.
    Given(&'a [(usize, Cycle)]),
}

impl Feed<'_> {
    pub fn frames(self) -> usize {
        match self {
            Self::Saturating(frames) => frames,
            Self::Given(begins) => begins.len(),
        }
    }
}

struct Engine<'a, L> {
    program: &'a Program,
    accepted: &'a [u64],
    listener: L,
    queue: Queue,
    /// One for every value of a `u8`, so that no look-up is checked. The first few are used.
    slots: [Slot; 256],
    /// Whether the main unit can have to wait for another frame or for a port.
    contended: bool,
    /// By slot, then place.
    attempts: Vec<Attempt>,
    /// When each resource is next free. A `tree` layout has an issue stage for each level.
    issue_stages: Vec<Cycle>,
    ports: Vec<Cycle>,
    units: Vec<Cycle>,
    /// The latest job of each unit.
    unit_jobs: Vec<CheckRef>,
    waiting_jobs: Vec<CheckRef>,
    feed: Feed<'a>,
    frames_begun: usize,
    frames_left: usize,
}

pub(crate) fn run<L: Listener>(
    program: &Program,
    accepted: &[u64],
    feed: Feed<'_>,
    listener: L,
) -> L {
    let mut engine = Engine {
        program,
        accepted,
        listener,
        queue: Queue::new(),
        slots: std::array::from_fn(|_| Slot::default()),
        contended: program.slots() > 1 || program.control.read_ports.is_some(),
        attempts: vec![Attempt::default(); program.slots() * program.places],
        issue_stages: vec![0; program.levels],
        ports: vec![0; program.control.read_ports.unwrap_or(0) as usize],
        units: vec![0; program.units.len()],
        unit_jobs: vec![CheckRef::default(); program.units.len()],
        waiting_jobs: Vec::new(),
        feed,
        frames_begun: 0,
        frames_left: feed.frames(),
    };
    for slot in 0..program.slots() {
        if feed.frames() > 0 && engine.begin_frame(slot, None) {
            engine.request_turn(slot);
        }
    }
    while engine.frames_left > 0 {
        let (now, due) = engine.queue.pop().expect("a frame in flight always waits for some event");
        match due {
            Due::Accept(check) => {
                engine.accept(check, now);
                if engine.slots[check.slot()].wake < engine.queue.horizon {
                    engine.run_frame(check.slot(), now);
                } else {
                    engine.request_turn(check.slot());
                }
            }
            Due::UnitFree => engine.serve_waiting_jobs(now),
            Due::Frame(slot) => engine.run_frame(slot.into(), now),
            Due::Read(check) => engine.read_input(check, now),
        }
    }
    engine.listener
}

impl CheckRef {
    fn slot(self) -> usize {
        self.slot.into()
    }
}

impl<'a, L: Listener> Engine<'a, L> {
    /// Begins a slot's next frame, if it has one. Its last frame, if any, `ended` in that cycle.
    fn begin_frame(&mut self, slot: usize, ended: Option<Cycle>) -> bool {
        let state = &mut self.slots[slot];
        let (frame, at) = match self.feed {
            Feed::Saturating(_) => {
                let turnaround = Cycle::from(self.program.control.turnaround_cycles);
                (self.frames_begun, ended.map_or(0, |at| at + turnaround))
            }
            Feed::Given(begins) => {
                let mut later = ended.map_or(0, |_| state.frame + 1)..begins.len();
                let Some(frame) = later.find(|&it| begins[it].0 == slot) else { return false };
                (frame, begins[frame].1.max(ended.unwrap_or(0)))
            }
        };
        self.frames_begun += 1;
        (state.frame, state.lane) = (frame, frame % self.feed.frames());
        state.counted = frame < self.feed.frames();
        (state.pc, state.began, state.wake, state.settled) = (0, at, at, at);
        (state.blocked, state.holds) = (None, None);
        self.report(slot, |to| to.begin(slot, at));
        true
    }

    /// Tells the listener, unless the frame only keeps the pipeline full.
    fn report(&mut self, slot: usize, tell: impl FnOnce(&mut L)) {
        if self.slots[slot].counted {
            tell(&mut self.listener);
        }
    }

    fn verdicts(&self, slot: usize) -> impl Fn(CheckId) -> bool + use<'a, L> {
        verdicts(self.accepted, self.slots[slot].lane)
    }

    fn check_ref(&self, slot: usize, index: u32) -> CheckRef {
        let attempt = slot * self.program.places + self.program.checks[index as usize].place;
        CheckRef { slot: slot as u8, index, attempt: attempt as u16 }
    }

    fn check(&self, which: CheckRef) -> &'a Check {
        &self.program.checks[which.index as usize]
    }

    fn attempt(&mut self, which: CheckRef) -> &mut Attempt {
        &mut self.attempts[usize::from(which.attempt)]
    }

    /// When the frame's latest result is complete, or `now` if that is later.
    fn settled(&self, slot: usize, now: Cycle) -> Cycle {
        self.slots[slot].settled.max(now)
    }

    /// The first port that is free now, or else the cycle in which one will be.
    fn free_port(&self, now: Cycle) -> Result<Option<usize>, Cycle> {
        match self.ports.iter().position(|&free_at| free_at <= now) {
            None => self.ports.iter().min().map_or(Ok(None), |&soonest| Err(soonest)),
            free => Ok(free),
        }
    }
}
