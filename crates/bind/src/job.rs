//! How long a job takes on a speculative unit, and how much of it is done at a given cycle.

use std::ops::Range;

use specsc_arch::Leaf;
use specsc_compiler::{CheckId, Graph, NodeKind};

use crate::{BoundCheck, BoundUnit, CheckForm, Cost, Finishes};

type Cycle = u64;

/// The whole program timed on one pool's units, as running sums, so that any subtree's cost is a
/// difference.
#[derive(Debug, Clone)]
pub struct Pool {
    pub pes: u64,
    /// Before each step, and after the last.
    elapsed: Vec<Cycle>,
    work: Vec<u64>,
    /// Likewise: the latest step that takes time.
    latest: Vec<Option<Latest>>,
}

#[derive(Debug, Clone, Copy)]
struct Latest {
    step: u32,
    /// Its cycles after the next step may start.
    overlap: u32,
}

/// How far a job has come.
#[derive(Clone, Copy, Default)]
struct Progress {
    /// When its next operation may start.
    cycles: Cycle,
    /// When its latest result is complete, which a bypass makes later.
    complete: Cycle,
    work: u64,
}

/// One job on one pool.
#[derive(Debug, Clone)]
pub struct JobPlan {
    /// With no exit accepted inside.
    pub cycles: Cycle,
    pub work: u64,
    /// Cycles for which it reads the main unit's memory.
    pub read_beats: u32,
    /// Empty for a job that is one operation.
    steps: Range<u32>,
    /// Cycles after its word is complete: a CRC.
    tail: Cycle,
    /// In tree order.
    exits: Vec<InnerExit>,
}

impl JobPlan {
    /// Whether its cycles and work are the same in every frame.
    #[inline(always)]
    pub fn is_fixed(&self) -> bool {
        self.exits.is_empty()
    }
}

#[derive(Debug, Clone)]
struct InnerExit {
    check: CheckId,
    steps: Range<u32>,
    cycles: Cycle,
}

impl Pool {
    pub(crate) fn new(unit: &BoundUnit<'_>) -> Self {
        let running_sum = |part: fn(&Cost) -> u32| {
            let sums = unit.program.iter().scan(0, |sum, cost| {
                *sum += u64::from(part(cost));
                Some(*sum)
            });
            std::iter::once(0).chain(sums).collect()
        };
        let (elapsed, work) = (running_sum(|cost| cost.gap), running_sum(|cost| cost.work));
        let latest = (0..).zip(&unit.program).scan(None, |latest, (step, cost)| {
            if cost.latency > 0 {
                *latest = Some(Latest { step, overlap: cost.latency - cost.gap });
            }
            Some(*latest)
        });
        Self { pes: unit.pes, elapsed, work, latest: std::iter::once(None).chain(latest).collect() }
    }

