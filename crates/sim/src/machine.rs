//! A design that is ready to be run many times.

use std::sync::OnceLock;

use specsc_arch::{Invalid, Model};
use specsc_bind::internal::PortTiming;
use specsc_bind::{BoundDesign, bind};
use specsc_compiler::Graph;
use specsc_decoder::{BLOCK_FRAMES, Verdicts};

use crate::engine::{Engine, Saturating};
use crate::ports::{Coupled, Pace, Passage, PortCounts, Ports};
use crate::program::Program;
use crate::tallier::Tallier;
use crate::trace::Recorder;
use crate::{CheckCounts, Cycle, FrameTiming, Tally, Trace, lanes};

/// Rounds of frames before the counted ones. At the ports, the buffers need two to fill.
const WARM_UP_ROUNDS: usize = 1;
const PORT_WARM_UP_ROUNDS: usize = 4;
/// Like frames slide slowly into a pattern that repeats. They are run only once, and can take longer.
const STATIC_WARM_UP_FRAMES: usize = 64;

pub struct Machine {
    program: Program,
    /// Made at the first run, since many machines are only asked for a bound or a trace.
    lane_plan: OnceLock<Option<lanes::Plan>>,
    main_pes: u64,
    ports: PortTiming,
}

impl Machine {
    /// [`Machine::of`] a graph on a model. The error's path is a key of the model.
    pub fn new(graph: &Graph, model: &Model) -> Result<Self, Invalid> {
        Ok(Self::of(&bind(graph, &model.clone().into())?))
    }

    pub fn of(design: &BoundDesign<'_>) -> Self {
        Self {
            program: Program::of(design),
            lane_plan: OnceLock::new(),
            main_pes: design.main_pes(),
            ports: design.port_timing(),
        }
    }

    /// Runs the frames in the first `frames` lanes, adds them to `tally`, and writes each one's
    /// timing to `timings`. With several frames in flight the first start together, and the slots are
    /// kept full to the end, by running the same frames again uncounted. Empty verdicts reject every check.
    pub fn run(&self, verdicts: &Verdicts, tally: &mut Tally, timings: &mut [FrameTiming]) {
        let Some(plan) = self.lane_plan() else { return self.run_events(verdicts, tally, timings) };
        self.prepare(tally, timings.len());
        let (program, accepted) = (&self.program, &verdicts.accepted[..]);
        lanes::Block { program, plan, accepted, tally, timings }.run();
    }

    /// [`Machine::run`] on the event engine, whatever the design. The results are the same.
    pub fn run_events(&self, verdicts: &Verdicts, tally: &mut Tally, timings: &mut [FrameTiming]) {
        self.count(verdicts, self.at_once(timings.len()), tally, timings);
    }

    /// [`Machine::run`] in the steady state of a core that never waits for its ports: with several
    /// frames in flight, the slots are full before the first counted frame too.
    pub fn run_steady(&self, verdicts: &Verdicts, tally: &mut Tally, timings: &mut [FrameTiming]) {
        match self.program.slots() {
            1 => self.run(verdicts, tally, timings),
            _ => self.count(verdicts, self.steady(timings.len()), tally, timings),
        }
    }

    /// Whether [`Machine::run`] times all its frames at once, in vector lanes. It does if their
    /// timings differ, and no frame or job can have to wait for another.
    pub fn runs_in_lanes(&self) -> bool {
        self.lane_plan().is_some()
    }

    /// Like [`Machine::run`], but records every operation.
    pub fn trace(&self, verdicts: &Verdicts, frames: usize) -> Trace {
        self.recorder(verdicts, frames).saturate(self.at_once(frames)).finish()
    }

    /// Like [`Machine::run_steady`], but records every operation. The first frame begins in cycle 0.
    pub fn trace_steady(&self, verdicts: &Verdicts, frames: usize) -> Trace {
        if self.program.slots() == 1 {
            return self.trace(verdicts, frames);
        }
        self.recorder(verdicts, frames).saturate(self.steady(frames)).finish().rebased()
    }

    /// Like [`Machine::trace`], but frame `i` begins in the slot and the cycle of `begins[i]`, or
    /// once that slot's frame before it has ended. No other frames run.
    pub fn trace_from(&self, verdicts: &Verdicts, begins: &[(usize, Cycle)]) -> Trace {
        let slots = self.program.slots();
        assert!(begins.iter().all(|&(slot, _)| slot < slots), "the design has {slots} slots");
        self.recorder(verdicts, begins.len()).follow(begins).finish()
    }

