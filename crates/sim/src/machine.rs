//! A graph on a model: the program with every cost worked out, ready to be run many times.

use std::ops::Range;

use specsc_arch::{Dispatch, Invalid, Late, Layout, Model, Units};
use specsc_bind::{BoundCheck, BoundDesign, Cost, Finishes, JobPlan, Pool, Resource, bind};
use specsc_compiler::{CheckId, Graph, OpId, StepKind};
use specsc_decoder::Verdicts;

use crate::program::{Action, Instruction, Totals, link};
use crate::tallier::Tallier;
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
    /// [`Machine::of`] a graph on a model. The error's path is a key of the model.
    pub fn new(graph: &Graph, model: &Model) -> Result<Self, Invalid> {
        Ok(Self::of(&bind(graph, &model.clone().into())?))
    }

    pub fn of(design: &BoundDesign<'_>) -> Self {
        let control = design.control;
        let levels = usize::from(design.top_level()) + 1;
        let slots = control.frames_in_flight as usize;
        // No more jobs than this exist at once: two for each open node of each frame.
        let most_jobs = 2 * levels * slots;
        let units = (0..).zip(&design.pools).flat_map(|(pool, (unit, _))| {
            let count = match unit.keys.units {
                Some(Units::Count(count)) => most_jobs.min(count as usize),
                Some(Units::Unlimited) | None => most_jobs,
            };
            (0..count as u16).map(move |unit| (pool, unit))
        });
        let joins_before_g =
            |check: &BoundCheck| check.form.finishes == Finishes::RightChild && !check.form.needs_g;
        let mut machine = Self {
            instructions: Vec::with_capacity(design.steps.len() + 1),
            sites: Vec::new(),
            pools: design.pools.iter().map(|(_, pool)| pool.clone()).collect(),
            units: units.collect(),
            levels,
            checks: design.graph.checks().len(),
            late: control.late,
            by_crc: design.checks.iter().any(joins_before_g),
            layout: design.main.keys.layout,
            dispatch: control.dispatch,
            dispatch_cycles: control.dispatch_cycles.into(),
            commit_cycles: control.commit_cycles.into(),
            flush_cycles: control.flush_cycles.into(),
            slots,
            read_ports: control.read_ports.map(|ports| ports as usize),
            chaining: design.main.keys.chaining,
            main_pes: design.main_pes(),
            initiation_interval: control.initiation_interval,
        };
        machine.assemble(design);
        machine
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

    fn assemble(&mut self, design: &BoundDesign<'_>) {
        let tree = design.graph.tree();
        let mut upcoming = design.checks.chunk_by(|a, b| a.starts_with == b.starts_with).peekable();
        let mut checks_at_level: [&[BoundCheck]; 32] = [&[]; 32];
        let mut address_of_step = Vec::with_capacity(design.steps.len() + 1);
        let mut opened = Vec::new();
        for (index, (step, &cost)) in (0u32..).zip(design.steps.iter().zip(&design.main.program)) {
            let level = tree[step.node].level;
            let enters_node =
                matches!(step.kind, StepKind::Start(_) | StepKind::Leaf(_) | StepKind::Bit);
            if let StepKind::Start(_) = step.kind {
                let started = upcoming.next_if(|checks| checks[0].starts_with == index);
                checks_at_level[usize::from(level)] = started.unwrap_or_default();
            }
            let checks = checks_at_level[usize::from(level)];
            let has = |finishes: Finishes| checks.iter().any(|it| it.form.finishes == finishes);
            let action = match step.kind {
                StepKind::Start(_) if !checks.is_empty() => Action::Open,
                StepKind::Join => Action::Join,
                StepKind::Combine if has(Finishes::RightChild) => Action::CloseBranch,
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
                opened.push((self.instructions.len(), checks));
            }
            address_of_step.push(self.instructions.len() as u32);
            self.instructions.push(instruction);
            if step.kind == StepKind::Combine && has(Finishes::Node) {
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

        for (opens_at, checks) in opened {
            let mut site = Site::default();
            for check in checks {
                let [first, resume] = [check.finishes.start, check.finishes.end]
                    .map(|step| address_of_step[step as usize]);
                let (place, wanted_at) = match (check.form.resource, check.form.finishes) {
                    (Resource::SideLogic, _) => (&mut site.syndrome, first),
                    (Resource::SpeculativeUnit, Finishes::Node) => {
                        (&mut site.jobs[JobKind::Parity as usize], resume)
                    }
                    (Resource::SpeculativeUnit, Finishes::RightChild) => {
                        let saves_g = u32::from(!check.form.needs_g);
                        (&mut site.jobs[JobKind::Branch as usize], first - saves_g)
                    }
                };
                *place = Some(Side {
                    op: check.op,
                    judge: check.judge,
                    check: check.id,
                    first,
                    resume,
                    check_cycles: check.side_cycles.into(),
                    wanted_after: self.totals(opens_at..wanted_at as usize).cycles,
                    plans: check.jobs.clone(),
                });
            }
            self.sites.push(site);
        }
    }
}
