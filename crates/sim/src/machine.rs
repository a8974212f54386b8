//! A graph on a model: the program with every cost worked out, ready to be run many times.

use std::ops::Range;

use specsc_arch::{Dispatch, Invalid, Late, Layout, Model, Operation, Units, Verify};
use specsc_compiler::{CheckId, Graph, Launch, NodeIndex, OpId, OpKind, Step, StepKind};
use specsc_decoder::Verdicts;

use crate::job::{JobPlan, Pool};
use crate::program::{Action, Instruction, Totals, link};
use crate::tallier::Tallier;
use crate::timing::{Cost, UnitTiming};
use crate::trace::Recorder;
use crate::{Cycle, FrameTiming, Tally, Trace, engine};

/// The side work of one node.
#[derive(Default)]
pub(crate) struct Site {
    pub syndrome: Option<Side>,
    /// Indexed by `JobKind`.
    pub jobs: [Option<Side>; 2],
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum JobKind {
    Parity,
    Branch,
}

pub(crate) struct Side {
    pub op: OpId,
    pub judge: OpId,
    pub check: CheckId,
    /// The instructions that an accepted word stands in for.
    pub first: u32,
    pub resume: u32,
    /// Of `syndrome` or `verify`, on the main unit's side logic.
    pub check_cycles: Cycle,
    /// Cycles from the node's start until the main unit, unaided, would want the word.
    pub wanted_after: Cycle,
    /// One for each pool.
    pub plans: Box<[JobPlan]>,
}

pub struct Machine {
    pub(crate) instructions: Vec<Instruction>,
    pub(crate) sites: Vec<Site>,
    pub(crate) pools: Vec<Pool>,
    /// The pool of each unit, and its number there.
    pub(crate) units: Vec<(u16, u16)>,
    pub(crate) levels: usize,
    pub(crate) checks: usize,
    pub(crate) late: Late,
    /// Whether `verify` is the speculative unit's CRC, which joins before `g`.
    pub(crate) by_crc: bool,
    pub(crate) layout: Layout,
    pub(crate) dispatch: Dispatch,
    pub(crate) dispatch_cycles: Cycle,
    pub(crate) commit_cycles: Cycle,
    pub(crate) flush_cycles: Cycle,
    pub(crate) slots: usize,
    pub(crate) read_ports: Option<usize>,
    chaining: bool,
    main_pes: u64,
    initiation_interval: Option<u32>,
}

impl Machine {
    /// The error's path is a key of the model.
    pub fn new(graph: &Graph, model: &Model) -> Result<Self, Invalid> {
        let program = graph.program();
        let main = UnitTiming { graph, model, unit: &model.main };
        let costs = main.costs(&program, model.main.chaining);
        let levels = graph.tree().code().n().ilog2() as usize + 1;
        let slots = model.frames_in_flight as usize;
        let pools: Vec<UnitTiming<'_>> =
            model.pools().map(|unit| UnitTiming { unit, ..main }).collect();
        // No more jobs than this exist at once: two for each open node of each frame.
        let most_jobs = 2 * levels * slots;
        let units = (0..).zip(&pools).flat_map(|(pool, timing)| {
            let count = match timing.unit.units {
                Some(Units::Count(count)) => most_jobs.min(count as usize),
                _ => most_jobs,
            };
            (0..count as u16).map(move |unit| (pool, unit))
        });
        let unrolled = model.main.layout == Layout::Unrolled;
        let mut machine = Self {
            instructions: Vec::with_capacity(program.len() + 1),
            sites: Vec::new(),
            pools: pools.iter().map(|&timing| Pool::new(timing, &program)).collect(),
            units: units.collect(),
            levels,
            checks: graph.checks().len(),
            late: graph.schedule().speculation.as_ref().map(|it| it.late).unwrap_or_default(),
            by_crc: graph.schedule().test() == Some(Verify::Crc),
            layout: model.main.layout,
            dispatch: model.dispatch,
            dispatch_cycles: model.dispatch_cycles.into(),
            commit_cycles: model.commit_cycles.into(),
            flush_cycles: model.flush_cycles.into(),
            slots,
            read_ports: model.read_ports.map(|ports| ports as usize),
            chaining: model.main.chaining,
            main_pes: count_main_pes(main, &costs),
            initiation_interval: unrolled.then(|| model.main.initiation_interval.unwrap_or(1)),
        };
        machine.check_fit(graph, &costs)?;
        machine.assemble(main, &pools, &program, &costs);
        Ok(machine)
    }

