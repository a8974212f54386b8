//! The event engine, which defines the timing of every design: its loop and its state.

mod arbitration;
mod dispatch;
mod feed;
mod main_unit;
mod queue;
mod side_work;
mod stage;

use specsc_compiler::CheckId;

use crate::event::{Listener, NEVER};
use crate::program::{Check, Program, verdicts};
use crate::{Cause, Cycle};
use dispatch::Job;
pub(crate) use feed::Saturating;
use queue::{CheckRef, Due, Queue};
use stage::Stage;

#[derive(Clone, Copy, Default)]
pub(crate) struct Frame {
    /// Its place in the run.
    pub number: usize,
    /// Its bit in the verdicts.
    pub lane: usize,
    /// Its place among those that the listener hears of. The others only keep the slots full.
    pub counted: Option<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct Ended {
    pub frame: Frame,
    pub slot: usize,
    pub began: Cycle,
    pub at: Cycle,
}

/// A frame in flight.
#[derive(Clone, Default)]
struct Slot {
    frame: Frame,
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

/// One core. Its caller begins frames, and asks for the next that ends.
pub(crate) struct Engine<'a, L> {
    program: &'a Program,
    accepted: &'a [u64],
    pub listener: L,
    queue: Queue,
    /// One for every value of a `u8`, so that no look-up is checked. The first few are used.
    slots: [Slot; 256],
    /// Whether the main unit can have to wait for another frame or for a port.
    contended: bool,
    /// By slot, then place.
    attempts: Vec<Attempt>,
    /// A `tree` layout has one for each level.
    issue_stages: Vec<Stage>,
    /// When each resource is next free. Without jobs, ports never run short, and are left out.
    ports: Vec<Cycle>,
    units: Vec<Cycle>,
    /// The latest job of each unit.
    unit_jobs: Vec<CheckRef>,
    waiting_jobs: Vec<CheckRef>,
    /// Nothing is run in this cycle or later, since the caller may yet begin a frame in it.
    until: Cycle,
    ended: Option<Ended>,
}

impl CheckRef {
    fn slot(self) -> usize {
        self.slot.into()
    }
}

impl<'a, L: Listener> Engine<'a, L> {
    pub fn new(program: &'a Program, accepted: &'a [u64], listener: L) -> Self {
        let ports = program.control.read_ports.filter(|_| program.shares_ports());
        Self {
            program,
            accepted,
            listener,
            queue: Queue::new(),
            slots: std::array::from_fn(|_| Slot::default()),
            contended: program.slots() > 1 || ports.is_some(),
            attempts: vec![Attempt::default(); program.slots() * program.places],
            issue_stages: vec![Stage::default(); program.levels],
            ports: vec![0; ports.unwrap_or(0) as usize],
            units: vec![0; program.units.len()],
            unit_jobs: vec![CheckRef::default(); program.units.len()],
            waiting_jobs: Vec::new(),
            until: NEVER,
            ended: None,
        }
    }

    /// Begins a frame in a free slot, in a cycle that the engine has not passed.
    pub fn begin(&mut self, slot: usize, frame: Frame, at: Cycle) {
        let state = &mut self.slots[slot];
        (state.frame, state.pc, state.began, state.wake, state.settled) = (frame, 0, at, at, at);
        (state.blocked, state.holds) = (None, None);
        self.report(slot, |to| to.begin(slot, at));
        self.request_turn(slot);
    }

    /// [`NEVER`] if no frame is in flight.
    pub fn next_event(&self) -> Cycle {
        self.queue.horizon
    }

    /// Runs until a frame ends. `None` if none does before cycle `until`.
    pub fn next_end(&mut self, until: Cycle) -> Option<Ended> {
        self.until = until;
        while self.ended.is_none() && self.queue.horizon < until {
            let (now, due) = self.queue.pop()?;
            match due {
                Due::Accept(check) => {
                    self.accept(check, now);
                    if self.slots[check.slot()].wake < self.queue.horizon {
                        self.run_frame(check.slot(), now);
                    } else {
                        self.request_turn(check.slot());
                    }
                }
                Due::UnitFree => self.serve_waiting_jobs(now),
                Due::Frame(slot) => self.run_frame(slot.into(), now),
                Due::Read(check) => self.read_input(check, now),
            }
        }
        self.ended.take()
    }

    /// Tells the listener, unless the frame only keeps the pipeline full.
    fn report(&mut self, slot: usize, tell: impl FnOnce(&mut L)) {
        if self.slots[slot].frame.counted.is_some() {
            tell(&mut self.listener);
        }
    }

    fn verdicts(&self, slot: usize) -> impl Fn(CheckId) -> bool + use<'a, L> {
        verdicts(self.accepted, self.slots[slot].frame.lane)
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
