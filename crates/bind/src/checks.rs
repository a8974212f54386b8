//! Each check of the main unit's program: when it starts, where it runs, and what it finishes.

use std::ops::Range;

use specsc_arch::Operation;
use specsc_compiler::{CheckId, Graph, Launch, NodeIndex, OpId, Role, Step, StepKind};

use crate::{BoundUnit, CheckForm, Finishes, JobPlan, Pool, Resource};

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BoundCheck {
    pub id: CheckId,
    pub form: CheckForm,
    /// The operation that makes its word, and the one that gives the verdict.
    pub op: OpId,
    pub judge: OpId,
    /// The node that it finishes, or the parent of a right child's candidate.
    pub node: NodeIndex,
    /// log2 of the size of its word.
    pub word_level: u8,
    /// The step of the program with which it starts: its node's first, or an `f` or `g`.
    pub starts_with: u32,
    /// The steps that an accepted word stands in for.
    pub finishes: Range<u32>,
    /// Its cycles on the main unit's side logic.
    pub side_cycles: u32,
    /// Its job on each pool. Empty if it needs no speculative unit, or the model has none.
    pub jobs: Box<[JobPlan]>,
}

/// In the order in which they start.
pub(crate) fn bind_checks(
    graph: &Graph,
    steps: &[Step],
    main: &BoundUnit<'_>,
    pools: &[(BoundUnit<'_>, Pool)],
) -> Vec<BoundCheck> {
    let has_inner_exits = graph.checks().iter().any(|check| check.within.is_some());
    let steps_of_node = if has_inner_exits { steps_of_nodes(graph, steps) } else { Vec::new() };
    let bind = |starts_with: u32, node: NodeIndex, launch: &Launch| {
        let form = CheckForm::in_graph(graph, launch.check);
        let word_level = graph.tree()[node].level - u8::from(form.finishes == Finishes::RightChild);
        let mut check = BoundCheck {
            id: launch.check,
            form,
            op: launch.op,
            judge: launch.judge,
            node,
            word_level,
            starts_with,
            finishes: launch.first..launch.resume,
            side_cycles: main.latency(form.on_side_logic, word_level),
            jobs: Box::default(),
        };
        check.side_cycles = match form.role {
            Role::Early => check.side_cycles.max(undroppable_feed(steps, main, &check)),
            Role::Chain => chain_cycles(graph, main, check.id),
            _ => check.side_cycles,
        };
        if form.resource == Resource::SpeculativeUnit {
            let plans =
                pools.iter().map(|(unit, pool)| pool.plan(unit, graph, &check, &steps_of_node));
            check.jobs = plans.collect();
        }
        check
    };
    let mut checks = Vec::new();
    for (index, step) in (0..).zip(steps) {
        if let StepKind::Start(launches) = &step.kind {
            checks.extend(launches.iter().map(|launch| bind(index, step.node, launch)));
        }
    }
    for launch in graph.launches_with_steps(steps) {
        checks.push(bind(launch.first, graph.op(launch.op).node, &launch));
    }
    checks.sort_by_key(|check| check.starts_with);
    checks
}

/// The cycles of an `f` that also does its node's `g`, and so must run to its end; otherwise 0.
fn undroppable_feed(steps: &[Step], main: &BoundUnit<'_>, early: &BoundCheck) -> u32 {
    let (feed, after) = (early.starts_with as usize, early.finishes.end as usize);
    // A join may stand between the left child and `g`.
    let mut next = steps[after..].iter().zip(&main.program[after..]).take(2);
    let is_merged_g = next.any(|(step, cost)| {
        step.kind == StepKind::G && step.node == steps[feed].node && cost.beats == 0
    });
    if is_merged_g && !main.keys.fuses(Operation::G) { main.program[feed].latency } else { 0 }
}

/// Each link has its level's own checker. Their first beats share a cycle, and the others follow.
fn chain_cycles(graph: &Graph, main: &BoundUnit<'_>, chain: CheckId) -> u32 {
    let costs = graph.links(chain).iter().map(|&link| {
        main.cost(Operation::Syndrome, graph.tree()[graph.checks()[link as usize].node].level)
    });
    let later_beats: u32 = costs.clone().map(|cost| cost.beats.saturating_sub(1)).sum();
    later_beats + costs.map(|cost| cost.latency - cost.beats.saturating_sub(1)).max().unwrap_or(0)
}

/// Each node's stretch of the program.
fn steps_of_nodes(graph: &Graph, steps: &[Step]) -> Vec<Range<u32>> {
    let mut stretches = vec![0..0; graph.tree().nodes().len()];
    for (index, step) in (0..).zip(steps) {
        let stretch = &mut stretches[step.node as usize];
        *stretch = if stretch.end == 0 { index } else { stretch.start }..index + 1;
    }
    stretches
}