    /// Sends frames through the ports of an empty decoder, which chooses when each begins. The
    /// times of a frame's trace count from its own `began`.
    #[doc(hidden)]
    pub fn trace_ports(
        &self,
        verdicts: &Verdicts,
        frames: usize,
        pace: Pace,
    ) -> (Trace, Vec<Passage>) {
        if self.program.slots() > 1 {
            return self.coupled(verdicts, frames).trace(pace);
        }
        let trace = self.trace(verdicts, frames);
        let cycles: Vec<Cycle> = trace.frames.iter().map(|frame| frame.cycles).collect();
        (trace, Ports(self.ports).pass(pace, &cycles))
    }

    /// Counts a block's frames from port to port, in the steady state. `seed` draws the frames
    /// before and after them.
    #[doc(hidden)]
    pub fn count_ports(
        &self,
        verdicts: &Verdicts,
        frames: usize,
        seed: u64,
        counts: &mut PortCounts,
    ) {
        let warm_up = self.warm_up(PORT_WARM_UP_ROUNDS, self.ports.frames_at_once());
        self.coupled(verdicts, frames).count(warm_up, seed, counts);
    }

    /// Whether every frame is timed alike, whatever its LLRs.
    pub fn is_static(&self) -> bool {
        self.program.is_static()
    }

    /// A cycle count that no frame can exceed. It supposes that every job gets the slowest unit,
    /// that every check rejects, and yet that every flush is paid. It is exact for a schedule with
    /// no checks and one frame in flight. With several, it holds whenever each of them starts.
    pub fn upper_bound(&self) -> Cycle {
        self.program.upper_bound()
    }

    /// What the mean cycles of many frames cannot exceed, while they keep all slots full.
    pub fn sustained_bound(&self) -> Cycle {
        self.program.sustained_bound()
    }

    /// All PEs of the main unit, in every layout.
    pub fn main_pes(&self) -> u64 {
        self.main_pes
    }

    /// Cycles between two finished frames, when a frame takes `mean_cycles`.
    pub fn interval(&self, mean_cycles: f64) -> f64 {
        let control = self.program.control;
        let shared = mean_cycles / f64::from(control.frames_in_flight);
        control.initiation_interval.map_or(shared, f64::from) / f64::from(control.cores)
    }

    fn at_once(&self, counted: usize) -> Saturating {
        let turnaround = self.program.control.turnaround_cycles.into();
        Saturating { counted, warm_up: 0, stagger: 0, turnaround }
    }

    fn steady(&self, counted: usize) -> Saturating {
        // Frames whose cycles vary drift apart, so they had better not start together.
        let beats = self.program.totals(0..self.program.end()).beats;
        let stagger = if self.is_static() { 0 } else { Cycle::from(beats / 4) };
        let warm_up = self.warm_up(WARM_UP_ROUNDS, self.program.slots());
        Saturating { counted, warm_up, stagger, turnaround: 0 }
    }

    /// In frames, where a round has so many.
    fn warm_up(&self, rounds: usize, round: usize) -> usize {
        let if_static = (2 * rounds).max(STATIC_WARM_UP_FRAMES.div_ceil(self.program.slots()));
        round * if self.is_static() { if_static } else { rounds }
    }

    fn count(
        &self,
        verdicts: &Verdicts,
        feed: Saturating,
        tally: &mut Tally,
        timings: &mut [FrameTiming],
    ) {
        self.prepare(tally, timings.len());
        let tallier = Tallier::new(&self.program, tally, timings);
        Engine::new(&self.program, &verdicts.accepted, tallier).saturate(feed).finish();
    }

    fn recorder<'a>(&'a self, verdicts: &'a Verdicts, frames: usize) -> Engine<'a, Recorder> {
        assert!(frames <= BLOCK_FRAMES, "a block has at most 64 frames");
        Engine::new(&self.program, &verdicts.accepted, Recorder::new(&self.program, frames))
    }

    fn coupled<'a>(&'a self, verdicts: &'a Verdicts, frames: usize) -> Coupled<'a> {
        assert!(frames <= BLOCK_FRAMES, "a block has at most 64 frames");
        let (program, accepted) = (&self.program, &verdicts.accepted[..]);
        Coupled { program, timing: self.ports, accepted, frames }
    }

    fn lane_plan(&self) -> Option<&lanes::Plan> {
        let plan = || if self.is_static() { None } else { lanes::Plan::of(&self.program) };
        self.lane_plan.get_or_init(plan).as_ref()
    }

    fn prepare(&self, tally: &mut Tally, frames: usize) {
        assert!(frames <= BLOCK_FRAMES, "a block has at most 64 frames");
        tally.cycles_by_level.resize(self.program.levels, 0);
        tally.peak_units.resize(self.program.pools.len(), 0);
        tally.checks.resize(self.program.check_ids, CheckCounts::default());
    }
}
