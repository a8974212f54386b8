//! Lowers the graph's program to a controller's: one instruction for each step that takes time.
//! The steps that take none become fields of the instruction before or after them.

use specsc_arch::{Invalid, Leaf, Operation};
use specsc_compiler::{Launch, Node, NodeIndex, NodeKind, Step, StepKind};

use crate::latency::Pipeline;

/// The circuits of a datapath, in the order of their codes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Circuit {
    Pes,
    Bits,
    Rep,
    Spc,
}

/// An operation's code is its circuit, then its place in that circuit's row.
const OPERATIONS: [(Circuit, &[Operation]); 4] = [
    (Circuit::Pes, &[Operation::F, Operation::G]),
    (Circuit::Bits, &[Operation::R1, Operation::Combine]),
    (Circuit::Rep, &[Operation::Rep, Operation::Rep2, Operation::Pcr]),
    (Circuit::Spc, &[Operation::Spc, Operation::Spc2, Operation::Rpc]),
];

fn encode(operation: Operation) -> Option<(Circuit, usize)> {
    let place = |row: &[Operation]| row.iter().position(|&it| it == operation);
    OPERATIONS.iter().find_map(|&(circuit, row)| Some((circuit, place(row)?)))
}

/// The operation that has a code.
pub(crate) fn decode(code: usize) -> Option<Operation> {
    OPERATIONS.get(code / 4)?.1.get(code % 4).copied()
}

#[derive(Debug, Clone)]
pub(crate) struct Instruction<'a> {
    pub operation: Operation,
    pub circuit: Circuit,
    pub kind: usize,
    pub node: &'a Node,
    /// The node that it gives LLRs or a word to.
    pub target: &'a Node,
    /// Whether the target's word is known when the instruction ends.
    pub finishes: bool,
    /// The level to which the target's word climbs through fused combines.
    pub top: u8,
    /// The instruction that follows the target.
    pub resume: usize,
    pub left_is_zero: bool,
    /// The child that it finishes, or a combine's right child.
    pub child_is_zero: bool,
    pub stages: u32,
    /// The side work of a node whose first instruction this is.
    pub launches: &'a [Launch],
}

pub(crate) struct Program<'a> {
    pub instructions: Vec<Instruction<'a>>,
    /// For each step, the first instruction that is not before it.
    pub pc_of_step: Vec<usize>,
    pub fuses_combine: bool,
    pipeline_depth: u32,
}

impl<'a> Program<'a> {
    /// Lowers the steps that are `wanted`, which are whole subtrees.
    pub fn lower(
        pipeline: Pipeline<'a>,
        steps: &'a [Step],
        wanted: &[bool],
    ) -> Result<Self, Invalid> {
        let tree = pipeline.graph.tree();
        let fuses_combine = pipeline.unit.fuses(Operation::Combine);
        let timed = |step: &Step| match step.kind {
            StepKind::F => Some(Operation::F),
            StepKind::G => Some(Operation::G),
            StepKind::Leaf(leaf) if leaf != Leaf::R0 => Some(leaf.into()),
            StepKind::Combine if !fuses_combine => Some(Operation::Combine),
            _ => None,
        };
        let mut pc_of_step = vec![0];
        let mut end_of_node = vec![0; tree.nodes().len()];
        for (place, step) in steps.iter().enumerate() {
            pc_of_step
                .push(pc_of_step[place] + usize::from(wanted[place] && timed(step).is_some()));
            end_of_node[step.node as usize] = place + 1;
        }
        let is_r0 = |node: NodeIndex| tree[node].kind == NodeKind::Leaf(Leaf::R0);

        let mut instructions = Vec::new();
        let mut started: (NodeIndex, &[Launch]) = (0, &[]);
        for (place, step) in steps.iter().enumerate().filter(|(place, _)| wanted[*place]) {
            if let StepKind::Start(launches) = &step.kind {
                started = (step.node, launches);
            }
            let Some(operation) = timed(step) else { continue };
            let (circuit, kind) = encode(operation).expect("every timed step has a circuit");
            let node = &tree[step.node];
            let (left, right) = node.children().unwrap_or((step.node, step.node));
            let target = match operation {
                Operation::F => left,
                Operation::G => right,
                _ => step.node,
            };
            let end = end_of_node[target as usize];
            let finishes = pc_of_step[end] == pc_of_step[place + 1];
            let climb = steps[end..].iter().take_while(|step| timed(step).is_none());
            // A node that takes no time has closed before its side work could begin.
            let (starter, launches) = std::mem::take(&mut started);
            instructions.push(Instruction {
                operation,
                circuit,
                kind,
                node,
                target: &tree[target],
                finishes,
                top: climb.last().map_or(tree[target].level, |step| tree[step.node].level),
                resume: pc_of_step[end],
                left_is_zero: is_r0(left),
                child_is_zero: match operation {
                    Operation::Combine => is_r0(right),
                    _ => finishes && tree[target].info == 0,
                },
                stages: pipeline.stages(operation, node.level)?,
                launches: if starter == step.node { launches } else { &[] },
            });
        }
        let pipeline_depth = pipeline.unit.pipeline_depth;
        Ok(Self { instructions, pc_of_step, fuses_combine, pipeline_depth })
    }

    fn on(&self, circuit: Circuit) -> impl Iterator<Item = &Instruction<'a>> {
        self.instructions.iter().filter(move |it| it.circuit == circuit)
    }

    /// A circuit has as many registers as its quickest instruction allows; a slower one holds its
    /// result. Hard decisions must be in place when SPC flips one, so theirs is the shortest.
    pub fn stages(&self, circuit: Circuit) -> u32 {
        let quickest = self.on(circuit).map(|it| it.stages).min();
        quickest.filter(|_| circuit != Circuit::Bits).unwrap_or(self.pipeline_depth - 1)
    }

    /// A bit for each operation of the circuit that is in use.
    pub fn kinds(&self, circuit: Circuit) -> u32 {
        self.on(circuit).fold(0, |kinds, it| kinds | 1 << it.kind)
    }

    /// The level of the largest word that is decided at once.
    pub fn leaf_levels(&self) -> u8 {
        let decides = |it: &&Instruction| it.finishes && it.operation != Operation::Combine;
        self.instructions.iter().filter(decides).map(|it| it.target.level).fold(1, u8::max)
    }

    pub fn pc_bits(&self) -> u32 {
        self.instructions.len().next_power_of_two().ilog2().max(1)
    }
}