    /// Runs the frames in the first `frames` lanes, adds them to `tally`, and writes each one's
    /// timing to `timings`. With several frames in flight the slots are kept full to the end, by
    /// running the same frames again uncounted. Empty verdicts reject every check.
    pub fn run(&self, verdicts: &Verdicts, tally: &mut Tally, timings: &mut [FrameTiming]) {
        let run = if self.is_alone() { Self::tally::<true> } else { Self::tally::<false> };
        run(self, &verdicts.accepted, tally, timings);
    }

    fn tally<const ALONE: bool>(
        &self,
        accepted: &[u64],
        tally: &mut Tally,
        timings: &mut [FrameTiming],
    ) {
        let frames = timings.len();
        let tallier = Tallier::<ALONE>::new(self, tally, timings);
        engine::run::<_, ALONE>(self, accepted, frames, tallier).finish();
    }

    /// The usual machine, on which nothing waits for a resource: one frame, no chaining, no limit
    /// on ports, and like units that skip a job when all are busy.
    fn is_alone(&self) -> bool {
        self.slots == 1
            && !self.chaining
            && self.read_ports.is_none()
            && self.pools.len() <= 1
            && self.dispatch == Dispatch::Skip
    }

    /// Like [`Machine::run`], but records every operation.
    pub fn trace(&self, verdicts: &Verdicts, frames: usize) -> Trace {
        let recorder = Recorder::new(self.slots, frames);
        engine::run::<_, false>(self, &verdicts.accepted, frames, recorder).finish()
    }

    /// Whether every frame is timed alike, whatever its LLRs.
    pub fn is_static(&self) -> bool {
        self.sites.iter().all(|site| site.syndrome.is_none())
            && (self.sites.is_empty() || self.units.is_empty())
    }

    /// All PEs of the main unit, in every layout.
    pub fn main_pes(&self) -> u64 {
        self.main_pes
    }

    /// Cycles between two finished frames, when a frame takes `mean_cycles`.
    pub fn interval(&self, mean_cycles: f64) -> f64 {
        self.initiation_interval.map_or(mean_cycles / self.slots as f64, f64::from)
    }

    #[inline(always)]
    pub(crate) fn totals(&self, addresses: Range<usize>) -> Totals {
        self.instructions[addresses.end].before - self.instructions[addresses.start].before
    }

    fn check_fit(&self, graph: &Graph, costs: &[Cost]) -> Result<(), Invalid> {
        let name = &graph.schedule().name;
        if self.by_crc && self.slots > 1 {
            let cause =
                format!("the CRCs of the schedule `{name}` are simulated one frame at a time");
            return Err(Invalid::new("frames_in_flight", cause));
        }
        let Some(interval) = self.initiation_interval else { return Ok(()) };
        if !graph.checks().is_empty() {
            let cause = format!(
                "an unrolled pipeline has a fixed latency, so it cannot speculate or exit as `{name}` would"
            );
            return Err(Invalid::new("main.layout", cause));
        }
        match costs.iter().map(|cost| cost.beats).max() {
            Some(beats) if beats > interval => {
                let cause = format!(
                    "the widest operation takes {beats} cycles, so the interval cannot be {interval}"
                );
                Err(Invalid::new("main.initiation_interval", cause))
            }
            _ => Ok(()),
        }
    }

