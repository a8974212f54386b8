//! The core's program: an instruction for each step that has beats. The steps that have none
//! become fields of an instruction near them.

use std::ops::Range;

use specsc_arch::{Leaf, Operation};
use specsc_compiler::{NodeIndex, NodeKind, Role, StepKind, Tree};

use crate::{BoundDesign, BoundUnit, Finishes, Levels};

/// The way that an instruction's beats take through the datapath.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Path {
    Pes,
    /// The PEs, then the SPC tree on their results.
    Merged,
    /// No LLRs: an R1 leaf, or a `combine` that takes time.
    Bits,
    Tree,
    /// The shorter tree of small leaves.
    Small,
}

/// The beat that the next instruction waits for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wake {
    Last,
    /// The last, while the next instruction's read is already under way.
    Bypass,
    /// The first of the second half.
    Middle,
    First,
}

/// How a node's word becomes that of an ancestor. Each level is that of two siblings.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Climb {
    /// The level of the node, and that of the ancestor.
    pub from: u8,
    pub top: u8,
    /// Whether the node's word starts from its LLRs' signs, and not from zeros.
    pub takes_signs: bool,
    /// Where it is combined with a left sibling, and where with an all-frozen right one.
    pub lefts: Levels,
    pub zeros: Levels,
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Instruction {
    pub step: u32,
    pub operation: Operation,
    pub node: NodeIndex,
    pub level: u8,
    pub beats: u32,
    /// The leaf that a `g` decodes as well.
    pub merged: Option<Operation>,
    pub wake: Wake,
    /// The word that is known when it ends.
    pub finishes: Option<Climb>,
    /// For a `g` whose left child is not R0: how that child's word came about.
    pub left: Option<Climb>,
    /// The checks that start with it, and whether a candidate can be tested after it.
    pub syndrome: bool,
    pub early: bool,
    pub parity_groups: Option<u32>,
    pub launches: bool,
    pub joins: bool,
}

impl Climb {
    /// Of a node's word from `takes_signs`, as far as no sibling is still to be decoded.
    pub fn up(tree: &Tree, node: NodeIndex, takes_signs: bool) -> Self {
        let level = tree[node].level;
        let mut climb = Self { from: level, top: level, takes_signs, ..Self::default() };
        let mut id = tree[node].id;
        while let Some(sibling) = id.checked_sub(1).and_then(|it| tree.find((it ^ 1) + 1)) {
            match (id.is_multiple_of(2), is_r0(tree, sibling)) {
                (true, true) => {}
                (true, false) => climb.lefts.insert(climb.top),
                (false, true) => climb.zeros.insert(climb.top),
                (false, false) => break,
            }
            (id, climb.top) = ((id - 1) / 2, climb.top + 1);
        }
        climb
    }

    /// Of the last word within a node, when no check finishes anything.
    pub fn to(tree: &Tree, mut node: NodeIndex) -> Self {
        while let Some((left, right)) = tree[node].children().filter(|_| !is_silent(tree, node)) {
            node = if is_r0(tree, right) { left } else { right };
        }
        Self::up(tree, node, takes_signs(tree, node))
    }
}

fn is_r0(tree: &Tree, node: NodeIndex) -> bool {
    tree[node].kind == NodeKind::Leaf(Leaf::R0)
}

/// Whether its word is known as soon as its LLRs are.
fn is_silent(tree: &Tree, node: NodeIndex) -> bool {
    match tree[node].children() {
        Some((left, right)) => is_r0(tree, left) && is_r0(tree, right),
        None => tree[node].kind == NodeKind::Bit,
    }
}

pub(super) fn leaf_takes_signs(leaf: Leaf) -> bool {
    matches!(leaf, Leaf::R1 | Leaf::Spc | Leaf::Spc2 | Leaf::Rpc)
}

fn takes_signs(tree: &Tree, node: NodeIndex) -> bool {
    match tree[node].kind {
        NodeKind::Leaf(leaf) => leaf_takes_signs(leaf),
        NodeKind::Bit => tree[node].info == 1,
        NodeKind::Inner { .. } => false,
    }
}

/// The addresses of the instructions for these steps.
pub(super) fn addresses(program: &[Instruction], steps: &Range<u32>) -> Range<usize> {
    let [start, end] =
        [steps.start, steps.end].map(|step| program.partition_point(|it| it.step < step));
    start..end
}

/// The instructions of the steps that are `wanted`.
pub(super) fn lower(
    design: &BoundDesign<'_>,
    unit: &BoundUnit<'_>,
    wanted: impl Fn(u32) -> bool,
) -> Vec<Instruction> {
    let (tree, steps) = (design.graph.tree(), &design.steps);
    let instruction = |index: usize| {
        let (step, cost) = (&steps[index], unit.program[index]);
        let (left, right) = tree[step.node].children().unwrap_or_default();
        let (operation, target) = match step.kind {
            _ if cost.beats == 0 || !wanted(index as u32) => return None,
            StepKind::F => (Operation::F, Some(left)),
            StepKind::G => (Operation::G, Some(right)),
            StepKind::Leaf(leaf) => (leaf.into(), Some(step.node)),
            _ => (Operation::Combine, None),
        };
        let next = steps.get(index + 1).zip(unit.program.get(index + 1));
        let merged = next.and_then(|(next, cost)| match next.kind {
            StepKind::Leaf(leaf) if target == Some(next.node) && cost.beats == 0 => {
                Some((Operation::from(leaf), cost.latency - cost.gap))
            }
            _ => None,
        });
        let overlap = cost.latency - cost.gap + merged.map_or(0, |(_, overlap)| overlap);
        let finished =
            target.filter(|&it| it == step.node || merged.is_some() || is_silent(tree, it));
        Some(Instruction {
            step: index as u32,
            operation,
            node: step.node,
            level: tree[step.node].level,
            beats: cost.beats,
            merged: merged.map(|(leaf, _)| leaf),
            wake: match operation {
                _ if overlap == 0 => Wake::Last,
                _ if overlap == unit.read_cycles && unit.bypassed_llrs.is_some() => Wake::Bypass,
                Operation::Combine => Wake::First,
                _ => Wake::Middle,
            },
            finishes: finished.map(|node| Climb::up(tree, node, takes_signs(tree, node))),
            left: (operation == Operation::G && !is_r0(tree, left)).then(|| Climb::to(tree, left)),
            syndrome: false,
            early: false,
            parity_groups: None,
            launches: false,
            joins: false,
        })
    };
    (0..steps.len()).filter_map(instruction).collect()
}

/// Marks the main unit's instructions with the checks that they start.
pub(super) fn attach_checks(design: &BoundDesign<'_>, program: &mut [Instruction]) {
    for check in design.branch_checks() {
        let starts = addresses(program, &(check.starts_with..check.finishes.start));
        // With `f` and `g` both fused there is none, and no Verilog either.
        program[starts.clone()].first_mut().into_iter().for_each(|first| first.launches = true);
        program[starts].last_mut().into_iter().for_each(|last| last.joins = true);
    }
    let exits = design.checks.iter().filter(|it| it.form.finishes == Finishes::Node);
    for check in exits.filter(|check| check.form.on_unit.is_empty()) {
        let inside = addresses(program, &check.finishes);
        // A node with no instruction is finished before its check could be.
        let Some(first) = program[inside].first_mut() else { continue };
        match check.form.role {
            Role::Early => first.early = true,
            Role::TreeParity => {
                first.parity_groups = design.graph.tree()[check.node].tree_parity_groups();
            }
            _ => first.syndrome = true,
        }
    }
}
