//! A design that is ready to be run many times.

use std::sync::OnceLock;

use specsc_arch::{Invalid, Model};
use specsc_bind::{BoundDesign, bind};
use specsc_compiler::Graph;
use specsc_decoder::{BLOCK_FRAMES, Verdicts};

use crate::engine::Feed;
use crate::program::Program;
use crate::tallier::Tallier;
use crate::trace::Recorder;
use crate::{CheckCounts, Cycle, FrameTiming, Tally, Trace, engine, lanes};

pub struct Machine {
    program: Program,
    /// Made at the first run, since many machines are only asked for a bound or a trace.
    lane_plan: OnceLock<Option<lanes::Plan>>,
    main_pes: u64,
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
        }
    }

    /// Runs the frames in the first `frames` lanes, adds them to `tally`, and writes each one's
    /// timing to `timings`. With several frames in flight the slots are kept full to the end, by
    /// running the same frames again uncounted. Empty verdicts reject every check.
    pub fn run(&self, verdicts: &Verdicts, tally: &mut Tally, timings: &mut [FrameTiming]) {
        let Some(plan) = self.lane_plan() else { return self.run_events(verdicts, tally, timings) };
        self.prepare(tally, timings.len());
        let (program, accepted) = (&self.program, &verdicts.accepted[..]);
        lanes::Block { program, plan, accepted, tally, timings }.run();
    }

    /// [`Machine::run`] on the event engine, whatever the design. The results are the same.
    pub fn run_events(&self, verdicts: &Verdicts, tally: &mut Tally, timings: &mut [FrameTiming]) {
        let frames = timings.len();
        self.prepare(tally, frames);
        let tallier = Tallier::new(&self.program, tally, timings);
        engine::run(&self.program, &verdicts.accepted, Feed::Saturating(frames), tallier).finish();
    }

    /// Whether [`Machine::run`] times all its frames at once, in vector lanes. It does if their
    /// timings differ, and no frame or job can have to wait for another.
    pub fn runs_in_lanes(&self) -> bool {
        self.lane_plan().is_some()
    }

    /// Like [`Machine::run`], but records every operation.
    pub fn trace(&self, verdicts: &Verdicts, frames: usize) -> Trace {
        self.record(verdicts, Feed::Saturating(frames))
    }

    /// Like [`Machine::trace`], but frame `i` begins in the slot and the cycle of `begins[i]`, or
    /// once that slot's frame before it has ended. No other frames run.
    pub fn trace_from(&self, verdicts: &Verdicts, begins: &[(usize, Cycle)]) -> Trace {
        let slots = self.program.slots();
        assert!(begins.iter().all(|&(slot, _)| slot < slots), "the design has {slots} slots");
        self.record(verdicts, Feed::Given(begins))
    }

    /// Whether every frame is timed alike, whatever its LLRs.
    pub fn is_static(&self) -> bool {
        !self.program.runs_jobs() && self.program.checks.iter().all(|check| check.needs_unit)
    }

    /// A cycle count that no frame can exceed. It supposes that every job gets the slowest unit,
    /// that every check rejects, and yet that every flush is paid. It is exact for a schedule with
    /// no checks and one frame in flight.
    pub fn upper_bound(&self) -> Cycle {
        self.program.upper_bound()
    }

    /// All PEs of the main unit, in every layout.
    pub fn main_pes(&self) -> u64 {
        self.main_pes
    }

    /// Cycles between two finished frames, when a frame takes `mean_cycles`.
    pub fn interval(&self, mean_cycles: f64) -> f64 {
        let control = self.program.control;
        let shared = mean_cycles / f64::from(control.frames_in_flight);
        control.initiation_interval.map_or(shared, f64::from)
    }

    fn record(&self, verdicts: &Verdicts, feed: Feed<'_>) -> Trace {
        assert!(feed.frames() <= BLOCK_FRAMES, "a block has at most 64 frames");
        let recorder = Recorder::new(&self.program, feed.frames());
        engine::run(&self.program, &verdicts.accepted, feed, recorder).finish()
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
