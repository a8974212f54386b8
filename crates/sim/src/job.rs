//! How long a job takes on a speculative unit, and how much of it is done at a given cycle.

use std::ops::Range;

use specsc_arch::{Leaf, Operation, Verify};
use specsc_compiler::{CheckId, CheckKind, Launch, NodeIndex, NodeKind, OpKind, Step};

use crate::Cycle;
use crate::timing::{Cost, UnitTiming};

/// The whole program timed on one pool's units, as running sums, so that any subtree's cost is a
/// difference.
pub(crate) struct Pool {
    pub pes: u64,
    /// Before each step, and after the last.
    elapsed: Vec<Cycle>,
    work: Vec<u64>,
    costs: Vec<Cost>,
}

/// One job on one pool.
pub(crate) struct JobPlan {
    /// With no exit accepted inside.
    pub cycles: Cycle,
    pub work: u64,
    /// Cycles for which it reads the main unit's memory.
    pub read_beats: u32,
    /// Empty for a job that is one operation.
    steps: Range<u32>,
    /// Cycles after the last step's gap: its drain, and a CRC.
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

struct InnerExit {
    check: CheckId,
    steps: Range<u32>,
    cycles: Cycle,
}

impl Pool {
    pub fn new(timing: UnitTiming<'_>, program: &[Step]) -> Self {
        let speculation = timing.graph.schedule().speculation.as_ref();
        // An exit needs its node's LLRs whole, so a unit that tries exits does not chain.
        let chaining = timing.unit.chaining && speculation.is_some_and(|it| it.exits.is_empty());
        let costs =
            if speculation.is_some() { timing.costs(program, chaining) } else { Vec::new() };
        let running_sum = |part: fn(&Cost) -> u32| {
            let sums = costs.iter().scan(0, |sum, cost| {
                *sum += u64::from(part(cost));
                Some(*sum)
            });
            std::iter::once(0).chain(sums).collect()
        };
        let (elapsed, work) = (running_sum(|cost| cost.gap), running_sum(|cost| cost.work));
        Self { pes: timing.pes() as u64, elapsed, work, costs }
    }

    /// `steps_of` gives the steps of a node.
    pub fn plan(
        &self,
        timing: UnitTiming<'_>,
        launch: &Launch,
        steps_of: &dyn Fn(NodeIndex) -> Range<u32>,
    ) -> JobPlan {
        let graph = timing.graph;
        let node = graph.tree()[graph.op(launch.op).node];
        let single = |cost: Cost, size: usize, tail: u32| JobPlan {
            cycles: Cycle::from(cost.latency + tail),
            work: cost.work.into(),
            read_beats: if cost.latency + tail > 0 {
                size.div_ceil(2 * timing.pes()) as u32
            } else {
                0
            },
            steps: 0..0,
            tail: 0,
            exits: Vec::new(),
        };
        let syndrome = |size: usize| timing.cost(Operation::Syndrome, size).latency;
        let (OpKind::Branch, Some((_, right))) = (launch.kind, node.children()) else {
            return single(
                timing.cost(Operation::Parity, node.size()),
                node.size(),
                syndrome(node.size()),
            );
        };
        let size = node.size() / 2;
        let has_crc = graph.schedule().test() == Some(Verify::Crc);
        let crc = if has_crc { timing.cost(Operation::Crc, size).latency } else { 0 };
        match graph.tree()[right].kind {
            NodeKind::Bit | NodeKind::Leaf(Leaf::R0) => return single(Cost::default(), size, crc),
            // With no `g` before it, a leaf is never merged.
            NodeKind::Leaf(leaf) => return single(timing.cost(leaf.into(), size), size, crc),
            NodeKind::Inner { .. } => {}
        }
        let inside = (launch.check + 1..).zip(&graph.checks()[launch.check as usize + 1..]);
        let exits = inside.take_while(|(_, check)| check.within.is_some()).map(|(id, check)| {
            let size = graph.tree()[check.node].size();
            let parity = if check.kind == CheckKind::Parity {
                timing.cost(Operation::Parity, size).latency
            } else {
                0
            };
            InnerExit {
                check: id,
                steps: steps_of(check.node),
                cycles: Cycle::from(parity + syndrome(size)),
            }
        });
        let (first, end) = (launch.first as usize, launch.resume as usize);
        let tail = Cycle::from(self.costs[end - 1].latency - self.costs[end - 1].gap + crc);
        let cycles = self.elapsed[end] - self.elapsed[first] + tail;
        JobPlan {
            cycles,
            work: self.work[end] - self.work[first],
            read_beats: cycles.min(size.div_ceil(2 * timing.pes()) as Cycle) as u32,
            steps: launch.first..launch.resume,
            tail,
            exits: exits.collect(),
        }
    }

    /// The length of a job that is not fixed, given which checks accept.
    pub fn cycles(&self, plan: &JobPlan, accepts: &dyn Fn(CheckId) -> bool) -> Cycle {
        self.run(plan.steps.clone(), &plan.exits, Cycle::MAX, accepts).0 + plan.tail
    }

    /// The work that the job has done after `cycles`.
    #[inline]
    pub fn work(&self, plan: &JobPlan, cycles: Cycle, accepts: &dyn Fn(CheckId) -> bool) -> u64 {
        if plan.steps.is_empty() {
            plan.work.min(cycles * self.pes)
        } else {
            self.run(plan.steps.clone(), &plan.exits, cycles, accepts).1
        }
    }

    /// Cycles and work of `steps`, stopped after `budget` cycles.
    fn run(
        &self,
        steps: Range<u32>,
        exits: &[InnerExit],
        budget: Cycle,
        accepts: &dyn Fn(CheckId) -> bool,
    ) -> (Cycle, u64) {
        let (mut next, mut cycles, mut work) = (steps.start, 0, 0);
        for (index, exit) in
            exits.iter().enumerate().take_while(|(_, exit)| exit.steps.start < steps.end)
        {
            if exit.steps.start < next || !accepts(exit.check) {
                continue;
            }
            let before = self.run_straight(next..exit.steps.start, budget - cycles);
            let allowed = exit.cycles.min(budget - cycles - before.0);
            let inside = self.run(exit.steps.clone(), &exits[index + 1..], allowed, accepts);
            (next, cycles, work) =
                (exit.steps.end, cycles + before.0 + inside.0, work + before.1 + inside.1);
        }
        let rest = self.run_straight(next..steps.end, budget - cycles);
        (cycles + rest.0, work + rest.1)
    }

    fn run_straight(&self, steps: Range<u32>, budget: Cycle) -> (Cycle, u64) {
        let (first, end) = (steps.start as usize, steps.end as usize);
        let stop = self.elapsed[first].saturating_add(budget);
        let reached = first + self.elapsed[first + 1..=end].partition_point(|&cycle| cycle <= stop);
        let whole = self.work[reached] - self.work[first];
        if reached == end {
            return (self.elapsed[end] - self.elapsed[first], whole);
        }
        let partial =
            ((stop - self.elapsed[reached]) * self.pes).min(self.costs[reached].work.into());
        (budget, whole + partial)
    }
}
