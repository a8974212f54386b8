//! Each check of the main unit's program: when it starts, where it runs, and what it finishes.

use std::ops::Range;

use specsc_compiler::{CheckId, Graph, Launch, NodeIndex, OpId, Step, StepKind};

use crate::{BoundUnit, CheckForm, Finishes, JobPlan, Pool, Resource};

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct BoundCheck {
    pub id: CheckId,
    pub form: CheckForm,
    /// The operation that makes its word, and the one that gives the verdict.
    pub op: OpId,
    pub judge: OpId,
    /// The node whose LLRs it reads: the parent, for a right child's candidate.
    pub node: NodeIndex,
    /// log2 of the size of its word.
    pub word_level: u8,
    /// The step of the program with which it starts.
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
        let form = CheckForm::of(graph.checks()[launch.check as usize].kind);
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
    checks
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