    /// `steps_of_node` is indexed by node.
    pub(crate) fn plan(
        &self,
        unit: &BoundUnit<'_>,
        graph: &Graph,
        check: &BoundCheck,
        steps_of_node: &[Range<u32>],
    ) -> JobPlan {
        let (level, on_unit) = (check.word_level, check.form.on_unit);
        let after_decoding = unit.latency(on_unit, level);
        let single = |decoding: Cost| {
            let cycles = decoding.latency + after_decoding;
            let own_work: u32 = on_unit.iter().map(|&it| unit.cost(it, level).work).sum();
            JobPlan {
                cycles: cycles.into(),
                work: (decoding.work + own_work).into(),
                read_beats: if cycles > 0 { unit.beats_at(level) } else { 0 },
                steps: 0..0,
                tail: 0,
                exits: Vec::new(),
            }
        };
        let right = match (check.form.finishes, graph.tree()[check.node].children()) {
            (Finishes::RightChild, Some((_, right))) => right,
            (Finishes::Node, _) | (_, None) => return single(Cost::default()),
        };
        match graph.tree()[right].kind {
            NodeKind::Bit | NodeKind::Leaf(Leaf::R0) => return single(Cost::default()),
            // With no `g` before it, a leaf is never merged.
            NodeKind::Leaf(leaf) => return single(unit.leaf_cost(graph.tree(), right, leaf)),
            NodeKind::Inner { .. } => {}
        }
        let inside = (check.id + 1..).zip(&graph.checks()[check.id as usize + 1..]);
        let exits = inside.take_while(|(_, exit)| exit.within.is_some()).map(|(id, exit)| {
            let (form, level) = (CheckForm::of(exit.kind), graph.tree()[exit.node].level);
            // A unit that tries exits has side logic of its own.
            let cycles =
                unit.latency(form.on_unit, level) + unit.latency(form.on_side_logic, level);
            let steps = steps_of_node[exit.node as usize].clone();
            InnerExit { check: id, steps, cycles: cycles.into() }
        });
        let whole = self.run_straight(check.finishes.clone(), Progress::default(), Cycle::MAX);
        let tail = Cycle::from(after_decoding);
        let cycles = whole.complete + tail;
        JobPlan {
            cycles,
            work: whole.work,
            read_beats: cycles.min(unit.beats_at(level).into()) as u32,
            steps: check.finishes.clone(),
            tail,
            exits: exits.collect(),
        }
    }

    /// The length of a job that is not fixed, given which checks accept.
    pub fn cycles(&self, plan: &JobPlan, accepts: &dyn Fn(CheckId) -> bool) -> Cycle {
        let start = Progress::default();
        self.run(plan.steps.clone(), &plan.exits, start, Cycle::MAX, accepts).complete + plan.tail
    }

    /// The work that the job has done after `cycles`.
    #[inline]
    pub fn work(&self, plan: &JobPlan, cycles: Cycle, accepts: &dyn Fn(CheckId) -> bool) -> u64 {
        if plan.steps.is_empty() {
            plan.work.min(cycles * self.pes)
        } else {
            self.run(plan.steps.clone(), &plan.exits, Progress::default(), cycles, accepts).work
        }
    }

    /// Goes on through `steps`, but not past the job's cycle `stop`.
    fn run(
        &self,
        steps: Range<u32>,
        exits: &[InnerExit],
        mut done: Progress,
        stop: Cycle,
        accepts: &dyn Fn(CheckId) -> bool,
    ) -> Progress {
        let mut next = steps.start;
        for (index, exit) in
            exits.iter().enumerate().take_while(|(_, exit)| exit.steps.start < steps.end)
        {
            if exit.steps.start < next || !accepts(exit.check) {
                continue;
            }
            done = self.run_straight(next..exit.steps.start, done, stop);
            // An exit takes no bypass: it starts when its node's LLRs are complete.
            let accepted = (done.complete + exit.cycles).min(stop);
            done = self.run(exit.steps.clone(), &exits[index + 1..], done, accepted, accepts);
            next = exit.steps.end;
        }
        self.run_straight(next..steps.end, done, stop)
    }

    fn run_straight(&self, steps: Range<u32>, done: Progress, stop: Cycle) -> Progress {
        let (first, end) = (steps.start as usize, steps.end as usize);
        let last_cycle = self.elapsed[first].saturating_add(stop - done.cycles);
        let in_time = self.elapsed[first + 1..=end].partition_point(|&cycle| cycle <= last_cycle);
        let reached = first + in_time;
        let work = done.work + self.work[reached] - self.work[first];
        if reached < end {
            let partial = ((last_cycle - self.elapsed[reached]) * self.pes)
                .min(self.work[reached + 1] - self.work[reached]);
            return Progress { cycles: stop, complete: stop, work: work + partial };
        }
        let cycles = done.cycles + self.elapsed[end] - self.elapsed[first];
        let latest = self.latest[end].filter(|latest| latest.step >= steps.start);
        let complete = latest.map_or(done.complete, |latest| cycles + Cycle::from(latest.overlap));
        Progress { cycles, complete: complete.min(stop), work }
    }
}