    fn assemble(
        &mut self,
        main: UnitTiming<'_>,
        pools: &[UnitTiming<'_>],
        program: &[Step],
        costs: &[Cost],
    ) {
        let tree = main.graph.tree();
        let mut launches_at_level: [&[Launch]; 32] = [&[]; 32];
        let mut steps_of_node = vec![0..0u32; tree.nodes().len()];
        let mut address_of_step = Vec::with_capacity(program.len() + 1);
        let mut opened = Vec::new();
        for (index, (step, &cost)) in (0u32..).zip(program.iter().zip(costs)) {
            let level = tree[step.node].level;
            let enters_node =
                matches!(step.kind, StepKind::Start(_) | StepKind::Leaf(_) | StepKind::Bit);
            let steps = &mut steps_of_node[step.node as usize];
            *steps = if enters_node { index } else { steps.start }..index + 1;
            if let StepKind::Start(launches) = &step.kind {
                launches_at_level[usize::from(level)] = launches;
            }
            let launches = launches_at_level[usize::from(level)];
            let has = |branch: bool| {
                launches.iter().any(|launch| (launch.kind == OpKind::Branch) == branch)
            };
            let action = match step.kind {
                StepKind::Start(_) if !launches.is_empty() => Action::Open,
                StepKind::Join => Action::Join,
                StepKind::Combine if has(true) => Action::CloseBranch,
                _ => Action::Run,
            };
            let instruction = Instruction {
                action,
                level,
                enters_node,
                op: step.op,
                site: opened.len() as u32,
                cost,
                ..Instruction::default()
            };
            if action == Action::Open {
                opened.push((self.instructions.len(), launches));
            }
            address_of_step.push(self.instructions.len() as u32);
            self.instructions.push(instruction);
            if step.kind == StepKind::Combine && has(false) {
                self.instructions.push(Instruction {
                    action: Action::CloseExits,
                    cost: Cost::default(),
                    ..instruction
                });
            }
        }
        address_of_step.push(self.instructions.len() as u32);
        self.instructions.push(Instruction { action: Action::End, ..Instruction::default() });
        link(&mut self.instructions);

        let steps_of = |node: NodeIndex| steps_of_node[node as usize].clone();
        for (opens_at, launches) in opened {
            let mut site = Site::default();
            for launch in launches {
                let size = tree[main.graph.op(launch.op).node].size();
                let [first, resume] =
                    [launch.first, launch.resume].map(|step| address_of_step[step as usize]);
                let (place, check_cycles, wanted_at) = match launch.kind {
                    OpKind::Syndrome(_) => {
                        (&mut site.syndrome, main.cost(Operation::Syndrome, size).latency, first)
                    }
                    OpKind::Parity(_) => (&mut site.jobs[JobKind::Parity as usize], 0, resume),
                    _ if self.by_crc => (&mut site.jobs[JobKind::Branch as usize], 0, first - 1),
                    _ => (
                        &mut site.jobs[JobKind::Branch as usize],
                        main.cost(Operation::Verify, size / 2).latency,
                        first,
                    ),
                };
                let is_job = !matches!(launch.kind, OpKind::Syndrome(_));
                let plans = self.pools.iter().zip(pools).filter(|_| is_job);
                *place = Some(Side {
                    op: launch.op,
                    judge: launch.judge,
                    check: launch.check,
                    first,
                    resume,
                    check_cycles: check_cycles.into(),
                    wanted_after: self.totals(opens_at..wanted_at as usize).cycles,
                    plans: plans
                        .map(|(pool, &timing)| pool.plan(timing, launch, &steps_of))
                        .collect(),
                });
            }
            self.sites.push(site);
        }
    }
}

fn count_main_pes(main: UnitTiming<'_>, costs: &[Cost]) -> u64 {
    let pes = main.pes() as u64;
    match main.unit.layout {
        Layout::Shared => pes,
        Layout::Tree => {
            (0..main.graph.tree().code().n().ilog2()).map(|level| pes.min(1 << level)).sum()
        }
        Layout::Unrolled => costs.iter().map(|cost| pes.min(cost.work.into())).sum(),
    }
}
