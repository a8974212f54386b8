//! Lowers the graph's program to a controller's: one instruction for each step that takes time.
//! The steps that take none become fields of the instruction before or after them.

use specsc_arch::{Leaf, Operation};
use specsc_bind::{BoundCheck, BoundDesign, BoundUnit, Circuit, Workload};
use specsc_compiler::{Node, NodeIndex, NodeKind, Step, StepKind};

/// The operation that has a code: its circuit, then its place among that circuit's own.
pub(crate) fn decode(code: usize) -> Option<Operation> {
    Circuit::ALL.get(code / 4)?.operations().get(code % 4).copied()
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
    pub checks: &'a [BoundCheck],
}

pub(crate) struct Program<'a> {
    pub instructions: Vec<Instruction<'a>>,
    /// For each step, the first instruction that is not before it.
    pub pc_of_step: Vec<usize>,
    pub fuses_combine: bool,
    /// The pipeline registers of each of `Circuit::ALL`.
    registers: Vec<u32>,
}

impl<'a> Program<'a> {
    /// Lowers the steps that are `wanted`, which are whole subtrees.
    pub fn lower(
        bound: &'a BoundDesign<'a>,
        unit: &BoundUnit<'_>,
        work: &Workload,
        wanted: &[bool],
    ) -> Self {
        let (tree, steps) = (bound.graph.tree(), &bound.steps);
        let fuses_combine = unit.keys.fuses(Operation::Combine);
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
        let mut started: (NodeIndex, &[BoundCheck]) = (0, &[]);
        for (place, step) in steps.iter().enumerate().filter(|(place, _)| wanted[*place]) {
            if let StepKind::Start(_) = step.kind {
                let [from, to] = [place, place + 1].map(|step| {
                    bound.checks.partition_point(|it| (it.starts_with as usize) < step)
                });
                started = (step.node, &bound.checks[from..to]);
            }
            let Some(operation) = timed(step) else { continue };
            let (circuit, kind) = Circuit::of(operation).expect("every timed step has a circuit");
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
            let (starter, checks) = std::mem::take(&mut started);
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
                stages: unit.stages(operation, node.level),
                checks: if starter == step.node { checks } else { &[] },
            });
        }
        let registers = Circuit::ALL.iter().map(|&it| unit.registers(it, work)).collect();
        Self { instructions, pc_of_step, fuses_combine, registers }
    }

    fn on(&self, circuit: Circuit) -> impl Iterator<Item = &Instruction<'a>> {
        self.instructions.iter().filter(move |it| it.circuit == circuit)
    }

    pub fn stages(&self, circuit: Circuit) -> u32 {
        self.registers[circuit as usize]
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
