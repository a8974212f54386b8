//! The graph flattened along its control edges: the main unit's program.

use specsc_arch::Leaf;

use crate::{CheckId, Edge, Graph, NodeIndex, OpId, OpKind, Role};

/// Side work that begins when its node starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Launch {
    /// The `Syndrome`, `Parity` or `Branch` operation.
    pub op: OpId,
    pub kind: OpKind,
    /// The operation that gives the verdict: itself, or a branch's `Verify`.
    pub judge: OpId,
    pub check: CheckId,
    /// The first step of the node whose word this work gives: its own, or the right child's.
    pub first: u32,
    /// The step after that node's last, where the main unit goes on once the word is accepted.
    pub resume: u32,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum StepKind {
    /// With its side work in the order of launch: syndrome, parity, branch.
    Start(Box<[Launch]>),
    F,
    G,
    Leaf(Leaf),
    Bit,
    Join,
    Combine,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Step {
    pub op: OpId,
    pub node: NodeIndex,
    pub kind: StepKind,
}

impl Graph {
    /// The main unit's operations in order. The steps of a subtree are adjacent, so a speculative
    /// unit runs `first..resume` of its [`Launch`], without the joins and the side work.
    pub fn program(&self) -> Vec<Step> {
        let order: Vec<OpId> =
            std::iter::successors(Some(0), |&op| self.targets(op, Edge::Next).next()).collect();
        let mut step_of = vec![0u32; self.op_count()];
        let mut first_step_of_node = vec![0u32; self.tree.nodes().len()];
        for (step, &op) in order.iter().enumerate().rev() {
            step_of[op as usize] = step as u32;
            first_step_of_node[self.op(op).node as usize] = step as u32;
        }
        let launch = |op: OpId| {
            let judge = self.targets(op, Edge::Candidate).next().unwrap_or(op);
            let last = self.targets(judge, Edge::Finishes).next()?;
            Some(Launch {
                op,
                kind: self.op(op).kind,
                judge,
                check: self.op(judge).kind.check()?,
                first: first_step_of_node[self.op(last).node as usize],
                resume: step_of[last as usize] + 1,
            })
        };
        let step = |op: OpId| {
            let kind = match self.op(op).kind {
                OpKind::Start => {
                    let mut launches: Vec<Launch> =
                        self.targets(op, Edge::Llrs).filter_map(launch).collect();
                    launches.retain(|launch| self.role(launch.check) == Role::Plain);
                    launches.sort_by_key(|launch| launch.op);
                    StepKind::Start(launches.into())
                }
                OpKind::F => StepKind::F,
                OpKind::G => StepKind::G,
                OpKind::Leaf(leaf) => StepKind::Leaf(leaf),
                OpKind::Bit => StepKind::Bit,
                OpKind::Join => StepKind::Join,
                OpKind::Combine => StepKind::Combine,
                side => unreachable!("{side:?} has no control edge from the main unit"),
            };
            Step { op, node: self.op(op).node, kind }
        };
        order.into_iter().map(step).collect()
    }

    /// The side work that begins with an `f` or `g` of [`Graph::program`], and so is in no
    /// [`StepKind::Start`]. `first` is that step.
    pub fn launches_with_steps(&self, program: &[Step]) -> Vec<Launch> {
        if self.riders.is_empty() {
            return Vec::new();
        }
        let mut step_of = vec![0u32; self.op_count()];
        for (index, step) in (0..).zip(program) {
            step_of[step.op as usize] = index;
        }
        let launches = self.riders.iter().filter_map(|(&check, rider)| {
            let last = self.targets(rider.op, Edge::Finishes).next()?;
            Some(Launch {
                op: rider.op,
                kind: self.op(rider.op).kind,
                judge: rider.op,
                check,
                first: step_of[rider.starts_with as usize],
                resume: step_of[last as usize] + 1,
            })
        });
        launches.collect()
    }
}
