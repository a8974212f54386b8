//! A design that is ready to be run many times.

use specsc_arch::{Invalid, Model};
use specsc_bind::{BoundDesign, bind};
use specsc_compiler::Graph;
use specsc_decoder::Verdicts;

use crate::program::Program;
use crate::tallier::Tallier;
use crate::trace::Recorder;
use crate::{CheckCounts, Cycle, FrameTiming, Tally, Trace, engine};

pub struct Machine {
    program: Program,
    main_pes: u64,
}

impl Machine {
    /// [`Machine::of`] a graph on a model. The error's path is a key of the model.
    pub fn new(graph: &Graph, model: &Model) -> Result<Self, Invalid> {
        Ok(Self::of(&bind(graph, &model.clone().into())?))
    }

    pub fn of(design: &BoundDesign<'_>) -> Self {
        Self { program: Program::of(design), main_pes: design.main_pes() }
    }

    /// Runs the frames in the first `frames` lanes, adds them to `tally`, and writes each one's
    /// timing to `timings`. With several frames in flight the slots are kept full to the end, by
    /// running the same frames again uncounted. Empty verdicts reject every check.
    pub fn run(&self, verdicts: &Verdicts, tally: &mut Tally, timings: &mut [FrameTiming]) {
        let (program, frames) = (&self.program, timings.len());
        tally.cycles_by_level.resize(program.levels, 0);
        tally.peak_units.resize(program.pools.len(), 0);
        tally.checks.resize(program.check_ids, CheckCounts::default());
        let tallier = Tallier::new(program, tally, timings);
        engine::run(program, &verdicts.accepted, frames, tallier).finish();
    }

    /// Like [`Machine::run`], but records every operation.
    pub fn trace(&self, verdicts: &Verdicts, frames: usize) -> Trace {
        let recorder = Recorder::new(&self.program, frames);
        engine::run(&self.program, &verdicts.accepted, frames, recorder).finish()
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
}
